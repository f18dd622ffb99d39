"""The sandwich panel. The paper's dimensions and materials are not known, so all are assumed."""

import math
from dataclasses import dataclass, fields, replace
from typing import Any, Self

from ..core import _checks as check
from ..core._errors import InputError


@dataclass(frozen=True)
class Material:
    """In kg/m³, J/(kg K) and W/(m K). They do not change with temperature."""

    density: float
    specific_heat: float
    conductivity: float

    def __post_init__(self) -> None:
        for item in fields(self):
            object.__setattr__(
                self, item.name, check.number(item.name, getattr(self, item.name), 1e-6, 1e6)
            )

    @property
    def capacity(self) -> float:
        """Per volume."""
        return self.density * self.specific_heat


@dataclass(frozen=True)
class Panel:
    """Lengths are in metres. The defaults resemble Inconel, titanium, Saffil and aluminium.

    Args:
        top_thickness, bottom_thickness, web_thickness: Of the two face sheets and a web.
        angle: Between a web and the bottom sheet, in degrees.
        depth: Between the middles of the face sheets.
        cell: The width 2p of a unit cell, which holds two webs.
    """

    top_thickness: float = 0.002
    bottom_thickness: float = 0.006
    web_thickness: float = 0.003
    angle: float = 80.0
    depth: float = 0.15
    cell: float = 0.15
    top: Material = Material(8190, 550, 20)
    web: Material = Material(4430, 620, 10)
    insulation: Material = Material(48, 1100, 0.07)
    bottom: Material = Material(2780, 920, 140)
    emissivity: float = 0.8

    def __post_init__(self) -> None:
        for name in ("top_thickness", "bottom_thickness", "web_thickness", "depth", "cell"):
            check.number(f"{name}, in metres,", getattr(self, name), 1e-5, 2)
        check.number("angle, in degrees,", self.angle, 5, 90)
        check.number("emissivity", self.emissivity, 0, 1)
        for name in ("top", "web", "insulation", "bottom"):
            if not isinstance(getattr(self, name), Material):
                raise InputError(f"{name} must be an rw.thermal.Material")
        if self.core < 1e-5:
            raise InputError(
                f"at a depth of {1e3 * self.depth:g} mm, the face sheets leave no room for a core"
            )
        if (needed := 2 * (self.web_run + self.web_width)) >= 0.999 * self.cell:
            raise InputError(
                f"the webs would cross: at {self.angle:g}° they need a cell wider than "
                f"{1e3 * needed:.4g} mm, not {1e3 * self.cell:g} mm"
            )

    @property
    def core(self) -> float:
        """The clear height between the face sheets, which is the insulation's thickness."""
        return self.depth - (self.top_thickness + self.bottom_thickness) / 2

    @property
    def web_width(self) -> float:
        """Measured along the face sheets."""
        return self.web_thickness / math.sin(math.radians(self.angle))

    @property
    def web_run(self) -> float:
        """How far a web leans sideways."""
        return self.core / math.tan(math.radians(self.angle))

    @property
    def web_fraction(self) -> float:
        """Of the core's volume, and of its area across the heat flow."""
        return 2 * self.web_width / self.cell

    @property
    def homogenised(self) -> Material:
        """The core as one material, by Eqs. 27 to 29."""

        def mixed(name: str) -> float:
            share = self.web_fraction
            return share * getattr(self.web, name) + (1 - share) * getattr(self.insulation, name)

        return Material(
            mixed("density"), mixed("capacity") / mixed("density"), mixed("conductivity")
        )

    @property
    def mass(self) -> float:
        """In kg/m²."""
        sheets = self.top_thickness * self.top.density + self.bottom_thickness * self.bottom.density
        return sheets + self.core * self.homogenised.density

    def vary(self, **changes: Any) -> Self:
        """A copy with some of the constructor's arguments changed."""
        check.all_known("argument", changes, [item.name for item in fields(self)])
        return replace(self, **changes)


def panel_or_default(panel: Any) -> Panel:
    if panel is not None and not isinstance(panel, Panel):
        raise InputError(f"panel must be an rw.thermal.Panel, got {check.brief(panel)}")
    return Panel() if panel is None else panel

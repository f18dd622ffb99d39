"""Sliders for any aging study, and the study that their values describe."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..aging import AgingStudy, FixedPart, Part, Uncertain, WeibullPart
from ..core import _checks as check
from ..core._errors import InputError
from ..live import Choice, Slider
from ..live._controls import Control
from ._amplifier import amplifier
from ._display import identifier

_MOST_KINDS = 4
_ROUGH_EVALUATIONS = 600_000
ALL_MODES = "all"


def study_or_default(study: AgingStudy | None) -> AgingStudy:
    if study is None:
        return amplifier()
    if not isinstance(study, AgingStudy):
        raise InputError(f"study must be an rw.aging.AgingStudy, got {check.brief(study)}")
    if len(study.times) < 2 or not study.parts:
        raise InputError("an explorer needs a study with at least one part and two times")
    return study


def sample_sizes(study: AgingStudy, final: int, cost: int = 1) -> Iterator[int]:
    """A size that fits the first frame, then ``final``. ``cost`` is in runs of the study."""
    cost *= 4 if study.measure == "hazard" else 1
    affordable = _ROUGH_EVALUATIONS // (len(study.times) * study._size * cost)
    rough = 2 ** int(np.log2(min(max(affordable, 64), 1024)))
    yield min(rough, final)
    if final > rough:
        yield final


def shape_slider(mode: str, shape: float, owner: str = "", *, folded: bool = False) -> Slider:
    """The range stays on the shape's own side of 1, so the mode keeps its character."""
    if shape < 1:
        low, high, log = min(0.15, shape), 1.0, False
    elif shape < 1.5:
        low, high, log = 0.5, 2.0, False
    else:
        low, high, log = 1.0, max(10.0, 2 * shape), True
    label = f"{mode} shape β".strip().capitalize().replace("Β", "β") + (
        f", {owner}" if owner else ""
    )
    tooltip = "Below 1 the hazard falls with age, at 1 it is constant, and above 1 it rises."
    return Slider(low, high, log=log, value=shape, label=label, tooltip=tooltip, folded=folded)


@dataclass(frozen=True)
class _Knob:
    """A slider that scales one parameter of some parts, in proportion to its starting value."""

    name: str
    start: float
    parts: frozenset[str]
    mode: str | None  # None for the scale


class StudyControls:
    """With ``folded``, all but the uncertainty go under "More settings"."""

    def __init__(self, study: AgingStudy, *, folded: bool = False) -> None:
        self.study, self._folded = study, folded
        self.controls: dict[str, Control] = {}
        self._knobs: list[_Knob] = []
        weibull = {n: part for n, part in study.parts.items() if isinstance(part, WeibullPart)}
        groups = {
            kind: members
            for kind, names in study.kinds.items()
            if (members := {name: weibull[name] for name in names if name in weibull})
        }
        if len(groups) > _MOST_KINDS:
            groups = {"all parts": weibull}
        modes = list(dict.fromkeys(mode for part in weibull.values() for mode in part.shapes))
        for mode in modes[:_MOST_KINDS]:
            self._add_shapes(mode, weibull, groups)
        for owner, members in groups.items():
            self._add_scale(owner, members)
        self.controls["uncertainty"] = Slider(
            0.0,
            2.0,
            value=1.0,
            label="Uncertainty of the inputs",
            unit="×",
            tooltip="Multiplies every input's spread about its mean. At 0 the band closes.",
        )
        if len(modes) > 1:
            self.controls["modes"] = Choice(
                [ALL_MODES, *(f"no {mode}" for mode in modes if mode)],
                label="Failure modes",
                tooltip="Leave one mode out, as burn-in would remove infant mortality.",
                folded=True,
            )

    def _add_shapes(
        self, mode: str, parts: dict[str, WeibullPart], groups: dict[str, dict[str, WeibullPart]]
    ) -> None:
        alike = len({part.shapes[mode].mean for part in parts.values() if mode in part.shapes}) == 1
        for owner, members in {"": parts}.items() if alike else groups.items():
            having = {name: part for name, part in members.items() if mode in part.shapes}
            if having:
                start = _rounded([part.shapes[mode] for part in having.values()])
                folded = self._folded or start == 1 or (not alike and len(self._knobs) > 1)
                slider = shape_slider(mode, start, owner, folded=folded)
                self._add(f"{mode} shape {owner}", slider, having, mode)

    def _add_scale(self, owner: str, members: dict[str, WeibullPart]) -> None:
        start = _rounded([next(iter(part.scales.values())) for part in members.values()])
        slider = Slider(
            start / 3,
            start * 3,
            log=True,
            value=start,
            label=f"Scale η, {owner}",
            unit=self.study.time_unit,
            tooltip="The characteristic life. Parts whose scales differ move in proportion.",
            folded=self._folded,
        )
        self._add(f"scale {owner}", slider, members, None)

    def _add(self, text: str, slider: Slider, parts: Mapping[str, Part], mode: str | None) -> None:
        name = identifier(text, self.controls)
        self.controls[name] = slider
        self._knobs.append(_Knob(name, slider.value, frozenset(parts), mode))

    def key(self, values: Mapping[str, Any]) -> tuple[tuple[str, Any], ...]:
        """The values that belong to these controls, in a form that a cache can use."""
        return tuple((name, values[name]) for name in self.controls)

    def apply(self, values: Mapping[str, Any], **changes: Any) -> AgingStudy:
        """The study at these values, with ``changes`` as for `AgingStudy.vary`."""
        made: dict[object, Part] = {}
        parts = {}
        for name, part in self.study.parts.items():
            factors = {k.mode: values[k.name] / k.start for k in self._knobs if name in k.parts}
            key = (part, *factors.items())
            if key not in made:
                try:
                    made[key] = _adjusted(part, factors, values)
                except InputError as error:
                    raise InputError(f"{part.kind or name}: {error}") from None
            parts[name] = made[key]
        return self.study.vary(parts=parts, **changes)


def _rounded(inputs: list[Uncertain]) -> float:
    return float(f"{np.median([item.mean for item in inputs]):.6g}")


def _adjusted(part: Part, factors: Mapping[str | None, float], values: Mapping[str, Any]) -> Part:
    def moved(value: Uncertain, factor: float = 1.0) -> Uncertain:
        """The relative uncertainty is kept, so that a small mean stays clear of zero."""
        spread = values["uncertainty"]
        if factor == spread == 1:
            return value
        return value * (spread * factor) + value.mean * factor * (1 - spread)

    if isinstance(part, FixedPart):
        return FixedPart(moved(part.probability), kind=part.kind)
    if not isinstance(part, WeibullPart):
        return part
    modes = [mode for mode in part.shapes if values.get("modes") != f"no {mode}"] or [*part.shapes]
    scales = [moved(part.scales[mode], factors.get(None, 1)) for mode in modes]
    boundaries = part.boundaries and [
        end for mode, end in zip(part.shapes, part.boundaries, strict=False) if mode in modes[:-1]
    ]
    if "regions" in values and len(modes) == len(values["regions"]) + 1:
        boundaries = values["regions"] if values["by_region"] else None
    return part.vary(
        scale=scales[0] if part._shared_scale else scales,
        shape={mode: moved(part.shapes[mode], factors.get(mode, 1)) for mode in modes},
        location=moved(part.location),
        boundaries=boundaries or None,
    )

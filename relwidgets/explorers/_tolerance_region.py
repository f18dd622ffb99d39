"""Bobalo et al., Figs. 2 to 4: the confidence ellipse inside the tolerance region."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

import numpy as np

from ..core._checks import Floats
from ..core._errors import InputError
from ..live import (
    Axis,
    Choice,
    Explorer,
    KeyNumber,
    Line,
    Plot,
    Point,
    Scatter,
    Shape,
    Slider,
    Toggle,
)
from ..live._controls import Control
from ..live._primitives import pieces
from ..tolerance import Device, Drift
from ..tolerance._covariance import correlation_of
from ..tolerance._yields import deviations
from ._device_display import (
    ELLIPSOID,
    LINEAR,
    TRUE,
    device_or_default,
    drift_or_assumed,
    quick_samples,
    time_span,
)
from ._display import ALTERNATIVE, DATA, percent
from ._region_geometry import ellipse, linear_region, true_boundary

_DOTS = 256
_WIDER = 2.2  # equal scales show more than the limits along the longer axis


def tolerance_region(
    device: Device | None = None, drift: Drift | None = None, *, time_unit: str = "years"
) -> Explorer:
    """Two parameters' plane, with the limits, the ellipse and sampled devices."""
    base = device_or_default(device)
    if len(base.names) < 2:
        raise InputError("this explorer needs a device with at least two parameters")
    note: str | None
    if as_in_paper := device is None and drift is None:
        law, note, span = Drift.linear([0, 0.02]), "Assumed drift: C rises by 2 % a year.", 8.0
    else:
        law, note = drift_or_assumed(base, drift)
        span = time_span(base, law)
    reach = _reach(base)

    @lru_cache(maxsize=4)
    def boundary(rest: tuple[float, ...], pair: tuple[int, ...]) -> Floats:
        size = 121 if base.vectorized else 41
        return true_boundary(base, np.array(rest), list(pair), _WIDER * reach, size)

    def tolerance_region(
        time: float,
        spread: float,
        correlation: float,
        start: tuple[float, float],
        dots: bool,
        history: bool,
        across: str = base.names[0],
        up: str = base.names[1],
        others_vary: bool = True,
    ) -> Iterator[Any]:
        if across == up:
            raise InputError("choose two different parameters")
        pair = [base.names.index(across), base.names.index(up)]
        offset = np.zeros(len(base.names))
        offset[pair] = np.divide(start, 100)
        varying = np.isin(np.arange(len(offset)), pair) | others_vary

        def at(age: float) -> tuple[Device, Floats]:
            change, added = base._state(law, age)
            matrix = spread**2 * _correlated(base.covariance, pair, correlation) + np.diag(added)
            return base.vary(covariance=matrix * np.outer(varying, varying)), offset + change

        def outline(aged: Device, centre: Floats) -> Floats:
            chi2 = aged.suitability(centre).chi2
            return ellipse(aged.covariance, centre, pair, chi2, reach)

        now, centre = at(time)
        found, rest = now.suitability(centre), centre.copy()
        rest[pair] = 0
        marks: list[Any] = [
            Shape(
                *_per_cent(linear_region(base, rest, pair, 2 * _WIDER * reach)),
                "linearised region",
                color=LINEAR,
                fill=True,
            ),
            Line(*_per_cent(boundary(tuple(rest), tuple(pair))), "true boundary", color=TRUE),
        ]
        if dots:
            logs = centre[:, None] + deviations(now._new_root, _DOTS, 0)
            results = now._function(now.nominal[:, None] * np.exp(logs)).T
            good = ((results >= now.limits[:, 0]) & (results <= now.limits[:, 1])).all(axis=1)
            marks.append(Scatter(*_per_cent(logs[pair][:, good]), "passes", color="grey", size=3.5))
            marks.append(
                Scatter(*_per_cent(logs[pair][:, ~good]), "fails", color=ALTERNATIVE, size=5)
            )
        if history:
            earlier = np.array(
                [outline(*at(time * part))[:, np.arange(-1, 72)] for part in (0, 0.25, 0.5, 0.75)]
            )
            marks.append(
                Line(
                    *pieces(100 * earlier[:, 0], 100 * earlier[:, 1]),
                    "earlier",
                    color="sky",
                    width=1.5,
                )
            )
        marks.append(Shape(*_per_cent(outline(now, centre)), "ellipse", color=ELLIPSOID, fill=True))
        touches = 0 < found.chi2 < np.inf and np.allclose(
            np.delete(found.contact - centre, pair), 0
        )
        marks.append(
            Scatter(
                *_per_cent(found.contact[pair, None][:, : int(touches)]),
                "contact",
                color=DATA,
                size=8,
            )
        )
        x, y = (
            Axis(f"change of ln {n}", unit="%", limits=(-100 * reach, 100 * reach))
            for n in (across, up)
        )
        sliced = " A slice: the ellipsoid and the dots also vary in the other parameters."
        text = (note or "") + sliced * (others_vary and len(offset) > 2)
        for samples in (quick_samples(base, 8192), quick_samples(base, 262_144)):
            yield [
                percent(f"P at χ² = {found.chi2:.3g}", found.probability, 4),
                percent("Linearised yield", now.linear_yield(centre, samples=2048).value, 4),
                percent("True yield", now.production_yield(centre, samples=samples).value, 4),
                KeyNumber(
                    "Nearest limit: upper"
                    if found.limiting_side == "high"
                    else "Nearest limit: lower",
                    found.limiting_output,
                ),
                text.strip() or None,
                Plot(marks, x=x, y=y, equal_scale=True, height=385),
            ]

    edge = (-100 * reach, 100 * reach)
    controls: dict[str, Control] = {
        "time": Slider(
            0, span, value=0, label="Age", unit=time_unit, tooltip="Drift moves the centre."
        ),
        "spread": Slider(
            0.1, 2, value=1, label="Tolerances", unit="×", tooltip="Multiplies every σ."
        ),
        "correlation": Slider(
            -0.99,
            0.99,
            0.01,
            value=0,
            label="Added correlation",
            tooltip="Between the two parameters in view. At 0 the device's own correlation holds.",
        ),
        "start": Point(
            edge,
            edge,
            value=(0, 0),
            label="Centre when new",
            tooltip="The change of both logarithms, in per cent.",
        ),
        "dots": Toggle(value=True, label="Sampled devices", tooltip=f"{_DOTS} simulated devices."),
        "history": Toggle(label="Earlier ellipses", tooltip="At 0, ¼, ½ and ¾ of the age."),
    }
    if len(base.names) > 2:
        for name, default in (("across", 0), ("up", len(base.names) - 1)):
            controls[name] = Choice(
                base.names,
                value=base.names[default],
                label=name.title(),
                tooltip="The parameter on this axis.",
            )
        controls["others_vary"] = Toggle(
            value=True, label="The others vary too", tooltip="Off, they stay at the centre."
        )
    presets: dict[str, dict[str, Any]] = {
        "Fig. 2": {},
        "Fig. 3": {"start": (5, 5), "dots": False},
        "Fig. 4": {"start": (5, 0), "time": 4, "history": True, "dots": False},
        "Errors that cancel": {"correlation": -0.9},
    }
    return Explorer(tolerance_region, controls, presets=presets if as_in_paper else None)


def _per_cent(points: Floats) -> tuple[Floats, Floats]:
    return 100 * points[0], 100 * points[1]


def _reach(device: Device) -> float:
    """Half the side of a view that holds the scatter, and the limits if they are near."""
    faces = device._faces
    lengths = np.linalg.norm(faces.normals, axis=1)
    distances = np.abs(faces.room[lengths > 0] / lengths[lengths > 0])
    wanted = max(
        4 * device.sigmas.max(), min(1.8 * distances.max(initial=0), 12 * device.sigmas.max())
    )
    return float(f"{wanted or 2 * distances.max(initial=0.05):.2g}")


def _correlated(matrix: Floats, pair: list[int], extra: float) -> Floats:
    """Move the pair's correlation the share ``extra`` of the way to ±1."""
    own = correlation_of(matrix)[pair[0], pair[1]]
    value = (own + abs(extra) * (np.sign(extra) - own)) * np.sqrt(matrix[pair, pair].prod())
    changed = matrix.copy()
    changed[pair, pair[::-1]] = value
    return changed

"""Peak temperatures under parametric and model-form uncertainty, and the depth they ask for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import interpolate, optimize

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import progress, stage
from ..modelform import Combination, combine
from ._loads import Phase, phases_or_default
from ._panel import Panel, panel_or_default
from ._solver import LOCATIONS, solve, solve_like
from ._systems import MODELS

ASSUMED_SCATTER = {"flux": 0.03, "web.conductivity": 0.03, "insulation.conductivity": 0.08}
_INPUTS = ["flux", "emissivity", "top_thickness", "bottom_thickness", "web_thickness"] + [
    f"{layer}.{name}"
    for layer in ("top", "web", "insulation", "bottom")
    for name in ("density", "specific_heat", "conductivity")
]


def _scaled(
    panel: Panel, phases: Sequence[Phase], name: str, factor: float
) -> tuple[Panel, Sequence[Phase]]:
    if name == "flux":
        return panel, [
            replace(p, start_flux=p.start_flux * factor, end_flux=p.end_flux * factor)
            for p in phases
        ]
    owner, _, attribute = name.partition(".")
    value = getattr(panel, owner)
    value = (
        replace(value, **{attribute: getattr(value, attribute) * factor})
        if attribute
        else value * factor
    )
    return panel.vary(**{owner: value}), phases


def peak_statistics(
    panel: Panel | None = None,
    scatter: Mapping[str, float] | None = None,
    *,
    phases: Sequence[Phase] | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The peaks and their standard deviations, by model and location, ready for `combine`.

    ``scatter`` maps independent inputs, such as "flux", "emissivity" or "web.conductivity", to
    their relative standard deviations. The default is assumed. They are propagated to first order.
    """
    chosen, loads = panel_or_default(panel), phases_or_default(phases)
    spread = ASSUMED_SCATTER if scatter is None else scatter
    if not isinstance(spread, Mapping):
        raise InputError("scatter must map an input's name to its relative standard deviation")
    sizes = {
        check.known("input", n, _INPUTS): check.number(n, size, 0, 0.5)
        for n, size in spread.items()
    }
    means, variances = np.zeros((2, len(MODELS), len(LOCATIONS)))
    for row, model in enumerate(MODELS):
        base = solve(chosen, model, phases=loads)
        means[row] = base.peaks
        for name, size in sizes.items():
            nudged, heating = _scaled(chosen, loads, name, 1 - 1e-4)
            peaks = solve_like(base, nudged, model, heating).peaks.to_numpy()
            variances[row] += (size / 1e-4 * (peaks - means[row])) ** 2
        progress((row + 1) / len(MODELS))
    index = pd.Index(list(MODELS), name="model")
    return pd.DataFrame(means, index, LOCATIONS), pd.DataFrame(np.sqrt(variances), index, LOCATIONS)


class DepthStudy:
    """The back face's peak in all three models, solved at some ``depths`` and splined between.

    Its methods take ``learned``, a `Combination` of the three models that has seen observations;
    without it they weigh the same. ``scatter_factor`` scales the parametric uncertainty.
    """

    def __init__(
        self,
        depths: ArrayLike,
        panel: Panel | None = None,
        scatter: Mapping[str, float] | None = None,
        *,
        phases: Sequence[Phase] | None = None,
    ) -> None:
        self.depths, self.panel = check.rising("depths", depths), panel_or_default(panel)
        if not 3 <= len(self.depths) <= 200:
            raise InputError("give 3 to 200 depths")
        panels, rows = [self.panel.vary(depth=depth) for depth in self.depths.tolist()], []
        for index, own in enumerate(panels):
            with stage(index / len(panels), (index + 1) / len(panels)):
                rows.append([table[4] for table in peak_statistics(own, scatter, phases=phases)])
        self._spline = interpolate.CubicSpline(np.log(self.depths), np.array(rows))

    def predict(
        self, depths: ArrayLike, learned: Combination | None = None, *, scatter_factor: float = 1.0
    ) -> Combination:
        """The combined peak, with a point for each depth."""
        at = check.floats("depths", depths)
        for end in (at.min(initial=self.depths[-1]), at.max(initial=self.depths[0])):
            check.number("a depth", end, self.depths[0], self.depths[-1])
        mean, std = self._spline(np.log(at)).transpose(1, 2, 0)
        std = np.abs(std) * check.number("scatter_factor", scatter_factor, 0)
        return combine(mean, std=std) if learned is None else learned.predict(mean, std=std)

    def probability(
        self,
        depths: ArrayLike,
        limit: float,
        learned: Combination | None = None,
        *,
        scatter_factor: float = 1.0,
    ) -> Floats:
        """That the back face stays at or below ``limit`` K, by the true mixture."""
        found = self.predict(depths, learned, scatter_factor=scatter_factor)
        return np.array([found.mixture(point).cdf(limit) for point in range(len(found.mean))])

    def required_depth(
        self,
        limit: float,
        probability: float,
        learned: Combination | None = None,
        *,
        scatter_factor: float = 1.0,
    ) -> float:
        """The depth at which that probability is reached."""
        target = check.fraction("probability", probability)

        def excess(depth: float) -> float:
            return (
                self.probability(depth, limit, learned, scatter_factor=scatter_factor)[0] - target
            )

        least, most = self.depths[[0, -1]].tolist()
        if excess(most) < 0 or excess(least) > 0:
            side = f"more than {most:g}" if excess(most) < 0 else f"less than {least:g}"
            raise InputError(f"the required depth is {side} m; give the study depths that reach it")
        return optimize.brentq(excess, least, most, xtol=1e-7)

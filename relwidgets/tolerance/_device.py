"""A device: a function of scattered parameters, with limits on its outputs."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property, partial
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..core import _checks as check
from ..core._batch import BatchFunction
from ..core._box_search import least_values
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._notices import warn
from ..core._progress import stage
from . import _design, _yields
from ._arguments import named_limits, named_nominal, per_parameter
from ._covariance import by_names, checked_covariance, root_of
from ._crossing import HORIZON, first_crossing
from ._drift import Drift
from ._ellipsoid import Faces, Suitability, content, in_deviations, needed_margin
from ._identification import DriftSet
from ._linearity import turning_outputs
from ._yields import Yield

_MEASURES = ("ellipsoid", "linear_yield", "production_yield")
_STENCIL, _WEIGHTS = np.array([-2.0, -1, 1, 2]), np.array([1, -8, 8, -1]) / 12
_MAX_TIMES = 10_000


class Device:
    """Parameters are lognormal about their nominal values.

    Where a method takes ``drift``, that is None; the changes of the parameters' natural
    logarithms, as a sequence or by name; or a `Drift`, together with a ``time``.

    Args:
        func: Maps an array of parameters to an array of outputs. It may be a numba function.
        nominal: Positive values, or a mapping from name to value.
        limits: A (low, high) pair per output, or a mapping from name to pair. None is no limit.
        covariance: Of the parameters' natural logarithms; see `covariance`.
        vectorized: ``func`` maps shape (parameters, n) to (outputs, n), which is much faster.
        step: For the numerical sensitivities. Raise it if ``func`` is noisy.

    Attributes:
        names, output_names: Of the parameters and the outputs.
        outputs: Their nominal values.
        sensitivities: ∂output/∂ln(parameter), with a row per output.
    """

    def __init__(
        self,
        func: Callable[[Floats], Any],
        nominal: ArrayLike | Mapping[str, float],
        limits: Any,
        covariance: ArrayLike,
        *,
        vectorized: bool = False,
        step: float = 1e-4,
    ) -> None:
        self.func, self.vectorized = func, vectorized
        self.step = check.number("step", step, 1e-10, 0.1)
        self.names, self.nominal = named_nominal(nominal)
        self.output_names, self.limits = named_limits(limits)
        self.covariance = checked_covariance(
            by_names("covariance", covariance, self.names), len(self.names)
        )
        self._function = BatchFunction(func, len(self.limits), vectorized, self.names)
        try:
            self.outputs, self.sensitivities, self._faces = self._linearised(self.nominal)
        except (TypeError, IndexError, KeyError) as error:
            error.add_note(f"func gets one array, of {check.listing(self.names)} in that order.")
            raise
        for array in (self.nominal, self.limits, self.covariance, self.outputs, self.sensitivities):
            array.flags.writeable = False

    @property
    def sigmas(self) -> Floats:
        """The standard deviations of the logarithms."""
        return np.sqrt(np.diag(self.covariance))

    def vary(self, **changes: Any) -> Self:
        """A copy with some of the constructor's arguments changed. Names carry over."""
        keys = ("func", "nominal", "limits", "covariance", "vectorized", "step")
        check.all_known("argument", changes, keys)
        arguments = {key: getattr(self, key) for key in keys} | changes
        for key, names in (("nominal", self.names), ("limits", self.output_names)):
            given = arguments[key]
            if isinstance(given, list | tuple | np.ndarray) and len(given) == len(names):
                arguments[key] = dict(zip(names, given, strict=True))
        return type(self)(**arguments)

    def suitability(self, drift: Any = None, *, time: float | None = None) -> Suitability:
        """The largest confidence ellipsoid inside the region that is linearised at nominal."""
        change, added = self._state(drift, time)
        faces, matrix = self._trusted_faces(), self.covariance + np.diag(added)
        margins = faces.margins(self.covariance, change, added)
        face, dof = int(margins.argmin()), int(self._dof(added[None])[0])
        margin, contact = max(float(margins[face]), 0.0), change.copy()
        if 0 < margin < math.inf:
            towards = matrix @ faces.normals[face]
            contact += margin * towards / math.sqrt(towards @ faces.normals[face])
        output, side = (
            self.output_names[faces.outputs[face]],
            "high" if faces.is_high[face] else "low",
        )
        return Suitability(margin * margin, float(content(margin, dof)), dof, output, side, contact)

    def linear_yield(
        self, drift: Any = None, seed: int = 0, *, time: float | None = None, samples: int = 16_384
    ) -> Yield:
        """The share of good devices if the outputs were linear in the logarithms."""
        change, added = self._state(drift, time)
        rays, seed = check.integer("samples", samples, 16, 10**6), check.integer("seed", seed, 0)
        return _yields.linear_yield(self._trusted_faces(), change, self._root(added), rays, seed)

    def production_yield(
        self,
        drift: Any = None,
        seed: int = 0,
        *,
        time: float | None = None,
        samples: int = 65_536,
        executor: Any = None,
    ) -> Yield:
        """The share of good devices on ``func`` itself, by scrambled Sobol sampling.

        ``executor`` may be one from `concurrent.futures`, or a dask client.
        """
        change, added = self._state(drift, time)
        count = check.integer("samples", samples, 16, _yields.MAX_SAMPLES)
        centre, seed = self.nominal * np.exp(change.clip(-300, 300)), check.integer("seed", seed, 0)
        return _yields.true_yield(
            self._function, self.limits, centre, self._root(added), count, seed, executor
        )

    def worst_case(
        self, drift: Any = None, *, time: float | None = None, sigmas: float = 3.0
    ) -> pd.DataFrame:
        """Each output's range while every parameter stays within ``sigmas`` standard deviations.

        ``linear_low`` and ``linear_high`` are exact for the linearised device. ``low`` and
        ``high`` come from a search on ``func``, and decide ``passes``. Correlation plays no part.
        """
        change, added = self._state(drift, time)
        reach = check.number("sigmas", sigmas, 0) * np.sqrt(self.sigmas**2 + added)
        count = len(self.limits)
        if count * len(self.names) > 2000:
            raise InputError("worst_case takes up to 2,000 outputs times parameters")

        def signed(logs: Floats, boxes: np.ndarray) -> Floats:
            results = self._function(self.nominal[:, None] * np.exp(logs))
            return results[boxes % count, np.arange(len(boxes))] * np.where(boxes < count, 1, -1)

        ends = (np.tile(end[:, None], 2 * count) for end in (change - reach, change + reach))
        low, high = least_values(signed, *ends).reshape(2, count) * [[1], [-1]]
        middle = self.outputs + self.sensitivities @ change
        half = np.abs(self.sensitivities) @ reach
        columns = {
            "linear_low": middle - half,
            "linear_high": middle + half,
            "low": low,
            "high": high,
        }
        columns["passes"] = (low >= self.limits[:, 0]) & (high <= self.limits[:, 1])
        return pd.DataFrame(columns, pd.Index(self.output_names, name="output"))

    def over_time(self, drift: Drift, times: ArrayLike, *, samples: int = 16_384) -> pd.DataFrame:
        """By time: chi2, probability, limiting_output, linear_yield and production_yield."""
        ages, rows = check.non_negative_floats("times", times), []
        if len(ages) > _MAX_TIMES:
            raise InputError(f"the limit is {_MAX_TIMES:,} times")
        for index, age in enumerate(ages.tolist()):
            with stage(index / len(ages), (index + 1) / len(ages)):
                found = self.suitability(drift, time=age)
                shares = [self._share(name, drift, age, samples) for name in _MEASURES[1:]]
            rows.append((found.chi2, found.probability, found.limiting_output, *shares))
        columns = ["chi2", "probability", "limiting_output", *_MEASURES[1:]]
        return pd.DataFrame(rows, pd.Index(ages, name="time"), columns)

    def life(
        self,
        drift: Drift,
        probability: float,
        *,
        measure: str = "ellipsoid",
        horizon: float = HORIZON,
        samples: int = 16_384,
    ) -> float:
        """When ``measure`` first falls below ``probability``: 0 if it starts there, or infinity.

        ``measure`` is "ellipsoid", "linear_yield" or "production_yield".
        """
        target = check.fraction("probability", probability)
        if check.one_of("measure", measure, _MEASURES) == "ellipsoid":
            return first_crossing(lambda t: self._probabilities(drift, t) - target, horizon)
        return first_crossing(
            lambda times: (
                np.array([self._share(measure, drift, t, samples) for t in times]) - target
            ),
            horizon,
            per_decade=4,
        )

    def life_bounds(
        self,
        sets: Mapping[str, DriftSet],
        probability: float,
        *,
        drift: Drift | None = None,
        horizon: float = HORIZON,
    ) -> tuple[float, float]:
        """The shortest and longest `life` when some parameters' laws are only known as sets.

        The sets describe changes of the natural logarithm, and add to ``drift``.
        """
        target = check.fraction("probability", probability)
        if not isinstance(sets, Mapping) or not all(isinstance(s, DriftSet) for s in sets.values()):
            raise InputError("sets must be a mapping from a parameter's name to a DriftSet")
        columns = [self.names.index(n) for n in check.all_known("parameter", sets, self.names)]
        faces = self._trusted_faces()

        def reserve(times: Floats, pick: Any) -> Floats:
            changes, added = self._states(drift, times)
            room = faces.room - changes @ faces.normals.T
            for column, laws in zip(columns, sets.values(), strict=True):
                room -= pick(
                    *(np.outer(e, faces.normals[:, column]) for e in laws._corridor(times))
                )
            margins = in_deviations(room, faces.deviations(self.covariance, added))
            return margins.min(axis=1) - needed_margin(target, self._dof(added))

        return (
            first_crossing(lambda t: reserve(t, np.maximum), horizon),
            first_crossing(lambda t: reserve(t, np.minimum), horizon),
        )

    def centred(
        self,
        drift: Drift | None = None,
        probability: float = 0.9,
        *,
        fixed: Iterable[str] = (),
        reach: float = 0.3,
        horizon: float = HORIZON,
    ) -> Self:
        """A copy whose nominal values give the longest `life`; without drift, the greatest P.

        The logarithms move by at most ``reach``, except the ``fixed`` ones. The limits stay, and
        the search is local.
        """
        moves = check.number("reach", reach, 0, 10) * self._free(fixed)
        target = check.fraction("probability", probability)
        return self.vary(nominal=_design.best_nominal(self, drift, target, moves, horizon))

    def loosened(
        self,
        probability: float,
        drift: Drift | None = None,
        *,
        life: float | None = None,
        fixed: Iterable[str] = (),
        largest: float = 0.3,
    ) -> Self:
        """A copy with the loosest tolerances that keep P at ``probability``, until ``life``.

        The product of the standard deviations is maximised, each up to ``largest``. Correlations
        and the ``fixed`` parameters stay. Tolerances shrink if they must.
        """
        if (drift is None) != (life is None):
            raise InputError("give drift and life together")
        matrix = _design.loosest_covariance(
            self,
            check.fraction("probability", probability),
            drift,
            check.number("life", life or 0, 0),
            self._free(fixed),
            check.positive("largest", largest),
        )
        return self.vary(covariance=matrix)

    def __repr__(self) -> str:
        rows = zip(self.names, self.nominal, self.sigmas, strict=True)
        parts = ", ".join(
            f"{name} = {value:.4g} (σ {100 * sigma:.3g} %)" for name, value, sigma in rows
        )
        return f"<Device: {parts}>"

    def _linearised(self, point: Floats) -> tuple[Floats, Floats, Faces]:
        size = len(point)
        steps = np.kron(np.eye(size), self.step * _STENCIL)
        results = self._function(point[:, None] * np.exp(np.column_stack([np.zeros(size), steps])))
        if not np.isfinite(results).all():
            raise InputError("the function returns infinity at or next to the nominal values")
        # Subtracting first gives exactly zero for a parameter that plays no part.
        slopes = (results[:, 1:] - results[:, :1]).reshape(-1, size, 4) @ _WEIGHTS / self.step
        return results[:, 0].copy(), slopes, Faces.of(slopes, results[:, 0], self.limits)

    def _state(self, drift: Any, time: float | None) -> tuple[Floats, Floats]:
        if isinstance(drift, Drift) != (time is not None):
            raise InputError("a Drift and a time go together; without them, give the changes")
        if time is not None:
            changes, added = self._states(drift, np.array([check.number("time", time, 0)]))
            return changes[0], added[0]
        return per_parameter("drift", {} if drift is None else drift, self.names), np.zeros(
            len(self.names)
        )

    def _states(self, drift: Drift | None, times: Floats) -> tuple[Floats, Floats]:
        size = len(self.names)
        if drift is None:
            return np.zeros((len(times), size)), np.zeros((len(times), size))
        if not isinstance(drift, Drift):
            raise InputError(f"drift must be an rw.tolerance.Drift, got {check.brief(drift)}")
        return drift._states_of(self.names, times)

    @cached_property
    def _new_root(self) -> Floats:
        return root_of(self.covariance)

    @cached_property
    def _turning(self) -> list[str]:
        probe = partial(self._function, check_nan=False)
        found = turning_outputs(
            probe, self.nominal, self._new_root, self.sensitivities, self.limits
        )
        return [name for name, turns in zip(self.output_names, found, strict=True) if turns]

    def _trusted_faces(self) -> Faces:
        if self._turning:
            warn(
                f"Near the nominal values, {check.listing(self._turning)} bends more than it "
                "slopes, so linearised results mislead. Use the production yield."
            )
        return self._faces

    def _root(self, added: Floats) -> Floats:
        return root_of(self.covariance + np.diag(added)) if added.any() else self._new_root

    def _dof(self, added: Floats, matrix: Floats | None = None) -> np.ndarray:
        root = self._new_root if matrix is None else root_of(matrix)
        if root.shape[1] == len(root) or not added.any():
            return np.full(len(added), root.shape[1])
        return np.array([root_of(root @ root.T + np.diag(row)).shape[1] for row in added])

    def _probabilities(self, drift: Drift, times: Floats) -> Floats:
        changes, added = self._states(drift, times)
        margins = self._trusted_faces().margins(self.covariance, changes, added)
        return content(margins.min(axis=1), self._dof(added))

    def _share(self, measure: str, drift: Drift, time: float, samples: int) -> float:
        return getattr(self, measure)(drift, time=time, samples=samples).value

    def _free(self, fixed: Iterable[str]) -> np.ndarray:
        free = ~np.isin(self.names, check.all_known("parameter", fixed, self.names))
        if not free.any():
            raise InputError("at least one parameter must not be fixed")
        return free

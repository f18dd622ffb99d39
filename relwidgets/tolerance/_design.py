"""Searches for better nominal values and for looser tolerances."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import optimize

from ..core._checks import Floats
from ..core._errors import InputError
from ..core._progress import checkpoint
from ._covariance import correlation_of
from ._drift import Drift
from ._ellipsoid import needed_margin

if TYPE_CHECKING:
    from ._device import Device

_STAGES = np.linspace(0, 1, 33)  # of a life, at each of which the target must hold
_SPARE = 1e-5  # deviations; the best design starts on the target, and must not round to below it


def best_nominal(
    device: "Device", drift: Drift | None, probability: float, reach: Floats, horizon: float
) -> Floats:
    """For a trial life, maximise the least margin over it; then find the life that just passes."""
    bounds = [*zip(-reach, reach, strict=True), (None, 1e3)]

    def widest(life: float) -> tuple[float, Floats]:
        changes, added = device._states(drift, life * (_STAGES if life else np.zeros(1)))
        needed = needed_margin(probability, device._dof(added))[:, None]

        def reserves(shift: Floats) -> Floats:
            faces = device._linearised(device.nominal * np.exp(shift))[2]
            return (
                (faces.margins(device.covariance, changes, added) - needed).clip(-1e6, 1e6).ravel()
            )

        start = np.zeros(len(reach))
        found = _minimise(
            lambda x: 1e-6 * x[:-1] @ x[:-1] - x[-1],  # among equals, the smallest change
            np.append(start, min(reserves(start).min(), 1e3)),
            lambda x: reserves(x[:-1]) - x[-1],
            bounds,
        )
        return float(reserves(found[:-1]).min()), found[:-1]

    reserve, shift = widest(0.0)
    if drift is not None:
        if reserve < 0:
            raise InputError(
                f"no nominal values within reach meet the probability {probability:g} even when "
                "new; tighten the tolerances, or widen the limits"
            )
        lower = device.vary(nominal=device.nominal * np.exp(shift)).life(
            drift, probability, horizon=horizon
        )
        if 0 < lower < math.inf:
            shift = widest(_longest(lambda life: widest(life)[0] - _SPARE, lower, horizon))[1]
    return device.nominal * np.exp(shift)


def _longest(reserve: Callable[[float], float], life: float, horizon: float) -> float:
    if reserve(life) <= 0:
        return life
    while life < horizon:
        longer = min(3 * life, horizon)
        if reserve(longer) < 0:
            return optimize.brentq(reserve, life, longer, rtol=1e-6)
        life = longer
    return horizon


def loosest_covariance(
    device: "Device",
    probability: float,
    drift: Drift | None,
    life: float,
    free: np.ndarray,
    largest: float,
) -> Floats:
    """Maximise the product of the free standard deviations, keeping the correlations."""
    changes, added = device._states(drift, life * _STAGES)
    faces, correlation = device._faces, correlation_of(device.covariance)
    room = faces.room - changes @ faces.normals.T

    def matrix(logs: Floats) -> Floats:
        sigmas = device.sigmas
        sigmas[free] = np.exp(logs)
        return correlation * np.outer(sigmas, sigmas)

    top = np.full(int(free.sum()), math.log(largest))
    needed = needed_margin(probability, device._dof(added, matrix(top)))[:, None]

    def reserves(logs: Floats) -> Floats:
        used = needed * faces.deviations(matrix(logs), added) / np.maximum(room, 1e-300)
        return -np.log(used.clip(1e-9, 1e9)).ravel()

    start = next((top - cut for cut in range(25) if reserves(top - cut).min() >= 0), None)
    if start is None or (room < 0).any():
        raise InputError(
            f"no tolerances reach the probability {probability:g}: the nominal values, the drift "
            "or the fixed tolerances alone use up the limits"
        )
    bounds = [(None, end) for end in top]
    return matrix(_minimise(lambda x: -x.mean(), start, lambda x: reserves(x) - 1e-8, bounds))


def _minimise(cost: Any, start: Floats, reserves: Any, bounds: Any) -> Floats:
    for tolerance in (1e-10, 1e-7):  # numerical sensitivities can be too rough for the first
        found = optimize.minimize(
            cost,
            start,
            method="SLSQP",
            bounds=bounds,
            constraints={"type": "ineq", "fun": reserves},
            options={"ftol": tolerance, "maxiter": 300, "eps": 1e-6},
            callback=lambda _: checkpoint(),
        )
        if found.success:
            return found.x
        start = found.x
    raise InputError(f"the search for a design did not converge: {found.message}")

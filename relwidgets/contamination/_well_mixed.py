"""Model (1): susceptible S, infected I and concentration C in one well-mixed volume."""

import threading
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import integrate

from ..core import _checks as check
from ..core._checks import Floats
from ..core._errors import InputError
from ._parameters import Rates, checked_cleanup, checked_state, checked_times, temporal

INITIAL = (10.0, 1.0, 0.0887)
_ONE_AT_A_TIME = threading.Lock()  # LSODA keeps global state before SciPy 1.17


def rates_of_change(s: Any, i: Any, c: Any, p: Rates) -> tuple[Any, Any, Any]:
    infections = p.e * s * c / (p.N + c) + p.ei * s * i
    return (
        p.A * s * (1 - s / p.k1) - infections - p.m * s + p.r * i,
        infections - (p.m + p.r + p.v) * i,
        (p.g - p.m0 * c - p.l * (s + i) * c) * (1 / p.V),
    )


def slopes(state: Floats, p: Rates) -> Floats:
    s, i, c = state.tolist()
    force, by_c = p.e * c / (p.N + c) + p.ei * i, p.e * s * p.N / (p.N + c) ** 2
    return np.array(
        [
            [p.A * (1 - 2 * s / p.k1) - force - p.m, p.r - p.ei * s, -by_c],
            [force, p.ei * s - p.m - p.r - p.v, by_c],
            [-p.l * c / p.V, -p.l * c / p.V, -(p.m0 + p.l * (s + i)) / p.V],
        ]
    )


def jacobian(state: ArrayLike, **parameters: float) -> Floats:
    """The derivatives of dS/dt, dI/dt and dC/dt (rows) by S, I and C (columns)."""
    return slopes(checked_state("state", state), temporal(parameters))


def share_infected(s: Any, i: Any) -> Any:
    total = s + i
    return i / np.where(total > 0, total, 1)


def risk(states: Any) -> Any:
    """I / (S + I) of a table with those columns; 0 where nobody is left."""
    try:
        return share_infected(states["S"], states["I"])
    except (KeyError, TypeError, IndexError):
        raise InputError("risk takes a table with the columns S and I") from None


def simulate(
    times: ArrayLike,
    initial: ArrayLike = INITIAL,
    *,
    cleanup: float | None = None,
    remaining: float = 0.0,
    tolerance: float = 1e-10,
    **parameters: float,
) -> pd.DataFrame:
    """S, I and C at rising ``times``, starting from ``initial`` at time 0.

    From the time ``cleanup`` on, only the share ``remaining`` of the deposition goes on.
    ``tolerance`` is the relative error of a step. For the symbols, see `parameters`.
    """
    moments, state, rates = (
        checked_times(times),
        checked_state("initial", initial),
        temporal(parameters),
    )
    when, share = checked_cleanup(cleanup, remaining)
    error = check.number("tolerance", tolerance, 1e-13, 1e-2)
    early = moments <= when
    if early.all():
        states = _integrate(np.append(0, moments), state, rates, error)
    else:
        before = _integrate(np.concatenate([[0], moments[early], [when]]), state, rates, error)
        reduced = rates._replace(g=rates.g * share)
        after = _integrate(np.append(when, moments[~early]), before[-1], reduced, error)
        states = np.vstack([before[:-1], after])
    return pd.DataFrame(states, pd.Index(moments, name="time"), ["S", "I", "C"])


def _integrate(times: Floats, state: Floats, rates: Rates, error: float) -> Floats:
    if times[-1] == times[0]:
        return np.tile(state, (len(times) - 1, 1))
    with _ONE_AT_A_TIME:
        states, report = integrate.odeint(
            lambda y, _: rates_of_change(*y.tolist(), rates),  # type: ignore[call-arg]
            state,
            times,
            Dfun=lambda y, _: slopes(y, rates),
            rtol=error,
            atol=error * 1e-6,
            mxstep=200_000,
            full_output=True,
        )
    if report["message"] != "Integration successful." or not np.isfinite(states).all():
        raise InputError(
            f"the solver failed: {report['message']} Try closer times or milder rates."
        )
    return np.maximum(states[1:], 0)  # a state that dies out may undershoot by the tolerance

"""Health risk at a contaminated site.

It is a teaching model, and its parameters are uncalibrated.
"""

from ._envelope import Envelope, envelope
from ._equilibria import Equilibrium, branch, equilibria, equilibrium
from ._fields import Field, safe_deposition, spread, spread_many
from ._parameters import parameters
from ._sensitivity import Sensitivity, sensitivity
from ._stochastic import Ensemble, ensemble
from ._well_mixed import jacobian, risk, simulate

__all__ = [
    "Ensemble",
    "Envelope",
    "Equilibrium",
    "Field",
    "Sensitivity",
    "branch",
    "ensemble",
    "envelope",
    "equilibria",
    "equilibrium",
    "jacobian",
    "parameters",
    "risk",
    "safe_deposition",
    "sensitivity",
    "simulate",
    "spread",
    "spread_many",
]

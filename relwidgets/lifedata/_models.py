"""The models that can be fitted, and how their parameters follow from a form."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core import _checks as check
from ._distributions import (
    Distribution,
    Exponential,
    ExponentiatedWeibull,
    Frechet,
    Gumbel,
    Lognormal,
    Weibull,
)
from ._form import Form, quiet
from ._standard import Largest, Normal, Smallest, Standard


@dataclass(frozen=True)
class Model:
    """``roles`` says if a parameter sets the slope of z, the origin where z is 0, or neither."""

    name: str
    label: str
    distribution: Callable[..., Distribution]
    standard: Standard
    roles: dict[str, str]
    logged: bool = True

    @property
    def unit_shape(self) -> bool:
        return "slope" not in self.roles.values()

    @quiet
    def parameter(self, name: str, form: Form) -> Any:
        role = self.roles[name]
        if role == "third":
            return np.exp(form.standard.log_alpha) if name == "alpha" else form.location
        if role == "slope":
            return np.divide(1, form.sigma) if name == "shape" else form.sigma
        return np.exp(form.mu) if name == "scale" else form.mu


_SHAPE_AND_SCALE = {"shape": "slope", "scale": "origin"}
MODELS = {
    model.name: model
    for model in (
        Model("weibull", "Weibull", Weibull, Smallest(), _SHAPE_AND_SCALE),
        Model(
            "weibull3",
            "three-parameter Weibull",
            Weibull,
            Smallest(),
            _SHAPE_AND_SCALE | {"location": "third"},
        ),
        Model(
            "exponentiated_weibull",
            "exponentiated Weibull",
            ExponentiatedWeibull,
            Smallest(),
            {"alpha": "third"} | _SHAPE_AND_SCALE,
        ),
        Model("exponential", "exponential", Exponential, Smallest(), {"scale": "origin"}),
        Model("lognormal", "lognormal", Lognormal, Normal(), {"mu": "origin", "sigma": "slope"}),
        Model(
            "gumbel", "Gumbel", Gumbel, Largest(), {"location": "origin", "scale": "slope"}, False
        ),
        Model("frechet", "Fréchet", Frechet, Largest(), _SHAPE_AND_SCALE),
    )
}


def model_named(name: object) -> Model:
    return MODELS[check.known("model", name.lower() if isinstance(name, str) else name, MODELS)]

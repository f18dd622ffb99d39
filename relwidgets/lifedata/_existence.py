"""Data on which a model has no estimate, recognised before any search."""

import numpy as np

from ..core._errors import InputError
from ._data import LifeData
from ._form import quiet
from ._models import Model


def refuse_unusable(data: LifeData, model: Model) -> None:
    earliest = float(data.upper.min())
    if earliest == np.inf:
        raise InputError(
            f"there is no failure among the {data.size:,} units, so the likelihood only says that "
            "life is long; at least one failure is needed"
        )
    if model.logged and (earliest <= 0 or data.lower.min() < 0) and model.name != "weibull3":
        _refuse_non_positive(data, model)
    if model.unit_shape or data.lower.min() != data.upper.max():
        return
    if data.size == 1:
        raise InputError(
            f"there is only one value, {earliest:g}, which shows no spread; the {model.label} "
            "model needs at least two different values"
        )
    raise InputError(
        f"all {data.size:,} values are equal to {earliest:g}, so they show no spread; the "
        f"{model.label} model needs at least two different values"
    )


def _refuse_non_positive(data: LifeData, model: Model) -> None:
    ends = np.concatenate([data.upper, data.lower[data.lower > -np.inf]])
    if ends.min() < 0:
        raise InputError(
            f"the {model.label} model is for positive values, but the data hold the negative "
            f'value {ends.min():g}; correct it, or use model="gumbel"'
        )
    if zeros := int(data.counts @ (data.upper == 0)):
        raise InputError(
            f"{zeros:,} of the values {'are' if zeros > 1 else 'is'} exactly zero, which the "
            f"{model.label} model cannot give. To treat them as left-censored, pass censor_below= "
            "with the instrument's threshold; to set them aside as a calm fraction, pass calm=True"
        )


@quiet
def missing_maximum(data: LifeData, model: Model) -> str | None:
    """Why the likelihood has no maximum over slope and origin, or None if it has one."""
    latest, earliest = float(data.lower.max()), float(data.upper.min())
    from_zero = model.logged and model.name != "weibull3"
    if latest == -np.inf or (from_zero and latest <= 0):
        return "no unit was ever seen working, so it keeps rising as all lives shrink to nothing"
    if model.unit_shape:
        return None
    if latest <= earliest:
        place = (
            f"{earliest:g}" if latest == earliest else f"any time from {latest:g} to {earliest:g}"
        )
        return (
            f"no unit is known to have outlived the first failure, so it keeps rising as the "
            f"distribution narrows to a single point at {place}"
        )
    open_below = data.lower <= (0 if from_zero else -np.inf)
    if (open_below | (data.upper == np.inf)).all():
        failed, working = open_below & (data.upper < np.inf), ~open_below
        scale = np.log if from_zero else np.asarray
        ages = [
            np.average(scale(ends[rows]), weights=data.counts[rows])
            for ends, rows in ((data.upper, failed), (data.lower, working))
        ]
        if ages[0] <= ages[1] + 1e-12 * abs(ages[1]):
            return (
                "the units found failed are no older than those found working, so it keeps rising "
                "as the distribution flattens out"
            )
    return None

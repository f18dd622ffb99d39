"""Slow, obvious versions of what the kernels compute: SciPy for parts, enumeration for trees."""

import numpy as np
from scipy import stats

from tests.faulttree.reference import cut_sets, exact_probability


def weibull_modes(study, draws, name):
    part, own = study.parts[name], draws[name]
    for mode in part.shapes:
        scale = own["scale"] if "scale" in own else own[f"{mode} scale"]
        shape = own[f"{mode} shape".strip()]
        yield stats.weibull_min(shape.to_numpy(), own["location"].to_numpy(), scale.to_numpy())


def part_values(study, draws, name):
    """An array (times, samples) in the study's measure, for modes that compete."""
    times = study.times[:, None]
    with np.errstate(over="ignore", invalid="ignore"):
        if study.measure == "density":
            return sum(np.nan_to_num(mode.pdf(times)) for mode in weibull_modes(study, draws, name))
        return -np.expm1(sum(mode.logsf(times) for mode in weibull_modes(study, draws, name)))


def system_values(study, draws, perfect=()):
    values = {name: part_values(study, draws, name) * (name not in perfect) for name in study.parts}
    if (study.method or {"density": "rare_event"}.get(study.measure)) == "rare_event":
        return sum(
            np.prod([values[n] for n in names], axis=0) for names in cut_sets(study.tree.top)
        )
    return exact_probability(study.tree.top, values)

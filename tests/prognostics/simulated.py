"""Simulated degradation of many kinds, each reaching 1 from 0, for judging the
filter's defaults.
"""

import numpy as np

from relwidgets.prognostics import predict_rul

SHAPES = {
    "linear": lambda t, random: t,
    "square root": lambda t, random: np.sqrt(t),
    "square": lambda t, random: t**2,
    "exponential": lambda t, random: np.expm1(1.5 * t) / np.expm1(1.5),
    "knee": lambda t, random: 0.7 * t + 0.3 * (np.maximum(t - 0.6, 0) / 0.4) ** 2,
    "random walk": lambda t, random: t + np.cumsum(random.normal(0, 0.15, len(t)) * np.sqrt(t[1])),
    "gamma process": lambda t, random: np.cumsum(random.gamma(30 * t[1], 1 / 30, len(t))),
}


def trials(shape, count, **options):
    """Rows of the true life and the 5, 50 and 95 % quantiles, from 50, 65 and 80 % of life."""
    rows = []
    for seed in range(count):
        random = np.random.default_rng(seed)
        times = np.arange(0, 3, 1 / random.choice([20, 60, 150]))
        state = SHAPES[shape](times, random)
        end = times[np.argmax(state >= 1 - 1e-9)]
        values = state + random.normal(0, random.choice([0.005, 0.02, 0.05]), len(times))
        for share in (0.5, 0.65, 0.8):
            past = times <= share * end
            found = predict_rul(times[past], values[past], 1, seed, **options)
            rows.append([end - times[past][-1], *found.quantile([0.05, 0.5, 0.95])])
    return np.array(rows)


def coverage(rows):
    return np.mean((rows[:, 1] <= rows[:, 0]) & (rows[:, 0] <= rows[:, 3]))

"""Predictions with the defaults on the public cells and lasers that fail."""

import numpy as np
import pandas as pd
from scipy import stats

from relwidgets.prognostics import predict_rul


def by_least_squares(times, values, threshold):
    """Where a straight line, and the edges of its 90 % prediction band, reach the threshold."""
    line = stats.linregress(times, values)
    scatter = np.std(values - line.intercept - line.slope * times, ddof=2)
    future = np.linspace(times[-1], 30 * times[-1], 30_000)
    leverage = 1 + 1 / len(times) + (future - times.mean()) ** 2 / (len(times) * times.var())
    half = stats.t.ppf(0.95, len(times) - 2) * scatter * np.sqrt(leverage)
    beyond = np.sign(threshold - values[0]) * (line.intercept + line.slope * future - threshold)
    return [np.append(future[beyond + s * half >= 0], np.inf)[0] - times[-1] for s in (1, 0, -1)]


def predictions(read):
    rows = []
    for name, threshold in (("nasa_battery_capacity", 1.4), ("gaas_laser", 10)):
        table = read(name)
        for unit, own in table.groupby(table.columns[0]):
            times, values = own.iloc[:, 1].to_numpy(float), own.iloc[:, 2].to_numpy()
            failed = times[np.sign(threshold - values[0]) * (values - threshold) >= 0]
            for share in (0.5, 0.65, 0.8) if len(failed) else ():
                past = times <= share * failed[0]
                ours = predict_rul(times[past], values[past], threshold).quantile([0.05, 0.5, 0.95])
                line = by_least_squares(times[past], values[past], threshold)
                rows.append((name, unit, share, failed[0] - times[past][-1], *ours, *line))
    names = [
        "data",
        "unit",
        "share",
        "true",
        "lower",
        "median",
        "upper",
        "line_lower",
        "line",
        "line_upper",
    ]
    return pd.DataFrame(rows, columns=names)

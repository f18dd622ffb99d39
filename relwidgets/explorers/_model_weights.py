"""Fischer and Grandhi, Figs. 6 to 9: four ways to combine models, and their fragile weights."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ..core import _checks as check
from ..core._errors import InputError
from ..live import Axis, Choice, Explorer, KeyNumber, Line, Plot, Scatter, Slider, Toggle, VLine
from ..modelform import Combination, combine
from ._display import DATA, MOST_CURVES, member_colors
from ._shield_display import FABRICATED, table_2

_METHODS = {
    "additive": ("additive", "sky", "solid"),
    "multiplicative": ("multiplicative", "olive", "dotted"),
    "probabilistic": ("probabilistic", "red", "solid"),
    "bma": ("averaging", "blue", "solid"),
}


def model_weights(predictions: Any = None, observed: Any = None, *, unit: str = "K") -> Explorer:
    """Move the observation at one point. The arguments are as for `combine`; by default Table 2."""
    if printed := predictions is None and observed is None:
        predictions, observed = table_2().iloc[:, 1:].T, table_2()["fabricated"]
    if observed is None:
        raise InputError("this explorer needs observed values")
    start = combine(predictions, observed, noise=1)
    table, measured = (
        pd.DataFrame(start._predictions, start.names),
        check.floats("observed", observed),
    )
    reach = float(f"{1.3 * np.abs(table.to_numpy() - measured).max() or 1:.1g}")
    colors = member_colors(start.names[:MOST_CURVES])
    methods = [m for m in _METHODS if m != "multiplicative" or (table > 0).all(axis=None)]

    def model_weights(
        shift: float, noise: float, point: int, pooled: bool, mixture: bool
    ) -> list[Any]:
        moved = measured + shift * (np.arange(len(measured)) == point)
        results = {m: combine(table, moved, m, noise=noise, pooled=pooled) for m in methods}
        own, best = table[point].to_numpy(), results["bma"]
        x = Axis(
            "value" if not printed else "peak temperature",
            unit=unit,
            limits=(measured[point] - reach, measured[point] + reach),
        )
        grid = measured[point] + reach * np.linspace(-1, 1, 161)
        curves = [
            Line(grid, _density(found, point, grid), label, color=color, dash=dash)
            for m, found in results.items()
            if found.std[point] > 0 and not (mixture and m != "bma")
            for label, color, dash in [_METHODS[m]]
        ]
        if mixture:
            curves.append(Line(grid, best.mixture(point).pdf(grid), "true mixture", color=DATA))
        sweep = np.sort(np.append(grid, own[np.abs(own - measured[point]) < reach]))
        swings = _swept_weights(
            table.to_numpy() - moved, point, own[:, None] - sweep, noise, pooled
        )
        low = 0.03 * max(curve.y.max() for curve in curves)
        observation = VLine(moved[point], color=DATA)
        return [
            KeyNumber("Mean", best.mean[point], unit, digits=6),
            *(
                KeyNumber(f"σ, {_METHODS[m][0]}", results[m].std[point], unit, digits=4)
                for m in methods
                if m != "multiplicative"
            ),
            FABRICATED if printed else None,
            [
                Plot(
                    curves,
                    observation,
                    [
                        Scatter([value], [low], color=color, size=10)
                        for value, color in zip(own, colors.values(), strict=False)
                    ],
                    x=x,
                    y=Axis("density", unit=f"1/{unit}" if unit else "", limits=(0, None)),
                    height=330,
                ),
                Plot(
                    [
                        Line(sweep, row, name, color=colors[name])
                        for name, row in zip(colors, swings, strict=False)
                    ],
                    VLine(moved[point], "observation", color=DATA),
                    x=Axis("if the observation were", unit=unit, limits=x.limits),
                    y=Axis("weight", limits=(0, 1.02)),
                    height=330,
                ),
            ],
        ]

    controls = {
        "shift": Slider(
            -reach,
            reach,
            value=0,
            label="Move the observation by",
            unit=unit,
            tooltip="Only at this point.",
        ),
        "noise": Slider(
            0,
            reach / 2,
            value=0,
            label="Measurement noise",
            unit=unit,
            tooltip="No model can claim to be closer than this.",
        ),
        "point": Choice(
            {str(name): n for n, name in enumerate(start._points[:200])},
            label="Location" if printed else "Point",
            tooltip="Where the models are compared.",
        ),
        "pooled": Toggle(
            label="Pool all points", tooltip="One set of weights, learned from every observation."
        ),
        "mixture": Toggle(
            label="Show the true mixture",
            tooltip="Beside the normal curve with the same mean and variance.",
        ),
    }
    presets: dict[str, dict[str, Any]] = {f"Fig. {6 + n}": {"point": n} for n in range(4)}
    presets |= {"Pooled": {"pooled": True}, "Mixture": {"point": 1, "mixture": True}}
    return Explorer(model_weights, controls, presets=presets if printed else None)


def _density(found: Combination, point: int, x: np.ndarray) -> np.ndarray:
    """That of `approximation`, without the millisecond that SciPy takes to freeze one."""
    mean, std, scale = found.mean[point], found.std[point], 1.0
    if found._learned.method == "multiplicative":
        mean, std = found._log_mean[point], np.sqrt(found._log_variance[point])
        scale = x.clip(1e-300)  # type: ignore[assignment]
        x = np.log(scale)
    return np.exp(-(((x - mean) / std).clip(-1e3, 1e3) ** 2) / 2) / (
        std * scale * np.sqrt(2 * np.pi)
    )


def _swept_weights(
    errors: np.ndarray, point: int, swept: np.ndarray, noise: float, pooled: bool
) -> np.ndarray:
    """Eqs. 3 to 5 for many values of one observation at once."""
    count = errors.shape[1] if pooled else 1
    others = (np.delete(errors, point, axis=1) ** 2).sum(axis=1, keepdims=True) * pooled
    squares = (others + swept**2) / count
    variances = np.maximum(squares, max(noise**2, 1e-200))
    return special.softmax(-count / 2 * (np.log(variances) + squares / variances), axis=0)

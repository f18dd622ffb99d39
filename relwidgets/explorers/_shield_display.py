"""The printed results of Fischer and Grandhi, and what the heat-shield explorers share."""

from collections.abc import Iterable

import pandas as pd

from ..live import Slider
from ..live._controls import Control
from ..thermal import Panel
from ._display import member_colors

MODEL_NAMES = {"2d": "2-D", "1d": "1-D", "network": "network"}
MODEL_COLORS = member_colors(MODEL_NAMES)
FABRICATED = "The paper's observations are fabricated, as it says itself."
_DIMENSIONS = {
    "depth": (40, 250, "Depth d", "Between the middles of the face sheets."),
    "angle": (70, 90, "Web angle θ", "Between a web and the bottom sheet."),
    "web_thickness": (0.5, 8, "Web thickness", "Titanium conducts far better than the insulation."),
    "cell": (70, 300, "Cell width 2p", "A cell holds two webs."),
    "top_thickness": (0.5, 8, "Top sheet", "Inconel."),
    "bottom_thickness": (1, 15, "Bottom sheet", "Aluminium. It soaks up what gets through."),
}


def table_2() -> pd.DataFrame:
    """Peak temperatures in K, by location."""
    columns = {
        "fabricated": [961, 931, 418, 417],
        "2-D": [963.942, 929.049, 415.044, 415.039],
        "1-D": [951.353, 950.905, 425.946, 425.946],
        "network": [956.393, 956.393, 434.256, 434.256],
    }
    return pd.DataFrame(columns, pd.RangeIndex(1, 5, name="location"), dtype=float)


def dimension_sliders(
    panel: Panel, shown: Iterable[str] = tuple(_DIMENSIONS)
) -> dict[str, Control]:
    sliders: dict[str, Control] = {}
    for name, (low, high, label, tooltip) in _DIMENSIONS.items():
        value = round(getattr(panel, name) * (1 if name == "angle" else 1000), 9)
        unit = "°" if name == "angle" else "mm"
        sliders[name] = Slider(
            min(low, value),
            max(high, value),
            value=value,
            label=label,
            unit=unit,
            tooltip=f"{tooltip} The default is assumed.",
            folded=name not in shown,
        )
    return sliders


def resized(panel: Panel, values: dict[str, float]) -> Panel:
    return panel.vary(**{n: values[n] / (1 if n == "angle" else 1000) for n in _DIMENSIONS})


def observation_slider(peaks: Iterable[float], value: float) -> Slider:
    middle = round(sum(own := list(peaks)) / len(own))
    return Slider(
        middle - 40,
        middle + 40,
        0.1,
        value=min(max(value, middle - 40), middle + 40),
        label="Back-face peak, made-up test",
        unit="K",
        tooltip="The models are weighed by how close they come to it.",
    )


def scatter_slider() -> Slider:
    tooltip = "At 1, the assumed 3 % in flux and web conductivity, and 8 % in the insulation's."
    return Slider(0, 3, 0.01, value=1, label="Scatter of the inputs", unit="×", tooltip=tooltip)


def noise_slider(value: float) -> Slider:
    tooltip = "The measurement's standard deviation. No model can claim to be closer than this."
    return Slider(0, 15, 0.1, value=value, label="Measurement noise", unit="K", tooltip=tooltip)

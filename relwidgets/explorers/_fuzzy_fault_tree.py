"""A fault tree whose event probabilities are only known to within a factor."""

from typing import Any

import numpy as np

from ..aging import AgingStudy
from ..fuzzy import Triangular, top_event
from ..live import Axis, Explorer, KeyNumber, Plot, Slider, VLine
from ..live._controls import Control
from ._display import ALTERNATIVE, SYSTEM, identifier, span_number
from ._fuzzy_display import MEMBERSHIP, as_triangle, membership_line
from ._study_controls import study_or_default

_MOST_KINDS = 4


def fuzzy_fault_tree(study: AgingStudy | None = None) -> Explorer:
    """Each part's unreliability becomes the peak of a triangle. The default is the amplifier."""
    base = study_or_default(study)
    kinds = base.kinds if len(base.kinds) <= _MOST_KINDS else {"all parts": tuple(base.parts)}
    end = float(base.times[-1])
    controls: dict[str, Control] = {}
    members = {}
    for kind, names in kinds.items():
        members[name := identifier(f"doubt {kind}", controls)] = names
        controls[name] = Slider(
            1,
            10,
            log=True,
            value=2,
            label=f"Doubt, {kind}",
            unit="×",
            tooltip="The probability may be this many times lower or higher.",
        )
    controls["time"] = Slider(
        end / 10_000,
        end,
        log=True,
        value=0.5 if study is None else end / 2,
        label="Time",
        unit=base.time_unit,
        tooltip="The parts' curves give the most plausible probabilities.",
    )
    controls["limit"] = Slider(
        0,
        1,
        0.005,
        value=0.5,
        label="Acceptable probability",
        tooltip="The requirement on the top event.",
    )

    def fuzzy_fault_tree(time: float, limit: float, **doubts: float) -> list[Any]:
        peaks = {part: float(part.unreliability(time)) for part in set(base.parts.values())}
        events = {
            name: Triangular(peak / doubts[key], peak, min(1, peak * doubts[key]))
            for key, names in members.items()
            for name in names
            for peak in [peaks[base.parts[name]]]
        }
        top = top_event(base.tree, events)
        possible, necessary = top.possibility(limit), top.necessity(limit)
        return [
            span_number("Top event", top.support),
            KeyNumber("Possibility that it is acceptable", round(possible, 9)),
            KeyNumber("Credibility", round((possible + necessary) / 2, 9)),
            KeyNumber("Necessity", round(necessary, 9)),
            Plot(
                VLine(limit, "acceptable"),
                membership_line(as_triangle(top), "triangle", color=ALTERNATIVE, dash="dashed"),
                membership_line(top, "exact" if top.exact else "by search", color=SYSTEM),
                x=Axis(
                    "probability of the top event",
                    limits=(
                        0,
                        float(np.clip(1.1 * top.support[1], limit or 1e-12, 1)) if study else 1,
                    ),
                ),
                y=MEMBERSHIP,
                height=360,
            ),
        ]

    presets = {
        "Vague handbook values": dict.fromkeys(members, 5),
        "No doubt": dict.fromkeys(members, 1),
    }
    return Explorer(fuzzy_fault_tree, controls, presets=presets)

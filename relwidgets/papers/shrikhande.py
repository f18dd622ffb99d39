"""A review of prognostics and health management. It has one worked number."""

from functools import partial

import numpy as np

from ..prognostics import HotCarrier, RemainingLife, Stress, fuse_modes
from ._claims import Claim, Claims, yes_or_no

__all__ = ["CITATION", "claims"]

CITATION = (
    'S. V. Shrikhande, P. V. Varde and D. Datta, "Review on Prognostics and Health Management of '
    'Digital Systems and its Application to Nuclear Plants", Life Cycle Reliability and Safety '
    "Engineering 2(4), 35–68, 2013."
)

_words = partial(Claim._of_words, "shrikhande")


def claims() -> Claims:
    """Recompute the fusion example, and test the direction of Eq. 3."""
    # Of a hundred lives in each mode, the printed number last beyond 275 h.
    lives = [RemainingLife([np.inf] * count + [0] * (100 - count)) for count in (2, 50, 98)]
    reached = float(fuse_modes([0.25, 0.05, 0.7], lives).sf(275))
    speed_up = HotCarrier().acceleration(Stress(substrate_current=2), Stress(substrate_current=1))
    return Claims(
        [
            Claim._of_number(
                "shrikhande", "Eq. 11: the probability of reaching 275 h", "0.716", reached
            ),
            _words(
                "Eq. 3: hot-carrier life grows with the substrate current",
                "yes",
                yes_or_no(speed_up < 1),
                "The exponent must be −n, since the current causes the damage. With n = 3, twice "
                f"the current then ages a device {speed_up:.0f} times as fast.",
            ),
        ]
    )

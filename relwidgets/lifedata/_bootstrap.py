"""The fractional-random-weight bootstrap (Xu et al., 2020, The American Statistician 74).

Each unit gets an exponential weight. Unlike resampling, that never leaves out the few failures of
heavily censored data, so every refit of a two-parameter model has a maximum.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from ..core._checks import Floats
from ..core._parallel import map_chunks
from ..core._progress import progress
from ..core._sampling import piece_generator
from ._form import Form, quiet
from ._newton import A, B
from ._ridge import Ridge, Station
from ._standard import Exponentiated

_CHUNK_WEIGHTS = 25_000


@dataclass(frozen=True)
class Refits:
    """A form whose numbers are columns, with a row per refit."""

    form: Form
    without_maximum: int = 0


def refit(top: Station, ridge: Ridge | None, count: int, seed: int) -> Refits:
    counts = top.section.sample.weights[0]
    rows = max(1, _CHUNK_WEIGHTS // len(counts))
    starts = range(0, count, rows)

    def weights(start: int) -> Floats:
        generator = piece_generator(seed, start)
        shape = (min(rows, count - start), len(counts))
        if counts.max() == 1:
            return generator.standard_exponential(shape)
        return generator.standard_gamma(counts, shape)

    if ridge is None:
        chunks = map_chunks(
            lambda at: top.section.peaks(weights(at), top.peak), starts, len(starts)
        )
        peaks = np.concatenate(list(chunks))
        return Refits(top.section.form(peaks[:, [A]], peaks[:, [B]]))

    def summits() -> Iterator[tuple[Form, bool]]:
        for start in starts:
            for done, row in enumerate(weights(start), start=start + 1):
                summit = ridge.reweighted(row).summit()
                yield summit.station.form, summit.reason is not None
                progress(done / count)

    forms, lost = zip(*summits(), strict=True)
    return Refits(stacked(forms), sum(lost))


def stacked(forms: tuple[Form, ...] | list[Form]) -> Form:
    numbers = np.array([(f.mu, f.sigma, f.location, f.standard.log_alpha) for f in forms])
    mu, sigma, location, log_alpha = numbers.T[:, :, None]
    standard = forms[0].standard
    standard = Exponentiated(log_alpha) if isinstance(standard, Exponentiated) else standard
    return Form(standard, forms[0].logged, mu, sigma, location)


@quiet
def percentile_bounds(replicas: Floats, estimate: Any, reach: float) -> Floats:
    """Bias-corrected percentiles of each column, ``reach`` normal deviations to either side."""
    count = len(replicas)
    below = ((replicas < estimate).sum(axis=0) + (replicas <= estimate).sum(axis=0)) / 2
    bias = special.ndtri((below + 0.5) / (count + 1))
    levels = special.ndtr(2 * bias + np.array([[-reach], [reach]]))
    ranks = np.rint(levels * (count + 1) - 1).astype(np.int64).clip(0, count - 1)
    return np.take_along_axis(np.sort(replicas, axis=0), ranks, axis=0)

"""Health risk at a contaminated site. The paper prints no results, so its statements are tested."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from ..contamination import Equilibrium, ensemble, equilibria, equilibrium, simulate
from ..contamination._parameters import Rates, temporal
from ._claims import Claim, Claims, yes_or_no

__all__ = ["CITATION", "claims"]

CITATION = (
    'A. Bandyopadhyay and S. Kar, "Long-term Assessment of Health Risk under Uncertain Environment '
    'of Contaminated Sites using Spatiotemporal Modelling", SRESA, 2013.'
)


def _holds(statement: str, condition: object, note: str = "") -> Claim:
    return Claim._of_words("bandyopadhyay", statement, "yes", yes_or_no(condition), note)


def claims() -> Claims:
    """Test the theorem and the statements on stability, with the table's values for Model (1)."""
    p, steady = temporal({}), equilibrium()
    return Claims(
        [*_bound_claims(p, steady), *_equilibrium_claims(p, steady), *_noise_claims(steady)]
    )


def _bound_claims(p: Rates, steady: Equilibrium) -> Iterator[Claim]:
    starts = np.random.default_rng(0).uniform(0.01, [40, 40, 10], (20, 3))
    ends = np.array([simulate([4000], start, tolerance=1e-8).iloc[0] for start in starts])
    most_people, most_c = (
        p.A * p.k1 / (4 * p.m),
        4 * p.m * p.g / (4 * p.m * p.m0 + p.A * p.l * p.k1),
    )
    yield _holds(
        f"Theorem 1.1: S + I ends up at most A·k1/(4m) = {most_people:.1f}",
        (ends[:, :2].sum(axis=1) <= most_people).all(),
        "Tried from 20 random starts.",
    )
    yield _holds(
        f"Theorem 1.1: C ends up at most {most_c:.3f}",
        (ends[:, 2] <= most_c).all(),
        f"It settles at {steady.C:.3f}. The proof puts the population's upper bound where it needs "
        f"a lower one; g/m0 = {p.g / p.m0:.2f} is a valid bound.",
    )
    yield _holds(
        "Section 1.2: every start leads to the endemic equilibrium",
        np.allclose(ends, [steady.S, steady.I, steady.C], rtol=1e-4),
        "All 20 did, which is evidence and no proof.",
    )


def _equilibrium_claims(p: Rates, steady: Equilibrium) -> Iterator[Claim]:
    s, i, c = steady.S, steady.I, steady.C
    yield _holds(
        "Section 1.2: with deposition there is no disease-free equilibrium",
        all(found.kind != "disease-free" for found in equilibria()),
        "Apart from the empty population, which is unstable.",
    )
    yield _holds(
        "Section 7: the endemic equilibrium is locally stable",
        steady.kind == "endemic" and steady.stable,
        f"The eigenvalues are {', '.join(f'{value:.4g}' for value in steady.eigenvalues.real)}.",
    )
    mixed, base = p.ei - p.m - p.v - p.r, p.g + p.N * p.m0
    zetas = [
        p.N * p.l * p.A**2 * mixed / ((p.m + p.v) * p.k1) ** 2,
        -p.A * (2 * p.A + p.v - p.m) / p.k1,
        -(p.A + p.v) * (p.A - p.m) - p.A * mixed * base / (p.k1 * (p.m + p.v)),
        -p.e * p.g + (p.A - p.m) * mixed * base / (p.m + p.v),
    ]
    roots = np.roots(zetas)
    yield _holds(
        "Eq. 1.2: S* is a root of the printed polynomial",
        np.isclose(roots, s, rtol=1e-3).any(),
        f"S* is {s:.4f}, and {int((roots.real > 0).sum())} of the polynomial's roots are positive. "
        "We derive the quartic anew, and test its root against long runs.",
    )
    printed = steady.jacobian.copy()
    printed[1, 0], printed[2, 2] = p.e * c / (c + p.N), -(p.m0 - p.l * (s + i)) / p.V
    yield _holds(
        "Eq. 1.3 is the Jacobian",
        np.allclose(printed, steady.jacobian),
        "Row 2 lacks ei·I, and the last entry has a wrong sign. As printed, its largest "
        f"eigenvalue is {np.linalg.eigvals(printed).real.max():+.2g}, which would mean "
        "instability.",
    )


def _noise_claims(steady: Equilibrium) -> Iterator[Claim]:
    run = partial(ensemble, [200], (steady.S, steady.I, steady.C), paths=4096)
    for model, noise, note in (
        ("2", "additive", "With noise of mean 0, not the printed 1, and an assumed ξ of 0.001."),
        (
            "2.1",
            "square_root",
            "The noise on C is far larger than its drift, so C is mostly near 0.",
        ),
    ):
        mean = float(run(noise=noise).risk.mean())
        yield _holds(
            f"Section 6: Model ({model}) fluctuates about the same average risk, within 10 %",
            abs(mean / steady.risk - 1) < 0.1,
            f"It is {mean:.3f}, against {steady.risk:.3f}. {note}",
        )

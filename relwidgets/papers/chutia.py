"""Fuzzy arithmetic from credibility distributions."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ..core._checks import Floats
from ..fuzzy import FuzzyNumber, Triangular, by_credibility
from ._claims import Claim, Claims, yes_or_no

__all__ = ["CITATION", "claims"]

CITATION = (
    'R. Chutia and T. K. Chutia, "Fuzzy Arithmetic form Credibility Theory" (title as printed), '
    "SRESA, 2013."
)

_words = partial(Claim._of_words, "chutia")
Formula = Callable[[Floats], Floats]


def claims() -> Claims:
    """Compare each printed formula with the paper's own route, at 50 points of its branch."""
    return Claims([*_example_claims(), *_function_claims()])


def _branch(
    name: str,
    number: FuzzyNumber,
    side: str,
    printed: str,
    formula: Formula,
    note: str = "",
    *,
    distribution: bool = False,
) -> Claim:
    ends = (
        (number.support[0], number.core[0])
        if side == "left"
        else (number.core[1], number.support[1])
    )
    x = np.linspace(*ends, 50)
    gap = np.abs((number.credibility if distribution else number.membership)(x) - formula(x)).max()
    computed = printed if gap < 1e-9 else f"off by up to {gap:.3g}"
    return _words(f"{name}, {side} branch", printed, computed, note)


def _example_claims() -> Iterator[Claim]:
    x, y = Triangular(12, 16, 28), Triangular(5, 6, 8)
    name, quotient = "Example 1: [12, 16, 28] / [5, 6, 8]", by_credibility(x, "/", y)
    yield _branch(name, quotient, "left", "(4x − 6)/(x + 2)", lambda x: (4 * x - 6) / (x + 2))
    yield _branch(name, quotient, "right", "(28 − 5x)/(x + 12)", lambda x: (28 - 5 * x) / (x + 12))
    levels = np.linspace(0, 1, 50)
    yield _words(
        "Section 5: the route agrees with α-cuts",
        "yes",
        yes_or_no(np.allclose(quotient.membership((x / y).cut(levels)), levels, atol=1e-9)),
    )

    x = Triangular(7, 14, 19)
    name, difference = (
        "Example 2: [7, 14, 19] − [3, 5, 10]",
        by_credibility(x, "-", Triangular(3, 5, 10)),
    )
    yield _branch(name, difference, "left", "(x + 3)/12", lambda x: (x + 3) / 12)
    yield _branch(name, difference, "right", "(16 − x)/7", lambda x: (16 - x) / 7)
    yield _branch(
        "Example 2: the distribution of X",
        x,
        "left",
        "(x − 7)/8",
        lambda x: (x - 7) / 8,
        "The denominator is 14. The example's result is not affected.",
        distribution=True,
    )

    name = "Example 3: [2, 3, 5] · [3, 5, 6]"
    product = by_credibility(Triangular(2, 3, 5), "*", Triangular(3, 5, 6))
    yield _branch(
        name, product, "left", "(√(1 + 8x) − 7)/4", lambda x: (np.sqrt(1 + 8 * x) - 7) / 4
    )
    yield _branch(
        name,
        product,
        "right",
        "(√(49 + 8x) − 17)/4",
        lambda x: (np.sqrt(49 + 8 * x) - 17) / 4,
        "The sign is reversed: it is (17 − √(49 + 8x))/4.",
    )
    yield _words(
        "Section 4.3: the product is the triangle [ap, bq, cr]",
        "yes",
        yes_or_no(np.allclose(product.cut(levels), Triangular(6, 15, 30).cut(levels))),
        "Those are its corners, but its sides are curved, as the paper's own formulas show.",
    )


def _function_claims() -> Iterator[Claim]:
    a, b, c = 2, 7, 20
    x, note = Triangular(a, b, c), f"Checked on [a, b, c] = [{a}, {b}, {c}]."
    name, inverse = "Section 3.1: inverse", by_credibility(1, "/", x)
    yield _branch(
        name, inverse, "left", "(cx − 1)/(x(c − b))", lambda x: (c * x - 1) / (x * (c - b)), note
    )
    yield _branch(
        name, inverse, "right", "(1 − ax)/(x(b − a))", lambda x: (1 - a * x) / (x * (b - a)), note
    )
    name, negative = "Section 3.2: negative", by_credibility(0, "-", x)
    yield _branch(name, negative, "left", "(x + c)/(c − b)", lambda x: (x + c) / (c - b), note)
    yield _branch(name, negative, "right", "(x + a)/(a − b)", lambda x: (x + a) / (a - b), note)
    yield from _root_claims("Square root", x, 2, note)
    yield from _root_claims("Section 3.4: nth root, for n = 5", x, 5, note)


def _root_claims(name: str, number: Triangular, n: int, note: str) -> Iterator[Claim]:
    (a, b, c), root = number._points, by_credibility(number, lambda x: x ** (1 / n))
    yield _branch(name, root, "left", f"(x^{n} − a)/(b − a)", lambda x: (x**n - a) / (b - a), note)
    yield _branch(name, root, "right", f"(c − x^{n})/(c − b)", lambda x: (c - x**n) / (c - b), note)

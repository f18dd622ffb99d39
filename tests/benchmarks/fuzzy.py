"""Sums of curved fuzzy numbers. Linear growth shows as a constant time per term."""

from relwidgets.fuzzy import Triangular

from .timing import best_of


def main():
    for count in (100, 1000, 10_000):
        terms = [Triangular(1, 2, 3 + i) * Triangular(2, 3, 4) for i in range(count)]
        (seconds,) = best_of(3, lambda terms=terms: sum(terms).cut(0.5))
        print(
            f"Sum of {count:,} products and one cut: {1e3 * seconds:.1f} ms, "
            f"{1e6 * seconds / count:.0f} µs a term"
        )

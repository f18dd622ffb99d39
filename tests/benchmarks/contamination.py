"""Batches of PDE solves against banded LSODA, ensembles against NumPy, and the envelope."""

from functools import partial

import numpy as np

from relwidgets import contamination
from tests.contamination import reference

from .timing import best_of, race

TIMES = np.linspace(0, 100, 51)


def by_numpy(noise, paths=2048, step=0.05):
    """The same scheme, with the eight noises drawn as three."""
    p, generator = reference.symbols("temporal"), np.random.default_rng(0)
    state, peak, kept = np.array([[10.0], [1], [0.0887]]).repeat(paths, 1), np.zeros(paths), []
    for index in range(round(100 / step)):
        s, i, c = now = np.maximum(state, 0)
        first = reference.well_mixed(s, i, c, p)
        state += step / 2 * (first + reference.well_mixed(*np.maximum(now + step * first, 0), p))
        normals = generator.standard_normal((3, paths))
        if noise == "additive":
            state = np.abs(state + np.sqrt(2e-3 * step) * normals)
        else:
            shared = p.e * s * c / (p.N + c) + (p.ei * s + p.r) * i
            own = np.abs(p.A * s * (1 - s / p.k1)) + p.m * s
            link, kick = (
                shared / (own + shared + 1e-30),
                np.sqrt(step * (own + shared)) * normals[0],
            )
            state[0] += kick
            state[1] += np.sqrt(step * ((p.m + p.v) * i + link * own)) * normals[1] - link * kick
            state[2] += np.sqrt(step * c * (1 + p.l / p.V * (s + i))) * normals[2]
        np.maximum(peak, i / (s + i + 1e-300), out=peak)
        if index % 40 == 39:
            kept.append(state.copy())
    return kept


def main():
    truth = reference.by_lsoda(TIMES[1:], 800, 1e-9)[..., ::8]
    field = contamination.spread(TIMES[1:], cells=100)
    errors = {"ours": np.abs(np.array([field.S, field.I, field.C]) - truth).max()}
    errors |= {
        t: np.abs(reference.by_lsoda(TIMES[1:], 100, t) - truth).max()
        for t in (1e-2, 1e-3, 1e-4, 1e-5, 1e-7)
    }
    print("Largest error at 100 cells:", {name: f"{error:.2g}" for name, error in errors.items()})
    loosest = max(
        (t for t in errors if t != "ours" and errors[t] <= 1.1 * errors["ours"]), default=1e-7
    )
    for name, runs in (
        ("the paper's values", {"g": np.linspace(0.3, 0.5, 64)}),
        ("its intervals", reference.random_runs(64)),
    ):
        rows = [dict(zip(runs, row, strict=True)) for row in zip(*runs.values(), strict=True)]
        peer = {
            f"LSODA at {loosest:g}": lambda rows=rows: [
                reference.by_lsoda(TIMES[1:], 100, loosest, **row) for row in rows
            ]
        }
        race(
            f"64 solves, {name}",
            partial(contamination.spread_many, TIMES[1:], runs, cells=100),
            peer,
            5,
        )
    for noise in ("additive", "square_root"):
        ours = partial(contamination.ensemble, TIMES, noise=noise, paths=2048, step=0.05)
        race(f"2,048 paths, {noise}", ours, {"NumPy": partial(by_numpy, noise)}, 3)
    (seconds,) = best_of(3, partial(contamination.envelope, TIMES))
    found, others = (
        contamination.envelope(TIMES),
        contamination.spread_many(TIMES, reference.random_runs(1000, 1)),
    )
    print(f"Envelope: {seconds:.2f} s, {found.runs:,} runs")
    for name in ("C", "risk"):
        values, low, high = (
            np.array([getattr(f, name) for f in others]),
            found.lower[name].to_numpy(),
            found.upper[name].to_numpy(),
        )
        miss = max((low - values).max(), (values - high).max())
        print(
            f"1,000 other runs pass its {name} by at most {miss:.1e}, {miss / high.max():.2%} of "
            "its top"
        )

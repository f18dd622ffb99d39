"""The amplifier study against vectorised NumPy, on the same samples, in one run."""

import os
import time
from unittest import mock

import numpy as np

import relwidgets as rw
from relwidgets.core._parallel import thread_count

SAMPLES = 32_768


def numpy_study(study, draws):
    """Logarithms hoisted, no temporaries, and blocks of samples that stay in cache."""
    names = list(study.parts)
    modes = list(study.parts[names[0]].shapes)
    log_scale = np.log([draws[name, "scale"] for name in names])
    shape = np.array([[draws[name, f"{mode} shape"] for name in names] for mode in modes])
    cut_sets = [[names.index(name) for name in group] for group in study.tree.cut_sets()]
    singles = [group[0] for group in cut_sets if len(group) == 1]
    triples = np.array([group for group in cut_sets if len(group) > 1])
    elapsed = study.times - study.parts[names[0]].location.mean
    values = np.empty((len(elapsed), len(draws)))
    for start in range(0, len(draws), 512):
        block = slice(start, start + 512)
        beta = shape[..., block].copy()
        offset = beta * log_scale[:, block]
        u, z = np.empty_like(beta), np.empty_like(beta)
        for row, age in enumerate(elapsed):
            np.multiply(beta, np.log(age), out=u)
            u -= offset
            u -= np.exp(u, out=z)
            np.exp(u, out=u)
            u *= beta
            density = u.sum(axis=0) / age
            values[row, block] = density[singles].sum(axis=0) + density[triples].prod(axis=1).sum(
                axis=0
            )
    return values.mean(axis=1), *np.quantile(values, [0.025, 0.975], axis=1)


def best_times(contenders, rounds=9):
    """Taking turns, so that a noisy machine slows all of them alike."""
    times = {name: [] for name in contenders}
    for _ in range(rounds):
        for name, (threads, function) in contenders.items():
            with mock.patch.dict(os.environ, RELWIDGETS_THREADS=str(threads)):
                start = time.perf_counter()
                function()
                times[name].append(time.perf_counter() - start)
    return {name: min(seconds) for name, seconds in times.items()}


def main():
    study, threads = rw.papers.borges.study(), thread_count()
    draws = study.draw(SAMPLES)
    ours, theirs = study.run_on(draws), numpy_study(study, draws)
    error = np.abs(np.array([ours.mean, ours.lower, ours.upper]) / theirs - 1).max()
    print(
        f"{SAMPLES:,} samples at {len(study.times)} times; largest relative difference {error:.1e}"
    )
    seconds = best_times(
        {
            "NumPy, samples given": (1, lambda: numpy_study(study, draws)),
            "ours, samples given, 1 thread": (1, lambda: study.run_on(draws)),
            f"ours, samples given, {threads} threads": (threads, lambda: study.run_on(draws)),
            f"ours, sampling included, {threads} threads": (threads, lambda: study.run(SAMPLES)),
        }
    )
    for name, value in seconds.items():
        print(f"{name:40} {value * 1000:7.0f} ms {seconds['NumPy, samples given'] / value:6.1f}×")

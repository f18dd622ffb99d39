"""A million devices through the paper's filter, sampling included."""

import itertools
import os

import numba
import numpy as np
from scipy import special
from scipy.stats import qmc

import relwidgets as rw

from .timing import race

COUNT, CHUNK = 2**20, 2**14
OMEGAS = 2 * np.pi * np.array([1000.0, 2000.0])


def by_numpy(device, normals):
    """In cache-sized chunks, which is faster than whole arrays."""
    good = 0
    for _ in range(COUNT // CHUNK):
        resistance, capacitance = device.nominal[:, None] * np.exp(
            device.sigmas[:, None] * normals()
        )
        gains = 1 / np.sqrt(1 + (OMEGAS[:, None] * (resistance * capacitance)) ** 2)
        inside = (gains >= device.limits[:, :1]) & (gains <= device.limits[:, 1:])
        good += np.count_nonzero(inside[0] & inside[1])
    return good / COUNT


def one_device(parts):
    product = parts[0] * parts[1]
    return 1 / np.sqrt(1 + (OMEGAS[0] * product) ** 2), 1 / np.sqrt(1 + (OMEGAS[1] * product) ** 2)


def main():
    device, seeds = rw.papers.bobalo.device(), itertools.count()
    generator, sobol = np.random.default_rng(0), qmc.Sobol(2, rng=0)
    peers = {
        "NumPy, random": lambda: by_numpy(device, lambda: generator.standard_normal((2, CHUNK))),
        "NumPy, Sobol": lambda: by_numpy(device, lambda: special.ndtri(sobol.random(CHUNK).T)),
    }
    scalar = device.vary(func=numba.njit(one_device), vectorized=False)

    def run(which):
        return lambda: which.production_yield(seed=next(seeds), samples=COUNT)

    print(run(device)(), {name: peer() for name, peer in peers.items()})
    race("The paper's filter", run(device), peers, 15)
    race("A numba function of one device", run(scalar), peers)
    race("A Python function of one device", run(scalar.vary(func=one_device)), peers, 1)
    os.environ["RELWIDGETS_THREADS"] = "1"
    race("The paper's filter, one thread", run(device), peers)
    del os.environ["RELWIDGETS_THREADS"]

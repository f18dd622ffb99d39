"""The 1-D and network models against solve_ivp, at the loosest tolerance that is as accurate."""

from functools import partial

import numpy as np

from relwidgets.thermal import solve
from tests.thermal.reference import by_solve_ivp

from .timing import best_of, race


def main():
    for model in ("1d", "network"):
        run = solve(model=model)
        peer = partial(by_solve_ivp, run._system.capacities, -run._system.band[1, :-1], run.times)
        truth = peer(tolerance=1e-11)
        error, peers = np.abs(run._states[1:] - truth).max(), {}
        for method in ("LSODA", "BDF", "Radau"):
            loosest = next(
                t
                for t in np.geomspace(1e-1, 1e-8, 15)
                if np.abs(peer(method, t) - truth).max() <= error
            )
            peers[f"{method} at {loosest:.0e}"] = partial(peer, method, loosest)
        race(f"{model}, error {error:.2f} K", partial(solve, model=model), peers)
    print(f"2d, assembly included: {1e3 * best_of(7, solve)[0]:.1f} ms")
    for model in ("2d", "1d", "network"):
        absorbed, lost, stored = solve(model=model).energy.values()
        print(f"{model}: the energy balance is off by {abs(1 - (lost + stored) / absorbed):.4%}")

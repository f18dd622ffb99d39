"""A chain of nodes by SciPy's general solvers."""

import numpy as np
from scipy import constants, integrate

from relwidgets.thermal import reentry


def by_solve_ivp(capacities, links, times, method="LSODA", tolerance=1e-8):
    state, start, kept = np.full(len(capacities), 295.0), 0, []
    for phase in reentry():

        def change(t, y, p=phase, start=start):
            flow = np.empty(len(y) + 1)
            flow[0] = p.start_flux + (p.end_flux - p.start_flux) * (t - start) / p.duration
            flow[0] -= 0.8 * constants.sigma * (y[0] ** 4 - p.ambient**4) + p.convection * (
                y[0] - p.ambient
            )
            flow[1:-1], flow[-1] = links * (y[:-1] - y[1:]), 0
            return (flow[:-1] - flow[1:]) / capacities

        end, bands = start + phase.duration, {"lband": 1, "uband": 1} if method == "LSODA" else {}
        wanted = times[(times > start) & (times <= end)]
        found = integrate.solve_ivp(
            change, (start, end), state, method, wanted, rtol=tolerance, atol=1e-9, **bands
        )
        state, start = found.y[:, -1], end
        kept.append(found.y.T)
    return np.vstack(kept)

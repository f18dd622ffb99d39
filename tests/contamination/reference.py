"""The paper's equations written out plainly, for SciPy and NumPy to solve."""

from types import SimpleNamespace

import numpy as np
from scipy import integrate

import relwidgets as rw

TABLE = rw.contamination.parameters()


def symbols(column, **changes):
    return SimpleNamespace(**TABLE[column].to_dict() | changes)


def reactions(s, i, c, p):
    caught = p.e * s * c / (p.N + c) + p.ei * s * i
    return p.A * s * (1 - s / p.k1) - caught - p.m * s + p.r * i, caught - (p.m + p.r + p.v) * i


def well_mixed(s, i, c, p):
    return np.array([*reactions(s, i, c, p), (p.g - p.m0 * c - p.l * (s + i) * c) / p.V])


def noise_matrix(s, i, c, p):
    """Eq. 2.1: a row per state, and a column for each of its eight noises."""
    terms = [abs(p.A * s * (1 - s / p.k1)), p.e * s * c / (p.N + c), p.ei * s * i, p.m * s, p.r * i]
    terms += [(p.m + p.v) * i, p.l * (s + i) * c / p.V, c]
    signs = [[-1, 1, 1, 1, -1, 0, 0, 0], [0, -1, -1, 0, 1, 1, 0, 0], [0, 0, 0, 0, 0, 0, 1, -1]]
    return signs * np.sqrt(terms)


def by_lsoda(times, cells=100, tolerance=1e-7, **changes):
    """Central differences with a banded Jacobian. The result has shape (3, times, nodes)."""
    p, width = symbols("spatial", **changes), 20 / cells

    def change(flat, _):
        y = flat.reshape(-1, 3)
        out, padded = np.empty_like(y), np.concatenate([y, y[-2:-1]])
        out[1:] = (padded[2:] - 2 * y[1:] + y[:-1]) / width**2
        s, i, c = y[1:].T
        ds, di = reactions(s, i, c, p)
        out[1:, 0] += ds
        out[1:, 1] += di
        carried = p.u / (2 * width) * (padded[2:, 2] - y[:-1, 2])
        out[1:, 2] = p.D * out[1:, 2] - carried - (p.k + p.l * (s + i)) * c
        out[0] = 0, 0, (p.g - p.m0 * y[0, 2]) / p.V
        return out.ravel()

    start = np.concatenate([[0, 0, p.c0], np.tile([10.0, 1, 0], cells)])
    found = integrate.odeint(
        change,
        start,
        np.append(0, times),
        mxstep=10**5,
        ml=3,
        mu=3,
        rtol=tolerance,
        atol=tolerance / 10,
    )
    return found[1:].reshape(len(times), -1, 3).transpose(2, 0, 1)


def random_runs(count, seed=0):
    """Half of them inside the paper's intervals, and half at corners."""
    shares = np.random.default_rng(seed).random((count, len(TABLE)))
    shares[::2] = shares[::2].round()
    values = TABLE.low.to_numpy() + shares * (TABLE.high - TABLE.low).to_numpy()
    return dict(zip(TABLE.index, values.T, strict=True))

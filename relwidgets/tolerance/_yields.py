"""The share of devices that meet every limit: on the linearised function, and on the true one."""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..core._batch import BatchFunction
from ..core._checks import Floats
from ..core._errors import InputError
from ..core._executor import map_pieces
from ..core._jit import kernel
from ..core._normal_sobol import BLOCK, Words, fill_normals, scrambled
from ..core._progress import progress
from ..core._vector_math import LOG2_E, scaled_exp2
from ._ellipsoid import Faces, in_deviations

REPLICATES = 16
MAX_SAMPLES = 10**9
_CHUNK_VALUES = 262_144  # parameters and outputs; with fewer, threads wait for each other


@dataclass(frozen=True)
class Yield:
    """A share of good devices, with the standard error of its numerical integration."""

    value: float
    standard_error: float
    samples: int

    def __float__(self) -> float:
        return self.value


def _estimate(shares: Floats, samples: int, least_error: float = 0.0) -> Yield:
    error = float(shares.std(ddof=1) / np.sqrt(len(shares)))
    return Yield(float(shares.mean()), max(error, least_error), samples)


def linear_yield(faces: Faces, change: Floats, root: Floats, rays: int, seed: int) -> Yield:
    """Integrate exactly along rays from the centre (Deák, 1980).

    No ray leaves the region before the ellipsoid does, so the estimate is never below the
    ellipsoid's probability. With sensitivities of rank one it is exact.
    """
    room, normals = faces.room - faces.normals @ change, faces.normals @ root
    lengths = np.linalg.norm(normals, axis=1)
    lengths[lengths < 1e-7 * np.linalg.norm(np.abs(faces.normals) @ np.abs(root), axis=1)] = 0
    margins, moving = in_deviations(room, lengths), lengths > 0
    if (margins == -np.inf).any() or not moving.any():
        return Yield(float((margins >= 0).all()), 0.0, 0)
    left, sizes, _ = np.linalg.svd(normals[moving] / lengths[moving, None], full_matrices=False)
    rank = int((sizes > 1e-7 * sizes[0]).sum())
    directions = np.array([[1.0, -1.0]]) if rank == 1 else _directions(rank, rays, seed)
    near, far = np.empty((2, directions.shape[1]))
    _crossings(
        np.ascontiguousarray((left * sizes)[:, :rank]), margins[moving], directions, near, far
    )
    shares = special.chdtr(rank, far**2)
    if near.any():
        shares -= special.chdtr(rank, near**2)
    if rank == 1:
        return Yield(float(shares.mean()), 0.0, 0)
    return _estimate(shares.reshape(REPLICATES, -1).mean(axis=1), len(shares))


@lru_cache(maxsize=8)
def _directions(rank: int, count: int, seed: int) -> Floats:
    """Unit vectors, replicate by replicate. In a plane they are evenly spaced."""
    each = -(-count // REPLICATES)
    if rank == 2:
        turns = (np.arange(each) + np.random.default_rng(seed).random((REPLICATES, 1))).ravel()
        return np.array([np.cos(2 * np.pi * turns / each), np.sin(2 * np.pi * turns / each)])
    points = np.hstack([deviations(np.eye(rank), each, seed, index) for index in range(REPLICATES)])
    return points / np.linalg.norm(points, axis=0)


@kernel
def _crossings(
    normals: Floats, margins: Floats, directions: Floats, near: Floats, far: Floats
) -> None:
    """Where each ray enters and leaves the region; both 0 if it misses."""
    for ray in range(directions.shape[1]):
        enter, leave = 0.0, 1e3
        for face in range(len(normals)):
            pace = 0.0
            for axis in range(len(directions)):
                pace += normals[face, axis] * directions[axis, ray]
            if pace > 0:
                leave = min(leave, margins[face] / pace)
            elif margins[face] < 0:
                enter = max(enter, margins[face] / pace) if pace < 0 else np.inf
        near[ray], far[ray] = (enter, leave) if enter < leave else (0.0, 0.0)


def deviations(root: Floats, count: int, seed: int, replicate: int = 0) -> Floats:
    """The first normal Sobol points of one replicate, times ``root``."""
    return np.log(_parameters(np.ones(len(root)), root, seed, replicate, 0, count))


def _parameters(
    centre: Floats, root: Floats, seed: int, replicate: int, start: int, count: int
) -> Floats:
    if np.abs(root).sum(axis=1).max() > 13:
        raise InputError("the covariance is too large to sample; it is that of the logarithms")
    directions, first = scrambled(max(root.shape[1], 1), REPLICATES, seed)
    out = np.empty((len(centre), count))
    scratch = np.empty((root.shape[1] + 1, BLOCK), dtype=np.float32)
    binary = np.ascontiguousarray(root * LOG2_E, dtype=np.float32)
    _draw(directions[replicate], first[replicate], start // BLOCK, centre, binary, scratch, out)
    return out


@kernel
def _draw(
    directions: Words,
    first: Words,
    first_block: int,
    centre: Floats,
    root: NDArray[np.float32],
    scratch: NDArray[np.float32],
    out: Floats,
) -> None:
    rank = root.shape[1]
    mixed = scratch[rank]
    for start in range(0, out.shape[1], BLOCK):
        for axis in range(rank):
            fill_normals(directions[axis], first[axis], first_block + start // BLOCK, scratch[axis])
        for row in range(len(centre)):
            for index in range(BLOCK):
                mixed[index] = 0
            for axis in range(rank):
                weight, normals = root[row, axis], scratch[axis]
                for index in range(BLOCK if weight != 0 else 0):
                    mixed[index] += weight * normals[index]
            target, middle = out[row][start : start + BLOCK], centre[row]
            for index in range(len(target)):
                target[index] = scaled_exp2(middle, mixed[index])


@kernel
def _count_good(results: Floats, limits: Floats, good: NDArray[np.int64]) -> int:
    """Or -1, if a result is NaN."""
    total = undefined = 0
    last = len(results) - 1
    for start in range(0, results.shape[1], BLOCK):
        for row in range(len(results)):
            values, low, high = results[row][start : start + BLOCK], limits[row, 0], limits[row, 1]
            for index in range(len(values)):
                passes = (values[index] >= low) & (values[index] <= high)
                good[index] = passes & ((row == 0) | good[index])
                total += good[index] & (row == last)
                undefined += values[index] != values[index]
    return -1 if undefined else total


def true_yield(
    function: BatchFunction,
    limits: Floats,
    centre: Floats,
    root: Floats,
    samples: int,
    seed: int,
    executor: Any = None,
) -> Yield:
    each = -(-samples // REPLICATES)
    width = BLOCK * max(1, _CHUNK_VALUES // (BLOCK * (len(centre) + len(limits))))
    width = width if function.thread_safe else min(width, 4096)
    count = REPLICATES * -(-each // width)
    task = partial(_good_by_replicate, function, limits.copy(), centre, root, seed, each, width)
    scrambled(max(root.shape[1], 1), REPLICATES, seed)  # once, before the threads need it
    counts = np.zeros(REPLICATES)
    if executor is None and (not function.thread_safe or samples < 100_000):
        for piece in range(count):
            counts += task(range(piece, piece + 1))
            progress((piece + 1) / count)
    else:
        counts = sum(map_pieces(task, count, executor), counts)
    # That no sample failed does not show that none can.
    least_error = 1 / (each * REPLICATES) if root.size else 0.0
    return _estimate(counts / each, each * REPLICATES, least_error)


def _good_by_replicate(
    function: BatchFunction,
    limits: Floats,
    centre: Floats,
    root: Floats,
    seed: int,
    each: int,
    width: int,
    pieces: range,
) -> Floats:
    found = np.zeros(REPLICATES)
    for piece in pieces:
        replicate, start = piece % REPLICATES, piece // REPLICATES * width
        points = _parameters(centre, root, seed, replicate, start, min(width, each - start))
        results = np.ascontiguousarray(function(points, check_nan=False))
        if (good := _count_good(results, limits, np.empty(BLOCK, dtype=np.int64))) < 0:
            function.refuse_nan(points, results)
        found[replicate] += good
    return found

"""Scrambled Sobol points as standard normal values, made in a kernel.

SciPy supplies the direction numbers. Each replicate gets its own linear scramble and digital shift
(Matoušek, 1998), so the replicates' means give an honest standard error.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import special
from scipy.stats import qmc

from ._jit import helper, kernel
from ._vector_math import log_single

BITS = 30
BLOCK = 512  # points that share their high bits
_BLOCK_BITS = 9
_HALF, _ALL = np.int32(1 << (BITS - 1)), np.int32((1 << BITS) - 1)
_TWICE_STEP = np.float32(2.0 ** (1 - BITS))
_REACH = 4.5  # of sqrt(-log(4 u (1 - u))), for the smallest u
Words = NDArray[np.int32]


def _quantile_polynomial() -> tuple[np.float32, ...]:
    """The quantile over 2u - 1 is smooth in that root (Giles, 2011), scaled here to ±1."""
    nodes = np.polynomial.chebyshev.chebpts1(200)
    inside = np.exp(-(((nodes + 1) * _REACH / 2) ** 2))
    centred = np.sqrt(1 - inside)
    ratio = -special.ndtri(inside / (1 + centred) / 2) / centred
    return tuple(np.polynomial.polynomial.polyfit(nodes, ratio, 14)[::-1].astype(np.float32))


_EVEN, _ODD = (_quantile_polynomial()[start::2] for start in (0, 1))
_ONE, _TWO, _TO_UNIT = np.float32(1), np.float32(2), np.float32(2 / _REACH)


@lru_cache(maxsize=8)
def _directions(dimensions: int) -> Words:
    return np.array(qmc.Sobol(dimensions, scramble=False, bits=BITS)._sv, dtype=np.int32)


@lru_cache(maxsize=16)
def scrambled(dimensions: int, replicates: int, seed: int) -> tuple[Words, Words]:
    """By replicate and dimension: the direction numbers, and the points of the first block."""
    random = np.random.default_rng(seed).integers(0, 1 << BITS, (replicates, dimensions, BITS + 1))
    directions = np.empty((replicates, dimensions, BITS), dtype=np.int32)
    first = np.empty((replicates, dimensions, BLOCK), dtype=np.int32)
    _scramble(_directions(dimensions), random, directions, first)
    return directions, first


@kernel
def _scramble(plain: Words, random: NDArray[np.int64], directions: Words, first: Words) -> None:
    for replicate in range(len(random)):
        for row in range(len(plain)):
            for column in range(BITS):
                word = 0
                for bit in range(BITS):  # each digit adds itself, and random digits below it
                    if plain[row, column] >> bit & 1:
                        word ^= 1 << bit | random[replicate, row, bit] & (1 << bit) - 1
                directions[replicate, row, column] = word
            points = first[replicate, row]
            points[0] = random[replicate, row, BITS]
            for bit in range(_BLOCK_BITS):
                for index in range(1 << bit):
                    points[index + (1 << bit)] = points[index] ^ directions[replicate, row, bit]


def standard_normals(bits: np.random.BitGenerator, shape: tuple[int, ...]) -> NDArray[np.float32]:
    """Pseudo-random ones by the same quantile function, several times as fast as NumPy's."""
    out = np.empty(shape, dtype=np.float32)
    _fill_random(bits.random_raw((out.size + 1) // 2).view(np.int32), out.reshape(-1))
    return out


@kernel
def _fill_random(words: Words, out: NDArray[np.float32]) -> None:
    for start in range(0, len(out), BLOCK):
        to_normals(words[start : start + BLOCK], np.int32(0), out[start : start + BLOCK])


@helper
def _tail(word: np.int32) -> np.float32:
    """Twice the distance from the nearer end of the unit interval."""
    steps = np.int32(min(word, np.int32(word ^ _ALL)))
    return (np.float32(steps) + np.float32(0.5)) * _TWICE_STEP


@helper
def fill_normals(directions: Words, first: Words, block: int, out: NDArray[np.float32]) -> None:
    """One dimension of one replicate's block. Values are good to 2e-5, and end at ±6.1."""
    high = np.int32(0)
    for bit in range(BITS - _BLOCK_BITS):
        if block >> bit & 1:
            high = np.int32(high ^ directions[_BLOCK_BITS + bit])
    to_normals(first, high, out)


@helper
def to_normals(words: Words, flips: np.int32, out: NDArray[np.float32]) -> None:
    """The normal quantiles of the words' low 30 bits, after flipping some of them."""
    # Three short loops overlap better in the processor than one long chain of operations.
    for index in range(len(out)):
        tail = _tail(np.int32((words[index] ^ flips) & _ALL))
        out[index] = log_single(tail * (_TWO - tail))
    for index in range(len(out)):
        root = np.sqrt(abs(out[index])) * _TO_UNIT - _ONE
        square, even, odd = root * root, np.float32(0), np.float32(0)
        for coefficient in _EVEN:
            even = even * square + coefficient
        for coefficient in _ODD:
            odd = odd * square + coefficient
        out[index] = even + root * odd
    for index in range(len(out)):
        word = np.int32((words[index] ^ flips) & _ALL)
        out[index] *= _ONE - _tail(word) if word >= _HALF else _tail(word) - _ONE

"""Simulated data for the prognostics explorers. The review gives none of its own."""

from functools import cache

import numpy as np
import pandas as pd
from scipy import signal

from ._own_data import named_table


def mission() -> pd.DataFrame:
    columns = {"hours": [10, 12, 2], "temperature": [35, 60, 80], "voltage": [1.1, 1.2, 1.2]}
    return named_table("an assumed day", {**columns, "moisture": [0.45, 0.4, 0.3]})


@cache
def heat_sink() -> pd.DataFrame:
    """A week of a computer that is switched on, given jobs, and switched off."""
    generator, hours = np.random.default_rng(1), np.arange(0, 168, 0.2)
    busy = generator.choice([0, 0.3, 1], len(hours) // 4, p=[0.5, 0.3, 0.2]).repeat(4)
    target = 22 + np.where(abs(hours % 24 - 13) < 6, 18 + 28 * busy, 0)
    lagged = signal.lfilter([0.4], [1, -0.6], target - 22) + 22
    noisy = lagged + generator.normal(0, 0.4, len(hours))
    return named_table(
        "a simulated heat sink", {"hours": hours.round(1), "temperature": noisy.round(2)}
    )


def product_lives() -> pd.DataFrame:
    return named_table(
        "simulated product lives",
        {"hours": (5e4 * np.random.default_rng(8).weibull(5, 40)).round()},
    )


@cache
def vibration() -> pd.DataFrame:
    """A bearing whose defect, from halfway on, rings ever louder once per turn."""
    generator, samples = np.random.default_rng(2), np.arange(16_384)
    knocks = (samples % 171 == 0) * np.maximum(samples / len(samples) - 0.45, 0) * 14
    ringing = signal.lfilter([1], [1, -0.6, 0.8], knocks)
    hum = 0.7 * np.sin(2 * np.pi * samples / 64) + generator.normal(0, 0.7, len(samples))
    return named_table("a simulated bearing", {"acceleration": (hum + ringing).round(3)})


def _pump(
    generator: np.random.Generator, wear: np.ndarray, load_change: float
) -> dict[str, object]:
    load = load_change * signal.lfilter([0.3], [1, -0.95], generator.normal(size=len(wear)))
    noise = generator.normal(0, 0.12, (4, len(wear)))
    return {
        "flow": 50 + 5 * (load + noise[0]),
        "pressure": 8 + 0.6 * (load + 0.15 * load**2 + noise[1]),
        "current": 30 + 3 * (load + noise[2]),
        "bearing temperature": 60 + 4 * (0.8 * load + noise[3] + wear),
        "supply voltage": np.full(len(wear), 400.0),
    }


@cache
def monitored_pump() -> pd.DataFrame:
    """From row 700 on the bearing warms, by less than the load moves it."""
    wear = np.maximum(np.arange(1000) - 700, 0) / 300
    return named_table("a simulated pump", _pump(np.random.default_rng(6), wear, 1.0))


@cache
def pump_fleet() -> pd.DataFrame:
    generator, age, units = np.random.default_rng(4), np.linspace(0, 1, 30), []
    for unit in range(1, 13):
        wear = 1.6 * age**3 * generator.uniform(0.7, 1.3) + generator.normal(0, 0.12)
        units.append(
            pd.DataFrame({"unit": unit, "faulty": (age > 0.7) * 1, **_pump(generator, wear, 0.8)})
        )
    return named_table("12 simulated pumps", pd.concat(units, ignore_index=True))


@cache
def damage_indices() -> pd.DataFrame:
    """Mode 4 is furthest on, mode 1 the fastest, and mode 3's indicator turns back."""
    generator, t = np.random.default_rng(3), np.arange(0, 101.0, 2)
    paths = [
        0.05 + 0.55 * (t / 100) ** 3,
        0.1 + 0.0015 * t,
        0.45 - 0.4 * ((t - 65) / 65) ** 2,
        0.45 + 0.0033 * t,
    ]
    columns = {
        f"mode {n}": (p + generator.normal(0, 0.008, len(t))).round(3)
        for n, p in enumerate(paths, start=1)
    }
    return named_table("simulated damage indices", {"hours": t, **columns})


def step_response(times: np.ndarray, frequency: float, damping: float) -> np.ndarray:
    """Of a mass, spring and damper, towards 1."""
    root = np.sqrt(complex(damping * damping - 1)) or 1e-6
    fast, slow = 2 * np.pi * frequency * (-damping + np.array([-root, root]))
    return 1 + ((slow * np.exp(fast * times) - fast * np.exp(slow * times)) / (fast - slow)).real


@cache
def actuator() -> pd.DataFrame:
    times = np.arange(0, 2, 0.02)
    position = step_response(times, 1.6, 0.32) + np.random.default_rng(5).normal(
        0, 0.03, len(times)
    )
    return named_table(
        "a simulated actuator", {"seconds": times.round(2), "position": position.round(3)}
    )


@cache
def battery() -> pd.DataFrame:
    generator, weeks = np.random.default_rng(11), np.arange(80.0)
    fade = 0.0052 * (1 + np.cumsum(generator.normal(0, 0.03, len(weeks))))
    capacity = np.exp(-np.cumsum(fade)) + generator.normal(0, 0.005, len(weeks))
    return named_table("a simulated battery", {"weeks": weeks, "capacity": capacity.round(4)})


def failure_modes() -> pd.DataFrame:
    """The likelihoods are the review's. The lives are assumed, to give its three probabilities."""
    columns = {
        "mode": ["gear slip", "bearing seizure", "motor failure"],
        "likelihood": [0.25, 0.05, 0.7],
    }
    return named_table(
        "the review's example, with assumed lives",
        {**columns, "median": [182.4, 275, 414.7], "scatter": [0.2] * 3},
    )


def diagnoses() -> pd.DataFrame:
    columns = {"source": ["vibration", "current", "oil debris"], "trust": [0.9, 0.7, 0.6]}
    return named_table(
        "made-up diagnoses",
        {
            **columns,
            "gear": [0.7, 0.2, 0.6],
            "bearing": [0.25, 0.1, 0.35],
            "motor": [0.05, 0.7, 0.05],
        },
    )


def vetoes() -> pd.DataFrame:
    """Each source rules out the other's favourite, so only what both doubt is left."""
    columns = {"source": ["vibration", "current"], "trust": [1.0, 1.0]}
    faults = {"gear": [0.95, 0], "bearing": [0.05, 0.1], "motor": [0, 0.9]}
    return named_table("made-up vetoes", columns | faults)

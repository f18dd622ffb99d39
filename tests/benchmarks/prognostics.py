"""Rainflow against pyLife, the filter against ProgPy, and the filter's accuracy."""

import contextlib
import warnings
from functools import partial

import numpy as np
import rainflow

import relwidgets as rw
from tests.conftest import REFERENCE
from tests.prognostics import measured, simulated

from .timing import race

TIMES = np.arange(80.0)
VALUES = np.exp(-0.003 * TIMES) + np.random.default_rng(0).normal(0, 0.005, 80)
NOISE = {"measurement_noise": 0.005, "state_noise": 0.001, "rate_noise": 2e-5}


def by_pylife(series):
    from pylife.stress import rainflow as counters

    return counters.FourPointDetector(recorder=counters.LoopValueRecorder()).process(series)


def by_progpy():
    from progpy import PrognosticsModel, predictors, state_estimators, uncertain_data

    class Fade(PrognosticsModel):
        inputs, states, outputs, events = ([], ["z", "rate"], ["z"], ["worn"])
        is_vectorized = True

        def next_state(self, x, u, dt):
            return self.StateContainer({"z": x["z"] * np.exp(x["rate"] * dt), "rate": x["rate"]})

        def output(self, x):
            return self.OutputContainer({"z": x["z"]})

        def event_state(self, x):
            return {"worn": (x["z"] - 0.7) / 0.3}

    model = Fade(process_noise={"z": 0.001, "rate": 2e-5}, measurement_noise={"z": 0.005})
    start = uncertain_data.MultivariateNormalDist(
        model.states, [1, -0.003], np.diag([0.005, 0.001]) ** 2
    )
    tracker, idle = (
        state_estimators.ParticleFilter(
            model, start, num_particles=2000, t0=0, measurement_noise={"z": 0.005}
        ),
        model.InputContainer({}),
    )
    for time, value in zip(TIMES[1:], VALUES[1:], strict=True):
        tracker.estimate(time, idle, model.OutputContainer({"z": value}))
    found = predictors.MonteCarlo(model).predict(
        tracker.x, lambda t, x=None: idle, n_samples=2000, dt=1, t0=79, horizon=900
    )
    return np.median(found.time_of_event.key("worn")) - 79


def main():
    warnings.simplefilter("ignore")
    series = np.random.default_rng(0).normal(size=1_000_000)
    peers = {"rainflow": lambda: list(rainflow.extract_cycles(series))}
    with contextlib.suppress(ImportError):
        by_pylife(series[:99])
        peers = {"pyLife": partial(by_pylife, series)}
    race("Rainflow of a million points", partial(rw.prognostics.rainflow, series), peers)
    ours = partial(
        rw.prognostics.predict_rul,
        TIMES,
        VALUES,
        0.7,
        model="exponential",
        initial_rate=(-0.003, 0.001),
        **NOISE,
    )
    with contextlib.suppress(ImportError):
        print(f"Median life: ours {ours().quantile(0.5):.1f}, ProgPy {by_progpy():.1f}")
        race("2,000 particles, 80 measurements", ours, {"ProgPy": by_progpy}, 1)
    for shape in simulated.SHAPES:
        print(f"Simulated, {shape}: {simulated.coverage(simulated.trials(shape, 100)):.0%} covered")
    table = measured.predictions(lambda name: rw.read_table(REFERENCE / "data" / f"{name}.csv"))
    for (data, share), rows in table.groupby(["data", "share"]):
        for name, (low, middle, high) in {
            "filter": rows[["lower", "median", "upper"]].T.values,
            "line": rows.filter(like="line").T.values,
        }.items():
            true = rows["true"].to_numpy()
            error, width = np.mean(np.abs(middle / true - 1)), np.median((high - low) / true)
            print(
                f"{data} {share} {name}: error {error:.0%}, covered "
                f"{((low <= true) & (true <= high)).sum()} of {len(rows)}, width {width:.1f}"
            )

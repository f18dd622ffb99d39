import numpy as np
import pytest
from scipy import constants

import relwidgets as rw
from relwidgets import prognostics
from relwidgets.lifedata import Weibull
from relwidgets.prognostics import Stress, canary_warning, mechanism_lives

K = constants.k / constants.e
USE = Stress(
    temperature=50, swing=20, current_density=0.5, substrate_current=1, voltage=1.2, moisture=0.4
)
TEST = Stress(
    temperature=125, swing=80, current_density=2, substrate_current=2, voltage=1.3, moisture=0.6
)
COLD, HOT = 323.15, 398.15


def breakdown(volts, t):
    return (1 / volts) ** (78 + 0.081 * t) * np.exp((0.759 - 66.8 / t + 8.37e-4 * t) / (K * t))


@pytest.mark.parametrize(
    ("mechanism", "factor"),
    [
        (prognostics.CoffinManson(exponent=2.5, elastic_range=5), 5**2.5),
        (prognostics.Black(), 16 * np.exp(0.7 / K * (1 / COLD - 1 / HOT))),
        (prognostics.HotCarrier(), 8 * np.exp(-0.1 / K * (1 / COLD - 1 / HOT))),
        (prognostics.DielectricBreakdown(), breakdown(1.2, COLD) / breakdown(1.3, HOT)),
        (prognostics.Corrosion(), 1.3 / 1.2),
        (prognostics.ConductiveFilament(), (1.3 / 1.2) ** 0.9 * 5),
    ],
)
def test_acceleration_factors_and_calibration(mechanism, factor):
    assert mechanism.acceleration(TEST, USE) == pytest.approx(factor)
    assert mechanism.calibrated(100, TEST).life(USE) == pytest.approx(100 * factor)


def test_corrosion_dissolves_the_track_by_faradays_law():
    grams, amperes = 1e-12 * 2.7e6, 1.2 * 1e-9 / 100
    assert prognostics.Corrosion().life(USE) * 3600 * amperes == pytest.approx(
        grams / 27 * 3 * 96485.33
    )


def test_damage_adds_up_over_a_mission():
    black, dry = (
        prognostics.Black().calibrated(1000, Stress()),
        prognostics.ConductiveFilament(threshold=1),
    )
    lives = mechanism_lives(
        [dry, black], Stress(current_density=[0.5, 1, 0]), [6, 3, 1], handbook_fit=1000
    )
    assert lives.to_dict() == pytest.approx(
        {"electromigration": 1e4 / 18, "conductive filaments": np.inf, "handbook": 693147.18}
    )
    assert lives.index[0] == "electromigration"
    with pytest.raises(rw.InputError, match="absolute zero"):
        Stress(temperature=-300)


def test_canaries_against_a_closed_form_and_sampling():
    product, canary = Weibull(4, 100), Weibull(4, 60)
    assert canary_warning(product, canary, cells=3).missed == pytest.approx(1 / (1 + 3 / 0.6**4))
    generator = np.random.default_rng(0)
    warning = np.sort(60 * generator.weibull(4, (400_000, 5)))[:, 1]
    spare = 100 * generator.weibull(4, len(warning)) - warning
    found = canary_warning(product, canary, cells=5, needed=2, lead_time=10)
    expected = (
        np.mean(spare < 10),
        np.maximum(spare - 10, 0).mean(),
        product.quantile(0.5) - np.median(warning),
    )
    assert (found.missed, found.wasted_life, found.prognostic_distance) == pytest.approx(
        expected, rel=0.01
    )

"""The explorers on tables as engineers have them."""

import numpy as np
import pandas as pd
import pytest

import relwidgets as rw

from .reading import notes, numbers


def test_a_count_column_equals_repeated_rows(keep):
    table = pd.DataFrame({"hours": [5, 8, 9, 12], "status": list("FFSF"), "count": [1, 2, 9, 1]})
    repeated = table.loc[table.index.repeat(table["count"]), ["hours", "status"]]
    counted, plain = (numbers(keep(rw.explorers.canaries(t))) for t in (table, repeated))
    np.testing.assert_allclose(counted.astype(float), plain.astype(float), rtol=1e-6)


def test_the_examples_threshold_is_pointed_out_and_dates_count_in_hours(keep):
    days = pd.date_range("2020-01-01", periods=20)
    explorer = keep(
        rw.explorers.remaining_life(pd.DataFrame({"date": days, "value": range(20, 40)}))
    )
    assert "still the example's" in notes(explorer)
    explorer.set(threshold=49, now=100)
    assert numbers(explorer)["Life left, hours"] == pytest.approx(240, rel=0.15)
    explorer.set(threshold=25)
    assert "already passed 25 at 120" in notes(explorer)


def test_a_status_column_in_unknown_words_is_pointed_out(keep):
    table = pd.DataFrame({"hours": [5, 8, 9, 12], "result": ["kaputt", "läuft"] * 2})
    assert "Is 'result' the status?" in notes(keep(rw.explorers.life_workbench(table)))
    table["result"] = ["broke", "still running"] * 2
    assert numbers(keep(rw.explorers.life_workbench(table)))["Failed"] == "2 of 4"


def test_one_item_of_a_fleet_gets_its_own_trend(keep):
    hours = np.arange(10.0)
    fleet = pd.DataFrame(
        {"unit": [1] * 10 + [2] * 10, "hours": [*hours] * 2, "wear": [*hours / 50, *hours / 20]}
    )
    explorer = keep(rw.explorers.competing_modes(fleet))
    explorer.set(unit=2)
    assert numbers(explorer)["Time left, hours"] == pytest.approx(11)


def test_vetoes_leave_the_fault_that_nobody_believed_in(keep):
    explorer = keep(rw.explorers.evidence_fusion())
    explorer.reset("Zadeh's paradox")
    assert numbers(explorer).tolist() == ["bearing", "bearing", "gear", pytest.approx(99.5)]

import base64

import numpy as np
import pandas as pd
import pytest

import relwidgets as rw

COLUMNS = {"time": rw.Column(hints=("hours",)), "failed": rw.Column("status", optional=True)}


@pytest.fixture
def explorer(keep):
    def total(data, factor=1.0):
        failed = True if data["failed"] is None else data["failed"]
        return factor * np.sum(data["time"] * failed)

    start = pd.DataFrame({"id": [1, 2, 3], "x": [10, 20, 40], "Censored": [0, 0, 1]})
    table = rw.TableInput(COLUMNS, value=start)
    return keep(rw.explore(total, data=table, factor=(1.0, 2.0), presets={"Twice": {"factor": 2}}))


def edit(explorer, **change):
    explorer._handle("edit", ["data", change])
    explorer.wait()
    return explorer._controls["data"]._encode(explorer.values["data"])


def shown(explorer):
    return explorer.to_frame().value[0]


def upload(text):
    return ["mine.csv", base64.b64encode(text.encode()).decode()]


def test_columns_are_guessed_and_a_censoring_column_is_turned_round(explorer):
    assert shown(explorer) == 30
    assert edit(explorer, swap="failed")["readings"]["failed"] == "“1” = failure, “0” = survivor"
    assert shown(explorer) == 40
    edit(explorer, pick=["failed", -1])
    assert shown(explorer) == 70


def test_an_ambiguous_upload_is_kept_until_an_option_settles_it(explorer):
    assert edit(explorer, file=upload("Hours;s\n1.500;F\n2.000;S\n"))["unread"]
    assert "decimal=" in str(explorer.error)
    edit(explorer, option=["decimal", ","])
    explorer.reset("Twice")
    assert shown(explorer) == 3000
    assert "rw.read_table('mine.csv', decimal=',')" in explorer.to_python()


@pytest.mark.parametrize("text", ["1.5, 2, 4", "1,5 2 4", "1.5\t2\t4\n", "1.5,2,4", "1,5\n2\n4"])
def test_a_pasted_list_is_a_column(explorer, text):
    edit(explorer, text=text)
    assert shown(explorer) == 7.5


def test_a_bad_cell_is_named(explorer):
    edit(explorer, text="hours,n\n1,5\n>2,6\n3,7\n")
    assert "row 2 has '>2'" in str(explorer.error)


def test_copy_as_python_restores_the_table(explorer):
    edit(explorer, swap="failed")
    code = explorer.to_python()
    explorer.reset()
    exec(code, {"rw": rw, code.split(".")[0]: explorer})
    assert shown(explorer) == 40


def test_a_path_is_never_opened(explorer, tmp_path):
    (path := tmp_path / "secret.csv").write_text("x\n1\n")
    with pytest.raises(rw.InputError, match="must be a DataFrame"):
        explorer.set(data=str(path))
    edit(explorer, text=str(path))
    assert "no data" in str(explorer.error)

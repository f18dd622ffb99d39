import datetime
import io
import warnings
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relwidgets as rw
from relwidgets.core._status_words import read_status

CLEAN = "unit,hours,status\nPump A,1250.5,F\nPump B,980,S\nPump C,15400.25,F\n"
EXPECTED = pd.read_csv(io.StringIO(CLEAN))
EUROPEAN = "unit;hours;status\nPump A;1.250,5;F\nPump B;980;S\nPump C;15.400,25;F\n"


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        yield


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"Test {number}")
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", "\t").encode("utf-16-le"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "    "),
        CLEAN.replace("\n", ",,\n\n,,,,\n"),
        "Pump test, line 4\nDate:,2024-03-05\n\n" + CLEAN,
        "Operator,unknown\nUnits tested,3\n\n" + CLEAN,
        "# exported\n# " + CLEAN,
        "sep=;\n" + EUROPEAN,
        "Prüfung 20 °C;;\n\n".encode() + EUROPEAN.encode(),
        EUROPEAN.replace(".", "\u202f"),
        CLEAN.replace("1250.5", '"1,250.5"').replace("15400", "15'400"),
        CLEAN.replace("1250.5", "1.2505E+03"),
        "|unit|hours|status|\n|---|--:|---|\n|Pump A|1250.5|F|\n|Pump B|980|S|\n|Pump "
        "C|15400.25|F|",
        workbook(
            [["Title"], [], *([None, *r] for r in [list(EXPECTED), *EXPECTED.values.tolist()])]
        ),
        io.StringIO(CLEAN),
    ],
    ids=lambda _: "",
)
def test_a_file_as_people_save_it_equals_the_clean_one(content):
    pd.testing.assert_frame_equal(rw.read_table(content), EXPECTED)


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("12.5\n13\n", {"column 1": [12.5, 13]}),
        ("12,5\n13\n14,25\n", {"column 1": [12.5, 13, 14.25]}),
        ("wind speed\n12,5\n13,75\n", {"wind speed": [12.5, 13.75]}),
        ("cycles\n1 250\n12 000\n", {"cycles": [1250, 12000]}),
        ("6700,1\n6950,0\n", {"column 1": [6700, 6950], "column 2": [1, 0]}),
        ("100 F\n200 S\n", {"column 1": [100, 200], "column 2": ["F", "S"]}),
        ("a,b\n12,5\n13,7\n", {"a": [12, 13], "b": [5, 7]}),
        ("name\nPump 1\nPump 2\n", {"name": ["Pump 1", "Pump 2"]}),
        ("t,t\n1,TRUE\n−2,false\n", {"t": [1, -2], "t (2)": [True, False]}),
        ("t,v\n(h),°C\n1,2\n", {"t (h)": [1], "v (°C)": [2]}),
        ("id,n\n,-\nA,2\n", {"id": ["A"], "n": [2]}),
        (",t\n0,5.5\n1,6\n", {"column 1": [0, 1], "t": [5.5, 6]}),
        ("t,mode\n1,none\n2,NA\n3,wear\n", {"t": [1, 2, 3], "mode": ["none", "NA", "wear"]}),
        ("t,remark\n1,a;b\n2,c;d\n", {"t": [1, 2], "remark": ["a;b", "c;d"]}),
        ('t,remark\n1,"a,\nb"\n2,=1+1\n', {"t": [1, 2], "remark": ["a,\nb", "=1+1"]}),
        ("a;b\n1,250;0,5\n2,000;1\n", {"a": [1.25, 2], "b": [0.5, 1]}),
        ("id,t\n12345678901234567890,1\n", {"id": ["12345678901234567890"], "t": [1]}),
    ],
)
def test_layouts(text, columns):
    assert rw.read_table(text).to_dict("list") == columns


@pytest.mark.parametrize(
    "spellings",
    [
        ("2024-03-25", "2024-04-01T13:30"),
        ("25.03.2024", "1.4.2024 13:30:00"),
        ("25/03/2024", "01/04/2024 13:30"),
        ("3/25/2024", "4/1/2024 1:30 PM"),
        ("25 March 2024", "1-APR-2024 13:30"),
        ("Mar 25th, 2024", "2024/04/01 13:30"),
    ],
)
def test_dates(spellings):
    table = rw.read_table("when;x\n" + "".join(f"{text};1\n" for text in spellings))
    assert table["when"].tolist() == [pd.Timestamp(2024, 3, 25), pd.Timestamp(2024, 4, 1, 13, 30)]


def test_time_zones_become_utc():
    table = rw.read_table("t,x\n2024-03-25T10:00+02:00,1\n2024-03-25 08:00Z,2\n")
    assert set(table["t"]) == {pd.Timestamp("2024-03-25 08:00", tz="UTC")}


@pytest.mark.parametrize(
    ("text", "option", "first"),
    [
        ("t;x\n6.700;1\n6.950;2\n", {"decimal": ","}, 6700),
        ("t\tx\n6,700\t1\n6,950\t2\n", {"decimal": ","}, 6.7),
        ("22,64\n23,75\n", {"decimal": ","}, 22.64),
        ("22,64\n23,75\n", {"delimiter": ","}, 22),
        ("d,x\n01/02/2024,1\n", {"date_order": "dmy"}, pd.Timestamp(2024, 2, 1)),
    ],
)
def test_an_ambiguous_file_names_the_argument_that_settles_it(text, option, first):
    with pytest.raises(rw.InputError, match=f"{next(iter(option))}="):
        rw.read_table(text)
    assert rw.read_table(text, **option).iloc[0, 0] == first


@pytest.mark.parametrize(
    ("content", "message", "first_column"),
    [
        ("né,t\nSøren,1\n".encode("cp1252"), "encoding=", ["Søren"]),
        ("t,имя\n1,насос первый\n".encode("cp1251"), "cp1251", [1]),
        ("t\n6.700\n6.950\n", "decimal=", [6.7, 6.95]),
        ('t,x\n"6,700",1\n950,2\n', "decimal=", [6700, 950]),
        ("t,s\nabc,F\n12,S\n13,F\n", "'abc' on line 2", ["abc", "12", "13"]),
        ("t\n#DIV/0!\n12\n13\n", "line 2", ["#DIV/0!", "12", "13"]),
        ("u,t\na,1\nb,2\nTotal,3\n\nSource: lab\n", "line 4, 6", ["a", "b"]),
        (workbook([["t"], [1]], [["t"], [2]]), "sheet=", [1]),
    ],
    ids=lambda _: "",
)
def test_a_guess_comes_with_a_warning(content, message, first_column):
    with pytest.warns(UserWarning, match=message):
        assert rw.read_table(content).iloc[:, 0].tolist() == first_column


def test_workbooks_keep_their_types():
    day = datetime.datetime(2024, 2, 1)
    content = workbook([["x"], [0]], [["day", "x"], [day, 1.234], [day, None]])
    for sheet in (1, "Test 1"):
        table = rw.read_table(content, sheet=sheet)
        assert table["day"].tolist() == [day, day]
        np.testing.assert_array_equal(table["x"], [1.234, np.nan])


def zip_of(size):
    with zipfile.ZipFile(
        file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as packed:
        packed.writestr("a", bytes(size))
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"", "empty"),
        (lambda: "a,b\n", "no data"),
        (lambda: "a,b\n1,2\n3,4,5\n4,5\n", "line 3 has 3 cells"),
        (lambda: 'a,b\n1,"x\n2,y\n', "line 2 opens a quotation"),
        (lambda: "a b c\n1 2 3\n4 5\n6 7 8\n", "line 3 has 2 cells"),
        (lambda: "a;b\n1,5;1\n2.5;1\n", "mixes decimal marks"),
        (lambda: "é,é,é\n1,2,".encode() + b"\xe9", "line 2 is not"),
        (lambda: b"\x89PNG\r\n\x1a\n\0\0", "binary"),
        (lambda: b"\xd0\xcf\x11\xe0", "old .xls"),
        (lambda: workbook([["a", "b"], [1, "=A2*2"]]), "B2 holds a formula"),
        (lambda: zip_of(10), "not a readable .xlsx"),
        (lambda: zip_of(100_000_001), "limit is 100 MB"),
        (lambda: bytes(50_000_001), "limit of 50 MB"),
        (lambda: "1;" * 10_001 + "\n", "10,000 columns"),
        (lambda: "no such file.csv", "cannot read"),
        (lambda: 7, "source must be"),
    ],
)
def test_refusals_name_the_cause(content, message):
    with pytest.raises(rw.InputError, match=message):
        rw.read_table(content())


def test_header_option(tmp_path):
    (path := tmp_path / "years.csv").write_text("unit,2019,2020\na,1,2\nb,3,4\n")
    assert list(rw.read_table(path, header=1)) == ["unit", "2019", "2020"]
    assert len(rw.read_table(str(path), header=False)) == 3
    with pytest.raises(rw.InputError, match="counted from 1"):
        rw.read_table(path, header=0)


@given(
    st.lists(st.tuples(st.floats(-1e12, 1e12), st.integers(-(10**15), 10**15)), min_size=1),
    st.sampled_from([(",", "."), (";", ","), ("\t", "."), ("\t", ","), (" ", "."), ("|", ".")]),
)
def test_what_pandas_writes_comes_back(rows, marks):
    frame = pd.DataFrame([(0.5, 1), *rows], columns=["x", "n"])
    text = frame.to_csv(sep=marks[0], decimal=marks[1], index=False)
    pd.testing.assert_frame_equal(rw.read_table(text), frame, check_exact=True)


@given(st.text('12.,;"\t \na-/:#', max_size=40))
def test_any_text_gives_a_table_or_a_refusal(text):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)
        try:
            outcome = len(rw.read_table(text=text))
        except rw.InputError as error:
            outcome = len(str(error))
    assert outcome > 0


def test_public_files_match_pandas(public_data):
    from tests.conftest import REFERENCE

    for name in ("shock_absorber", "ndbc_44005_2012_hourly", "carbon_film_resistor"):
        dates = ["time_utc"] if name.startswith("ndbc") else False
        theirs = pd.read_csv(REFERENCE / "data" / f"{name}.csv", parse_dates=dates)
        pd.testing.assert_frame_equal(public_data(name), theirs, check_dtype=False)


@pytest.mark.parametrize(
    "pair",
    [(1, 0), (1.0, 0.0), ("F", "s"), (" Failed", "SUSPENDED"), ("yes", "No"), ("T", "F")],
)
def test_status_spellings(pair):
    assert read_status("s", [*pair, pair[0]])[0].tolist() == [True, False, True]


@pytest.mark.parametrize("values", [[1, 2], [1, -1], ["F", "maybe"], [1, np.nan], ["F", None]])
def test_an_unknown_status_names_its_row(values):
    with pytest.raises(rw.InputError, match="row 2"):
        read_status("s", values)


@pytest.mark.parametrize("blank", ["", "-", "n/a"])
@pytest.mark.parametrize("header", ["unit,hours,status\n", ""])
def test_a_first_row_without_its_number_is_data(header, blank):
    table = rw.read_table(f"{header}P-101,{blank},S\nP-102,200,F\nP-103,350,F\n")
    assert table.iloc[:, 0].tolist() == ["P-101", "P-102", "P-103"]
    np.testing.assert_array_equal(table.iloc[:, 1], [np.nan, 200, 350])
    assert (table.columns[1] == "hours") == bool(header)


def test_a_last_row_without_its_number_is_data():
    assert rw.read_table("hours,status\n10,F\n20,F\n,S\n")["status"].tolist() == ["F", "F", "S"]

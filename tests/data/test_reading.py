"""Files as people save them give the clean file's result, or an error that says what to do."""

import datetime as dt
import io
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

import reliab_lab as rl

CLEAN = [(12.5, "F"), (300.0, "S"), (1450.25, "F")]
RUSSIAN = "Насосы цеха 2\n\nНаработка, ч;Состояние\n12,5;отказ\n300;Приостановка\n1 450,25;ОТКАЗ\nИтого;1 762,75\n"


def records(source, **options):
    source = (
        io.StringIO(source) if isinstance(source, str) else io.BytesIO(source) if isinstance(source, bytes) else source
    )
    frame = rl.read_life_data(source, **options).to_frame()
    return sorted(
        row for *row, count in frame[["time", "status", "count"]].to_numpy().tolist() for row in [tuple(row)] * count
    )


@pytest.mark.parametrize(
    "text",
    [
        "time,status\r12.5,F\r300,S\r1450.25,F",
        "sep=;\r\nHours;State\r\n12,5;failed\r\n300;running\r\n1.450,25;Failed\r\n",
        'Pump list, site 4\nPrinted,2024-01-05\n\n,ID , TIME (h),Status ,Notes\n,1, 12.5 ,f,"a; b"\n'
        ',,,,\n,2,300,s,"two\nlines"\n,3,"1,450.25",f,\n,Total,1762.75,,',
        "time_h\tevent\n12.5\t1\n300\t0\n1450.25\t1",
        "OperatingHours,censored\n12.5,no\n300,yes\n1.45025e3,no",
        "time,failed\n12.5,T\n300,F\n1450.25,T",
        "Failures;Suspensions\n12,5;300\n1450,25;",
        "time,failures,suspensions\n12.5,1,0\n300,,1\n900,0,0\n1450.25,1,0",
        "12.5,F\n300,S\n1450.25,F",
        "time  status\n12.5  F\n300   S\n1450.25  F",
        "12.5\n300+\n1450.25",
        "12.5, 300+, 1450.25",
        "Наработка, ч\n12,5\n300+\n1\u00a0450,25",
        "Наработка, ч,Статус\n12.5,отказ\n300,работает\n1450.25,отказ",
        "time,status\nh,\n12.5,F\ntime,status\n300,S\n1450.25,F\n1762.75,",
        "Time to failure,What happened\n12.5,failed\n300,running\n1450.25,failed",
        RUSSIAN,
    ],
)  # fmt: skip
@pytest.mark.filterwarnings("error::reliab_lab.ReadingWarning", "ignore:.*(taken for a total|taken from column 1)")
def test_layouts(text):
    assert records(text) == CLEAN


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251"])
def test_encodings(encoding):
    assert records(RUSSIAN.encode(encoding)) == CLEAN
    assert rl.read_life_data(io.BytesIO(RUSSIAN.encode(encoding))).time_unit == "h"


def test_western_accents_are_not_taken_for_russian():
    assert rl.read_life_data(io.BytesIO("time,mode\n5,dégât\n7,Überlast".encode("cp1252"))).modes == (
        "dégât",
        "Überlast",
    )


def workbook(path, sheets):
    if path.suffix == ".xls":
        book = xlwt.Workbook()
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, c, value in ((r, c, v) for r, row in enumerate(rows) for c, v in enumerate(row) if v is not None):
                if value == "#N/A":
                    sheet.row(r).set_cell_error(c, 42)
                else:
                    sheet.write(
                        r, c, value, xlwt.easyxf(num_format_str="D.M.YY" if isinstance(value, dt.date) else "General")
                    )
        book.save(path)
    else:
        with pd.ExcelWriter(path) as writer:
            for name, rows in sheets.items():
                pd.DataFrame([dict(enumerate(row)) for row in rows], dtype=object).to_excel(
                    writer, sheet_name=name, header=False, index=False
                )
    return path


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks(tmp_path, kind):
    table = [["Pumps"], [], [None, "Hours", "Status"], *([None, *row] for row in CLEAN)]
    assert records(workbook(tmp_path / f"a.{kind}", {"Cover": [["Report", 2024]], "Data": table})) == CLEAN
    two = workbook(tmp_path / f"b.{kind}", {"2023": [["time"], [5]], "2024": table})
    with pytest.raises(rl.InputError, match="'2023', '2024'.*sheet="):
        records(two)
    assert records(two, sheet=2024) == records(two, sheet=2) == CLEAN
    dated = [["start", "stop"], [dt.date(2020, 1, 1), dt.date(2020, 3, 1)], [dt.date(2020, 2, 1), None]]
    assert records(workbook(tmp_path / f"c.{kind}", {"A": dated}), as_of="2020-12-31") == [(60, "F"), (334, "S")]
    with pytest.raises(rl.InputError, match="row 4, column 'time': '#N/A' is not a number"):
        records(workbook(tmp_path / f"d.{kind}", {"A": [[], ["time"], [5], ["#N/A"], [7]]}))


def test_a_formula_that_was_never_calculated_is_not_a_blank(tmp_path):
    with pytest.raises(rl.InputError, match="row 3.*NOT CALCULATED"):
        records(workbook(tmp_path / "a.xlsx", {"A": [["time"], [5], ["=A2*2"], [7]]}))


def test_a_dataframe_and_its_round_trip():
    assert records(pd.DataFrame({"Hours": [12.5, 300, 1450.25], "failed": [True, False, True]})) == CLEAN
    data = rl.LifeData([3], [9], [(0, 4)], counts=[1, 5, 2], entry=[1, 0, 0], modes=["a", "", "b"], groups="xyx")
    pd.testing.assert_frame_equal(rl.read_life_data(data.to_frame()).to_frame(), data.to_frame())
    assert records(pd.Series([5, 7])) == [(5, "F"), (7, "F")]


@pytest.mark.parametrize(
    "text, message, remedy, expected",
    [
        ("time;status\n1,234;F", "row 2.*'1,234'.*decimal=", {"decimal": "."}, [(1234, "F")]),
        ("time\n1,234", "decimal=", {"decimal": ","}, [(1.234, "F")]),
        ("time;status\n1.234;F", "decimal=", {"decimal": ","}, [(1234, "F")]),
        ("12,1\n30,0", "a time and a status", {"decimal": ","}, [(12.1, "F"), (30, "F")]),
        ("hours,cycles\n5,70", "'hours'.*'cycles'.*time_column", {"time_column": "Cycles"}, [(70, "F")]),
        ("time,time\n5,70", "time_column", {"time_column": 2}, [(70, "F")]),
        ("time,status\n5,1\n7,2", "1 and 2.*failure_code", {"failure_code": 2}, [(5, "S"), (7, "F")]),
        ("time,status\n5,kaputt\n7,gut", "'kaputt'.*failure_code", {"failure_code": "Kaputt"}, [(5, "F"), (7, "S")]),
        ("time,delta\n5,1\n7,0", "column='delta'", {"status_column": 2, "failure_code": 1}, [(5, "F"), (7, "S")]),
        ("time,n\n5,2\n7,1", "count_column", {"count_column": "n"}, [(5, "F"), (5, "F"), (7, "F")]),
        ("start,stop\n2020-01-01,", "row 2.*as_of", {"as_of": "11.01.2020"}, [(10, "S")]),
    ],
)  # fmt: skip
def test_an_ambiguity_names_the_argument_that_settles_it(text, message, remedy, expected):
    with pytest.raises(rl.InputError, match=message):
        records(text)
    assert records(text, **remedy) == expected


def test_ones_under_a_bare_status_are_failures_with_a_warning():
    with pytest.warns(rl.ReadingWarning, match="failure_code=0") as caught:
        assert records("time,status\n5,1\n7,0") == [(5, "F"), (7, "S")]
    doubt = caught[0].message.args[0]
    assert (doubt.code, doubt.settings) == ("failure_flag", ({"failure_code": 0}, {"failure_code": 1}))
    assert records("time,status\n5,1\n7,0", failure_code=0) == [(5, "S"), (7, "F")]


@pytest.mark.parametrize(
    "content, message",
    [
        ("time,status\n5,F\n\n1O0,S", "row 4, column 'time': '1O0' is not a number"),
        ("time,status\n5,F\n,S\n7,F", "row 3, column 'time': the cell is empty"),
        ("time,status\n5,F\n7,", "row 3, column 'status'"),
        ("time,status\n5,F\n0,F", "row 3: a failure at time 0"),
        ("time,status\n-5,F", "row 2: the time is -5"),
        ("time,status\nnan,F\n7,F", "row 2.*'nan'"),
        ("time;status\n1,5;F\n2.5;F", "row 3.*decimal mark"),
        ("time,status\n12,5,F\n7,F", "row 2.*more cells than the header"),
        ('time,status,note\n5,F,"open\n7,F,x', "row 2: a quote"),
        ("time,status\n5,F\nTotal,6\n7,F", "row 3.*'Total'"),
        ("time,status\n5,I", "time_end"),
        ("time,status\n", "no rows"),
        ("", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "text"),
        ("time,mode\n5,износ вала".encode() + b"\xe9", "not text in utf-8"),
        (b"PK\x03\x04 broken", "cannot be opened"),
    ],
)
def test_bad_files_are_refused_by_place(content, message):
    with pytest.raises(rl.InputError, match=message):
        records(content)


def test_the_reading_accounts_for_every_row():
    reading = " ".join(rl.read_life_data(io.BytesIO(RUSSIAN.encode("cp1251"))).reading)
    for part in ("cp1251", "semicolons", "3 rows were taken", "header: row 1", "totals: row 7", "comma"):
        assert part in reading


def test_oversized_files_are_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(10**9)
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(201_000_000))
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "time", 1
    book.save(tmp_path / "stray.xlsx")
    with zipfile.ZipFile(tmp_path / "repeated.ods", "w") as archive:
        archive.writestr(
            "content.xml",
            '<table:table-row table:number-rows-repeated="999999">'
            '<table:table-cell table:number-columns-repeated="999" office:value="1"/>',
        )
    for path in tmp_path.iterdir():
        with pytest.raises(rl.InputError, match="too large"):
            records(path)


@given(st.lists(st.integers(1, 10**9), min_size=2, max_size=8), st.sampled_from([".,", ",.", ", ", ".'"]))
def test_any_number_survives_any_convention(cents, marks):
    lines = [f"{value / 100:,.2f};F".translate(str.maketrans(".,", marks)) for value in cents]
    assert records("\n".join(["time;status", *lines])) == sorted((value / 100, "F") for value in cents)


@pytest.mark.filterwarnings("ignore::reliab_lab.ReadingWarning")
@given(
    st.lists(
        st.lists(
            st.sampled_from(
                [
                    "time",
                    "status",
                    "unit",
                    "start",
                    "stop",
                    "failed",
                    "censored",
                    "count",
                    "F",
                    "S",
                    "1",
                    "0",
                    "2,5",
                    "",
                    '"',
                    "Total",
                    "h",
                    "1.1.2020",
                ]
            ),
            max_size=4,
        ),
        max_size=5,
    ),
    st.sampled_from(",;\t "),
)
@settings(max_examples=600)
def test_nothing_but_an_input_error_ever_comes_out(rows, separator):
    for reader in (rl.read_life_data, rl.read_run_log):
        try:
            assert reader(io.StringIO("\n".join(map(separator.join, rows)))).reading
        except rl.InputError as error:
            assert len(str(error)) > 30

"""No guess is silent, every remedy works, and a clean file raises no doubt. In a text here, | ends a line."""

import datetime as dt
import io
import pickle
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

import reliab_lab as rl
from reliab_lab.text.message import by_code, doubts_among


def summary(data):
    """Such as "2x120F 0-100I": a count, the time or interval, and the status."""
    told = []
    for row in data.to_frame().itertuples():
        time = f"{row.time:g}-{row.time_end:g}" if row.status == "I" else f"{row.time:g}"
        told.append(f"{row.count}x" * (row.count > 1) + time + row.status)
    return " ".join(told)


@pytest.mark.parametrize(
    "text, records",
    [
        ("id,hours,status,comment,cost,site|1,120,F,leak,5.5,A|2,300,S,,7.1,B", "120F 300S"),
        ('"","time","status"|"1",120,"F"|"2",300,"S"', "120F 300S"),
        ("Serial No.,Part Number,Hours to failure|88121,4411,120|88190,4411,300", "120F 300F"),
        ("time,status,Downtime (h),Repair time,Temperature|120,F,3,2,85|300,S,0,0,85", "120F 300S"),
        ("time,Status (1 = running)|120,0|300,1", "120F 300S"),
        ("time,censored,failed|120,0,1|300,1,0", "120F 300S"),
        ("time,result|120,pass|300,fail", "120S 300F"),
        ("State,time,event|TX,120,1|CA,300,0", "120F 300S"),
        ("Time,Hours,Status|2020-01-01 10:00,120,F|2020-01-03 11:00,300,S", "120F 300S"),
        ("Hours,Status,No. of units|120,F,3|300,S,7", "3x120F 7x300S"),
        ("Unit,Hours|A,120|B,250|C,410|Min,120|Max,410|Std dev,145.3|n,3", "120F 250F 410F"),
        ("Unit,Hours|A,120|B,250|C,410|Mean time between failures,260|Source: plant four,", "120F 250F 410F"),
        ("Operator,Hours|Ann,120|Bob,250|Max,90", "120F 250F 90F"),
        ("Цех;Наработка|1;120|1;250|Итого по цеху 1;370|2;90|Итого по цеху 2;90|Всего;460", "120F 250F 90F"),
        ("lower,upper,status|0,100,I|100,,S|150,150,F|NA,50,L", "0-100I 100S 150F 0-50I"),
        ("Lower (h);Upper (h);Count|-;100;2|100;200;3|200;∞;9", "2x0-100I 3x100-200I 9x200S"),
        ("Start,End|*,100|100,200|200,*|150,150", "0-100I 100-200I 200S 150F"),
        ("Last inspected,Status,Time|,F,50|60,F,100|100,S,130", "50F 60-100I 130S"),
        ("From,To,Failed,Suspended|0,100,2,1|100,200,3,20", "2x0-100I 3x100-200I 100S 20x200S"),
        ("Readout (h),On test,Failures|168,50,1|500,45,0|1000,45,4", "0-168I 4x500-1000I 4x168S 41x1000S"),
        ("Hours,Inspected,Cracked|400,39,0|1000,53,4", "4x0-1000I 39x400S 49x1000S"),
        ("Failure,Failure count,Suspension,Suspension count|120,2,500,10|250,1,,", "2x120F 250F 10x500S"),
        ("Supplier X,Supplier Y|120,340|250,410+|300,", "120F 250F 300F 340F 410S"),
        ("time|1 200 ч|1 500,5 ч|>2000 ч", "1200F 1500.5F 2000S"),
        ("time|<100|250|≥500", "0-100I 250F 500S"),
        ("Duration (min),status|12:30,F|5:00,S", "12.5F 5S"),
        ("Month,Sales,Jan,Feb,Sum|Dec,100,1,2,3|Jan,90,0,4,4|Total,190,1,6,7", "0-1I 2x1-2I 4x0-1I 97x2S 86x1S"),
        ("Ship month,Qty,2025-01,2025-02|2025-01,100,1,2|2025-02,90,,4", "0-1I 2x1-2I 4x0-1I 97x2S 86x1S"),
        ("Lot,Units shipped,1,2|a,100,1,2|b,90,4,", "0-1I 2x1-2I 4x0-1I 97x2S 86x1S"),
    ],
)  # fmt: skip
def test_a_clean_file_is_read_without_a_word(attempt, text, records):
    found = attempt(text.replace("|", "\n"))
    assert (found.said, summary(found.result)) == ("", records)


@pytest.mark.parametrize(
    "text, code, meant",
    [
        ("time,status,x|120,F,3|300,S,7", "unused_count", "3x120F 7x300S"),
        ("Hours,Status,Number of starts|120,F,3|300,S,7", "unused_count", "120F 300S"),
        ("Hours,Status,Number of failures|120,F,3|300,S,0", "unused_count", "120F 300S"),
        ("Hours,Status,Age at start of study|120,F,30|300,S,0", "unused_entry", "120F 300S"),
        ("Hours,Status,Load|120,F,high|300,S,low", "unused_group", "120F 300S"),
        ("cycles,S (MPa)|12000,300|30000,250", "unused_group", "12000F 30000F"),
        ("time,censor|120,0|300,1", "failure_flag", "120S 300F"),
        ("Hours,Remarks|120,|300,still running|410,leak", "unused_status", "120F 300S 410F"),
        ("Hours,Failure date|120,2020-01-01|300,", "unused_status", "120F 300S"),
        ("Hours,Status,Removal reason|120,F,seal|300,F,Scheduled overhaul", "planned_stops_as_failures", "120F 300S"),
        ("Unit,Hours|A,120|B,250|C,410|D,20|,200", "unlabelled_total", "120F 250F 410F 20F"),
        ("Unit,Hours|A,1|B,2|C,3|D,5|E,8|G,13||Shape,1.7|Scale,6", "records_like_results", "1F 2F 3F 5F 8F 13F"),
        ("Supplier,Hours|Total,120|Shell,250|Total,90", "labelled_as_total", "120F 250F 90F"),
        ("Readout (h),Failures|168,1|500,4", "no_survivors", "0-168I 4x168-500I"),
        ("Hours,At risk,Failed|100,10,1|200,9,2", "exact_or_found", "0-100I 2x100-200I 7x200S"),
        ("Pump,Hours at install,Hours at removal,Status|A,100,900,F|B,0,500,S", "read_as_meter", "800F 500S"),
        ("Truck,Odometer start,Odometer end,Status|A,21000,64000,F", "read_as_meter", "43000F"),
        ("Start,End,Status|40000,41000,F|40000,42500,S", "numbers_as_dates", "1000F 2500S"),
        ("time|1.200|2.500", "decimal_point", "1200F 2500F"),
        ("Machine,Time|A,10|A,50|A,90|A,200|B,20|B,70|B,110", "lives_like_ages", "10F 50F 90F 200F 20F 70F 110F"),
    ],
)  # fmt: skip
def test_a_guess_is_named_and_obeying_settles_it(attempt, text, code, meant):
    first = attempt(text.replace("|", "\n"))
    assert code in first.codes
    assert meant in [summary(ending) for ending in first.endings()]


@pytest.mark.parametrize(
    "text, values",
    [
        ("time,status,x|120,F,3|300,S,7", {"column": "column 'x'"}),
        ("time,status,{x} {0|120,F,3|300,S,7", {"column": "column '{x} {0'"}),  # a user's braces are no fields
        ("Hours,Status,Reason|120,F,seal|300,F,Scheduled overhaul", {"cell": "Scheduled overhaul", "row": 3}),
        ("Unit,Hours|A,120|B,250|C,410|D,20|,200", {"row": 6}),
        ("Unit,Hours|A,1|B,2|C,3|D,5|E,8|G,13||Shape,1.7|Scale,6", {"rows": "rows 9, 10"}),
    ],
)
def test_a_doubt_carries_its_values_and_survives_pickling(attempt, text, values):
    found = attempt(text.replace("|", "\n"))
    (doubt,) = doubts_among(pickle.loads(pickle.dumps(found.result)).reading)
    assert {name: doubt.values[name] for name in values} == values
    assert doubt.settings == found.doubts[0].settings


@pytest.mark.parametrize(
    "text, arguments, code",
    [
        ("Suspension time|120|300", {}, "all_suspended"),
        ("Lot,Units shipped,1,2|a,100,1,2|b,90,,4", {}, "periods_from_first_cell"),
        ("start,stop|2020-01-15,2020-01-15", {}, "failed_on_first_day"),
        ("unit,time|A,10|A,50", {"ages": "auto"}, "ages_guessed"),
        ("unit,time|A,50|A,10|A,30", {"ages": "auto"}, "lengths_guessed"),
        ("unit,duration|A,50|A,10|A,30", {"ages": "auto"}, "read_as_lengths"),
        ("time,status|10,F|20,S|30,S", {"ages": True}, "log_like_life_data"),
        ("Pump,time|a,10|b,20", {"ages": False}, "positions_guessed"),
    ],
)
def test_rarer_notes_and_doubts(attempt, text, arguments, code):
    first = attempt(text.replace("|", "\n"), rl.read_run_log if arguments else rl.read_life_data, **arguments)
    assert code in by_code(first.result.reading)
    assert list(first.endings())


@pytest.mark.parametrize(
    "text, named, meant",
    [
        ("time,d|120,1|300,0", "status_column='d'", "120F 300S"),
        ("Hours,Suspended|120,|300,x", "suspension_code='x'", "120F 300S"),
        ("time|120|oops|250", "row 3", "120F 250F"),
        ("Alpha,Beta|120,340|250,", "one design", "120F 250F 340F"),
        ("100 250 400|520 610 700", "one number or several", "1.0025e+08F 5.20611e+08F"),
    ],
)
def test_a_refusal_names_the_choice_and_obeying_settles_it(attempt, text, named, meant):
    first = attempt(text.replace("|", "\n"))
    assert named in first.refusal
    assert meant in [summary(ending) for ending in first.endings()]


@pytest.mark.parametrize(
    "text, arguments, message",
    [
        ("time|5 days|100 h", {}, "mixes the units days and h"),
        ("time (h)|5 days|7 days", {}, "mixes the units"),
        ("1200x|3400", {}, "row 1"),
        ("Hours,At risk,Failed|100,10,1|200,12,2", {}, "row 2.*fewer than in the next row"),
        ("Month,Shipped,June,July|May,10,1,2|July,10,3,1", {}, "row 3.*before its shipment"),
        ("time,n|5,2", {"count_column": "n", "unused_columns": ["n"]}, "both"),
        ("time|5", {"skip_rows": [9]}, "no row 9"),
    ],
)
def test_refusals(attempt, text, arguments, message):
    assert re.search(message, attempt(text.replace("|", "\n"), **arguments).refusal)


def test_a_code_that_overrules_the_words_says_so(attempt):
    first = attempt("time,status\n1,seal failure\n2,shaft failure\n3,running", failure_code="seal failure")
    assert {summary(ending) for ending in first.endings()} == {"1F 2F 3S", "1F 2S 3S"}


def test_a_group_named_once_is_carried_down(attempt):
    (data,) = attempt("Design,Hours\nA,120\n,250\nB,300\n,400").endings()
    assert summary(data.for_group("B")) == "300F 400F"


def test_run_logs_of_ages_counts_and_meters(attempt):
    def runs(text, **arguments):
        log = attempt(text.replace("|", "\n"), rl.read_run_log, **arguments)
        assert not log.messages
        return log.result.to_frame().to_numpy().tolist()

    ages = "unit,age,status,count|A,500,S,1|A,120,F,2|A,500,F,1"
    assert runs(ages, ages=True) == [["A", 120, "F"], ["A", 0, "F"], ["A", 380, "F"], ["A", 0, "S"]]
    assert runs("unit,days,qty|A,70,2|B,9,1") == [["A (1)", 70, "F"], ["A (2)", 70, "F"], ["B", 9, "F"]]
    assert runs("unit,start,stop|A,900,2500|A,100,900") == [["A", 800, "F"], ["A", 1600, "F"]]
    assert len(runs("well,start,stop,days|1,2020-01-01,2020-01-31,30|1,2020-02-01,9999-12-31,")) == 2
    assert "last stop" in attempt("unit,start,stop\nA,1,900\nA,800,2500", rl.read_run_log).refusal
    assert attempt("unit,start,stop\nA,2020-01-01,2090-01-01", rl.read_run_log).codes == ["stops_in_the_future"]


ROWS = [["A", dt.timedelta(hours=120.5)], [None, dt.timedelta(hours=7)], ["B", dt.timedelta(hours=30)]]


def xlsx(path):
    book = openpyxl.Workbook()
    book.active.title = "Cover"
    sheet = book.create_sheet("R&D")
    for row in [["Design", "Time"], *ROWS]:
        sheet.append(row)
    sheet.merge_cells("A2:A3")
    sheet.row_dimensions[4].hidden = True
    book.save(path)


def xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    sheet.write(0, 0, "Design")
    sheet.write(0, 1, "Time")
    sheet.write_merge(1, 2, 0, 0, "A")
    sheet.write(3, 0, "B")
    for place, (_, time) in enumerate(ROWS, 1):
        sheet.write(place, 1, time / dt.timedelta(days=1), xlwt.easyxf(num_format_str="[h]:mm"))
    sheet.row(3).hidden = True
    book.save(path)


def ods(path):
    pd.DataFrame([["to be replaced"]]).to_excel(path, engine="odf")
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}

    def text(value, more=""):
        return f'<table:table-cell office:value-type="string"{more}><text:p>{value}</text:p></table:table-cell>'

    def time(value):
        return f'<table:table-cell office:value-type="time" office:time-value="PT{value}00S"/>'

    rows = [
        ("", text("Design") + text("Time")),
        ("", text("A", ' table:number-rows-spanned="2"') + time("120H30M")),
        ("", "<table:covered-table-cell/>" + time("07H00M")),
        (' table:visibility="filter"', text("B") + time("30H00M")),
    ]
    xml = parts["content.xml"].decode()
    table = "".join(f"<table:table-row{marks}>{cells}</table:table-row>" for marks, cells in rows)
    parts["content.xml"] = xml[: xml.index("<table:table-row")] + table + xml[xml.index("</table:table>") :]
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_durations_merged_cells_and_hidden_rows_in_every_kind_of_workbook(attempt, tmp_path, write):
    write(path := tmp_path / f"a.{write.__name__}")
    first = attempt(path)
    assert by_code(first.result.reading)["hidden_rows"].values["rows"] == "row 4"
    assert (summary(first.result.for_group("A")), first.result.time_unit) == ("120.5F 7F", "h")
    assert {summary(ending) for ending in first.endings()} == {"120.5F 7F", "120.5F 7F 30F"}


@pytest.mark.filterwarnings("ignore:.*carried down")
@given(
    st.sampled_from([(",", "."), (";", ","), ("\t", ".")]),
    st.sampled_from(["", "{}500+{}S{}", "Total{1}{1}{1}", '"two\nlines"{1}7{1}F{1}', "{1}{1}{1}"]),
    st.sampled_from([2, 17]),
)
def test_a_long_file_reads_as_its_rows_say_wherever_an_odd_one_stands(marks, odd, digits):
    separator, decimal = marks
    times = np.round(np.random.default_rng(0).uniform(1, 5000, 700), digits)
    lines = [separator.join([f"{n:04}", f" {time}".replace(".", decimal), "F ", ""]) for n, time in enumerate(times)]
    odd_line = odd.replace("{1}", separator).replace("{}", separator)
    place = 700 if "Total" in odd else 500
    text = "\r\n".join([separator.join(["lot", "time", "status", "note"]), *lines[:place], odd_line, *lines[place:]])
    frame = rl.read_life_data(io.StringIO(text, newline="")).to_frame()
    extra = {"{}500+{}S{}": [500], '"two\nlines"{1}7{1}F{1}': [7]}.get(odd, [])
    assert frame["time"].to_list() == [*times[:place], *extra, *times[place:]]
    assert frame["group"].iloc[-1] == "0699"


def test_a_bad_cell_far_down_is_refused_by_its_row(attempt):
    assert "row 902, column 'time': 'inf'" in attempt("time,status\n" + "12.5,F\n" * 900 + "inf,F\n").refusal


def test_the_public_warranty_chart(outside):
    data = rl.read_life_data(outside / "prediction/nevada_three_months_chart.csv")
    frame = data.to_frame().groupby(["time", "status"])["count"].sum()
    assert frame.to_list() == [9, 7, 146, 5, 134, 89] and data.time_unit == "months"

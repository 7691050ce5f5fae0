"""Excel stores a duration in days, whatever its format shows."""

import openpyxl
import pytest
import xlwt

import reliab_lab as rl

HOURS = [10.5, 24, 30, 1428, 1446, 12006]  # 1428 and 1446 lie either side of Excel's false 29 February 1900
CLOCKS = ["[h]", "[mm]", "[s]", "[s].00", '[H] "h"', "[Red][h]:mm", "h:mm", "h:mm:ss", "mm:ss", "hh:mm;@", 'd "d" h:mm']


def xlsx(path, header, rows, shown):
    book = openpyxl.Workbook()
    book.active.append(header)
    for place, row in enumerate(rows, 2):
        for column, value in enumerate(row, 1):
            book.active.cell(place, column, value).number_format = shown
    book.save(path)


def xls(path, header, rows, shown):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    style = xlwt.easyxf(num_format_str=shown)
    for place, row in enumerate([header, *rows]):
        for column, value in enumerate(row):
            sheet.write(place, column, value, style)
    book.save(path)


@pytest.fixture(params=[xlsx, xls])
def read(request, tmp_path):
    def from_cells(header, rows, shown):
        path = tmp_path / f"a.{request.param.__name__}"
        request.param(path, header, rows, shown)
        return rl.read_life_data(path)

    return from_cells


@pytest.mark.parametrize("shown", CLOCKS)
def test_a_duration_is_read_in_hours(read, shown):
    data = read(["Time to failure"], [[hours / 24] for hours in HOURS], shown)
    assert (sorted(data.to_frame()["time"]), data.time_unit) == (HOURS, "h")


@pytest.mark.parametrize("shown", ['0.0 "hours"', r"0\h", "[Red]0.0", "General", "0.00E+00", "#,##0_s"])
def test_a_number_whose_format_has_such_letters_stays_a_number(read, shown):
    assert sorted(read(["Time to failure"], [[hours] for hours in HOURS], shown).to_frame()["time"]) == HOURS


def test_a_date_that_shows_only_its_time_of_day_stays_a_date(read):
    data = read(["Start", "Stop"], [[44000.25, 44010.75], [44000.5, 44030.5]], "h:mm")
    assert (sorted(data.to_frame()["time"]), data.time_unit) == ([10.5, 30], "days")


def test_minutes_that_become_hours_are_told(read):
    data = read(["Time (min)"], [[90 / 1440], [3000 / 1440]], "[mm]")
    assert (sorted(data.to_frame()["time"]), data.time_unit) == ([1.5, 50], "h")
    assert "converted_to_hours" in [note.code for note in data.reading]

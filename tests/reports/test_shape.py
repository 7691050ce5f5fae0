"""What every report shares: its page's overflow, and its sections."""

import math
from dataclasses import dataclass

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reliab_lab as rl
from reliab_lab.reports.base import Report
from reliab_lab.text.message import caution, doubt
from reliab_lab.workbench import Run


@dataclass(frozen=True, eq=False)
class Wordy(Report):
    told: list

    DEFAULT_TITLE = PLOT_NAME = byline = caption = "Pumps"
    ROOM = 1000
    answer = ["They wear out.", ""]
    background = "Mostly by their seals."
    messages = property(lambda self: self.told)
    key_figures = plot = summary = lambda self: pd.DataFrame()

    def _sections(self):
        return {"first": ["More."], "second": ["The end."]}


@given(st.lists(st.tuples(st.sampled_from([doubt, caution]), st.integers(10, 250)), max_size=9))
def test_everything_is_said_once_and_a_full_page_says_how_much_is_left(sizes):
    report = Wordy([kind("code", f"{place}:" + "x" * size + ".") for place, (kind, size) in enumerate(sizes)])
    page = report.first_page()
    on_page = [text for text in (*page.doubts, *page.cautions) if text.code != "held_over"]
    later = list(report.sections()["first"])
    everywhere = [*page.answer, *on_page, *later]
    assert all(sum(text in said for said in everywhere) == 1 for text in [*report.told, report.background])
    pointers = [text.values["more"] for text in (*page.doubts, *page.cautions) if text.code == "held_over"]
    assert sum(int(more.split()[0]) for more in pointers) == len(report.told) - len(on_page)
    assert len(on_page) <= 3 or sum(len(text) + 60 for text in [*page.answer, *on_page]) <= report.ROOM
    assert set(report.doubts[:2]) <= set(page.doubts) and later[-1] == "More."
    assert len(report.first_page(math.inf).doubts) == len(report.doubts)


def test_a_caution_never_takes_the_place_of_a_doubt():
    told = [caution("a", "a"), caution("b", "b"), *(doubt("long", f"{place}" + "x" * 300) for place in range(3))]
    page = Wordy(told).first_page()
    assert [text.code for text in page.doubts] == ["long", "long", "held_over"]
    assert [text.code for text in page.cautions] == ["a", "held_over"]


def test_a_misspelt_section_is_named():
    with pytest.raises(rl.InputError, match="Did you mean 'second'"):
        Wordy([]).show(Run("mine", {}), "secnod")


@pytest.mark.parametrize("number", ["10", "11", "12", "14", "15"])
def test_a_notebook_shows_every_section_of_its_report_in_order(in_process, monkeypatch, number):
    shown = []
    monkeypatch.setattr(Report, "show_first_page", lambda report, run: None)
    monkeypatch.setattr(Report, "show", lambda report, run, section: shown.append(section))
    report = in_process(number)[0]["report"]
    assert shown == list(report.sections())

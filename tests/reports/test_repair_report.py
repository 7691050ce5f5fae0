import io
import re

import numpy as np
import pytest

import reliab_lab as rl
from reliab_lab.plots import render
from reliab_lab.reports.your_fleet import SparesReport
from reliab_lab.reports.your_repairs import RepairReport, wording


def read(text):
    return rl.read_run_log(io.StringIO(text.replace("|", "\n")), ages=True)


@pytest.fixture(scope="module")
def presses(root):
    return [rl.read_run_log(root / f"experiments/data/{name}.csv", ages=True) for name in ("presses", "presses_new")]


def test_the_example_is_found_to_age_as_it_was_drawn(presses):
    report = RepairReport(*presses, repair_cost=1, overhaul_cost=4, file_name="old", other_name="new")
    page = str(report.first_page())
    assert "are getting worse" in page and "more repairs than one in new" in page and "overhaul at an age" in page
    assert report.overhaul.low < 6500 * (4 / 0.9) ** (1 / 1.9) < report.overhaul.high
    assert 4 <= len(report.first_page().figures) <= 6
    tables = [report.worded(table).to_string() for table in (report.tests, report.fits, report.parameters)]
    assert not re.search(r"[a-z]_[a-z]|gamma", " ".join([page, *tables, *wording.method(report)]))


def test_a_fleet_does_not_differ_from_itself(presses):
    assert "is not shown to differ" in str(RepairReport(presses[0], presses[0]).first_page())


def test_parts_that_are_renewed_are_no_ageing_machine(root):
    report = RepairReport(rl.read_run_log(root / "experiments/data/motors.csv"), repair_cost=1, overhaul_cost=2)
    assert report.trend_tests["mil_hdbk"].trend == "worsening"
    assert report.summary()["trend"] == "not shown" and report.overhaul is None
    assert report.mtbf.low < rl.Weibull(1.9, 1100).mean() < report.mtbf.high


def test_regular_gaps_that_shrink_are_worsening():
    gaps = np.linspace(120, 80, 30) * np.random.default_rng(0).normal(1, 0.05, 30)
    report = RepairReport(rl.RunLog(["A"] * 30, durations=gaps), stopped_at="failure")
    assert report.trend_tests["laplace"].trend == "not shown"
    assert report.trend.trend == "worsening"


def test_no_repair_still_bounds_the_mtbf():
    report = RepairReport(read("unit,hours,status|A,600,S|B,400,S"))
    assert report.mean_mtbf.low == pytest.approx(1000 / np.log(20))
    assert "334 h or more" in str(report.first_page())
    assert report.plot().get_ylim() == (0, 1)


def test_doubts_name_the_setting_that_settles_them():
    log = read("hours|10|40|90|200")
    first, second = RepairReport(log, log, file_name="a", other_name="b").first_page().doubts
    assert (first.settings, second.settings) == (({"stopped_at": "failure"},), ({"other_stopped_at": "failure"},))
    assert not RepairReport(log, log, stopped_at=300, other_stopped_at="failure").first_page().doubts
    with pytest.raises(rl.InputError, match="Give both"):
        RepairReport(log, repair_cost=1).first_page()


def test_a_users_text_stays_text():
    text = r"<b>$\frac$</b>"
    report = RepairReport(read("time,status|10,F|40,F|90,F|200,S"), title=text, time_unit=text, file_name=text)
    assert "<b>" not in report.first_page().above_the_plot()
    assert render.png(report.plot(), dpi=20)


def test_a_fit_shows_itself(presses):
    fit = rl.repairable.fit(presses[0])
    assert "96 repairs on 16 machines, stopped at a time" in fit._repr_html_()
    counted, fitted = fit.plot(ax=rl.plots.figure()).lines
    assert counted.get_ydata()[-1] == rl.repairable.mean_cumulative(presses[0])["mean"].iloc[-1]
    assert fitted.get_ydata()[-1] == pytest.approx(fit.repairs_interval(fitted.get_xdata()[-1]).estimate)
    ages, mtbf = rl.plots.duane_plot(fit, rl.plots.figure()).lines[-1].get_data()
    assert np.diff(np.log(mtbf)) / np.diff(np.log(ages)) == pytest.approx(1 - fit.params["shape"])


def test_the_spares_report_points_here_for_a_log_of_ages(presses, codes):
    assert "failures_renew" in codes(SparesReport(presses[0], None, 1000, 0.9, {"replicates": 2000}).cautions)

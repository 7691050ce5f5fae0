import io

import numpy as np
import pytest
from matplotlib import pyplot

import reliab_lab as rl
from reliab_lab.reports.your_life_data import LifeReport
from reliab_lab.reports.your_test import AcceleratedReport, read_test

HEAT = {"oven_C": "arrhenius"}
USE = {"oven_C": 55}


def made_up(hottest_lasts=1.0, life=rl.Weibull):
    """Exact quantiles of a Weibull(2) or a lognormal with 0.7 eV. The hottest oven's lives are scaled."""
    ovens = np.repeat([100, 115, 130, 145], 15)
    standard = rl.Weibull(2, 1) if life is rl.Weibull else rl.Lognormal(mu=0, sigma=1)
    scales = 1000 * np.exp(0.7 * 11605 * (1 / (ovens + 273.15) - 1 / 403.15)) * np.where(ovens == 145, hottest_lasts, 1)
    return rl.LifeData(scales * np.tile(standard.ppf((np.arange(15) + 0.5) / 15), 4), stresses={"oven_C": ovens})


TRUE_B10 = 1000 * np.exp(0.7 * 11605 * (1 / 328.15 - 1 / 403.15)) * np.sqrt(-np.log(0.9))


@pytest.mark.parametrize(("life", "verdict"), [(0.3, "shown"), (1.0, "not shown"), (3.0, "refuted")])
def test_the_requirement_is_judged_in_use(life, verdict):
    report = AcceleratedReport(made_up(), HEAT, USE, required_life=round(life * TRUE_B10), required_reliability=0.9)
    assert report.summary()["b10"] == pytest.approx(TRUE_B10, rel=0.06)
    assert f"is {verdict} at 90% confidence" in report.first_page().answer[0]
    assert report.judgement.plans == ()


def test_a_broken_relation_gives_no_life_until_the_level_is_left_out():
    asked = {"required_life": 100, "required_reliability": 0.9}
    report = AcceleratedReport(made_up(hottest_lasts=0.2), HEAT, USE, **asked)
    page = report.first_page()
    assert "add {'oven_C': 145} to leave_out" in page.doubts[0]
    assert page.answer[0].startswith("No life in use can be given") and "not judged" in page.answer[0]
    assert not {"b10", "verdict"} & set(report.summary()) and not report.in_use([10])
    assert not any("in use" in text.get_text() for text in report.plot().get_legend().get_texts())
    assert not pyplot.get_fignums()
    mended = AcceleratedReport(report.data, HEAT, USE, leave_out=[{"oven_C": 145}], **asked)
    assert mended.summary()["b10_low"] == report.without_the_harshest.low < TRUE_B10
    assert not mended.first_page().doubts and "Left out as asked: 15 units" in mended.first_page().source


def test_a_doubtful_relation_qualifies_the_answer():
    report = AcceleratedReport(made_up(hottest_lasts=0.55), HEAT, USE)
    assert 0.01 < report.failed_checks["relation"] <= 0.05
    assert report.first_page().answer[0].startswith("If the fit holds, which is in doubt")


def test_the_likelier_model_concludes_and_a_forced_one_is_told_of_it():
    data = made_up(life=rl.Lognormal)
    assert AcceleratedReport(data, HEAT, USE).test.model == "lognormal"
    assert (
        "A lognormal life fits the data better"
        in AcceleratedReport(data, HEAT, USE, model="weibull").first_page().cautions[-1]
    )


def test_without_a_use_the_report_asks_for_one():
    page = AcceleratedReport(made_up(), HEAT).first_page()
    assert page.answer[0].endswith("set use.") and page.figures.loc["Activation energy, eV", "Estimate"] == "0.7"


def test_another_files_columns_are_asked_for_by_the_notebooks_name():
    with pytest.raises(rl.InputError, match="^stresses: .* no columns called 'oven_C'.*Set stresses"):
        read_test(io.StringIO("hours,temp\n5,80\n9,60\n"), HEAT)


def test_the_life_data_report_points_here(root):
    with pytest.warns(rl.ReadingWarning):
        data = rl.read_life_data(root / "experiments/data/drivers.csv")
    assert "14_your_accelerated_test" in LifeReport(data).doubts[0]


def test_cautions_that_would_overflow_the_first_page_are_held_over():
    asked = {"required_life": 1e6, "required_reliability": 0.9, "known": {"oven_C": 0.7}, "model": "lognormal"}
    report = AcceleratedReport(made_up(hottest_lasts=0.59), HEAT, USE, **asked)
    page = report.first_page()
    assert page.doubts and (page.cautions[0].code, page.cautions[-1].code) == ("outside_the_test", "held_over")
    assert report.cautions[-1].code == "beyond_the_ages_seen" and report.cautions[-1] in report.held_over[-1]

"""Each figure printed on a first page is the one that the public functions compute, in its right place."""

import re

import numpy as np
import pytest
from pytest import approx

import reliab_lab as rl
from reliab_lab.reports.your_fleet import SparesReport
from reliab_lab.reports.your_life_data import LifeReport
from reliab_lab.reports.your_repairs import RepairReport
from reliab_lab.reports.your_system import SystemReport
from reliab_lab.reports.your_test import AcceleratedReport

LEVEL = 0.8  # not the default, so that a level which is not passed on shows


def printed(*texts):
    found = re.findall(r"(?<![A-Za-z\d.])\d[\d,]*(?:\.\d+)?(?:e[-+]\d+)?", " ".join(texts))
    return [float(text.replace(",", "")) for text in found]


def rows(page):
    return [printed(*row) for row in page.figures.to_numpy()]


def rounded(*figures):
    return approx(list(figures), rel=5e-3)


def at_least(interval, scale=1):
    return rounded(scale * interval.estimate, scale * interval.low)


def between(interval):
    return rounded(interval.estimate, interval.low, interval.high)


@pytest.fixture(scope="module")
def example(root):
    return lambda name: root / f"experiments/data/{name}.csv"


@pytest.fixture(scope="module")
def lives():
    ages = np.round(rl.Weibull(2.2, 1000).ppf((np.arange(30) + 0.5) / 30), 2)
    return rl.LifeData(ages[:22], [ages[21] + 3.7] * 8)


def test_life_data(lives):
    page = LifeReport(lives, level=LEVEL, mission_times=[400]).first_page()
    fit = rl.fit(lives)
    b10 = fit.b_life_interval(0.1, LEVEL, side="lower")
    survival = fit.reliability_interval(400, LEVEL, side="lower")
    mean = fit.mean_life_interval(LEVEL, side="lower")
    assert rows(page) == [at_least(b10), at_least(survival), at_least(mean), between(fit.interval("shape", LEVEL))]
    assert printed(page.answer[0]) == rounded(80, b10.low, b10.estimate, 400, survival.estimate, survival.low, 80)


@pytest.mark.parametrize("required, side", [(0.7, "lower"), (0.99, "upper")])
def test_a_requirement_and_the_failures_to_come(lives, required, side):
    page = LifeReport(lives, level=LEVEL, required_life=400, required_reliability=required, horizon=300).first_page()
    found = rl.fit(lives).reliability_interval(400, LEVEL, side=side)
    bound = 100 * (found.low if side == "lower" else found.high)
    future = rl.forecast_failures(rl.fit(lives), 300, LEVEL)
    assert rows(page)[0] == rounded(100 * found.estimate, bound)
    assert rows(page)[1] == [approx(future.expected, abs=0.05), future.low, future.high]
    assert printed(page.answer[0]) == rounded(100 * required, 400, 80, bound)


def test_spares(example):
    log = rl.read_run_log(example("motors"))
    settings = {"stock": 2, "replicates": 4000}
    report = SparesReport(log, None, 400, LEVEL, settings)
    forecast = rl.forecast_spares(log, None, 400, LEVEL, **settings)
    short = 100 * forecast.orders.loc[forecast.order, "chance_short"]
    low, middle, high = report.life_quantiles(0.1)
    assert rows(report.first_page())[:4] == [
        [forecast.order, 80],
        rounded(forecast.expected_demand, *forecast.demand_interval, 90),
        rounded(short),
        rounded(middle, low, high, 90),
    ]
    assert printed(report.answer[0]) == rounded(forecast.order, 2, 400, 2025, 12, 29, 100 - short, 80)


def test_a_system(lives):
    values = {"parts": {"a": {"file": "a.csv"}}, "system": {"series": ["a", "a"]}, "mission_time": 300}
    values |= {"required_reliability": 0.6, "level": LEVEL, "seed": 0, "title": "", "time_unit": "h"}
    content = lives.to_frame().to_csv(index=False).encode()
    page = SystemReport.of(values, {"a.csv": content}).first_page()
    fit = rl.fit(lives)
    pair = rl.series(fit, fit)
    survival = pair.reliability_interval(300, LEVEL, side="lower")
    ages = [pair.b_life_interval(fraction, LEVEL, side="lower") for fraction in (0.4, 0.1, 0.01)]
    assert rows(page) == [at_least(found) for found in (survival, *ages, pair.mean_life_interval(LEVEL, side="lower"))]
    assert printed(page.answer[0]) == rounded(0.6, 300, 80, survival.low, survival.estimate)


def test_an_accelerated_test(example):
    data = rl.read_life_data(example("drivers"), stress_columns=["oven_C"])
    relations, use = {"oven_C": "arrhenius"}, {"oven_C": 55}
    page = AcceleratedReport(data, relations, use, model="weibull", level=LEVEL, mission_times=[9000]).first_page()
    test = rl.accelerated.fit(data, relations, "weibull")
    b10 = test.at(use).b_life_interval(0.1, LEVEL, side="lower")
    survival = test.at(use).reliability_interval(9000, LEVEL, side="lower")
    factor = test.acceleration_factor({"oven_C": data.to_frame()["oven_C"].max()}, use, LEVEL)
    parameters = test.summary(LEVEL).iloc[1:][["estimate", "low", "high"]].to_numpy()
    assert rows(page)[:2] == [at_least(b10), at_least(survival)]
    assert rows(page)[-3:] == [between(factor), *(rounded(*row) for row in parameters)]
    assert printed(page.answer[0]) == rounded(55, 90, b10.low, 80, b10.estimate)


def test_a_repair_log(example):
    log = rl.read_run_log(example("presses"), ages=True)
    page = RepairReport(log, level=LEVEL, horizon=2000, repair_cost=1, overhaul_cost=4).first_page()
    fit = rl.repairable.fit(log)
    mtbf = fit.mtbf_interval(level=LEVEL)
    future = fit.forecast(2000, LEVEL)
    overhaul = fit.overhaul_interval(repair_cost=1, overhaul_cost=4, level=LEVEL)
    shape = fit.summary(LEVEL).loc["shape", ["estimate", "low", "high"]]
    now, overall, trend, to_come, best, _ = rows(page)
    assert (now, trend, best) == (between(mtbf), rounded(*shape), between(overhaul))
    assert to_come == rounded(future.expected, future.low, future.high)
    assert overall[1] < overall[0] == approx(log.to_frame()["duration"].sum() / log.n_failures, rel=5e-3)
    assert overall[0] < overall[2]
    assert printed(page.answer[1])[:5] == rounded(mtbf.estimate, 2000, future.low, future.high, overhaul.estimate)

"""A setting that makes the answer mislead is named before the answer."""

import numpy as np
import pytest

import reliab_lab as rl
from reliab_lab.reports.your_fleet import SparesReport
from reliab_lab.reports.your_life_data import LifeReport


@pytest.mark.parametrize(("shape", "is_doubted"), [(6, True), (1, False)])
def test_a_constant_rate_that_the_data_contradict(shape, is_doubted, codes):
    data = rl.LifeData(1000 * np.random.default_rng(1).weibull(shape, 60))
    assert ("model_contradicted" in codes(LifeReport(data, "exponential").doubts)) == is_doubted


@pytest.mark.parametrize(
    ("unit", "horizon", "is_doubted"), [("hours", 365, True), ("hours", 8760, False), ("Days", 365, False)]
)
def test_a_horizon_of_365_that_is_not_a_year(unit, horizon, is_doubted, codes):
    report = SparesReport(rl.Exponential(20_000), None, horizon, 0.9, {"fleet_size": 4}, time_unit=unit)
    assert ("horizon_is_no_year" in codes(report.first_page().doubts)) == is_doubted

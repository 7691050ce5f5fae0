"""Repair logs that are far from the example: very large, without ends, or with odd costs."""

import numpy as np
import pandas as pd

import reliab_lab as rl
from reliab_lab.reports.your_repairs import RepairReport


def log_of(machines, repairs, shape, ends=True, count=1):
    rng = np.random.default_rng(1)
    rows = []
    for machine in range(machines):
        ages = np.sort(1000 * rng.random(max(1, rng.poisson(repairs))) ** (1 / shape))
        rows += [(f"m{machine}", age, count) for age in ages]
        if ends:
            rows.append((f"m{machine}", 1000, 0))
    return rl.read_run_log(pd.DataFrame(rows, columns=["unit", "age", "n"]), ages=True, count_column="n")


def test_the_verdict_on_clusters_does_not_fade_as_they_grow():
    # Past a Poisson score of 37 its p-value is 0 in floats, and the score must not stop there.
    small, large = (RepairReport(log_of(5, 8, 2, count=count), model="power_law").trend for count in (30, 300))
    assert small.trend == large.trend == "worsening"
    assert abs(large.statistic / small.statistic - 1) < 0.1


def test_a_log_without_ends_gives_the_answer_under_the_other_reading_too():
    # The true MTBF is 250. To stop each record at its last repair makes it seem far less.
    report = RepairReport(log_of(20, 4, 1, ends=False))
    assert report.mtbf.high < 250
    assert report.if_all_ran_on.mtbf.low < 250 < report.if_all_ran_on.mtbf.high
    assert report.first_page().doubts[0].values["trend"] == "no trend"
    assert RepairReport(log_of(20, 4, 1)).if_all_ran_on is None


def test_an_overhaul_before_any_repair_seen_is_an_extrapolation(codes):
    page = RepairReport(log_of(5, 8, 2), repair_cost=1000, overhaul_cost=1).first_page()
    assert "early_overhaul" in codes(page.cautions)

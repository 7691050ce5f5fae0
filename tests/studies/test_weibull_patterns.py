"""What notebooks 03 and 06 say of the standard's figures without data, and short runs of the trials."""

import mpmath as mp
import numpy as np
from pytest import approx

from reliab_lab.studies import weibull_standard as standard
from reliab_lab.studies.weibull_standard import trials
from reliab_lab.studies.weibull_standard.examples import numbered_fleet
from reliab_lab.studies.weibull_standard.many_modes import pooled_shapes


def test_the_shape_of_figure_1_has_its_mean_at_its_median():
    (row,) = [row for row in standard.graphical_rows() if row.item.startswith("Figure 1")]
    root = mp.findroot(lambda shape: mp.gamma(1 + 1 / shape) - mp.log(2) ** (1 / shape), 3)
    assert row.computed == approx(float(root)) and row.verdict == "agrees"


def test_each_record_of_a_fleet_keeps_its_serial_number():
    data, serials = numbered_fleet(np.array([9.0, 2, 8, 1]), np.array([6.0, 5, 4, 3]))
    assert dict(zip(serials, data.to_frame()["time"], strict=True)) == {1: 6, 2: 2, 3: 4, 4: 1}


def test_only_the_times_between_repairs_tend_to_a_shape_of_1():
    shapes = pooled_shapes([1, 30], shape=3, seed=0)
    assert shapes.loc[1].to_numpy() == approx(3, abs=0.15)
    competing, near, far, repaired = shapes.loc[30]
    assert competing == approx(3, abs=0.15)  # the least of Weibulls of one shape is a Weibull of that shape
    assert repaired == approx(1, abs=0.06)  # the Palm-Khintchine theorem
    assert far < 0.9 and near > 1.2


def test_the_search_keeps_its_false_alarms_where_ignoring_ages_does_not(monkeypatch):
    monkeypatch.setattr(trials, "FLEETS", {"old": trials.FLEETS["two deliveries, the old one worn out"]})
    rates = trials.batch_trials(repeats=20, repeats_with_a_batch=5).loc["old"]
    assert rates["false alarms"] <= 0.2
    assert rates["if ages are ignored"] > 0.9
    assert rates["found at 20 times the hazard"] >= 0.8


def test_the_conditions_pass_a_real_threshold_and_stop_a_plain_weibull(monkeypatch):
    names = ["threshold of 500, 60", "Weibull, 30"]
    monkeypatch.setattr(trials, "SAMPLES", {name: trials.SAMPLES[name] for name in names})
    real, plain = trials.threshold_trials(repeats=6)["conditions met"]
    assert real > 0.6 and plain < 0.4

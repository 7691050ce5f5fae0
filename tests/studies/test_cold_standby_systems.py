"""The thesis's contest on other systems than its cold-standby pair."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import special, stats

import reliab_lab as rl
from reliab_lab.studies import cold_standby as study
from reliab_lab.studies.cold_standby import wording
from reliab_lab.workbench import runner

SERIES = {"series": ["unit"] * 3}
HOT_PAIR = {"parallel": ["unit"] * 2}
VOTE = {"k_out_of_n": {"k": 2, "of": ["unit"] * 3}}
NEST = {"series": [{"cold_standby": ["unit"] * 2}, "unit"]}


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.floats(0.3, 30), st.floats(1e-2, 1e6), st.integers(1, 6))
def test_like_weibulls_in_series_have_the_moments_of_a_weibull(shape, scale, count):
    exact = stats.weibull_min(shape, scale=scale * count ** (-1 / shape))
    found = study.Design(structure={"series": ["unit"] * count}).moments(shape, scale)
    assert found == approx((exact.mean(), exact.std()), rel=1e-6)


@pytest.mark.parametrize("structure, winner", [(SERIES, "W"), (HOT_PAIR, "EW")])
def test_the_simplest_exact_model_wins(structure, winner):
    limits = study.noise_free(study.Design(unit_shapes=[0.3, 2, 30], structure=structure))
    assert study.by_divergence(limits).index[0] == winner
    own = limits.xs(winner, level="model")
    assert own["kl_x1000"].abs().max() < 1e-6 and own["b01_error_percent"].abs().max() < 0.01


def test_the_samples_of_a_series_give_back_its_weibull():
    design = study.Design([1500], [2], structure=SERIES, models=["W", "EE"])
    fit = study.averages(study.simulate(design)).loc[(2, 1500, "W")]
    assert [fit["beta"], fit["gamma"]] == approx([2, 1500 / np.sqrt(3)], rel=0.01)


@pytest.mark.parametrize(
    "structure, reliability",
    [(VOTE, lambda t: 3 * np.exp(-2 * t) - 2 * np.exp(-3 * t)), (NEST, lambda t: (1 + t) * np.exp(-2 * t))],
)
def test_the_samples_follow_the_described_system(structure, reliability):
    lives = study.Design(structure=structure).lives(1, 100).ravel() / 100
    assert stats.kstest(lives, lambda t: 1 - reliability(t)).pvalue > 0.01


def test_the_thesis_s_pair_may_be_described_too():
    plain = study.Design([500, 1500], [1.5], models=["W", "GE"])
    described = replace(plain, structure={"cold_standby": ["unit", "unit"]})
    fits = study.simulate(described)
    pd.testing.assert_frame_equal(fits, study.simulate(plain))
    assert study.ledger_rows(fits, described)
    assert study.ledger_rows(fits, replace(plain, structure=HOT_PAIR)) == []


def test_another_system_is_not_answered_from_old_checkpoints(tmp_path):
    design = study.Design([1], [2], samples=1, models=["W", "GE"], structure=HOT_PAIR)
    study.simulate(design, checkpoint_dir=tmp_path)
    again = study.simulate(replace(design, structure=SERIES), checkpoint_dir=tmp_path)
    assert again.query("model == 'GE'")["gamma"].item() == approx(special.gamma(1.5) / np.sqrt(3), rel=1e-3)


@pytest.mark.parametrize(
    "given, message",
    [
        ({"system": "{series: [unit, pump]}"}, "system > series > item 2"),
        ({"system": "{serial: [unit, unit]}"}, "series"),
        ({"system": "{k_out_of_n: {k: 3, of: [unit, unit]}}"}, "only 2 members"),
        ({"system": "{series: [unit, unit]}", "units": "3"}, "Leave out one of units and system"),
    ],
)
def test_a_wrong_system_is_refused_before_any_work(root, given, message):
    with pytest.raises(rl.InputError, match=message):
        runner.prepare(root / "notebooks/02_cold_standby_study.ipynb", given)


@pytest.mark.parametrize(
    "structure, name",
    [
        (None, "a cold-standby pair"),
        (VOTE, "2 out of 3 units"),
        (NEST, "this system of 3 units"),
        ("unit", "a single unit"),
    ],
)
def test_the_system_is_named(structure, name):
    assert wording.system_name(study.Design(structure=structure)) == name


def test_the_notebook_follows_the_system(in_process):
    names, text = in_process("02", system=SERIES, unit_scales=[1500], unit_shapes=[1.5], samples=2, extra_seeds=0)
    assert "Use the Weibull for 3 units in series: it matches the exact distribution" in text
    assert "the ledger is empty" in text and "seed" not in text.replace("first_places_by_seed", "")
    assert list(names["places"]) == ["by AIC", "by BIC"]

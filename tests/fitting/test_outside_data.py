"""Published fits and bounds of public data sets."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import reliab_lab as rl

SETS = [
    "genfan",
    "bearing_cage",
    "shock_absorber",
    "ball_bearings",
    "locomotive_controls",
    "nist_8413",
    "turbine_cracks",
]
SETS += ["turbine_wheels", "device_g", "alloy_t7987", "ic_lfp1370", "aarset", "insulating_fluid_34kv"]
MODELS = {"weibull_3p": "weibull3", "weibull_lfp": "weibull_limited", "weibull": "weibull", "lognormal": "lognormal"}


def quantity(fit, name):
    if bound := re.fullmatch(r"(\w+)_(low|high)_(\w+)_95", name):
        what, end, method = bound.groups()
        ask, what = (fit.b_life_interval, int(what[1:]) / 100) if what[0] == "b" else (fit.interval, what)
        return getattr(ask(what, 0.95, method), end)
    values = fit.params
    if "shape" in values:
        values |= {"mu": np.log(values["scale"]), "sigma": 1 / values["shape"]}
    values |= {"b10": fit.distribution.ppf(0.1), "b50": fit.distribution.ppf(0.5), "log_sigma": np.log(values["sigma"])}
    return (values | {"log_likelihood": fit.log_likelihood})[name]


@pytest.mark.parametrize("name", SETS)
def test_published_fits_and_bounds(outside, name):
    data, results = rl.read_life_data(outside / f"{name}.csv"), pd.read_csv(outside / "results.csv")
    rows = results[(results["data"] == name) & (results["model"] != "exponentiated_weibull")]
    assert len(rows) >= 3
    for row in rows.itertuples():
        part = data if row.model in MODELS else data.for_mode(row.model.removeprefix("weibull_"))
        fit = rl.fit(part, MODELS.get(row.model, "weibull"))
        assert quantity(fit, row.quantity) == approx(row.computed, rel=1e-5), row


@pytest.mark.parametrize("name", SETS)
def test_models_are_ranked_and_none_is_below_one_it_contains(outside, name):
    models = ["weibull", "lognormal", "exponential", "EW", "CWG", "weibull_competing"]
    table = rl.compare(rl.read_life_data(outside / f"{name}.csv"), models)
    assert table["aic"].is_monotonic_increasing
    assert table.loc[models[3:], "log_likelihood"].min() >= table.loc["weibull", "log_likelihood"] - 1e-8


def test_the_exponentiated_weibull_has_no_maximum_on_aarset(outside):
    row = rl.compare(rl.read_life_data(outside / "aarset.csv"), ["EW"]).iloc[0]
    assert "no finite maximum" in row["note"] and row["log_likelihood"] == approx(-219.8851, abs=0.005)


def test_the_standards_locomotive_example(outside):
    """J.4.3's shapes, 1.61 to 3.04, are the 95% interval. Its bound of 54.2 on B10 is neither of ours."""
    fit = rl.fit(rl.read_life_data(outside / "locomotive_controls.csv"))
    shape = fit.interval("shape", 0.95, "bain_engelhardt")
    assert (shape.low, shape.high) == approx((1.608, 3.040), abs=5e-4)
    bounds = [fit.b_life_interval(0.1, level, "bain_engelhardt", "lower").low for level in (0.975, 0.95)]
    assert bounds == approx([51.06, 54.50], abs=5e-3)

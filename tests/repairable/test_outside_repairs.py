"""Every figure in the outside results, to the digits computed there by another program."""

import math

import pandas as pd
import pytest
from scipy import stats

import reliab_lab as rl

NAMES = ["valve_seats_recurrent", "cylinders", "braking_grids_1", "braking_grids_2", "grampus", "halfbeak"]
NAMES += ["growth_22_failures", "growth_nist", "growth_mil_hdbk_189c"]


def read(outside, name, ages=True):
    return rl.read_run_log(outside / "repairable" / f"{name}.csv", ages=ages)


def mcf(log):
    found = {}
    for age, row in rl.repairable.mean_cumulative(log, 0.95).iterrows():
        names = {"": "mean", "_se": "standard_error", "_low95": "low", "_high95": "high"}
        found |= {f"mcf_{age:g}{suffix}": row[column] for suffix, column in names.items()}
    return found


def trend(log):
    found = {}
    for method in ("laplace", "mil_hdbk", "lewis_robinson"):
        test = rl.repairable.trend_test(log, method)
        found |= {method: test.statistic, f"{method}_p": test.p_value}
    # The degrees of freedom are those at which the statistic has our p-value.
    tails = {df: stats.chi2.cdf(found["mil_hdbk"], df) for df in (2 * log.n_failures, 2 * log.n_failures - 2)}
    (df,) = [df for df, tail in tails.items() if math.isclose(2 * min(tail, 1 - tail), found["mil_hdbk_p"])]
    return found | {"mil_hdbk_chi2": found["mil_hdbk"], "mil_hdbk_df": df, "mil_hdbk_p_lower_tail": tails[df]}


def fitted(log, model):
    fit = rl.repairable.fit(log, model)
    errors = fit.summary()["standard_error"].add_suffix("_se")
    found = fit.params | errors.to_dict() | {"log_likelihood": fit.log_likelihood}
    if model == "log_linear":
        return found
    found["lambda"] = fit.repairs_interval(1).estimate
    if log.n_positions > 1:
        return found
    now = fit.mtbf_interval(level=0.8, method="crow")
    found |= {"mtbf_now": now.estimate, "intensity_now": 1 / now.estimate}
    found |= {"mtbf_low80_exact": now.low, "mtbf_high80_exact": now.high}
    unbiased = fit.bias_corrected()
    found |= {"shape_unbiased": unbiased["shape"], "mtbf_now_unbiased": unbiased["mtbf"]}
    found["lambda_unbiased"] = unbiased["scale"] ** -unbiased["shape"]
    found["cramer_von_mises"] = fit.goodness_of_fit().statistic
    end = log.clock.end
    total = fit.repairs_interval(end, method="fisher")
    found |= {"cumulative_intensity_low90": total.low / end, "cumulative_intensity_high90": total.high / end}
    # NIST approximates the exact bounds, which we give instead. Its formula is applied here to our estimate.
    r, z = log.n_failures, stats.norm.ppf(0.9)
    roots = {"low": r + z**2 / 4 + math.sqrt(r * z**2 / 2 + z**4 / 16), "high": r - z * math.sqrt(r / 2)}
    for side, root in roots.items():
        found[f"mtbf_{side}80_nist_approximation"] = r * (r - 1) / root**2 * unbiased["mtbf"]
    return found


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", NAMES)
def test_every_computed_figure(outside, name):
    results = pd.read_csv(outside / "repairable" / "results.csv")
    assert set(results["dataset"]) == set(NAMES)
    log = read(outside, name)
    for model, rows in results[results["dataset"] == name].groupby("model"):
        plain = {"mcf": mcf, "trend": trend}
        ours = plain[model](log) if model in plain else fitted(log, model.removesuffix("_failure_truncated"))
        expected = dict(zip(rows["quantity"], rows["computed"], strict=True))
        assert {key: ours[key] for key in expected} == pytest.approx(expected, rel=2e-6, abs=0)
    assert read(outside, name, "auto").to_frame().equals(log.to_frame())


def test_halfbeak_is_worsening_and_grampus_is_not(outside):
    assert rl.repairable.trend_test(read(outside, "halfbeak")).trend == "worsening"
    assert rl.repairable.trend_test(read(outside, "grampus")).trend == "not shown"
    assert "does not follow" in rl.repairable.fit(read(outside, "halfbeak"), "power_law").warnings[0]


def test_the_life_data_reader_points_to_the_repair_log(outside):
    with pytest.raises(rl.InputError, match="time 0.*notebook 15"):
        rl.read_life_data(outside / "valve_seats.csv")
    for name in ("halfbeak", "cylinders"):
        with pytest.warns(rl.ReadingWarning, match="notebook 15"):
            rl.read_life_data(outside / "repairable" / f"{name}.csv")

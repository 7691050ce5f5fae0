import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import reliab_lab as rl

FAILURES = [30, 49, 82, 90, 96]
SUSPENSIONS = [10, 45, 100]
DATA = rl.LifeData(FAILURES, SUSPENSIONS)
INSPECTED = [(0, 40), (40, 80), (40, 80)]


def weibull(t, shape, scale, threshold=0):
    return -mp.expm1(-(((t - threshold) / scale) ** shape))


CDFS = {
    "weibull": weibull,
    "exponential": lambda t, scale: weibull(t, 1, scale),
    "normal": mp.ncdf,
    "lognormal": lambda t, mu, sigma: mp.ncdf(mp.log(t), mu, sigma),
    "loglogistic": lambda t, shape, scale: t**shape / (t**shape + scale**shape),
    "gamma": lambda t, shape, scale: mp.gammainc(shape, 0, t / scale, regularized=True),
    "EE": lambda t, gamma, a: weibull(t, 1, gamma) ** a,
    "weibull3": weibull,
    "weibull_limited": lambda t, shape, scale, fraction: fraction * weibull(t, shape, scale),
}


def errors_by_mpmath(cdf, estimates, failures, suspensions, intervals=()):
    """From the inverse of the observed information, in the parameters as the user sees them."""

    def log_likelihood(*values):
        chances = [mp.diff(lambda t: cdf(t, *values), time) for time in failures]
        chances += [1 - cdf(time, *values) for time in suspensions]
        chances += [cdf(end, *values) - cdf(start, *values) for start, end in intervals]
        return mp.log(mp.fprod(chances))

    steps = np.eye(len(estimates), dtype=int)
    hessian = [[mp.diff(log_likelihood, estimates, (row + column).tolist()) for column in steps] for row in steps]
    return np.sqrt(np.diag(np.linalg.inv(-np.array(hessian, dtype=float))))


@pytest.mark.parametrize(
    ("model", "failures", "suspensions", "intervals"),
    [
        *[(model, FAILURES, SUSPENSIONS, ()) for model in list(CDFS)[:7]],
        ("weibull", FAILURES, SUSPENSIONS, INSPECTED),
        ("weibull3", [131, 148, 158, 166, 174, 181, 188, 196, 206, 224], [], ()),
        ("weibull_limited", FAILURES, [400] * 4, ()),
    ],
)
def test_standard_errors_match_mpmath(model, failures, suspensions, intervals):
    fit = rl.fit(rl.LifeData(failures, suspensions, intervals), model)
    expected = errors_by_mpmath(CDFS[model], list(fit.params.values()), failures, suspensions, intervals)
    assert fit.summary(method="fisher")["standard_error"].to_numpy() == approx(expected, rel=1e-4)


@given(st.lists(st.floats(1e-3, 1e6), min_size=1, max_size=20), st.floats(0.5, 5))
def test_the_error_of_a_weibayes_scale_has_its_closed_form(failures, shape):
    scale = rl.weibayes(rl.LifeData(failures, [50.0, 2.0]), shape).summary().loc["scale"]
    assert scale["standard_error"] == approx(scale["estimate"] / (shape * np.sqrt(len(failures))))


def test_weibayes_with_intervals_matches_mpmath():
    fit = rl.weibayes(rl.LifeData(FAILURES, SUSPENSIONS, INSPECTED), 2)
    (expected,) = errors_by_mpmath(
        lambda t, scale: weibull(t, 2, scale), [fit.params["scale"]], FAILURES, SUSPENSIONS, INSPECTED
    )
    assert fit.summary().loc["scale", "standard_error"] == approx(expected)


def test_the_bounds_follow_the_level_and_the_side():
    # The total time on test is 502, and twice that over the mean life is chi-squared with 10 degrees of freedom.
    complete = rl.fit(rl.LifeData([30, 49, 82, 90, 251]), "exponential")
    row = complete.summary(0.95, side="lower").loc["scale"]
    assert (row["low"], row["high"], row["level"]) == (approx(2 * 502 / 18.307, rel=1e-4), np.inf, 0.95)


@pytest.mark.parametrize(
    ("fit", "parameter", "reason", "has_bounds"),
    [
        (rl.fit(rl.LifeData(FAILURES), method="rank_regression"), "shape", "regression line", True),
        (rl.fit(rl.LifeData(FAILURES), "weibull_limited"), "fraction", "no isolated peak", False),
        (rl.fit(DATA, "GE"), "b", "cannot be identified", False),
        (rl.weibayes(DATA, 2), "shape", "not estimated", False),
        (rl.weibayes(rl.LifeData([], SUSPENSIONS), 2), "scale", "no failure", True),
    ],
)
def test_a_missing_figure_has_its_reason(fit, parameter, reason, has_bounds):
    row = fit.summary().loc[parameter]
    assert np.isnan(row["standard_error"]) and reason in row["note"]
    assert np.isfinite(row["low"]) == has_bounds


@pytest.mark.parametrize("options", [{"level": 90}, {"method": "wald"}, {"side": "left"}])
def test_bad_options_are_refused_and_not_noted(options):
    with pytest.raises(rl.InputError, match=next(iter(options))):
        rl.fit(DATA).summary(**options)

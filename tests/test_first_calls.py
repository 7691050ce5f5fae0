"""What a user sees in a notebook, and what users of other libraries type first."""

import copy
import inspect
import pickle
import re
from html import unescape

import pandas as pd
import pytest

import reliab_lab as rl

DATA = rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])
FIT = rl.fit(DATA)
LOG = rl.RunLog(["A", "A", "B"], ["2020-01-01", "2020-03-02", "2020-01-01"], ["2020-03-01", None, "2020-04-10"])


def read(result):
    """The text of a rich display, with a bar between its cells."""
    return unescape(re.sub(r"(<[^>]*>)+", "|", result._repr_html_()))


def test_a_fit_shows_its_estimates_bounds_and_warnings():
    text = read(FIT)
    assert "|Shape|3.017|1.149|1.173|" in text and "|B10 life|41.7" in text
    assert "90% two-sided" in text and "5 failures and 3 suspensions" in text
    assert FIT.warnings[0] in text


def test_a_fit_without_bounds_is_shown_too():
    boundary = read(rl.fit(rl.LifeData([30, 49, 82, 90, 96]), "weibull_limited"))
    assert "on a boundary" in boundary and "lower bound" not in boundary
    limited = read(rl.fit(rl.LifeData([30, 49, 82], [900] * 9), "weibull_limited"))
    assert "Median life|never reached" in limited and ".summary()" in limited
    assert "Nothing has failed" in read(rl.weibayes(rl.LifeData([], [100]), 2))


def test_records_show_their_counts_and_ranges():
    data = rl.LifeData([30, 49], [100], [(5, 20)], counts=[1, 2, 8, 4], modes=["seal", "shaft", "", "seal"])
    assert "|Failed|3|30|49|Failed within an interval|4|5|20|Suspended|8|100|100|" in read(data)
    assert "seal (5), shaft (2)" in read(data)
    assert "|Failed|2|60|100|Still running|1|39|39|" in read(LOG)
    assert "|Still running|1|300|300|" in read(rl.RunLog(["A", "A"], failed=[True, False], durations=[120, 300]))


def test_an_interval_shows_only_its_closed_side_and_keeps_its_nines():
    assert read(rl.fitting.Interval(0.999996, 1.0, 0.9999991, 0.9, "lower", "likelihood_ratio")) == (
        "|Bounds: 90% one-sided, by likelihood ratio|estimate|lower bound|0.999999100|0.99999600|"
    )
    assert "first 10 of 30" in read(FIT.reliability_interval(range(30)))


def test_a_spares_forecast_shows_its_order_and_plots_its_stock():
    spares = rl.forecast_spares(rl.Exponential(1000), fleet_size=20, horizon=365, stock=4)
    assert "Order 7 spares" in read(spares)  # 11 is the 90% point of a Poisson count with a mean of 7.3
    assert spares.warnings[0] in read(spares)
    assert spares.plot(ax=rl.plots.figure()).get_legend_handles_labels()[1][0].startswith("covered: 93")


def test_a_failure_forecast_shows_its_count_and_periods():
    # The rate is 5 in 2,000, so each of the 10 running units fails within 100 with the chance 1 − exp(−0.25).
    data = rl.LifeData([100], [150], counts=[5, 10])
    future = rl.forecast_failures(data, horizon=100, period=50, model="exponential")
    assert "2.21 failures are expected" in read(future) and "|50|1.18|" in read(future)
    assert future.warnings[0] in read(future)
    assert future.plot(unit="h", ax=rl.plots.figure()).get_xlabel().endswith(", h")


def test_a_users_text_stays_text():
    odd = "<img src=x> $a$"
    data = rl.read_life_data(pd.DataFrame({"time": [3, 5, 9], "mode": odd, "group": [odd, odd, "b"]}))
    html = data._repr_html_()
    assert "<img" not in html and odd in unescape(html)
    assert html.startswith('<div class="tex2jax_ignore mathjax_ignore"')


def test_plot_draws_the_right_picture():
    assert FIT.plot(title="Seals", ax=rl.plots.figure()).get_title() == "Seals"
    assert DATA.plot(paper="lognormal", ax=rl.plots.figure()).get_title() == "Lognormal probability plot"
    assert LOG.plot(ax=rl.plots.figure()).get_xlabel() == "Date"


@pytest.mark.parametrize(
    ("typed", "remedy"),
    [
        ("fit.print_summary()", "fit.summary()"),
        ("fit.summary.loc", "fit.summary()"),
        ("fit.alpha", 'fit.params["scale"]'),
        ("fit.lambda_", 'fit.params["scale"]'),
        ("fit.beta", 'fit.params["shape"]'),
        ("fit.rho_", 'fit.params["shape"]'),
        ("rl.fit(data, 'lognormal').alpha", "keys are mu, sigma"),
        ("rl.fit(data, 'W').beta", 'fit.params["beta"]'),
        ("fit.predict(50)", "fit.distribution.sf(times)"),
        ("fit.median_survival_time_", "fit.distribution.median()"),
        ("fit.AIC_", "fit.aic"),
        ("fit.distribution.SF(50)", "life.sf(times)"),
        ("data.head()", ".to_frame()"),
        ("rl.fit([1, 2, 3])", "rl.LifeData(failures="),
        ("rl.fit([4, 5, 6], [1, 0, 1])", '"failed": flags'),
        ("rl.fit(data.to_frame())", "rl.read_life_data"),
        ("rl.fit(failures=[1, 2], right_censored=[3])", "suspensions=..."),
        ("rl.fit([4, 5], event_observed=[1, 0])", '"failed": event_observed'),
        ("rl.LifeData([1, 2], right_censored=[3])", "suspensions=..."),
        ("rl.WeibullFitter()", '"weibull"'),
        ("rl.Fit_Weibull_3P", '"weibull3"'),
        ("rl.Weibull(1, 1).fit([1, 2, 3])", "rl.fit("),
    ],
)
def test_another_librarys_call_points_to_ours(typed, remedy):
    with pytest.raises((AttributeError, TypeError, rl.InputError), match=re.escape(remedy)):
        eval(typed, {"rl": rl, "fit": FIT, "data": DATA})


def test_summary_without_brackets_says_so_and_keeps_its_help():
    assert "add brackets" in repr(FIT.summary)
    assert list(inspect.signature(FIT.summary).parameters) == ["level", "method", "side", "seed"]
    assert "standard error" in FIT.summary.__doc__


@pytest.mark.parametrize("item", [FIT, rl.weibayes(DATA, 2), DATA, LOG, rl.Weibull(2, 3), rl.series(FIT, FIT)])
def test_pointers_leave_pickling_copying_and_hasattr_alone(item):
    assert repr(pickle.loads(pickle.dumps(item))) == repr(copy.deepcopy(item)) == repr(item)
    assert not any(hasattr(item, name) for name in ("alpha", "fit", "predict", "head", "nonsense", "__array__"))


def test_an_error_inside_a_property_is_not_hidden():
    class Broken(rl.Weibull):
        @property
        def mttf(self):
            return self.misspelt

    with pytest.raises(AttributeError, match="misspelt"):
        _ = Broken(2, 3).mttf

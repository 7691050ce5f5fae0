"""The default bounds, against closed forms, Lawless's integral and a plain grid."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, special, stats

import reliab_lab as rl
from reliab_lab.studies.accuracy import field

LINES = ["weibull", "lognormal", "normal"]


@pytest.mark.parametrize("n", [2, 7, 40, 5000])
@pytest.mark.parametrize("level", [0.6, 0.9, 0.999])
def test_a_complete_normal_sample_gets_the_textbook_bounds(n, level):
    lives = np.random.default_rng(n).normal(100, 10, n)
    fit, mean, s = rl.fit(rl.LifeData(lives), "normal"), lives.mean(), lives.std(ddof=1)
    b10 = fit.b_life_interval(0.1, level, side="lower").low
    mu = fit.interval("mu", level, side="upper").high
    sigma = fit.interval("sigma", level, side="upper").high
    missed = [
        stats.nct.sf((mean - b10) / s * n**0.5, n - 1, stats.norm.isf(0.1) * n**0.5),
        stats.t.sf((mu - mean) / s * n**0.5, n - 1),
        stats.chi2.cdf((n - 1) * (s / sigma) ** 2, n - 1),
    ]
    assert missed == approx([1 - level] * 3, rel=0.005)


def test_a_failure_censored_weibull_gets_lawlesss_exact_conditional_bounds():
    failures = np.array([0.22, 0.5, 0.88, 1.0, 1.32, 1.33, 1.54, 1.76, 2.5, 3.0])
    times = np.append(failures, [3.0] * 3)
    bound = rl.fit(rl.LifeData(failures, [3.0] * 3)).b_life_interval(0.1, 0.95, side="lower").low

    def weight(shape):
        return shape**8 * np.prod(failures**shape) / np.sum(times**shape) ** 10

    def shorter(shape):
        return weight(shape) * special.gammaincc(10, -np.log(0.9) * np.sum((times / bound) ** shape))

    share = integrate.quad(shorter, 0, 12, epsabs=0)[0] / integrate.quad(weight, 0, 12, epsabs=0)[0]
    assert share == approx(0.05, rel=0.002)


@pytest.mark.parametrize("failures", [[400], [100, 900], [150, 300, 420, 610, 990]])
def test_few_failures_among_very_many_are_a_poisson_count(failures):
    data = rl.LifeData(failures, [1000], counts=[1] * len(failures) + [1e7])
    for model in ("weibull", "exponential"):
        low = rl.fit(data, model).reliability_interval(1000, 0.95, side="lower").low
        assert -1e7 * np.log(low) == approx(stats.gamma.ppf(0.95, len(failures) + 2 / 3), rel=0.002)


def plain_grid(data, model):
    """The prior as docs/methods.md states it, on SciPy's distributions: weights, and R at any age."""
    rows, fit = data.to_frame(), rl.fit(data, model)
    paper = stats.gumbel_l if model == "weibull" else stats.norm
    latest = rows.filter(like="time").max().max()
    log_slope, offset = np.meshgrid(np.linspace(-9, 3.5, 500), 2 * np.sinh(np.linspace(-3, 3.5, 1000)))

    def height(age):
        return np.exp(log_slope) * np.log(age / latest) + offset

    def met(hazard, row):
        inside = -np.expm1(hazard(row.time) - hazard(row.time_end)) / 2 if row.status == "I" else 0
        return row.count * (hazard(row.time) + inside - hazard(getattr(row, "entry", 0)))

    records = list(rows.itertuples())
    fitted = np.array([met(lambda age: -fit.distribution.logsf(age), row) for row in records])
    share = fitted[rows["status"] == "S"].sum() / fitted.sum()
    total = sum(met(lambda age: -paper.logsf(height(age)), row) for row in records)
    log_weight = (share - 1) * log_slope + 2 / 3 * share * np.log(total) + np.log(np.gradient(offset, axis=0))
    stops = rows.query("status == 'S'")
    hazards = np.array([-paper.logsf(height(age)) for age in stops["time"]])
    shares = hazards * stops["count"].to_numpy()[:, None, None]
    shares /= shares.sum(axis=0)
    variance = (shares * (np.log(hazards) - (shares * np.log(hazards)).sum(axis=0)) ** 2).sum(axis=0)
    second_count = 2 / 3 * variance / (1 + variance) * np.log(total / (data.n_failures + 1))
    log_weight += share * (np.log1p(variance) / 2 + second_count)
    for row in records:
        chance = paper.logsf(height(row.time))
        if row.status == "F":
            chance = paper.logpdf(height(row.time)) + log_slope
        elif row.status == "I":
            chance = chance + np.log(-np.expm1(paper.logsf(height(row.time_end)) - chance))
        log_weight += row.count * (chance - paper.logsf(height(getattr(row, "entry", 0))))
    late = "entry" in rows and rows["entry"].min() > 0
    if late or "F" not in set(rows["status"]):
        first = rows["entry"].min() if late else rows.filter(like="time").replace(0, np.nan).min().min()
        rise = np.exp(log_slope) * np.log(latest / first) / 12**0.5
        flat_is_likely = late or not rows.query("status == 'I'")["time"].any()
        log_weight -= (1 - share + 0.5 * flat_is_likely) * np.log1p(rise**-2) / 2
        log_weight -= late * np.log1p(-paper.logsf(height(first)))
    weight = np.nan_to_num(np.exp(log_weight - np.nanmax(log_weight)))
    return weight / weight.sum(), lambda age: paper.sf(height(age))


@pytest.mark.parametrize("model", ["weibull", "lognormal"])
@pytest.mark.parametrize(
    "data",
    [
        rl.LifeData([30, 49, 82], [10, 45, 100], counts=[1, 1, 1, 20, 20, 20]),
        rl.LifeData([12, 65], [70, 100], [(0, 5), (20, 40)], entry=[0, 30, 10, 0, 0, 0]),
        rl.LifeData([], [100], [(0, 25), (50, 75), (75, 100)], counts=[40, 1, 2, 1]),
        rl.LifeData([], [20, 50, 100], [(0, 20), (0, 50), (0, 100)], counts=[19, 17, 14, 1, 3, 6]),
        rl.LifeData([55, 80, 90, 95], [100], entry=[40, 50, 40, 60, 50], counts=[1, 1, 1, 1, 30]),
    ],
    ids=["staggered", "every kind", "inspections", "one look each", "all late"],
)
def test_any_records_against_a_plain_grid(data, model):
    with np.errstate(all="ignore"):
        weight, survival = plain_grid(data, model)
        fit = rl.fit(data, model)
        band, b10 = fit.reliability_interval(60), fit.b_life_interval(0.1)
        onward = fit.reliability_interval(30, age=50, side="lower").low
        shares = [weight[survival(60) < limit].sum() for limit in (band.low, band.high)]
        shares += [weight[survival(b10.high) < 0.9].sum(), weight[survival(80) / survival(50) < onward].sum()]
    assert shares == approx([0.05, 0.95, 0.95, 0.1], abs=0.003)


def test_one_failure_in_a_hundred_is_worse_than_none():
    one = rl.fit(rl.LifeData([500], [1000] * 99)).reliability_interval(1000, 0.95, side="lower").low
    none = rl.weibayes(rl.LifeData([], [1000] * 100), 2).reliability_interval(1000, 0.95, side="lower").low
    assert stats.beta.ppf(0.05, 99, 2) < one < none


@pytest.mark.parametrize("model", LINES)
@given(
    ages=st.lists(st.floats(0.01, 0.99), min_size=1, max_size=12),
    survivors=st.integers(1, 3000),
    failed_at=st.floats(0.01, 1),
    level=st.sampled_from([0.8, 0.9, 0.95, 0.99]),
)
def test_a_survivor_turned_failure_never_raises_the_bound_at_the_end(model, ages, survivors, failed_at, level):
    def bound(failures, running):
        data = rl.LifeData(failures, [1.0] * running)
        return rl.fit(data, model).reliability_interval(1, level, side="lower").low

    assert bound([*ages, 1.0], survivors - 1) <= bound(ages, survivors)
    # A failure before all the others flattens the line, which can raise the estimate itself unless few have failed.
    survivors += 2 * len(ages)
    assert bound([*ages, max(failed_at, min(ages))], survivors - 1) <= bound(ages, survivors)
    survivors += 30 * len(ages)
    assert bound([*ages, failed_at], survivors - 1) <= bound(ages, survivors)


@pytest.mark.parametrize("model", LINES)
@given(seed=st.integers(0, 10_000), units=st.integers(3, 60), spread=st.floats(0.01, 4), kind=st.integers(0, 2))
def test_bounds_are_in_order_on_any_records(model, seed, units, spread, kind):
    rng = np.random.default_rng(seed)
    lives, stops = rng.weibull(1 / spread, (2, units))
    failed, seen = lives < stops, np.minimum(lives, stops)
    earlier = seen * rng.random(units) ** spread
    data = [
        lambda: rl.LifeData(lives[failed], stops[~failed]),
        lambda: rl.LifeData(lives[failed], stops[~failed], entry=np.append(earlier[failed], earlier[~failed])),
        lambda: rl.LifeData([], stops[~failed], np.column_stack([earlier, stops])[failed]),
    ][kind]()
    try:
        fit = rl.fit(data, model)
    except rl.FitError:
        return
    narrow, wide = (fit.reliability_interval(np.sort(seen), level) for level in (0.8, 0.99))
    assert np.all(np.diff([0 * seen, wide.low, narrow.low, narrow.high, wide.high, 1 + 0 * seen], axis=0) >= 0)
    assert np.all(np.diff(narrow.low) <= 1e-5)
    drawn = np.quantile(fit.draws().sf(np.median(seen)), 0.1)
    assert fit.reliability_interval(np.median(seen), side="lower").low == approx(drawn, abs=0.01)


def test_a_large_sample_meets_the_likelihood_ratio_through_its_sketch():
    rng = np.random.default_rng(5)
    lives, stops = 1000 * rng.weibull(3, 50_000), rng.uniform(1, 900, 50_000)
    fit = rl.fit(rl.LifeData(lives[lives < stops], stops[lives >= stops]))
    ours, ratio = (fit.b_life_interval(0.01, method=method) for method in (None, "likelihood_ratio"))
    assert (ours.low, ours.high) == approx((ratio.low, ratio.high), abs=0.02 * (ratio.high - ratio.low))


@pytest.mark.audit
def test_few_failures_among_many_units_get_bounds_that_hold():
    table = field.audit(250, seed=3, designs=["100 units, 6.5% fail", "120 lognormal units, 8 inspections"])
    assert "promises too much" not in set(field.summary(table)["verdict"])
    assert table.filter(like="at 90").mean(axis=1).between(87, 96).all()

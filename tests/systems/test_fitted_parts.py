"""Systems whose units are fits."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

import reliab_lab as rl
from reliab_lab.distributions.ensemble import Known, LifeCurves
from reliab_lab.studies.accuracy import systems
from reliab_lab.systems.ensembles import Summed

PUMP = rl.fit(rl.LifeData([310, 870, 1120, 1420, 1650, 1900], [2000] * 8))
SEAL = rl.fit(rl.LifeData([150, 600, 900, 2400, 3100], [3500] * 20), "lognormal")
RATE = rl.fit(rl.LifeData([100, 250, 400, 700, 1550]), "exponential")  # its rate is Gamma(5)/3000


def ends(interval):
    return interval.low, interval.high


def station(seal, pump):
    return rl.series(seal, rl.k_out_of_n(2, pump, pump, rl.cold_standby(pump, stats.expon(scale=900))))


def test_a_fit_stands_where_its_distribution_does():
    fitted, plain = station(SEAL, PUMP), station(SEAL.distribution, PUMP.distribution)
    for function in ("sf", "cdf", "pdf", "hazard"):
        assert getattr(fitted, function)([100, 900]) == approx(getattr(plain, function)([100, 900]))
    assert [fitted.mean(), fitted.ppf(0.1), fitted.rvs(None, 1)] == approx(
        [plain.mean(), plain.ppf(0.1), plain.rvs(None, 1)]
    )
    assert fitted.reliability_interval(900).estimate == plain.sf(900)


@pytest.mark.parametrize("scheme", [rl.series, rl.parallel, rl.cold_standby])
def test_one_unit_has_the_bounds_of_its_fit(scheme):
    assert ends(scheme(PUMP).b_life_interval(0.1)) == approx(ends(PUMP.b_life_interval(0.1)), rel=0.01)
    assert ends(scheme(PUMP).mean_life_interval()) == approx(ends(PUMP.mean_life_interval()), rel=0.001)


def test_units_of_one_part_share_a_draw():
    one = np.array(ends(PUMP.reliability_interval(800)))
    for twin in (PUMP, rl.fit(PUMP.data)):
        assert ends(rl.parallel(PUMP, twin).reliability_interval(800)) == approx(1 - (1 - one) ** 2, abs=0.001)
        assert ends(rl.series(PUMP, rl.series(twin)).reliability_interval(800)) == approx(one**2, abs=0.002)


def test_exponential_spares_have_the_erlang_bounds():
    system, rates = rl.cold_standby(RATE, RATE, RATE), stats.gamma.ppf([0.95, 0.05], 5) / 3000
    assert ends(system.reliability_interval(500)) == approx(special.gammaincc(3, 500 * rates), abs=3e-4)
    assert ends(system.b_life_interval(0.1)) == approx(special.gammaincinv(3, 0.1) / rates, rel=0.002)
    assert ends(system.mean_life_interval()) == approx(3 / rates, rel=0.002)
    onward = special.gammaincc(3, 1500 * rates) / special.gammaincc(3, 1000 * rates)
    assert ends(system.reliability_interval(500, age=1000)) == approx(onward, abs=0.001)


def test_parts_in_series_with_equal_exposure_come_near_one_poisson_count():
    """Plain quantiles of the draws would add every part's 2/3 of a failure, and give 20.9."""
    parts = [rl.fit(rl.LifeData([200, 500, 800], [1000], counts=[1, 1, 1, 1e5]), "exponential") for _ in range(4)]
    failures = -1e5 * np.log(rl.series(parts).reliability_interval(1000, side="lower").low)
    assert stats.gamma.ppf(0.9, 12.5) < failures < stats.gamma.ppf(0.9, 13.5)


@pytest.mark.parametrize(
    "first, second",
    [
        (rl.Weibull(0.5, 1), rl.Weibull(0.5, 1)),
        (rl.Weibull(0.7, 100), rl.Weibull(15, 1)),
        (rl.Normal(10, 3), rl.Weibull(2, 3)),
        (rl.Weibull(2, 1, threshold=5), rl.Lognormal(0, 2)),
    ],
)
def test_the_quick_sum_of_two_lives_is_within_two_percent_of_the_exact_odds(first, second):
    exact, risks = rl.cold_standby(first, second), np.array([1e-9, 1e-6, 1e-3, 0.03, 0.3, 0.7, 0.97, 0.999])
    with np.errstate(all="ignore"):
        table = Summed(Known(first), Known(second))
        log_cdf, log_sf = table.logs(exact.ppf(risks)[None])
        assert LifeCurves.mean(table)[0, 0] == approx(exact.mean(), rel=1e-4)  # the area under its own curve
    assert (log_cdf - log_sf)[0] == approx(special.logit(risks), abs=0.02)


def test_the_bounds_on_a_life_and_on_reliability_tell_one_story():
    system = station(SEAL, PUMP)
    b10 = system.b_life_interval(0.1, side="lower")
    assert system.reliability_interval(b10.low, side="lower").low == approx(0.9, abs=0.001)
    mean = system.mean_life_interval()
    assert b10.low < mean.low < mean.estimate < mean.high
    assert ends(pickle.loads(pickle.dumps(system)).b_life_interval(0.1, side="lower")) == ends(b10)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "normal"])
def test_a_part_with_a_single_failure_still_gives_numbers(model):
    lone = rl.fit(rl.LifeData([500], [1000] * 30), model)
    system = rl.series(PUMP, rl.cold_standby(lone, lone))
    band = system.reliability_interval([0, 1e-9, 500, 1e9, np.inf])
    assert np.all((band.low >= 0) & (band.low <= band.high) & (band.high <= 1))
    for life in (system.b_life_interval(0.1), system.mean_life_interval()):
        assert life.low < life.high


def test_a_part_that_never_failed_gives_no_upper_bound():
    untried = rl.weibayes(rl.LifeData([], [1000] * 10), 2)
    found = rl.series(untried).reliability_interval(1000)
    assert ends(found) == approx((0.05**0.1, 1), abs=0.001)


def test_a_system_without_fits_has_no_bounds_rather_than_exact_ones():
    with pytest.raises(rl.FitError, match="not from their .distribution"):
        rl.series(PUMP.distribution, SEAL.distribution).reliability_interval(100)


@pytest.mark.audit
def test_the_lower_bound_of_four_parts_holds_without_being_useless():
    table = systems.audit(60, seed=1, plants=["seal, pump, valve and belt in series"])
    assert 80 <= table.filter(like="R = ").mean(axis=None) <= 98


def test_a_part_that_has_never_failed_does_not_raise_the_bound_of_a_series():
    pump = rl.fit(rl.LifeData(rl.Weibull(2, 1).rvs(8, 3)))
    pair = rl.parallel(pump, pump)
    alone = pair.reliability_interval(0.25, side="lower").low
    for exposure in (30, 100, 300, 1000):
        relay = rl.weibayes(rl.LifeData([], [exposure]), 1)
        assert rl.series(pair, relay).reliability_interval(0.25, side="lower").low < alone

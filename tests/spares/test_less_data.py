"""Orders without a run log."""

import pickle

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import reliab_lab as rl
from reliab_lab.analysis.spares import known_life
from reliab_lab.text.message import by_code


def test_a_known_mtbf_gives_poisson_demand_and_a_gamma_time_to_run_out():
    forecast = rl.forecast_spares(rl.Exponential(2000), fleet_size=40, horizon=365, stock=5)
    demand = stats.poisson(40 * 365 / 2000)
    assert forecast.order == demand.ppf(0.9) - 5
    assert forecast.demand[:15].to_numpy() == approx(demand.pmf(range(15)), abs=0.008)
    assert forecast.stock_lasts == approx(stats.gamma.ppf(0.1, 6, scale=50), rel=0.06)
    assert "ages_unknown" not in by_code(forecast.warnings)


@pytest.mark.parametrize("life", [rl.Weibull(0.6, 500), rl.Weibull(6, 1000), stats.lognorm(1.2, scale=300)])
@pytest.mark.parametrize("horizon", [30, 1500])
def test_a_settled_fleet_fails_at_one_over_the_mean_life(life, horizon):
    forecast = rl.forecast_spares(life, fleet_size=200, horizon=horizon, replicates=3000)
    assert forecast.expected_demand == approx(200 * horizon / life.mean(), rel=0.03)
    assert "ages_unknown" in by_code(forecast.warnings)


def test_a_known_life_is_followed_from_each_age():
    life = rl.Weibull(4, 1000)
    forecast = rl.forecast_spares(life, running_ages=[0, 900, 900], horizon=100)
    chances = 1 - life.sf([1000, 1000, 100]) / life.sf([900, 900, 0])
    assert forecast.units["chance_of_failure"].to_numpy() == approx(chances)
    assert forecast.expected_demand == approx(chances.sum(), abs=0.015)
    assert pickle.loads(pickle.dumps(forecast)).models["order"].item() == forecast.order


def test_life_data_order_what_the_log_that_they_came_from_does(root):
    log = rl.read_run_log(root / "experiments/data/motors.csv")
    from_log = rl.forecast_spares(log)
    from_data = rl.forecast_spares(log.life_data(), running_ages=from_log.units["age"])
    assert from_data.demand.equals(from_log.demand)
    assert "survivors_as_fleet" in by_code(rl.forecast_spares(log.life_data()).warnings)


def test_counts_stand_for_that_many_running_units():
    counted = rl.LifeData([100, 250, 400], [500], counts=[1, 1, 1, 40])
    listed = rl.LifeData([100, 250, 400], [500] * 40)
    assert rl.forecast_spares(counted).demand.equals(rl.forecast_spares(listed).demand)


DATA = rl.LifeData([100, 250, 400])


@pytest.mark.parametrize(
    "source, arguments, message",
    [
        (DATA, {}, "No unit is known to be running"),
        (DATA, {"as_of": 365}, "horizon="),
        (DATA, {"running_ages": [5], "fleet_size": 3}, "not both"),
        (DATA, {"running_ages": [-5]}, "0 or more"),
        (rl.fit(DATA), {"fleet_size": 3}, r"fit's \.data"),
        (2000, {"fleet_size": 3}, r"Exponential\(mtbf\)"),
        (rl.Normal(10, 10), {"fleet_size": 3}, "negative"),
        (rl.Weibull(2, 10), {"fleet_size": 3, "shape": 2}, "does not go with"),
        (stats.uniform(0, 10), {"running_ages": [20]}, "no unit reaches"),
        (rl.RunLog(["A"], durations=[5]), {"fleet_size": 3}, "does not go with"),
    ],
)
def test_wrong_arguments(source, arguments, message):
    with pytest.raises(rl.InputError, match=message):
        rl.forecast_spares(source, **arguments)


def test_the_notebooks_parameters_state_a_life():
    assert known_life(None, None, [2], None) is None
    assert known_life(500, None, None, None) == rl.Exponential(500)
    assert known_life(500, None, [2], None).scale == approx(1000 / np.sqrt(np.pi))
    assert known_life(None, 500, [2], None) == rl.Weibull(2, 500)
    for wrong in [(None, 500, None, None), (500, None, [1, 3], None), (500, None, None, "lives.csv")]:
        with pytest.raises(rl.InputError):
            known_life(*wrong)

from dataclasses import replace
from itertools import product

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy import stats
from scipy.linalg import expm

import reliab_lab as rl
from reliab_lab.studies import safety as study
from reliab_lab.studies.safety.simulation import simulate_first_accidents

# It fails many times between tests, so its accidents come in clusters.
YEARLY = rl.safety.Plant(
    failure=rl.Exponential(1000),
    repair=rl.Exponential(7),
    hidden_failure=rl.Exponential(50_000),
    hidden_repair=rl.Exponential(24),
    false_trip=rl.Exponential(20_000),
    trip_repair=rl.Exponential(7),
    accident_repair=rl.Exponential(70),
    test_interval=8760,
    test_duration=4,
    costs=rl.safety.Costs(
        income=10000, repair=1000, trip_repair=1500, running=2000, testing=9000, hidden_repair=500, accident_repair=1e4
    ),
)


def first_step_analysis(plant):
    """Time and profit for exponential times, from one test period and what can follow it."""
    with mp.workdps(50):
        fail, hide, trip, mend = (
            1 / mp.mpf(time.mean())
            for time in (plant.failure, plant.hidden_failure, plant.false_trip, plant.hidden_repair)
        )
        interval, test = plant.test_interval, plant.test_duration
        sound = mp.exp(-hide * interval)
        failed_unharmed = hide * (sound - mp.exp(-fail * interval)) / (fail - hide)
        reaches_test = sound + failed_unharmed
        ends_test = reaches_test * mp.exp(-fail * test)
        passes = sound * mp.exp(-(fail + hide) * test)
        periods = 1 / (1 - passes - (ends_test - passes) * mend / (mend + fail))
        watching = periods * ((1 - sound) / hide + (1 - reaches_test) / fail)
        testing = periods * (reaches_test - ends_test) / fail
        mending = periods * (ends_test - passes) / (mend + fail)
        run = watching + testing + mending
        repairs = (fail * run - 1) * plant.repair.mean()
        trips = trip * run * plant.trip_repair.mean()
        costs = plant.costs
        upkeep = costs.running * watching + costs.testing * testing + costs.hidden_repair * mending
        profit = costs.income * run - upkeep - costs.repair * repairs - costs.trip_repair * trips
        return float(run + repairs + trips), float(profit)


def test_the_first_accident_is_not_the_mean_between_accidents():
    assert YEARLY.time_to_first_accident() == approx(55_914, abs=1)
    assert YEARLY.time_between_accidents() == YEARLY.time_to_accident() == approx(12_054, abs=1)
    assert YEARLY.profit_between_accidents() == YEARLY.profit_to_accident() < YEARLY.profit_to_first_accident() / 4


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"test_interval": 30, "test_duration": 10},
        {"test_duration": 0, "failure": rl.Exponential(3)},
        {"hidden_failure": rl.Exponential(2)},
        {"hidden_failure": rl.Exponential(1e9), "failure": rl.Exponential(1e6), "test_interval": 24},
        {"failure": stats.expon(scale=1000)},  # not recognised as exponential, so it takes the general path
    ],
)
def test_exponential_times_against_first_step_analysis(changes):
    plant = replace(YEARLY, **changes)
    found = plant.time_to_first_accident(), plant.profit_to_first_accident()
    assert found == approx(first_step_analysis(plant), rel=2e-5)


@pytest.mark.parametrize("interval, test", [(900, 40), (20, 1)])
def test_erlang_times_against_their_markov_chain(interval, test):
    plant = replace(
        YEARLY,
        failure=stats.gamma(6, scale=200),
        false_trip=stats.gamma(2, scale=900),
        hidden_failure=stats.gamma(3, scale=2000),
        hidden_repair=150,
        repair=0,
        trip_repair=0,
        test_interval=interval,
        test_duration=test,
    )

    def stages(count, mean):
        return (np.eye(count, k=1) - np.eye(count)) / mean

    # The plant's 6 × 2 stages, for each of the safety system's three sound stages and its failed one.
    ageing = np.kron(stages(6, 200), np.eye(2)) + np.kron(np.eye(6), stages(2, 900))
    new = np.eye(12)[0]
    failures = np.outer(np.kron(np.eye(6)[-1] / 200, np.ones(2)), new)
    trips = np.outer(np.kron(np.ones(6), np.eye(2)[-1] / 900), new)
    wear = stages(4, 2000) * [[1], [1], [1], [0]]
    exposed = np.kron(wear, np.eye(12)) + np.kron(np.eye(4), ageing + trips)
    watched = exposed + np.kron(np.diag([1, 1, 1, 0]), failures)

    def timed(rates, time):
        """The last state counts the time survived."""
        return expm(time * np.block([[rates, np.ones((len(rates), 1))], [np.zeros((1, len(rates) + 1))]]))

    mending = timed(ageing + trips, 150)
    after_test = np.diag([1.0] * 36 + [0] * 12 + [1])
    after_test[36:48, :12] = mending[:12, :12]
    after_test[36:48, -1] = mending[:12, -1]
    period = timed(watched, interval) @ timed(exposed, test) @ after_test
    expected = np.linalg.solve(np.eye(48) - period[:48, :48], period[:48, -1])[0]
    assert plant.time_to_first_accident() == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"failure": rl.Weibull(0.5, 1000), "hidden_failure": rl.Weibull(3, 3e4), "false_trip": rl.Weibull(0.6, 500)},
        {
            "failure": rl.Weibull(0.7, 300, threshold=400),
            "hidden_failure": rl.Weibull(0.6, 800, threshold=730),
            "hidden_repair": rl.Lognormal(4, 1),
            "repair": 300,
            "test_interval": 500,
            "test_duration": 100,
        },
    ],
)
def test_simulated_new_plants_confirm_the_first_accident(changes):
    plant = replace(YEARLY, **changes)
    simulated = simulate_first_accidents(plant, histories=1500, seed=1)
    assert simulated.hours.mean() == approx(plant.time_to_first_accident(), abs=3.5 * stats.sem(simulated.hours))
    assert simulated.profits.mean() == approx(plant.profit_to_first_accident(), abs=3.5 * stats.sem(simulated.profits))


def test_what_cannot_be_computed_is_refused():
    clockwork = replace(YEARLY, failure=rl.Normal(1000, 1))
    with pytest.raises(rl.FitError, match="nearly fixed"):
        clockwork.time_to_first_accident()
    with pytest.raises(rl.FitError, match="too rare"):
        replace(YEARLY, failure=rl.Exponential(1e30)).profit_to_first_accident()
    assert "nearly fixed" in study.accident_table(clockwork).loc["to the first accident", "note"]


def test_the_fuzzy_first_accident_against_first_step_analysis_at_every_corner():
    names = ["failure", "repair", "hidden_failure", "hidden_repair", "false_trip", "trip_repair"]
    factor = rl.fuzzy.triangular(0.3, 1, 2)
    hours = YEARLY.fuzzy_time_to_first_accident(**dict.fromkeys(names, factor))

    def at(speeds):
        times = {name: rl.Exponential(getattr(YEARLY, name).mean() / x) for name, x in zip(names, speeds, strict=True)}
        return first_step_analysis(replace(YEARLY, **times))[0]

    for alpha in (0, 0.1, 0.9):
        corners = [at(speeds) for speeds in product(factor.cut(alpha), repeat=len(names))]
        assert hours.cut(alpha) == approx((min(corners), max(corners)), rel=1e-3)


def test_a_factor_rescales_any_life_and_a_fixed_repair():
    def plant(speed):
        lives = {"failure": rl.Weibull(2, 900 / speed), "hidden_failure": rl.Weibull(1.5, 9000 / speed, 700 / speed)}
        return replace(YEARLY, **lives, hidden_repair=24 / speed, repair=7 / speed)

    speeds = {"failure": 2, "hidden_failure": 2, "hidden_repair": 2}
    hours = plant(1).fuzzy_time_to_first_accident(**speeds, repair=rl.fuzzy.triangular(1, 2, 2))
    slow_repair = replace(plant(2), repair=7)
    assert hours.cut(0) == approx((plant(2).time_to_first_accident(), slow_repair.time_to_first_accident()))


def test_a_fuzzy_first_accident_that_is_not_monotone_is_refused():
    """A safety system that wears out just before a test beats one that wears out just after it."""
    plant = replace(YEARLY, hidden_failure=rl.Weibull(40, 8760))
    with pytest.raises(rl.FitError, match="both rises and falls with hidden_failure"):
        plant.fuzzy_time_to_first_accident(hidden_failure=rl.fuzzy.triangular(0.8, 1, 1.2))


@pytest.mark.parametrize(
    "factors, message",
    [({"failure": 2}, "No input is a fuzzy number"), ({"falure": rl.fuzzy.triangular(1, 2, 3)}, "falure")],
)
def test_mistakes_in_the_factors(factors, message):
    with pytest.raises(rl.InputError, match=message):
        YEARLY.fuzzy_time_to_first_accident(**factors)

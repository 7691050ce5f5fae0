import io
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize, stats

import reliab_lab as rl
from reliab_lab.accelerated.stress import temperature_unit_in
from reliab_lab.studies.accuracy import accelerated as audit

HEAT = {"oven_C": "arrhenius"}
OVENS = np.repeat([100.0, 125.0, 150.0], 4)
LIVES = np.array([2100, 3900, 5200, 8800, 700, 1150, 1500, 2900, 160, 290, 410, 560.0])
DATA = rl.LifeData(LIVES, stresses={"oven_C": OVENS})


def test_lognormal_bounds_on_complete_data_are_those_of_least_squares():
    line = stats.linregress(11605 / (OVENS + 273.15), np.log(LIVES))
    test = rl.accelerated.fit(DATA, HEAT, "lognormal")
    reach = stats.t.ppf(0.95, 10) * line.stderr
    energy = test.interval("oven_C")
    assert energy.estimate == pytest.approx(line.slope)
    assert [energy.low, energy.high] == pytest.approx([line.slope - reach, line.slope + reach], abs=0.02 * reach)

    x = 11605 / (OVENS + 273.15)
    use = 11605 / 328.15
    deviation = np.sqrt(np.sum((np.log(LIVES) - line.intercept - line.slope * x) ** 2) / 10)
    lever = np.sqrt(1 / 12 + (use - x.mean()) ** 2 / np.sum((x - x.mean()) ** 2))
    allowance = deviation * lever * stats.nct.ppf(0.9, 10, stats.norm.ppf(0.9) / lever)
    life = test.at({"oven_C": 55})
    b10 = life.b_life_interval(0.1, side="lower").low
    assert b10 == pytest.approx(np.exp(line.intercept + line.slope * use - allowance), rel=0.015)
    assert life.reliability_interval(b10, side="lower").low == pytest.approx(0.9, abs=0.002)
    factor = test.acceleration_factor({"oven_C": 150}, {"oven_C": 55})
    assert [factor.low, factor.high] == pytest.approx(np.exp(np.array([energy.low, energy.high]) * (use - x[-1])))


def test_an_exponential_with_a_known_exponent_has_the_chi_squared_bound():
    data = rl.LifeData([10, 30, 50], [50], stresses={"volts": [20] * 4}, counts=[1, 1, 1, 5])
    life = rl.accelerated.fit(data, {"volts": "power"}, "exponential", known={"volts": 3}).at({"volts": 10})
    assert life.params == pytest.approx({"scale": 8 * 340 / 3})
    assert life.interval("scale", side="lower").low == pytest.approx(8 * 2 * 340 / stats.chi2.ppf(0.9, 6), rel=0.005)
    assert life.mean_life_interval(side="lower").low == pytest.approx(8 * 2 * 340 / stats.chi2.ppf(0.9, 6), rel=0.01)
    assert "assumed" in life.warnings[1]


@pytest.mark.parametrize("model", ["weibull", "lognormal", "exponential"])
def test_every_kind_of_record_against_scipy(model):
    kelvin = np.array([400, 400, 420, 440, 440, 380, 400, 420, 420, 440.0])
    entry = np.array([0, 200, 0, 0, 20, 0, 300, 0, 100, 0.0])
    counts = np.array([1, 2, 1, 1, 1, 9, 4, 2, 3, 2])
    times, stops, spans = [900, 1700, 500, 90, 260], [2000, 2000], np.array([[0, 300], [300, 800], [100, 200]])
    data = rl.LifeData(times, stops, spans, counts=counts, entry=entry, stresses={"T, K": kelvin})

    def log_likelihood(intercept, energy, spread=1.0):
        scale = np.exp(intercept + energy * 11605 / kelvin) / kelvin
        family = stats.lognorm if model == "lognormal" else stats.weibull_min
        within = family.cdf(spans[:, 1], spread, scale=scale[7:]) - family.cdf(spans[:, 0], spread, scale=scale[7:])
        terms = [family.logpdf(times, spread, scale=scale[:5]), family.logsf(stops, spread, scale=scale[5:7])]
        return counts @ (np.concatenate([*terms, np.log(within)]) - family.logsf(entry, spread, scale=scale))

    test = rl.accelerated.fit(data, {"T, K": "eyring"}, model)
    params = np.array(list(test.params.values()))
    assert test.log_likelihood == pytest.approx(log_likelihood(*params), abs=1e-8)
    assert optimize.approx_fprime(params, lambda p: log_likelihood(*p), 1e-9) == pytest.approx(0, abs=1e-3)
    steps = 1e-4 * np.eye(params.size)
    hessian = [
        [sum(i * j * log_likelihood(*params + i * a + j * b) for i in (1, -1) for j in (1, -1)) / 4e-8 for a in steps]
        for b in steps
    ]
    errors = test.summary(method="fisher")["standard_error"].to_numpy()
    assert errors == pytest.approx(np.sqrt(np.diag(-np.linalg.inv(hessian))), rel=0.005)


@given(st.floats(-8, 12), st.floats(-9, 9), st.sampled_from(["weibull", "lognormal"]))
def test_the_optimum_is_reached_in_any_units(time_power, stress_power, model):
    def b10(time_unit, stress_unit):
        stresses = {"load": OVENS * stress_unit}
        data = rl.LifeData(
            LIVES[4:] * time_unit, [3000 * time_unit] * 4, stresses={"load": np.roll(stresses["load"], -4)}
        )
        test = rl.accelerated.fit(data, {"load": "exponential"}, model)
        return test.at({"load": 60 * stress_unit}).distribution.ppf(0.1) / time_unit

    assert b10(10**time_power, 10**stress_power) == pytest.approx(b10(1, 1), rel=1e-6)


def test_the_three_units_of_temperature_agree_and_none_is_guessed():
    energy = rl.accelerated.fit(DATA, HEAT).params["oven_C"]
    for name, values, unit in [("T (°F)", OVENS * 1.8 + 32, None), ("tempK", OVENS + 273.15, None), ("T", OVENS, "°C")]:
        data = rl.LifeData(LIVES, stresses={name: values})
        assert rl.accelerated.fit(data, {name: "arrhenius"}, temperature_unit=unit).params[name] == pytest.approx(
            energy
        )
    assert [temperature_unit_in(name) for name in ("Температура, °С", "temp", "rack", "ref", "degF")] == [
        *"C",
        "",
        "",
        "",
        "F",
    ]
    with pytest.raises(rl.InputError, match="Set temperature_unit"):
        rl.accelerated.fit(rl.LifeData(LIVES, stresses={"temperature": OVENS}), {"temperature": "arrhenius"})
    with pytest.raises(rl.InputError, match="says °C, but temperature_unit says K"):
        rl.accelerated.fit(DATA, HEAT, temperature_unit="K")


def test_failures_at_one_level_are_refused_unless_the_energy_is_known():
    data = rl.LifeData(LIVES[8:], [600], stresses={"oven_C": [150] * 4 + [100]})
    with pytest.raises(rl.FitError, match="only one level, 150 °C.*give the activation energy"):
        rl.accelerated.fit(data, HEAT)
    test = rl.accelerated.fit(data, HEAT, known={"oven_C": 0.7}, leave_out={"oven_C": 100})
    assert test.at({"oven_C": 150}).params == pytest.approx(rl.fit(rl.LifeData(LIVES[8:])).params)
    assert "given" in test.summary().loc["oven_C", "note"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rl.accelerated.fit(rl.LifeData(LIVES), HEAT), "stress_columns"),
        (lambda: rl.accelerated.fit(DATA, {"oven": "arrhenius"}), "Did you mean 'oven_C'"),
        (lambda: rl.accelerated.fit(DATA, HEAT, leave_out={"oven_C": 151}), "no unit was tested at oven_C 151"),
        (lambda: rl.accelerated.fit(DATA, HEAT).at({}), "no value for 'oven_C'"),
        (lambda: rl.accelerated.fit(DATA, HEAT).at({"oven_C": -300}), "absolute zero"),
        (lambda: rl.accelerated.fit(DATA, HEAT).at({"oven_C": -272}), "no life can be computed"),
        (lambda: rl.accelerated.fit(DATA, {"oven_C": "power"}).at({"oven_C": 0}), "above 0"),
        (lambda: rl.accelerated.fit(rl.LifeData([], LIVES, stresses={"oven_C": OVENS}), HEAT), "No unit has failed"),
        (lambda: rl.accelerated.fit(rl.LifeData([9, 5], stresses={"oven_C": [80, 90]}), HEAT), "no best fit"),
        (lambda: rl.LifeData([9, 5], stresses={"oven_C": [80, np.nan]}), "failures, row 2: a stress is nan"),
        (
            lambda: rl.accelerated.fit(
                rl.LifeData(LIVES, stresses={"a": OVENS, "b": 2 * OVENS}), {"a": "power", "b": "power"}
            ),
            "change in step",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, message):
    with pytest.raises((rl.InputError, rl.FitError), match=message):
        call()


def test_two_conditions_of_one_test_err_alike_in_a_system():
    test = pickle.loads(pickle.dumps(rl.accelerated.fit(DATA, HEAT)))
    one, nearly = test.at({"oven_C": 55}), test.at({"oven_C": 55.001})
    alone = one.reliability_interval(20_000, side="lower").low
    drawn = one.draws().sf(20_000)
    assert np.mean(drawn < alone) == pytest.approx(0.1, abs=3 * np.sqrt(0.1 * 0.9 / drawn.size))
    pair = rl.series(one, one).reliability_interval(20_000, side="lower").low
    assert pair == pytest.approx(np.quantile(drawn, 0.1) ** 2, rel=0.005)
    rng = np.random.default_rng(0)
    other = rl.accelerated.fit(rl.LifeData(LIVES**1.01, stresses={"oven_C": OVENS}), HEAT).at({"oven_C": 55})
    scales = np.log([life.draws(seed=rng).params["scale"] for life in (one, nearly, other)])
    assert np.corrcoef(scales)[0] == pytest.approx([1, 1, 0], abs=0.06)


def test_a_level_with_another_shape_is_found():
    fractions = (np.arange(20) + 0.5) / 20
    lives = [rl.Weibull(shape, scale).ppf(fractions) for shape, scale in [(3, 4000), (3, 1000), (0.8, 300)]]
    data = rl.LifeData(np.concatenate(lives), stresses={"oven_C": np.repeat([100, 125, 150], 20)})
    assert "do not share one shape (p < 0.001)" in rl.accelerated.fit(data, HEAT).warnings[-1]
    assert "The highest stress, 150 °C" in rl.accelerated.fit(data, HEAT).warnings[-1]
    assert "not constant" in rl.accelerated.fit(data, HEAT, "exponential", leave_out={"oven_C": 150}).warnings[0]


def test_a_bend_is_found_where_each_unit_has_its_own_stress():
    load = np.linspace(1, 3, 60)
    scatter = np.exp(0.2 * np.random.default_rng(0).standard_normal(60))
    test = rl.accelerated.fit(rl.LifeData(np.exp(-2 * load) * scatter, stresses={"load": load}), {"load": "power"})
    assert test.checks().loc["relation", "p_value"] < 0.001
    assert "converted to load 1" in test.plot(ax=rl.plots.figure()).get_legend().get_texts()[0].get_text()


def test_the_distance_to_the_use_is_measured_on_the_relations_scale():
    data = rl.LifeData(LIVES[4:], stresses={"voltage_kV": [20] * 4 + [40] * 4})
    test = rl.accelerated.fit(data, {"voltage_kV": "power"})
    assert (
        "5 kV lies below the range in which units failed (20 to 40 kV), by 2 times"
        in test.at({"voltage_kV": 5}).warnings[-1]
    )
    assert test.at({"voltage_kV": 30}).warnings == test.warnings


def test_a_users_name_stays_text():
    name = "<b>$x$"
    test = rl.accelerated.fit(rl.LifeData(LIVES, stresses={name: OVENS}), {name: "power"})
    assert "<b>$" not in test._repr_html_() + test.at({name: 50})._repr_html_()
    assert test.plot({name: 50}, "life", level=None, ax=rl.plots.figure()).get_xlabel() == r"<b>\$x\$ (log scale)"


def test_readouts_are_followed_level_by_level():
    text = "temp,readout hours,at risk,failures\n85 °C,500,20,1\n85 °C,1000,19,2\n125 °C,500,10,4\n125 °C,1000,6,5\n"
    frame = rl.read_life_data(io.StringIO(text), stress_columns=["temp"]).to_frame()
    hot = frame[frame["temp"] == 125]
    assert hot[["time", "status", "count"]].to_numpy().tolist() == [[0, "I", 4], [500, "I", 5], [1000, "S", 1]]
    assert frame["count"].sum() == 30


def test_a_stress_that_is_not_named_points_to_the_notebook_and_a_missing_one_is_refused():
    text = "hours,temperature\n900,-40\n700,-40\n200,125\n300,{}\n"
    with pytest.warns(rl.ReadingWarning, match="14_your_accelerated_test"):
        rl.read_life_data(io.StringIO(text.format(125)))
    data = rl.read_life_data(io.StringIO(text.format(125)), stress_columns=[2])
    assert data.as_intervals(100).to_frame()["2"].tolist() == [-40, -40, 125, 125]
    with pytest.raises(rl.InputError, match="row 5.*gives no stress"):
        rl.read_life_data(io.StringIO(text.format("")), stress_columns="temperature")


def test_the_audit_simulates_its_plans():
    plan = audit.PLANS["one weak oven, one hot"]
    data = audit.Plan(**vars(plan) | {"levels": [(120, 3000), (150, 3000)]}).sample(np.random.default_rng(0))
    params = rl.accelerated.fit(data, HEAT).params
    assert [params["oven_C"], params["shape"]] == pytest.approx([0.7, 2], rel=0.05)
    table = audit.audit(4, plans={name: audit.PLANS[name] for name in list(audit.PLANS)[-4::3]}, n_jobs=1)
    assert table["tests"].min() > 0 and "nan" not in audit.in_words(table)


def test_the_shortcut_for_many_records_keeps_to_the_least_squares_bound():
    rng = np.random.default_rng(1)
    load = rng.uniform(1, 2, 2500)
    logs = -3 * load + rng.standard_normal(load.size)
    test = rl.accelerated.fit(rl.LifeData(np.exp(logs), stresses={"load": load}), {"load": "exponential"}, "lognormal")
    line = stats.linregress(-load, logs)
    assert test.interval("load").low == pytest.approx(line.slope - 1.6455 * line.stderr, abs=0.03 * line.stderr)


def test_counts_of_failures_up_to_a_date_have_jeffreyss_bounds():
    """Each rate is a gamma variable with half a failure more than was seen, so their ratio has an F distribution."""
    volts = [20] * 2 + [40] * 3 + [20, 40]
    data = rl.LifeData([30, 70, 20, 50, 80], [100, 100], counts=[1] * 5 + [5000, 1000], stresses={"volts": volts})
    test = rl.accelerated.fit(data, {"volts": "power"}, "exponential")
    mean = test.at({"volts": 20}).interval("scale")
    assert [mean.low, mean.high] == pytest.approx(2 * 500_100 / stats.chi2.ppf([0.95, 0.05], 5), rel=0.02)
    factor = test.acceleration_factor({"volts": 40}, {"volts": 20})
    ratio = (3.5 / 100_150) / (2.5 / 500_100)
    assert [factor.low, factor.high] == pytest.approx(ratio * stats.f.ppf([0.05, 0.95], 7, 5), rel=0.02)


def test_the_check_of_a_common_sigma_is_bartletts():
    logs = np.log(LIVES).reshape(3, 4) * [[1], [2], [5]]
    test = rl.accelerated.fit(rl.LifeData(np.exp(logs.ravel()), stresses={"oven_C": OVENS}), HEAT, "lognormal")
    assert test.checks().loc["common_shape", "p_value"] == pytest.approx(stats.bartlett(*logs).pvalue, rel=0.05)


@pytest.mark.parametrize("known", [None, {"oven_C": 0.7}])
def test_the_draws_of_a_test_agree_with_its_bounds(known):
    test = rl.accelerated.fit(DATA, HEAT, known=known)
    draws = test.draws().params
    for name in ["intercept", "shape"]:
        bounds = test.interval(name)
        assert np.mean([draws[name] < bounds.low, draws[name] > bounds.high], axis=1) == pytest.approx(0.05, abs=0.01)
    assert (np.ptp(draws["oven_C"]) == 0) == bool(known)


def test_seeded_draws_do_not_hang_on_the_last_bit_of_the_data():
    tests = [rl.accelerated.fit(rl.LifeData(LIVES * k, stresses={"oven_C": OVENS}), HEAT) for k in (1, 1 + 1e-14)]
    assert tests[0].draws(50).params["shape"] == pytest.approx(tests[1].draws(50).params["shape"])

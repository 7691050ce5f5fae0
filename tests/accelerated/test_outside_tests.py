"""Every row of the public results, from the files in their raw units."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import special

import reliab_lab as rl
from reliab_lab.accelerated import checks
from reliab_lab.accelerated.result import model_of

T = "temperature_C"
FIELD = "field_kV_per_mm"
HEAT = {T: "arrhenius"}
LINEAR = {T: "exponential", "voltage_V": "exponential"}
# For each model: its relations, other arguments, and for each printed coefficient ours and the factor between them.
MODELS = {
    "weibull_power": ({"voltage_kV": "power"}, {}, {"b_log_kV": ("voltage_kV", -1)}),
    "lognormal_1000_over_C_plus_273.2_without_150C": (HEAT, {"leave_out": {T: 150.05}}, {"b1": (T, 11.605)}),
    "weibull_linear_C_V": (LINEAR, {}, {"b_C": (T, -1), "b_V": ("voltage_V", -1)}),
    "weibull_linear_C_V_interaction": (
        LINEAR | {"product": "exponential"},
        {},
        {"b_C": (T, -1), "b_V": ("voltage_V", -1), "b_CV": ("product", -1)},
    ),
    "lognormal_power_without_361.4": ({FIELD: "power"}, {"leave_out": {FIELD: 361.4}}, {"b_log_field": (FIELD, -1)}),
    "lognormal_power_all": ({FIELD: "power"}, {}, {"b_log_field": (FIELD, -1)}),
    "lognormal_each_field": ({FIELD: "power"}, {}, {}),
    "weibull_each_cell": (LINEAR, {}, {}),
    "lognormal_arrhenius_energy_fixed_0.8": (HEAT, {"known": {T: 0.8}}, {}),
    "weibull_power_arrhenius": ({"voltage_V": "power"} | HEAT, {}, {"b_log_V": ("voltage_V", -1)}),
    "lognormal_arrhenius_k8.617e-5_C_plus_273.16": (HEAT, {}, {"energy_eV": (T, 11605 * 8.617e-5)}),
    "weibull_1_over_kelvin": (HEAT, {}, {"b1": (T, 11605)}),
}
DATA_SETS = ["insulating_fluid", "class_b_motorettes", "device_a", "glass_capacitors", "mylar", "new_technology_ic"]
DATA_SETS += ["tantalum_capacitors", "nist_arrhenius", "yang_arrhenius"]


def read(folder, name, model, stresses):
    """The file itself, unless the model takes another zero of temperature or a product of stresses."""
    source = folder / f"{name}.csv"
    if zero := re.search(r"plus_([\d.]+)", model):
        source = pd.read_csv(source).assign(**{T: lambda table: table[T] + float(zero[1]) - 273.15})
    elif "product" in stresses:
        source = pd.read_csv(source).assign(product=lambda table: table[T] * table["voltage_V"])
    return rl.read_life_data(source, stress_columns=list(stresses))


def in_use(test, kind, asked, where, ending):
    values = [float(value) for value in re.findall(r"[\d.]+", where)]
    conditions = dict(zip([stress.name for stress in model_of(test).stresses], values, strict=True))
    conditions[T] = conditions.get(T, 0) + model_of(test).values.get(T, [0])[0] % 1  # the other zero
    life = test.at({name: value for name, value in conditions.items() if name in test.data.stresses})
    level = int(ending[-2:]) / 100 if ending[-1:].isdigit() else special.erf(1e-4 / np.sqrt(2))
    bound = life.b_life_interval if kind == "life_p" else life.reliability_interval
    found = bound(asked, level, "fisher")
    figures = {"": found.estimate, "low": found.low, "high": found.high}
    if kind == "F_":
        figures = {"": 1 - found.estimate, "low": 1 - found.high, "high": 1 - found.low}
    figures["se"] = (found.high - found.low) / 2e-4  # so narrow an interval is linear in the standard error
    return figures[ending.strip("_0123456789")]


def computed(test, model, quantity, names):
    workings = model_of(test)
    alone = checks.fits_by_level(workings)
    separate = sum(own.log_likelihood for own in alone.values())
    if quantity == "log_likelihood_separate_cells" or "_each_" in model:
        return separate
    if level := re.search(r"_(\d+)kV", model):
        return alone[workings.levels.index({"voltage_kV": float(level[1])})].params[quantity]
    if quantity.startswith("lr_"):
        table = test.checks()
        rows = {"common": ["common_shape"], "power": ["relation"], "against": list(table.index)}[quantity.split("_")[1]]
        if degrees := re.search(r"(\d)df", quantity):
            assert table.loc[rows, "degrees"].sum() == int(degrees[1])
        return table.loc[rows, "p_value" if quantity.endswith("_p") else "statistic"].sum()
    if found := re.fullmatch(r"(life_p|F_|R_)([\d.]+)\w*?_at_(.+?)(_se|_low\d+|_high\d+|)", quantity):
        return in_use(test, found[1], float(found[2]), found[3], found[4])

    table = test.summary(0.95, "fisher")
    spread = table.iloc[-1]
    figures = {"log_likelihood": test.log_likelihood, "sigma": workings.sigma}
    figures["log_sigma_se"] = spread["standard_error"] / spread["estimate"]
    figures["cov_b0_energy"] = workings.regression.covariance[0, 1]
    names = {"b0": ("intercept", 1), "energy_eV": (T, 1), "energy": (T, 1), spread.name: (spread.name, 1)} | names
    for printed, (key, factor) in names.items():
        if key in table.index:
            row = table.loc[key]
            low, high = sorted([factor * row["low"], factor * row["high"]])
            error = abs(factor) * row["standard_error"]
            figures |= {printed: factor * row["estimate"], f"{printed}_se": error, f"var_{printed}": error**2}
            figures |= {f"{printed}_low95": low, f"{printed}_high95": high}
    return figures[quantity]


@pytest.mark.parametrize("name", DATA_SETS)
def test_every_result_is_matched(outside, name):
    folder = outside / "accelerated"
    results = pd.read_csv(folder / "results.csv")
    assert set(results["dataset"]) == set(DATA_SETS)
    for model, rows in results[results["dataset"] == name].groupby("model"):
        stresses, options, names = MODELS.get("weibull_power" if "kV" in model else model, (HEAT, {}, {}))
        test = rl.accelerated.fit(read(folder, name, model, stresses), stresses, model.split("_")[0], **options)
        found = {quantity: computed(test, model, quantity, names) for quantity in rows["quantity"]}
        assert found == pytest.approx(dict(zip(rows["quantity"], rows["computed"], strict=True)), rel=2e-5), model


def test_mylar_is_told_that_its_highest_field_breaks_the_power_law(outside):
    data = rl.read_life_data(outside / "accelerated/mylar.csv", stress_columns=[FIELD])
    (warning,) = rl.accelerated.fit(data, {FIELD: "power"}, "lognormal").warnings
    assert "(p = 0.0058). The highest stress, 361.4 kV/mm, breaks it" in warning
    assert not rl.accelerated.fit(data, {FIELD: "power"}, "lognormal", leave_out={FIELD: 361.4}).warnings

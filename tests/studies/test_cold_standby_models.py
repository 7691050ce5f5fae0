"""Other candidates than the thesis's ten in the cold-standby contest."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize, special, stats

import reliab_lab as rl
from reliab_lab.fitting.models import MODELS
from reliab_lab.studies import cold_standby as study
from reliab_lab.studies.cold_standby import wording

DESIGN = study.Design([1500], [1], sample_size=200, samples=2, tolerance=0.01, models=["gamma", "loglogistic", "W"])


@pytest.fixture(scope="module")
def fits():
    return study.simulate(DESIGN)


@pytest.fixture
def add_model():
    """Adds a model named "mine" for one test."""
    yield lambda family: rl.fitting.add_model("mine", family.logsf, family.logpdf)
    MODELS.pop("mine", None)


def least_divergence(t, density, family):
    def divergence(logs):
        shape, scale = np.exp(logs)
        return integrate.simpson(density * (np.log(density) - family.logpdf(t, shape, scale=scale)), x=t)

    return optimize.minimize(divergence, [0, 0.5], method="Nelder-Mead", options={"fatol": 1e-10}).fun


@pytest.mark.parametrize("name, family", [("gamma", stats.gamma), ("loglogistic", stats.fisk)])
def test_a_newcomer_against_scipy(fits, name, family):
    lives = DESIGN.lives(1, 1500)[1]
    expected = family(*family.fit(lives, floc=0))
    row = fits.query("model == @name and sample == 1").iloc[0]
    assert row["minus_two_loglik"] == approx(-2 * expected.logpdf(lives).sum(), abs=1e-4)
    assert row["aic"] == approx(row["minus_two_loglik"] + 4)
    assert row["mean_error_percent"] == approx(100 * abs(expected.mean() / 3000 - 1), abs=0.01)
    assert study.distribution(row).sf(2000) == approx(expected.sf(2000), rel=1e-4)


def test_a_newcomer_does_not_change_the_fits_of_the_thesis(fits):
    alone = study.simulate(replace(DESIGN, models=study.Design().models)).query("model == 'W'")
    beside = fits.query("model == 'W'")[alone.columns]
    pd.testing.assert_frame_equal(beside.reset_index(drop=True), alone.reset_index(drop=True))


def test_without_noise_the_gamma_is_exact_and_the_loglogistic_is_as_integrated():
    limits = study.noise_free(DESIGN).loc[1]
    assert limits.loc["gamma", "kl_x1000"] == approx(0, abs=1e-6)
    assert limits.loc["gamma", "b01_error_percent"] == approx(0, abs=1e-3)

    t = np.geomspace(1e-6, 40, 2000)
    least = least_divergence(t, t * np.exp(-t), stats.fisk)  # from the sum of two exponential lives
    assert limits.loc["loglogistic", "kl_x1000"] == approx(1000 * least, rel=1e-5)


def test_an_added_model_competes_as_its_built_in_twin_does(fits, add_model):
    add_model(stats.fisk)
    design = replace(DESIGN, models=["mine", "loglogistic"])
    aic = study.simulate(design).pivot(index="sample", columns="model", values="aic")
    assert aic["mine"].to_numpy() == approx(aic["loglogistic"].to_numpy(), abs=1e-5)
    divergence = study.noise_free(design).loc[1, "kl_x1000"]
    assert divergence["mine"] == approx(divergence["loglogistic"], rel=1e-5)


def test_a_corrected_formula_is_not_answered_from_old_checkpoints(fits, add_model, tmp_path):
    add_model(stats.fisk)
    design = replace(DESIGN, models=["mine", "W"])
    study.simulate(design, checkpoint_dir=tmp_path)
    add_model(stats.gamma)
    again = study.simulate(design, checkpoint_dir=tmp_path)
    assert again.query("model == 'mine'")["aic"].to_list() == approx(fits.query("model == 'gamma'")["aic"].to_list())


@pytest.mark.parametrize(
    "models, message",
    [(["W"], "at least two"), ("gamma", "at least two"), (["W", "W"], "twice"), (["W", "gama"], "gamma")],
)
def test_a_bad_list_of_models_is_refused(models, message):
    with pytest.raises(rl.InputError, match=message):
        study.Design(models=models)


def test_the_conclusion_names_a_newcomer_that_wins():
    divergence = pd.DataFrame({1.0: [0.0, 2.0]}, index=["gamma", "W"])
    worst_error = pd.Series({"gamma": 0.0, "W": 50.0})
    firsts = pd.DataFrame({"seed 1": {"gamma": 9, "W": 1}})
    advice, places, _ = wording.contest_conclusion(divergence, worst_error, firsts)
    assert advice.startswith("Use gamma for this system: it matches the exact distribution")
    assert places.endswith("gamma takes 9 of 10 first places and the Weibull 1.")  # one seed has no range


@pytest.mark.parametrize("own, weibull, recommended", [(4, 81, True), (61, 39, False), (8, 3, False), (30, 90, False)])
def test_the_closest_model_is_recommended_only_if_its_tail_is_good(own, weibull, recommended):
    divergence = pd.DataFrame({1.0: [0.1, 0.8, 7.0]}, index=["EW", "CWG", "W"])
    worst_error = pd.Series({"EW": own, "CWG": 70, "W": weibull})
    firsts = pd.DataFrame({"seed 1": {"EW": 7, "CWG": 2, "W": 1}, "seed 2": {"EW": 5, "CWG": 4, "W": 1}})
    advice, places, _ = wording.contest_conclusion(divergence, worst_error, firsts)
    assert ("Use EW" in advice) == recommended
    assert ("do not rely on it for early failures" in advice) != recommended
    assert f"at most {own}%, against 70% for CWG and {weibull}% for the Weibull" in advice
    assert places.endswith("over 2 seeds EW takes 5 to 7.")


def test_an_added_model_whose_reliability_underflows_still_competes(add_model):
    add_model(stats.gompertz)  # SciPy takes the logarithm of its R
    found = study.noise_free(replace(DESIGN, unit_shapes=[2], models=["mine", "W"])).loc[(2, "mine"), "kl_x1000"]
    t = np.linspace(1e-3, 8, 2000)
    # The density of the sum of two Rayleigh lives has a closed form.
    exact = t * np.exp(-(t**2)) + np.sqrt(np.pi / 2) * (t**2 - 1) * np.exp(-(t**2) / 2) * special.erf(t / np.sqrt(2))
    assert found == approx(1000 * least_divergence(t, exact, stats.gompertz), rel=1e-4)


def test_an_added_density_that_underflows_is_refused_with_the_remedy(add_model):
    add_model(stats.invweibull)
    with pytest.raises(rl.FitError, match="write the logarithm out"):
        study.noise_free(replace(DESIGN, models=["mine", "W"]))

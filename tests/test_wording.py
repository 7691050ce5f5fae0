import re

import pytest
from scipy import stats

import reliab_lab as rl
from reliab_lab.distributions.two_modes import WeibullLimited, WeibullMixture
from reliab_lab.fitting import estimate
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.uncertainty import bounds
from reliab_lab.systems.in_words import life_in_words
from reliab_lab.text.names import method_name, model_name, parameter_name, parameter_values

WEIBULL = rl.Weibull(2, 1000)
WEIBULL_WORDS = "Weibull with shape 2 and scale 1000 h"


def test_no_name_is_a_key_or_an_abbreviation():
    names = [method_name(key) for key in (*bounds.METHODS, *estimate.METHODS)]
    for key, model in MODELS.items():
        parameters = [parameter_name(name, key) for name in model.links]
        assert len(set(parameters)) == len(parameters)
        assert model.title in ("", model_name(key))
        names += [model_name(key), *parameters]
    assert [name for name in names if re.search(r"_|\d|[A-Z]{2}|Kw|^mle$|^\w$", name)] == []


@pytest.mark.parametrize(
    ("life", "words"),
    [
        (WEIBULL, WEIBULL_WORDS),
        (rl.Weibull(2, 1000, 5), "three-parameter Weibull with shape 2, scale 1000 h and threshold 5 h"),
        (rl.Exponential(40), "exponential with mean life 40 h"),
        (rl.Normal(50, 4), "normal with mean 50 h and standard deviation 4 h"),
        (rl.Lognormal(5, 0.5), "lognormal with log-mean 5 and log standard deviation 0.5"),
        (rl.KwCWG(30, beta=2, a=3), "exponentiated Weibull with scale 30 h, shape 2 and inner power 3"),
        (WeibullLimited(0.25, WEIBULL), "shape 2, scale 1000 h and share that can fail 25%"),
        (WeibullMixture(0.25, WEIBULL, rl.Weibull(3, 7)), "second scale 7 h and first mode's share 25%"),
        (rl.fit(rl.LifeData([10, 30]), "exponential"), "exponential with mean life 20 h"),
        (rl.k_out_of_n(2, [WEIBULL] * 3), f"2 out of 3 units (each {WEIBULL_WORDS})"),
        (rl.series(WEIBULL, stats.uniform(0, 8)), f"2 units in series ({WEIBULL_WORDS}; a life with median 4 h)"),
    ],
)
def test_a_life_in_words(life, words):
    assert life_in_words(life, "h").endswith(words)


def test_an_added_model_keeps_its_own_names():
    worded = parameter_values({"gamma": 2.0, "wear_rate": 3.0, "scale": 40.0}, "my_model", "h")
    assert worded == {"gamma": "2", "wear rate": "3", "scale": "40 h"}
    assert model_name("my_model") == "my model"


def test_a_description_is_in_words_and_a_repr_keeps_the_key():
    fit = rl.fit(rl.LifeData([30, 49, 82]), "GE")
    assert fit.description == "generalised exponential by maximum likelihood"
    assert repr(fit).startswith("Fit(GE by maximum likelihood: gamma=")
    assert "GE" not in " ".join(fit.warnings)

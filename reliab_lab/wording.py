"""Numbers, models, methods and distributions as short text."""

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab.distributions import Exponential, Gamma, KwCWG, Loglogistic, Lognormal, Normal, Weibull
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.distributions.two_modes import WeibullCompeting, WeibullLimited, WeibullMixture

_MODELS = {
    "weibull": "Weibull",
    "weibull3": "three-parameter Weibull",
    "weibull_limited": "limited-population Weibull",
    "weibull_mixture": "Weibull mixture",
    "weibull_competing": "competing-risk Weibull",
    "weibull_competing_mixture": "competing-risk mixture",
    "W": "Weibull",
    "CEG": "complementary exponential-geometric",
    "EE": "exponentiated exponential",
    "GE": "generalised exponential",
    "CWG": "complementary Weibull-geometric",
    "EW": "exponentiated Weibull",
    "ECEG": "exponentiated complementary exponential-geometric",
    "GW": "generalised Weibull",
    "GCEG": "generalised complementary exponential-geometric",
    "Kw-E": "Kumaraswamy exponential",
    "Kw-CWG": "Kumaraswamy complementary Weibull-geometric",
}
_METHODS = {
    "mle": "maximum likelihood",
    "weibayes": "Weibayes",
    "posterior": "Bayesian posterior",
    "fisher": "Fisher matrix",
    "bain_engelhardt": "Bain and Engelhardt's formulas",
    "beta_binomial": "beta-binomial ranks",
    "pivotal": "pivotal quantities",
    "draws": "draws of the parameters",
    "benard": "Benard's median ranks",
    "exact": "exact median ranks",
    "cumulative_hazard": "Nelson's hazards",
    "crow": "Crow's exact method",
    "two_curves": "allowing for two curves that both fit",
    "robust": "a posterior widened for excess scatter",
}
_PARAMETERS = {
    "mu": "location μ",
    "sigma": "spread σ",
    "shape_1": "first shape",
    "scale_1": "first scale",
    "shape_2": "second shape",
    "scale_2": "second scale",
    "fraction": "share of units",
    "gamma": "scale",
    "beta": "shape",
    "alpha": "odds factor",
    "a": "inner power",
    "b": "outer power",
}
_PARAMETERS_OF_ONE_MODEL = {
    ("normal", "mu"): "mean",
    ("normal", "sigma"): "standard deviation",
    ("lognormal", "mu"): "log-mean",
    ("lognormal", "sigma"): "log standard deviation",
    ("exponential", "scale"): "mean life",
    ("weibull_limited", "fraction"): "share that can fail",
    ("weibull_mixture", "fraction"): "first mode's share",
    ("weibull_competing_mixture", "fraction"): "share open to the first mode",
}
_PLAIN_MODELS = {Gamma: "gamma", Loglogistic: "loglogistic", Lognormal: "lognormal", Normal: "normal"}
_BUILT_IN = {*_MODELS, *_PLAIN_MODELS.values(), "exponential"}
_MOST_NESTED = 2  # levels of a system that are spelt out


def number(value: Any, digits: int = 4) -> str:
    """``value`` to so many significant digits, without an exponent where that is readable."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        if isinstance(value, pd.Timestamp):
            return str(value).removesuffix(" 00:00:00")
        return "" if value is None or value is pd.NaT or value is pd.NA else str(value)
    if isinstance(value, Integral):
        return str(value)
    real = float(value)
    if not math.isfinite(real):
        return "" if math.isnan(real) else "∞" if real > 0 else "−∞"
    if 10 ** (digits - 1) <= abs(real) < 1e7:
        return f"{real:.0f}"
    return f"{real + 0.0:.{digits}g}"


def counted(count: int, noun: str, plural: str = "") -> str:
    """Such as "1 spare" or "1,200 spares"."""
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def chance(value: float) -> str:
    """A probability with enough digits to show how far it is from 1."""
    if not 0.99 < value < 1:
        return number(float(value), 3)
    return f"{value:.{2 - math.floor(math.log10(1 - value))}f}" if value < 1 - 1e-9 else f"1 − {1 - value:.2g}"


def formula(distribution: Any) -> str:
    """A distribution's repr, rounded for reading."""
    return re.sub(
        r"\d+\.\d+(e[-+]\d+)?", lambda found: number(float(found[0])), repr(distribution).replace(", threshold=0.0", "")
    )


def capitalised(text: str) -> str:
    """``text`` as the start of a sentence. The other letters keep their case."""
    return text[:1].upper() + text[1:]


def model_name(key: str) -> str:
    """A model as it is called within a sentence, such as "three-parameter Weibull" for "weibull3"."""
    return _MODELS.get(key, key.replace("_", " "))


def method_name(key: str) -> str:
    """A method of fitting, plotting or bounding as it reads after "by", such as "maximum likelihood" for "mle"."""
    return _METHODS.get(key, key.replace("_", " "))


def parameter_name(key: str, model: str = "") -> str:
    """A parameter in words. With its ``model`` the words are more exact: the normal's "mu" is the "mean"."""
    plain = key.replace("_", " ")
    if model and model not in _BUILT_IN:
        return plain
    return _PARAMETERS_OF_ONE_MODEL.get((model, key)) or _PARAMETERS.get(key, plain)


def is_time(key: str, model: str) -> bool:
    """Whether this parameter of this model is measured in the unit of time."""
    if model not in _BUILT_IN:
        return key == "scale"
    return model == "normal" or key in ("scale", "scale_1", "scale_2", "threshold", "gamma")


def parameter_values(params: Mapping[str, float], model: str, unit: str = "") -> dict[str, str]:
    """Each parameter's name and value in words, such as {"shape": "2.02", "scale": "95 hours"}."""
    worded = {}
    for key, value in params.items():
        if is_time(key, model):
            text = f"{number(value)} {unit}".strip()
        elif key == "fraction" and model in _BUILT_IN:
            text = f"{number(100 * value, 3)}%"
        else:
            text = number(value, 4 if key == "mu" else 3)
        worded[parameter_name(key, model)] = text
    return worded


def listed(items: list[str]) -> str:
    """Such as "a, b and c"."""
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def life_in_words(distribution: Any, unit: str = "") -> str:
    """A distribution, a fit or a system as a phrase, such as "Weibull with shape 2 and scale 1000 hours"."""
    return _life_in_words(distribution, unit, depth=0)


def _life_in_words(life: Any, unit: str, depth: int) -> str:
    if hasattr(life, "members"):
        return _system_in_words(life, unit, depth)
    found = _model_and_parameters(getattr(life, "fit", life))  # a part of a system holds its fit
    if found is None:
        return _foreign_life_in_words(life, unit)
    model, params = found
    values = [f"{name} {value}" for name, value in parameter_values(params, model, unit).items()]
    return f"{model_name(model)} with {listed(values)}"


def _model_and_parameters(life: Any) -> tuple[str, dict[str, float]] | None:
    """The name and the parameters that a fit would give to this life, or None if no model describes it."""
    match life:
        case Exponential():
            return "exponential", {"scale": life.scale}
        case Weibull(threshold=0):
            return "weibull", {"shape": life.shape, "scale": life.scale}
        case Weibull():
            return "weibull3", asdict(life)
        case WeibullLimited():
            return "weibull_limited", {"shape": life.weak.shape, "scale": life.weak.scale, "fraction": life.fraction}
        case WeibullCompeting(fraction=1):
            return "weibull_competing", _both_modes(life)
        case WeibullCompeting():
            return "weibull_competing_mixture", _both_modes(life) | {"fraction": life.fraction}
        case WeibullMixture():
            return "weibull_mixture", _both_modes(life) | {"fraction": life.fraction}
        case KwCWG():
            return _smallest_submodel(life)
        case object(model=str() as model, params=dict() as params):  # a fit
            return model, params
        case object(model=model, shapes=shapes, scale=scale) if hasattr(model, "links"):  # a user's added model
            return model.name, dict(zip(model.links, [*shapes, scale], strict=True))
    key = _PLAIN_MODELS.get(type(life))
    return (key, asdict(life)) if key else None


def _both_modes(life: WeibullMixture | WeibullCompeting) -> dict[str, float]:
    first, second = life.first, life.second
    return {"shape_1": first.shape, "scale_1": first.scale, "shape_2": second.shape, "scale_2": second.scale}


def _smallest_submodel(life: KwCWG) -> tuple[str, dict[str, float]]:
    free = {key: value for key, value in asdict(life).items() if key != "gamma" and value != 1}
    if not free:
        return "exponential", {"scale": life.gamma}
    names = [name for name, keys in SUBMODELS.items() if set(keys) == set(free)]
    return names[0] if names else "Kw-CWG", {"gamma": life.gamma, **free}


def _foreign_life_in_words(life: Any, unit: str) -> str:
    """A user's own subclass, or one of SciPy's, has parameters whose meaning is not known here."""
    median = f"{number(life.median())} {unit}".strip()
    return f"a life with median {median}"


def _system_in_words(system: Any, unit: str, depth: int) -> str:
    size = len(system.members)
    needed = getattr(system, "k", None)
    if needed is None:
        scheme = "a cold-standby pair"
    elif needed == size:
        scheme = f"{counted(size, 'unit')} in series"
    elif needed == 1:
        scheme = f"{size} units in parallel"
    else:
        scheme = f"{needed} out of {size} units"
    if depth >= _MOST_NESTED:
        return scheme
    kinds = Counter(_life_in_words(member, unit, depth + 1) for member in system.members)
    if len(kinds) == 1:
        return f"{scheme} (each {next(iter(kinds))})"
    members = [words if count == 1 else f"{count} × {words}" for words, count in kinds.items()]
    return f"{scheme} ({'; '.join(members)})"

"""Models, methods and parameters as a reader calls them, and names joined into a phrase."""

from collections.abc import Iterable, Mapping

from reliab_lab.text.numbers import amount, counted, number, percent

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
_BUILT_IN = {*_MODELS, "gamma", "loglogistic", "lognormal", "normal", "exponential"}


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
            text = amount(value, unit, 4)
        elif key == "fraction" and model in _BUILT_IN:
            text = percent(value)
        else:
            text = number(value, 4 if key == "mu" else 3)
        worded[parameter_name(key, model)] = text
    return worded


def quoted(name: str) -> str:
    return f"“{name}”"


def listed(items: Iterable[str], most: int | None = None, noun: str = "other") -> str:
    """Such as "a, b and c". More than ``most`` items become "a, b and 5 others", with that ``noun``."""
    items = list(items)
    if most and len(items) > most:
        items = [*items[: most - 1], counted(len(items) - most + 1, noun)]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)

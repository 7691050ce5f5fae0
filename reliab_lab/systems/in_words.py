"""Any life, be it a distribution, a fit or a system, as a phrase."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from reliab_lab.distributions import Exponential, Gamma, KwCWG, Loglogistic, Lognormal, Normal, Weibull
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.distributions.two_modes import WeibullCompeting, WeibullLimited, WeibullMixture
from reliab_lab.text.names import listed, model_name, parameter_values
from reliab_lab.text.numbers import amount, counted

_PLAIN_MODELS = {Gamma: "gamma", Loglogistic: "loglogistic", Lognormal: "lognormal", Normal: "normal"}
_MOST_NESTED = 2  # levels of a system that are spelt out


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
    return f"a life with median {amount(life.median(), unit, 4)}"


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

"""The models in the contest: the thesis's ten, which are fitted together, and any other that ``rl.fit`` knows."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution, KwCWG
from reliab_lab.distributions.kwcwg import SUBMODELS
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimation.batch import Closest
from reliab_lab.fitting.estimation.likelihood import Records
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.added import AddedModel
from reliab_lab.fitting.models.base import Model, Problem

THESIS_MODELS = tuple(SUBMODELS)
PARAMETERS = ["gamma", "alpha", "beta", "a", "b"]  # of the thesis's models
_IDEAL_SAMPLE = 10_000  # lives in a sample that stands for an endless one; this only scales the search's tolerance
_LEAST_LOG_SF = -700.0  # below this, R itself underflows
_FAR_TAILS = (
    " An endless sample reaches the age by which 1 system in 10¹² has failed. If log_pdf takes the logarithm of a "
    "density, as some of SciPy's do, it underflows there: write the logarithm out term by term."
)


def in_order(names: Iterable[str]) -> list[str]:
    """The thesis's models in its own order, which settles ties, and then the others."""
    given = list(dict.fromkeys(names))
    return [name for name in THESIS_MODELS if name in given] + [name for name in given if name not in THESIS_MODELS]


def checked_models(names: Sequence[str]) -> tuple[str, ...]:
    if isinstance(names, str) or len(names) < 2:
        raise InputError(f"models must list at least two, such as ['EW', 'gamma'], not {names!r}.")
    ordered = in_order(_checks.choice("model", name, MODELS) for name in names)
    if len(ordered) < len(names):
        raise InputError("models names a model twice. List each once.")
    return tuple(ordered)


def newcomers(names: Iterable[str]) -> list[Model]:
    """The models that the thesis did not try."""
    return [MODELS[name] for name in names if name not in THESIS_MODELS]


def parameter_columns(models: Iterable[Model]) -> list[str]:
    """The thesis's five parameters, and then any others of these models."""
    others = [parameter for model in models for parameter in model.links]
    return list(dict.fromkeys([*PARAMETERS, *others]))


def fingerprint(model: Model) -> str:
    """Tells a model from another of the same name, as when a user has corrected its formula."""
    example = model.distribution(dict.fromkeys(model.links, 0.6))  # a value that any kind of parameter may take
    return f"{model.name} {list(model.links)} {example.logsf([0.65, 1, 2, 5]).tolist()}"


def distribution(fit: pd.Series) -> Distribution:
    """The distribution of one row of fits, or of their averages. The row holds its model, or is labelled by it."""
    label = fit.name[-1] if isinstance(fit.name, tuple) else fit.name
    name = fit.get("model", label)
    if name in MODELS and name not in THESIS_MODELS:
        model = MODELS[name]
        return model.distribution({parameter: float(fit[parameter]) for parameter in model.links})
    return KwCWG(**fit[PARAMETERS].dropna().astype(float))


def _cannot_compete(model: Model, error: FitError, advice: str = "") -> FitError:
    return FitError(f"{model.name} cannot be fitted to these systems, so leave it out of models. {error}{advice}")


def _for_complete_lives(model: Model) -> Model:
    """A user's ln R may underflow in the far tail. It cancels from the likelihood of complete lives, so it is cut."""
    if not isinstance(model, AddedModel):
        return model
    shapes = [name for name in model.links if name != "scale"]

    def log_sf(*arguments: Array) -> Array:
        return np.maximum(model.log_sf(*arguments), _LEAST_LOG_SF)

    return AddedModel(model.name, log_sf, model.log_pdf, shapes)


def fit_newcomer(model: Model, lives: Array) -> dict[str, float]:
    """Its parameters on one sample, with the likelihood, the mean and the standard deviation that they give."""
    problem = Problem(LifeData(lives))
    try:
        model = model.for_problem(problem)
        peak = problem.optimum(model)
    except FitError as error:
        raise _cannot_compete(model, error) from None
    parameters = model.params(peak.theta[0], problem.unit)
    fitted = model.distribution(parameters)
    return parameters | {
        "log_likelihood": float(peak.value[0]) + problem.unit_correction,
        "at_boundary": not peak.regular[0],
        "mean": fitted.mean(),
        "sd": fitted.std(),
    }


def closest_newcomer(model: Model, exact: Distribution) -> Closest:
    """What the model would converge to on an endless sample from ``exact``."""
    times = np.geomspace(exact.ppf(1e-12), exact.isf(1e-14), 240)
    log_density = exact.logpdf(times)
    shares = times * np.exp(log_density)  # the trapezoid rule in ln t
    shares /= shares.sum()
    # The model's own search needs whole counts. It finds the right peak, which the exact shares then refine.
    problem = Problem(LifeData(times, counts=np.ceil(100 * _IDEAL_SAMPLE * shares)))
    try:
        model = model.for_problem(problem)
        searched = _for_complete_lives(model)
        start = problem.optimum(searched).theta
    except FitError as error:
        raise _cannot_compete(model, error, _FAR_TAILS if isinstance(model, AddedModel) else "") from None
    peak = searched.climb(Records.complete(times[None] / problem.unit, _IDEAL_SAMPLE * shares[None]), start)
    fitted = model.distribution(model.params(peak.theta[0], problem.unit))
    cross_entropy = -float(shares @ fitted.logpdf(times))
    entropy = -float(shares @ log_density)
    return Closest(fitted, cross_entropy - entropy, cross_entropy, not peak.regular[0])

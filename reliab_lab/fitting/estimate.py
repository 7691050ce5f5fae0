"""Fitting one model, and ranking several."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.result import CRITERIA, Fit


def by_likelihood(problem: Problem, name: str) -> Fit:
    if not problem.data.n_failures:
        raise FitError(
            "There are no failures, so no model can be fitted. Weibayes gives a lower bound on life from an assumed "
            "shape: rl.weibayes(data, shape=...)."
        )
    model = MODELS[name].for_problem(problem)
    peak = problem.optimum(model)
    log_likelihood = float(peak.value[0]) + problem.unit_correction
    return Fit(problem, model, peak.theta[0], log_likelihood, at_boundary=not peak.regular[0])


def fit(data: LifeData, model: str = "weibull", method: str = "mle") -> Fit:
    """Fits a life model."""
    return by_likelihood(Problem(checked_data(data)), _checks.choice("model", model, MODELS))


def compare(
    data: LifeData, models: Sequence[str] = ("weibull", "lognormal", "exponential", "normal"), criterion: str = "aic"
) -> pd.DataFrame:
    """Fits each model by maximum likelihood and ranks them by ``criterion`` (aic, bic or hq), best first.

    A model that cannot be fitted comes last, with the reason in ``note``.
    """
    names = [_checks.choice("model", name, MODELS) for name in ([models] if isinstance(models, str) else models)]
    criterion = _checks.choice("criterion", str(criterion).lower(), CRITERIA)
    if not names:
        raise InputError("models is empty. Name at least one, such as 'weibull'.")
    problem, rows = Problem(checked_data(data)), {}
    for name in names:
        try:
            result = by_likelihood(problem, name)
            rows[name] = [result.log_likelihood, result.aic, result.bic, result.hq, " ".join(result._model_warnings)]
        except FitError as error:
            rows[name] = [*[np.nan] * 4, str(error)]
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["log_likelihood", *CRITERIA, "note"])
    # Rounding keeps the order given among models that tie, whatever their last bits.
    return table.rename_axis("model").sort_values(criterion, kind="stable", key=lambda values: values.round(7))

"""Fitting one model, and ranking several."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.bounds.base import Estimate
from reliab_lab.fitting.likelihood import log_likelihood
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Model, Problem
from reliab_lab.fitting.ranks import POSITIONS
from reliab_lab.fitting.regression import DIRECTIONS, Regression
from reliab_lab.fitting.result import CRITERIA, Fit

METHODS = ("mle", "rank_regression", "hazard_plot")


def _model_for(problem: Problem, name: str) -> Model:
    if not problem.data.n_failures:
        raise FitError(
            "There are no failures, so no model can be fitted. Weibayes gives a lower bound on life from an assumed "
            "shape: rl.weibayes(data, shape=...)."
        )
    return MODELS[name].for_problem(problem)


def by_likelihood(problem: Problem, name: str) -> Fit:
    model = _model_for(problem, name)
    peak = problem.optimum(model)
    value = float(peak.value[0]) + problem.unit_correction
    return Fit(Estimate(problem, model, peak.theta[0], bool(peak.regular[0])), value)


def fit(
    data: LifeData,
    model: str = "weibull",
    method: str = "mle",
    *,
    direction: str | None = None,
    positions: str | None = None,
) -> Fit:
    """Fits a life model by "mle", "rank_regression" or "hazard_plot".

    Parameters
    ----------
    direction
        "x_on_y" regresses the time on the plotting height, as the standard does for ranks; "y_on_x" is the reverse, and
        the default for a hazard plot.
    positions
        The median ranks of a rank regression: "benard" (the default) or "exact".

    >>> fit(LifeData([30, 49, 82, 90, 96], [10, 45, 100]), method="rank_regression")
    Fit(Weibull by rank regression, x on y, Benard's median ranks: shape=2.02426, scale=94.9979)
    """
    problem, name = Problem(checked_data(data)), _checks.choice("model", model, MODELS)
    by_ranks = _checks.choice("method", method, METHODS) == "rank_regression"
    if (positions and not by_ranks) or (direction and method == "mle"):
        raise InputError(f"{'positions' if positions else 'direction'} belongs to method='rank_regression'.")
    if method == "mle":
        return by_likelihood(problem, name)
    regression = Regression(
        _checks.choice("direction", direction or ("x_on_y" if by_ranks else "y_on_x"), DIRECTIONS),
        _checks.choice("positions", positions or "benard", POSITIONS) if by_ranks else "cumulative_hazard",
    )
    chosen = _model_for(problem, name)
    theta, r_squared = regression.solve(problem, chosen)
    value = float(log_likelihood(chosen.terms, theta[None], problem.records)[0]) + problem.unit_correction
    return Fit(Estimate(problem, chosen, theta, regression=regression), value, method, r_squared)


def fit_modes(data: LifeData, model: str = "weibull", method: str = "mle") -> dict[str, Fit]:
    """A fit for each cause of failure, with the others as suspensions. The whole is ``rl.series`` of them."""
    if not checked_data(data).modes:
        raise InputError("The data name no failure modes. Give modes=..., or fit 'weibull_competing'.")
    fits = {}
    for mode in data.modes:
        try:
            fits[mode] = fit(data.for_mode(mode), model, method)
        except FitError as error:
            raise FitError(f"Mode {mode!r}: {error} Its data are data.for_mode({mode!r}).") from None
    return fits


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

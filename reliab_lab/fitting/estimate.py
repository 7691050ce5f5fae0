"""Fitting one model, and ranking several."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimation.likelihood import log_likelihood
from reliab_lab.fitting.estimation.rank_regression import DIRECTIONS, Regression
from reliab_lab.fitting.estimation.ranks import POSITIONS
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Model, Problem
from reliab_lab.fitting.result import CRITERIA, Fit, model_warnings
from reliab_lab.fitting.uncertainty.bounds.base import Estimate
from reliab_lab.text import pointers
from reliab_lab.text.message import caution, joined, reason

METHODS = ("mle", "rank_regression", "hazard_plot")


def _model_for(problem: Problem, name: str) -> Model:
    if not problem.data.n_failures:
        remedy = "Weibayes gives a lower bound on life from an assumed shape: rl.weibayes(data, shape=...)."
        raise FitError(caution("no_failures", "There are no failures, so no model can be fitted.", python=remedy))
    return MODELS[name].for_problem(problem)


def likelihood_estimate(problem: Problem, name: str) -> Estimate:
    """The maximum of a model's likelihood, in the form that the methods of bounding take."""
    model = _model_for(problem, name)
    peak = problem.optimum(model)
    return Estimate(problem, model, peak.theta[0], bool(peak.regular[0]))


def _fit_at_peak(estimate: Estimate) -> Fit:
    problem = estimate.problem
    peak = problem.optimum(estimate.model)
    return Fit(estimate, float(peak.value[0]) + problem.unit_correction)


def by_likelihood(problem: Problem, name: str) -> Fit:
    return _fit_at_peak(likelihood_estimate(problem, name))


def _regression(method: str, direction: str | None, positions: str | None) -> Regression:
    if method == "hazard_plot":
        return Regression(_checks.choice("direction", direction or "y_on_x", DIRECTIONS), "cumulative_hazard")
    return Regression(
        _checks.choice("direction", direction or "x_on_y", DIRECTIONS),
        _checks.choice("positions", positions or "benard", POSITIONS),
    )


@pointers.with_pointers
def fit(
    data: LifeData,
    model: str = "weibull",
    method: str = "mle",
    *,
    direction: str | None = None,
    positions: str | None = None,
) -> Fit:
    """Fits a life distribution to censored data, by maximum likelihood or by median rank regression.

    Parameters
    ----------
    data : LifeData
        The records, with at least one failure. They may be right-censored (suspensions), interval-censored,
        left-censored (found failed at the first look) or left-truncated (late entry).
    model : str, default "weibull"
        One of these, shown with its parameters, or a name given to ``rl.fitting.add_model``:

        - "weibull", "gamma", "loglogistic": shape, scale
        - "exponential": scale
        - "lognormal", "normal": mu, sigma
        - "weibull3": shape, scale, threshold
        - "weibull_limited", the limited failure population, where only some units can fail: shape, scale, fraction
        - "weibull_competing": shape_1, scale_1, shape_2, scale_2
        - "weibull_mixture", "weibull_competing_mixture": those four, and fraction
        - "Kw-CWG": gamma, alpha, beta, a, b
        - "W", "CEG", "EE", "GE", "CWG", "EW", "ECEG", "GW", "GCEG", "Kw-E": Kw-CWG with some of those fixed at 1
    method : {"mle", "rank_regression", "hazard_plot"}, default "mle"
        Maximum likelihood takes any model and any records. The other two draw a line through plotted points: they take
        failures and suspensions, and "weibull", "weibull3", "lognormal", "normal" or "loglogistic".
    direction : {"x_on_y", "y_on_x"}, optional
        For a line. "x_on_y" regresses the time on the plotting height, as the standard does, and is the default for
        ranks. "y_on_x" is the reverse, and the default for a hazard plot.
    positions : {"benard", "exact"}, optional
        The median ranks of a rank regression. By default Benard's.

    Returns
    -------
    Fit
        Its ``params``, ``distribution`` and ``warnings``, and its methods for bounds.

    Raises
    ------
    FitError
        If these data give the model no estimate. The message says what to use instead.

    References
    ----------
    IEC 61649:2008, Weibull analysis.

    Meeker and Escobar (1998), Statistical Methods for Reliability Data.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> data = rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])
    >>> rl.fit(data, method="rank_regression")
    Fit(Weibull by rank regression, x on y, Benard's median ranks: shape=2.02426, scale=94.9979)
    >>> print(f"{rl.fit(data, 'gamma').distribution.mean():.0f}")
    80
    """
    problem = Problem(checked_data(data))
    name = _checks.choice("model", model, MODELS)
    method = _checks.choice("method", method, METHODS)
    if positions and method != "rank_regression":
        raise InputError("positions belongs to method='rank_regression'.")
    if direction and method == "mle":
        raise InputError("direction belongs to method='rank_regression'.")
    if method == "mle":
        return by_likelihood(problem, name)

    regression = _regression(method, direction, positions)
    chosen = _model_for(problem, name)
    theta, r_squared = regression.solve(problem, chosen)
    value = float(log_likelihood(chosen.terms, theta[None], problem.records)[0]) + problem.unit_correction
    return Fit(Estimate(problem, chosen, theta, regression=regression), value, method, r_squared)


def fit_modes(data: LifeData, model: str = "weibull", method: str = "mle") -> dict[str, Fit]:
    """Independent competing risks: a fit for each cause of failure, with the other causes taken as suspensions.

    Parameters
    ----------
    data : LifeData
        Records whose failures name their modes.
    model : str, default "weibull"
        The model of every mode: any that ``rl.fit`` takes.
    method : {"mle", "rank_regression", "hazard_plot"}, default "mle"
        As for ``rl.fit``.

    Returns
    -------
    dict of str to Fit
        By mode. The life of the whole unit is ``rl.series`` of them.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> data = rl.LifeData([10, 20, 30, 40], modes=["seal", "seal", "seal", "shaft"])
    >>> fits = rl.fitting.fit_modes(data, "exponential")
    >>> print(f"{fits['seal'].params['scale']:.1f}, {fits['shaft'].params['scale']:.1f}")
    33.3, 100.0
    """
    if not checked_data(data).modes:
        raise InputError("The data name no failure modes. Give modes=..., or fit 'weibull_competing'.")
    fits = {}
    for mode in data.modes:
        try:
            fits[mode] = fit(data.for_mode(mode), model, method)
        except FitError as error:
            raise FitError(f"Mode {mode!r}: {error} Its data are data.for_mode({mode!r}).") from None
    return fits


def _comparison_row(problem: Problem, name: str) -> list[float | str]:
    try:
        estimate = likelihood_estimate(problem, name)
    except FitError as error:
        return [np.nan, np.nan, np.nan, np.nan, reason(error)]
    result = _fit_at_peak(estimate)
    return [result.log_likelihood, result.aic, result.bic, result.hq, joined(model_warnings(estimate))]


def compare(
    data: LifeData, models: Sequence[str] = ("weibull", "lognormal", "exponential", "normal"), criterion: str = "aic"
) -> pd.DataFrame:
    """Fits each model by maximum likelihood, and ranks them by an information criterion.

    With k parameters and n units, AIC = −2ℓ + 2k, BIC = −2ℓ + k ln n, and HQ = −2ℓ + 2k ln ln n.

    Parameters
    ----------
    data : LifeData
        The records.
    models : sequence of str, default ("weibull", "lognormal", "exponential", "normal")
        Any names that ``rl.fit`` takes, such as "gamma", "loglogistic" or "weibull3".
    criterion : {"aic", "bic", "hq"}, default "aic"
        What to rank by: Akaike's, the Bayesian, or Hannan and Quinn's criterion. Lower is better, and a lead of less
        than about 2 says little.

    Returns
    -------
    DataFrame
        A row for each model, best first, with the columns ``log_likelihood``, ``aic``, ``bic``, ``hq`` and ``note``.
        A model that cannot be fitted comes last, with the reason in ``note``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> data = rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])
    >>> rl.compare(data, ["exponential", "gamma", "weibull"])["aic"].round(1).to_dict()
    {'weibull': 54.3, 'gamma': 54.8, 'exponential': 58.1}
    """
    if isinstance(models, str):
        models = [models]
    names = [_checks.choice("model", name, MODELS) for name in models]
    criterion = _checks.choice("criterion", str(criterion).lower(), CRITERIA)
    if not names:
        raise InputError("models is empty. Name at least one, such as 'weibull'.")
    problem = Problem(checked_data(data))
    rows = {name: _comparison_row(problem, name) for name in names}
    figures = ["log_likelihood", *CRITERIA]
    table = pd.DataFrame(rows, [*figures, "note"], dtype=object).T.astype(dict.fromkeys(figures, float))
    # Rounding keeps the order given among models that tie, whatever their last bits.
    return table.rename_axis("model").sort_values(criterion, kind="stable", key=lambda values: values.round(7))

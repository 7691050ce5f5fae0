"""For the names that other libraries use, an error that says what to type here. None of them is an alias."""

from collections.abc import Callable, Mapping
from functools import partial, update_wrapper, wraps
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])

_FLAGS = 'rl.read_life_data(pd.DataFrame({"time": durations, "failed": event_observed}))'
_ARGUMENTS = {
    "failures right_censored suspensions": "rl.LifeData(failures=..., suspensions=...)",
    "durations event_observed": _FLAGS,
    "duration_col event_col": "rl.read_life_data(table, time_column=..., status_column=...)",
    "x c": 'rl.read_life_data(pd.DataFrame({"time": x, "censored": c})), if c holds only 0 and 1',
    "left_censored interval_censored": "rl.LifeData(intervals=[(last seen working, found failed), ...])",
}
_MODELS = {
    "WeibullFitter Fit_Weibull_2P weibull_min": "weibull",
    "Fit_Weibull_3P": "weibull3",
    "ExponentialFitter Fit_Exponential_1P": "exponential",
    "LogNormalFitter Fit_Lognormal_2P": "lognormal",
    "LogLogisticFitter Fit_Loglogistic_2P": "loglogistic",
    "Fit_Normal_2P": "normal",
    "Fit_Gamma_2P": "gamma",
    "Fit_Weibull_Mixture MixtureModel": "weibull_mixture",
    "Fit_Weibull_CR": "weibull_competing",
    "Fit_Weibull_DS": "weibull_limited",
}

# Each key lists names that share a remedy.
PACKAGE = {names: f'rl.fit(rl.LifeData(failures, suspensions), "{model}")' for names, model in _MODELS.items()} | {
    "Fitters": "rl.fit(data, model)",
    "Fit_Everything": "rl.compare(data)",
    "KaplanMeierFitter KaplanMeier ecdf": "rl.fitting.kaplan_meier(data)",
    "Turnbull": "rl.fitting.turnbull(data)",
    "NelsonAalenFitter NelsonAalen": "rl.plots.hazard_plot(data)",
    "CensoredData": "rl.LifeData(failures, suspensions, intervals)",
    "Weibull_Distribution": "rl.Weibull(shape=beta, scale=alpha)",
    "LogNormal Lognormal_Distribution": "rl.Lognormal(mu, sigma)",
    "Weibull_probability_plot Probability_plotting probability_plot plot": "fit.plot() or data.plot()",
    "read_csv read_excel load": "rl.read_life_data(path)",
}
_CURVES = {
    "sf SF predict survival_function_ survival_function_at_times reliability": "sf(times)",
    "cdf CDF ff cumulative_density_ cumulative_density_at_times": "cdf(times)",
    "pdf PDF density_at_times": "pdf(times)",
    "hazard HF hf hazard_ hazard_at_times": "hazard(times)",
    "CHF Hf cumulative_hazard_ cumulative_hazard_at_times": "logsf(times), which is minus the cumulative hazard",
    "ppf qf quantile b_life": "ppf(fraction_failed)",
    "isf percentile inverse_SF": "isf(fraction_surviving)",
    "median median_survival_time_": "median()",
    "mean mttf MTTF mtbf MTBF": "mean()",
    "rvs random random_samples": "rvs(size)",
}
DISTRIBUTION = {names: f"life.{call}" for names, call in _CURVES.items()} | {
    "fit": "rl.fit(rl.LifeData(failures, suspensions), model)",
    "plot": 'rl.plots.curves({"name": life})',
}
FIT = {names: f"fit.distribution.{call}" for names, call in _CURVES.items()} | {
    "print_summary results standard_errors alpha_SE beta_SE": "fit.summary()",
    "confidence_interval_ conf_int alpha_lower alpha_upper beta_lower beta_upper": "fit.summary(level=0.95)",
    "cb confidence_interval_survival_function_": "fit.reliability_interval(times)",
    "params_ parameters": "fit.params",
    "plot_survival_function": "rl.plots.survival_plot(fit)",
    "plot_cumulative_hazard": "rl.plots.hazard_plot(fit)",
    "probability_plot": "fit.plot()",
    "dist": "fit.distribution",
}
LIKELIHOOD_FIT = FIT | {
    "AIC AIC_": "fit.aic",
    "AICc": "fit.aic, which has no correction for a small sample",
    "BIC BIC_": "fit.bic",
    "loglik log_likelihood_ llf": "fit.log_likelihood",
}
WEIBULL_PARAMETERS = {"shape": "beta rho_", "scale": "alpha eta lambda_", "threshold": "gamma"}
OTHER_PARAMETERS = "alpha beta gamma eta lambda_ rho_ mu_ sigma_ alpha_ beta_ Lambda shape scale"
RECORDS = {
    "head tail describe summary columns shape values df to_csv to_pandas to_dataframe": "its table, .to_frame()",
}
LIFE_DATA = RECORDS | {
    "fit": "rl.fit(data)",
    "failures suspensions right_censored times durations event_observed": "data.to_frame()",
}


def explain(owner: str, name: str, remedies: Mapping[str, str]) -> None:
    """Raises the AttributeError that names the remedy, if there is one."""
    for names, remedy in remedies.items():
        if name in names.split():
            raise AttributeError(f"{owner} has no attribute {name!r}. Use {remedy}.")


class Pointing:
    """An object that knows what a user may have meant by an attribute that it lacks."""

    _remedies: ClassVar[Mapping[str, str]] = {}

    def _explain(self, name: str) -> None:
        explain(type(self).__name__, name, self._remedies)

    if not TYPE_CHECKING:  # or else every misspelt attribute would pass the type checker

        def __getattr__(self, name: str) -> Any:
            if not name.startswith("_") and not hasattr(type(self), name):
                self._explain(name)
            return object.__getattribute__(self, name)  # raises the usual error, also from within a property


def with_pointers(function: _Function) -> _Function:
    """Adds to the TypeError for another library's keyword how such data are given here."""

    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            return function(*arguments, **keywords)
        except TypeError as error:
            for names, remedy in _ARGUMENTS.items():
                if any(f"keyword argument {name!r}" in str(error) for name in names.split()):
                    raise TypeError(f"{error}. Build the data with {remedy}, and then call rl.fit(data).") from None
            raise

    return cast(_Function, call)


class _BoundWithHint(partial[Any]):
    def __repr__(self) -> str:
        return f"<a method: add brackets, as in fit.{self.func.__name__}()>"

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"There is no attribute {name!r} on {self!r}.")


class _MethodWithHint:
    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        update_wrapper(self, function)  # type: ignore[arg-type]

    def __get__(self, instance: Any, owner: type | None = None) -> Any:
        if instance is None:
            return self._function
        method = self._function.__get__(instance)
        return update_wrapper(_BoundWithHint(method), method)


def needs_brackets(function: _Function) -> _Function:
    """For a method that is a property in another library: used without brackets, it says so."""
    return cast(_Function, _MethodWithHint(function))

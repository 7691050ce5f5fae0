"""The failures to come, in plain words."""

from reliab_lab.errors import FitError
from reliab_lab.spares.failures import FailureForecast, Life, forecast_failures
from reliab_lab.wording import counted, number


def forecast(life: Life | None, horizon: float | None, level: float, seed: int) -> FailureForecast | str:
    """The forecast, or why there is none; "" if none was asked for."""
    if horizon is None:
        return ""
    if life is None:
        return "The failures to come cannot be forecast without a shape."
    if not life.data.n_suspensions:
        return "Every unit has failed, so there are no failures to come."
    try:
        return forecast_failures(life, horizon, level, seed=seed)
    except FitError as error:
        return f"The failures to come cannot be forecast. {error}"


def span(future: FailureForecast) -> str:
    return f"{future.periods.index[-1]:g} {future.fit.data.time_unit or 'units of time'}"


def told(future: FailureForecast | str) -> str:
    if isinstance(future, str):
        return future
    return (
        f"In another {span(future)}, expect {number(future.expected, 3)} failures among the "
        f"{counted(future.at_risk, 'unit')} still running: from {future.low} to {future.high}, with a chance of "
        f"{100 * future.level:g}%."
    )

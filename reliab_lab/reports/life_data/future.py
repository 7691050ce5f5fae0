"""The failures to come, in plain words."""

from reliab_lab.errors import FitError
from reliab_lab.reports.life_tables import Result
from reliab_lab.spares import FailureForecast, forecast_failures
from reliab_lab.wording import counted, number


def forecast(result: Result | None, horizon: float | None, level: float, seed: int) -> FailureForecast | str:
    """The forecast, or why there is none; "" if none was asked for."""
    if horizon is None:
        return ""
    if result is None:
        return "The failures to come cannot be forecast without a shape."
    if not result.data.n_suspensions:
        return "Every unit has failed, so there are no failures to come."
    try:
        return forecast_failures(result, horizon, level, seed=seed)
    except FitError as error:
        return f"The failures to come cannot be forecast. {error}"


def told(future: FailureForecast | str) -> str:
    if isinstance(future, str):
        return future
    span = f"{future.periods.index[-1]:g} {future.fit.data.time_unit or 'units of time'}"
    return (
        f"If the {counted(future.at_risk, 'unit')} that have not failed run for another {span}, expect "
        f"{number(future.expected, 3)} of them to fail: from {future.low} to {future.high}, with a chance of "
        f"{100 * future.level:g}%."
    )

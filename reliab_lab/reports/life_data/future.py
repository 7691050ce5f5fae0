"""The failures to come, in plain words."""

from reliab_lab.errors import FitError
from reliab_lab.spares.failures import FailureForecast, Life, forecast_failures
from reliab_lab.wording import counted, number

ALL_FAILED = "Every unit has failed, so there are no failures to come."


def forecast(life: Life | None, horizon: float | None, level: float, seed: int) -> FailureForecast | str:
    """The forecast, or why there is none; "" if none was asked for."""
    if horizon is None:
        return ""
    if life is None:
        return "The failures to come cannot be forecast without a shape."
    if not life.data.n_suspensions:
        return ALL_FAILED
    try:
        return forecast_failures(life, horizon, level, seed=seed)
    except FitError as error:
        return f"The failures to come cannot be forecast. {error}"


def span(horizon: float, unit: str) -> str:
    return f"{horizon:g} {unit or 'units of time'}"


def extent(future: FailureForecast) -> str:
    return f"{future.low:,} to {future.high:,}" if future.high else "none"


def told(future: FailureForecast | str) -> str:
    if isinstance(future, str):
        return future
    data = future.fit.data
    ahead = f"In another {span(future.periods.index[-1], data.time_unit)}"
    among = (
        f"of the {counted(future.at_risk, 'unit')} still running will fail, with a chance of {100 * future.level:g}%"
    )
    if not (data.n_failures and future.high):
        return f"{ahead}, {extent(future)} {among}."
    return f"{ahead}, {extent(future)} {among}; the expected number is {number(future.expected, 2)}."

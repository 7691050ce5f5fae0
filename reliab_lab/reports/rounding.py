"""The doubt about rounded times, as a notebook's parameters settle it."""

from reliab_lab.data.life_data import LifeData
from reliab_lab.fitting.checks import rounding
from reliab_lab.text.message import Message, doubt

_REMEDY = (
    "If they are rounded, set recorded_to to {step:g}, and rounding to up (a failure is found at the next check), "
    "nearest or down."
)


def doubts(data: LifeData, effect: str = "{change}", shape: float | None = None) -> list[Message]:
    """``effect`` says what the rounding does. By default it is the change in one Weibull fit to all the data."""
    told = f"The failure times look rounded to steps of {{size}}. {effect} {_REMEDY}"
    found = rounding.warnings(data, shape=shape) if data.n_failures else []
    return [doubt(warning.code, told, **warning.values) for warning in found]

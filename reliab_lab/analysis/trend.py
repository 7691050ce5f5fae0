"""Whether the risk of failure rises or falls with age."""

from dataclasses import dataclass

from reliab_lab.data.life_data import ROUNDINGS, LifeData
from reliab_lab.errors import FitError
from reliab_lab.fitting import Fit, Interval
from reliab_lab.fitting.checks.rounding import distorting_step
from reliab_lab.fitting.estimate import fit


@dataclass(frozen=True)
class Trend:
    """``kind`` is "wear", "early" or "unclear"; or "rounding", where rounded times may have made the trend."""

    kind: str
    shape: Interval


def trend_of(weibull: Fit, level: float, seed: int) -> Trend:
    shape = weibull.interval("shape", level, seed=seed)
    if shape.low <= 1 <= shape.high:
        return Trend("unclear", shape)
    if _rounding_allows_constant_risk(weibull.data, level):
        return Trend("rounding", shape)
    return Trend("wear" if shape.low > 1 else "early", shape)


def _rounding_allows_constant_risk(data: LifeData, level: float) -> bool:
    """Whether some direction of rounding leaves a Weibull shape of 1 within the bounds, or beyond them."""
    step = distorting_step(data)
    if step is None:
        return False
    try:
        fits = [fit(data.as_intervals(step, direction)) for direction in ROUNDINGS]
        shapes = [found.interval("shape", level, "likelihood_ratio") for found in fits]
    except FitError:
        return True
    return min(shape.low for shape in shapes) <= 1 <= max(shape.high for shape in shapes)

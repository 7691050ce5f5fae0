"""The demand for spares over a horizon, and the order that meets it with a stated chance."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.reading import dates
from reliab_lab.data.run_log import RunLog, checked_log, cut_at, lives_of
from reliab_lab.distributions import Weibull
from reliab_lab.errors import InputError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.spares import renewal, uncertainty


@dataclass(frozen=True, eq=False, repr=False)
class SparesForecast:
    """Made by ``forecast_spares``. Demand counts the failures from ``as_of`` to the end of lead time and horizon.

    Attributes
    ----------
    order
        The fewest spares that, with the stock, meet the demand with the chance ``service_level``.
    expected_demand, demand_interval
        The mean, and the central 90% range.
    demand
        The chance of each demand.
    orders
        By order size: ``chance_short``, ``expected_short``, ``expected_left`` and, given costs, ``expected_cost``.
    cheapest_order
        The order of least expected cost; None without costs.
    chance_short_before_delivery
        That the stock on hand runs out within the lead time, which no order can prevent.
    units
        Each running unit's ``age`` and ``chance_of_failure``, the likeliest first.
    data, life
        The life data known on ``as_of``, and the single Weibull that fits them best.
    """

    order: int
    service_level: float
    expected_demand: float
    demand_interval: tuple[int, int]
    demand: pd.Series
    orders: pd.DataFrame
    cheapest_order: int | None
    chance_short_before_delivery: float
    units: pd.DataFrame
    data: LifeData
    life: Weibull
    warnings: tuple[str, ...]

    def __repr__(self) -> str:
        return f"SparesForecast(order={self.order}, expected_demand={self.expected_demand:.1f})"


def quantile(demands: Array, level: float) -> int:
    return int(np.quantile(demands, level, method="inverted_cdf"))


def forecast_spares(
    log: RunLog,
    as_of: Any = None,
    horizon: float = 365,
    service_level: float = 0.90,
    *,
    stock: int = 0,
    lead_time: float = 0,
    new_positions: Any = 0,
    shape: float | tuple[float, float] | None = None,
    shortage_cost: float | None = None,
    leftover_cost: float | None = None,
    replicates: int | None = None,
    seed: int = 0,
) -> SparesForecast:
    """Simulates each running unit from its present age, with its replacements and the uncertainty of the fit.

    Parameters
    ----------
    log
        The fleet's runs.
    as_of
        The planning date; nothing later is used. By default, the end of the log.
    horizon, lead_time
        In days, or in the unit of the log's durations. The order arrives after ``lead_time`` and must then last for
        ``horizon``.
    service_level
        The chance that the order and the stock meet the demand.
    stock
        The spares on hand.
    new_positions
        How many positions start now, or a list of their start dates or delays.
    shape
        A Weibull shape, or a range (low, high), to use in place of an estimate. Needed with fewer than two failures.
    shortage_cost, leftover_cost
        Of each spare that is lacking, and of each left at the end.
    replicates
        By default 20,000, falling to 2,000 for a very large fleet and rising for a very high service level.
    seed
        Of the simulation.

    Returns
    -------
    SparesForecast
        The ``order``, the distribution of the demand, and ``warnings`` to read first.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from reliab_lab.studies import oilfield
    >>> rl.forecast_spares(oilfield.log(), as_of="2010-12-31", horizon=365, shape=(1, 3), stock=2).order
    10
    """
    moment = checked_log(log).clock.moment(as_of)
    level = _checks.probability("service_level", service_level)
    stock = _checks.whole("stock", stock)
    lead_time = _checks.non_negative("lead_time", lead_time)
    end = lead_time + _checks.positive("horizon", horizon)
    costs = _costs(shortage_cost, leftover_cost)
    rng = _checks.generator(seed)

    cut = cut_at(log, moment)
    data = lives_of(log, cut)
    ages = cut.age[cut.running]
    new = _delays(log, moment, new_positions)
    ends = uncertainty.shape_range(data, shape)
    count = _replicates(replicates, ages.size + new.size, level, costs)
    shapes, log_scales = uncertainty.draw(data, ends, count, rng)
    all_ages = np.append(ages, np.zeros(new.size))
    delays = np.append(np.zeros(ages.size), new)
    demands, early = renewal.simulate(shapes, log_scales, all_ages, delays, end, lead_time, rng)

    chances = np.bincount(demands) / count
    orders = _orders(chances, stock, costs)
    risks = renewal.chance_of_failure(shapes[:1000], log_scales[:1000], ages, end)
    units = pd.DataFrame({"age": ages, "chance_of_failure": risks}, pd.Index(cut.unit[cut.running], name="unit"))
    typical = ends[0] if ends[0] == ends[1] else float(np.median(shapes))
    life = fit(data).distribution if shape is None else weibayes(data, typical).distribution
    assert isinstance(life, Weibull)
    return SparesForecast(
        order=max(0, quantile(demands, level) - stock),
        service_level=level,
        expected_demand=float(demands.mean()),
        demand_interval=(quantile(demands, 0.05), quantile(demands, 0.95)),
        demand=pd.Series(chances, name="chance").rename_axis("demand"),
        orders=orders,
        cheapest_order=int(orders["expected_cost"].idxmin()) if costs else None,
        chance_short_before_delivery=float(np.mean(early > stock)) if lead_time else 0.0,
        units=units.sort_values("chance_of_failure", ascending=False, kind="stable"),
        data=data,
        life=life,
        warnings=_warnings(
            log, moment, as_of, data, ends if shape is not None else None, ages, int(cut.latest.sum()), end
        ),
    )


def _costs(shortage: float | None, leftover: float | None) -> tuple[float, float] | None:
    if (shortage is None) != (leftover is None):
        raise InputError("Give both shortage_cost and leftover_cost, or neither.")
    if shortage is None:
        return None
    return _checks.positive("shortage_cost", shortage), _checks.positive("leftover_cost", leftover)


def _replicates(given: int | None, positions: int, level: float, costs: tuple[float, float] | None) -> int:
    rarest = min(1 - level, costs[1] / sum(costs) if costs else 1)
    if rarest < 0.99e-4:
        raise InputError(
            "A risk below 1 in 10,000 is beyond what such data can tell. Lower service_level, or the ratio of the "
            "costs."
        )
    if given is not None:
        return _checks.whole("replicates", given, least=round(10 / rarest))
    return max(min(20_000, max(2_000, 20_000_000 // max(positions, 1))), round(50 / rarest))


def _delays(log: RunLog, moment: float, new_positions: Any) -> Array:
    if np.ndim(new_positions) == 0:
        return np.zeros(_checks.whole("new_positions", new_positions))
    delays = [
        dates.argument("new_positions", start) - moment
        if log.clock.dated and not isinstance(start, Real)
        else _checks.number("new_positions", start)
        for start in new_positions
    ]
    if min(delays, default=0) < 0:
        raise InputError("new_positions must start on or after as_of. Put earlier ones in the log.")
    return np.array(delays, dtype=float)


def _orders(chances: Array, stock: int, costs: tuple[float, float] | None) -> pd.DataFrame:
    beyond = np.append(np.cumsum(chances[::-1])[::-1][1:], 0)  # the chance that demand exceeds each supply
    short = np.cumsum(beyond[::-1])[::-1]
    supply = np.arange(stock, max(chances.size, stock + 1))
    held = np.minimum(supply, chances.size - 1)
    left = np.maximum(supply - short[0] + short[held], 0)
    table = pd.DataFrame({"chance_short": beyond[held], "expected_short": short[held], "expected_left": left})
    if costs:
        table["expected_cost"] = costs[0] * table["expected_short"] + costs[1] * table["expected_left"]
    return table.rename_axis("order")


def _warnings(
    log: RunLog,
    moment: float,
    as_of: Any,
    data: LifeData,
    assumed: tuple[float, float] | None,
    ages: Array,
    positions: int,
    end: float,
) -> tuple[str, ...]:
    found = []
    if as_of is None and log.clock.dated:
        found.append(f"No planning date was given, so the last date in the log is used: {log.clock.label(moment)}.")
    if assumed:
        shapes = f"{assumed[0]:g}" if assumed[0] == assumed[1] else f"between {assumed[0]:g} and {assumed[1]:g}"
        found.append(f"The shape is assumed to be {shapes}, and the forecast is only as good as that.")
    if not data.n_failures:
        found.append("Nothing has failed yet. As in Weibayes one failure is assumed, which errs on the safe side.")
    elif data.n_failures < 10:
        found.append(f"The forecast rests on {data.n_failures} failure(s), so its range is wide.")
    if idle := positions - ages.size:
        found.append(
            f"Not at risk, with no run in progress: {idle} of {positions} positions. Count any that will restart "
            "in new_positions."
        )
    if ages.size and np.median(ages) + end > 2 * data.greatest_age:
        found.append(
            "The horizon takes most units to over twice the greatest age seen, so it leans on the Weibull's form."
        )
    return tuple(found)

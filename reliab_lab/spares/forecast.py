"""The order for spares: a quantile of the posterior predictive distribution of the demand.

Each position is a renewal process. The order is the least s ≥ 0 with P(demand ≤ stock + s) ≥ service level.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from reliab_lab import _checks, _plotting
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.run_log import RunLog
from reliab_lab.distributions import Distribution
from reliab_lab.errors import InputError
from reliab_lab.spares import situation
from reliab_lab.spares.situation import Situation
from reliab_lab.text.cards import card
from reliab_lab.text.message import Message, doubts_among, other_than_doubts
from reliab_lab.text.numbers import amount, counted, exact_percent, number, percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SPANS_FOLLOWED = 5
_FEWER = 10  # the side questions are simulated on this many times fewer fleets than the order


@dataclass(frozen=True, eq=False, repr=False)
class SparesForecast:
    """Made by ``forecast_spares``. Demand counts the failures from ``as_of`` to the end of lead time and horizon.

    Attributes
    ----------
    order
        The fewest spares that, with the stock, meet the demand with the chance ``service_level``.
    expected_demand, demand_interval
        The mean, and the central 90% prediction interval.
    demand
        The chance of each demand.
    orders
        By order size: ``chance_short``, ``expected_short``, ``expected_left`` and, given costs, ``expected_cost``.
    cheapest_order
        The order of least expected cost; None without costs.
    chance_short_before_delivery, needed_before_delivery
        That the stock on hand runs out within the lead time, which no order can prevent; and the stock that would
        last through the lead time with the chance ``service_level``.
    units
        Each running unit's ``age`` and ``chance_of_failure``, the likeliest first.
    data, life
        The life data known on ``as_of``, and the single Weibull that fits them best; or None, and the life given.
    stock, lead_time, horizon
        As given.
    situation
        The fleet and the lives that it may have, for code that computes on them.
    warnings
        What to know before trusting the order, in plain words.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> forecast = rl.forecast_spares(rl.Exponential(1000), fleet_size=20, horizon=365, stock=30)
    >>> forecast.order, forecast.demand_interval
    (0, (3, 12))
    """

    order: int
    service_level: float
    expected_demand: float
    demand_interval: tuple[int, int]
    demand: pd.Series
    orders: pd.DataFrame
    cheapest_order: int | None
    chance_short_before_delivery: float
    needed_before_delivery: int
    units: pd.DataFrame
    data: LifeData | None
    life: Distribution
    stock: int
    lead_time: float
    horizon: float
    warnings: tuple[Message, ...]
    situation: Situation
    _side_replicates: int
    _side_seed: int

    @cached_property
    def models(self) -> pd.DataFrame:
        """By kind of life: its ``chance`` given the record, its ``weight`` in the order, and the ``order`` under it."""
        belief = self.situation.belief
        span = np.array([self.lead_time + self.horizon])
        rng = np.random.default_rng(self._side_seed)
        orders = []
        for source, weight in zip(belief.sources.values(), belief.weights, strict=True):
            if weight == 1:
                orders.append(self.order)
            else:
                demands = self.situation.demands([source.draw(self._side_replicates, rng)], span, rng)
                orders.append(max(0, quantile(demands, self.service_level) - self.stock))
        columns = {"chance": belief.chances, "weight": belief.weights, "order": orders}
        return pd.DataFrame(columns, pd.Index(belief.sources, name="life"))

    @cached_property
    def stock_lasts(self) -> float:
        """How long the stock alone meets the demand with the chance ``service_level``.

        It is followed for up to five times the lead time and the horizon together.
        """
        span = self.lead_time + self.horizon
        marks = np.geomspace(span / 1000, span, 100) if self.order else np.geomspace(span, SPANS_FOLLOWED * span, 50)
        rng = np.random.default_rng(self._side_seed)
        demands = self.situation.demands(self.situation.belief.draw(self._side_replicates, rng), marks, rng)
        run_out = np.mean(demands > self.stock, axis=0)
        return float(np.interp(1 - self.service_level, run_out, marks))

    def plot(self, **options: Any) -> "Axes":
        """The chance of each demand, split where the order and the stock run out.

        Parameters
        ----------
        **options
            Passed to ``rl.plots.demand_plot``, such as ``ax``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.forecast_spares(rl.Exponential(1000), fleet_size=20).plot(ax=rl.plots.figure()).get_xlabel()
        'Spares needed'
        """
        return _plotting.backend().demand_plot(self, **{"stock": self.stock, **options})

    def _repr_html_(self) -> str:
        unit = self.data.time_unit if self.data else ""
        low, high = self.demand_interval
        rows = [
            ["Expected demand", number(self.expected_demand, 3)],
            ["90% range of the demand", f"{low:,} to {high:,}"],
            ["In stock", f"{self.stock:,}"],
            ["Horizon", amount(self.horizon, unit, 4)],
        ]
        if self.lead_time:
            rows.append(["Lead time", amount(self.lead_time, unit, 4)])
            rows.append(["Chance of running out before delivery", percent(self.chance_short_before_delivery)])
        if self.cheapest_order is not None:
            rows.append(["Order of least expected cost", f"{self.cheapest_order:,}"])
        heading = f"Order {counted(self.order, 'spare')}" if self.order else "No order is needed"
        supply = "The order and the stock meet" if self.order else "The stock meets"
        lead = f"{supply} the demand with a chance of at least {exact_percent(self.service_level)}."
        return card(heading, rows=rows, lead=lead, warnings=self.warnings)

    def __repr__(self) -> str:
        return f"SparesForecast(order={self.order}, expected_demand={self.expected_demand:.1f})"


def quantile(demands: Array, level: float) -> int:
    return int(np.quantile(demands, level, method="inverted_cdf"))


def forecast_spares(
    log: RunLog | LifeData | Distribution,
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
    since: Any = None,
    running_ages: Any = None,
    fleet_size: int | None = None,
) -> SparesForecast:
    """Simulates each running unit from its present age, with its replacements and the uncertainty of its life.

    The life is one Weibull, unless the record makes a second cause of failure the likelier. Then early failures beside
    wear, two competing modes and one Weibull are each given their chance.

    Parameters
    ----------
    log
        The fleet's runs. With less data: a ``LifeData``, or a life that is known, such as ``rl.Exponential(mtbf)``.
    as_of
        The planning date; nothing later is used. By default, the end of the log.
    horizon, lead_time
        In days, or in the unit of the durations or lives. The order arrives after ``lead_time`` and must then last for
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
        By default 20,000, falling to 500 for a vast fleet and rising for a very high service level.
    seed
        Of the simulation.
    since
        A date, or a time for a log of durations. Only the running after it informs the life: for lives that drift.
    running_ages
        Without a run log: the age of each running unit. By default, those of the suspensions in the life data.
    fleet_size
        In place of ``running_ages``: how many are running, at ages mixed as in a fleet that has run for a long time.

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
    >>> rl.forecast_spares(rl.Exponential(1000), fleet_size=20, horizon=365).order  # Poisson, with a mean of 7.3
    11
    """
    level = _checks.probability("service_level", service_level)
    stock = _checks.whole("stock", stock)
    lead_time = _checks.non_negative("lead_time", lead_time)
    horizon = _checks.positive("horizon", horizon)
    span = lead_time + horizon
    costs = _costs(shortage_cost, leftover_cost)
    rng = _checks.generator(seed)

    if isinstance(log, RunLog):
        _refuse_unused("a run log, which tells them", running_ages=running_ages, fleet_size=fleet_size)
        known = situation.of_log(log, as_of, since, new_positions, shape, span)
    elif isinstance(log, LifeData):
        _refuse_unused("life data, which have no dates", as_of=as_of, since=since)
        known = situation.of_data(log, running_ages, fleet_size, new_positions, shape, span)
    else:
        known = situation.of_life(log, running_ages, fleet_size, new_positions)
        _refuse_unused("a known life", as_of=as_of, since=since, shape=shape)

    count = _replicates(replicates, known.positions.size, level, costs)
    early, demands = known.demands(known.belief.draw(count, rng), np.array([lead_time, span]), rng).T
    chances = np.bincount(demands) / count
    orders = _orders(chances, stock, costs)
    return SparesForecast(
        order=max(0, quantile(demands, level) - stock),
        service_level=level,
        expected_demand=float(demands.mean()),
        demand_interval=(quantile(demands, 0.05), quantile(demands, 0.95)),
        demand=pd.Series(chances, name="chance").rename_axis("demand"),
        orders=orders,
        cheapest_order=int(orders["expected_cost"].idxmin()) if costs else None,
        chance_short_before_delivery=float(np.mean(early > stock)) if lead_time else 0.0,
        needed_before_delivery=quantile(early, level) if lead_time else 0,
        units=known.units_at_risk(span, rng),
        data=known.fleet.data,
        life=known.life,
        stock=stock,
        lead_time=lead_time,
        horizon=horizon,
        warnings=(*doubts_among(known.warnings), *other_than_doubts(known.warnings)),
        situation=known,
        _side_replicates=max(count // _FEWER, min(count, 200)),
        _side_seed=int(rng.integers(2**63)),
    )


def _refuse_unused(source: str, **given: Any) -> None:
    for name, value in given.items():
        if value is not None:
            hint = " To give the horizon, name it: horizon=..." if name == "as_of" else ""
            raise InputError(f"{name} does not go with {source}. Leave it out.{hint}")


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
    positions = max(positions, 1)
    fewest = np.clip(100_000_000 // positions, 500, 2_000)
    return max(int(np.clip(20_000_000 // positions, fewest, 20_000)), round(50 / rarest))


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

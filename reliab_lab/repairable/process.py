"""A fitted NHPP, with confidence intervals and prediction intervals for what follows from it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.roots import rising_root
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.fitting.models.base import unlink
from reliab_lab.fitting.uncertainty.bounds.interval import Interval, interval_from, tails_of
from reliab_lab.repairable import crow, goodness
from reliab_lab.repairable.curves import POWER_LAW, Curve
from reliab_lab.repairable.draws import CurveDraws, draw
from reliab_lab.repairable.histories import Histories
from reliab_lab.repairable.likelihood import NhppLikelihood
from reliab_lab.repairable.scatter import Scatter, scatter_about
from reliab_lab.repairable.trend import WORSENING, TrendTest, supported_test
from reliab_lab.text.cards import card
from reliab_lab.text.numbers import confidence, exact_percent, number

METHODS = ("crow", "posterior", "robust", "fisher")
_FUTURES = 8  # for each draw
_MOST_REPAIRS = 1e15
_NO_CROW = (
    "Crow's exact bounds are for the shape and the present MTBF of a power law, on one machine or on several watched "
    "to one age. Leave method out."
)

# (trends, logs of the factor) -> a row for each value asked about, on a scale where Fisher bounds are symmetric
Quantity = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class RepairForecast:
    """The repairs to come on all the machines together.

    Attributes
    ----------
    expected
        What the fitted curve gives.
    low, high
        The prediction interval of the count. It covers both chance and the uncertainty of the curve.
    horizon, level
        The further running of each machine, and the chance that the range holds.
    """

    expected: float
    low: int
    high: int
    horizon: float
    level: float

    def _repr_html_(self) -> str:
        row = [number(self.expected, 3), f"{self.low:,} to {self.high:,}"]
        lead = f"On all the machines together, if each runs for another {number(self.horizon)}."
        return card("Repairs to come", ["expected", f"{exact_percent(self.level)} range"], [row], lead=lead)


class Process:
    """The curve fitted to what happened beyond the age ``since``. Only a log-linear one may start later than 0.

    A ``rival`` is another curve that the data allow. The default bounds on the current MTBF and on forecasts are then
    widened, until the rival, given its weight, puts no more beyond them than the level allows.
    """

    def __init__(self, histories: Histories, curve: Curve, since: float = 0.0) -> None:
        self.histories = histories
        self.curve = curve
        self.since = since
        self.likelihood = NhppLikelihood(histories.after(since) if since else histories, curve)
        self.peak = self.likelihood.peak()
        self.rival: Process | None = None
        self.rival_weight = 0.0
        self._draws: dict[float | None, CurveDraws] = {}

    @cached_property
    def scatter(self) -> Scatter:
        return scatter_about(self.peak)

    @property
    def trend_scatter(self) -> float:
        return self.scatter.of_trend.ratio if self.scatter.is_shown else 1.0

    def trend_test(self, significance: float) -> TrendTest:
        """Over the ages to which the curve was fitted."""
        return supported_test(self.likelihood.histories, self.curve, self.scatter, significance)

    def goodness_of_fit(self, significance: float) -> HypothesisTest:
        return goodness.cramer_von_mises(self.likelihood, significance, self.trend_scatter)

    def method_for(self, method: str | None, is_exact: bool = False) -> str:
        """``is_exact`` says whether Crow has bounds for the quantity."""
        is_exact = is_exact and crow.applies(self.likelihood)
        if method is None:
            if self.scatter.is_shown:
                return "robust"
            return "crow" if is_exact else "posterior"
        if _checks.choice("method", method, METHODS) == "crow" and not is_exact:
            raise FitError(_NO_CROW)
        return method

    def draws(self, method: str, tails: Array) -> CurveDraws:
        tail = float(tails[-1]) if method == "robust" else None
        if tail not in self._draws:
            if tail is None:
                self._draws[None] = draw(self.peak)
            else:
                count = self.scatter.of_count.widening(tail)
                trend = self.scatter.of_trend.widening(tail)
                self._draws[tail] = draw(self.peak, count, trend, self.scatter.correlation)
        return self._draws[tail]

    def estimate(self, quantity: Quantity) -> Array:
        return quantity(np.array([self.peak.trend]), np.array([self.peak.log_factor]))[:, 0]

    def standard_error(self, quantity: Quantity) -> Array:
        """In a Poisson process, where the count and the trend are uncorrelated."""
        step = 1e-4
        trends = self.peak.trend + step * self.peak.trend_error * np.array([1, -1, 0, 0])
        log_counts = np.log(self.likelihood.n) + step / np.sqrt(self.likelihood.n) * np.array([0, 0, 1, -1])
        values = quantity(trends, log_counts - self.likelihood.pooled(trends)[0])
        return np.hypot(values[:, 0] - values[:, 1], values[:, 2] - values[:, 3]) / (2 * step)

    def limits(self, quantity: Quantity, tails: Array, method: str) -> Array:
        """A row for each tail."""
        if method == "fisher":
            return self.estimate(quantity) + special.ndtri(tails)[:, None] * self.standard_error(quantity)
        draws = self.draws(method, tails)
        return np.quantile(quantity(draws.trend, draws.log_factor), tails, axis=1, method="inverted_cdf")

    def _scaled(self, ages: Any) -> Array:
        return (np.ravel(ages)[:, None] - self.since) / self.likelihood.span

    def _summed(self, term: Callable[[Array, Array], Array], trends: Array) -> Array:
        """The log of a sum over the machines, from each one's ``term(trend, end)``, which is a log too."""
        ends, machines = self.likelihood.ends, self.likelihood.machines
        if trends.size > 100 and ends.size > 10:  # many draws: a smooth function of the trend needs fewer points
            grid = np.unique(np.quantile(trends, special.ndtr(np.linspace(-4, 4, 81))))
            return np.interp(trends, grid, self._summed(term, grid))
        logs = term(trends[:, None], ends)
        largest = logs.max(axis=1)
        return largest + np.log(np.exp(logs - largest[:, None]) @ machines)

    def log_mtbf(self, ages: Any) -> Quantity:
        """With None, the inverse of the machines' mean rate, each at the age that it has reached."""

        def at_ages(trend: Array, log_factor: Array) -> Array:
            return np.log(self.likelihood.span) - log_factor - self.curve.log_rate(trend, self._scaled(ages))

        def at_present(trend: Array, log_factor: Array) -> Array:
            running = self.likelihood.span * self.likelihood.histories.n_machines
            return (np.log(running) - log_factor - self._summed(self.curve.log_rate, trend))[None]

        return at_present if ages is None else at_ages

    def log_repairs(self, ages: Any) -> Quantity:
        """Of one machine, from ``since`` to each age."""
        return lambda trend, log_factor: log_factor + self.curve.log_total(trend, self._scaled(ages))

    @cached_property
    def _before(self) -> tuple[Array, Array]:
        """The ages of the repairs that the curve leaves out, and what each adds to a machine's mean number."""
        ages = np.sort(self.histories.age[self.histories.age <= self.since]) if self.since else np.zeros(0)
        return ages, 1 / (self.histories.n_machines - np.searchsorted(np.sort(self.histories.end), ages))

    @cached_property
    def repairs_before(self) -> float:
        """The mean number of repairs of a machine up to ``since``, as counted."""
        return float(self._before[1].sum())

    def parameters(self) -> dict[str, tuple[Quantity, str]]:
        """Each parameter's quantity, and the link between the two."""
        span = self.likelihood.span
        if self.curve is POWER_LAW:
            return {
                "shape": (lambda shape, _: np.log(shape)[None], "log"),
                "scale": (lambda shape, log_factor: (np.log(span) + (np.log(shape) - log_factor) / shape)[None], "log"),
            }
        return {
            "gamma0": (
                lambda rise, log_factor: (log_factor - np.log(span) - rise * self.since / span)[None],
                "identity",
            ),
            "gamma1": (lambda rise, _: (rise / span)[None], "identity"),
        }

    def params_at(self, trends: Array, log_factors: Array) -> dict[str, Array]:
        with np.errstate(over="ignore"):
            return {name: unlink(link, of(trends, log_factors)[0]) for name, (of, link) in self.parameters().items()}

    def _rivals_level(self, level: float, side: str = "two-sided") -> float:
        """The bounds reach at least to its median."""
        return max(1 - (1 - level) / self.rival_weight, 1e-6 if side == "two-sided" else 0.5)

    def mtbf(self, ages: Any, level: float, side: str, method: str | None) -> Interval:
        own = self.own_mtbf(ages, level, side, method)
        if self.rival is None or method is not None or (ages is not None and np.any(ages <= self.rival.since)):
            return own
        return _spanning(own, self.rival.mtbf(ages, self._rivals_level(level, side), side, None))

    def own_mtbf(self, ages: Any, level: float, side: str, method: str | None) -> Interval:
        """By this curve alone."""
        tails = tails_of(level, side)[:, 0]
        method = self.method_for(method, is_exact=ages is None)
        quantity = self.log_mtbf(ages)
        if method == "crow":
            limits = np.log(crow.mtbf_limits(self.likelihood, tails))[:, None]
        else:
            limits = self.limits(quantity, tails, method)
        return _from_logs(limits, self.estimate(quantity), np.shape(ages), level, side, method)

    def repairs(self, ages: Any, level: float, side: str, method: str | None) -> Interval:
        tails = tails_of(level, side)[:, 0]
        method = self.method_for(method)
        quantity = self.log_repairs(ages)
        limits = self.limits(quantity, tails, method)
        return _from_logs(limits, self.estimate(quantity), np.shape(ages), level, side, method)

    def forecast(self, horizon: float, level: float, seed: int) -> RepairForecast:
        tails = tails_of(level, "two-sided")[:, 0]
        ahead = horizon / self.likelihood.span

        def log_gain(trend: Array, end: Array) -> Array:
            later = self.curve.log_total(trend, end + ahead)
            share = -np.expm1(self.curve.log_total(trend, end) - later)
            return later + np.log(np.maximum(share, 1e-300))

        def log_mean(trend: Array, log_factor: Array) -> Array:
            return np.minimum(log_factor + self._summed(log_gain, trend), np.log(_MOST_REPAIRS))[None]

        draws = self.draws(self.method_for(None), tails)
        means = np.repeat(np.exp(log_mean(draws.trend, draws.log_factor)[0]), _FUTURES)
        rng = np.random.default_rng(seed)
        clustering = self.scatter.gaps.ratio - 1 if self.scatter.is_shown else 0.0
        if clustering > 0:
            means = rng.gamma(means / clustering, clustering)
        low, high = np.quantile(rng.poisson(means), tails, method="inverted_cdf")
        if self.rival:
            other = self.rival.forecast(horizon, self._rivals_level(level), seed)
            low, high = min(low, other.low), max(high, other.high)
        if high > _MOST_REPAIRS / 2:
            raise FitError("So far ahead, the record sets no limit to the repairs. Choose a shorter horizon.")
        return RepairForecast(float(np.exp(self.estimate(log_mean)[0])), int(low), int(high), horizon, level)

    def overhaul(self, cost_ratio: float, level: float) -> Interval:
        """``cost_ratio`` is the cost of an overhaul over that of a repair."""
        if (
            self.trend_test(1 - _checks.probability("level", level)).trend != WORSENING
            or self.peak.trend <= self.curve.flat
        ):
            raise FitError(
                f"At {confidence(level)} the repairs are not shown to come faster with age, so no age is "
                "shown at which an overhaul pays."
            )
        own = self.best_age(cost_ratio, level)
        if self.rival is None or self.rival.since > self.since:  # a later curve cannot see an earlier best age
            return own
        return _spanning(own, self.rival.best_age(cost_ratio, self._rivals_level(level)))

    def best_age(self, cost_ratio: float, level: float) -> Interval:
        """By this curve alone, and infinite wherever it does not rise."""
        tails = tails_of(level, "two-sided")[:, 0]
        span = self.likelihood.span
        start = self.since / span

        def log_best_age(trend: Array, log_factor: Array) -> Array:
            def excess(log_beyond: Array) -> Array:
                """At the best age, the present cost rate equals the mean cost rate of the whole cycle."""
                beyond = np.exp(log_beyond)
                present = log_factor + self.curve.log_rate(trend, beyond) + np.log(start + beyond)
                repairs = log_factor + self.curve.log_total(trend, beyond)
                return present - np.logaddexp(repairs, np.log(cost_ratio + self.repairs_before))

            reach = np.full(trend.shape, 25.0)
            root = rising_root(excess, -reach, reach, 1e-9)
            never = (trend <= self.curve.flat) | (root == reach)
            logs = np.where(root == -reach, -np.inf, np.log(span * (start + np.exp(root))))  # before the curve starts
            return np.where(never, np.inf, logs)[None]

        method = self.method_for(None)
        limits = self.limits(log_best_age, tails, method)
        found = _from_logs(limits, self.estimate(log_best_age), (), level, "two-sided", method)
        if not self.since:
            return found
        return replace(
            found, estimate=found.estimate or self._cheapest_seen(cost_ratio), high=max(found.high, self.since)
        )

    def _cheapest_seen(self, cost_ratio: float) -> float:
        """The age up to ``since`` at which a cycle costs least for its length, by the repairs as counted."""
        ages, weights = self._before
        earlier = np.cumsum(weights) - weights
        return float(ages[np.argmax(ages / (cost_ratio + earlier))])


def _spanning(own: Interval, other: Interval) -> Interval:
    if np.all((own.low <= other.low) & (other.high <= own.high)):
        return own
    low, high = np.minimum(own.low, other.low), np.maximum(own.high, other.high)
    if not low.ndim:
        low, high = float(low), float(high)
    return replace(own, low=low, high=high, method="two_curves")


def _from_logs(
    limits: Array, estimate: Array, shape: tuple[int, ...], level: float, side: str, method: str
) -> Interval:
    """Of a positive quantity. ``limits`` has a row for each tail."""
    with np.errstate(over="ignore"):
        return interval_from(np.exp(limits), np.exp(estimate).reshape(shape), (0.0, np.inf), level, side, method)

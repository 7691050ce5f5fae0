"""Imputation of exact times for rounded (interval-censored) failures, so that a test of fit ignores the rounding.

Nobody has said which way the times were rounded, so the model gets the reading that suits it best. Each failure is
then drawn from that fit, within its cell.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import ROUNDINGS, LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.rounding import distorting_step
from reliab_lab.fitting.checks.time_step import failure_times
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import LINES, WEIBULL, Line

_PARTS = 12  # of a cell; its halves and thirds, where rounded suspensions fall, are then edges of parts
_MOST_ROUNDS = 20
_MOST_SPREAD = 2_000_000  # failures, each of which becomes a row


@dataclass(frozen=True)
class _Reading:
    """One way to read the records: failures in cells, and suspensions at exact ages, each in order.

    ``unplaced`` of the units at the last stop did fail, in a cell whose width is unknown because the watch ended in it.
    """

    start: Array
    end: Array
    failed: Array
    stops: Array
    stopped: Array
    unplaced: int = 0

    @property
    def edges(self) -> Array:
        """A row for each cell: the edges of its parts."""
        return np.linspace(self.start, self.end, _PARTS + 1, axis=1)

    @property
    def middles(self) -> Array:
        return self.edges[:, :-1] + (self.end - self.start)[:, None] / (2 * _PARTS)

    def as_data(self) -> LifeData:
        intervals = np.column_stack([self.start, self.end])
        return LifeData((), self.stops, intervals, counts=np.append(self.stopped, self.failed))


@dataclass(frozen=True)
class _Fitted:
    """``shares`` divides each cell's failures among its parts. ``support`` is the log-likelihood of the records."""

    reading: _Reading
    life: Distribution
    shares: Array
    support: float


def untied(data: LifeData, model: str, seed: int) -> tuple[LifeData, str]:
    """Failures and suspensions on which to test ``model``, and what was done to get them ("" if nothing)."""
    step = distorting_step(data)
    if step is None:
        return data, ""
    return spread(data, step, model, seed), f"rounded times spread at random within their steps of {step:g}"


def stand_in(data: LifeData, step: float) -> LifeData:
    """Records of any kind as a Weibull would best explain them. What still speaks against it is not the rounding."""
    if data.is_right_censored and data.n_failures <= _MOST_SPREAD:
        return spread(data, step, "weibull", seed=0)
    readings = [Problem(data.as_intervals(step, direction)) for direction in ROUNDINGS]
    return max(readings, key=lambda problem: problem.optimum(WEIBULL).value[0]).data


def spread(data: LifeData, step: float, model: str, seed: int) -> LifeData:
    """Exact times that, rounded to ``step``, could have given these failures and suspensions."""
    fits = []
    for reading in _readings(data, step):
        with suppress(FitError):
            fits.append(_fitted(reading, LINES[model]))
    if not fits:
        raise FitError(
            f"The failure times look rounded to steps of {step:g}, and too few steps hold failures to judge a model. "
            "Record the times more finely."
        )
    # A child stream, since data simulated from the same seed would otherwise share these very draws.
    rng = np.random.default_rng(seed).spawn(1)[0]
    return _drawn(max(fits, key=lambda fitted: fitted.support), rng)


def _readings(data: LifeData, step: float) -> Iterator[_Reading]:
    times, failed = failure_times(data)
    ages, counts = data.arrays.of(SUSPENDED)
    stops, index = np.unique(ages, return_inverse=True)
    stopped = np.bincount(index, counts)
    # Most survivors were stopped together, at an age that may lie anywhere in the last cell.
    cut_short = stops.size and stopped[-1] > stopped.sum() / 2 and abs(stops[-1] - times[-1]) < 0.99 * step
    on_grid = stops.size and np.all(np.abs(stops / step - np.round(stops / step)) < 0.1)
    for before in ROUNDINGS.values():
        start, end = _cells(times, step, before)
        reading = _Reading(start, end, failed, stops, stopped)
        if cut_short:
            yield _without_last_cell(reading)
            continue
        yield reading
        if on_grid and stops[0] < times[-1]:  # the suspensions may have been rounded too
            yield replace(reading, stops=np.mean(_cells(stops, step, before), axis=0))


def _cells(times: Array, step: float, before: float) -> tuple[Array, Array]:
    """A failure cannot be recorded at 0, so the first step takes in all that came before it."""
    start = times - before * step
    return np.where(times < 1.1 * step, 0.0, start), start + step


def _without_last_cell(reading: _Reading) -> _Reading:
    """Every unit that reached the last cell is suspended at its start."""
    cut = reading.start[-1]
    unplaced = int(reading.failed[-1])
    earlier = reading.stops < min(cut, reading.stops[-1])
    stops = np.append(reading.stops[earlier], cut)
    stopped = np.append(reading.stopped[earlier], reading.stopped[~earlier].sum() + unplaced)
    return _Reading(reading.start[:-1], reading.end[:-1], reading.failed[:-1], stops, stopped, unplaced)


def _fitted(reading: _Reading, line: Line) -> _Fitted:
    """Maximum likelihood, by EM. A failure is seen only while its unit is watched, so where units leave during a
    cell its failures lie earlier than the model alone would put them."""
    problem = Problem(reading.as_data())
    theta = problem.optimum(line).theta
    edges = reading.edges
    left = edges[:, :-1].ravel() / problem.unit
    right = edges[:, 1:].ravel() / problem.unit
    stops_passed = np.searchsorted(reading.stops, reading.middles)
    watched = np.ones(reading.stops.size + 1)
    settled = False
    for done in range(_MOST_ROUNDS):
        life = line.distribution(line.params(theta[0], problem.unit))
        chances = np.maximum(-np.diff(life.sf(edges)) * watched[stops_passed], 1e-300)
        shares = chances / chances.sum(axis=1, keepdims=True)
        found = (shares * reading.failed[:, None]).ravel()
        watched = _still_watched(reading, stops_passed.ravel(), found)
        if settled or not stops_passed.any():
            break
        previous = theta
        in_parts = replace(problem.sketch(96), left=left, right=right, found=found)
        theta = line.climb(in_parts, theta).theta
        settled = done > 0 and np.abs(theta - previous).max() < 2e-3  # the first round knows no suspensions yet
    leaving = np.log(-np.diff(watched)) + life.logsf(reading.stops)
    support = reading.failed @ np.log(chances.sum(axis=1)) + reading.stopped @ leaving
    return _Fitted(reading, life, shares, float(support))


def _still_watched(reading: _Reading, stops_passed: Array, found: Array) -> Array:
    """The chance of not yet being suspended, at first and after each stop: Kaplan-Meier with the roles reversed."""
    failed_after = np.bincount(stops_passed, found, reading.stops.size + 1)[1:]
    at_risk = np.cumsum((failed_after + reading.stopped)[::-1])[::-1]
    return np.cumprod(np.append(1, 1 - reading.stopped / at_risk))


def _drawn(fitted: _Fitted, rng: np.random.Generator) -> LifeData:
    reading = fitted.reading
    life = fitted.life
    counts = rng.multinomial(reading.failed.astype(np.int64), fitted.shares).ravel()
    start = np.repeat(reading.edges[:, :-1], counts)
    end = np.repeat(reading.edges[:, 1:], counts)
    share = rng.random(start.size)
    times = life.isf(life.sf(start) + share * (life.sf(end) - life.sf(start)))
    # Far out in a tail the probabilities cannot tell a part's two ends apart.
    times = np.where((times > start) & (times < end), times, end - share * (end - start))
    stops = reading.stops.copy()
    stopped = reading.stopped.copy()
    if reading.unplaced:  # they are the next to fail among the units that reached the last cell
        at_risk = stopped[-1] - np.arange(reading.unplaced)
        hazard = np.cumsum(rng.standard_exponential(at_risk.size) / at_risk)
        last = life.isf(np.maximum(life.sf(stops[-1]) * np.exp(-hazard), 1e-300))
        times = np.append(times, last)
        stops[-1] = times.max()
        stopped[-1] -= reading.unplaced
    return LifeData(times, stops, counts=np.append(np.ones(times.size), stopped))

"""The posterior density of a location-scale model, the line z = slope·x + offset on probability paper.

The prior is probability-matching, so that a posterior quantile is a confidence bound. docs/methods.md gives the
reasons, and docs/accuracy.md the measured coverage.
"""

import math

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import INTERVAL, SUSPENDED
from reliab_lab.fitting.estimation.likelihood import Records
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import Line

# When time stops a test, the count of failures is random, and a bound on it must reach this far towards the next one.
# One half is Jeffreys's choice, but a count is discrete: that lets a 90% bound dip to 85%.
EXTRA_FAILURES = 2 / 3
_POINTS_AT_ONCE = 60_000


def open_share(problem: Problem, model: Line, theta: Array) -> float:
    """How far time, and not the failures, ended the test: the survivors' share of the cumulative hazard met.

    It is 0 if every unit failed, or was withdrawn at the moment of a failure.
    """
    if problem.failure_censored:
        return 0.0
    data = problem.data

    def hazard(time: Array) -> Array:
        with np.errstate(over="ignore"):
            height = np.minimum(model.height(list(theta), time / problem.unit), 30)
        return np.where(time > 0, -model.paper.log_sf(height), 0.0)

    met = hazard(data.arrays.time)
    if data.arrays.end is not None:
        met += np.where(data.arrays.status == INTERVAL, -np.expm1(met - hazard(data.arrays.end)) / 2, 0.0)
    if data.arrays.entry is not None:
        met -= hazard(data.arrays.entry)
    met *= data.arrays.count
    return float(met[data.arrays.status == SUSPENDED].sum() / met.sum())


class LineDensity:
    """ln of the density in (ln slope, offset), up to a constant. Times are in units of the latest.

    Covariates have a row of ``terms`` for each time and then each interval. They add terms·effects to z.
    """

    def __init__(self, model: Line, records: Records, share: float, terms: Array | None = None) -> None:
        self.terms = terms
        self.paper = model.paper
        self.x = model.abscissa(records.time[0])
        self.units = records.survived[0]
        self.is_failure = records.failed[0] > 0
        self.failed = records.failed[0, self.is_failure]
        self.is_stop = ~self.is_failure & (self.units > 0)
        self.found = records.found
        self.left = np.where(records.left > 0, model.abscissa(records.left), -np.inf)
        self.right = model.abscissa(records.right)
        self.exact_failures = self.failed.sum()
        self.failures = self.exact_failures + self.found.sum()
        self.extra_failures = EXTRA_FAILURES * share if self.failures else 1.0
        self.share = share
        self.slope_power = share - 1
        self.last_alive = np.append(self.x, self.left).max()
        self.all_entered_late = abs(self.units.sum() + self.found.sum()) < 0.5
        self.start = self._start_of_watch()
        # Without a failure between two known ages, or a unit watched from new, a flat line stays likely.
        flat_is_likely = self.all_entered_late or not (self.exact_failures or np.isfinite(self.left).any())
        self.flat_slope_power = 0.5 if flat_is_likely else 0.0

    def _start_of_watch(self) -> float:
        """The abscissa before which nothing tells when a unit failed, or −∞ if failures are timed from age 0."""
        if self.all_entered_late:
            return float(self.x.min())
        if self.exact_failures or not self.found.size:
            return -math.inf
        return float(np.concatenate([self.x, self.left[np.isfinite(self.left)], self.right]).min())

    def first_guess(self, log_slopes: Array) -> Array:
        """Offsets near the best for each slope: exact for a Weibull without intervals."""
        slopes = np.exp(log_slopes)

        def worn(x: Array) -> Array:
            return np.exp(slopes[:, None] * np.minimum(x - self.last_alive, 0))

        exposure = worn(self.x) @ self.units + (worn(self.left) + worn(self.right)) @ self.found / 2
        hazard = (self.failures + self.extra_failures) / np.maximum(exposure, 1e-12)
        return self.paper.from_hazard(hazard) - slopes * self.last_alive

    def __call__(self, log_slopes: Array, offsets: Array, effects: Array | None = None) -> Array:
        """The log density for each slope (rows) and each of its offsets (columns). ``effects`` has the same rows."""
        rows = max(1, _POINTS_AT_ONCE // (offsets.shape[1] * (self.x.size + 2 * self.found.size)))
        parts = [slice(first, first + rows) for first in range(0, log_slopes.size, rows)]
        with np.errstate(all="ignore"):
            value = np.vstack(
                [
                    self._log_density(log_slopes[part, None], offsets[part], None if effects is None else effects[part])
                    for part in parts
                ]
            )
        return np.where(np.isfinite(value), value, -1e300)

    def _log_density(self, log_slope: Array, offset: Array, effects: Array | None) -> Array:
        slope = np.exp(log_slope)

        def height(x: Array, rows: slice = slice(self.x.size, None)) -> Array:
            rise = slope * x
            if self.terms is not None and effects is not None:
                rise += effects @ self.terms[rows].T
            return rise[:, None] + offset[..., None]

        z = height(self.x, slice(self.x.size))
        log_survival = self.paper.log_sf(z)
        accrued = -log_survival @ self.units  # the cumulative hazard that all the units have met
        log_hazard = self.paper.log_pdf(z[..., self.is_failure]) - log_survival[..., self.is_failure]
        value = log_hazard @ self.failed + self.exact_failures * log_slope - accrued
        if self.found.size:
            at_left = self.paper.log_sf(height(self.left))
            risk = -np.expm1(self.paper.log_sf(height(self.right)) - at_left)
            value += (at_left + np.log(risk)) @ self.found
            accrued += (risk / 2 - at_left) @ self.found
        if self.share and self.failures and self.is_stop.sum() > 1:
            value += self.share * self._log_prior_for_cohorts(-log_survival[..., self.is_stop], accrued)
        return value + self._log_prior(log_slope, offset, accrued)

    def _log_prior_for_cohorts(self, hazard: Array, accrued: Array) -> Array:
        """Where the survivors differ in age, the slope rests partly on how the failures split among young and old.

        That is a second random count. It adds to the information, and needs its own extra failures.
        """
        units = self.units[self.is_stop]
        hazard = np.maximum(hazard, 1e-300)
        log_hazard = np.log(hazard)
        total = hazard @ units
        weighted = hazard * log_hazard
        variance = np.maximum((weighted * log_hazard) @ units / total - (weighted @ units / total) ** 2, 0)
        from_counts = variance / (1 + variance)
        return np.log1p(variance) / 2 + EXTRA_FAILURES * from_counts * np.log(accrued / (self.failures + 1))

    def _log_prior(self, log_slope: Array, offset: Array, accrued: Array) -> Array:
        value = self.slope_power * log_slope + self.extra_failures * np.log(accrued)
        if math.isfinite(self.start) and self.start < 0:
            # Lines that barely rise while the units are watched all look alike, and must not add up to a weight.
            rise = np.exp(log_slope) * -self.start / math.sqrt(12)
            value = value - (self.flat_slope_power - self.slope_power) * np.log1p(rise**-2) / 2
        if self.all_entered_late:  # nor must those under which hardly a unit would have lived to be watched
            value = value - np.log1p(-self.paper.log_sf(np.exp(log_slope) * self.start + offset))
        return value

"""The log-likelihood of the accelerated failure time (AFT) model, for every kind of record.

A failure adds ln f(z) + ln slope, a right-censored unit ln R(z), and an interval-censored or left-censored one
ln(R(z₁) − R(z₂)). Left truncation subtracts ln R at the entry age. Here z = row·θ: a row holds a record's terms and
then its log-time, so the last of θ is the slope. Without truncation ℓ is concave in θ.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp
from reliab_lab.data.life_arrays import FAILED, INTERVAL, LifeArrays
from reliab_lab.fitting.estimation.location_scale import Paper
from reliab_lab.fitting.models.lines import Line

_POINTS_AT_ONCE = 60_000


@dataclass(frozen=True, eq=False)
class Points:
    rows: Array
    counts: Array

    def merged(self) -> "Points":
        if not self.counts.size:
            return self
        rows, index = np.unique(self.rows, axis=0, return_inverse=True)
        return Points(rows, np.bincount(index.ravel(), self.counts))


@dataclass(frozen=True, eq=False)
class AftLikelihood:
    """ℓ, less its constants. A late entry is a survivor with a negative count.

    The rows of ``found`` are those of an interval's end. ``widths`` reach back to its start, and are ∞ from age 0.
    """

    line: Line
    failed: Points
    survived: Points
    found: Points
    widths: Array

    @classmethod
    def of(cls, line: Line, records: LifeArrays, terms: Array, origin: Array, spread: float) -> "AftLikelihood":
        """Each log-time is counted from its record's ``origin``, in units of ``spread``."""

        def points(times: Array, chosen: Array, sign: float = 1.0) -> Points:
            x = (np.log(times[chosen]) - origin[chosen]) / spread
            return Points(np.column_stack([terms[chosen], x]), sign * records.count[chosen])

        is_failure = records.status == FAILED
        is_interval = records.status == INTERVAL
        survived = points(records.time, ~is_failure & ~is_interval & (records.time > 0))
        if records.entry is not None:
            late = points(records.entry, records.entry > 0, sign=-1.0)
            survived = Points(np.vstack([survived.rows, late.rows]), np.append(survived.counts, late.counts))
        ends = records.time if records.end is None else records.end
        with np.errstate(divide="ignore"):
            widths = np.log(ends[is_interval] / records.time[is_interval]) / spread
        return cls(line, points(records.time, is_failure), survived, points(ends, is_interval), widths)

    def merged(self) -> "AftLikelihood":
        """The same, with equal records as one."""
        found = Points(np.column_stack([self.found.rows, self.widths]), self.found.counts).merged()
        ends = Points(found.rows[:, :-1], found.counts)
        return AftLikelihood(self.line, self.failed.merged(), self.survived.merged(), ends, found.rows[:, -1])

    @property
    def paper(self) -> Paper:
        return self.line.paper

    @property
    def size(self) -> int:
        return self.failed.counts.size + self.survived.counts.size + 2 * self.found.counts.size

    def __call__(self, theta: Array) -> Array:
        """ℓ at each row of ``theta``."""
        return np.concatenate([self._values(part) for part in in_batches(theta, self.size)])

    def _values(self, theta: Array) -> Array:
        slope = theta[:, -1]
        value = self.paper.log_pdf(theta @ self.failed.rows.T) @ self.failed.counts
        value += self.failed.counts.sum() * np.log(slope)
        value += self.paper.log_sf(theta @ self.survived.rows.T) @ self.survived.counts
        if self.widths.size:
            z = theta @ self.found.rows.T
            at_start = self.paper.log_sf(z - np.outer(slope, self.widths))
            value += (at_start + log1mexp(self.paper.log_sf(z) - at_start)) @ self.found.counts
        return value

    @cached_property
    def _timed(self) -> tuple[Array, Array, Array]:
        """The rows of the failures and the survivors together, with their counts of failures and of units."""
        rows = np.asfortranarray(np.vstack([self.failed.rows, self.survived.rows]))
        failed = np.concatenate([self.failed.counts, np.zeros(self.survived.counts.size)])
        return rows, failed, np.concatenate([self.failed.counts, self.survived.counts])

    def with_derivatives(self, theta: Array) -> tuple[float, Array, Array]:
        """ℓ, its gradient and its Hessian at one θ."""
        slope = theta[-1]
        rows, failed, units = self._timed
        terms, first, second = self.paper.summands(rows @ theta, failed, units)
        failures = failed.sum()
        value = terms.sum() + failures * np.log(slope)
        gradient = first @ rows
        gradient[-1] += failures / slope
        hessian = (rows.T * second) @ rows
        hessian[-1, -1] -= failures / slope**2
        if not self.widths.size:
            return value, gradient, hessian
        more_value, more_gradient, more_hessian = self._of_intervals(theta)
        return value + more_value, gradient + more_gradient, hessian + more_hessian

    def _of_intervals(self, theta: Array) -> tuple[float, Array, Array]:
        """Each adds a + ln(1 − exp(b − a)), where a and b are ln R at its start and its end."""
        counts = self.found.counts
        has_start = np.isfinite(self.widths)
        ends = self.found.rows
        starts = ends.copy()
        starts[has_start, -1] -= self.widths[has_start]
        a, a_first, a_second = self.paper.summands(starts @ theta, 0 * counts, 1.0 * has_start)
        b, b_first, b_second = self.paper.summands(ends @ theta, 0 * counts, np.ones(counts.size))
        odds = 1 / np.expm1(a - b)  # of outlasting the interval
        gap_gradient = starts.T * a_first - ends.T * b_first
        gradient = starts.T @ (counts * a_first) + gap_gradient @ (counts * odds)
        hessian = (starts.T * (counts * (1 + odds) * a_second)) @ starts
        hessian -= (ends.T * (counts * odds * b_second)) @ ends
        hessian -= (gap_gradient * (counts * odds * (1 + odds))) @ gap_gradient.T
        return (a + log1mexp(b - a)) @ counts, gradient, hessian


def in_batches(theta: Array, points: int) -> list[Array]:
    """The rows of ``theta``, so few at a time that their heights at so many points stay in the cache."""
    rows = max(1, _POINTS_AT_ONCE // max(points, 1))
    return [theta[first : first + rows] for first in range(0, len(theta), rows)]

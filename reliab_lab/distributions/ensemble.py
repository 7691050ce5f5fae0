"""Many life distributions at once, one to a row: the lives that a fit's uncertainty leaves possible."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log1mexp, log_weibull_cdf, softplus
from reliab_lab._numerics.roots import rising_root
from reliab_lab.distributions.base import Distribution
from reliab_lab.distributions.long_tail import area_beyond

_FARTHEST = 7.2  # its sinh is the logarithm of a time near the largest float
_PANEL_LOG_ODDS = np.array([-20, -10, -5, -2.5, -1, 0, 1, 2.5, 5, 10, 18, 34.0])
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
TABLE_LOG_ODDS = 3 * np.sinh(np.linspace(-2.8, 2.3, 71))


class Ensemble(ABC):
    """Times come as one row for all the members, or as a row for each. Call with NumPy's warnings switched off."""

    start: Array  # a column: the least possible life of each member, which is −∞ for all of them or for none

    @abstractmethod
    def logs(self, t: Array) -> tuple[Array, Array]:
        """ln F and ln R."""

    @property
    def has_start(self) -> bool:
        return bool(np.isfinite(self.start).all())

    def abscissa(self, t: Array) -> Array:
        """Time on the scale on which the curves are nearly straight."""
        if self.has_start:
            return np.log(np.clip(t - self.start, 1e-300, 1e300))
        return np.clip(t, -1e300, 1e300)

    def time(self, abscissa: Array) -> Array:
        return self.start + np.exp(abscissa) if self.has_start else abscissa

    def quantile(self, log_odds: Array, tolerance: float = 1e-6) -> Array:
        """The times at which ln(F/R) takes these values."""

        def time(u: Array) -> Array:
            return self.time(np.sinh(u)) if self.has_start else np.sinh(np.sinh(u))

        def miss(u: Array) -> Array:
            log_cdf, log_sf = self.logs(time(u))
            return np.arcsinh(np.clip(log_cdf - log_sf - log_odds, -1e6, 1e6))

        farthest = np.full((len(self.start), log_odds.size), _FARTHEST)
        root = rising_root(miss, -farthest, farthest, tolerance)
        return np.where(root < _FARTHEST, time(root), np.inf)

    def mean(self) -> Array:
        """A column of mean lives: the area under R, by Gauss's rule between quantiles and a power law beyond them."""
        marks = self.quantile(_PANEL_LOG_ODDS, tolerance=0.2)
        edges = self.abscissa(marks)
        half = np.diff(edges, axis=1) / 2
        total = marks[:, :1]
        for node, weight in zip(_NODES, _WEIGHTS, strict=True):
            x = edges[:, :-1] + half * (1 + node)
            _, log_sf = self.logs(self.time(x))
            log_stretch = x if self.has_start else 0.0  # ln(dt/dx)
            area = np.exp(log_sf + log_stretch) * half
            total = total + weight * area.sum(axis=1, keepdims=True)
        last_two = marks[:, -2:]
        total = total + area_beyond(marks[:, -1], last_two, self.logs(last_two)[1])[:, None]
        return np.where(np.isfinite(marks[:, -1:]), total, np.inf)

    @cached_property
    def quick(self) -> "Ensemble":
        """The same lives, with quantiles that need no search."""
        heights = np.log(softplus(TABLE_LOG_ODDS))
        return LifeCurves(self.start, self.quantile(TABLE_LOG_ODDS, tolerance=1e-5), heights[None])


class Known(Ensemble):
    """A distribution that is not in doubt."""

    def __init__(self, distribution: Distribution) -> None:
        self.distribution = distribution
        self.start = np.full((1, 1), distribution.support()[0])

    def logs(self, t: Array) -> tuple[Array, Array]:
        return self.distribution.logcdf(t), self.distribution.logsf(t)

    def mean(self) -> Array:
        return np.full((1, 1), self.distribution.mean())


class Median(Ensemble):
    """The one curve that has half of an ensemble above it at every time."""

    def __init__(self, members: Ensemble) -> None:
        self.members = members
        self.start = self._middle_row(members.start)

    def _middle_row(self, values: Array) -> Array:
        return np.sort(values, axis=0)[[len(self.members.start) // 2]]

    def logs(self, t: Array) -> tuple[Array, Array]:
        log_sf = self._middle_row(self.members.logs(t)[1])
        return log1mexp(log_sf), log_sf


class LifeCurves(Ensemble):
    """Curves through points on Weibull paper, where a height is ln(−ln R)."""

    def __init__(self, start: Array, times: Array, heights: Array) -> None:
        self.start = start
        heights = np.clip(np.nan_to_num(heights), -700, 700)  # so that their exponentials fit in a float
        x, z = np.broadcast_arrays(self.abscissa(times), heights)
        self._height = _RisingCurves(x, z)
        self._abscissa = _RisingCurves(z, x)

    def logs(self, t: Array) -> tuple[Array, Array]:
        height = np.where(t > self.start, self._height(self.abscissa(t)), -np.inf)
        return log_weibull_cdf(height), -np.exp(height)

    def quantile(self, log_odds: Array, tolerance: float = 1e-6) -> Array:
        return self.time(self._abscissa(np.log(softplus(log_odds))[None]))

    @cached_property
    def quick(self) -> Ensemble:
        return self


class _RisingCurves:
    """For each row, cubic pieces through points that rise, and straight lines beyond the ends."""

    def __init__(self, x: Array, y: Array) -> None:
        self.x = np.maximum.accumulate(x, axis=1)
        self.y = np.maximum.accumulate(y, axis=1)
        gaps = np.maximum(np.diff(self.x, axis=1), 1e-100)
        chords = np.diff(self.y, axis=1) / gaps
        before, after = chords[:, :-1], chords[:, 1:]
        share = gaps[:, 1:] / (gaps[:, 1:] + gaps[:, :-1])
        # A parabola's slope, held below three chords so that no piece turns back.
        inner = np.minimum(share * before + (1 - share) * after, 3 * np.minimum(before, after))
        self.slopes = np.clip(np.hstack([chords[:, :1], inner, chords[:, -1:]]), 1e-300, 1e100)

    def _cell(self, x: Array) -> Array:
        """The flat index of the point that begins each one's piece, by a binary search of each row."""
        rows, points = self.x.shape
        cell = np.arange(rows)[:, None] * points
        cells = points - 1
        while cells > 1:
            half = cells // 2
            cell = cell + half * (self.x.take(cell + half) <= x)  # np.where would be slower
            cells -= half
        return cell

    def __call__(self, x: Array) -> Array:
        inside = np.clip(x, self.x[:, :1], self.x[:, -1:])
        cell = self._cell(inside)
        left = self.x.take(cell)
        level = self.y.take(cell)
        gap = np.maximum(self.x.take(cell + 1) - left, 1e-100)
        rise = self.y.take(cell + 1) - level
        first, last = self.slopes.take(cell), self.slopes.take(cell + 1)
        s = (inside - left) / gap
        bend = (1 - s) * (first * gap - rise) - s * (last * gap - rise)
        beyond = (x - inside) * np.where(x < inside, first, last)
        return level + s * (rise + (1 - s) * bend) + beyond

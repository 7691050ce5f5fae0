"""Piecewise Chebyshev interpolation of a distribution that costs an integral at every time."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy.interpolate import PPoly

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import log_weibull_cdf
from reliab_lab.distributions.base import Distribution

_DEGREE = 11
_NODES = (chebyshev.chebpts1(_DEGREE + 1) + 1) / 2
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, _DEGREE))
_TOLERANCE = 2e-10
_MAX_HALVINGS = 16
_MAX_PANELS = 200


Tails = Callable[[Array], tuple[Array, Array]]  # ln F and ln R at some times
Piece = tuple[float, float, Array]  # a panel's two ends, and the Chebyshev series on it


def _powers_of_chebyshev(degree: int) -> Array:
    powers = Chebyshev.basis(degree, domain=[0, 1]).convert(kind=Polynomial).coef
    return np.pad(powers, (0, _DEGREE - degree))


_TO_POWERS = np.array([_powers_of_chebyshev(degree) for degree in range(_DEGREE + 1)]).T


def _pieces(tails: Tails, origin: float, edges: Array) -> list[Piece]:
    """ln(−ln R) against ln(t − origin), on panels that are halved until a series follows it."""
    left, right = edges[:-1], edges[1:]
    pieces: list[Piece] = []
    for halving in range(_MAX_HALVINGS + 1):
        t = origin + np.exp(left[:, None] + (right - left)[:, None] * _NODES)
        log_cdf, log_sf = tails(t.ravel())
        heights = np.where(log_cdf < -40, log_cdf, np.log(-log_sf)).reshape(t.shape)  # so early, −ln R is F
        series = heights @ _TO_CHEBYSHEV.T
        error = np.abs(series[:, -2:]).max(axis=1)
        smooth = error < _TOLERANCE * np.maximum(1, np.abs(series[:, 0]) / 50)
        hopeless = ~np.isfinite(heights).any(axis=1)
        exhausted = halving == _MAX_HALVINGS or left.size > _MAX_PANELS
        stop = smooth | hopeless | exhausted
        keep = stop & np.isfinite(series).all(axis=1)
        pieces += zip(left[keep], right[keep], series[keep], strict=True)
        middle = (left + right)[~stop] / 2
        left, right = np.append(left[~stop], middle), np.append(middle, right[~stop])
        if not left.size:
            break
    return sorted(pieces, key=lambda piece: piece[0])


class Tabulated(Distribution):
    """The curve of ``tails`` (ln F, ln R) on Weibull paper: polynomials from ``first`` to ``last``, straight beyond."""

    def __init__(self, tails: Tails, origin: float, end: float, marks: Array) -> None:
        self._origin, self._end = origin, end
        pieces = _pieces(tails, origin, np.log(marks - origin))
        powers = [_TO_POWERS @ series / (right - left) ** np.arange(_DEGREE + 1) for left, right, series in pieces]
        edges = [left for left, _, _ in pieces] + [pieces[-1][1]]
        self._curve = PPoly(np.array(powers).T[::-1], edges)
        self.first, self.last = origin + np.exp(self._curve.x[[0, -1]])

    def support(self) -> tuple[float, float]:
        return self._origin, self._end

    def _height_and_slope(self, t: Array) -> tuple[Array, Array]:
        s = np.log(t - self._origin)
        inside = np.clip(s, *self._curve.x[[0, -1]])
        slope = np.maximum(self._curve(inside, 1), 1e-300)
        return self._curve(inside) + slope * (s - inside), slope

    def _logsf(self, t: Array) -> Array:
        return -np.exp(self._height_and_slope(t)[0])

    def _logcdf(self, t: Array) -> Array:
        return log_weibull_cdf(self._height_and_slope(t)[0])

    def _logpdf(self, t: Array) -> Array:
        height, slope = self._height_and_slope(t)
        return height - np.exp(height) + np.log(slope) - np.log(t - self._origin)

"""A quick stand-in for a distribution that costs an integral at every time."""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import Chebyshev, Polynomial, chebyshev
from scipy.interpolate import PPoly

from reliab_lab._checks import Array
from reliab_lab._jets import log_weibull_cdf
from reliab_lab.distributions.base import Distribution

_DEGREE = 11
_NODES = (chebyshev.chebpts1(_DEGREE + 1) + 1) / 2
_TO_CHEBYSHEV = np.linalg.inv(chebyshev.chebvander(2 * _NODES - 1, _DEGREE))
_TO_POWERS = np.array(
    [
        np.pad(Chebyshev.basis(j, domain=[0, 1]).convert(kind=Polynomial).coef, (0, _DEGREE - j))
        for j in range(_DEGREE + 1)
    ]
).T
_TOLERANCE = 2e-10
_MAX_HALVINGS = 16
_MAX_PANELS = 200


class Tabulated(Distribution):
    """The curve of ``tails`` (ln F, ln R) on Weibull paper: polynomials from ``first`` to ``last``, straight beyond."""

    def __init__(self, tails: Callable[[Array], tuple[Array, Array]], origin: float, end: float, marks: Array) -> None:
        self._origin, self._end = origin, end
        edges = np.log(marks - origin)
        left, right = edges[:-1], edges[1:]
        pieces: list[tuple[float, float, Array]] = []
        for halving in range(_MAX_HALVINGS + 1):
            t = origin + np.exp(left[:, None] + (right - left)[:, None] * _NODES)
            log_cdf, log_sf = tails(t.ravel())
            heights = np.where(log_cdf < -40, log_cdf, np.log(-log_sf)).reshape(t.shape)
            series = heights @ _TO_CHEBYSHEV.T
            finite = np.isfinite(series).all(axis=1)
            smooth = np.abs(series[:, -2:]).max(axis=1) < _TOLERANCE * np.maximum(1, np.abs(series[:, 0]) / 50)
            stop = smooth | (halving == _MAX_HALVINGS) | (left.size > _MAX_PANELS) | ~np.isfinite(heights).any(axis=1)
            pieces += zip(left[stop & finite], right[stop & finite], series[stop & finite], strict=True)
            middle = (left + right)[~stop] / 2
            left, right = np.append(left[~stop], middle), np.append(middle, right[~stop])
            if not left.size:
                break
        pieces.sort(key=lambda piece: piece[0])
        powers = [_TO_POWERS @ series / (b - a) ** np.arange(_DEGREE + 1) for a, b, series in pieces]
        self._curve = PPoly(np.array(powers).T[::-1], [*(piece[0] for piece in pieces), pieces[-1][1]])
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

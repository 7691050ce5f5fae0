"""Weibayes: the Weibull scale for a known shape, scale = (Σ t^shape / failures)^(1/shape), with chi-squared bounds.

Reference: GOST R 50779.27-2017 (IEC 61649), clause 12.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from reliab_lab import _checks
from reliab_lab.data.life_arrays import INTERVAL
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.distributions import Weibull
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.checks import rounding
from reliab_lab.fitting.checks.pooling import stress_warnings
from reliab_lab.fitting.estimation.likelihood import Records, with_derivatives
from reliab_lab.fitting.fitted import Fitted
from reliab_lab.fitting.models.lines import WEIBULL
from reliab_lab.fitting.uncertainty.bounds.closed_form import ChiSquared
from reliab_lab.fitting.uncertainty.draws.sets import Draws
from reliab_lab.text.message import Message, caution


@dataclass(frozen=True, eq=False, repr=False)
class Weibayes(Fitted):
    """A Weibull with an assumed shape. Made by ``weibayes``; it has the same interval methods as a fit.

    Attributes
    ----------
    params
        The assumed "shape", and the "scale" that follows from it.
    distribution
        That Weibull.
    data
        The life data that it rests on.
    description, warnings
        What it is, and what to know before trusting it, in plain words.
    """

    _data: LifeData
    _weibull: Weibull
    _method: ChiSquared
    model = "weibull"
    method = "weibayes"

    @property
    def data(self) -> LifeData:
        return self._data

    @property
    def params(self) -> dict[str, float]:
        return {"shape": self._weibull.shape, "scale": self._weibull.scale}

    @property
    def distribution(self) -> Weibull:
        return self._weibull

    @property
    def description(self) -> str:
        return f"Weibayes with an assumed shape of {self._weibull.shape:g}"

    @property
    def warnings(self) -> tuple[Message, ...]:
        shape = self._weibull.shape
        told = "The shape {shape:g} is assumed, and the bounds do not cover an error in it."
        found = [caution("assumed_shape", told, shape=shape)]
        if not self.data.n_failures:
            told = "Nothing has failed, so the scale is not an estimate but a lower bound at 63.2% confidence."
            found.append(caution("no_failures", told))
        return *found, *stress_warnings(self.data), *rounding.warnings(self.data, shape=shape)

    @property
    def _links(self) -> dict[str, str]:
        return {"shape": "log", "scale": "log"}

    def _bounds(self, method: str | None, seed: int) -> tuple[str, ChiSquared]:
        return _checks.choice("method", method or "weibayes", ["weibayes"]), self._method

    def _drawn(self, method: str | None, seed: int) -> tuple[str, ChiSquared]:
        return self._bounds(method, seed)

    def _draw(self, count: int, rng: np.random.Generator) -> Draws:
        return self._method.draws(count, rng)

    def _standard_error(self, parameter: str) -> float:
        if parameter == "shape":
            raise FitError("The shape is not estimated, so it has no standard error.")
        if not self.data.n_failures:
            raise FitError("With no failure the scale has no standard error.")
        shape = self._weibull.shape
        scale = self._weibull.scale
        theta = np.array([[shape * np.log(self.data.greatest_age / scale), np.log(shape)]])
        with np.errstate(all="ignore"):
            _, _, hessian = with_derivatives(WEIBULL.terms, theta, Records.of(self.data))
            return float(scale / (shape * np.sqrt(-hessian[0, 0, 0])))

    def __repr__(self) -> str:
        return f"Weibayes(shape={self._weibull.shape:.6g}, scale={self._weibull.scale:.6g})"


def weibayes(data: LifeData, shape: float) -> Weibayes:
    """The Weibull scale for a known shape, from few failures or none.

    Parameters
    ----------
    data
        Records of any kind. Suspensions alone are enough.
    shape
        The shape, from experience with like parts. The bounds do not cover an error in it, so try several.

    Returns
    -------
    Weibayes
        It has ``params``, ``distribution``, ``warnings`` and the interval methods of a fit. With no failure the scale
        is a lower bound at 63.2% confidence, and life has no upper bound.

    Examples
    --------
    >>> survivors = weibayes(LifeData(suspensions=[1600, 2900, 3100]), shape=5)
    >>> round(survivors.params["scale"])
    3468
    >>> round(survivors.reliability_interval(2000, level=0.90, side="lower").low, 3)
    0.863
    """
    shape = _checks.positive("shape", shape)
    unit = checked_data(data).greatest_age
    failures = data.n_failures
    if unit == 0:
        raise InputError("No unit has run at all. Give the times that the units have survived.")
    exposure = rounding.total_exposure(data, shape, unit)
    if exposure <= 0:
        raise FitError("No unit is known to have run while it was watched. Give the times that the units survived.")
    rate = max(failures, 1) / exposure
    doubt = 0.0  # the further exposure, if each failure in an interval came at its end
    if data.arrays.end is not None:
        rows = data.arrays.status == INTERVAL
        worn_at_start = (data.arrays.time[rows] / unit) ** shape
        worn_at_end = (data.arrays.end[rows] / unit) ** shape
        widths = np.maximum(worn_at_end - worn_at_start, 1e-300)
        found = data.arrays.count[rows]
        doubt = float(found @ widths)

        def score(log_rate: float) -> float:
            risk = np.minimum(np.exp(log_rate) * widths, 700)
            return float(failures + found @ (risk / np.expm1(risk) - 1) - np.exp(log_rate) * exposure)

        least = np.log(failures / (exposure + doubt)) - 1e-6
        greatest = np.log(rate) + 1e-6
        rate = np.exp(brentq(score, least, greatest, xtol=1e-13))
    # An interval counts from its start for a lower bound and to its end for an upper one, which is on the safe side.
    method = ChiSquared(shape, unit, (exposure, exposure + doubt), (failures + 1, failures))
    return Weibayes(data, Weibull(shape, unit * rate ** (-1 / shape)), method)

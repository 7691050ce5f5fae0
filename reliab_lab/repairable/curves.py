"""The two intensities (rates of occurrence of failures) of a non-homogeneous Poisson process (NHPP).

Power law (Crow-AMSAA): λ(t) = (shape/scale)(t/scale)^(shape − 1). Log-linear: λ(t) = exp(γ₀ + γ₁t).
Each is proportional to exp(trend × feature(age)). Ages here are shares of the greatest age watched.

Reference: MIL-HDBK-189; Meeker and Escobar (1998).
"""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from scipy import special

from reliab_lab._checks import Array

_NEARLY_FLAT = 0.02  # below this slope a series is more exact than the closed form


class Curve(ABC):
    key: str
    name: str
    flat: float  # the trend of a constant rate

    @abstractmethod
    def feature(self, age: Any) -> Array: ...

    @abstractmethod
    def log_total(self, trend: Any, age: Any) -> Array:
        """The log of the rate's integral up to ``age``."""

    @abstractmethod
    def moments(self, trend: Any, end: Any) -> tuple[Array, Array]:
        """The mean and the variance of the feature of a repair in a record that lasts to ``end``."""

    @abstractmethod
    def age_at(self, trend: Any, end: Any, share: Array) -> Array:
        """The age by which this share of such a record's repairs is expected."""

    @abstractmethod
    def trend_at(self, position: Any) -> Array:
        """Maps the whole line, on which searches and grids are laid, to the possible trends."""

    @abstractmethod
    def stretch(self, position: Any) -> Array:
        """The derivative of ``trend_at``."""

    def log_rate(self, trend: Any, age: Any) -> Array:
        return (trend - self.flat) * self.feature(age)


class PowerLaw(Curve):
    """The trend is the shape."""

    key = "power_law"
    name = "power law"
    flat = 1.0

    def feature(self, age: Any) -> Array:
        return np.log(age)

    def log_total(self, trend: Any, age: Any) -> Array:
        return trend * np.log(age) - np.log(trend)

    def moments(self, trend: Any, end: Any) -> tuple[Array, Array]:
        return np.log(end) - 1 / trend, np.ones_like(end) / trend**2

    def age_at(self, trend: Any, end: Any, share: Array) -> Array:
        return end * share ** (1 / trend)

    def trend_at(self, position: Any) -> Array:
        return np.exp(position)

    def stretch(self, position: Any) -> Array:
        return np.exp(position)


class LogLinear(Curve):
    """The trend is the rise in the log of the rate over the greatest age."""

    key = "log_linear"
    name = "log-linear curve"
    flat = 0.0

    def feature(self, age: Any) -> Array:
        return np.asarray(age)

    def log_total(self, trend: Any, age: Any) -> Array:
        rise = trend * age
        return np.log(age) + np.maximum(rise, 0) + np.log(special.exprel(-np.abs(rise)))

    def moments(self, trend: Any, end: Any) -> tuple[Array, Array]:
        rise = trend * end
        is_flat = np.abs(rise) < _NEARLY_FLAT
        size = np.where(is_flat, 1.0, np.abs(rise))
        share = -np.expm1(-size)
        lean = np.where(is_flat, rise / 12 - rise**3 / 720, np.sign(rise) * (1 / share - 1 / size - 0.5))
        variance = np.where(is_flat, 1 / 12 - rise**2 / 240, 1 / size**2 - (1 - share) / share**2)
        return end * (0.5 + lean), end**2 * variance

    def age_at(self, trend: Any, end: Any, share: Array) -> Array:
        rise = trend * end
        size = np.maximum(np.abs(rise), 1e-9)
        from_the_peak = -np.log1p(np.where(rise > 0, 1 - share, share) * np.expm1(-size)) / size
        return end * np.where(rise > 0, 1 - from_the_peak, from_the_peak)

    def trend_at(self, position: Any) -> Array:
        return 4 * np.sinh(position)

    def stretch(self, position: Any) -> Array:
        return 4 * np.cosh(position)


POWER_LAW = PowerLaw()
LOG_LINEAR = LogLinear()
CURVES = {curve.key: curve for curve in (POWER_LAW, LOG_LINEAR)}

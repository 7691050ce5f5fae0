"""Maximum likelihood for location-scale families: z = (x − μ)/σ = slope·x + offset has a standard distribution.

With x = ln t, a smallest extreme value, normal or logistic z gives the Weibull, the lognormal or the loglogistic. For
right-censored data ℓ is concave in (slope, offset), so Newton's method finds the only maximum.

Reference: Meeker and Escobar (1998), Statistical Methods for Reliability Data.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics.jets import normal_hazard, softplus


@dataclass(frozen=True)
class Paper:
    """A standard distribution of z. ``summands(z, failed, survived)`` gives ℓ's terms and two derivatives in z."""

    height: Callable[[Array], Array]  # from F
    from_hazard: Callable[[Array], Array]  # the height, from the cumulative hazard
    log_pdf: Callable[[Array], Array]
    log_sf: Callable[[Array], Array]
    cdf: Callable[[Array], Array]
    sf: Callable[[Array], Array]
    summands: Callable[[Array, Array, Array], tuple[Array, Array, Array]]


def _extreme_value_summands(z: Array, failed: Array, survived: Array) -> tuple[Array, Array, Array]:
    curvature = -survived * np.exp(np.minimum(z, 300.0))
    return failed * z + curvature, failed + curvature, curvature


def _gaussian_summands(z: Array, failed: Array, survived: Array) -> tuple[Array, Array, Array]:
    suspended = survived - failed
    hazard = normal_hazard(z)
    value = suspended * special.log_ndtr(-z) - failed * z**2 / 2
    first = -suspended * hazard - failed * z
    second = -suspended * np.clip(hazard * (hazard - z), 0, 1) - failed
    return value, first, second


def _logistic_summands(z: Array, failed: Array, survived: Array) -> tuple[Array, Array, Array]:
    weight = survived + failed  # ln f is z + 2 ln R
    cdf = special.expit(z)
    value = failed * z - weight * softplus(z)
    first = failed - weight * cdf
    second = -weight * cdf * special.expit(-z)
    return value, first, second


EXTREME_VALUE = Paper(
    height=lambda p: np.log(-np.log1p(-p)),
    from_hazard=np.log,
    log_pdf=lambda z: z - np.exp(z),
    log_sf=lambda z: -np.exp(z),
    cdf=lambda z: -np.expm1(-np.exp(np.minimum(z, 700.0))),
    sf=lambda z: np.exp(-np.exp(np.minimum(z, 700.0))),
    summands=_extreme_value_summands,
)
GAUSSIAN = Paper(
    height=special.ndtri,
    from_hazard=lambda hazard: -special.ndtri_exp(-hazard),
    log_pdf=lambda z: -(z**2 + math.log(2 * math.pi)) / 2,
    log_sf=lambda z: special.log_ndtr(-z),
    cdf=special.ndtr,
    sf=lambda z: special.ndtr(-z),
    summands=_gaussian_summands,
)
LOGISTIC = Paper(
    height=special.logit,
    from_hazard=lambda hazard: hazard + np.log(-np.expm1(-hazard)),
    log_pdf=lambda z: -softplus(z) - softplus(-z),
    log_sf=lambda z: -softplus(z),
    cdf=special.expit,
    sf=lambda z: special.expit(-z),
    summands=_logistic_summands,
)


def weibull_line(x: Array, failed: Array, survived: Array) -> tuple[float, float, float]:
    """Slope, offset and ℓ for one sample of log-times x ≤ 0, by Halley's method on the profile likelihood.

    The slope β solves 1/β + (the mean x of the failures) = Σ x·exp(βx) / Σ exp(βx), with the sums over all units.
    """
    failures = float(failed.sum())
    centre = float(failed @ x) / failures
    slope = -1.6 / centre
    low, high = 0.0, math.inf
    for _ in range(200):
        # The moments of x, with each unit weighed by its cumulative hazard.
        weight = np.exp(slope * x)
        weight *= survived
        total = float(weight.sum())
        weight *= x
        mean = float(weight.sum()) / total
        weight *= x
        mean_square = float(weight.sum()) / total
        variance = mean_square - mean * mean
        third = float(weight @ x) / total - 3 * mean * mean_square + 2 * mean**3

        score = 1 / slope + centre - mean
        curvature = variance + 1 / slope**2
        step = score / curvature
        halley = 1 + step * (third - 2 / slope**3) / (2 * curvature)
        if abs(step) < 1e-4 * slope:  # the last step, taken on the Taylor series
            step /= halley
            offset = math.log(failures / total) - step * (mean + step * (variance / 2 + step * third / 6))
            slope += step
            return slope, offset, failures * (math.log(slope) + slope * centre + offset - 1)
        if score > 0:
            low = slope
        else:
            high = slope
        slope += step / min(2.0, max(0.5, halley))
        if not low < slope < high:
            slope = math.sqrt(low * high) if low else high / 3
    raise ArithmeticError("The Weibull shape did not converge.")


def _newton_step(by_slope: Array, by_height: Array, curvatures: list[Array], hold: str) -> tuple[Array, Array]:
    """The changes of slope and height, from the derivatives of ℓ. ``hold`` is "slope", "height" or ""."""
    by_slope_twice, by_both, by_height_twice = curvatures
    if hold == "slope":
        return 0 * by_slope, -by_height / (by_height_twice - 1e-300)
    if hold == "height":
        return -by_slope / by_slope_twice, 0 * by_height
    least = 1e-14 * by_slope_twice * by_height_twice + 1e-300
    determinant = np.maximum(by_slope_twice * by_height_twice - by_both**2, least)
    slope_step = (by_both * by_height - by_height_twice * by_slope) / determinant
    height_step = (by_both * by_slope - by_slope_twice * by_height) / determinant
    return slope_step, height_step


@dataclass(frozen=True)
class Samples:
    """Abscissas with their counts of failures and of all units. Each array has one row, or a row for each sample."""

    paper: Paper
    x: Array
    failed: Array
    survived: Array

    def take(self, rows: Array | slice) -> "Samples":
        return Samples(self.paper, *(a if len(a) == 1 else a[rows] for a in (self.x, self.failed, self.survived)))

    def sums(self, slope: Array, height: Array, pivot: Array) -> Array:
        """ℓ of the line through (pivot, height), its derivatives in slope and height, then the three second ones."""
        x = self.x - pivot[:, None]
        ones = np.ones(self.x.shape[1])  # a product sums short rows far faster than sum
        failures = self.failed @ ones
        value, first, second = self.paper.summands(slope[:, None] * x + height[:, None], self.failed, self.survived)
        weighted = second * x
        return np.array(
            [
                value @ ones + failures * np.log(slope),
                np.vecdot(first, x) + failures / slope,
                first @ ones,
                np.vecdot(weighted, x) - failures / slope**2,
                weighted @ ones,
                second @ ones,
            ]
        )

    def climb(
        self, slope: Array, height: Array, pivot: Array, hold: str = "", tolerance: float = 1e-14
    ) -> tuple[Array, Array, Array]:
        """The best slope and height at ``pivot`` for each sample, and the ``sums`` there. ``hold`` fixes one."""
        slope, height, pivot = (np.array(a, dtype=float) for a in np.broadcast_arrays(slope, height, pivot))
        with np.errstate(all="ignore"):
            sums = self.sums(slope, height, pivot)
            active = np.arange(slope.size)
            damping = np.ones(slope.size)
            for _ in range(500):
                value, by_slope, by_height, *curvatures = sums[:, active]
                slope_step, height_step = _newton_step(by_slope, by_height, curvatures, hold)
                promise = (slope_step * by_slope + height_step * by_height) * damping[active]
                moving = promise > tolerance * (1 + np.abs(value))
                active = active[moving]
                if not active.size:
                    break
                slope_step = slope_step[moving]
                height_step = height_step[moving]

                # The slope must stay positive, and the height must not leap.
                overreach = np.maximum(
                    -slope_step / (0.8 * slope[active]), np.abs(height_step) / (4 + np.abs(height[active]))
                )
                fraction = damping[active] / np.maximum(overreach, 1)
                new_slope = slope[active] + fraction * slope_step
                new_height = height[active] + fraction * height_step
                new_sums = self.take(active).sums(new_slope, new_height, pivot[active])

                better = new_sums[0] >= value[moving]
                kept = active[better]
                slope[kept] = new_slope[better]
                height[kept] = new_height[better]
                sums[:, kept] = new_sums[:, better]
                damping[active] = np.where(better, 1.0, damping[active] / 3)
        return slope, height, sums

    def fit(self) -> tuple[Array, Array, Array]:
        """Slope, offset and ℓ of each sample. Each needs a failure before its latest time."""
        failures = self.failed.sum(axis=1)
        latest = np.where(self.survived > 0, self.x, -np.inf).max(axis=1)
        centre = np.vecdot(self.failed, self.x) / failures - latest
        slope = -1.5 / centre
        if self.paper is EXTREME_VALUE:
            return self._weibull_fit(slope, centre, latest, failures)
        exposure = np.vecdot(self.survived, np.exp(slope[:, None] * np.minimum(self.x - latest[:, None], 0)))
        height = self.paper.height(np.minimum(-np.expm1(-failures / exposure), 0.999))
        slope, height, sums = self.climb(slope, height, latest)
        return slope, height - slope * latest, sums[0]

    def _weibull_fit(self, slope: Array, centre: Array, latest: Array, failures: Array) -> tuple[Array, Array, Array]:
        """The offset has a closed form, which leaves Newton steps in ln slope, kept inside a bracket."""
        x = np.minimum(self.x - latest[:, None], 0)
        square = x * x
        low = -1 / centre
        high = np.full(slope.size, np.inf)
        for _ in range(200):
            weight = np.exp(slope[:, None] * x) * self.survived
            total = weight @ np.ones(x.shape[1])
            mean = np.vecdot(weight, x) / total
            score = 1 + slope * (centre - mean)
            variance = np.vecdot(weight, square) / total - mean**2
            step = score / (slope * (mean - centre) + slope**2 * variance)
            if np.abs(step).max() < 1e-7:
                break
            low = np.where(score > 0, slope, low)
            high = np.where(score > 0, high, slope)
            trial = slope * np.exp(np.clip(step, -1, 1))
            middle = np.sqrt(low * np.minimum(high, 9 * slope))
            slope = np.where((trial >= low) & (trial <= high), trial, middle)
        height = np.log(failures / total)
        return slope, height - slope * latest, failures * (np.log(slope) + slope * centre + height - 1)

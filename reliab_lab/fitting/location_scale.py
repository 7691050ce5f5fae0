"""Quick likelihood searches for models that are a straight line z = slope·x + offset on their probability paper.

With exact failures and suspensions ℓ is concave in (slope, offset), so plain Newton steps find the only maximum.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._jets import normal_hazard, softplus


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
    suspended, hazard = survived - failed, normal_hazard(z)
    value = suspended * special.log_ndtr(-z) - failed * z**2 / 2
    return value, -suspended * hazard - failed * z, -suspended * np.clip(hazard * (hazard - z), 0, 1) - failed


def _logistic_summands(z: Array, failed: Array, survived: Array) -> tuple[Array, Array, Array]:
    weight = survived + failed  # ln f is z + 2 ln R
    cdf = special.expit(z)
    return failed * z - weight * softplus(z), failed - weight * cdf, -weight * cdf * special.expit(-z)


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
    """Slope, offset and ℓ for one sample of log-times x ≤ 0, by Halley steps on the profile likelihood."""
    failures = float(failed.sum())
    centre = float(failed @ x) / failures
    slope, low, high = -1.6 / centre, 0.0, math.inf
    for _ in range(200):
        weight = np.exp(slope * x)
        weight *= survived
        total, first = float(weight.sum()), weight * x
        mean = float(first.sum()) / total
        first *= x
        second = float(first.sum()) / total
        variance, third = second - mean * mean, float(first @ x) / total - 3 * mean * second + 2 * mean**3
        score, curvature = 1 / slope + centre - mean, variance + 1 / slope**2
        step = score / curvature
        if abs(step) < 1e-4 * slope:  # the last step, taken on the Taylor series
            step /= 1 + step * (third - 2 / slope**3) / (2 * curvature)
            offset = math.log(failures / total) - step * (mean + step * (variance / 2 + step * third / 6))
            slope += step
            return slope, offset, failures * (math.log(slope) + slope * centre + offset - 1)
        low, high = (slope, high) if score > 0 else (low, slope)
        slope += step / min(2.0, max(0.5, 1 + step * (third - 2 / slope**3) / (2 * curvature)))
        if not low < slope < high:
            slope = math.sqrt(low * high) if low else high / 3
    raise ArithmeticError("The Weibull shape did not converge.")


def gaussian_line(x: Array, failed: Array, survived: Array) -> tuple[float, float, float] | None:
    """Slope, offset and ℓ (less its constant) for one sample, by plain Newton steps. None if those go astray."""
    failures = float(failed.sum())
    centre = float(failed @ x) / failures
    x = x - centre
    slope = 1 / math.sqrt(float(failed @ x**2) / failures + x.max() ** 2 / 4)
    height = float(special.ndtri(failures / survived.sum() / 2))
    for _ in range(20):
        value, first, second = _gaussian_summands(slope * x + height, failed, survived)
        gradient = np.array([first @ x + failures / slope, first.sum()])
        cross = second @ x
        hessian = np.array([[second @ x**2 - failures / slope**2, cross], [cross, second.sum()]])
        step = np.linalg.solve(hessian, -gradient)
        gain = float(step @ gradient) / 2
        peak = float(value.sum()) + failures * math.log(slope) + gain
        share = min(1.0, 0.8 * slope / max(-step[0], 1e-300))  # the slope must stay positive
        slope += share * step[0]
        height += share * step[1]
        if abs(gain) < 1e-10:
            return slope, height - slope * centre, peak
    return None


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
        x, ones = self.x - pivot[:, None], np.ones(self.x.shape[1])  # a product sums short rows far faster than sum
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
            active, damping = np.arange(slope.size), np.ones(slope.size)
            for _ in range(500):
                value, gs, gh, ss, sh, hh = sums[:, active]
                if hold:
                    ds, dh = (0 * gs, -gh / (hh - 1e-300)) if hold == "slope" else (-gs / ss, 0 * gh)
                else:
                    determinant = np.maximum(ss * hh - sh**2, 1e-14 * ss * hh + 1e-300)
                    ds, dh = (sh * gh - hh * gs) / determinant, (sh * gs - ss * gh) / determinant
                moving = (ds * gs + dh * gh) * damping[active] > tolerance * (1 + np.abs(value))
                active, ds, dh, value = active[moving], ds[moving], dh[moving], value[moving]
                if not active.size:
                    break
                limit = np.maximum(-ds / (0.8 * slope[active]), np.abs(dh) / (4 + np.abs(height[active])))
                fraction = damping[active] / np.maximum(limit, 1)
                new_slope, new_height = slope[active] + fraction * ds, height[active] + fraction * dh
                new = self.take(active).sums(new_slope, new_height, pivot[active])
                better = new[0] >= value
                kept = active[better]
                slope[kept], height[kept], sums[:, kept] = new_slope[better], new_height[better], new[:, better]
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
        square, low, high = x * x, -1 / centre, np.full(slope.size, np.inf)
        for _ in range(200):
            weight = np.exp(slope[:, None] * x) * self.survived
            total = weight @ np.ones(x.shape[1])
            mean = np.vecdot(weight, x) / total
            score = 1 + slope * (centre - mean)
            step = score / (slope * (mean - centre) + slope**2 * (np.vecdot(weight, square) / total - mean**2))
            if np.abs(step).max() < 1e-7:
                break
            low, high = np.where(score > 0, slope, low), np.where(score > 0, high, slope)
            trial = slope * np.exp(np.clip(step, -1, 1))
            slope = np.where((trial >= low) & (trial <= high), trial, np.sqrt(low * np.minimum(high, 9 * slope)))
        height = np.log(failures / total)
        return slope, height - slope * latest, failures * (np.log(slope) + slope * centre + height - 1)

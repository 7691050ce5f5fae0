"""Bounds that are formulas: Bain and Engelhardt's, the beta-binomial, and the χ² bounds of a known shape."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE
from reliab_lab.fitting.estimation.ranks import Ranked
from reliab_lab.fitting.models.lines import WEIBULL
from reliab_lab.fitting.uncertainty.bounds.base import USE_LIKELIHOOD_RATIO, Estimate
from reliab_lab.fitting.uncertainty.bounds.drawn import Quantity
from reliab_lab.fitting.uncertainty.draws.sets import LineDraws
from reliab_lab.text.message import caution


def require_single_censoring(ranked: Ranked, purpose: str, remedy: str) -> None:
    if ranked.time.size < 10:
        told = "{purpose} needs at least 10 failures, and there are {count}."
        raise FitError(caution("few_failures", told, python=remedy, purpose=purpose, count=ranked.time.size))
    if not ranked.singly_censored:
        told = "{purpose} needs complete or singly censored data, and these are multiply censored."
        raise FitError(caution("multiply_censored", told, python=remedy, purpose=purpose))


class BainEngelhardt:
    """Clause 10 of the standard; a4, a5 and a6 are its constants."""

    @classmethod
    def of(cls, estimate: Estimate) -> "BainEngelhardt":
        estimate.require_likelihood("Bain-Engelhardt")
        if estimate.model.name != "weibull":
            raise FitError(f"Bain-Engelhardt bounds are for the two-parameter Weibull. {USE_LIKELIHOOD_RATIO}")
        ranked = estimate.ranked("Bain-Engelhardt")
        require_single_censoring(ranked, "The Bain-Engelhardt method", USE_LIKELIHOOD_RATIO)
        params = estimate.model.params(estimate.theta, estimate.problem.unit)
        return cls(params["shape"], params["scale"], ranked.time.size, ranked.at_risk[0])

    def __init__(self, shape: float, scale: float, failures: int, units: int) -> None:
        q = failures / units
        self.shape = shape
        self.scale = scale
        self.r = failures
        self.q = q
        self.a4 = 0.49 * q - 0.134 + 0.622 / q
        self.a5 = 0.2445 * (1.78 - q) * (2.25 + q)
        self.a6 = 0.029 - 1.083 * np.log(1.325 * q)
        if self.a6**2 >= self.a4 * self.a5:
            raise FitError(f"The Bain-Engelhardt constants do not hold at this censoring. {USE_LIKELIHOOD_RATIO}")

    def _life(self, h: Array, tails: Array) -> Array:
        x = -special.ndtri(tails)
        r = self.r
        a4, a5, a6 = self.a4, self.a5, self.a6
        if np.any(r <= a5 * x**2):
            raise FitError(f"The Bain-Engelhardt formula breaks down at this level. {USE_LIKELIHOOD_RATIO}")
        root = np.sqrt((a6**2 - a4 * a5) * x**2 + r * (a4 + 2 * h * a6 + a5 * h**2))
        return self.scale * np.exp((a6 * x**2 + r * h - x * root) / (r - a5 * x**2) / self.shape)

    def parameter(self, name: str, tails: Array) -> Array:
        r = self.r
        if name == "shape":
            c = 2.14628 - 1.361119 * self.q
            chi_squared = special.chdtri((r - 1) * c, 1 - tails)
            return self.shape * (chi_squared / (r * c)) ** (1 / (1 + self.q**2))
        if self.q == 1:
            return self.scale * np.exp(1.053 * special.stdtrit(r - 1, tails) / (self.shape * np.sqrt(r - 1)))
        return self._life(np.zeros(1), tails)

    def life(self, fractions: Array, tails: Array) -> Array:
        return self._life(EXTREME_VALUE.height(fractions), tails)

    def reliability(self, times: Array, tails: Array) -> Array:
        z = self.shape * (np.log(times) - np.log(self.scale))
        error = np.sqrt((self.a4 + 2 * z * self.a6 + z**2 * self.a5) / self.r)
        return EXTREME_VALUE.sf(z - special.ndtri(tails) * error)


class BetaBinomial:
    """The ranks of Annex C carried to the fitted line. Beyond the first and the last rank one side stays open."""

    def __init__(self, estimate: Estimate) -> None:
        self.n = estimate.ranked("beta-binomial").n
        self.distribution = estimate.distribution
        self.is_weibull = estimate.model.name == "weibull"

    def _fractions(self, fractions: Array, tails: Array) -> Array:
        rank = fractions * (self.n + 0.4) + 0.3
        held = np.clip(rank, 1, self.n)
        limits = special.betaincinv(held, self.n + 1 - held, tails)
        open_below = (rank < 1 - 1e-9) & (tails < 0.5)
        open_above = (rank > self.n + 1e-9) & (tails > 0.5)
        return np.select([open_below, open_above], [0, 1], limits)

    def parameter(self, name: str, tails: Array) -> Array:
        if name != "scale" or not self.is_weibull:
            raise FitError(f"Beta-binomial bounds cover lives and reliability, not {name}. Name no method to get one.")
        return self.life(EXTREME_VALUE.cdf(np.zeros(1)), tails)

    def life(self, fractions: Array, tails: Array) -> Array:
        return self.distribution.ppf(self._fractions(fractions, tails))

    def reliability(self, times: Array, tails: Array) -> Array:
        return 1 - self._fractions(self.distribution.cdf(times), 1 - tails)


@dataclass(frozen=True)
class ChiSquared:
    """With the shape known, Σ(t/scale)^shape is gamma-distributed. Each pair is (for a lower, for an upper limit)."""

    shape: float
    unit: float
    exposure: tuple[float, float]  # Σ(t/unit)^shape
    failures: tuple[int, int]

    @classmethod
    def of(cls, estimate: Estimate) -> "ChiSquared":
        r = estimate.problem.data.n_failures
        exposure = float(r * np.exp(-estimate.theta[0]))
        return cls(1.0, estimate.problem.unit, (exposure, exposure), (r, r))

    def _log_scales(self, tails: Array) -> Array:
        is_lower = tails <= 0.5
        exposure = np.where(is_lower, *self.exposure)
        failures = np.where(is_lower, *self.failures)
        expected = np.where(failures > 0, special.gammainccinv(np.maximum(failures, 1), tails), 0.0)
        return np.log(self.unit) + np.log(exposure / expected) / self.shape

    def parameter(self, name: str, tails: Array) -> Array:
        if name == "shape":
            told = "Weibayes assumes the shape, so it has no bounds."
            raise FitError(caution("assumed_shape", told, python="Try several shapes, or use rl.fit."))
        return np.exp(self._log_scales(tails))

    def life(self, fractions: Array, tails: Array) -> Array:
        return np.exp(self._log_scales(tails) + EXTREME_VALUE.height(fractions) / self.shape)

    def reliability(self, times: Array, tails: Array) -> Array:
        return EXTREME_VALUE.sf(self.shape * (np.log(times) - self._log_scales(tails)))

    def _lines(self, log_scales: Array) -> LineDraws:
        offsets = self.shape * (np.log(self.unit) - log_scales)
        log_slopes = np.full(offsets.size, np.log(self.shape))
        return LineDraws(WEIBULL, np.column_stack([offsets, log_slopes]), self.unit)

    def limits(self, quantity: Quantity, asked: Array, tails: Array) -> Array:
        """The limits of a quantity that rises with the scale."""
        return quantity(self._lines(self._log_scales(tails[:, 0])), asked)

    def draws(self, count: int, rng: np.random.Generator) -> LineDraws:
        """Lines whose quantiles are the lower limits on life."""
        expected = special.gammaincinv(self.failures[0], (rng.permutation(count) + 0.5) / count)
        return self._lines(np.log(self.unit) + np.log(self.exposure[0] / expected) / self.shape)

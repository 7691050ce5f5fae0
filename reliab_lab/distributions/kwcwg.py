"""The Kumaraswamy complementary Weibull-geometric family, and the ten sub-models that fix parts of it at 1.

The formulas take y = β ln(t/γ) and the logarithms of α, a and b, with None for a parameter fixed at 1.
"""

from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import Value, exp, log_softplus, log_weibull_cdf, softplus
from reliab_lab.distributions.base import Distribution

# The free parameters besides gamma.
SUBMODELS = {
    "W": ("beta",),
    "CEG": ("alpha",),
    "EE": ("a",),
    "GE": ("b",),
    "CWG": ("alpha", "beta"),
    "EW": ("beta", "a"),
    "ECEG": ("alpha", "a"),
    "GW": ("beta", "b"),
    "GCEG": ("alpha", "b"),
    "Kw-E": ("a", "b"),
}


def log_survival_and_rate(y: Value, log_alpha: Value, log_a: Value, log_b: Value) -> tuple[Value, Value]:
    """ln R, and the logarithm of the hazard with respect to y."""
    z = exp(y)
    if log_alpha is None and log_a is None:
        log_survival = -z
        log_rate = y
    else:
        log_weibull = log_weibull_cdf(y)
        log_odds = z + log_weibull if log_alpha is None else z + log_weibull + log_alpha  # ln(G/(1 − G))
        minus_log_rest = z if log_alpha is None else softplus(log_odds)  # −ln(1 − G)
        if log_a is None:
            log_survival = -minus_log_rest
            log_rate = y - log_weibull - softplus(-log_odds)
        else:
            u = log_softplus(-log_odds)  # ln(−ln G)
            v = u + log_a
            log_survival = log_weibull_cdf(v)
            # Each bracket is a difference of two terms that grow alike in the tails, and must cancel first.
            log_rate = (y - log_weibull) - (minus_log_rest + u) + (v - log_survival) - exp(v)
    if log_b is None:
        return log_survival, log_rate
    return exp(log_b) * log_survival, log_rate + log_b


@dataclass(frozen=True)
class KwCWG(Distribution):
    """The Kumaraswamy complementary Weibull-geometric life: F = 1 − (1 − G^a)^b.

    Here G = α(1 − e^−z)/(α + (1 − α)e^−z) and z = (t/γ)^β. Leave parameters at 1 for a sub-model; with all four at 1
    it is the exponential. Every parameter must be greater than 0.

    Parameters
    ----------
    gamma : float
        The scale γ, in units of time.
    alpha : float, default 1
        α, which multiplies the Weibull's odds of having failed.
    beta : float, default 1
        The Weibull shape β.
    a : float, default 1
        The power of G. A whole number stands for so many units in parallel.
    b : float, default 1
        The power of 1 − G^a. A whole number stands for so many of those groups in series.

    References
    ----------
    Afify, Cordeiro, Butt and others (2017), A new lifetime model with variable shapes for the hazard rate, Brazilian
    Journal of Probability and Statistics 31.

    Examples
    --------
    An exponentiated Weibull with a = 2 is two Weibull units in parallel:

    >>> import reliab_lab as rl
    >>> unit = rl.Weibull(shape=2, scale=1000)
    >>> print(f"{rl.KwCWG(gamma=1000, beta=2, a=2).sf(800):.4f}, {rl.parallel(unit, unit).sf(800):.4f}")
    0.7765, 0.7765
    """

    gamma: float
    alpha: float = 1.0
    beta: float = 1.0
    a: float = 1.0
    b: float = 1.0

    def __post_init__(self) -> None:
        self._store(_checks.positive, "gamma", "alpha", "beta", "a", "b")

    def _y(self, t: Array) -> Array:
        return np.minimum(self.beta * (np.log(t) - np.log(self.gamma)), 700.0)

    def _terms(self, t: Array) -> tuple[Array, Array]:
        logs = [None if value == 1 else np.log(value) for value in (self.alpha, self.a, self.b)]
        log_survival, log_rate = log_survival_and_rate(self._y(t), *logs)
        return log_survival, log_rate + np.log(self.beta) - np.log(t)

    def _logsf(self, t: Array) -> Array:
        return self._terms(t)[0]

    def _log_hazard(self, t: Array) -> Array:
        return self._terms(t)[1]

    def _logpdf(self, t: Array) -> Array:
        return np.add(*self._terms(t))

    def _quantile(self, log_odds: Array) -> Array:
        y = standard_quantile(log_softplus(log_odds), np.log(self.alpha), np.log(self.a), np.log(self.b))
        return np.exp(np.log(self.gamma) + y / self.beta)


def standard_quantile(height: Array, log_alpha: Value, log_a: Value, log_b: Value) -> Array:
    """The y at which ln(−ln R) reaches ``height``."""
    u = _log_minus_log_complement(height - log_b) - log_a  # ln(−ln G)
    return log_softplus(-np.exp(u) - log_weibull_cdf(u) - log_alpha)


def _log_minus_log_complement(v: Array) -> Array:
    """ln(−ln(1 − p)) from v = ln(−ln p)."""
    return np.where(v > 3.7, -np.exp(v), np.log(-log_weibull_cdf(v)))

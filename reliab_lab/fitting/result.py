"""The result of a fit."""

import math
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from reliab_lab import _checks
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting import bounds, rounding
from reliab_lab.fitting.bounds.base import Estimate, Method
from reliab_lab.fitting.bounds.bootstrap import warn_if_too_few
from reliab_lab.fitting.bounds.drawn import DRAWS, Drawn
from reliab_lab.fitting.bounds.fisher import Fisher
from reliab_lab.fitting.bounds.interval import Fitted
from reliab_lab.fitting.draws.chains import draw_by_chains
from reliab_lab.fitting.draws.sets import Draws

CRITERIA = ("aic", "bic", "hq")
_POSITIONS = {"benard": "Benard's median ranks", "exact": "exact median ranks", "cumulative_hazard": "Nelson's hazards"}
_TITLES = {
    "weibull": "Weibull",
    "weibull3": "three-parameter Weibull",
    "weibull_limited": "limited-population Weibull",
    "weibull_mixture": "Weibull mixture",
    "weibull_competing": "competing-risk Weibull",
    "weibull_competing_mixture": "competing-risk mixture",
}
_FAILURES_NEEDED = {"weibull3": 21, "weibull_mixture": 20, "weibull_competing": 20, "weibull_competing_mixture": 20}


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Fitted):
    """A model fitted to life data. Made by ``fit``; immutable. ``r_squared`` is None unless it is a regression."""

    _estimate: Estimate
    log_likelihood: float
    method: str = "mle"
    r_squared: float | None = None
    _built: dict[tuple[str, int], Method] = field(default_factory=dict)
    _drawn_by_seed: dict[int, Drawn] = field(default_factory=dict)

    @property
    def data(self) -> LifeData:
        return self._estimate.problem.data

    @property
    def model(self) -> str:
        return self._estimate.model.name

    @property
    def params(self) -> dict[str, float]:
        return self._estimate.model.params(self._estimate.theta, self._estimate.problem.unit)

    @property
    def distribution(self) -> Distribution:
        return self._estimate.distribution

    @property
    def at_boundary(self) -> bool:
        """Whether the likelihood has no isolated maximum, so that ``params`` are only one of many equal answers."""
        return not self._estimate.regular

    @property
    def direction(self) -> str | None:
        return self._estimate.regression.direction if self._estimate.regression else None

    @property
    def positions(self) -> str | None:
        return self._estimate.regression.positions if self._estimate.regression else None

    @property
    def description(self) -> str:
        """The model and the method, in full."""
        title = _TITLES.get(self.model, self.model)
        if not (self.direction and self.positions):
            return f"{title} by maximum likelihood"
        how = f"{self.method}, {self.direction}".replace("_", " ")
        return f"{title} by {how}, {_POSITIONS[self.positions]}"

    @property
    def _links(self) -> dict[str, str]:
        return self._estimate.model.links

    def _bounds(self, method: str | None, seed: int) -> tuple[str, Method]:
        name = bounds.default_method(self._estimate) if method is None else method
        key = _checks.choice("method", name, bounds.METHODS), _checks.whole("seed", seed)
        if key not in self._built:
            self._built[key] = bounds.build(self._estimate, *key)
        if name == "bootstrap":
            warn_if_too_few(self._estimate)
        return name, self._built[key]

    def _draw(self, count: int, rng: np.random.Generator) -> Draws:
        method = self._bounds(None, 0)[1]
        if isinstance(method, bounds.Posterior | bounds.Pivotal | bounds.ChiSquared):
            return method.draws(count, rng)
        theta = draw_by_chains(self._estimate, Fisher(self._estimate).covariance, count, rng)
        return Draws(self._estimate.model, theta, self._estimate.problem.unit)

    def _drawn(self, method: str | None, seed: int) -> tuple[str, Drawn]:
        default = bounds.default_method(self._estimate)
        name = "draws" if default == "likelihood_ratio" else default
        if method not in (None, name):
            raise FitError(f"This bound comes from draws of the parameters, which {method!r} has not. Name no method.")
        if _checks.whole("seed", seed) not in self._drawn_by_seed:
            self._drawn_by_seed[seed] = Drawn(self.draws(DRAWS, seed=seed))
        return name, self._drawn_by_seed[seed]

    @property
    def aic(self) -> float:
        return 2 * len(self._links) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        """k ln N − 2ℓ, where N counts every unit, suspended or failed."""
        return len(self._links) * math.log(self.data.n) - 2 * self.log_likelihood

    @property
    def hq(self) -> float:
        """Hannan and Quinn's 2k ln ln N − 2ℓ."""
        log_n = math.log(self.data.n)
        return 2 * len(self._links) * math.log(log_n) - 2 * self.log_likelihood if log_n else math.nan

    @property
    def _model_warnings(self) -> list[str]:
        found = [self._estimate.model.remark] if self._estimate.model.remark else []
        if self.at_boundary:
            found.append(self._estimate.model.explain_irregular(self.params, self.data.greatest_age))
        if self.params.get("threshold", 0.0) < 0:
            found.append(
                f"The threshold is negative ({self.params['threshold']:.3g}), so this model has units failing before "
                f"they exist: {100 * self.distribution.cdf(0):.2g}% of them. It only bends the curve to follow the "
                "data. Prefer 'weibull' or 'normal', and do not read early lives from this fit."
            )
        return found

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What to know before trusting this fit, in plain words."""
        found, failures = self._model_warnings, self.data.n_failures
        if failures < 10:
            found.append(
                f"Only {failures} failure{'s' * (failures > 1)}: the estimates are very uncertain, so rely on bounds. "
                "If the shape is known from experience, Weibayes does better."
            )
        elif failures < (needed := _FAILURES_NEEDED.get(self.model, 0)):
            found.append(f"The standard asks for {needed} failures before {self.model} is used; there are {failures}.")
        if self.r_squared is not None and len(set(self.data.arrays.of(FAILED)[0])) <= len(self._links):
            found.append("The line has as many parameters as there are failure times, so r² is no sign of a good fit.")
        scale = self.params.get("scale", 0.0) if self.model != "weibull3" else 0.0
        if scale > 10 * self.data.greatest_age:
            found.append(
                f"The scale lies far beyond the data, at {scale / self.data.greatest_age:.3g} times the latest time. "
                "It and the mean life are extrapolations; use the fit only near the ages observed."
            )
        if self.model == "normal" and (negative := self.distribution.cdf(0)) > 0.01:
            found.append(f"This normal model gives {negative:.0%} of the units a negative life.")
        if rounded := rounding.warning(self.data):
            found.append(rounded)
        return tuple(found)

    def __getstate__(self) -> dict[str, object]:
        """The simulations and draws are large, and come back from their seeds."""
        return vars(self) | {"_built": {}, "_drawn_by_seed": {}}

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"Fit({self.description}: {values})"

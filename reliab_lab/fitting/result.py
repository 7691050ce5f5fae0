"""The result of a fit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliab_lab import _checks
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks import rounding
from reliab_lab.fitting.checks.pooling import stress_warnings
from reliab_lab.fitting.fitted import Fitted
from reliab_lab.fitting.uncertainty import bounds
from reliab_lab.fitting.uncertainty.bounds.base import Estimate, Method
from reliab_lab.fitting.uncertainty.bounds.bootstrap import warn_if_too_few
from reliab_lab.fitting.uncertainty.bounds.fisher import Fisher
from reliab_lab.fitting.uncertainty.draws.chains import draw_by_chains
from reliab_lab.fitting.uncertainty.draws.sets import Draws
from reliab_lab.text import pointers
from reliab_lab.text.message import Message, caution
from reliab_lab.text.names import method_name, model_name
from reliab_lab.text.numbers import counted

CRITERIA = ("aic", "bic", "hq")
_FEW_FAILURES = 10
_QUICKLY_SIMULATED = 100  # units


def model_warnings(estimate: Estimate) -> list[Message]:
    """What is amiss with this model on these data, whatever their number."""
    model = estimate.model
    unit = estimate.problem.unit
    params = model.params(estimate.theta, unit)
    found = [model.remark] if model.remark else []
    if not estimate.regular:
        found.append(model.explain_irregular(params, unit))
    return found + model.cautions(params)


@dataclass(frozen=True, eq=False, repr=False)
class Fit(Fitted):
    """A model fitted to life data. It is made by ``rl.fit``, and cannot be changed.

    Its bounds come from ``interval``, ``b_life_interval``, ``reliability_interval`` and ``mean_life_interval``, and
    ``draws`` gives the means to bound anything else.

    Attributes
    ----------
    params : dict of str to float
        The estimates, by name.
    distribution : Distribution
        The life at those estimates.
    warnings : tuple of Message
        What to know before trusting the fit.
    model : str
        The model's name, as given to ``rl.fit``.
    method : {"mle", "rank_regression", "hazard_plot"}
        How it was fitted.
    description : str
        The model and the method, in words.
    data : LifeData
        What it was fitted to.
    log_likelihood : float
        ℓ at the estimates, with densities in the data's unit of time.
    aic, bic, hq : float
        Information criteria. On the same data, lower is better.
    at_boundary : bool
        Whether the likelihood has no isolated maximum.
    r_squared : float or None
        How straight the plotted points are, from 0 to 1. None for a fit by "mle".
    direction, positions : str or None
        How a regression line was drawn. None for a fit by "mle".

    Examples
    --------
    >>> import reliab_lab as rl
    >>> fit = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100]))
    >>> print(f"shape {fit.params['shape']:.2f}, B10 {fit.distribution.ppf(0.1):.0f}")
    shape 3.02, B10 42
    >>> fit.description
    'Weibull by maximum likelihood'
    >>> fit.warnings[0].code
    'few_failures'
    """

    _estimate: Estimate
    log_likelihood: float
    method: str = "mle"
    r_squared: float | None = None
    _remedies = pointers.LIKELIHOOD_FIT

    @property
    def data(self) -> LifeData:
        """The life data that were fitted."""
        return self._estimate.problem.data

    @property
    def model(self) -> str:
        """The model's name, as given to ``rl.fit``."""
        return self._estimate.model.name

    @property
    def params(self) -> dict[str, float]:
        """The estimates by name, in the data's unit of time. ``rl.fit`` lists the names for each model."""
        return self._estimate.model.params(self._estimate.theta, self._estimate.problem.unit)

    @property
    def distribution(self) -> Distribution:
        """The life at the estimates, with ``sf``, ``ppf``, ``mean`` and the rest. It carries no uncertainty."""
        return self._estimate.distribution

    @property
    def at_boundary(self) -> bool:
        """Whether the likelihood has no isolated maximum, so that ``params`` are only one of many equal answers."""
        return not self._estimate.regular

    @property
    def direction(self) -> str | None:
        """Either "x_on_y" or "y_on_x" for a regression line, and None for a fit by likelihood."""
        return self._estimate.regression.direction if self._estimate.regression else None

    @property
    def positions(self) -> str | None:
        """A regression's plotting positions: "benard", "exact" or "cumulative_hazard". None for a fit by likelihood."""
        return self._estimate.regression.positions if self._estimate.regression else None

    @property
    def description(self) -> str:
        """The model and the method, in full."""
        return self._described(model_name(self.model))

    def _described(self, title: str) -> str:
        if not (self.direction and self.positions):
            return f"{title} by maximum likelihood"
        how = ", ".join(method_name(key) for key in (self.method, self.direction, self.positions))
        return f"{title} by {how}"

    @property
    def _links(self) -> dict[str, str]:
        return self._estimate.model.links

    def _bounds(self, method: str | None, seed: int) -> tuple[str, Method]:
        name = bounds.default_method(self._estimate) if method is None else method
        name = _checks.choice("method", name, bounds.METHODS)
        seed = _checks.whole("seed", seed)
        if (name, seed) not in self._kept:
            self._kept[name, seed] = bounds.build(self._estimate, name, seed)
        if name == "bootstrap":
            warn_if_too_few(self._estimate)
        return name, self._kept[name, seed]

    def _draw(self, count: int, rng: np.random.Generator) -> Draws:
        _, method = self._bounds(None, 0)
        if isinstance(method, bounds.Posterior | bounds.Pivotal | bounds.ChiSquared):
            return method.draws(count, rng)
        theta = draw_by_chains(self._estimate, Fisher(self._estimate).covariance, count, rng)
        return Draws(self._estimate.model, theta, self._estimate.problem.unit)

    @property
    def _method_of_draws(self) -> str:
        default = bounds.default_method(self._estimate)
        return "draws" if default == "likelihood_ratio" else default

    def _standard_error(self, parameter: str) -> float:
        if self._estimate.regression:
            raise FitError("A regression line has no standard errors, which belong to a fit by maximum likelihood.")
        if self.at_boundary:
            raise FitError("The likelihood has no isolated peak, so there are no standard errors.")
        if "threshold" in self.params and self.params["shape"] <= 2:
            raise FitError("With a threshold and a shape of 2 or less, the theory behind standard errors fails.")
        fisher = Fisher(self._estimate)
        with np.errstate(all="ignore"):
            linked_error = fisher.error(fisher.linked(parameter, fisher.unit)).item()
        value = self.params[parameter]
        slopes = {"identity": 1.0, "log": value, "logit": value * (1 - value)}
        error = slopes[self._links[parameter]] * linked_error
        if not math.isfinite(error):
            raise FitError("The likelihood is too flat at its peak to give a standard error.")
        return error

    @property
    def _has_quick_bounds(self) -> bool:
        if self._estimate.regression:
            return self.data.n <= _QUICKLY_SIMULATED and self.model != "weibull3"
        return bounds.default_method(self._estimate) != "likelihood_ratio"

    @property
    def aic(self) -> float:
        """Akaike's 2k − 2ℓ, for k parameters. On the same data, lower is better."""
        return 2 * len(self._links) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        """k ln N − 2ℓ, where N counts every unit, suspended or failed."""
        return len(self._links) * math.log(self.data.n) - 2 * self.log_likelihood

    @property
    def hq(self) -> float:
        """Hannan and Quinn's 2k ln ln N − 2ℓ. It is NaN for a single unit."""
        log_n = math.log(self.data.n)
        if not log_n:
            return math.nan
        return 2 * len(self._links) * math.log(log_n) - 2 * self.log_likelihood

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        """What to know before trusting this fit, in plain words."""
        own = [*model_warnings(self._estimate), *self._size_warnings(), *self._range_warnings()]
        return *own, *stress_warnings(self.data), *rounding.warnings(self.data)

    def _size_warnings(self) -> Iterator[Message]:
        count = self.data.n_failures
        needed = self._estimate.model.failures_needed
        if count < _FEW_FAILURES:
            yield caution(
                "few_failures",
                "Only {failures}: the estimates are very uncertain, so rely on bounds. If the shape is known from "
                "experience, Weibayes does better.",
                count=count,
                failures=counted(count, "failure"),
            )
        elif count < needed:
            told = "The standard asks for {needed} failures before a {model} is used; there are {count}."
            yield caution("too_few_for_model", told, needed=needed, model=model_name(self.model), count=count)
        if self.r_squared is not None:
            times, _ = self.data.arrays.of(FAILED)
            if len(set(times)) <= len(self._links):
                told = "The line has as many parameters as there are failure times, so r² is no sign of a good fit."
                yield caution("saturated_line", told)

    def _range_warnings(self) -> Iterator[Message]:
        latest = self.data.greatest_age
        scale = self.params.get("scale", 0.0)
        if scale > 10 * latest and self.model != "weibull3":  # whose scale is counted from its threshold
            yield caution(
                "far_scale",
                "The scale lies far beyond the data, at {ratio:.3g} times the latest time. It and the mean life are "
                "extrapolations; use the fit only near the ages observed.",
                ratio=scale / latest,
            )
        if self.model == "normal" and (share := self.distribution.cdf(0)) > 0.01:
            told = "This normal model gives {share:.0%} of the units a negative life."
            yield caution("negative_lives", told, share=share)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"Fit({self._described(self._estimate.model.title or self.model)}: {values})"

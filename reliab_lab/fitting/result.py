"""The result of a fit."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.fitting.models.base import Model, Problem

CRITERIA = ("aic", "bic", "hq")


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """A model fitted to life data. Made by ``fit``; immutable."""

    _problem: Problem
    _model: Model
    _theta: Array
    log_likelihood: float
    method: str = "mle"
    at_boundary: bool = False
    _notes: tuple[str, ...] = field(default=())

    @property
    def data(self) -> LifeData:
        return self._problem.data

    @property
    def model(self) -> str:
        return self._model.name

    @property
    def params(self) -> dict[str, float]:
        return self._model.params(self._theta, self._problem.unit)

    @cached_property
    def distribution(self) -> Distribution:
        return self._model.distribution(self.params)

    @property
    def aic(self) -> float:
        return 2 * self._model.size - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        """k ln N − 2ℓ, where N counts every unit, suspended or failed."""
        return self._model.size * math.log(self.data.n) - 2 * self.log_likelihood

    @property
    def hq(self) -> float:
        """Hannan and Quinn's 2k ln ln N − 2ℓ."""
        log_n = math.log(self.data.n)
        return 2 * self._model.size * math.log(log_n) - 2 * self.log_likelihood if log_n else math.nan

    @property
    def _model_warnings(self) -> list[str]:
        found = [self._model.remark] if self._model.remark else []
        if self.at_boundary:
            found.append(self._model.explain_irregular(self.params, self._problem.unit))
        return found + list(self._notes)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What to know before trusting this fit, in plain words."""
        found, failures = self._model_warnings, self.data.n_failures
        if failures < 10:
            found.append(
                f"Only {failures} failure{'s' * (failures > 1)}: the estimates are very uncertain, so rely on bounds. "
                "If the shape is known from experience, Weibayes does better."
            )
        scale = self.params.get("scale", 0.0) if self.model != "weibull3" else 0.0
        if scale > 10 * self._problem.unit:
            found.append(
                f"The scale lies far beyond the data, at {scale / self._problem.unit:.3g} times the latest time. It "
                "and the mean life are extrapolations; use the fit only near the ages observed."
            )
        if self.model == "normal" and (negative := self.distribution.cdf(0)) > 0.01:
            found.append(f"This normal model gives {negative:.0%} of the units a negative life.")
        return tuple(found)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"Fit({self.model} by {self.method}: {values})"

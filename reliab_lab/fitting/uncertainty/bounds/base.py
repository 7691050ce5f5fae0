"""What a method of bounding is given, and what it must answer."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.likelihood import Records, log_likelihood
from reliab_lab.fitting.estimation.rank_regression import Regression
from reliab_lab.fitting.estimation.ranks import Ranked
from reliab_lab.fitting.models.base import Model, Problem
from reliab_lab.fitting.models.lines import LINES, Line

USE_LIKELIHOOD_RATIO = "Use method='likelihood_ratio' on a fit by 'mle'."


class LifeMethod(Protocol):
    """Each answer has a row for each of ``tails``: the limit that the truth lies below with that confidence.

    ``tails`` is a column; ``fractions`` and ``times`` are flat, and strictly inside their ranges.
    """

    def life(self, fractions: Array, tails: Array) -> Array: ...

    def reliability(self, times: Array, tails: Array) -> Array: ...


class Method(LifeMethod, Protocol):
    def parameter(self, name: str, tails: Array) -> Array: ...


@dataclass(frozen=True, eq=False)
class Estimate:
    """A model, its data and the fitted θ."""

    problem: Problem
    model: Model
    theta: Array
    regular: bool = True
    regression: Regression | None = None

    @cached_property
    def distribution(self) -> Distribution:
        return self.model.distribution(self.model.params(self.theta, self.problem.unit))

    @cached_property
    def quick_records(self) -> Records:
        """A sketch of the records if that gives the same likelihood at the estimate, or else all of them."""
        sketch = self.problem.sketch(64)
        full = self.problem.records
        sketched = log_likelihood(self.model.terms, self.theta[None], sketch)[0]
        true = log_likelihood(self.model.terms, self.theta[None], full)[0]
        return sketch if abs(sketched - true) <= 1e-6 else full

    def ranked(self, method: str) -> Ranked:
        return Ranked.of(self.problem.data, f"The {method} method", USE_LIKELIHOOD_RATIO)

    def line(self, method: str) -> Line:
        if self.model.name not in LINES:
            raise FitError(f"{method} bounds do not apply to {self.model.name}. {USE_LIKELIHOOD_RATIO}")
        return LINES[self.model.name]

    def require_likelihood(self, method: str) -> None:
        if not self.regression:
            return
        remedy = "Refit with method='mle'"
        if self.model.name in LINES:
            remedy += ", or name no method and get the simulated bounds of this line"
        raise FitError(f"{method} bounds belong to a fit by 'mle', not to a regression line. {remedy}.")

    def require_failure_censoring(self) -> None:
        if not self.ranked("pivotal").failure_censored:
            raise FitError(
                "Pivotal bounds need complete data, or units stopped at the moment of a failure. These were stopped at "
                "other times: name no method, and get the default."
            )

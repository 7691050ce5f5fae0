"""The life that an accelerated test implies at one condition."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.accelerated import cautions
from reliab_lab.accelerated.model import LINES, METHODS, StressModel
from reliab_lab.accelerated.stress import design_of
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.fitting.fitted import Fitted
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.uncertainty.bounds.base import Estimate, Method
from reliab_lab.fitting.uncertainty.bounds.fisher import Fisher
from reliab_lab.fitting.uncertainty.bounds.sampled import Sampled
from reliab_lab.fitting.uncertainty.draws.sets import LineDraws
from reliab_lab.text.message import Message

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class _Test(Protocol):
    """What a life takes from the ``AcceleratedFit`` that made it."""

    @property
    def description(self) -> str: ...

    @property
    def warnings(self) -> tuple[Message, ...]: ...

    def plot(self, use: Mapping[str, float]) -> "Axes": ...


@dataclass(frozen=True, eq=False, repr=False)
class LifeAtStress(Fitted):
    """The life at one condition, as ``AcceleratedFit.at`` gives it. It may stand in a system, as a fit does.

    It has a fit's ``b_life_interval``, ``reliability_interval``, ``mean_life_interval``, ``interval``, ``summary`` and
    ``draws``. Their ``method`` is "posterior", the default, or "fisher".

    Attributes
    ----------
    conditions : dict of str to float
        The value of each stress.
    distribution : Distribution
        The life at the estimates.
    params : dict of str to float
        Its parameters, named as ``rl.fit`` names them.
    warnings : tuple of Message
        Those of the test, and how far the condition lies outside it.
    model, description : str
        The life model's name; and that, the relation and the condition in words.
    data : LifeData
        The test's records, at the stresses at which they ran.
    """

    _test: _Test
    _model: StressModel
    _conditions: Mapping[str, float]

    @property
    def conditions(self) -> dict[str, float]:
        """The value of each stress."""
        return dict(self._conditions)

    @property
    def data(self) -> LifeData:
        """The test's records, at the stresses at which they ran."""
        return self._model.data

    @property
    def model(self) -> str:
        """The life model's name."""
        return self._model.name

    @property
    def params(self) -> dict[str, float]:
        """The parameters of the life at this condition, named as ``rl.fit`` names them."""
        return self._estimate.model.params(self._estimate.theta, self._estimate.problem.unit)

    @property
    def distribution(self) -> Distribution:
        """The life at the estimates, with ``sf``, ``ppf``, ``mean`` and the rest. It carries no uncertainty."""
        return self._estimate.distribution

    @property
    def description(self) -> str:
        """The model, the relation and the condition."""
        return f"{self._test.description}, at {self._model.label(self._conditions)}"

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        """Those of the test, and how far this condition lies outside it."""
        doubts = cautions.about_the_use(self._model, self._conditions)
        return *self._test.warnings, *doubts, *cautions.extrapolation(self._model, self._conditions)

    @property
    def _links(self) -> dict[str, str]:
        return self._estimate.model.links

    def _log_scales(self, parameters: Array) -> Array:
        design, fixed = design_of(self._model.stresses, self._conditions)
        return parameters[..., :-1] @ design[0] + fixed[0]

    def _lines(self, parameters: Array) -> Array:
        """θ as a plain fit has it: the offset at the data's greatest age, and ln slope."""
        log_slope = -parameters[..., -1]
        offset = (np.log(self.data.greatest_age) - self._log_scales(parameters)) * np.exp(log_slope)
        return np.stack([offset, log_slope], axis=-1)

    @cached_property
    def _estimate(self) -> Estimate:
        regression = self._model.regression
        return Estimate(Problem(self.data), MODELS[self.model], self._lines(regression.estimates)[regression.free])

    @cached_property
    def _fisher(self) -> Fisher:
        regression = self._model.regression
        offset, log_slope = self._lines(regression.estimates)
        (terms,), _ = design_of(self._model.stresses, self._conditions)
        jacobian = np.array([[*(-np.exp(log_slope) * terms), -offset], [*(0 * terms), -1]])[regression.free]
        fisher = Fisher(self._estimate)
        fisher.covariance = jacobian @ regression.covariance @ jacobian.T
        return fisher

    def _bounds(self, method: str | None, seed: int) -> tuple[str, Method]:
        name = _checks.choice("method", method or "posterior", METHODS)
        if name == "fisher":
            return name, self._fisher
        posterior = self._model.posterior(seed)
        return name, Sampled(posterior, self.model, self._log_scales(posterior.parameters))

    def _draw(self, count: int, rng: np.random.Generator) -> LineDraws:
        parameters = self._model.posterior(0).draw(count, rng)
        return LineDraws(LINES[self.model], self._lines(parameters), self.data.greatest_age)

    def _standard_error(self, parameter: str) -> float:
        error = self._fisher.error(self._fisher.linked(parameter, self._fisher.unit)).item()
        return error * self.params[parameter] if self._links[parameter] == "log" else error

    def plot(self, **options: Any) -> "Axes":
        """The test's plot, with this condition as its ``use``.

        Parameters
        ----------
        **options
            As for ``AcceleratedFit.plot``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> data = rl.LifeData([90, 210, 330, 20, 45, 60, 6, 9, 17], stresses={"kV": [20] * 3 + [25] * 3 + [30] * 3})
        >>> test = rl.accelerated.fit(data, {"kV": "power"})
        >>> test.at({"kV": 10}).plot(ax=rl.plots.figure()).get_title()
        'Life at each stress'
        """
        return self._test.plot(self._conditions, **options)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"LifeAtStress({self.description}: {values})"


def greatest_age_at(life: LifeAtStress) -> float:
    """The most that any unit of the test ran, converted to this life's condition."""
    model = life._model  # noqa: SLF001
    records = model.data.arrays
    ages = records.time if records.end is None else np.fmax(records.time, records.end)
    return float((ages * np.exp(model.log_scale(life.conditions) - model.log_scale(model.values))).max())

"""The result of fitting an accelerated test."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from reliab_lab import _plotting
from reliab_lab._checks import Array
from reliab_lab.accelerated import cautions, display
from reliab_lab.accelerated.checks import CHECKS, DOUBTFUL, Check
from reliab_lab.accelerated.life import LifeAtStress
from reliab_lab.accelerated.model import LINES, StressModel
from reliab_lab.accelerated.stress import checked_conditions, design_of
from reliab_lab.data.life_data import LifeData
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.models.base import unlink
from reliab_lab.fitting.uncertainty.bounds.interval import Interval, interval_from, tails_of
from reliab_lab.fitting.uncertainty.parameters import ParameterDraws, Parametric
from reliab_lab.text.message import Message

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LARGEST_LOG = 300  # of a life that floats can still work with


@dataclass(frozen=True, eq=False, repr=False)
class AcceleratedFit(Parametric[ParameterDraws]):
    """A life and its dependence on stress. It is made by ``rl.accelerated.fit``, and cannot be changed.

    It has a fit's ``interval``, ``summary`` and ``draws``. Their ``method`` is "posterior", the default; or "fisher",
    which most other programs give, and which promises too much in a small test.

    Attributes
    ----------
    params : dict of str to float
        "intercept"; each stress's coefficient, under its name; and the Weibull's "shape" or the lognormal's "sigma".
    log_likelihood, aic : float
        ℓ at the estimates, with densities in the data's unit of time; and Akaike's criterion, where lower is better.
    warnings : tuple of Message
        What to know before trusting the fit, such as a failed check.
    model, description : str
        The life model's name; and that and the relation in words.
    data : LifeData
        What was fitted, without the levels left out.
    """

    _model: StressModel

    @property
    def data(self) -> LifeData:
        """What was fitted, without the levels left out."""
        return self._model.data

    @property
    def model(self) -> str:
        """The life model's name."""
        return self._model.name

    @property
    def description(self) -> str:
        """The model and the relation, in full."""
        return display.description(self._model)

    @property
    def log_likelihood(self) -> float:
        """ℓ at the estimates, with densities in the data's unit of time."""
        return self._model.regression.log_likelihood

    @property
    def aic(self) -> float:
        """Akaike's 2k − 2ℓ, for k estimated parameters. On the same data, lower is better."""
        return 2 * len(self._places) - 2 * self.log_likelihood

    @property
    def _places(self) -> dict[str, int]:
        """Of each estimated parameter, among the regression's."""
        names = ["intercept", *(stress.name for stress in self._model.stresses if stress.known is None)]
        if self._model.regression.has_shape:
            names.append(LINES[self.model].slope_name)
        return {name: place for place, name in enumerate(names)}

    @property
    def params(self) -> dict[str, float]:
        """The intercept of ln life, each stress's coefficient, and the shape or sigma.

        A coefficient is positive where stress shortens life. Life here is the scale, or the lognormal's median.
        """
        found = dict(zip(self._places, self._model.regression.estimates.tolist(), strict=False))
        params = {"intercept": found["intercept"]}
        for stress in self._model.stresses:
            params[stress.name] = found[stress.name] if stress.known is None else stress.known
        if self._model.regression.has_shape:
            sigma = self._model.sigma
            params |= {"shape": 1 / sigma} if self.model == "weibull" else {"sigma": sigma}
        return params

    def at(self, conditions: Mapping[str, float]) -> LifeAtStress:
        """The life at one condition, such as that of use.

        Parameters
        ----------
        conditions
            A value for each stress, in the unit of the data.

        Returns
        -------
        LifeAtStress
            It has ``distribution``, ``warnings``, and the interval methods of a fit.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> data = rl.LifeData([90, 210, 330, 20, 45, 60, 6, 9, 17], stresses={"kV": [20] * 3 + [25] * 3 + [30] * 3})
        >>> test = rl.accelerated.fit(data, {"kV": "power"})
        >>> round(test.at({"kV": 10}).b_life_interval(0.10, side="lower").low, -3)
        3000.0
        """
        checked = checked_conditions("the conditions", conditions, self._model.stresses)
        if not abs(self._model.log_scale(checked)[0]) < _LARGEST_LOG:
            raise InputError(f"At {self._model.label(checked)} no life can be computed. Check the value and its unit.")
        return LifeAtStress(self, self._model, checked)

    @property
    def _links(self) -> dict[str, str]:
        return {name: "log" if name in ("shape", "sigma") else "identity" for name in self.params}

    def _weights(self, parameter: str) -> Array:
        """They take the regression's parameters to this one, or to its log."""
        if parameter not in self._places:
            raise FitError(f"The coefficient of {parameter} was given, so it has no bounds.")
        weights = np.zeros(self._model.regression.estimates.size)
        weights[self._places[parameter]] = -1 if parameter == "shape" else 1
        return weights

    def _limits(self, parameter: str, tails: Array, method: str | None, seed: int) -> tuple[str, Array]:
        name, limits = self._model.limits(self._weights(parameter), tails, method, seed)
        return name, unlink(self._links[parameter], limits)

    def _standard_error(self, parameter: str) -> float:
        error = self._model.standard_error(self._weights(parameter))
        return error * self.params[parameter] if self._links[parameter] == "log" else error

    def _draw(self, count: int, rng: np.random.Generator) -> ParameterDraws:
        rows = self._model.posterior(0).draw(count, rng)
        given = {name: np.full(count, value) for name, value in self.params.items()}
        return ParameterDraws(
            given | {name: unlink(self._links[name], rows @ self._weights(name)) for name in self._places}
        )

    def acceleration_factor(
        self,
        tested: Mapping[str, float],
        use: Mapping[str, float],
        level: float = 0.90,
        method: str | None = None,
        side: str = "two-sided",
        *,
        seed: int = 0,
    ) -> Interval:
        """The acceleration factor: how many times longer the units last in use than in test, with bounds.

        Parameters
        ----------
        tested, use
            The two conditions, each with a value for every stress.
        level, method, side, seed
            As in ``interval``.

        Returns
        -------
        Interval

        Examples
        --------
        >>> import reliab_lab as rl
        >>> data = rl.LifeData([90, 210, 330, 20, 45, 60, 6, 9, 17], stresses={"kV": [20] * 3 + [25] * 3 + [30] * 3})
        >>> test = rl.accelerated.fit(data, {"kV": "power"})
        >>> round(test.acceleration_factor({"kV": 30}, {"kV": 10}).estimate)
        3314
        """
        stresses = self._model.stresses
        test_terms, test_fixed = design_of(stresses, checked_conditions("tested", tested, stresses))
        use_terms, use_fixed = design_of(stresses, checked_conditions("use", use, stresses))
        weights = np.append(use_terms - test_terms, 0.0)
        name, limits = self._model.limits(weights, tails_of(level, side), method, seed)
        fixed = use_fixed[0] - test_fixed[0]
        with np.errstate(over="ignore"):
            estimate = np.exp(weights @ self._model.regression.estimates + fixed)
            return interval_from(np.exp(limits + fixed), estimate, (0.0, np.inf), level, side, name)

    @cached_property
    def _checked(self) -> dict[str, Check]:
        return {name: check(self._model) for name, check in CHECKS.items()}

    def checks(self) -> pd.DataFrame:
        """Likelihood-ratio tests of what the extrapolation rests on. A small p-value speaks against it.

        Returns
        -------
        DataFrame
            The rows "relation" and "common_shape", with the columns ``statistic``, ``degrees``, ``p_value`` and
            ``note``. Where a test cannot be made its figures are NaN, and ``note`` says why.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> data = rl.LifeData([90, 210, 330, 20, 45, 60, 6, 9, 17], stresses={"kV": [20] * 3 + [25] * 3 + [30] * 3})
        >>> test = rl.accelerated.fit(data, {"kV": "power"})
        >>> test.checks()["p_value"].round(2).to_dict()
        {'relation': 0.98, 'common_shape': 0.97}
        """
        rows = {name: asdict(check) for name, check in self._checked.items()}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("check")

    @cached_property
    def warnings(self) -> tuple[Message, ...]:
        """What to know before trusting this fit, in plain words. It includes each check that fails at 5%."""
        failed = {name: check.p_value for name, check in self._checked.items() if check.p_value <= DOUBTFUL}
        misfits = [cautions.misfit(self._model, name, p_value) for name, p_value in failed.items()]
        return *misfits, *cautions.of_the_test(self._model)

    def plot(
        self,
        use: Mapping[str, float] | None = None,
        kind: str = "paper",
        *,
        level: float | None = 0.90,
        stress: str | None = None,
        title: str | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """The test and its fit.

        Parameters
        ----------
        use
            A condition to show beside those tested.
        kind
            "paper": all levels on one probability paper. "life": life against stress. "residuals": each age over the
            life fitted at its stress, on probability paper, where all levels should follow one line.
        level
            The confidence of the two-sided band, or None for no band.
        stress
            For "life", the stress on the axis; by default the first. The others are held at their values in use, or
            else at those of the mildest level, and the ages are converted to these.
        title
            By default it names the kind of plot.
        ax
            Where to draw. By default a new figure.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> data = rl.LifeData([90, 210, 330, 20, 45, 60, 6, 9, 17], stresses={"kV": [20] * 3 + [25] * 3 + [30] * 3})
        >>> test = rl.accelerated.fit(data, {"kV": "power"})
        >>> test.plot({"kV": 10}, "life", ax=rl.plots.figure()).get_xlabel()
        'kV (log scale)'
        """
        return _plotting.backend().accelerated.plot(self, use, kind, level, stress, title, ax)

    def _repr_html_(self) -> str:
        return display.fit_card(self._model, self.summary(), self.checks(), self.warnings)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.6g}" for name, value in self.params.items())
        return f"AcceleratedFit({self.description}: {values})"


def model_of(test: AcceleratedFit) -> StressModel:
    """The workings of a fit, for the plots and the report."""
    return test._model  # noqa: SLF001

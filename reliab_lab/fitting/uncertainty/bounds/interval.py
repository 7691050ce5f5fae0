"""Confidence intervals as users ask for them."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reliab_lab import _checks, _plotting
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.distributions.ensemble import Ensemble, Known
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting import display
from reliab_lab.fitting.uncertainty.bounds.base import LifeMethod, Method
from reliab_lab.fitting.uncertainty.bounds.drawn import DRAWS, AnyQuantity, Quantity
from reliab_lab.fitting.uncertainty.draws.sets import Draws
from reliab_lab.text import pointers

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from reliab_lab.fitting.result import Fit
    from reliab_lab.fitting.weibayes import Weibayes

SIDES = ("two-sided", "lower", "upper")
_RANGES = {"log": (0.0, np.inf), "logit": (0.0, 1.0), "identity": (-np.inf, np.inf)}


@dataclass(frozen=True, eq=False)
class Interval:
    """Confidence bounds, as the interval methods of a fit or a system return them.

    Attributes
    ----------
    low, high
        The limits: floats, or arrays if an array was asked about. An open side is the end of the quantity's range,
        such as infinity for a life, or 1 for a reliability.
    estimate
        The fitted value, in the same form.
    level
        The confidence, such as 0.90.
    side
        "two-sided", "lower" or "upper".
    method
        The method that gave the limits, whether it was named or chosen by default.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> b10 = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).b_life_interval(0.10, side="lower")
    >>> print(f"{b10.low:.0f} to {b10.high} ({b10.method})")
    18 to inf (posterior)
    """

    low: Any
    high: Any
    estimate: Any
    level: float
    side: str
    method: str

    def _repr_html_(self) -> str:
        return display.interval_card(self)


def tails_of(level: float, side: str) -> Array:
    """A row for each limit: the confidence that the truth lies below it."""
    level = _checks.probability("level", level)
    match _checks.choice("side", side, SIDES):
        case "lower":
            return np.array([[1 - level]])
        case "upper":
            return np.array([[level]])
        case _:
            return np.array([[(1 - level) / 2], [(1 + level) / 2]])


def _shaped_like(estimate: Any, value: Any) -> Any:
    shaped = np.reshape(value, np.shape(estimate))
    return shaped if shaped.ndim else float(shaped)


def _survival_from(age: float) -> Quantity:
    def survival(lives: Ensemble, times: Array) -> Array:
        gained = lives.logs(age + times[None])[1] - lives.logs(np.full((1, 1), age))[1]
        return np.exp(np.nan_to_num(gained, nan=-np.inf))  # a life that cannot reach the age goes no further

    return survival


class Bounded(ABC):
    """A life that is known from data, and so has bounds: a fit, or a system of fitted parts."""

    @property
    @abstractmethod
    def distribution(self) -> Distribution: ...

    @abstractmethod
    def _bounds(self, method: str | None, seed: int) -> tuple[str, LifeMethod]:
        """The method for lives and reliability, and its name."""

    @abstractmethod
    def _drawn(self, method: str | None, seed: int) -> tuple[str, AnyQuantity]:
        """The method for all other quantities, and its name."""

    @property
    @abstractmethod
    def _may_be_negative(self) -> bool: ...

    @property
    def _has_upper_bounds(self) -> bool:
        return True

    @property
    def _life_range(self) -> tuple[float, float]:
        least = -np.inf if self._may_be_negative else 0.0
        return least, np.inf

    def _result(
        self, limits: Array, estimate: Any, ends: tuple[float, float], level: float, side: str, method: str
    ) -> Interval:
        low, high = limits[0], limits[-1]
        if side == "upper":
            low = np.full_like(low, ends[0])
        if side == "lower" or not self._has_upper_bounds:
            high = np.full_like(high, ends[1])
        low, high, estimate = (_shaped_like(estimate, value) for value in (low, high, estimate))
        return Interval(low, high, estimate, float(level), side, method)

    def b_life_interval(
        self,
        fraction: ArrayLike,
        level: float = 0.90,
        method: str | None = None,
        side: str = "two-sided",
        *,
        seed: int = 0,
    ) -> Interval:
        """Bounds on the age by which a given share of the units has failed.

        Parameters
        ----------
        fraction
            That share, or several, strictly between 0 and 1: 0.10 asks for B10.
        level
            The confidence, between 0 and 1.
        method
            None takes the most trustworthy one for the data. A fit also has "posterior", "fisher", "likelihood_ratio",
            "bain_engelhardt", "beta_binomial", "pivotal" and "bootstrap": its ``interval`` says what each is for.
            Weibayes and a system have only their default.
        side
            "two-sided", "lower" or "upper".
        seed
            Drives the methods that simulate or draw.

        Returns
        -------
        Interval
            ``low``, ``high`` and ``estimate`` are ages, in the shape of ``fraction``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> b10 = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).b_life_interval(0.10)
        >>> print(f"{b10.estimate:.0f}, between {b10.low:.0f} and {b10.high:.0f}")
        42, between 13 and 59
        """
        fractions = _checks.floats("fraction", fraction)
        tails = tails_of(level, side)
        if not (fractions.size and np.all((fractions > 0) & (fractions < 1))):
            raise InputError("fraction must lie strictly between 0 and 1 (write 0.1 for B10).")
        name, bounds = self._bounds(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.life(fractions.ravel(), tails)
        return self._result(limits, self.distribution.ppf(fractions), self._life_range, level, side, name)

    def mean_life_interval(
        self, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> Interval:
        """Bounds on the mean life. Where few units have failed it is an extrapolation, and its bounds are wide.

        Parameters
        ----------
        level
            The confidence, between 0 and 1.
        method
            Leave it as None. These bounds come from ``draws`` of the parameters, which only the default method has.
        side
            "two-sided", "lower" or "upper".
        seed
            Drives the draws.

        Returns
        -------
        Interval
            ``low``, ``high`` and ``estimate`` are floats, in the unit of the data.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> mean = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).mean_life_interval(side="lower")
        >>> print(f"{mean.estimate:.0f}, and at least {mean.low:.0f}")
        79, and at least 65
        """
        tails = tails_of(level, side)
        name, bounds = self._drawn(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.limits(lambda lives, _: lives.mean(), np.zeros(1), tails)
        return self._result(limits, self.distribution.mean(), self._life_range, level, side, name)

    def reliability_interval(
        self,
        times: ArrayLike,
        level: float = 0.90,
        method: str | None = None,
        side: str = "two-sided",
        *,
        age: float = 0,
        seed: int = 0,
    ) -> Interval:
        """Bounds on R at each time. They hold for each time by itself, not for the whole curve at once.

        Parameters
        ----------
        times
            One time or several, each 0 or more.
        level
            The confidence, between 0 and 1.
        method
            None takes the most trustworthy one for the data. A fit also has "posterior", "fisher", "likelihood_ratio",
            "bain_engelhardt", "beta_binomial", "pivotal" and "bootstrap": its ``interval`` says what each is for.
            Weibayes and a system have only their default, and so has a unit with an ``age``.
        side
            "two-sided", "lower" or "upper".
        age
            The age that the unit has survived. The bounds are then on its chance of lasting ``times`` longer,
            R(age + t)/R(age).
        seed
            Drives the methods that simulate or draw.

        Returns
        -------
        Interval
            ``low``, ``high`` and ``estimate`` are probabilities, in the shape of ``times``.

        Examples
        --------
        The chance of lasting 20 minutes, for a new unit and for one that has run for 60:

        >>> import reliab_lab as rl
        >>> fit = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100]))
        >>> new = fit.reliability_interval(20, side="lower")
        >>> used = fit.reliability_interval(20, side="lower", age=60)
        >>> print(f"at least {new.low:.2f} and {used.low:.2f}")
        at least 0.89 and 0.51
        """
        spans = _checks.floats("times", times)
        tails = tails_of(level, side)
        if not np.all(spans >= 0):
            raise InputError("times must be ages of 0 or more, with no NaN.")
        spans = np.minimum(spans, 1e300)
        estimate = self.distribution.sf(spans)
        if _checks.non_negative("age", age):
            name, drawn = self._drawn(method, seed)
            reliability: Callable[[Array, Array], Array] = partial(drawn.limits, _survival_from(age))
            with np.errstate(all="ignore"):
                estimate = _survival_from(age)(Known(self.distribution), spans.ravel()).reshape(spans.shape)
        else:
            name, bounds = self._bounds(method, seed)
            reliability = bounds.reliability
        flat = spans.ravel()
        limits = np.ones((len(tails), spans.size))
        # Every unit lasts a time of 0, unless the model lets it fail before it exists.
        may_start_failed = self._may_be_negative and not age
        open_question = (flat > 0) | may_start_failed
        if open_question.any():
            with np.errstate(all="ignore"):
                limits[:, open_question] = reliability(flat[open_question], tails)
        return self._result(limits, estimate, (0.0, 1.0), level, side, name)


class Fitted(pointers.Pointing, Bounded):
    """A model estimated from life data. It also has bounds on its parameters, and draws of them."""

    _remedies = pointers.FIT

    if TYPE_CHECKING:

        @property
        def model(self) -> str: ...

        @property
        def warnings(self) -> tuple[str, ...]: ...

    @property
    @abstractmethod
    def data(self) -> LifeData: ...

    @property
    @abstractmethod
    def params(self) -> dict[str, float]: ...

    @property
    @abstractmethod
    def description(self) -> str: ...

    @property
    @abstractmethod
    def _links(self) -> dict[str, str]: ...

    @abstractmethod
    def _bounds(self, method: str | None, seed: int) -> tuple[str, Method]: ...

    @abstractmethod
    def _draw(self, count: int, rng: np.random.Generator) -> Draws: ...

    @abstractmethod
    def _standard_error(self, parameter: str) -> float:
        """Raises a FitError that gives the reason, where there is none."""

    @property
    def _has_quick_bounds(self) -> bool:
        """Whether the default bounds take too little time to hold up a display."""
        return True

    def draws(self, count: int = DRAWS, *, seed: Any = 0) -> Draws:
        """Equally likely sets of the parameters, given the data: for bounds on a quantity of your own.

        Parameters
        ----------
        count
            How many. They cover the possibilities evenly where the model allows it, and come in random order.
        seed
            A whole number, or a NumPy generator. Give different ones to independent parts.

        Returns
        -------
        draws
            ``draws.params[name]`` is an array, and ``draws.sf(times)`` gives R with a row for each draw.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> draws = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).draws()
        >>> print(f"The chance of wear-out is {np.mean(draws.params['shape'] > 1):.0%}.")
        The chance of wear-out is 97%.
        """
        return self._draw(_checks.whole("count", count, least=1), _checks.generator(seed))

    def interval(
        self, parameter: str, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> Interval:
        """Bounds on one of the parameters.

        Parameters
        ----------
        parameter
            A key of ``params``, such as "shape" or "scale".
        level
            The confidence, between 0 and 1.
        method
            None takes the most trustworthy one for the data, and is the only choice for Weibayes. The "line" models
            are the Weibull, the lognormal, the normal and the loglogistic.

            - "posterior": for a line or the exponential, with any records. Exact for complete or failure-censored data.
            - "fisher": from the likelihood's curvature. It promises too much in a small sample.
            - "likelihood_ratio": for any model fitted by "mle". Too narrow below about 25 failures.
            - "bain_engelhardt": the standard's formulas, for a Weibull fitted by "mle" to complete or singly censored
              data with 10 failures or more.
            - "beta_binomial": from the ranks. Of the parameters it covers only the Weibull scale.
            - "pivotal": for a line or the exponential, with complete or failure-censored data. Exact, but simulated
              for a line.
            - "bootstrap": simulated, for a line through failures and suspensions. It claims too much under 10
              failures in a test stopped by time.
        side
            "two-sided", "lower" or "upper".
        seed
            Drives the methods that simulate.

        Returns
        -------
        Interval
            ``low``, ``high`` and ``estimate`` are floats, and ``method`` names the method used.

        Raises
        ------
        FitError
            If the method does not apply to this fit. The message names one that does.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> shape = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).interval("shape")
        >>> print(f"{shape.estimate:.2f}, between {shape.low:.2f} and {shape.high:.2f} ({shape.method})")
        3.02, between 1.17 and 4.72 (posterior)
        """
        link = self._links[_checks.choice("parameter", parameter, self._links)]
        tails = tails_of(level, side)
        name, bounds = self._bounds(method, seed)
        with np.errstate(all="ignore"):
            limits = bounds.parameter(parameter, tails)
        return self._result(limits, self.params[parameter], _RANGES[link], level, side, name)

    @pointers.needs_brackets
    def summary(
        self, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> pd.DataFrame:
        """Each parameter's estimate, standard error and bounds.

        The standard error comes from the curvature of the likelihood at its peak. The bounds are those of ``interval``.
        They do not rest on it, and with few failures they are far from symmetric.

        Parameters
        ----------
        level
            The confidence, between 0 and 1.
        method
            The method of the bounds, as in ``interval``. None takes the most trustworthy one for the data.
        side
            "two-sided", "lower" or "upper".
        seed
            Drives the methods that simulate.

        Returns
        -------
        DataFrame
            A row for each key of ``params``, with the columns ``estimate``, ``standard_error``, ``low``, ``high``,
            ``level``, ``method`` and ``note``. A figure that does not exist is NaN, and ``note`` says why.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> table = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100])).summary()
        >>> table.loc["shape", ["estimate", "standard_error", "low", "high"]].astype(float).round(2).to_list()
        [3.02, 1.15, 1.17, 4.72]
        """
        return self._summary(partial(self.interval, level=level, method=method, side=side, seed=seed), level)

    def _summary(self, bound: Callable[[str], Interval] | None, level: float) -> pd.DataFrame:
        rows = {}
        for name, estimate in self.params.items():
            row: dict[str, Any] = {"estimate": estimate, "standard_error": np.nan, "low": np.nan, "high": np.nan}
            row |= {"level": level, "method": ""}
            reasons = []
            try:
                row["standard_error"] = self._standard_error(name)
            except FitError as error:
                reasons.append(str(error))
            try:
                if bound:
                    found = bound(name)
                    row |= {"low": found.low, "high": found.high, "method": found.method}
            except FitError as error:
                reasons.append(str(error))
            rows[name] = row | {"note": " ".join(dict.fromkeys(reasons))}
        return pd.DataFrame.from_dict(rows, orient="index").rename_axis("parameter")

    def plot(self, **options: Any) -> "Axes":
        """The data and the fit on probability paper, with its band, its parameters and the counts.

        Parameters
        ----------
        **options
            Passed to ``rl.plots.probability_plot``, such as ``title``, ``unit``, ``level``, ``b_lives`` or ``ax``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.fit(rl.LifeData([30, 49, 82])).plot(ax=rl.plots.figure()).get_title()
        'Weibull probability plot'
        """
        return _plotting.backend().probability_plot(cast("Fit | Weibayes", self), **options)

    def _repr_html_(self) -> str:
        lives = None
        if self._has_quick_bounds:
            with suppress(FitError):  # the summary's notes give the reason
                lives = self.b_life_interval(display.FRACTIONS, display.LEVEL)
        bound = partial(self.interval, level=display.LEVEL) if self._has_quick_bounds else None
        return display.fit_card(self, self._summary(bound, display.LEVEL), lives)

    def _explain(self, name: str) -> None:
        """Libraries disagree on what alpha and beta mean, so only a Weibull's are translated."""
        keys = self.params
        others = pointers.WEIBULL_PARAMETERS if self.model in ("weibull", "weibull3") else {}
        remedies = {f"{key} {others.get(key, '')}": f'fit.params["{key}"]' for key in keys}
        remedies[pointers.OTHER_PARAMETERS] = f"fit.params, whose keys are {', '.join(keys)}"
        pointers.explain(type(self).__name__, name, {**remedies, **self._remedies})

    @property
    def _may_be_negative(self) -> bool:
        return "threshold" in self.params or bool(self.distribution.support()[0] < 0)

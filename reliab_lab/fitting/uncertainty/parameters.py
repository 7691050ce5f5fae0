"""Confidence intervals, standard errors and draws of the parameters of any fitted model."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.uncertainty.bounds.drawn import DRAWS
from reliab_lab.fitting.uncertainty.bounds.interval import Interval, interval_from, tails_of
from reliab_lab.text import pointers

_RANGES = {"log": (0.0, np.inf), "logit": (0.0, 1.0), "identity": (-np.inf, np.inf)}
_Draws = TypeVar("_Draws")


@dataclass(frozen=True, eq=False)
class ParameterDraws:
    """Equally likely sets of parameters. ``params`` has an array for each, with a value for each draw."""

    params: dict[str, Array]


class Parametric(ABC, Generic[_Draws]):
    """A model with named parameters. A subclass states the five abstract members, and gains the rest."""

    @property
    @abstractmethod
    def params(self) -> dict[str, float]: ...

    @property
    @abstractmethod
    def _links(self) -> dict[str, str]:
        """For each parameter "log", "logit" or "identity", which gives its range."""

    @abstractmethod
    def _limits(self, parameter: str, tails: Array, method: str | None, seed: int) -> tuple[str, Array]:
        """The name of the method used, and a row for each of ``tails``."""

    @abstractmethod
    def _standard_error(self, parameter: str) -> float:
        """Raises a FitError that gives the reason, where there is none."""

    @abstractmethod
    def _draw(self, count: int, rng: np.random.Generator) -> _Draws: ...

    def draws(self, count: int = DRAWS, *, seed: Any = 0) -> _Draws:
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
            ``draws.params[name]`` is an array. For a life, ``draws.sf(times)`` gives R with a row for each draw. Where
            repairs scatter more than a Poisson process allows, a repair fit's draws are widened as its 90% bounds are.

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
            None takes the most trustworthy one for the data, and is the only choice for Weibayes. An accelerated fit
            has "posterior" and "fisher". A repair fit has those, "crow" and "robust": see ``RepairFit``. ``rl.fit``
            has the following, where a "line" is the Weibull, the lognormal, the normal or the loglogistic.

            - "posterior": for a line or the exponential, with any records. Exact for complete or failure-censored
              (Type II) data.
            - "fisher": Wald bounds, from the Fisher matrix. It promises too much in a small sample.
            - "likelihood_ratio": profile likelihood, for any fit by "mle". Too narrow below about 25 failures.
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
        with np.errstate(all="ignore"):
            name, limits = self._limits(parameter, tails, method, seed)
        return interval_from(limits, self.params[parameter], _RANGES[link], level, side, name)

    @pointers.needs_brackets
    def summary(
        self, level: float = 0.90, method: str | None = None, side: str = "two-sided", *, seed: int = 0
    ) -> pd.DataFrame:
        """Each parameter's estimate, standard error and bounds.

        The standard error comes from the observed Fisher information; for a repair fit, that of a Poisson process. The
        bounds are those of ``interval``. They do not rest on it, and with few failures they are far from symmetric.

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

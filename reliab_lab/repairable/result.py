"""The result of fitting an NHPP to a repair log."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from reliab_lab import _checks, _plotting
from reliab_lab._checks import Array
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.fitting.models.base import unlink
from reliab_lab.fitting.uncertainty.bounds.interval import Interval, tails_of
from reliab_lab.fitting.uncertainty.parameters import ParameterDraws, Parametric
from reliab_lab.repairable import crow, display
from reliab_lab.repairable.process import Process, RepairForecast
from reliab_lab.text.message import Message

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class RepairFit(Parametric[ParameterDraws]):
    """A non-homogeneous Poisson process (NHPP) for the repairs of a machine, as ``rl.repairable.fit`` returns it.

    It has a fit's ``interval``, ``summary`` and ``draws``. Bounds take a ``method``. By default it is "robust" if
    machines differ or repairs cluster; otherwise "crow" where his exact bounds exist, and "posterior" elsewhere. Those
    two and "fisher" assume a Poisson process. Crow has no bounds on the scale, which then takes "posterior".
    """

    def __init__(self, process: Process, reading_doubts: tuple[Message, ...] = ()) -> None:
        self._process = process
        self._doubts = (*reading_doubts, *process.histories.doubts)

    @property
    def model(self) -> str:
        """Either "power_law" or "log_linear"."""
        return self._process.curve.key

    @cached_property
    def params(self) -> dict[str, float]:
        """``shape`` and ``scale``, with (t / scale) ** shape repairs by age t; or a rate of exp(gamma0 + gamma1 t)."""
        peak = self._process.peak
        values = self._process.params_at(np.array([peak.trend]), np.array([peak.log_factor]))
        return {name: value.item() for name, value in values.items()}

    @property
    def log_likelihood(self) -> float:
        """At the estimate, as a Poisson process."""
        return self._process.peak.log_likelihood

    @property
    def since(self) -> float:
        """The age from which the curve holds. It is 0, unless "auto" found that no curve follows the whole record."""
        return self._process.since

    @property
    def warnings(self) -> tuple[Message, ...]:
        """Doubts about the log, and a curve that does not follow it."""
        return (*self._doubts, *display.misfit(self._process))

    @property
    def _links(self) -> dict[str, str]:
        return {name: link for name, (_, link) in self._process.parameters().items()}

    def _limits(self, parameter: str, tails: Array, method: str | None, seed: int) -> tuple[str, Array]:
        process = self._process
        quantity, link = process.parameters()[parameter]
        follows_shape = parameter == "scale" and method == "crow"
        name = process.method_for("posterior" if follows_shape else method, is_exact=parameter == "shape")
        if name == "crow":
            return name, crow.shape_limits(process.likelihood, tails)
        return name, unlink(link, process.limits(quantity, tails[:, 0], name))

    def _standard_error(self, parameter: str) -> float:
        quantity, link = self._process.parameters()[parameter]
        return float(self._process.standard_error(quantity)[0]) * (self.params[parameter] if link == "log" else 1)

    def _summary(self, bound: Callable[[str], Interval] | None, level: float) -> pd.DataFrame:
        if bound:
            bound(next(iter(self.params)))  # a method that does not apply is an error here, not a note in the table
        return super()._summary(bound, level)

    def _draw(self, count: int, rng: np.random.Generator) -> ParameterDraws:
        process = self._process
        curves = process.draws(process.method_for(None), tails_of(0.90, "two-sided")[:, 0])
        rows = rng.permutation(np.resize(rng.permutation(curves.trend.size), count))
        return ParameterDraws(process.params_at(curves.trend[rows], curves.log_factor[rows]))

    def mtbf_interval(
        self, ages: ArrayLike | None = None, level: float = 0.90, method: str | None = None, side: str = "two-sided"
    ) -> Interval:
        """A machine's instantaneous mean time between failures (MTBF): the inverse of its rate of repairs.

        Parameters
        ----------
        ages
            One age or several. By default the present: the rate is averaged over the machines, each at its last age.
        level
            The confidence.
        method
            "crow" (for the present only), "posterior", "robust" or "fisher". By default, the one that the data support.
        side
            "two-sided", "lower" or "upper".

        Returns
        -------
        Interval

        Examples
        --------
        >>> import reliab_lab as rl
        >>> log = rl.RunLog(["A"] * 6, durations=[10, 30, 45, 90, 160, 165], failed=[True] * 5 + [False])
        >>> now = rl.repairable.fit(log).mtbf_interval(side="lower")
        >>> print(f"{now.estimate:.0f}, and at least {now.low:.0f} ({now.method})")
        193, and at least 82 (crow)
        """
        return self._process.mtbf(None if ages is None else self._checked(ages), level, side, method)

    def repairs_interval(
        self, ages: ArrayLike, level: float = 0.90, method: str | None = None, side: str = "two-sided"
    ) -> Interval:
        """The mean number of repairs of one machine up to each age, counted from ``since``.

        Parameters
        ----------
        ages
            One age or several.
        level
            The confidence.
        method
            "posterior", "robust" or "fisher". By default, the one that the data support.
        side
            "two-sided", "lower" or "upper".

        Returns
        -------
        Interval
            Bounds on the mean. For the range of a count to come, use ``forecast``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> log = rl.RunLog(["A"] * 6, durations=[10, 30, 45, 90, 160, 165], failed=[True] * 5 + [False])
        >>> round(rl.repairable.fit(log).repairs_interval(500).estimate, 1)
        5.0
        """
        return self._process.repairs(self._checked(ages), level, side, method)

    def forecast(self, horizon: float, level: float = 0.90, *, seed: int = 0) -> RepairForecast:
        """A prediction interval for the repairs, if every machine runs on from its last age and the trend goes on.

        Parameters
        ----------
        horizon
            How much longer each machine runs.
        level
            The chance that the range holds.
        seed
            Drives the simulated futures.

        Returns
        -------
        RepairForecast
            ``expected``, ``low`` and ``high``, for all the machines together. The range covers the fit's error too.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> log = rl.RunLog(["A"] * 6, durations=[10, 30, 45, 90, 160, 165], failed=[True] * 5 + [False])
        >>> future = rl.repairable.fit(log).forecast(500)
        >>> print(f"{future.expected:.1f} ({future.low} to {future.high})")
        2.2 (0 to 7)
        """
        return self._process.forecast(_checks.positive("horizon", horizon), level, _checks.whole("seed", seed))

    def overhaul_interval(self, *, repair_cost: float, overhaul_cost: float, level: float = 0.90) -> Interval:
        """The age of overhaul that costs least per unit of time. It is refused unless worsening is shown.

        An overhaul makes a machine as good as new. A repair is minimal: it leaves the machine as bad as old.

        Parameters
        ----------
        repair_cost, overhaul_cost
            Of one of each, in any one currency.
        level
            The confidence of the two-sided bounds, and with which worsening must be shown.

        Returns
        -------
        Interval
            An infinite ``high`` means that an overhaul may never pay. A ``low`` of 0 means that the best age may lie
            before ``since``.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> gaps = [400, 170, 120, 110, 70, 60, 55, 40, 45, 30, 20]
        >>> fit = rl.repairable.fit(rl.RunLog(["A"] * 11, durations=gaps, failed=[True] * 10 + [False]))
        >>> round(fit.overhaul_interval(repair_cost=1, overhaul_cost=5).estimate)
        705
        """
        ratio = _checks.positive("overhaul_cost", overhaul_cost) / _checks.positive("repair_cost", repair_cost)
        return self._process.overhaul(ratio, level)

    def goodness_of_fit(self, significance: float = 0.10) -> HypothesisTest:
        """The Cramér-von Mises test: do the repairs fall where the curve expects them?

        Parameters
        ----------
        significance
            How often a true curve may be rejected.

        Returns
        -------
        HypothesisTest

        Examples
        --------
        >>> import reliab_lab as rl
        >>> log = rl.RunLog(["A"] * 6, durations=[10, 30, 45, 90, 160, 165], failed=[True] * 5 + [False])
        >>> rl.repairable.fit(log).goodness_of_fit().rejected
        False
        """
        return self._process.goodness_of_fit(_checks.probability("significance", significance))

    def bias_corrected(self) -> dict[str, float]:
        """The figures of MIL-HDBK-189: a power law's unbiased ``shape``, and the ``scale`` and ``mtbf`` that follow.

        Examples
        --------
        >>> import reliab_lab as rl
        >>> log = rl.RunLog(["A"] * 6, durations=[10, 30, 45, 90, 160, 165], failed=[True] * 5 + [False])
        >>> round(rl.repairable.fit(log).bias_corrected()["shape"], 2)
        0.41
        """
        likelihood = self._process.likelihood
        if not crow.applies(likelihood):
            raise FitError("The correction is for a power law, on one machine or several watched to one age.")
        shape = crow.unbiased_shape(likelihood)
        each = likelihood.n / likelihood.histories.n_machines
        return {"shape": shape, "scale": likelihood.span / each ** (1 / shape), "mtbf": likelihood.span / each / shape}

    def plot(self, **options: Any) -> "Axes":
        """The mean number of repairs against age, as counted and as fitted.

        Parameters
        ----------
        **options
            Passed to ``rl.plots.mean_cumulative_plot``, such as ``title`` or ``ax``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> log = rl.RunLog(["A"] * 6, durations=[10, 30, 45, 90, 160, 165], failed=[True] * 5 + [False])
        >>> rl.repairable.fit(log).plot(ax=rl.plots.figure()).get_xlabel()
        'Age'
        """
        return _plotting.backend().mean_cumulative_plot(self, **options)

    def _checked(self, ages: ArrayLike) -> Array:
        values = _checks.floats("ages", ages)
        if not np.all(np.isfinite(values) & (values > self.since)):
            raise InputError(f"ages must be finite and greater than {self.since:g}, where the curve starts.")
        return values

    def _repr_html_(self) -> str:
        return display.fit_card(self._process, self.summary(), self.warnings)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value:.4g}" for name, value in self.params.items())
        since = f", since={self.since:g}" if self.since else ""
        return f"RepairFit({self.model}: {values}{since})"


def process_of(fit: RepairFit) -> Process:
    """For the plots."""
    return fit._process  # noqa: SLF001

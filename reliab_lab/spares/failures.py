"""A prediction interval for the number of future failures among the running units. A failed unit is not replaced.

A unit of age a fails within the horizon h with the probability 1 − R(a + h)/R(a). The interval is from binomial counts,
each simulated under its own draw of the parameters.

Reference: Meeker and Escobar (1998), Statistical Methods for Reliability Data.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from reliab_lab import _checks, _plotting
from reliab_lab._checks import Array
from reliab_lab.accelerated import LifeAtStress
from reliab_lab.data.life_arrays import FAILED, INTERVAL
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.distributions.ensemble import Ensemble, Known
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.checks.time_step import time_step
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.fitted import Fitted
from reliab_lab.fitting.result import Fit
from reliab_lab.spares.cautions import FAR_HORIZON
from reliab_lab.spares.cohorts import Cohorts, period_ends
from reliab_lab.systems.system import System
from reliab_lab.systems.voting import series
from reliab_lab.text.cards import MOST_ROWS, card, shown_of
from reliab_lab.text.message import Message, caution, doubt
from reliab_lab.text.names import model_name
from reliab_lab.text.numbers import amount, counted, exact_percent, number, with_unit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DRAWS = 4096
_RIVALS = ("weibull", "lognormal")
_CLEARLY_WORSE = 4.0  # in AIC
_MATTERS = 0.5  # a change of the expected count by this share of the way to the end of its range


@dataclass(frozen=True, eq=False)
class ModesInSeries:
    """The life of the units in ``data``, which fail with the first of their modes. A forecast takes it as a fit."""

    data: LifeData
    fits: Mapping[str, Fitted]
    description = "failure modes in series"

    @cached_property
    def distribution(self) -> System:
        return series(*self.fits.values())

    def draws(self, count: int, *, seed: np.random.Generator) -> Ensemble:
        return self.distribution.combine([mode.draws(count, seed=seed) for mode in self.fits.values()])


Life = Fitted | ModesInSeries


@dataclass(frozen=True, eq=False, repr=False)
class FailureForecast:
    """Made by ``forecast_failures``.

    Attributes
    ----------
    expected
        The failures within the horizon, under the fitted life.
    low, high, level
        A prediction interval for the count, which allows for chance and for the fit's uncertainty; and its level.
    periods
        A row for each period, by its end: ``expected``, ``low`` and ``high`` within it, and ``total_expected``,
        ``total_low`` and ``total_high`` up to its end.
    at_risk, shipped
        The units running now, and those still to be shipped.
    fit
        The life on which it rests.
    basis
        A sentence that says which life that is, and how the failure times were read.
    warnings
        What to know before trusting the range, in plain words.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> data = rl.LifeData([230, 410, 520, 790, 880], [1000], counts=[1, 1, 1, 1, 1, 200])
    >>> rl.forecast_failures(data, horizon=1000, period=500).periods["expected"].round(1).to_list()
    [4.1, 4.7]
    """

    expected: float
    low: int
    high: int
    level: float
    periods: pd.DataFrame
    at_risk: int
    shipped: int
    fit: Life
    basis: str
    warnings: tuple[Message, ...]

    def plot(self, **options: Any) -> "Axes":
        """The failures to come, in each period and in all, with their ranges.

        Parameters
        ----------
        **options
            Passed to ``rl.plots.failures_plot``, such as ``unit`` or ``ax``.

        Returns
        -------
        Axes

        Examples
        --------
        >>> import reliab_lab as rl
        >>> rl.forecast_failures(rl.LifeData([30, 49, 82], [90, 95]), horizon=20).plot(ax=rl.plots.figure()).has_data()
        True
        """
        return _plotting.backend().failures_plot(self, **options)

    def _repr_html_(self) -> str:
        unit = self.fit.data.time_unit
        level = exact_percent(self.level)
        end = self.periods.index[-1]
        horizon = amount(end, unit, 4) if unit else f"a time of {number(end)}"
        heading = f"{number(self.expected, 3)} failures are expected within {horizon}"
        units = f"{counted(self.at_risk, 'unit')} now running"
        if self.shipped:
            units += f" and {self.shipped:,} still to be shipped"
        lead = f"The {level} range is {self.low:,} to {self.high:,}, among {units}."
        header = [with_unit("period ending", unit), "expected", f"{level} range"]
        rows = [
            [number(end), number(row["expected"], 3), f"{row['low']:,.0f} to {row['high']:,.0f}"]
            for end, row in self.periods.head(MOST_ROWS).iterrows()
        ]
        notes = [shown_of(len(self.periods), "periods"), self.basis]
        return card(heading, header, rows if len(rows) > 1 else [], lead=lead, notes=notes, warnings=self.warnings)

    def __repr__(self) -> str:
        return f"FailureForecast(expected={number(self.expected)}, low={self.low}, high={self.high})"


def forecast_failures(
    data: LifeData | Life,
    horizon: float,
    level: float = 0.90,
    *,
    model: str | None = None,
    period: float | None = None,
    shipments: Any = None,
    age_limit: float | None = None,
    seed: int = 0,
) -> FailureForecast:
    """The failures to come among the units that have not failed, each from its present age.

    Parameters
    ----------
    data
        Life data, whose suspensions are the units still running; or a fit of them, from ``fit`` or ``weibayes``.
    horizon
        How much longer each unit will run, in the unit of the data.
    level
        The probability that the prediction interval holds.
    model
        The life to fit to the data, as for ``fit``. By default "weibull".
    period
        The length of each row of ``periods``. By default one for each shipment, or else about ten round ones.
    shipments
        New units that start at the beginning of each period: a list, or with ``period`` one number for all.
    age_limit
        Failures after this age are not counted, as at the end of a warranty.
    seed
        Of the simulation that gives the range.

    Returns
    -------
    FailureForecast
        The ``expected`` count, its prediction interval ``low`` to ``high``, the same by ``periods``, and ``warnings``.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> data = rl.LifeData([230, 410, 520, 790, 880], [1000], counts=[1, 1, 1, 1, 1, 200])
    >>> future = rl.forecast_failures(data, horizon=1000)
    >>> print(f"{future.expected:.1f}, from {future.low} to {future.high}")
    8.7, from 1 to 32
    """
    level = _checks.probability("level", level)
    if level > 0.999:
        raise InputError(f"{_DRAWS:,} draws cannot resolve so high a level. Lower it to 0.999 or less.")
    rng = _checks.generator(seed)
    ends, shipped = period_ends(_checks.positive("horizon", horizon), period, shipments)
    limit = np.inf if age_limit is None else _checks.positive("age_limit", age_limit)
    life = _fitted(data, model)
    cohorts = Cohorts.of(life.data, ends, shipped, limit)

    expected = cohorts.expected(Known(life.distribution))
    counts = cohorts.merged(Known(life.distribution)).simulate(life.draws(_DRAWS, seed=rng), rng)
    within = _range(counts, level)
    total = _range(counts.cumsum(axis=1), level)
    columns = {
        "expected": expected,
        "low": within[0],
        "high": within[1],
        "total_expected": expected.cumsum(),
        "total_low": total[0],
        "total_high": total[1],
    }
    forecast = FailureForecast(
        expected=float(expected.sum()),
        low=int(total[0, -1]),
        high=int(total[1, -1]),
        level=level,
        periods=pd.DataFrame(columns, pd.Index(ends, name="period_end")),
        at_risk=life.data.n_suspensions,
        shipped=int(shipped.sum()),
        fit=life,
        basis=_basis(life),
        warnings=(),
    )
    return replace(forecast, warnings=tuple(_warnings(life, cohorts, forecast)))


def _fitted(data: Any, model: str | None) -> Life:
    if isinstance(data, LifeAtStress):
        raise InputError(
            "An accelerated test's survivors are not a fleet in use. For the failures among new units, multiply their "
            "number by 1 − reliability_interval(horizon); for spares, pass .distribution to forecast_spares."
        )
    if not isinstance(data, Life):
        return fit(checked_data(data), model or "weibull")
    if model is not None:
        raise InputError("A fit has its model already. Leave model out, or pass the fit's .data.")
    return data


def _range(counts: Array, level: float) -> Array:
    """The low and high ends (rows) for each column."""
    low, high = np.quantile(counts, [(1 - level) / 2, (1 + level) / 2], axis=0, method="inverted_cdf")
    # Whole numbers overshoot the level. An end is given up if the rest still reach it, the less likely end first.
    at_low = np.mean(counts == low, axis=0)
    at_high = np.mean(counts == high, axis=0)
    spare = np.mean((counts >= low) & (counts <= high), axis=0) - level
    both = at_low + at_high <= spare
    raise_low = both | ((at_low < at_high) & (at_low <= spare))
    lower_high = both | ((at_high <= at_low) & (at_high <= spare))
    return np.array([low + raise_low, high - lower_high])


def _differs(forecast: FailureForecast, other: float) -> bool:
    reach = forecast.high - forecast.expected if other > forecast.expected else forecast.expected - forecast.low
    return abs(other - forecast.expected) > max(_MATTERS * reach, 1.0)


def _basis(life: Life) -> str:
    status = life.data.arrays.status
    if not life.data.n_failures:
        reading = "no failure so far"
    elif INTERVAL not in status:
        reading = "each failure at exactly its recorded time"
    elif FAILED not in status:
        reading = "each failure at some time within its interval, not at the interval's end"
    else:
        reading = "timed failures at their times, and the others somewhere within their intervals"
    return f"The forecast rests on the {life.description}, with {reading}."


def _warnings(life: Life, cohorts: Cohorts, forecast: FailureForecast) -> list[Message]:
    found = list(getattr(life, "warnings", ()))
    if isinstance(life, Fit):
        others = [warning for warning in found if warning.code != "rounded"]
        if len(others) < len(found):
            with suppress(FitError):
                found = [_if_rounded(life, cohorts, forecast), *others]
        found += _rivals(life, cohorts, forecast)
    if cohorts.typical_last_age > 2 * life.data.greatest_age:
        found.append(FAR_HORIZON)
    return found


def _if_rounded(life: Fit, cohorts: Cohorts, forecast: FailureForecast) -> Message:
    step = time_step(life.data)
    assert step is not None
    other = cohorts.expected(Known(fit(life.data.as_intervals(step), life.model).distribution)).sum()
    return doubt(
        "rounded",
        "The failure times look rounded to steps of {step:g}. If each failure is listed at the end of the step in "
        "which it came, as warranty returns are, expect {other} and not {expected}.",
        python='Then forecast from data.as_intervals({step:g}), or with rounding="nearest" or "down" if that is how '
        "they were rounded.",
        step=step,
        other=number(other, 3),
        expected=number(forecast.expected, 3),
    )


def _rivals(life: Fit, cohorts: Cohorts, forecast: FailureForecast) -> list[Message]:
    """Other models that the data allow as well, and that would change the forecast."""
    found = []
    for name in _RIVALS:
        try:
            rival = fit(life.data, name)
        except FitError:
            continue
        other = cohorts.expected(Known(rival.distribution)).sum()
        if name != life.model and rival.aic < life.aic + _CLEARLY_WORSE and _differs(forecast, other):
            fits = "better" if rival.aic < life.aic - _CLEARLY_WORSE else "about as well"
            warning = caution(
                "rival_model",
                "A {title} life fits {fits}, and expects {other}. The range does not allow for that doubt: compare it "
                "with the range for",
                python='model="{model}".',
                page="the {title}.",
                model=name,
                title=model_name(name),
                fits=fits,
                other=number(other, 3),
            )
            found.append(warning)
    return found

"""What a repair log shows, as data."""

from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from scipy import special

from reliab_lab.analysis.renewal import Renewal, renewal_in
from reliab_lab.analysis.time_unit import settled
from reliab_lab.data.run_log import RunLog
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting import Interval
from reliab_lab.repairable import RepairFit, choice, cumulative, display
from reliab_lab.repairable.estimate import fitted
from reliab_lab.repairable.histories import Histories, histories_of
from reliab_lab.repairable.likelihood import LEAST_REPAIRS
from reliab_lab.repairable.process import Process, RepairForecast
from reliab_lab.repairable.trend import NOT_SHOWN, TESTS, TrendTest
from reliab_lab.text.message import Message
from reliab_lab.text.names import capitalised

_DEFAULT_HORIZON = 0.25  # of the median age, before rounding
_COMPARED_AT = np.array([1 / 3, 2 / 3, 1])  # of the age that half of each fleet has reached


@dataclass(frozen=True, eq=False)
class RepairAnalysis:
    """``other`` is a second fleet, which is only compared with the first."""

    log: RunLog
    other: RunLog | None = None
    _: KW_ONLY
    time_unit: str | None = None
    level: float = 0.90
    horizon: float | None = None
    repair_cost: float | None = None
    overhaul_cost: float | None = None
    model: str = "auto"
    stopped_at: Any = None
    other_stopped_at: Any = None
    seed: int = 0

    @property
    def unit(self) -> str:
        return settled(self.log.time_unit, self.time_unit or "")[0]

    @property
    def unit_doubts(self) -> list[Message]:
        return settled(self.log.time_unit, self.time_unit or "")[1]

    @property
    def significance(self) -> float:
        return 1 - self.level

    @cached_property
    def histories(self) -> Histories:
        return histories_of(self.log, self.stopped_at)

    @cached_property
    def other_histories(self) -> Histories | None:
        if self.other is None:
            return None
        try:
            return histories_of(self.other, self.other_stopped_at, "other_stopped_at")
        except InputError as error:
            raise InputError(f"In the other log: {error}") from None

    @cached_property
    def if_all_ran_on(self) -> Self | None:
        """Where it was only guessed that several records stop at a failure: the same, run on to the greatest age."""
        histories = self.histories
        if not (histories.doubts and self.process) or histories.n_machines == 1 or self.log.clock.dated:
            return None
        with suppress(FitError, InputError):
            longer = replace(self, stopped_at=float(histories.end.max()))
            if longer.mtbf and longer.trend:
                return longer
        return None

    @cached_property
    def process(self) -> Process | None:
        """None if there are too few repairs for a curve."""
        if self.histories.n_repairs < LEAST_REPAIRS or not self.histories.free.any():
            return None
        return fitted(self.histories, self.model)

    @cached_property
    def _regular(self) -> Renewal | None:
        """Gaps too regular for a Poisson process, whose tests would then mistake or miss a trend."""
        if self.process is None or self.model != "auto":
            return None
        best = max(curve.peak.log_likelihood for curve in choice.whole_record(self.histories))
        return renewal_in(self.histories, best, self.significance)

    @property
    def has_regular_gaps(self) -> bool:
        return self._regular is not None

    @property
    def renewal(self) -> Renewal | None:
        """If there is one, it concludes in place of the curve."""
        return self._regular if self._regular and self._regular.trend.trend == NOT_SHOWN else None

    @cached_property
    def trend(self) -> TrendTest | None:
        """The verdict."""
        if self._regular:
            return self._regular.trend
        return choice.verdict(self.process, self.significance) if self.process else None

    @cached_property
    def later_trend(self) -> TrendTest | None:
        """If the curve starts late, the test over its own ages."""
        if self.process and self.process.since and not self._regular:
            return self.process.trend_test(self.significance)
        return None

    @cached_property
    def mtbf(self) -> Interval | None:
        if self.renewal:
            return self.renewal.life.mean_life_interval(self.level, seed=self.seed)
        return self.process.mtbf(None, self.level, "two-sided", None) if self.process else None

    @cached_property
    def mean_mtbf(self) -> Interval:
        """Over the whole record. The bounds are the chi-square's, widened for any excess scatter."""
        tail = self.significance / 2
        widening = 1.0
        if self.process and self.process.scatter.is_shown:
            widening = self.process.scatter.of_count.widening(1 - tail)
        repairs = self.histories.n_repairs / widening
        running = float(self.histories.end.sum()) / widening
        most = special.gammaincinv(repairs + (0 if self.histories.ends_at_failure.all() else 1), 1 - tail)
        if not repairs:
            return Interval(running / most, np.inf, np.inf, self.level, "two-sided", "chi_square")
        high = running / max(special.gammaincinv(repairs, tail), 1e-300)
        return Interval(running / most, high, running / repairs, self.level, "two-sided", "chi_square")

    @cached_property
    def span(self) -> float:
        """The horizon given, or else a round one."""
        return self.horizon or float(f"{_DEFAULT_HORIZON * np.median(self.histories.end):.1g}")

    @cached_property
    def future(self) -> RepairForecast | None:
        """None without a curve, or if the record sets no limit so far ahead."""
        model = self.renewal or self.process
        with suppress(FitError):
            return model.forecast(self.span, self.level, self.seed) if model else None
        return None

    @property
    def has_costs(self) -> bool:
        if (self.repair_cost is None) != (self.overhaul_cost is None):
            raise InputError("The best age for an overhaul takes both repair_cost and overhaul_cost. Give both.")
        return self.repair_cost is not None

    @cached_property
    def overhaul(self) -> Interval | None:
        """None without costs, or unless worsening is shown."""
        if self.has_costs and self.process and self.overhaul_cost and self.repair_cost and not self.renewal:
            with suppress(FitError):
                return self.process.overhaul(self.overhaul_cost / self.repair_cost, self.level)
        return None

    @cached_property
    def mean_cumulative(self) -> pd.DataFrame:
        return cumulative.table_of(self.histories, self.level)

    @cached_property
    def differences(self) -> pd.DataFrame | None:
        """At three ages that are fixed without a look at the repairs. The bounds hold at all three together."""
        other = self.other_histories
        if other is None:
            return None
        cumulative.shared_ages(self.histories, other)  # refuses unlike units
        reached = min(np.median(self.histories.end), np.median(other.end))
        level = 1 - self.significance / _COMPARED_AT.size
        return cumulative.difference_at(self.histories, other, reached * _COMPARED_AT, level)

    @cached_property
    def trend_tests(self) -> dict[str, TrendTest]:
        """Each named test that this log allows."""
        found = {}
        for name, test in TESTS.items():
            with suppress(FitError):
                found[name] = test(self.histories, self.significance)
        return found

    @cached_property
    def curves(self) -> list[Process]:
        """All that were tried on the whole record, and any on its later part that the answer uses."""
        if not self.process:
            return []
        tried = choice.whole_record(self.histories)
        late = [process for process in (self.process, self.process.rival) if process and process.since]
        return [*tried, *late]

    def concludes(self, curve: Process) -> bool:
        own = self.process
        return own is not None and not self.renewal and (curve.curve, curve.since) == (own.curve, own.since)

    @property
    def parameters(self) -> pd.DataFrame:
        assert self.process
        return RepairFit(self.process).summary(self.level)[["estimate", "low", "high"]]

    @property
    def fits(self) -> pd.DataFrame:
        rows = {}
        best = max((process.peak.log_likelihood for process in self.curves if not process.since), default=np.nan)
        for process in self.curves:
            mtbf = process.own_mtbf(None, self.level, "two-sided", None)
            p_value = np.nan
            with suppress(FitError):
                p_value = process.goodness_of_fit(self.significance).p_value
            comparable = np.nan if process.since else best - process.peak.log_likelihood
            row = [comparable, p_value, mtbf.estimate, mtbf.low, mtbf.high, self.concludes(process)]
            rows[capitalised(display.curve_name(process))] = row
        columns = ["behind_best", "fit_p_value", "mtbf", "low", "high", "concludes"]
        return pd.DataFrame(rows.values(), pd.Index(rows, name="curve"), columns)

    def summary(self) -> dict[str, Any]:
        found: dict[str, Any] = {"machines": self.histories.n_machines, "repairs": self.histories.n_repairs}
        if self.trend and self.process and self.mtbf:
            model = "renewal" if self.renewal else self.process.curve.key
            found |= {"trend": self.trend.trend, "p_value": self.trend.p_value, "model": model}
            found |= {"mtbf": self.mtbf.estimate, "mtbf_low": self.mtbf.low, "mtbf_high": self.mtbf.high}
        if future := self.future:
            found |= {"horizon": future.horizon, "expected_repairs": future.expected}
            found |= {"repairs_low": future.low, "repairs_high": future.high}
        if best := self.overhaul:
            found |= {"overhaul_age": best.estimate, "overhaul_low": best.low, "overhaul_high": best.high}
        return found

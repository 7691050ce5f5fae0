"""Competing failure modes: whether they behave differently, and the lines into which they are then fitted.

For each mode, the failures of the others are right-censored.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import stats

from reliab_lab._checks import Array
from reliab_lab.analysis.choice import Choice
from reliab_lab.data.life_arrays import INTERVAL, SUSPENDED
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.fitting import Fit
from reliab_lab.fitting.estimate import fit

UNLABELLED = "unknown"  # the mode of a failure that names none
# Generous, since pooling unlike modes overstates the early life, while parting like ones costs little.
SIGNIFICANCE = 0.25
FEWEST_FAILURES = 3  # for a line of its own
_MOST_LINES = 6


def _middle_ages(data: LifeData) -> Array:
    arrays = data.arrays
    if arrays.end is None:
        return arrays.time
    return np.where(arrays.status == INTERVAL, (arrays.time + arrays.end) / 2, arrays.time)


def seen_by(data: LifeData, modes: Collection[str]) -> LifeData:
    """Failures of other modes become suspensions: in the middle of the interval, if that is all that is known."""
    arrays = data.arrays
    own = pd.Series(arrays.mode).isin(modes).to_numpy()
    time = np.where(own, arrays.time, _middle_ages(data))
    changed = arrays.changed(time=time, status=np.where(own, arrays.status, SUSPENDED))
    return from_arrays(changed, data.reading, data.time_unit)


@dataclass(frozen=True, eq=False)
class Modes:
    """A line is a mode, or several that are too rare to be fitted apart. Each failure is in exactly one line."""

    data: LifeData

    @cached_property
    def _failed(self) -> pd.DataFrame:
        arrays = self.data.arrays
        rows = arrays.status != SUSPENDED
        modes = UNLABELLED if arrays.mode is None else arrays.mode[rows]
        log_ages = np.log(_middle_ages(self.data)[rows])
        return pd.DataFrame({"mode": modes, "count": arrays.count[rows], "log_age": log_ages})

    @cached_property
    def failures(self) -> dict[str, int]:
        """For each mode, the commonest first."""
        counts = self._failed.groupby("mode")["count"].sum().sort_values(ascending=False, kind="stable")
        return {str(mode): int(count) for mode, count in counts.items()}

    def count(self, modes: Collection[str]) -> int:
        return sum(self.failures[mode] for mode in modes)

    def _mean_log_age(self, modes: Collection[str]) -> float:
        own = self._failed[self._failed["mode"].isin(modes)]
        return float(np.average(own["log_age"], weights=own["count"]))

    @cached_property
    def lines(self) -> list[tuple[str, ...]]:
        """The rare modes share a line. If even that has too few failures, they join the line nearest in age."""
        common = [mode for mode, count in self.failures.items() if count >= FEWEST_FAILURES][: _MOST_LINES - 1]
        lines: list[tuple[str, ...]] = [(mode,) for mode in common]
        rare = tuple(mode for mode in self.failures if mode not in common)
        if not rare:
            return lines
        if not lines or self.count(rare) >= FEWEST_FAILURES:
            return [*lines, rare]
        nearest = min(lines, key=lambda line: abs(self._mean_log_age(line) - self._mean_log_age(rare)))
        return [line + rare if line is nearest else line for line in lines]

    def name(self, line: tuple[str, ...]) -> str:
        if len(line) == 1:
            return line[0]
        if len(line) == 2:
            name = " + ".join(line)
        elif self.failures[line[0]] < FEWEST_FAILURES:
            name = f"{len(line)} rare modes"
        else:
            name = f"{line[0]} + {len(line) - 1} rarer modes"
        return f"{name}, together" if name in self.failures else name

    @cached_property
    def p_value(self) -> float | None:
        """The chance that the lines' failures differ so in age, if all share one shape. None with a single line.

        With one shape the mode of a failure does not depend on its age, however the units were censored, entered or
        inspected. The statistic is the score test for equal Weibull shapes, given the ages at failure.
        """
        if len(self.lines) < 2:
            return None
        centre = self._mean_log_age(self.failures)
        total = float(self._failed["count"] @ (self._failed["log_age"] - centre) ** 2)
        between = sum(self.count(line) * (self._mean_log_age(line) - centre) ** 2 for line in self.lines)
        if self._failed["log_age"].nunique() == 1:
            return 1.0
        return float(stats.chi2.sf((self.data.n_failures - 1) * between / total, len(self.lines) - 1))

    @property
    def coarsely_timed(self) -> bool:
        """Whether most failures lie in intervals so wide that a suspension in the middle is only a rough stand-in."""
        arrays = self.data.arrays
        return arrays.end is not None and bool(
            arrays.count[arrays.end >= 2 * arrays.time].sum() > self.data.n_failures / 2
        )

    @property
    def differ(self) -> bool:
        return self.p_value is not None and self.p_value < SIGNIFICANCE

    @cached_property
    def fits(self) -> dict[tuple[str, ...], Fit]:
        """The life under each line alone. Raises FitError if one has none."""
        parts = {line: seen_by(self.data, line) for line in self.lines}
        return {line: fit(part, Choice(part).model) for line, part in parts.items()}

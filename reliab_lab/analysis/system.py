"""What is found about a system: its figures with their bounds, the verdict, and what would improve it."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab.analysis.evidence import Evidence, at_estimates, with_bounds
from reliab_lab.distributions import Distribution, Weibull
from reliab_lab.errors import InputError
from reliab_lab.systems import analysis
from reliab_lab.systems.blocks import Block, life_of, parts_in_standby
from reliab_lab.systems.description import Description
from reliab_lab.systems.parts import FromFile, GivenReliability
from reliab_lab.systems.system import System
from reliab_lab.systems.variants import NO_HAZARD, Variants
from reliab_lab.systems.voting import series

MULTIPLES = (2, 3, 5, 10)  # of a part's data, tried in turn for the least that would show the requirement
_QUICK_DRAWS = 512  # enough to choose the next spare; its bound then comes from all the draws
_HIGHEST_QUICK_LEVEL = 0.99


def checked_level(name: str, value: float) -> float:
    if not 0.5 <= _checks.probability(name, value) <= 0.999:
        raise InputError(f"{name} must be a confidence from 0.5 to 0.999, such as 0.9, not {value}.")
    return float(value)


@dataclass(frozen=True)
class DataGain:
    """The system's lower bound with twice these data and like results, and with the life known at its estimate."""

    evidence: Evidence
    doubled: float
    ceiling: float


@dataclass(frozen=True, eq=False)
class SystemAnalysis:
    """Each bound is one-sided at ``level``. Where no part is fitted, the bounds are the figures themselves."""

    described: Description
    mission_time: float
    required: float
    level: float = 0.90
    seed: int = 0

    def __post_init__(self) -> None:
        checked_level("level", self.level)

    @property
    def block(self) -> Block:
        return self.described.block

    @cached_property
    def in_standby(self) -> set[str]:
        return parts_in_standby(self.block)

    @cached_property
    def evidence(self) -> list[Evidence]:
        names: dict[FromFile, list[str]] = {}
        for name, part in self.described.parts.items():
            if isinstance(part, FromFile):
                names.setdefault(part, []).append(name)
        return [Evidence(file, tuple(parts), not self.in_standby.isdisjoint(parts)) for file, parts in names.items()]

    @cached_property
    def lives(self) -> dict[str, Distribution]:
        """Of each part, at its estimates."""
        lives = {name: part.life for name, part in self.described.parts.items()}
        for file in self.evidence:
            lives |= dict.fromkeys(file.parts, at_estimates(file.fits))
        return lives

    @cached_property
    def _units(self) -> dict[str, Distribution]:
        units = dict(self.lives)
        for file in self.evidence:
            units |= dict.fromkeys(file.parts, with_bounds(file.fits))
        return units

    @cached_property
    def _built(self) -> dict[Block, Distribution]:
        return {}

    @cached_property
    def system(self) -> System:
        return series(life_of(self.block, self._units, self._built))

    @cached_property
    def _variants(self) -> Variants:
        return Variants(self.system, self.level, self.seed)

    @cached_property
    def shapeless(self) -> dict[str, GivenReliability]:
        """The parts of which only one point of the life is known."""
        parts = self.described.parts.items()
        return {name: part for name, part in parts if isinstance(part, GivenReliability) and part.shape is None}

    @property
    def stretched(self) -> list[str]:
        """Those of them whose assumed constant rate bears on the mission itself."""
        parts = self.shapeless.items()
        return [name for name, part in parts if part.time != self.mission_time or name in self.in_standby]

    def band(self, times: _checks.Array) -> tuple[_checks.Array, _checks.Array]:
        return self._variants.at_least(self.system, times), self._variants.at_most(self.system, times)

    @cached_property
    def reliability(self) -> float:
        return float(self.system.sf(self.mission_time))

    @cached_property
    def at_least(self) -> float:
        return self._least(self.system) if self.evidence else self.reliability

    @cached_property
    def at_most(self) -> float:
        return self._variants.at_most(self.system, self.mission_time).item() if self.evidence else self.reliability

    def _least(self, system: Distribution) -> float:
        return self._variants.at_least(system, self.mission_time).item()

    @property
    def _enough(self) -> float:
        """The requirement, less the rounding by which two parts of 0.9 might miss 0.81."""
        return self.required - max(1e-12 * (1 - self.required), 1e-15)

    def meets(self, reliability: float) -> bool:
        return reliability >= self._enough

    @property
    def verdict(self) -> str:
        if not self.evidence:
            return "met as given" if self.meets(self.reliability) else "not met as given"
        if self.meets(self.at_least):
            return "shown"
        return "not shown" if self.meets(self.at_most) else "refuted"

    @cached_property
    def life_figures(self) -> pd.DataFrame:
        """All NaN if they would rest on how a part ages, and the user has not said."""
        names = ["mean life", "B10", "B1", "longest mission"]
        table = pd.DataFrame(np.nan, names, ["estimate", "at least"])
        if self.shapeless:
            return table
        fractions = [0.1, 0.01, 1 - self.required]
        table["estimate"] = [self.system.mean(), *self.system.ppf(fractions)]
        if self.evidence:
            least_mean = self._variants.least_mean(self.system)
            table["at least"] = [least_mean, *self._variants.least_lives(self.system, fractions)]
        return table

    @property
    def figures(self) -> dict[str, float]:
        """At the estimates."""
        lives = self.life_figures["estimate"].drop("longest mission")
        return {"reliability in the mission": self.reliability, **lives.to_dict()}

    def summary(self) -> dict[str, Any]:
        least = self.life_figures["at least"].drop("longest mission").add_suffix(" at least")
        return {
            **self.figures,
            "requirement": self.verdict,
            "reliability at least": self.at_least if self.evidence else np.nan,
            "reliability at most": self.at_most if self.evidence else np.nan,
            **least.to_dict(),
        }

    @cached_property
    def importance(self) -> pd.DataFrame:
        table = analysis.importance(self.block, self.lives, self.mission_time)
        table.loc[list(self.shapeless), "risk_with_cold_spare"] = np.nan  # it depends on how the part ages
        return table

    @cached_property
    def stand_ins(self) -> tuple[pd.DataFrame, dict[str, Distribution]]:
        return analysis.stand_ins(self.system)

    @property
    def stand_in_errors(self) -> pd.DataFrame:
        errors, _ = self.stand_ins
        return errors

    def _with_spares(self, copies: Mapping[str, int]) -> Distribution:
        return life_of(analysis.with_spares(self.block, copies), self._units, self._built)

    @cached_property
    def spares(self) -> pd.DataFrame:
        """Hot spares added until the lower bound meets the requirement. The first row is the system as it is."""
        if not self.evidence:
            return analysis.added_spares(self.block, self.lives, self.mission_time, self._enough)
        quick = Variants(self.system, min(self.level, _HIGHEST_QUICK_LEVEL), self.seed, _QUICK_DRAWS)
        steps = analysis.spares_in_turn(
            self.block,
            self._enough,
            merit=lambda copies: self._least(self._with_spares(copies)),
            quick_merit=lambda copies: quick.plain_quantile(self._with_spares(copies), self.mission_time),
        )
        estimate = analysis.reliability_with_spares(self.block, self.lives, self.mission_time)
        copies = dict.fromkeys(self.lives, 1)
        rows = []
        for part, added, bound in steps:
            if added:
                copies[part] += 1
            rows.append((part, added, estimate(copies), bound))
        return pd.DataFrame(rows, columns=["spare for", "units added", "reliability", "reliability at least"])

    @property
    def reached_with_spares(self) -> float:
        return float(self.spares["reliability at least" if self.evidence else "reliability"].iloc[-1])

    def _least_with(self, file: Evidence, unit: Distribution) -> float:
        return self._least(self.block.life(self._units | dict.fromkeys(file.parts, unit)))

    def _least_with_more(self, file: Evidence, times: int) -> float:
        fits = file.repeated(times)
        for mode, found in fits.items():
            self._variants.admit(found, in_place_of=file.fits[mode])
        return self._least_with(file, with_bounds(fits))

    def _least_if_known(self, file: Evidence) -> float:
        if file.data.n_failures:
            return self._least_with(file, at_estimates(file.fits))
        shape, scale = file.source.fit.params.values()
        return self._least_with(file, Weibull(shape, scale * NO_HAZARD ** (-1 / max(shape, 0.1))))

    @cached_property
    def data_gains(self) -> list[DataGain]:
        """The file most worth adding to comes first. One without failures is taken to stay without."""
        gains = [DataGain(file, self._least_with_more(file, 2), self._least_if_known(file)) for file in self.evidence]
        return sorted(gains, key=lambda gain: gain.doubled, reverse=True)

    @property
    def data_worth(self) -> pd.DataFrame:
        rows = {}
        for gain in self.data_gains:
            data = gain.evidence.data
            rows[", ".join(gain.evidence.parts)] = data.n, data.n_failures, self.at_least, gain.doubled, gain.ceiling
        columns = ["units", "failures", "bound now", "with twice the data", "with its life known"]
        return pd.DataFrame.from_dict(rows, orient="index", columns=columns).rename_axis("part")

    @cached_property
    def multiple_needed(self) -> int | None:
        """How many times the best file's data, with like results, would show a requirement that is not shown."""
        if self.verdict != "not shown":
            return None
        best = self.data_gains[0]
        if self.meets(best.doubled):
            return 2
        if not self.meets(best.ceiling):
            return None
        return next((n for n in MULTIPLES[1:] if self.meets(self._least_with_more(best.evidence, n))), None)

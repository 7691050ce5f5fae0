"""Multiple comparison of groups: which design or batch lasts longer, and by what ratio.

The model is ln T = μ_group + σW, unless a test rejects the common shape. The intervals on ratios are simultaneous.
"""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting import Fit, Interval
from reliab_lab.fitting.checks.equal_shapes import equal_shapes
from reliab_lab.fitting.checks.significance import HypothesisTest
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.estimation.common_shape import CommonShape, seen_working
from reliab_lab.fitting.models.lines import LINES, Line
from reliab_lab.fitting.uncertainty.differences import least_differences
from reliab_lab.fitting.uncertainty.draws.levels import LevelsPosterior

MODELS = ("weibull", "lognormal", "loglogistic")
MOST_GROUPS = 100
_DRAWS = 8192
_FRACTIONS = (0.001, 0.01, 0.05, 0.1, 0.25, 0.5)
CHARACTERISTIC = float(-np.expm1(-1))  # the share failed at a Weibull's scale
_SHAPE_SIGNIFICANCE = 0.05

# Why a group is not ranked.
NEVER_SEEN_WORKING = "never seen working"
NO_SHAPE = "no shape"
NO_OWN_SHAPE = "no shape of its own"
TOO_MANY = "too many groups"


@dataclass(frozen=True, eq=False)
class Comparison:
    """The groups, best first. Bounds on ratios are two-sided, and hold at ``level`` for all the pairs at once.

    With a ``common_shape`` a ratio holds at every B-life, and otherwise only at the one named by ``fraction``. That is
    the round one at which the data say most, and the ratio depends least on the shapes.
    """

    parts: dict[str, LifeData]
    fits: dict[str, Fit]  # of the groups that can be fitted alone
    unranked: dict[str, str]
    level: float
    model: str
    common_shape: bool = True
    shape_test: HypothesisTest | None = None
    fraction: float = 0.1
    lives: dict[str, Distribution] = field(default_factory=dict)  # of the ranked groups that have failures
    lines: dict[str, tuple[Array, Array]] = field(default_factory=dict)  # draws of the slope, and of ln age at height 0

    @property
    def ranked(self) -> list[str]:
        return [name for name in self.parts if name in self.lines]

    @property
    def leader(self) -> str | None:
        return next(iter(self.ranked), None)

    @cached_property
    def best(self) -> str | None:
        """The group that is shown to outlast every other ranked one."""
        return next((name for name in self.ranked if len(self.beaten_by(name)) == len(self.lines) - 1), None)

    @property
    def reference(self) -> str:
        """The group that the others are measured against: the best, or else the first that has an estimate."""
        return self.best or next(name for name in self.ranked if name in self.lives)

    @property
    def differ(self) -> bool:
        return any(self.beaten_by(name) for name in self.ranked)

    @property
    def pooling_misleads(self) -> bool:
        return self.differ or not self.common_shape

    def beaten_by(self, name: str) -> list[str]:
        """The groups that this one is shown to outlast."""
        row = self._least_ratios.loc[name]
        return list(row.index[row.to_numpy() > 1])

    def tied_with(self, name: str) -> list[str]:
        """The groups that cannot be told apart from this one."""
        least = self._least_ratios
        tied = np.maximum(least.loc[name].to_numpy(), least[name].to_numpy()) <= 1
        return [other for other in least.index[tied] if other != name]

    def at(self, fraction: float) -> "Comparison":
        """The same comparison at another B-life. The groups keep their order."""
        return replace(self, fraction=_checks.probability("fraction", fraction))

    def log_lives(self, name: str) -> Array:
        """Draws of the ln of a group's B-life."""
        slopes, centres = self.lines[name]
        return centres + LINES[self.model].paper.height(np.array(self.fraction)) / slopes

    def life(self, name: str) -> Interval:
        """A group's B-life, with bounds that hold for it alone. With no failure it has only the lower one."""
        with np.errstate(over="ignore"):
            low, high = np.exp(np.quantile(self.log_lives(name), [(1 - self.level) / 2, (1 + self.level) / 2]))
        high = high if name in self.lives else np.inf
        return Interval(float(low), float(high), self._estimate(name), self.level, "two-sided", "draws")

    def ratio(self, name: str, other: str) -> Interval:
        """The B-life of one group over that of another. It has no estimate if either has no failure."""
        least = self._least_ratios
        with np.errstate(divide="ignore", over="ignore"):
            high = float(1 / least[name][other])
        estimate = self._estimate(name) / self._estimate(other)
        return Interval(float(least[other][name]), high, estimate, self.level, "two-sided", "draws")

    def _estimate(self, name: str) -> float:
        return float(self.lives[name].ppf(self.fraction)) if name in self.lives else np.nan

    @cached_property
    def _least_ratios(self) -> pd.DataFrame:
        names = self.ranked
        with np.errstate(over="ignore"):
            least = np.exp(least_differences(np.array([self.log_lives(name) for name in names]), self.level))
        least[:, [name not in self.lives for name in names]] = 0  # nothing is shown to outlast what never failed
        np.fill_diagonal(least, 1)
        return pd.DataFrame(least, names, names)

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each group. ``ratio`` is the life of the ``reference`` over the group's."""
        rows: dict[str, dict[str, object]] = {}
        for name, part in self.parts.items():
            rows[name] = {"units": part.n, "failures": part.n_failures}
            if name in self.lines:
                life = self.life(name)
                ratio = self.ratio(self.reference, name)
                rows[name] |= {
                    "shape": getattr(self.lives.get(name), LINES[self.model].slope_name, np.nan),
                    "life": life.estimate,
                    "low": life.low,
                    "high": life.high,
                    "ratio": ratio.estimate,
                    "ratio_low": ratio.low,
                    "ratio_high": ratio.high,
                    "tied_with": tuple(self.tied_with(name)),
                }
        columns = ["units", "failures", "shape", "life", "low", "high", "ratio", "ratio_low", "ratio_high", "tied_with"]
        return pd.DataFrame.from_dict(rows, orient="index").reindex(columns=columns).rename_axis("group")


def compare_groups(data: LifeData, level: float = 0.90, seed: int = 0, model: str = "weibull") -> Comparison | None:
    """Ranks the groups that the data name by their life. None if there are fewer than two."""
    level = _checks.probability("level", level)
    line = LINES[_checks.choice("model", model, MODELS)]
    rng = np.random.default_rng(_checks.whole("seed", seed))
    if len(checked_data(data).groups) < 2:
        return None
    parts = _split(data)
    unranked = {name: NEVER_SEEN_WORKING for name, part in parts.items() if not seen_working(part)}
    names = sorted((name for name in parts if name not in unranked), key=lambda name: -parts[name].n_failures)
    unranked |= dict.fromkeys(names[MOST_GROUPS:], TOO_MANY)
    names = names[:MOST_GROUPS]
    fits = {}
    for name in names:
        with suppress(FitError):
            fits[name] = fit(parts[name], model)
    found = Comparison(parts, fits, unranked, level, model)
    if len(names) < 2:
        return found
    try:
        common = CommonShape([parts[name] for name in names], model)
        posterior = LevelsPosterior(common, seed)
    except FitError:
        return replace(found, unranked=unranked | dict.fromkeys(names, NO_SHAPE))

    test = equal_shapes(posterior, _SHAPE_SIGNIFICANCE)
    if test and test.rejected:
        lives = {name: own.distribution for name, own in fits.items()}
        lines = {name: _own_lines(own, rng) for name, own in fits.items()}
        unranked = unranked | {name: NO_OWN_SHAPE for name in names if name not in fits}
        found = replace(found, common_shape=False, unranked=unranked)
    else:
        lives = {name: common.distribution(index) for index, name in enumerate(names) if parts[name].n_failures}
        *centres, log_sigmas = posterior.draw(_DRAWS, rng).T
        slopes = np.exp(-log_sigmas)
        lines = {name: (slopes, centre) for name, centre in zip(names, centres, strict=True)}
    fraction = _middle_fraction(parts, lives, line)
    return _best_first(replace(found, shape_test=test, lives=lives, lines=lines, fraction=fraction))


def _split(data: LifeData) -> dict[str, LifeData]:
    blank = "(blank)"
    while blank in data.groups:
        blank = f"({blank})"
    return {name or blank: data.for_group(name) for name in data.groups}


def _own_lines(own: Fit, rng: np.random.Generator) -> tuple[Array, Array]:
    draws = own.draws(_DRAWS, seed=rng)
    offsets, log_slopes = (column[:, 0] for column in draws.theta)
    slopes = np.exp(log_slopes)
    return slopes, np.log(draws.unit) - offsets / slopes


def _middle_fraction(parts: dict[str, LifeData], lives: dict[str, Distribution], line: Line) -> float:
    """The round share failed that lies nearest to where a line is best known, and an error in its slope matters least.

    That is the mean of the heights that the units reached, each weighed by its cumulative hazard.
    """
    heights = []
    for name, life in lives.items():
        part = parts[name]
        ends = part.arrays.time if part.arrays.end is None else np.fmax(part.arrays.time, part.arrays.end)
        hazards = np.clip(-life.logsf(ends), 1e-300, 30)
        middle = np.average(np.log(hazards), weights=hazards * part.arrays.count)
        heights.append(line.paper.from_hazard(np.exp(middle)))
    centre = np.average(heights, weights=[parts[name].n_failures for name in lives])
    fractions = np.array([*_FRACTIONS, CHARACTERISTIC] if line.name == "weibull" else _FRACTIONS)
    return float(fractions[np.abs(line.paper.height(fractions) - centre).argmin()])


def _best_first(found: Comparison) -> Comparison:
    def standing(name: str) -> float:
        if name in found.lives:
            return float(found.lives[name].ppf(found.fraction))
        if name in found.lines:  # with no failure, a group stands at the life that it is as likely as not to exceed
            return float(np.exp(min(np.median(found.log_lives(name)), 700)))
        return -np.inf

    order = sorted(found.parts, key=standing, reverse=True)
    fits = {name: found.fits[name] for name in order if name in found.fits}
    return replace(found, parts={name: found.parts[name] for name in order}, fits=fits)

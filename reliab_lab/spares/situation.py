"""All that is known on the planning date: the fleet, the lives that it may have, and the cautions."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reliab_lab._checks import Array
from reliab_lab.accelerated import LifeAtStress
from reliab_lab.data.life_data import LifeData
from reliab_lab.data.run_log import RunLog
from reliab_lab.distributions import Distribution, Exponential, Weibull
from reliab_lab.distributions.from_scipy import as_distribution
from reliab_lab.errors import InputError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.weibayes import weibayes
from reliab_lab.spares import cautions, fleet, renewal, uncertainty
from reliab_lab.spares.fleet import Fleet
from reliab_lab.spares.lives import Lives, log_survival_ahead
from reliab_lab.spares.uncertainty import Belief
from reliab_lab.text.message import Message

_DRAWS_FOR_A_MEAN = 1000
_AGES_AT_ONCE = 100


@dataclass(frozen=True)
class Situation:
    fleet: Fleet
    belief: Belief
    life: Distribution  # the one that is known, or the best single Weibull
    warnings: list[Message]

    @cached_property
    def positions(self) -> renewal.Positions:
        return self.fleet.positions(self.life)

    def demands(self, lives: Sequence[Lives], marks: Array, rng: np.random.Generator) -> Array:
        """The failures up to each mark (columns), under each of the lives (rows)."""
        return np.vstack([renewal.simulate(part, self.positions, marks, rng) for part in lives])

    def units_at_risk(self, span: float, rng: np.random.Generator) -> pd.DataFrame:
        lives = self.belief.blend(_DRAWS_FOR_A_MEAN, rng)
        distinct, index = np.unique(self.fleet.ages, return_inverse=True)
        parts = np.array_split(distinct, 1 + distinct.size // _AGES_AT_ONCE)
        chances = np.concatenate([-np.expm1(log_survival_ahead(lives, ages, span)).mean(axis=0) for ages in parts])
        units = self.fleet.units.assign(chance_of_failure=chances[index])
        return units.sort_values("chance_of_failure", ascending=False, kind="stable")


def of_log(log: RunLog, as_of: Any, since: Any, new_positions: Any, shape: Any, span: float) -> Situation:
    moment = log.clock.moment(as_of)
    known = fleet.of_log(log, moment, new_positions, since)
    return _inferred(known, shape, span, cautions.about_log(log, moment, as_of, since))


def of_data(data: LifeData, ages: Any, fleet_size: Any, new_positions: Any, shape: Any, span: float) -> Situation:
    known = fleet.without_log(data, ages, fleet_size, new_positions)
    from_suspensions = ages is None and fleet_size is None
    return _inferred(known, shape, span, cautions.without_log(known, from_suspensions, np.array_equal(shape, 1)))


def of_life(life: Any, ages: Any, fleet_size: Any, new_positions: Any) -> Situation:
    life = _known_life(life)
    known = fleet.without_log(None, ages, fleet_size, new_positions)
    if np.any(life.logsf(known.ages) == -np.inf):
        raise InputError("Under this life no unit reaches the greatest of the ages. Check that both have one unit.")
    constant_rate = isinstance(life, Exponential) or life == Weibull(1, life.mean())
    told = cautions.without_log(known, False, constant_rate)
    return Situation(known, uncertainty.known(life), life, [*told, cautions.LIFE_IS_KNOWN])


def _known_life(life: Any) -> Distribution:
    if isinstance(life, LifeAtStress):
        raise InputError("Pass its .distribution. The order then takes that life as known, and so omits its doubt.")
    if hasattr(life, "data") and hasattr(life, "distribution"):
        raise InputError("Pass the fit's .data, so that the order allows for the doubt about its life.")
    if not isinstance(life, Distribution) and not hasattr(life, "dist"):
        raise InputError(
            f"log must be a RunLog, a LifeData or a known life, not {type(life).__name__}. Read a file with "
            "rl.read_run_log(...), or give an MTBF as rl.Exponential(mtbf)."
        )
    life = as_distribution(life, "life")
    if life.cdf(0) > 1e-6:
        raise InputError("The life gives some units a negative age at failure. Use a Weibull or a lognormal.")
    return life


def _inferred(known: Fleet, shape: Any, span: float, told: Iterable[Message]) -> Situation:
    data = known.data
    assert data is not None
    belief = uncertainty.inferred(data, shape, known.at_once)
    assert belief.weibull is not None
    if shape is None:
        assumed = None
        life = fit(data).distribution
    else:
        assumed = uncertainty.shape_range(data, shape)
        life = weibayes(data, belief.weibull.shape(0.5)).distribution
    return Situation(known, belief, life, [*told, *cautions.about_life(data, assumed, known, span)])

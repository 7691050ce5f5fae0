"""A renewal process at each position, simulated: a failed unit is replaced at once by a new one."""

from dataclasses import dataclass

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.spares.lives import Cause, Lives

_CELLS_AT_ONCE = 100_000
_MOST_EVENTS = 1500 * _CELLS_AT_ONCE


@dataclass(frozen=True)
class Positions:
    """Groups of like positions. Each starts after its delay, with a unit that has already survived its age.

    ``scattered`` more positions have unknown ages: each falls in a group with the chance in ``shares``.
    """

    ages: Array
    delays: Array
    counts: Array
    scattered: int = 0
    shares: Array | None = None

    @property
    def size(self) -> int:
        return int(self.counts.sum()) + self.scattered

    def sample_counts(self, rows: int, rng: np.random.Generator) -> Array:
        counts = np.tile(self.counts.astype(np.int64), (rows, 1))
        if self.shares is not None:
            counts += rng.multinomial(self.scattered, self.shares, size=rows)
        return counts


def simulate(lives: Lives, positions: Positions, marks: Array, rng: np.random.Generator) -> Array:
    """The failures up to each of the rising times in ``marks`` (columns), for each of the lives (rows)."""
    end = marks[-1]
    failures = np.zeros((lives.count, marks.size), dtype=np.int64)
    events = 0
    step = max(1, _CELLS_AT_ONCE // max(positions.size, positions.ages.size, 1))
    for first in range(0, lives.count, step):
        tally = failures[first : first + step].reshape(-1)
        with np.errstate(all="ignore"):
            draw, clock = _first_failures(lives, np.arange(lives.count)[first : first + step], positions, end, rng)
            while draw.size:
                cell = (draw - first) * marks.size + np.searchsorted(marks, clock)
                tally += np.bincount(cell, minlength=tally.size)
                events += draw.size + 1000  # a round costs as much as that, however few are left in it
                if events > _MOST_EVENTS:
                    raise FitError(
                        "The horizon spans so many lives that the demand cannot be simulated. Check that horizon is "
                        "in the same unit of time as the lives, or shorten it."
                    )
                lasted = [cause.age_at(draw, rng.standard_exponential(draw.size)) for cause in lives.causes]
                clock = clock + np.min(lasted, axis=0)
                within = clock <= end
                draw = draw[within]
                clock = clock[within]
    return failures.cumsum(axis=1)


def _first_failures(
    lives: Lives, draws: Array, positions: Positions, end: float, rng: np.random.Generator
) -> tuple[Array, Array]:
    """The draw and the moment of each failure, before ``end``, of a unit that is now in place.

    Each cause takes its toll of the units that the causes before it have spared. Those after it may yet strike first.
    """
    spans = np.maximum(end - positions.delays, 0)
    spared = positions.sample_counts(draws.size, rng)
    found_draws = []
    found_moments = []
    for place, cause in enumerate(lives.causes):
        met = cause.hazard(draws[:, None], positions.ages)
        ahead = cause.hazard(draws[:, None], positions.ages + spans) - met
        chance = np.where(met > 1e200, 1.0, -np.expm1(-ahead))
        struck = rng.binomial(spared, chance)
        spared -= struck

        cell = np.repeat(np.arange(struck.size), struck.reshape(-1))
        row, group = np.divmod(cell, positions.ages.size)
        draw = draws[row]
        age = positions.ages[group]
        luck = -np.log1p(-chance.take(cell) * rng.random(cell.size))
        failed_at = cause.age_at(draw, met.take(cell) + luck)
        for later in lives.causes[place + 1 :]:
            failed_at = np.minimum(failed_at, _age_at_failure(later, draw, age, rng))
        found_draws.append(draw)
        found_moments.append(np.minimum(positions.delays[group] + np.maximum(failed_at - age, 0), end))
    return np.concatenate(found_draws), np.concatenate(found_moments)


def _age_at_failure(cause: Cause, draw: Array, age: Array, rng: np.random.Generator) -> Array:
    return cause.age_at(draw, cause.hazard(draw, age) + rng.standard_exponential(draw.size))

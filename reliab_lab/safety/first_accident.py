"""How a new plant's running time is spent until its first accident.

The safety system starts afresh after each of its repairs, but the plant does not. One cycle of the safety system
multiplies the plant's state by a matrix, so the sum over all cycles is a geometric series in that matrix's mean.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import expm

from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.safety import mesh
from reliab_lab.safety.stops import Stops

# The state is followed by four totals: the time in each activity of the safety system, and the chance of an accident.
_WATCHING, _TESTING, _MENDING, _ACCIDENT = range(-4, 0)
_TOTALS = 4
_BLOCKS_AT_ONCE = 100
_NEGLIGIBLE = 1e-16  # a chance
_MOST_CHANCE_IN_BLOCK = 1 / 200
_BLOCKS_FROM_FIRST_AGE = 64  # a block lies so many of its lengths from the first age, where the density may be steep


@dataclass(frozen=True)
class RunningTime:
    """The mean times for which the safety system is between tests, under test and under repair."""

    watching: float
    testing: float
    mending: float

    @property
    def total(self) -> float:
        return self.watching + self.testing + self.mending


def running_time(
    plant: Stops, hidden_failure: Distribution, hidden_repair: Distribution | float, interval: float, test: float
) -> RunningTime:
    """The running time until the first accident, when the plant and its safety system both start new."""
    cycle = _until_found(plant, hidden_failure, interval, test) @ _mending(plant, hidden_repair)
    size = plant.start.size
    with np.errstate(all="ignore"):
        try:
            totals = plant.start @ np.linalg.solve(np.eye(size) - cycle[:size, :size], cycle[:size, size:])
        except np.linalg.LinAlgError:
            totals = np.full(_TOTALS, np.nan)
    # An accident is certain in the end. What rounding adds to that chance it adds to the times too, so divide it out.
    if not abs(totals[_ACCIDENT] - 1) < 0.01:
        raise FitError("Accidents are too rare for the first to be computed. The mean between accidents still can be.")
    watching, testing, mending = totals[:_ACCIDENT] / totals[_ACCIDENT]
    return RunningTime(float(watching), float(testing), float(mending))


def _after(plant: Stops, time: Array | float, activity: int, protected: bool = False) -> Array:
    """The matrix that carries the state and the totals through each ``time`` spent in one activity."""
    size = plant.start.size
    rates = np.zeros((size + _TOTALS, size + _TOTALS))
    rates[:size, :size] = plant.protected if protected else plant.unprotected
    rates[:size, activity] = plant.running
    if not protected:
        rates[:size, _ACCIDENT] = plant.failing
    return expm(np.multiply.outer(time, rates))


def _mending(plant: Stops, repair: Distribution | float) -> Array:
    """The mean matrix of the safety system's repair."""
    if isinstance(repair, float):
        return _after(plant, repair, _MENDING)
    times = mesh.nodes(mesh.edges_for(repair))
    chances = mesh.life_weights(repair, times)
    chances[0, 0] += 1 - chances.sum()  # a repair that takes no time, or less
    cells = zip(chances, times, strict=True)
    return np.sum([np.tensordot(chance, _after(plant, time, _MENDING), 1) for chance, time in cells], axis=0)


def _until_found(plant: Stops, life: Distribution, interval: float, test: float) -> Array:
    """The mean matrix from a new safety system to the end of the test that finds it failed."""
    period = interval + test
    tested = _after(plant, test, _TESTING)
    sound_period = _after(plant, interval, _WATCHING, protected=True) @ tested

    phases = mesh.nodes(_phase_cells(plant, life, interval, test))
    starts, lengths = _blocks(life, period)
    chances = _phase_chances(life, period, starts, lengths, phases).reshape(starts.size, -1)
    until_last_period = _weighted_powers(sound_period, lengths, chances / chances.sum())

    total = np.zeros_like(tested)
    for phase, before in zip(np.minimum(phases.ravel(), interval), until_last_period, strict=True):
        sound = _after(plant, phase, _WATCHING, protected=True)
        failed = _after(plant, interval - phase, _WATCHING)
        total += before @ sound @ failed
    return total @ tested


def _phase_cells(plant: Stops, life: Distribution, interval: float, test: float) -> Array:
    """Cells for the moment of the hidden failure within its test period, finer toward both ends of the interval."""
    period = interval + test
    between_failures = float(plant.start @ np.linalg.solve(-plant.unprotected, plant.running))
    from_ends = mesh.growing(min(interval, between_failures) / 8, interval / 2, ratio=2)
    marks = mesh.edges_for(life)
    sharp = np.diff(marks) < interval / 4
    sharp_phases = np.append(marks[:-1][sharp], marks[1:][sharp]) % period
    return mesh.within(np.concatenate([from_ends, interval - from_ends, [interval], sharp_phases]), period)


def _blocks(life: Distribution, period: float) -> tuple[Array, Array]:
    """The first period and the length of each run of periods in which a hidden failure is about equally likely.

    The runs follow each other from period 0, and each length is a power of two.
    """
    first = mesh.first_age(life) / period
    starts = np.zeros(1)
    lengths = 2 ** np.ceil(np.log2([life.isf(1e-15) / period + 1]))
    while True:
        chance = mesh.chance_between(life, starts * period, (starts + lengths) * period)
        coarse = (chance > _MOST_CHANCE_IN_BLOCK) | (_BLOCKS_FROM_FIRST_AGE * lengths > abs(starts - first))
        halved = coarse & (lengths > 1) & (chance > _NEGLIGIBLE)
        if not halved.any():
            order = np.argsort(starts)
            return starts[order], lengths[order]
        lengths = np.where(halved, lengths / 2, lengths)
        starts = np.append(starts, (starts + lengths)[halved])
        lengths = np.append(lengths, lengths[halved])


def _phase_chances(life: Distribution, period: float, starts: Array, lengths: Array, phases: Array) -> Array:
    """The chance that the hidden failure falls in each run of periods, at each of ``phases``."""
    begin = starts[:, None, None] * period
    end = begin + lengths[:, None, None] * period
    one_period = mesh.chance_between(life, begin, begin + phases)
    # Over many periods the phase is nearly uniform. The slope is the first term of the Euler-Maclaurin formula.
    with np.errstate(invalid="ignore"):
        slope = np.nan_to_num(life.pdf(end) - life.pdf(begin), posinf=0, neginf=0)
    chance = mesh.chance_between(life, begin, end)
    slope = np.where(chance > _NEGLIGIBLE, slope, 0)
    many_periods = phases / period * (chance + slope * (phases - period) / 2)
    return mesh.weights(np.where(lengths[:, None, None] == 1, one_period, many_periods))


def _weighted_powers(matrix: Array, lengths: Array, weights: Array) -> Array:
    """For each column of ``weights``, the sum over the runs of its weight times the mean of the run's powers."""
    doublings = np.log2(lengths).astype(int)
    powers = [matrix]
    means = [np.eye(len(matrix))]
    for _ in range(doublings.max()):
        means.append((means[-1] + powers[-1] @ means[-1]) / 2)
        powers.append(powers[-1] @ powers[-1])

    total = np.zeros((weights.shape[1], *matrix.shape))
    reached = np.eye(len(matrix))
    for first in range(0, lengths.size, _BLOCKS_AT_ONCE):
        part = slice(first, first + _BLOCKS_AT_ONCE)
        runs = []
        for count in doublings[part]:
            runs.append(reached @ means[count])
            reached = reached @ powers[count]
        total += np.tensordot(weights[part].T, runs, 1)
    return total

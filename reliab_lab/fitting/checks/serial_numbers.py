"""A scan statistic for a bad batch: do the failures gather in one range of serial numbers?

Each unit expects as many failures as the Nelson-Aalen cumulative hazard at its age, as in the log-rank test. A range
with O of all D failures, where it expects E < O, scores the log-likelihood ratio

    O ln(O/E) + (D − O) ln((D − O)/(D − E)).

The highest score is compared with the highest scores of simulated fleets, in which each failure falls on a unit drawn
at random from those at risk at that age.

Reference: IEC 61649:2008 (GOST R 50779.27-2017), 8.5.2 and A.2, which judge this by eye.
"""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData, checked_data
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimation.ranks import Ranked

_SIMULATIONS = 999
_CELLS_AT_ONCE = 1_000_000
_SIZE_STEP = 1.1  # from one number of failures in a range to the next


@dataclass(frozen=True)
class BatchSearch:
    """The range of serial numbers that looks worst, and whether chance explains it.

    Attributes
    ----------
    first, last
        The serial numbers of its first and last failed units. A real batch may reach further on either side.
    units, failures
        How many it holds.
    expected
        The failures that units of those ages would have, if all units were alike.
    p_value
        How often a fleet of like units has so bad a range anywhere. It is never below 0.001.
    found
        Whether the p-value is at or below the significance. If not, the range means nothing.
    """

    first: Any
    last: Any
    units: int
    failures: int
    expected: float
    p_value: float
    found: bool


def find_bad_batch(
    data: LifeData, serials: ArrayLike | None = None, significance: float = 0.05, *, seed: int = 0
) -> BatchSearch:
    """Searches for a range of serial numbers with too many failures for the ages of its units.

    It assumes no distribution, and its p-value allows for the search. Whatever else goes with the serial number, such
    as a harsher site, is found in the same way, so examine the parts.

    Parameters
    ----------
    data
        Failures and suspensions, with a record for every unit, failed or not.
    serials
        One for each record, in the order of ``data.to_frame()``: numbers, or digits after a common prefix, as in
        "SN-042". By default the data's groups, as ``rl.read_life_data(path, group_column="serial")`` gives them.
    significance
        How often a fleet of like units may be said to have a bad batch.
    seed
        Of the simulation.

    Returns
    -------
    BatchSearch
        Read ``found`` first, and then ``first`` and ``last``.

    Examples
    --------
    >>> failed = [41, 43, 44, 47]
    >>> running = [serial for serial in range(1, 101) if serial not in failed]
    >>> batch = find_bad_batch(LifeData([210, 340, 260, 390], [900] * 96), failed + running)
    >>> batch.found, batch.first, batch.last
    (True, 41, 47)
    """
    ranked = Ranked.of(checked_data(data), "The search for a batch", "Give exact failures and suspensions.")
    if _checks.probability("significance", significance) < 1 / (_SIMULATIONS + 1):
        raise InputError(f"significance must be 0.001 or more: {_SIMULATIONS} simulations give no smaller p-value.")
    rng = np.random.default_rng(_checks.whole("seed", seed))
    labels, places = _in_serial_order(data, serials)
    if data.n_failures < 2:
        raise FitError("The search for a batch needs at least 2 failures. Examine a single failed part instead.")

    by_age = np.lexsort((places, data.arrays.status, data.arrays.time))  # at a tie, the failure comes first
    places = places[by_age]
    failed = np.flatnonzero(data.arrays.status[by_age] == FAILED)
    hazard = _nelson_aalen(ranked, data.arrays.time[by_age])
    starts, ends = _ranges(failed.size)

    def scores(fleets: Array) -> Array:
        return _scores(fleets, failed, hazard, starts, ends)

    own = scores(places[None])[0]
    parts = np.ceil(_SIMULATIONS * max(data.n, starts.size) / _CELLS_AT_ONCE)
    sizes = [part.size for part in np.array_split(np.arange(_SIMULATIONS), min(parts, _SIMULATIONS))]
    highest = np.concatenate([scores(_shuffled(places, failed, size, rng)).max(axis=1) for size in sizes])
    as_bad = int(np.sum(highest >= own.max() - 1e-6))  # equal scores may differ in their last bits
    p_value = (1 + as_bad) / (1 + _SIMULATIONS)

    start, end = starts[own.argmax()], ends[own.argmax()]
    first, last = np.sort(places[failed])[[start, end]]
    inside = (first <= places) & (places <= last)
    return BatchSearch(
        first=labels[first],
        last=labels[last],
        units=int(inside.sum()),
        failures=int(end - start + 1),
        expected=float(hazard[inside].sum()),
        p_value=p_value,
        found=p_value <= significance,
    )


def _in_serial_order(data: LifeData, serials: ArrayLike | None) -> tuple[list[Any], Array]:
    """The serial numbers from the lowest to the highest, and each record's place among them."""
    if data.n > data.arrays.time.size:
        raise InputError("A record stands for several units. Give each unit its own record and serial number.")
    if serials is None and data.arrays.group is None:
        raise InputError('Give serials, or read them with rl.read_life_data(path, group_column="serial").')
    labels = np.asarray(data.arrays.group if serials is None else serials)
    if labels.shape != (data.n,):
        raise InputError(f"serials must list one number for each of the {data.n} units, failed or not.")
    numbers = labels if labels.dtype.kind in "iuf" else _numbers_in(labels)
    if labels.dtype.kind == "f" and not np.isfinite(labels).all():
        raise InputError("A serial number is missing. Give one for every unit.")
    _, rows, places, counts = np.unique(numbers, return_index=True, return_inverse=True, return_counts=True)
    if counts.max() > 1:
        raise InputError(
            f"The serial number {labels[rows[counts.argmax()]]} occurs {counts.max()} times. Give each unit one "
            "record. To compare known lots, use rl.fitting.compare_designs."
        )
    return labels[rows].tolist(), places


def _numbers_in(labels: Array) -> Array:
    """As text, "SN10" would come before "SN9"."""
    texts = [str(label).strip() for label in labels]
    prefix = texts[0].rstrip("0123456789")
    for text in texts:
        if not re.fullmatch(re.escape(prefix) + "[0-9]+", text):
            raise InputError(
                f"The serial number {text!r} cannot be put in order. Give serials as numbers, or as digits after one "
                "common prefix."
            )
    return np.array([int(text.removeprefix(prefix)) for text in texts], dtype=object)


def _nelson_aalen(ranked: Ranked, ages: Array) -> Array:
    """The cumulative hazard at each age. Over all the units it adds up to the number of failures."""
    times, firsts, tied = np.unique(ranked.time, return_index=True, return_counts=True)
    steps = np.append(0, np.cumsum(tied / ranked.at_risk[firsts]))
    return steps[np.searchsorted(times, ages, side="right")]


def _ranges(failures: int) -> tuple[Array, Array]:
    """Each range runs from one failed unit to a later one. Long ones are tried at lengths about a tenth apart."""
    steps = 2 + int(np.log(failures / 2) / np.log(_SIZE_STEP))
    sizes = np.unique(np.geomspace(2, failures, steps).round().astype(int))
    starts = [np.arange(failures - size + 1) for size in sizes]
    return np.concatenate(starts), np.concatenate([own + size - 1 for own, size in zip(starts, sizes, strict=True)])


def _scores(fleets: Array, failed: Array, hazard: Array, starts: Array, ends: Array) -> Array:
    """The log-likelihood ratio of each range. A row of ``fleets`` holds the serial places of the records, by age."""
    rows = np.arange(len(fleets))[:, None]
    running = np.zeros((len(fleets), hazard.size + 1))
    running[rows, fleets + 1] = hazard
    running = running.cumsum(axis=1)
    marks = np.sort(fleets[:, failed], axis=1)
    expected = running[rows, marks + 1][:, ends] - running[rows, marks][:, starts]
    observed = ends - starts + 1
    expected = np.minimum(expected, observed)  # a range with too few failures scores 0
    return special.rel_entr(observed, expected) + special.rel_entr(failed.size - observed, failed.size - expected)


def _shuffled(places: Array, failed: Array, count: int, rng: np.random.Generator) -> Array:
    """Fleets of like units: at each failure in turn, the unit swaps its record with any that is still at risk."""
    fleets = np.tile(places, (count, 1))
    rows = np.arange(count)
    others = rng.integers(failed[:, None], places.size, (failed.size, count))
    for record, other in zip(failed, others, strict=True):
        fleets[rows, record], fleets[rows, other] = fleets[rows, other], fleets[rows, record]
    return fleets

"""Monte Carlo samples for pivotal quantities: simulated repeats of a test, on the standard line z = x.

Under failure censoring (Type II, or progressive Type II) their distribution does not depend on the true parameters,
so what follows from them is exact.
"""

from collections.abc import Iterator

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.location_scale import Paper, Samples
from reliab_lab.text.message import caution

_POINTS_AT_ONCE = 30_000
_MOST_FAILURES = 20_000
_FULL_EFFORT_UP_TO = 200  # points in a sample; a larger one gets fewer repeats


def batch_sizes(points: int, wanted: int) -> list[int]:
    """Cache-sized batches that add up to ``wanted`` repeats, or to fewer for a large sample."""
    if points > _MOST_FAILURES:
        told = "Simulation is limited to {most:,} failures."
        remedy = "With so many, fit by method='mle' and use its 'likelihood_ratio' bounds."
        raise FitError(caution("too_many_failures", told, python=remedy, most=_MOST_FAILURES))
    affordable = wanted * _FULL_EFFORT_UP_TO // points
    total = min(wanted, max(wanted // 10, affordable))
    rows = max(1, _POINTS_AT_ONCE // points)
    return [min(rows, total - start) for start in range(0, total, rows)]


def quantiles(simulated: Array, tails: Array) -> Array:
    if min(tails.min(), 1 - tails.max()) * simulated.size < 1.5:
        raise FitError(
            f"{simulated.size:,} simulated tests cannot resolve so high a level. Lower it, or use "
            "method='likelihood_ratio' on a fit by 'mle'."
        )
    return np.quantile(simulated, tails)


def like_pattern(paper: Paper, at_risk: Array, rows: int, rng: np.random.Generator) -> Samples:
    """Samples with the same number of units at risk at each failure."""
    hazard_steps = rng.standard_exponential((rows, at_risk.size)) / at_risk
    x = paper.from_hazard(np.cumsum(hazard_steps, axis=1))
    return as_pattern(paper, x, at_risk)


def as_pattern(paper: Paper, x: Array, at_risk: Array) -> Samples:
    """Each suspension is taken to leave at the failure before it."""
    return Samples(paper, x, np.ones((1, at_risk.size)), -np.diff(at_risk, append=0)[None])


def repeats(paper: Paper, at_risk: Array, wanted: int, seed: int) -> Iterator[Samples]:
    rng = np.random.default_rng(seed)
    return (like_pattern(paper, at_risk, rows, rng) for rows in batch_sizes(at_risk.size, wanted))

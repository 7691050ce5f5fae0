"""Likelihood-ratio test of a common shape, with each level's scale integrated out and with Bartlett's correction.

The plain likelihood ratio would reject nearly any set of many small levels. For complete lognormal samples the
uncorrected statistic is that of Bartlett's test of equal variances.
"""

from contextlib import suppress

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.errors import FitError
from reliab_lab.fitting.checks.significance import HypothesisTest, by_chi_squared
from reliab_lab.fitting.uncertainty.draws.levels import Level, LevelsPosterior

_NEARBY = np.linspace(-2.5, 1.5, 17)  # in ln slope from a level's own estimate, times √failures


def equal_shapes(posterior: LevelsPosterior, significance: float) -> HypothesisTest | None:
    """Among the levels that can give a shape of their own, with β at its estimate. None if fewer than two can."""
    weights = posterior.sample.weights
    likely = -posterior.shared[weights > 1e-6 * weights.max(), -1]
    common = np.linspace(likely.min(), likely.max(), 64)
    failures, at_common, apart = [], [], 0.0
    for level in posterior.levels:
        count = level.problem.data.n_failures
        if count >= 2:
            with suppress(FitError):
                own = level.problem.optimum(posterior.fit.line).theta[0, 1] + _NEARBY / np.sqrt(count)
                logs = _log_weights(level, np.append(common, own))
                failures.append(count)
                at_common.append(logs[: common.size])
                apart += logs.max()
    if len(failures) < 2:
        return None
    bartlett = 1 + np.mean(1 / (4 * (np.array(failures) - 1)))
    statistic = float(2 * (apart - np.sum(at_common, axis=0).max()) / bartlett)
    return by_chi_squared("likelihood ratio", statistic, len(failures) - 1, significance)


def _log_weights(level: Level, log_slopes: Array) -> Array:
    return level.table(np.column_stack([np.tile(level.beta, (log_slopes.size, 1)), -log_slopes])).log_weights

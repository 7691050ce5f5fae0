"""The AFT model with a scale for each level of a factor and a common shape: ln T = μ_level + Xβ + σW."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from reliab_lab._checks import Array
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED, LifeArrays, concatenated
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.aft import AFT_LINES, fit_aft
from reliab_lab.fitting.models.base import Problem

SKETCH = 64  # nodes of the Gauss rule that stands for a level's times


class CommonShape:
    """``parts`` holds the data of each level. ``designs`` holds its X: a row for each record, and no constant.

    ``estimates`` are each level's μ, then β, then ln σ. A level with no failure has μ = ∞, and no part in ``fit``.
    """

    def __init__(self, parts: Sequence[LifeData], model: str, designs: Sequence[Array] | None = None) -> None:
        self.parts = parts
        self.designs = designs
        self.line = AFT_LINES[model]
        self.failing = [level for level, part in enumerate(parts) if part.n_failures]
        if not all(map(seen_working, parts)):
            raise FitError("In one level no unit was seen working, so nothing bounds its life. Leave that level out.")
        if not self.failing:
            raise FitError("No level has a failure, so there is no shape to share.")
        records = [_sketched(parts[level]) if designs is None else parts[level].arrays for level in self.failing]
        design = linalg.block_diag(*(np.ones((own.time.size, 1)) for own in records))
        if designs is not None:
            design = np.hstack([design, np.vstack([designs[level] for level in self.failing])])
        self.fit = fit_aft(concatenated(records), design, np.zeros(len(design)), model)
        self.estimates = np.append(np.full(len(parts), np.inf), self.fit.estimates[len(self.failing) :])
        self.estimates[self.failing] = self.fit.estimates[: len(self.failing)]

    def distribution(self, level: int) -> Distribution:
        """The life of a level that has failures, where X is 0."""
        theta = np.array([0.0, -self.estimates[-1]])
        return self.line.distribution(self.line.params(theta, np.exp(self.estimates[level])))


def seen_working(part: LifeData) -> bool:
    """Whether any unit is known to have run while it was watched. If not, nothing sets a floor under the life."""
    entry = 0.0 if part.arrays.entry is None else part.arrays.entry
    return bool(np.any(part.arrays.time > entry))


def _sketched(part: LifeData) -> LifeArrays:
    """A few weighted records with the same likelihood. A late entry is a suspension with a negative count."""
    sketch = Problem(part).sketch(SKETCH)
    unit = part.greatest_age
    status = np.append(np.where(sketch.failed[0] > 0, FAILED, SUSPENDED), np.full(sketch.found.size, INTERVAL))
    time = unit * np.append(sketch.time, sketch.left)
    end = unit * np.append(np.full(sketch.time.size, np.nan), sketch.right)
    return LifeArrays(time, status, np.append(sketch.survived, sketch.found), end, None, None, None)

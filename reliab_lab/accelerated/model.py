"""An accelerated test's records with their fitted AFT model, from which its results and checks are computed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.accelerated.stress import Stress, design_of, in_words
from reliab_lab.data.life_arrays import SUSPENDED
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.aft import AFT_LINES, AftFit, fit_aft
from reliab_lab.fitting.uncertainty.draws.aft import WeightedSample, posterior_of
from reliab_lab.text.names import listed

LINES = {name: AFT_LINES[name] for name in ("weibull", "lognormal", "exponential")}
METHODS = ("posterior", "fisher")
_IN_STEP = 1e-10  # the least eigenvalue of the stresses' correlations, below which their effects cannot be parted


@dataclass(frozen=True, eq=False)
class StressModel:
    data: LifeData
    stresses: tuple[Stress, ...]
    name: str  # of the life model
    regression: AftFit
    _posteriors: dict[int, WeightedSample] = field(default_factory=dict)

    @classmethod
    def fitted(cls, data: LifeData, stresses: tuple[Stress, ...], name: str) -> "StressModel":
        design, fixed = design_of(stresses, data.arrays.stress or {})
        _require_estimable(data, [stress for stress in stresses if stress.known is None], design)
        return cls(data, stresses, name, fit_aft(data.arrays, design, fixed, name))

    @property
    def values(self) -> Mapping[str, Array]:
        """Of each stress, for each record."""
        return self.data.arrays.stress or {}

    @property
    def sigma(self) -> float:
        return float(np.exp(self.regression.estimates[-1]))

    def log_scale(self, conditions: Mapping[str, Any]) -> Array:
        """ln of the Weibull's scale or the lognormal's median. Each stress has a value, or an array of them."""
        design, fixed = design_of(self.stresses, conditions)
        return design @ self.regression.estimates[:-1] + fixed

    def posterior(self, seed: int) -> WeightedSample:
        if _checks.whole("seed", seed) not in self._posteriors:
            self._posteriors[seed] = posterior_of(self.regression, seed)
        return self._posteriors[seed]

    def standard_error(self, weights: Array) -> float:
        """Of weights·parameters."""
        return float(np.sqrt(weights @ self.regression.covariance @ weights))

    def limits(self, weights: Array, tails: Array, method: str | None, seed: int) -> tuple[str, Array]:
        """The method's name, and its limits on weights·parameters."""
        name = _checks.choice("method", method or "posterior", METHODS)
        if name == "fisher":
            return name, weights @ self.regression.estimates + special.ndtri(tails) * self.standard_error(weights)
        posterior = self.posterior(seed)
        return name, posterior.quantiles(posterior.parameters @ weights, tails)

    @cached_property
    def _distinct(self) -> tuple[Array, Array]:
        table = np.column_stack([self.values[stress.name] for stress in self.stresses])
        levels, index = np.unique(table, axis=0, return_inverse=True)
        return levels, index.ravel()

    @cached_property
    def levels(self) -> list[dict[str, float]]:
        """Each combination of the stresses that was tested, in rising order."""
        names = [stress.name for stress in self.stresses]
        return [dict(zip(names, row, strict=True)) for row in self._distinct[0].tolist()]

    @property
    def level_of(self) -> Array:
        """For each record, its place in ``levels``."""
        return self._distinct[1]

    @cached_property
    def failures(self) -> Array:
        """At each level."""
        records = self.data.arrays
        return np.bincount(self.level_of, records.count * (records.status != SUSPENDED)).astype(np.int64)

    @cached_property
    def expected_failures(self) -> Array:
        """At each level, the cumulative hazard that its units met: what its failures should roughly come to."""
        records = self.data.arrays
        log_scales = self.log_scale(self.values)

        def hazard(times: Array) -> Array:
            with np.errstate(divide="ignore"):
                return -LINES[self.name].paper.log_sf((np.log(times) - log_scales) / self.sigma)

        met = hazard(records.time)
        if records.end is not None:
            met += np.nan_to_num(-np.expm1(met - hazard(records.end)) / 2)
        if records.entry is not None:
            met -= hazard(records.entry)
        return np.bincount(self.level_of, records.count * met)

    def part(self, rows: Array) -> LifeData:
        return from_arrays(self.data.arrays.select(rows), self.data.reading, self.data.time_unit)

    def label(self, conditions: Mapping[str, float]) -> str:
        return in_words(self.stresses, conditions)

    def __getstate__(self) -> dict[str, object]:
        """The posteriors are large, and come back from their seeds."""
        return vars(self) | {"_posteriors": {}}


def _require_estimable(data: LifeData, estimated: list[Stress], design: Array) -> None:
    if not data.n_failures:
        raise FitError(
            "No unit has failed, so neither the life nor the effect of stress can be estimated. Run the test longer, "
            "or at a higher stress."
        )
    is_failure = data.arrays.status != SUSPENDED
    terms = design[is_failure, 1:]
    for stress, term in zip(estimated, terms.T, strict=True):
        if term.min() == term.max():
            value = (data.arrays.stress or {})[stress.name][is_failure][0]
            raise FitError(
                f"Units failed at only one level, {stress.at(value)}, so the test cannot tell how life depends on "
                f"{stress.name}. Test until a second level has failures, or give the {stress.coefficient_name} from "
                f"experience: set known to {{{stress.name!r}: its value}}."
            )
    if len(estimated) > 1 and np.linalg.eigvalsh(np.corrcoef(terms.T))[0] < _IN_STEP:
        raise FitError(
            f"Among the failures, {listed([stress.name for stress in estimated])} change in step, so their effects "
            "cannot be told apart. Test a further combination, or give one of the coefficients in known."
        )

"""Bayesian model averaging over the kinds of life: each kind's probability is ∝ its prior × its evidence."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab.data.life_data import LifeData, from_arrays
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimate import fit
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import WEIBULL
from reliab_lab.fitting.uncertainty.draws.posterior import LinePosterior
from reliab_lab.spares import evidence
from reliab_lab.spares.lives import Blend, EarlyCause, KnownCause, Lives, WeibullCause

ONE_WEIBULL = "one Weibull"
EARLY_FAILURES = "early failures beside wear"
TWO_MODES = "two competing modes"
KNOWN = "the life given"

_ANY_SHAPE = (0.05, 200.0)
_PRIOR_CHANCES = (0.5, 0.15, 0.35)
_AT_ONCE = 1e-12  # of the greatest age
WEAR_CONFIDENCE = 0.95


class ShapeNeeded(FitError):
    """The failures known cannot give a shape, and none was assumed."""


def shape_range(data: LifeData, shape: Any) -> tuple[float, float]:
    if shape is not None:
        ends = [_checks.positive("shape", value) for value in np.ravel(np.asarray(shape, dtype=object))]
        if len(ends) not in (1, 2) or ends[0] > ends[-1]:
            raise InputError(f"shape must be one number, or a range such as (1, 3), not {shape!r}.")
        return ends[0], ends[-1]
    try:
        if data.n_failures > 1:
            estimate = fit(data).params["shape"]
            return min(_ANY_SHAPE[0], estimate / 4), max(_ANY_SHAPE[1], estimate * 4)
    except FitError:
        pass
    raise ShapeNeeded(
        f"The {data.n_failures} failure(s) known by then cannot give a Weibull shape. Give one from experience with "
        "like units, as shape=2 or as a range shape=(1, 3); 1 means chance failures, and more means wear-out."
    )


class Source(Protocol):
    def draw(self, count: int, rng: np.random.Generator) -> Lives: ...


class OneWeibull:
    """The posterior that bounds a fit, within a range of shapes. With no failure one is assumed, as in Weibayes."""

    def __init__(self, problem: Problem, shapes: tuple[float, float]) -> None:
        low, high = np.log(shapes)
        log_shape = (low + high) / 2
        if low < high and problem.data.n_failures > 1:
            with suppress(FitError):
                log_shape = np.clip(problem.optimum(WEIBULL).theta[0, 1], low, high)
        self._unit = problem.unit
        self._fixed = shapes[0] if low == high else None
        self._posterior = LinePosterior(problem, WEIBULL, np.array([0.0, log_shape]), limits=(low, high))

    def shape(self, share: float) -> float:
        """The shape that this share of the lives stay under."""
        return self._fixed or float(self._posterior.slopes(np.array([share]))[0])

    def draw(self, count: int, rng: np.random.Generator) -> Lives:
        drawn = WEIBULL.linked(list(self._posterior.draw(count, rng).T), self._unit)
        return Lives(count, [WeibullCause(np.exp(drawn["shape"]), drawn["scale"])])


@dataclass(frozen=True)
class _Known:
    life: Distribution

    def draw(self, count: int, rng: np.random.Generator) -> Lives:
        return Lives(count, [KnownCause(self.life)])


@dataclass(frozen=True)
class _SomeFailAtOnce:
    """Another source's lives, of which a share ends on the spot. ``failed`` of ``fitted`` units have done so."""

    source: Source
    failed: int
    fitted: int
    instant: float

    def draw(self, count: int, rng: np.random.Generator) -> Lives:
        share = rng.beta(self.failed + 0.5, self.fitted - self.failed + 0.5, count)
        at_once = EarlyCause(-np.log1p(-share), np.full(count, self.instant))
        return Lives(count, [*self.source.draw(count, rng).causes, at_once])


@dataclass(frozen=True)
class Belief:
    """Kinds of life by name, and the chance of each. ``weibull`` is None if the life is known."""

    sources: dict[str, Source]
    chances: Array
    weibull: OneWeibull | None

    @property
    def weights(self) -> Array:
        """The first kind stands alone while it is likelier than all the others together.

        A record can never rule out wear that is yet to show, and a chance of a tenth would move a 90% order.
        """
        return np.eye(self.chances.size)[0] if self.chances[0] >= 0.5 else self.chances

    @property
    def supports_wear(self) -> bool:
        """Whether the shape of one Weibull exceeds 1, or else one Weibull is ruled out, at 95% confidence."""
        if self.weibull is None:
            return True
        return bool(self.weibull.shape(1 - WEAR_CONFIDENCE) > 1 or self.chances[0] < 1 - WEAR_CONFIDENCE)

    def draw(self, count: int, rng: np.random.Generator) -> Sequence[Lives]:
        """So many lives in all, of each kind by its weight."""
        counts = np.diff(np.round(count * np.cumsum(self.weights)), prepend=0).astype(int)
        return [source.draw(int(own), rng) for source, own in zip(self.sources.values(), counts, strict=True) if own]

    def blend(self, count: int, rng: np.random.Generator) -> Blend:
        return Blend(self.draw(count, rng))


def known(life: Distribution) -> Belief:
    return Belief({KNOWN: _Known(life)}, np.ones(1), None)


def inferred(data: LifeData, shape: Any, at_once: Array | None = None) -> Belief:
    """``shape`` is the user's. ``at_once`` marks the records of units that failed as soon as they were fitted."""
    shapes = shape_range(data, shape)
    if not data.arrays.time.any():
        raise FitError("No unit had run at all by then, so nothing is known of their life. Choose a later as_of.")
    if at_once is not None and at_once.any():
        with suppress(ShapeNeeded):  # then the others are too few, and these stay failures within the first day
            return _with_failures_at_once(data, shape, at_once)
    problem = Problem(data)
    weibull = OneWeibull(problem, shapes)
    if shape is not None:
        return Belief({ONE_WEIBULL: weibull}, np.ones(1), weibull)
    early = evidence.TwoCauses(problem, evidence.EARLY_FAILURES)
    modes = evidence.TwoCauses(problem, evidence.TWO_MODES)
    log_evidence = [evidence.log_evidence_of_one_weibull(problem), early.log_evidence, modes.log_evidence]
    chances = special.softmax(np.log(_PRIOR_CHANCES) + log_evidence)
    return Belief({ONE_WEIBULL: weibull, EARLY_FAILURES: early, TWO_MODES: modes}, chances, weibull)


def _with_failures_at_once(data: LifeData, shape: Any, at_once: Array) -> Belief:
    others = inferred(from_arrays(data.arrays.select(~at_once)), shape)
    entry = data.arrays.entry
    fitted = data.n if entry is None else int(data.arrays.count[entry == 0].sum())
    instant = _AT_ONCE * data.greatest_age
    sources: dict[str, Source] = {
        name: _SomeFailAtOnce(source, int(at_once.sum()), fitted, instant) for name, source in others.sources.items()
    }
    return Belief(sources, others.chances, others.weibull)

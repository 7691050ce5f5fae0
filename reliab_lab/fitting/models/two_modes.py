"""Weibull mixtures, competing risks and the limited failure population, fitted by multi-start Newton.

``distributions/two_modes.py`` has the formulas. θ holds (ln scale, ln shape) of each Weibull, then the logit of the
fraction if there is one.
"""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import Peaks
from reliab_lab.distributions import Distribution, Weibull
from reliab_lab.distributions.two_modes import WeibullCompeting, WeibullLimited, WeibullMixture
from reliab_lab.fitting.estimation.likelihood import Records
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE, Samples
from reliab_lab.fitting.models.base import Model, Problem, best, distinct_best, wall
from reliab_lab.fitting.models.lines import WEIBULL
from reliab_lab.text.message import Message, caution

# Each search starts by giving the first mode the failures between these quantiles.
_WINDOWS = np.array(
    [(0, 0.1), (0, 0.25), (0, 0.5), (0, 0.75), (0, 1), (0.5, 1), (0.75, 1), (0.9, 1), (0.3, 0.7)]
    + [(start / 10, start / 10 + 0.2) for start in range(1, 8)]
)
_STEEP = 4.0  # the ln shape above which a search is checked for a spike
_ONE_TIME = 1.05  # the effective number of times under a spike
_CERTAIN = 40.0  # the logit at which a fraction rounds to 1
_TWO_WEIBULLS = {"shape_1": "log", "scale_1": "log", "shape_2": "log", "scale_2": "log"}


def _weibull(log_scale: Value, log_shape: Value, x: Array) -> tuple[Value, Value]:
    z = jets.exp(log_shape) * (x - log_scale)
    return -jets.capped_exp(z), z + (log_shape - x)


def _limited(logit: Value, log_survival: Value, log_hazard: Value) -> tuple[Value, Value]:
    """The terms of a mode that only a fraction of the units carry."""
    odds = logit + log_survival  # that a survivor is a carrier
    return jets.softplus(odds) - jets.softplus(logit), log_hazard - jets.softplus(-odds)


def _weibulls(params: dict[str, float]) -> tuple[Weibull, Weibull]:
    return Weibull(params["shape_1"], params["scale_1"]), Weibull(params["shape_2"], params["scale_2"])


def _plain(problem: Problem) -> list[float]:
    """(ln scale, ln shape) of the single Weibull that fits best."""
    offset, log_shape = problem.optimum(WEIBULL).theta[0]
    return [-offset / np.exp(log_shape), log_shape]


def _guess(x: Array, failed: Array, units: Array) -> Array:
    """(ln scale, ln shape) for each row of weights. A trace of every record keeps each estimate finite."""
    trace = np.full(x.size + 1, 2e-3 / x.size)
    x = np.append(x[0] - 1e-3, x)[None]

    def with_trace(counts: Array) -> Array:
        padded = np.pad(np.atleast_2d(counts), ((0, 0), (1, 0)))
        return padded + np.where(x < 0, trace, 0.0)

    failed, units = np.broadcast_arrays(with_trace(failed), with_trace(units))
    slope, offset, _ = Samples(EXTREME_VALUE, x, failed, units).fit()
    return np.column_stack([-offset / slope, np.log(slope)])


def _split(problem: Problem) -> tuple[Array, Array, Array, Array]:
    """Log-times, the failures inside each window, those outside it, and all units."""
    x, failed, units = problem.rough()
    edges = np.append(0, np.cumsum(failed))
    inside = np.diff(np.clip(edges, _WINDOWS[:, :1] * edges[-1], _WINDOWS[:, 1:] * edges[-1]), axis=1)
    return x, inside, failed - inside, units


def _mixture_starts(problem: Problem) -> Array:
    x, inside, outside, units = _split(problem)
    share = np.clip(inside.sum(axis=1) / units.sum(), 1e-12, 0.98)
    return np.column_stack([_guess(x, inside, inside), _guess(x, outside, units - inside), np.log(share / (1 - share))])


class _Modes(Model):
    @abstractmethod
    def _causes(self, theta: Sequence[Value], x: Array) -> tuple[Value, Value, Value]:
        """ln R, and the log hazard that each mode contributes."""

    @abstractmethod
    def _starts(self, problem: Problem) -> Array: ...

    @abstractmethod
    def _contained(self, problem: Problem) -> Peaks:
        """The best simpler model, in these coordinates."""

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        log_survival, first, second = self._causes(theta, np.log(time))
        return log_survival, first if second is None else jets.logaddexp(first, second)

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        values = []
        for log_scale, log_shape in zip(theta[0::2], theta[1::2], strict=False):
            values += [log_shape, log_scale + np.log(unit)]
        if "fraction" in self.links:
            values.append(theta[-1])
        return dict(zip(self.links, values, strict=True))

    def representable(self, theta: Array) -> Array:
        return np.logical_and(np.abs(theta).max(axis=1) < 600, theta[:, 1:4:2].max(axis=1) < 12)

    def fence(self, theta: Sequence[Value], fitted: Array) -> Value:
        """A mode must not collapse onto a point."""
        return sum(wall(theta[i], max(np.log(30), fitted[i] + 1)) for i in range(1, len(theta), 2))

    def explain_irregular(self, params: dict[str, float], unit: float) -> Message:
        return caution(
            "at_boundary",
            "The fit lies on a boundary, where the model reduces to a simpler one, so not all its parameters can be "
            "identified. The data do not call for this model.",
        )

    def _support(self, theta: Array, records: Records) -> tuple[Array, Array]:
        """For each mode and row: the effective number of distinct times that it rests on, and its failures."""
        exact = records.failed > 0
        with np.errstate(all="ignore"):
            _, first, second = self._causes(list(theta.T[:, :, None]), np.log(records.time[exact])[None])
            shares = np.exp(np.array([first, second]) - np.logaddexp(first, second))
            return shares.sum(axis=2) ** 2 / (shares**2).sum(axis=2), shares @ records.failed[exact]

    def futile(self, theta: Array, records: Records) -> Array:
        """A steep mode on a single time can only grow steeper or vanish, and either takes dozens of steps."""
        steep = theta.T[1:4:2] > _STEEP
        if self.size < 4 or not steep.any() or not records.failed.any():
            return np.zeros(len(theta), dtype=bool)
        times, _ = self._support(theta, records)
        return np.asarray((steep & (times < _ONE_TIME)).any(axis=0))

    def _without_collapsed(self, peaks: Peaks, records: Records) -> Peaks:
        """The likelihood is unbounded where a mode shrinks onto a point. Such a spike is not a fit.

        A mode has collapsed if it rests, in effect, on two distinct times or one, or if it hugs a chance cluster: under
        10 failures, with a shape above 20 and five times that of the other mode.
        """
        if self.size < 4 or not records.failed.any():
            return peaks
        times, failures = self._support(peaks.theta, records)
        shapes = np.exp(peaks.theta.T[[1, 3]])
        cluster = (failures < 10) & (shapes > np.maximum(20, 5 * shapes[::-1]))
        sound = (((times >= 2.5) & ~cluster) | (failures < 0.01)).all(axis=0)
        return peaks.only(sound)

    def _ordered(self, theta: Array) -> Array:
        return theta

    def search(self, problem: Problem) -> Peaks:
        floor = self._contained(problem)
        starts = self._starts(problem)
        sketch = problem.sketch(48)
        if sketch is not problem.records:
            # A single mode has no spikes to mislead the sketch, so its long way to a boundary is taken there.
            rough = self.climb(sketch, starts, tolerance=1e-9 if self.size < 4 else 1e-3)
            sound = self._without_collapsed(rough, sketch)
            # A narrow mode may be real in the full data though it covers too few of the sketch's nodes.
            starts = np.unique(np.vstack([distinct_best(peaks, within=3, most=3) for peaks in (rough, sound)]), axis=0)
        peak = best(self._without_collapsed(self.finish(problem, starts), problem.records))
        if peak.value[0] > floor.value[0] + 1e-6:
            return Peaks(self._ordered(peak.theta[0])[None], peak.value, peak.regular)
        return floor


def _floor(theta: list[float], simpler: Peaks) -> Peaks:
    return Peaks(np.array([theta]), simpler.value, np.array([False]))


class LimitedModel(_Modes):
    name = "weibull_limited"
    title = "limited-population Weibull"
    links = {"shape": "log", "scale": "log", "fraction": "logit"}

    def _causes(self, theta: Sequence[Value], x: Array) -> tuple[Value, Value, Value]:
        log_survival, log_hazard = _limited(theta[2], *_weibull(theta[0], theta[1], x))
        return log_survival, log_hazard, None

    def _starts(self, problem: Problem) -> Array:
        x, failed, units = problem.rough()
        share = failed.sum() / units.sum() * 0.98
        tight = np.append(_guess(x, failed, failed), np.log(share / (1 - share)))  # nearly all carriers have failed
        loose = np.append(_plain(problem), 3)  # nearly all units are carriers
        return np.array([tight, (tight + loose) / 2, loose])

    def _contained(self, problem: Problem) -> Peaks:
        return _floor([*_plain(problem), _CERTAIN], problem.optimum(WEIBULL))

    def distribution(self, params: dict[str, float]) -> Distribution:
        return WeibullLimited(params["fraction"], Weibull(params["shape"], params["scale"]))


def _limited_floor(problem: Problem) -> Peaks:
    """The limited population, as two modes of which the second never strikes."""
    limited = problem.optimum(LIMITED)
    log_scale, log_shape, logit = limited.theta[0]
    return _floor([log_scale, log_shape, 20.0, 1.0, logit], limited)


class MixtureModel(_Modes):
    name = "weibull_mixture"
    title = "Weibull mixture"
    failures_needed = 20
    links = _TWO_WEIBULLS | {"fraction": "logit"}

    def _causes(self, theta: Sequence[Value], x: Array) -> tuple[Value, Value, Value]:
        survival_1, hazard_1 = _weibull(theta[0], theta[1], x)
        survival_2, hazard_2 = _weibull(theta[2], theta[3], x)
        survival_1 = survival_1 + theta[4]
        total = jets.logaddexp(survival_1, survival_2)
        return total - jets.softplus(theta[4]), (survival_1 - total) + hazard_1, (survival_2 - total) + hazard_2

    def _starts(self, problem: Problem) -> Array:
        return _mixture_starts(problem)

    def _contained(self, problem: Problem) -> Peaks:
        if problem.data.n_suspensions and problem.optimum(LIMITED).regular[0]:
            return _limited_floor(problem)
        return _floor([*_plain(problem), *_plain(problem), _CERTAIN], problem.optimum(WEIBULL))

    def _ordered(self, theta: Array) -> Array:
        return theta if theta[0] <= theta[2] else np.append(theta[[2, 3, 0, 1]], -theta[4])

    def distribution(self, params: dict[str, float]) -> Distribution:
        return WeibullMixture(params["fraction"], *_weibulls(params))


class CompetingModel(_Modes):
    name = "weibull_competing"
    title = "competing-risk Weibull"
    failures_needed = 20
    links = _TWO_WEIBULLS

    def _causes(self, theta: Sequence[Value], x: Array) -> tuple[Value, Value, Value]:
        survival_1, hazard_1 = _weibull(theta[0], theta[1], x)
        survival_2, hazard_2 = _weibull(theta[2], theta[3], x)
        return survival_1 + survival_2, hazard_1, hazard_2

    def _starts(self, problem: Problem) -> Array:
        x, inside, outside, units = _split(problem)
        return np.hstack([_guess(x, inside, units), _guess(x, outside, units)])[[0, 1, 2, 3, 7]]

    def _contained(self, problem: Problem) -> Peaks:
        log_scale, log_shape = _plain(problem)
        return _floor([log_scale + np.log(2) / np.exp(log_shape), log_shape] * 2, problem.optimum(WEIBULL))

    def _ordered(self, theta: Array) -> Array:
        return theta if theta[1] <= theta[3] else theta[[2, 3, 0, 1]]

    def distribution(self, params: dict[str, float]) -> Distribution:
        return WeibullCompeting(*_weibulls(params))


class CompetingMixtureModel(_Modes):
    name = "weibull_competing_mixture"
    title = "competing-risk mixture"
    failures_needed = 20
    links = _TWO_WEIBULLS | {"fraction": "logit"}

    def _causes(self, theta: Sequence[Value], x: Array) -> tuple[Value, Value, Value]:
        survival_1, hazard_1 = _limited(theta[4], *_weibull(theta[0], theta[1], x))
        survival_2, hazard_2 = _weibull(theta[2], theta[3], x)
        return survival_1 + survival_2, hazard_1, hazard_2

    def _starts(self, problem: Problem) -> Array:
        competing = problem.optimum(COMPETING).theta[0]
        return np.vstack([_mixture_starts(problem), [*competing, 1.0], [*competing[[2, 3, 0, 1]], 1.0]])

    def _contained(self, problem: Problem) -> Peaks:
        competing = problem.optimum(COMPETING)
        limited = _limited_floor(problem)
        if limited.value[0] > competing.value[0] + 1e-9:
            return limited
        return _floor([*competing.theta[0], _CERTAIN], competing)

    def distribution(self, params: dict[str, float]) -> Distribution:
        return WeibullCompeting(*_weibulls(params), params["fraction"])


LIMITED = LimitedModel()
MIXTURE = MixtureModel()
COMPETING = CompetingModel()
COMPETING_MIXTURE = CompetingMixtureModel()

"""Maximum likelihood for the Kumaraswamy complementary Weibull-geometric (Kw-CWG) family, by multi-start Newton.

θ holds the offset in y = β ln t + offset, then whichever of ln β, asinh(ln α), ln a and ln b are free. In these
coordinates the ridges along which a fit runs off to a limiting distribution are nearly straight.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import Peaks
from reliab_lab.distributions import Distribution, KwCWG
from reliab_lab.distributions.kwcwg import SUBMODELS, log_survival_and_rate, standard_quantile
from reliab_lab.fitting.estimation.likelihood import Records, log_likelihood
from reliab_lab.fitting.models.base import Model, Problem, best, distinct_best
from reliab_lab.fitting.models.lines import EXPONENTIAL, WEIBULL
from reliab_lab.text.message import Message, caution
from reliab_lab.text.names import listed, model_name, parameter_name

SKETCH_NODES = 20
_FIRST_GUESSES = {"alpha": (-20, -3, 2, 7), "a": (-6, -1.5, 1, 4), "b": (-5, -1.5, 1.5, 7)}  # as logarithms
_LARGE_SAMPLE = 200
_HOPELESS = 0.25  # in a large sample, an EW start so far behind in ℓ per failure finds nothing new
_LOG_LIMIT = 660.0
_EDGE_LOG = 600.0  # ln a or −ln α of a curve that all but jumps at its start
_EDGE_AGE = 605.0  # t/γ at the first failure, just after that jump
_SPIKE = 100.0  # a density this many times above that of an even spread of the failures


class Family(Model):
    def __init__(self, name: str, free: tuple[str, ...]) -> None:
        self.name = name
        self.links = dict.fromkeys(("gamma", *free), "log")
        if "b" in free and not {"alpha", "a"} & set(free):
            free = tuple(parameter for parameter in free if parameter != "b")
            twin = "Weibull" if free else "exponential"
            self.remark = caution(
                "redundant_parameter",
                "The outer power b cannot be identified: it only changes the scale, so the {model} is exactly the "
                "{twin}. b is fixed at 1, and still charged as a parameter.",
                model=model_name(name),
                twin=twin,
            )
        self.free = tuple(parameter for parameter in ("beta", "alpha", "a", "b") if parameter in free)

    def _logs(self, theta: Sequence[Value]) -> dict[str, Value]:
        logs = dict(zip(self.free, theta[1:], strict=True))
        if "alpha" in logs:
            logs["alpha"] = jets.sinh(logs["alpha"])
        return logs

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        logs = self._logs(theta)
        x = np.log(time)
        y = theta[0] + (jets.exp(logs["beta"]) * x if "beta" in logs else x)
        log_survival, log_rate = log_survival_and_rate(y, logs.get("alpha"), logs.get("a"), logs.get("b"))
        return log_survival, log_rate + (logs.get("beta", 0.0) - x)

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        logs = self._logs(theta)
        return {"b": 0.0, **logs, "gamma": np.log(unit) - theta[0] * jets.exp(-logs.get("beta", 0.0))}

    def distribution(self, params: dict[str, float]) -> Distribution:
        return KwCWG(**params)

    def representable(self, theta: Array) -> Array:
        logs = self.linked(list(theta.T), 1.0)
        inside = logs.get("beta", 0.0) < 16  # steeper, and rounding gamma to a float would change the likelihood
        for value in logs.values():
            inside = inside & (np.abs(value) < _LOG_LIMIT)
        return inside

    def explain_irregular(self, params: dict[str, float], unit: float) -> Message:
        logs = {name: np.log(value) for name, value in params.items()}
        logs["gamma"] -= np.log(unit)
        limits = {name: "∞" if value > 0 else "0" for name, value in logs.items() if abs(value) > 4}
        moves = [f"the {parameter_name(name)} → {limit}" for name, limit in limits.items()]
        if not moves:
            return super().explain_irregular(params, unit)
        return caution(
            "at_boundary",
            "The likelihood has no finite maximum: it rises towards a boundary, as {moves}. The parameters are a "
            "point on the way to that limit, not estimates; the fitted curve is still usable.",
            moves=listed(moves),
        )

    @property
    def parents(self) -> list["Family"]:
        """The largest named models that this one contains."""
        inside = [model for model in _DISTINCT if set(model.free) < set(self.free)]
        return [model for model in inside if not any(set(model.free) < set(other.free) for other in inside)]

    def embed(self, parent: "Family", theta: Array) -> Array:
        """The coordinates here of a contained model's ``theta``."""
        embedded = np.zeros((len(theta), 1 + len(self.free)))
        embedded[:, [0, *(1 + self.free.index(name) for name in parent.free)]] = theta
        return embedded

    def _spread_starts(self, problem: Problem) -> Array:
        """A grid over α, a and b, each point matched to the Weibull fit at two quantiles of the failures."""
        offset, log_shape = problem.optimum(WEIBULL).theta[0]
        x, failed, _ = problem.rough(SKETCH_NODES)
        ends = np.interp([0.15, 0.85], np.cumsum(failed[failed > 0]) / failed.sum(), x[failed > 0])
        ends[0] = min(ends[0], ends[1] - 0.3 / np.exp(log_shape))
        names = [name for name in self.free if name != "beta"]
        grid = np.array(list(product(*(_FIRST_GUESSES[name] for name in names))))
        logs = dict(zip(names, grid.T, strict=True))
        with np.errstate(all="ignore"):
            heights = np.exp(log_shape) * ends[:, None] + offset
            low, high = standard_quantile(heights, *(logs.get(name, 0.0) for name in ("alpha", "a", "b")))
        slope = (high - low) / (ends[1] - ends[0]) if "beta" in self.free else np.ones_like(low)
        columns = {**logs, "beta": np.log(slope), "alpha": np.arcsinh(logs.get("alpha", 0.0))}
        # A steep start must still leave room for the latest unit.
        start = np.minimum(high - slope * ends[1], high + 1.5)
        return np.column_stack([start, *(columns[name] for name in self.free)])

    def _at_the_edge(self, problem: Problem, peak: Peaks) -> Peaks:
        """GCEG and Kw-E tend to an exponential that begins at the first failure, which no sketch can see."""
        records = problem.records
        first = np.append(records.time[records.failed > 0], (records.left + records.right) / 2).min()
        beyond = records.survived[0] @ np.maximum(records.time[0] - first, 0) + records.found @ (records.right - first)
        failures = problem.data.n_failures
        log_b = np.log(failures / max(beyond, 1e-9) * first / _EDGE_AGE)
        extreme = _EDGE_LOG if "a" in self.free else np.arcsinh(-_EDGE_LOG)
        start = np.array([[np.log(_EDGE_AGE / first), extreme, log_b]])
        if log_likelihood(self.terms, start, records)[0] < peak.value[0] - 5 - 0.03 * failures:
            return peak
        edge = self.finish(problem, start)
        return edge if edge.value[0] > peak.value[0] + 1e-7 else peak

    def _without_spikes(self, peaks: Peaks, records: Records) -> Peaks:
        """With all five parameters the density can pile onto one failure without limit. That is not a fit."""
        time = records.time[records.failed > 0][None]
        if len(self.free) < 4 or time.size < 2:
            return peaks
        with np.errstate(all="ignore"):
            log_density = np.add(*self.terms(list(peaks.theta.T[:, :, None]), time)) + np.log(time)
        spiked = log_density.max(axis=1) + np.log(np.ptp(np.log(time))) > np.log(_SPIKE)
        return peaks.only(~spiked)

    def _nested(self, problem: Problem) -> Peaks:
        """The optima of the parents, in these coordinates. No fit of this model may fall below them."""
        parents = self.parents
        optima = [problem.optimum(parent) for parent in parents]
        theta = np.vstack([self.embed(parent, peak.theta) for parent, peak in zip(parents, optima, strict=True)])
        values = np.concatenate([peak.value for peak in optima])
        return Peaks(theta, values, np.zeros(len(values), dtype=bool))

    def _rivals(self, starts: Array) -> int:
        """With all five parameters the starts do not compete, since a spike would drive out the honest ones."""
        return len(starts) if len(self.free) < 4 else 1

    def _narrowed(self, problem: Problem, starts: Array) -> Array:
        """The few peaks that ``starts`` reach on a sketch of the records."""
        sketch = problem.sketch(SKETCH_NODES)
        failures = problem.data.n_failures
        if self.free == ("beta", "a") and failures >= _LARGE_SAMPLE:
            at_start = log_likelihood(self.terms, starts, sketch)
            starts = starts[at_start > at_start.max() - _HOPELESS * failures]
        rough = self._without_spikes(self.climb(sketch, starts, self._rivals(starts), tolerance=1e-3), sketch)
        starts = distinct_best(rough, within=2, most=3)
        if len(self.free) == 4:  # follow its long curved ridge while that is still cheap
            finer = problem.sketch(48)
            fine = self._without_spikes(self.climb(finer, starts), finer)
            if np.isfinite(fine.value).any():
                starts = distinct_best(fine, within=1, most=3)
        return starts

    def search(self, problem: Problem) -> Peaks:
        if not self.free:
            return problem.optimum(EXPONENTIAL)
        if self.free == ("beta",):
            return problem.optimum(WEIBULL)

        nested = self._nested(problem)
        starts = np.vstack([nested.theta, self._spread_starts(problem)])
        if self.free == ("a",):  # it has one peak, and two starts are enough
            starts = starts[[0, 3]]
        if problem.sketch(SKETCH_NODES) is problem.records:
            peaks = self.finish(problem, starts, self._rivals(starts))
        else:
            peaks = self.finish(problem, self._narrowed(problem, starts))
        peak = best(self._without_spikes(peaks, problem.records))
        if self.free in [("alpha", "b"), ("a", "b")]:
            peak = self._at_the_edge(problem, peak)

        floor = best(nested)
        if peak.value[0] < floor.value[0] - 1e-9:
            peak = self._without_spikes(self.finish(problem, floor.theta), problem.records)
            return peak if peak.value[0] >= floor.value[0] else floor
        return peak


FAMILY = {name: Family(name, free) for name, free in SUBMODELS.items()}
FAMILY["Kw-CWG"] = Family("Kw-CWG", ("alpha", "beta", "a", "b"))
_DISTINCT = [model for name, model in FAMILY.items() if name != "GW"]

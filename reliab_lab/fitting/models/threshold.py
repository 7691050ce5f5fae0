"""The three-parameter Weibull, R = exp(−((t − threshold)/scale)^shape), by profile likelihood over the threshold.

The likelihood is unbounded at the first failure, so the estimate is its highest local maximum. θ is (offset, ln shape,
ln gap), where the gap reaches from the threshold to the first failure.
"""

from collections.abc import Sequence

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import Peaks, maximise
from reliab_lab.distributions import Distribution, Weibull
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.likelihood import with_derivatives
from reliab_lab.fitting.models.base import LinearTime, Model, Problem, best, wall
from reliab_lab.fitting.models.lines import WEIBULL
from reliab_lab.text.message import Message, caution
from reliab_lab.text.numbers import percent

_LOG_GAPS = np.linspace(-14, 8, 45)  # relative to the spread of the failures
NO_FINITE_THRESHOLD = caution(
    "no_maximum",
    "There is no finite threshold: the fit keeps improving as the threshold runs to −∞. The data lean to the left;",
    python="use 'weibull' or 'normal'.",
    page="use the Weibull or the normal.",
)


class ThresholdModel(LinearTime, Model):
    name = "weibull3"
    title = "three-parameter Weibull"
    failures_needed = 21
    links = {"shape": "log", "scale": "log", "threshold": "identity"}

    def __init__(self, first: float = 0.0) -> None:
        self.first = first

    def for_problem(self, problem: Problem) -> "ThresholdModel":
        records = problem.records
        return ThresholdModel(float(np.append(records.time[records.failed > 0], records.right).min()))

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        gap = jets.exp(theta[2])
        age = gap + (time - self.first)
        begun = jets.value_of(age) > 0
        log_age = jets.log(jets.where(begun, age, 1.0))
        z = jets.exp(theta[1]) * (log_age - jets.log(gap + (1 - self.first))) + theta[0]
        z = jets.where(begun, z, 0.0)
        return jets.where(begun, -jets.exp(z), 0.0), z + theta[1] - log_age

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        gap = jets.exp(theta[2])
        linked = WEIBULL.linked(theta, unit)
        scale = linked["scale"] + jets.log(gap + (1 - self.first))
        return {"shape": linked["shape"], "scale": scale, "threshold": (self.first - gap) * unit}

    def distribution(self, params: dict[str, float]) -> Distribution:
        return Weibull(**params)

    def least_life(self, theta: Sequence[Array]) -> Array | float:
        return self.first - np.exp(theta[2])

    def miss(self, theta: Sequence[Value], abscissa: Array, height: Array) -> Value:
        """Measured along the time axis, since below its threshold the curve has no height."""
        span = jets.exp(theta[2]) + (1 - self.first)
        return span * (jets.exp((height - theta[0]) * jets.exp(-theta[1])) - 1) - abscissa

    def fence(self, theta: Sequence[Value], fitted: Array) -> Value:
        # Below a shape of 1 lies the spike. Beyond this gap the curve is at its limit, and digits are lost.
        return wall(-theta[1], 0.0 if fitted[1] > 0 else np.inf) + wall(theta[2], max(8.0, fitted[2] + 1))

    def cautions(self, params: dict[str, float]) -> list[Message]:
        if params["threshold"] >= 0:
            return []
        warning = caution(
            "negative_threshold",
            "The threshold is negative ({threshold:.3g}), so this model has units failing before they exist: "
            "{share} of them. It only bends the curve to follow the data. Prefer the two-parameter Weibull or "
            "the normal, and do not read early lives from this fit.",
            threshold=params["threshold"],
            share=percent(self.distribution(params).cdf(0)),
        )
        return [warning]

    def _profile(self, problem: Problem, log_gaps: Array) -> Peaks:
        """The best shape and scale at each gap."""
        offset, log_shape = problem.optimum(WEIBULL).theta[0]
        records = problem.records if problem.records.time.size < 5000 else problem.sketch(48)
        stretch = np.log(-np.log(self.first) / np.log1p((1 - self.first) / np.exp(log_gaps)))

        def objective(theta: Array, rows: Array) -> tuple[Array, Array, Array]:
            value, gradient, hessian = with_derivatives(self.terms, np.column_stack([theta, log_gaps[rows]]), records)
            return value, gradient[:, :2], hessian[:, :2, :2]

        starts = np.column_stack([np.full(log_gaps.size, offset), log_shape + stretch])
        peaks = maximise(objective, starts, tolerance=1e-7)
        return Peaks(np.column_stack([peaks.theta, log_gaps]), peaks.value, peaks.regular)

    def search(self, problem: Problem) -> Peaks:
        plain = problem.optimum(WEIBULL)
        records = problem.records
        failures = np.unique(np.append(records.time[records.failed > 0], records.right))
        if failures.size < 3:
            told = "A threshold needs at least three distinct failure times."
            raise FitError(caution("too_few_times", told, python="Use 'weibull'."))
        profile = self._profile(problem, np.log(np.ptp(failures)) + _LOG_GAPS)
        height = profile.value
        crests = 1 + np.flatnonzero((height[1:-1] >= height[:-2]) & (height[1:-1] > height[2:]))
        if crests.size:
            peaks = self.finish(problem, profile.theta[crests])
            peak = best(peaks.only(peaks.regular))
            if peak.value[0] >= plain.value[0] - 1e-9 and peak.value[0] > height[-1]:
                return peak
        if height[-1] >= height[-2] and height[-1] >= plain.value[0]:
            raise FitError(NO_FINITE_THRESHOLD)
        refusal = caution(
            "no_maximum",
            "The three-parameter likelihood has no maximum: it keeps rising as the threshold runs up to the first "
            "failure.",
            python="Use 'weibull', or fit the threshold with method='rank_regression'.",
        )
        raise FitError(refusal)


WEIBULL3 = ThresholdModel()

"""Location-scale models (Weibull, lognormal, normal, loglogistic), and the exponential.

Each of the four is a straight line z = slope·x + offset on its probability paper. θ is (offset, ln slope).
"""

import math
from abc import abstractmethod
from collections.abc import Collection, Sequence

import numpy as np
from scipy import special

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import Peaks
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.distributions import Distribution, Exponential, Loglogistic, Lognormal, Normal, Weibull
from reliab_lab.distributions.normal import LOG_ROOT_TWO_PI
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE, GAUSSIAN, LOGISTIC, Samples, weibull_line
from reliab_lab.fitting.models.base import LinearTime, Model, Problem
from reliab_lab.text.message import Message, caution

_TOKEN = 1e-3
WEIBAYES_REMEDY = "If you know the shape from experience, use Weibayes: rl.weibayes(data, shape=...)."


class Line(Model):
    slope_name: str  # the parameter that sets the slope
    centre_name: str  # the parameter that tells where z = 0

    def height(self, theta: Sequence[Value], time: Array) -> Value:
        return jets.exp(theta[1]) * self.abscissa(time) + theta[0]

    def position(self, times: Array, unit: float) -> Array:
        """The abscissa of a user's times, finite however extreme they are."""
        return self.abscissa(np.clip(times / unit, 1e-320, 1e300)).clip(max=1e9)

    def centre(self, abscissa: Array, unit: float) -> Array:
        """The parameter ``centre_name``, given where z = 0."""
        return unit * self.time(abscissa)

    def spread(self, slope: Array, unit: float) -> Array:
        """The parameter ``slope_name``."""
        return slope

    @abstractmethod
    def mean_height(self, spread: Array) -> Array:
        """The height at which a line of slope 1/``spread`` reaches its mean life."""

    def _no_estimate(self, reason: str) -> FitError:
        told = "The {slope} has no finite estimate: {reason}."
        return FitError(caution("no_estimate", told, python=WEIBAYES_REMEDY, slope=self.slope_name, reason=reason))

    def require_spread(self, problem: Problem) -> None:
        data = problem.data
        if data.arrays.end is None and data.arrays.time[data.arrays.status == FAILED].min() == problem.unit:
            raise self._no_estimate("every failure is at the latest time, so a steeper line always fits better")

    def search(self, problem: Problem) -> Peaks:
        self.require_spread(problem)
        log_time, failed, units = problem.rough()
        # A token failure and suspension keep the first guess finite when all the intervals coincide.
        log_time = np.append(log_time, [log_time[0] - _TOKEN, 0.0])
        failed = np.append(failed, [_TOKEN, 0])
        units = np.append(units, [_TOKEN, _TOKEN])
        guess = Samples(self.paper, self.abscissa(np.exp(log_time))[None], failed[None], units[None])
        slope, offset, _ = guess.fit()
        peak = self.finish(problem, np.column_stack([offset, np.log(slope)]))
        if not peak.regular[0]:
            raise self._no_estimate("these records fit ever better as the line grows steeper or flatter")
        return peak


class WeibullModel(Line):
    name = "weibull"
    title = "Weibull"
    paper = EXTREME_VALUE
    slope_name = "shape"
    centre_name = "scale"
    links = {"shape": "log", "scale": "log"}

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        x = np.log(time)
        z = jets.exp(theta[1]) * x + theta[0]
        return -jets.exp(z), z + theta[1] - x

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        return {"shape": theta[1], "scale": np.log(unit) - theta[0] * jets.exp(-theta[1])}

    def distribution(self, params: dict[str, float]) -> Distribution:
        return Weibull(**params)

    def mean_height(self, spread: Array) -> Array:
        return special.gammaln(1 + spread) / spread

    def search(self, problem: Problem) -> Peaks:
        data = problem.data
        if not data.is_right_censored:
            return super().search(problem)
        time = data.arrays.time
        count = data.arrays.count
        failed = count * (data.arrays.status == FAILED)
        if time.min() == 0:
            has_run = time > 0
            time = time[has_run]
            count = count[has_run]
            failed = failed[has_run]
        x = np.log(time / problem.unit)
        jacobian = float(failed @ x)
        if jacobian == 0:
            self.require_spread(problem)
        slope, offset, value = weibull_line(x, failed, count)
        return Peaks(np.array([[offset, math.log(slope)]]), np.array([value - jacobian]), np.array([True]))


class LoglogisticModel(Line):
    name = "loglogistic"
    paper = LOGISTIC
    slope_name = "shape"
    centre_name = "scale"
    links = {"shape": "log", "scale": "log"}

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        x = np.log(time)
        z = jets.exp(theta[1]) * x + theta[0]
        return -jets.softplus(z), theta[1] - x - jets.softplus(-z)

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        return WEIBULL.linked(theta, unit)

    def distribution(self, params: dict[str, float]) -> Distribution:
        return Loglogistic(**params)

    def mean_height(self, spread: Array) -> Array:
        finite = -np.log(np.sinc(np.minimum(spread, 1))) / spread
        return np.where(spread < 1, finite, np.inf)

    def cautions(self, params: dict[str, float]) -> list[Message]:
        if params["shape"] > 1:
            return []
        told = "With a shape of 1 or less the loglogistic has no finite mean life. Quote the median or a B-life."
        return [caution("no_mean", told)]


class LognormalModel(Line):
    name = "lognormal"
    paper = GAUSSIAN
    slope_name = "sigma"
    centre_name = "mu"
    links = {"mu": "identity", "sigma": "log"}

    def centre(self, abscissa: Array, unit: float) -> Array:
        return np.log(unit) + abscissa

    def spread(self, slope: Array, unit: float) -> Array:
        return 1 / slope

    def log_stretch(self, abscissa: Array) -> Array | float:
        """ln(dt/dx)."""
        return abscissa

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        x = self.abscissa(time)
        z = jets.exp(theta[1]) * x + theta[0]
        log_survival = jets.log_normal_sf(z)
        return log_survival, theta[1] - 0.5 * z * z - log_survival - (LOG_ROOT_TWO_PI + self.log_stretch(x))

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        return {"mu": np.log(unit) - theta[0] * jets.exp(-theta[1]), "sigma": -theta[1]}

    def distribution(self, params: dict[str, float]) -> Distribution:
        return Lognormal(**params)

    def mean_height(self, spread: Array) -> Array:
        return spread / 2


class NormalModel(LinearTime, LognormalModel):
    name = "normal"

    def log_stretch(self, abscissa: Array) -> Array | float:
        return 0.0

    def centre(self, abscissa: Array, unit: float) -> Array:
        return unit * self.time(abscissa)

    def spread(self, slope: Array, unit: float) -> Array:
        return unit / slope

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        return {"mu": (1 - theta[0] * jets.exp(-theta[1])) * unit, "sigma": np.log(unit) - theta[1]}

    def distribution(self, params: dict[str, float]) -> Distribution:
        return Normal(**params)

    def mean_height(self, spread: Array) -> Array:
        return 0 * spread

    def least_life(self, theta: Sequence[Array]) -> Array | float:
        return -np.inf


class ExponentialModel(Model):
    """θ is the log of the failure rate."""

    name = "exponential"
    links = {"scale": "log"}

    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        return jets.exp(theta[0]) * -time, theta[0]

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        return {"scale": np.log(unit) - theta[0]}

    def distribution(self, params: dict[str, float]) -> Distribution:
        return Exponential(**params)

    def search(self, problem: Problem) -> Peaks:
        records = problem.records
        exposure = records.survived[0] @ records.time[0] + records.found @ records.left
        if exposure <= 1e-14:
            raise FitError("No unit is known to have run at all: each was found failed at its first look. Look sooner.")
        exposure += records.found @ (records.right - records.left) / 2
        log_rate = np.log([problem.data.n_failures / exposure])
        if records.found.size:
            return self.climb(records, log_rate[None])
        return Peaks(log_rate[None], problem.data.n_failures * (log_rate - 1), np.array([True]))


WEIBULL = WeibullModel()
LOGNORMAL = LognormalModel()
NORMAL = NormalModel()
LOGLOGISTIC = LoglogisticModel()
EXPONENTIAL = ExponentialModel()
LINES: dict[str, Line] = {line.name: line for line in (WEIBULL, LOGNORMAL, NORMAL, LOGLOGISTIC)}


def line_named(model: str, known: Collection[str], needed_for: str, remedy: str) -> Line:
    """Refuses a ``known`` model that has no probability paper in other words than a misspelt one."""
    if isinstance(model, str) and model in known and model not in LINES:
        raise InputError(
            f"{needed_for} needs a two-parameter line on probability paper, and {model} is not one. "
            f"Valid: {', '.join(LINES)}. {remedy}"
        )
    return LINES[_checks.choice("model", model, LINES)]

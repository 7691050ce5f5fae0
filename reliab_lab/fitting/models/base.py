"""What a model must state in order to be fitted, and the data as its search sees them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import Peaks, maximise
from reliab_lab.data.life_arrays import FAILED
from reliab_lab.data.life_data import LifeData
from reliab_lab.distributions import Distribution
from reliab_lab.fitting.estimation.likelihood import Records, log_likelihood, with_derivatives
from reliab_lab.fitting.estimation.location_scale import EXTREME_VALUE, Paper
from reliab_lab.text.message import Message, caution

_MANY_POINTS = 20_000
_FINE_NODES = 96
_SKETCH_ERROR = 1e-5  # in ℓ: with less, the sketch's peak is that of the full data


class Problem:
    """One data set, with times in units of its latest, and the optimum of each model fitted to it so far."""

    def __init__(self, data: LifeData) -> None:
        self.data = data
        self.unit = data.greatest_age
        self._optima: dict[str, Peaks] = {}
        self._sketches: dict[int, Records] = {}

    @cached_property
    def records(self) -> Records:
        return Records.of(self.data)

    @cached_property
    def failure_censored(self) -> bool:
        """Type II censoring: whether every failure is timed, and units were withdrawn only at the moment of one."""
        records = self.records
        failures = records.time[records.failed > 0]  # sorted
        stops = records.time[(records.failed == 0) & (records.survived > 0)]
        if records.found.size or not failures.size:
            return False
        return bool(np.all(failures.take(np.searchsorted(failures, stops), mode="clip") == stops))

    def sketch(self, nodes: int) -> Records:
        if nodes not in self._sketches:
            self._sketches[nodes] = self.records.compressed(nodes)
        return self._sketches[nodes]

    def rough(self, nodes: int = 48) -> tuple[Array, Array, Array]:
        """Sorted log-times with counts of failures and of units, an interval taken at its middle: for first guesses."""
        records = self.sketch(nodes)
        seen = records.survived[0] > 0
        x = np.log(np.append(records.time[0, seen], (records.left + records.right) / 2))
        failed = np.append(records.failed[0, seen], records.found)
        units = np.append(records.survived[0, seen], records.found)
        order = np.argsort(x, kind="stable")
        return x[order], failed[order], units[order]

    @property
    def unit_correction(self) -> float:
        """What turns ℓ in these units into ℓ in the user's."""
        arrays = self.data.arrays
        timed_failures = arrays.count[arrays.status == FAILED].sum()
        return -float(timed_failures * np.log(self.unit))

    def optimum(self, model: "Model") -> Peaks:
        if model.name not in self._optima:
            self._optima[model.name] = model.search(self)
        return self._optima[model.name]


class Model(ABC):
    """A family of distributions, indexed by unconstrained coordinates θ chosen to make the search easy."""

    name: str
    title = ""  # in a sentence, where that differs from the name
    links: dict[str, str]  # each parameter, and the scale on which it is unconstrained: log, logit or identity
    remark: Message | None = None  # a warning that holds for every fit
    failures_needed = 0  # before the standard allows the model
    paper: Paper = EXTREME_VALUE  # on which it is plotted and bounded

    @property
    def size(self) -> int:
        """The number of parameters that the information criteria charge."""
        return len(self.links)

    @abstractmethod
    def terms(self, theta: Sequence[Value], time: Array) -> tuple[Value, Value]:
        """ln R and the log hazard."""

    @abstractmethod
    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        """Each parameter on the scale of its link, in the user's unit of time."""

    @abstractmethod
    def distribution(self, params: dict[str, float]) -> Distribution: ...

    @abstractmethod
    def search(self, problem: Problem) -> Peaks:
        """The maximum of the likelihood, as a single row."""

    def abscissa(self, time: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(time)

    def time(self, abscissa: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.exp(abscissa)

    def least_life(self, theta: Sequence[Array]) -> Array | float:
        return 0.0

    def height(self, theta: Sequence[Value], time: Array) -> Value:
        """Where the curve stands on its paper."""
        return jets.log(-self.terms(theta, time)[0])

    def miss(self, theta: Sequence[Value], abscissa: Array, height: Array) -> Value:
        """How far the curve passes from a point on its paper. Bounds hold this at 0."""
        return self.height(theta, self.time(abscissa)) - height

    def fence(self, theta: Sequence[Value], fitted: Array) -> Value:
        """A penalty that keeps a profile likelihood out of regions where ℓ is unbounded."""
        return 0.0

    def for_problem(self, problem: Problem) -> "Model":
        """The model itself, unless its coordinates depend on the data."""
        return self

    def representable(self, theta: Array) -> Array | bool:
        """Whether the parameters of each row fit in a float."""
        return True

    def futile(self, theta: Array, records: Records) -> Array:
        """Which rows a search may give up, since they can lead to no sound fit."""
        return np.zeros(len(theta), dtype=bool)

    def explain_irregular(self, params: dict[str, float], unit: float) -> Message:
        told = "The likelihood has no isolated maximum: these data cannot identify all the parameters."
        return caution("at_boundary", told)

    def cautions(self, params: dict[str, float]) -> list[Message]:
        """Warnings that these values of the parameters call for."""
        return []

    def params(self, theta: Array, unit: float) -> dict[str, float]:
        linked = self.linked(list(theta), unit)
        return {name: float(unlink(link, linked[name])) for name, link in self.links.items()}

    def climb(
        self, records: Records, starts: Array, rivals: int = 1, tolerance: float = 1e-9, max_steps: int = 400
    ) -> Peaks:
        """Newton's method from each start. With several problems in ``records``, each has ``rivals`` starts."""

        def objective(theta: Array, rows: Array) -> tuple[Array, Array, Array]:
            value, gradient, hessian = with_derivatives(self.terms, theta, records.take(rows // rivals))
            return np.where(self.representable(theta), value, -np.inf), gradient, hessian

        return maximise(objective, starts, tolerance, rivals, max_steps, lambda theta: self.futile(theta, records))

    def finish(self, problem: Problem, starts: Array, rivals: int = 1) -> Peaks:
        """``climb`` on the full data. If they are many, a fine sketch takes the long way along any ridge first."""
        if problem.records.time.size < _MANY_POINTS:
            return self.climb(problem.records, starts, rivals)
        peaks = self.climb(problem.sketch(_FINE_NODES), starts, rivals)
        sketched = peaks.value
        peaks.value = log_likelihood(self.terms, peaks.theta, problem.records)
        with np.errstate(invalid="ignore"):
            error = np.abs(sketched - peaks.value)
        misjudged = ~(error < _SKETCH_ERROR)
        if misjudged.any():
            # A start that the sketch misjudges by far has shrunk onto its nodes, so that one begins afresh.
            again = np.where((error < 1)[:, None], peaks.theta, starts)[misjudged]
            peaks.put(misjudged, self.climb(problem.records, again, tolerance=1e-6, max_steps=12))
        return peaks


class LinearTime:
    """For a model whose lives may be negative, the abscissa is the time itself."""

    def abscissa(self, time: Array) -> Array:
        return time - 1

    def time(self, abscissa: Array) -> Array:
        return abscissa + 1


def wall(value: Value, limit: float) -> Value:
    """A steep penalty on going above ``limit``."""
    excess = jets.where(jets.value_of(value) > limit, value - limit, 0.0)
    return 1e4 * excess * excess


def unlink(link: str, value: Value) -> Value:
    """A parameter, from its value on the scale of its link."""
    if link == "log":
        with np.errstate(over="ignore"):
            return np.exp(value)
    if link == "logit":
        return special.expit(value)
    return value


def distinct_best(peaks: Peaks, within: float, most: int) -> Array:
    """The coordinates of the highest peaks, one for each distinct height."""
    order = np.argsort(-peaks.value, kind="stable")
    order = order[peaks.value[order] > peaks.value.max() - within]
    is_new_height = np.diff(peaks.value[order], prepend=np.inf) < -1e-3
    return peaks.theta[order[is_new_height][:most]]


def best(peaks: Peaks) -> Peaks:
    """The highest peak. A regular one wins a tie, since a ridge is often just a poor parametrisation of it."""
    score = np.where(peaks.regular, peaks.value + 1e-7, peaks.value)
    return peaks.take([int(score.argmax())])

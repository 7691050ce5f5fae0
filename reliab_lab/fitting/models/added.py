"""Models that a user adds by stating their mathematics."""

from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass

import numpy as np

from reliab_lab import _checks
from reliab_lab._checks import Array
from reliab_lab._numerics.jets import Value
from reliab_lab._numerics.newton import Peaks
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError, InputError
from reliab_lab.fitting.estimation.likelihood import Records, with_derivatives
from reliab_lab.fitting.models import MODELS
from reliab_lab.fitting.models.base import Problem
from reliab_lab.fitting.models.lines import WEIBULL
from reliab_lab.fitting.models.shape_scale import ShapeScale
from reliab_lab.text.message import Message, caution
from reliab_lab.text.names import model_name

Formula = Callable[..., Array]  # (t/scale, each shape) -> a logarithm

_MOST_SHAPES = 3  # the search starts from a grid over all of them
_RESERVED_NAMES = ("", "auto")  # a notebook takes "auto" as leave to choose
_RESERVED_PARAMETERS = {"scale", "threshold"}
_FLATTEST = 0.05
_CURVATURE_ERROR = 0.2  # a tenth in a standard error
_STEEPEST_UNZOOMED = 10.0  # finer differences than need be would magnify the rounding in a formula


class AddedModel(ShapeScale):
    """z is slope·ln(t/scale). ``steepness`` is the Weibull shape of the data, which tells how widely ln t is spread."""

    def __init__(
        self, name: str, log_sf: Formula, log_pdf: Formula, shapes: Sequence[str], steepness: float = 1.0
    ) -> None:
        self.name = name
        self.log_sf = log_sf
        self.log_pdf = log_pdf
        self.shapes = tuple(shapes)
        self.links = dict.fromkeys([*shapes, "scale"], "log")
        self.slope = min(steepness, 1.0)  # else the draws' prior would hold widely spread lives too tightly
        self.zoom = max(steepness / _STEEPEST_UNZOOMED, 1.0)

    def for_problem(self, problem: Problem) -> "AddedModel":
        if not self.shapes:
            return self
        try:
            _, log_steepness = problem.optimum(WEIBULL).theta[0]
        except FitError:
            return self
        steepness = max(float(np.exp(log_steepness)), _FLATTEST)
        return AddedModel(self.name, self.log_sf, self.log_pdf, self.shapes, steepness)

    def log_slope(self, log_shapes: Sequence[Value]) -> Value:
        return np.log(self.slope)

    def standard_terms(self, z: Array, *log_shapes: Array) -> tuple[Array, Array]:
        log_time = z / self.slope
        arguments = [np.exp(log) for log in np.broadcast_arrays(log_time, *log_shapes)]
        log_survival = self.log_sf(*arguments)
        return log_survival, self.log_pdf(*arguments) - log_survival + log_time - np.log(self.slope)

    def linked(self, theta: Sequence[Value], unit: Value) -> dict[str, Value]:
        offset, *log_shapes = theta
        log_scale = np.log(unit) - offset * (1 / self.slope)
        return dict(zip(self.links, [*log_shapes, log_scale], strict=True))

    def search(self, problem: Problem) -> Peaks:
        peak = super().search(problem)
        if peak.regular[0] and not self._curvature_holds(peak.theta, problem.records):
            raise FitError(
                f"The formulas of {self.name} are too rough near this fit to find its peak: they lose digits there, "
                "or have a corner. State them in other parameters, or use a built-in model."
            )
        return peak

    def _curvature_holds(self, theta: Array, records: Records) -> bool:
        """Whether differences half as wide agree. If not, the search has stopped at a peak that they made up."""
        finer = copy(self)
        finer.zoom = 2 * self.zoom
        with np.errstate(all="ignore"):
            usual, check = (np.linalg.det(with_derivatives(model.terms, theta, records)[2]) for model in (self, finer))
        return bool(np.allclose(check, usual, rtol=_CURVATURE_ERROR, atol=0))

    def cautions(self, params: dict[str, float]) -> list[Message]:
        if np.isfinite(self.distribution(params).mean()):
            return []
        told = "At these parameters {model} has no finite mean life. Quote the median or a B-life."
        return [caution("no_mean", told, model=model_name(self.name))]

    def distribution(self, params: dict[str, float]) -> Distribution:
        if set(params) != set(self.links):
            raise InputError(f"{self.name} takes {', '.join(self.links)}, each by name.")
        *shapes, scale = (_checks.positive(name, params[name]) for name in self.links)
        return AddedDistribution(self, tuple(shapes), scale)


@dataclass(frozen=True, repr=False)
class AddedDistribution(Distribution):
    model: AddedModel
    shapes: tuple[float, ...]
    scale: float

    def _arguments(self, t: Array) -> Sequence[Array]:
        return np.broadcast_arrays(t / self.scale, *self.shapes)

    def _logsf(self, t: Array) -> Array:
        return self.model.log_sf(*self._arguments(t))

    def _logpdf(self, t: Array) -> Array:
        return self.model.log_pdf(*self._arguments(t)) - np.log(self.scale)

    def __repr__(self) -> str:
        values = zip(self.model.links, [*self.shapes, self.scale], strict=True)
        return f"{self.model.name}({', '.join(f'{name}={value!r}' for name, value in values)})"


def _tried(role: str, formula: Formula, times: Array, shapes: dict[str, float]) -> Array:
    call = f"{role}({', '.join(['t', *shapes])})"
    try:
        with np.errstate(all="ignore"):
            values = formula(*np.broadcast_arrays(times, *shapes.values()))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"{call} failed on arrays: {error}. Write it with NumPy functions, and list its shapes in shapes=."
        ) from error
    if np.shape(values) != times.shape or np.isnan(values).any():
        raise InputError(f"{call} must return a number for each t, at any positive shapes. It did not at {shapes}.")
    return values


def _shape_names(shapes: Sequence[str]) -> Sequence[str]:
    names = [shapes] if isinstance(shapes, str) else shapes
    if not isinstance(names, Sequence) or not all(isinstance(name, str) for name in names):
        raise InputError(f"shapes must be a list of names, such as ['shape'], not {shapes!r}.")
    if len(names) > _MOST_SHAPES or len(set(names)) < len(names):
        raise InputError(f"shapes must list up to {_MOST_SHAPES} different names, not {shapes!r}.")
    if _RESERVED_PARAMETERS & set(names):
        raise InputError("shapes cannot include 'scale', which is added for you, or 'threshold': lives start at 0.")
    return names


def _check_formulas(log_sf: Formula, log_pdf: Formula, names: Sequence[str]) -> None:
    """A slip in either formula would give a wrong fit without a sign, so each is held to the other."""
    shapes = dict(zip(names, [1.3, 0.8, 1.7], strict=False))
    times = np.array([0.3, 0.9, 2.0])
    step = 1e-5

    def survival(t: Array) -> Array:
        return np.exp(_tried("log_sf", log_sf, t, shapes))

    fall = (survival(times - step) - survival(times + step)) / (2 * step)
    density = np.exp(_tried("log_pdf", log_pdf, times, shapes))
    if not np.allclose(density, fall, rtol=1e-4, atol=1e-9):
        worst = np.abs(density - fall).argmax()
        raise InputError(
            f"log_pdf and log_sf are not the same life: at t={times[worst]:g} and {shapes} the density is "
            f"{density[worst]:.6g}, but R falls at the rate {fall[worst]:.6g}. Check both formulas."
        )
    at_start = survival(np.array([1e-30]))[0]
    if abs(at_start - 1) > 1e-3:
        raise InputError(f"log_sf gives R(0) = {at_start:.4g}, not 1. State a life that starts at t = 0.")


def add_model(
    name: str, log_sf: Formula, log_pdf: Formula, shapes: Sequence[str] = ("shape",)
) -> Callable[..., Distribution]:
    """Adds a life model of your own, which ``rl.fit`` and ``rl.compare`` then know by name.

    State the life at a scale of 1, as SciPy does; the parameter ``scale`` is added for you. The fit takes every kind
    of record, and has likelihood-ratio and Fisher bounds, draws and plots. The name lasts as long as this Python
    process, so a parallel task must add the model itself.

    Parameters
    ----------
    name : str
        Any name but that of a built-in model. Adding it again replaces it, so the cell can be run again.
    log_sf : callable
        ``log_sf(t, *shapes)`` is ln R(t) for 0 < t < ∞. All its arguments are NumPy arrays of one size.
    log_pdf : callable
        ``log_pdf(t, *shapes)`` is ln f(t). It is checked against the slope of ``log_sf``.
    shapes : sequence of str, default ("shape",)
        The names of up to three parameters that follow ``t``. Each must be free to take any positive value, and
        none may move the start or the end of the lives.

    Returns
    -------
    family : callable
        Makes the distribution from ``scale`` and the shapes, each given by name.

    Raises
    ------
    InputError
        If the two formulas do not describe the same life, or do not work on arrays.

    Examples
    --------
    >>> import reliab_lab as rl
    >>> from scipy import stats
    >>> frechet = rl.fitting.add_model("frechet", stats.invweibull.logsf, stats.invweibull.logpdf)
    >>> print(f"{frechet(shape=2, scale=100).median():.1f}")
    120.1
    >>> fit = rl.fit(rl.LifeData([30, 49, 82, 90, 96], [10, 45, 100]), "frechet")
    >>> print(f"{fit.params['shape']:.2f}")
    1.84
    """
    if not isinstance(name, str) or name.strip() in _RESERVED_NAMES:
        raise InputError(f"name must be a word of your own, such as 'gompertz', not {name!r}.")
    if name in MODELS and not isinstance(MODELS[name], AddedModel):
        raise InputError(f"{name!r} is a built-in model. Choose another name.")
    names = _shape_names(shapes)
    _check_formulas(log_sf, log_pdf, names)
    model = AddedModel(name, log_sf, log_pdf, names)
    MODELS[name] = model

    def family(**params: float) -> Distribution:
        return model.distribution(params)

    return family

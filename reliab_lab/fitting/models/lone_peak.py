"""The short search for an exponentiated Weibull whose likelihood has one clear peak.

The only rival that such a peak has is at small a, on the way to a power law that ends at the latest time. Scouts, which
climb with a held there, show whether that side needs the full search. θ is the offset, ln β and ln a.
"""

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics.newton import Peaks, maximise
from reliab_lab.distributions.kwcwg import standard_quantile
from reliab_lab.fitting.estimation.likelihood import Derivatives, log_likelihood, with_derivatives_from
from reliab_lab.fitting.models.base import Model, Problem
from reliab_lab.fitting.models.by_hand import exponentiated_weibull_sums
from reliab_lab.fitting.models.lines import WEIBULL

_NODES = 16
_FEWEST_FAILURES = 50
_GUESSES = np.arange(-1.0, 4.5, 0.5)  # of ln a
_SCOUTS = np.array([-4.0, -2.5])
_PEAK_RANGE = (-2.0, 10.0)  # of ln a: below, the power law itself often wins; above is the ridge to a Fréchet
_MOST_STEPS = 12
_LEAD = 1.0  # in ℓ: allows for what lies between and beyond the scouts


def _failure_quantiles(problem: Problem, levels: list[float]) -> Array:
    """As log-times."""
    x, failed, _ = problem.rough(_NODES)
    reached = (np.cumsum(failed) - failed / 2) / failed.sum()
    return np.interp(levels, reached[failed > 0], x[failed > 0])


def _matched(problem: Problem, log_a: Array, ends: Array) -> Array:
    """For each ln a, the θ that agrees with the Weibull fit at the two log-times ``ends``."""
    offset, log_shape = problem.optimum(WEIBULL).theta[0]
    heights = np.exp(log_shape) * ends + offset
    with np.errstate(all="ignore"):
        low, high = standard_quantile(heights[:, None], 0.0, log_a, 0.0)
        slope = (high - low) / (ends[1] - ends[0])
        return np.column_stack([high - slope * ends[1], np.log(slope), log_a])


def lone_peak(model: Model, problem: Problem) -> Peaks | None:
    """The maximum, or None if it takes the full search to be sure of it."""
    if problem.data.n_failures < _FEWEST_FAILURES:
        return None
    sketch = problem.sketch(_NODES)
    early, middle, late = _failure_quantiles(problem, [0.15, 0.3, 0.85])
    latest = np.log(np.append(sketch.time, sketch.right).max())
    guesses = _matched(problem, _GUESSES, np.array([early, late]))
    guess = guesses[log_likelihood(model.terms, guesses, sketch).argmax()]
    scouts = _matched(problem, _SCOUTS, np.array([middle, latest]))  # a power law must leave room for the latest unit

    def on_the_sketch(theta: Array, rows: Array) -> Derivatives:
        value, gradient, hessian = with_derivatives_from(exponentiated_weibull_sums, model.terms, theta, sketch)
        held = rows > 0
        gradient[held, 2] = 0.0
        hessian[held, 2] = hessian[held, :, 2] = [0.0, 0.0, -1.0]
        return value, gradient, hessian

    def in_full(theta: Array, rows: Array) -> Derivatives:
        return with_derivatives_from(exponentiated_weibull_sums, model.terms, theta, problem.records)

    rough = maximise(on_the_sketch, np.vstack([guess, scouts]), tolerance=1e-3, max_steps=_MOST_STEPS)
    scouts_arrived = rough.regular[1:].all()
    if not scouts_arrived or rough.value[0] < rough.value[1:].max() + _LEAD:
        return None
    peak = maximise(in_full, rough.theta[:1], tolerance=1e-6, max_steps=_MOST_STEPS)
    inside = _PEAK_RANGE[0] < peak.theta[0, 2] < _PEAK_RANGE[1]
    return peak if peak.regular[0] and inside and model.representable(peak.theta) else None

"""Forward-mode automatic differentiation: a jet is a value with its exact gradient and Hessian.

A formula written with these functions works on plain arrays, for a distribution, and on jets, for Newton's method.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from scipy import special

from reliab_lab._checks import Array

Value = Any  # a float, an array or a Jet

_STEP = 2.0**-12  # balances truncation against rounding in a second difference


class Jet:
    """A value of shape (problems, points), its gradient (k, ...) and its Hessian (k, k, ...; None when zero)."""

    __array_ufunc__ = None  # makes ``array + jet`` call ``__radd__``

    def __init__(self, value: Array, gradient: Array, hessian: Array | None = None) -> None:
        self.value = value
        self.gradient = gradient
        self.hessian = hessian

    @cached_property
    def _outer(self) -> Array:
        return self.gradient[:, None] * self.gradient

    def chain(self, value: Array, slope: Array, curvature: Array) -> "Jet":
        """f(self), given f, f' and f'' at this value."""
        hessian = curvature * self._outer
        if self.hessian is not None:
            hessian += slope * self.hessian
        return Jet(value, slope * self.gradient, hessian)

    def __add__(self, other: Value) -> "Jet":
        if not isinstance(other, Jet):
            return Jet(self.value + other, self.gradient, self.hessian)
        return Jet(self.value + other.value, self.gradient + other.gradient, _add(self.hessian, other.hessian))

    def __mul__(self, other: Value) -> "Jet":
        if not isinstance(other, Jet):
            return Jet(self.value * other, self.gradient * other, _scale(self.hessian, other))
        cross = self.gradient[:, None] * other.gradient
        own = _add(_scale(self.hessian, other.value), _scale(other.hessian, self.value))
        gradient = self.gradient * other.value + other.gradient * self.value
        return Jet(self.value * other.value, gradient, _add(cross + cross.swapaxes(0, 1), own))

    def __neg__(self) -> "Jet":
        return self * -1.0

    def __sub__(self, other: Value) -> "Jet":
        return self + -other

    def __rsub__(self, other: Value) -> "Jet":
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__


def _add(first: Array | None, second: Array | None) -> Array | None:
    if first is None:
        return second
    if second is None:
        return first
    return first + second


def _scale(hessian: Array | None, factor: Value) -> Array | None:
    return None if hessian is None else hessian * factor


def variables(theta: Array) -> list[Jet]:
    """One jet for each column of ``theta`` (problems, k)."""
    unit = np.eye(theta.shape[1])[:, :, None, None]
    return [Jet(theta[:, i, None], unit[i]) for i in range(theta.shape[1])]


def value_of(x: Value) -> Any:
    return x.value if isinstance(x, Jet) else x


def exp(x: Value) -> Value:
    y = np.exp(value_of(x))
    return x.chain(y, y, y) if isinstance(x, Jet) else y


def capped_exp(x: Value) -> Value:
    """exp, held at e^200 so that the derivatives of a vanished term stay finite and multiply to zero."""
    y = np.exp(np.minimum(value_of(x), 200.0))
    return x.chain(y, y, y) if isinstance(x, Jet) else y


def sinh(x: Value) -> Value:
    y = np.sinh(value_of(x))
    return x.chain(y, np.cosh(x.value), y) if isinstance(x, Jet) else y


def log(x: Value) -> Value:
    v = value_of(x)
    return x.chain(np.log(v), 1 / v, -1 / v**2) if isinstance(x, Jet) else np.log(v)


def where(condition: Array, x: Value, otherwise: float) -> Value:
    if not isinstance(x, Jet):
        return np.where(condition, x, otherwise)
    hessian = None if x.hessian is None else np.where(condition, x.hessian, 0.0)
    return Jet(np.where(condition, x.value, otherwise), np.where(condition, x.gradient, 0.0), hessian)


def log1mexp(x: Value) -> Value:
    """ln(1 − e^x) for x ≤ 0: turns a log-probability into that of its complement."""
    v = value_of(x)
    y = np.where(v > -0.693, np.log(-np.expm1(v)), np.log1p(-np.exp(v)))  # each is exact on its side of −ln 2
    if not isinstance(x, Jet):
        return y
    odds = np.exp(v - y)
    return x.chain(y, -odds, -odds * (1 + odds))


def log_weibull_cdf(y: Value) -> Value:
    """ln(1 − exp(−e^y)): the height on Weibull paper turned into ln F."""
    v = value_of(y)
    z = np.exp(np.minimum(np.maximum(v, -40.0), 6.7))  # outside, the result is v or 0 to the last bit
    result = log1mexp(-z) + np.minimum(v + 40.0, 0.0)
    if not isinstance(y, Jet):
        return result
    slope = z / np.expm1(z)
    return y.chain(result, slope, slope * (1 - z - slope))


def softplus(x: Value) -> Value:
    """ln(1 + e^x)."""
    v = value_of(x)
    y = np.maximum(v, 0.0) + np.log1p(np.exp(-np.abs(v)))
    if not isinstance(x, Jet):
        return y
    slope = -np.expm1(-y)
    return x.chain(y, slope, slope * (1 - slope))


def log_softplus(x: Value) -> Value:
    """ln ln(1 + e^x), which is x itself far below zero."""
    v = value_of(x)
    inner = softplus(np.maximum(v, -40.0))
    y = np.log(inner) + np.minimum(v + 40.0, 0.0)
    if not isinstance(x, Jet):
        return y
    share = -np.expm1(-inner)
    slope = share / inner
    return x.chain(y, slope, slope * (1 - share - slope))


def logaddexp(x: Value, y: Value) -> Value:
    """ln(e^x + e^y), for two jets or two plain values."""
    total = np.logaddexp(value_of(x), value_of(y))
    if not isinstance(x, Jet):
        return total
    p = np.exp(x.value - total)
    q = np.exp(y.value - total)
    gap = (x.gradient - y.gradient) * np.sqrt(p * q)
    hessian = _add(gap[:, None] * gap, _add(_scale(x.hessian, p), _scale(y.hessian, q)))
    return Jet(total, p * x.gradient + q * y.gradient, hessian)


def normal_hazard(z: Array) -> Array:
    return np.sqrt(2 / np.pi) / special.erfcx(z / np.sqrt(2))


def log_normal_sf(z: Value) -> Value:
    y = special.log_ndtr(-value_of(z))
    if not isinstance(z, Jet):
        return y
    hazard = normal_hazard(z.value)
    return z.chain(y, -hazard, hazard * (z.value - hazard))


def by_differences(function: Callable[..., Sequence[Array]], *arguments: Value) -> Sequence[Value]:
    """The results of a function of plain arrays, as jets if its arguments are, by central differences.

    It must be smooth over a change of about 0.01 in each argument. The derivatives then have some seven digits.
    """
    if not isinstance(arguments[0], Jet):
        return function(*arguments)
    pairs = list(combinations(range(len(arguments)), 2))
    axes = np.eye(len(arguments))
    directions = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    moves = _STEP * np.vstack([np.zeros(len(arguments)), directions, -directions])
    moved = [jet.value + move[:, None, None] for jet, move in zip(arguments, moves.T, strict=True)]
    return [_from_stencil(values, arguments, pairs) for values in function(*moved)]


def _from_stencil(values: Array, arguments: Sequence[Jet], pairs: list[tuple[int, int]]) -> Jet:
    """``values`` are at the centre, a step forward along each argument and each pair of them, and a step back."""
    centre = values[0]
    forward, back = np.split(values[1:], 2)
    slopes = (forward - back) / (2 * _STEP)
    bends = ((forward - centre) + (back - centre)) / _STEP**2
    total = Jet(centre, np.zeros(1))
    for i, argument in enumerate(arguments):
        total = total + argument.chain(np.zeros(1), slopes[i], bends[i])
    for (i, j), bend in zip(pairs, bends[len(arguments) :], strict=True):
        cross = arguments[i].gradient[:, None] * arguments[j].gradient * ((bend - bends[i] - bends[j]) / 2)
        total.hessian = _add(total.hessian, cross + cross.swapaxes(0, 1))
    return total

"""The log-likelihood of censored and truncated life data, for any model, with exact derivatives.

A failure at t contributes ln f(t), and a suspension (right-censored) ln R(t). A failure between a and b
(interval-censored, or left-censored if a = 0) contributes ln(R(a) − R(b)). Late entry at age e (left-truncated)
subtracts ln R(e).

Reference: Meeker and Escobar (1998), Statistical Methods for Reliability Data.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Jet, Value
from reliab_lab.data.life_arrays import FAILED, INTERVAL, SUSPENDED
from reliab_lab.data.life_data import LifeData

# (parameters, times) -> ln R and the log hazard
Terms = Callable[[Sequence[Value], Array], tuple[Value, Value]]
Derivatives = tuple[Array, Array, Array]  # a value, a gradient and a Hessian for each row of parameters

_BLOCK = 6000  # points evaluated at once: keeps the Hessians in cache, and memory flat for a million rows


@dataclass(frozen=True)
class Records:
    """Weighted times, in a unit that makes the latest about 1.

    ℓ = Σ survived·ln R(time) + Σ failed·ln h(time) + Σ found·ln(R(left) − R(right)). A late entry is a time with a
    negative ``survived``, and ``failed`` is either 0 or equal to ``survived``. The first three arrays have one row, or
    a row for each problem.
    """

    time: Array
    survived: Array
    failed: Array
    left: Array
    right: Array
    found: Array

    @classmethod
    def complete(cls, time: Array, weight: Array) -> "Records":
        return cls(time, weight, weight, np.empty(0), np.empty(0), np.empty(0))

    @classmethod
    def of(cls, data: LifeData) -> "Records":
        """Sorted, with equal times merged, so that neither row order nor grouping changes a result."""
        unit = data.greatest_age
        arrays = data.arrays
        kinds = [arrays.of(FAILED), arrays.of(SUSPENDED)]
        if arrays.entry is not None:
            kinds.append((arrays.entry, -arrays.count))
        merged = [_merge(time[time > 0] / unit, weight[time > 0]) for time, weight in kinds]
        times, weights = zip(*merged, strict=True)
        time = np.concatenate(times)[None]
        survived = np.concatenate(weights)[None]
        failed = np.where(np.arange(time.size) < times[0].size, survived, 0.0)

        left, found = arrays.of(INTERVAL)
        right = left if arrays.end is None else arrays.end[arrays.status == INTERVAL]
        spans, found = _merge(left + 1j * right, found)  # as complex numbers, the pairs sort and compare whole
        return cls(time, survived, failed, spans.real / unit, spans.imag / unit, found)

    def take(self, rows: Array | slice) -> "Records":
        if len(self.time) == 1:
            return self
        return replace(self, time=self.time[rows], survived=self.survived[rows], failed=self.failed[rows])

    def compressed(self, nodes: int) -> "Records":
        """A sketch: each kind of time is replaced by the few points of its Gauss quadrature rule in ln t."""
        failures = self.failed > 0
        suspensions = (self.failed == 0) & (self.survived > 0)
        entries = self.survived < 0
        times, weights = zip(*(self._rule(kind, nodes) for kind in (failures, suspensions, entries)), strict=True)
        time = np.hstack(times)
        if time.size == self.time.size:
            return self
        survived = np.hstack(weights)
        failed = np.where(np.arange(time.size) < times[0].size, survived, 0.0)
        return replace(self, time=time, survived=survived, failed=failed)

    def _rule(self, kind: Array, nodes: int) -> tuple[Array, Array]:
        """Times and weights that stand for one kind of time: its own, unless they are many."""
        time = self.time[kind][None]
        weight = self.survived[kind][None]
        if time.size <= 3 * nodes:
            return time, weight
        logs, shares = gauss_rule(np.log(time), weight / weight.sum(), nodes)
        return np.exp(logs), shares * weight.sum()


def _merge(keys: Array, weights: Array) -> tuple[Array, Array]:
    if weights.size and (weights == weights[0]).all():  # then a plain sort will do, which is several times quicker
        distinct, repeats = np.unique(keys, return_counts=True)
        return distinct, repeats * float(weights[0])
    distinct, index = np.unique(keys, return_inverse=True)
    return distinct, np.bincount(index, weights, distinct.size).astype(float)


def gauss_rule(x: Array, shares: Array, nodes: int) -> tuple[Array, Array]:
    """Gauss quadrature for each row: positive weights on ``nodes`` points that match its first 2·nodes − 1 moments.

    Lanczos's iteration gives the Jacobi matrix, whose eigenvalues are the points.
    Reference: Golub and Welsch (1969), Calculation of Gauss quadrature rules, Mathematics of Computation 23.
    """
    jacobi = np.zeros((len(x), nodes, nodes))
    centre = np.vecdot(x, shares)[:, None]
    x = x - centre
    current = np.sqrt(shares)
    previous = np.zeros_like(x)
    for j in range(nodes):
        following = x * current - previous
        jacobi[:, j, j] = np.vecdot(following, current)
        if j + 1 < nodes:
            following -= jacobi[:, j, j, None] * current
            norm = np.maximum(np.sqrt(np.vecdot(following, following)), 1e-150)
            jacobi[:, j + 1, j] = norm
            previous = current * norm[:, None]
            current = following / norm[:, None]
    points, vectors = np.linalg.eigh(jacobi)
    return points + centre, vectors[:, 0] ** 2


def _summands(terms: Terms, theta: Sequence[Value], records: Records) -> Iterator[tuple[Value, Array]]:
    for start in range(0, records.time.shape[1], _BLOCK):
        part = slice(start, start + _BLOCK)
        log_survival, log_hazard = terms(theta, records.time[:, part])
        yield log_survival, records.survived[:, part]
        yield log_hazard, records.failed[:, part]
    for start in range(0, records.found.size, _BLOCK):
        part = slice(start, start + _BLOCK)
        left = records.left[None, part]
        right = records.right[None, part]
        at_left, _ = terms(theta, np.where(left > 0, left, right))  # the terms are not defined at 0, where R is 1
        at_left = jets.where(left > 0, at_left, 0.0)
        at_right, _ = terms(theta, right)
        yield at_left + jets.log1mexp(at_right - at_left), records.found[None, part]


def _weighted_sum(values: Array, weights: Array) -> Array:
    return np.vecdot(values, weights) if values.shape[-1] > 1 else values[..., 0] * weights.sum(axis=-1)


def _batches(theta: Array, records: Records) -> Iterator[slice]:
    rows = max(1, _BLOCK // (records.time.shape[1] + records.found.size))
    return (slice(start, start + rows) for start in range(0, len(theta), rows))


def log_likelihood(terms: Terms, theta: Array, records: Records) -> Array:
    """ℓ at each row of ``theta``."""
    total = np.zeros(len(theta))
    with np.errstate(all="ignore"):
        for rows in _batches(theta, records):
            for values, weights in _summands(terms, list(theta[rows].T[:, :, None]), records.take(rows)):
                total[rows] += _weighted_sum(values, weights)
    return np.where(np.isnan(total), -np.inf, total)


def with_derivatives(terms: Terms, theta: Array, records: Records) -> Derivatives:
    """ℓ, its gradient and its Hessian at each row of ``theta``."""
    count, k = theta.shape
    value = np.zeros(count)
    gradient = np.zeros((k, count))
    hessian = np.zeros((k, k, count))
    jet: Jet
    for rows in _batches(theta, records):
        for jet, weights in _summands(terms, jets.variables(theta[rows]), records.take(rows)):
            value[rows] += _weighted_sum(jet.value, weights)
            gradient[:, rows] += _weighted_sum(jet.gradient, weights)
            if jet.hessian is not None:
                hessian[:, :, rows] += _weighted_sum(jet.hessian, weights)
    return value, gradient.T, hessian.T

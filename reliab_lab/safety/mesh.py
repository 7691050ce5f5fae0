"""Gauss-Lobatto quadrature against a distribution, on a mesh of cells."""

import numpy as np
from numpy.polynomial import Legendre

from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution

_ORDER = 5
_TAILS = np.array([1e-15, 1e-10, 1e-6, 1e-3, 0.03, 0.2])


def _lobatto() -> tuple[Array, Array]:
    """Lobatto's nodes on [0, 1], and the matrix that turns a cdf at them into their weights, integrating by parts."""
    legendre = Legendre.basis(_ORDER)
    inner = legendre.deriv().roots().real  # they are real, but NumPy 2.5 returns them as complex numbers
    roots = np.concatenate([[-1], inner, [1]])
    widths = 2 / (_ORDER * (_ORDER + 1) * legendre(roots) ** 2)
    slopes = [Legendre.fit(roots, unit, _ORDER).deriv()(roots) for unit in np.eye(_ORDER + 1)]
    by_parts = -widths[:, None] * np.transpose(slopes)
    by_parts[0, 0] -= 1
    by_parts[-1, -1] += 1
    return (roots + 1) / 2, by_parts


_NODES, _BY_PARTS = _lobatto()


def nodes(edges: Array) -> Array:
    """A row of nodes for each cell between ``edges``, with the cell's ends among them."""
    return edges[:-1, None] * (1 - _NODES) + edges[1:, None] * _NODES


def weights(cumulative: Array) -> Array:
    """The probability that each node stands for, given the cdf at the nodes. No density is needed."""
    return (cumulative - cumulative[..., :1]) @ _BY_PARTS


def chance_between(life: Distribution, start: Array, end: Array) -> Array:
    """P(start < life ≤ end), taken from the nearer tail so that a small chance keeps its digits."""
    before = life.cdf(start)
    return np.where(before < 0.5, life.cdf(end) - before, life.sf(start) - life.sf(end))


def life_weights(life: Distribution, points: Array) -> Array:
    """The weights that ``life`` gives to ``points``, which come from `nodes`."""
    return weights(chance_between(life, points[:, :1], points))


def first_age(life: Distribution) -> float:
    return max(float(life.support()[0]), 0.0)


def quantiles(life: Distribution) -> Array:
    """The first possible age, and ages that run from far in one tail to far in the other."""
    ages = np.concatenate([[first_age(life)], life.ppf(_TAILS), [life.ppf(0.5)], life.isf(_TAILS)])
    return np.unique(np.maximum(ages, 0))


def growing(smallest: float, largest: float, ratio: float) -> Array:
    """Sizes from ``smallest`` to ``largest``, each at most ``ratio`` times the one before."""
    steps = np.ceil(np.log(largest / smallest) / np.log(ratio))
    return np.geomspace(smallest, largest, max(int(steps), 0) + 1)


def edges_for(life: Distribution) -> Array:
    """Cells in each of which the cdf is smooth. They shrink toward the first age, where it may be infinitely steep."""
    first = first_age(life)
    marks = quantiles(life)
    smallest = (life.ppf(0.5) - first) / 1000
    graded = first + growing(smallest, marks[-1] - first, ratio=3)
    return np.unique(np.concatenate([[first], graded, marks[marks > first + smallest]]))


def within(edges: Array, end: float) -> Array:
    """``edges`` cut to run from 0 to ``end``."""
    return np.unique(np.concatenate([[0, end], np.clip(edges, 0, end)]))

"""The plant's failures and false trips, as a linear system on the clock of its running time."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander

from reliab_lab._checks import Array
from reliab_lab.distributions import Distribution
from reliab_lab.errors import FitError
from reliab_lab.safety import mesh
from reliab_lab.safety.integrals import is_exponential

_DEGREE = 3
_MOST_EVEN_CELLS = 50


@dataclass(frozen=True)
class Stops:
    """The state is a row that describes the time since the last stop. It begins as ``start``.

    While a failure would be an accident, it changes at the rate ``state @ unprotected``. ``state @ failing`` is the
    rate of failures, and ``state @ running`` the chance that there has been no accident.
    """

    start: Array
    unprotected: Array
    failing: Array
    running: Array

    @property
    def protected(self) -> Array:
        """A failure now only restarts the plant."""
        return self.unprotected + np.outer(self.failing, self.start)


def stops(failure: Distribution, trip: Distribution, test_period: float) -> Stops:
    """One number describes a plant that does not age. For any other, a cubic in each of some cells of age does."""
    if is_exponential(failure):
        rate = 1 / failure.mean()
        return Stops(start=np.ones(1), unprotected=np.array([[-rate]]), failing=np.array([rate]), running=np.ones(1))
    edges = _age_cells(failure, trip, test_period)
    ageing = _ageing(edges)
    failing = _density_if_first(failure, trip, edges)
    tripping = _density_if_first(trip, failure, edges)
    start = np.zeros(failing.size)
    start[: _DEGREE + 1] = (-1.0) ** np.arange(_DEGREE + 1)  # the polynomials at age 0
    running = np.linalg.solve(-ageing, failing + tripping)
    total = start @ running  # 1, but for the error of the integrals
    return Stops(start, ageing + np.outer(tripping / total, start), failing / total, running / total)


def _age_cells(failure: Distribution, trip: Distribution, test_period: float) -> Array:
    """Cells that widen with age, but stay narrow enough to carry the peak of each density back to age 0."""
    oldest = min(failure.isf(1e-12), trip.isf(1e-12))
    lives = [life for life in (failure, trip) if life.ppf(0.01) < oldest]
    peaks = [(life.ppf(0.9), life.ppf(0.75) - life.ppf(0.25)) for life in lives]
    if any(min(end, oldest) > _MOST_EVEN_CELLS * width for end, width in peaks):
        raise FitError(
            "The time to a failure or to a false trip is so nearly fixed that the first accident cannot be computed. "
            "Give it more scatter, such as a Weibull shape below 70."
        )
    edges = [0.0, min(failure.ppf(0.5), trip.ppf(0.5), test_period) / 100]
    while edges[-1] < oldest:
        age = edges[-1]
        widths = [max(width, age - end) for end, width in peaks]
        edges.append(age + min(1.5 * age, *widths))
    return mesh.within(np.append(edges, [mesh.first_age(failure), mesh.first_age(trip)]), oldest)


def _ageing(edges: Array) -> Array:
    """The derivative by age of Legendre series in each cell, by the upwind discontinuous Galerkin method."""
    degrees = np.arange(_DEGREE + 1)
    row, column = np.meshgrid(degrees, degrees, indexing="ij")
    odd = (row - column) % 2 == 1
    derivative = np.where(odd & (row > column), 2.0, 0.0)
    own_cell = -derivative - (-1.0) ** (row + column)
    next_cell = (-1.0) ** column
    cells = edges.size - 1
    coupling = np.kron(np.eye(cells), own_cell) + np.kron(np.eye(cells, k=1), next_cell)
    return _norms(edges)[:, None] * coupling


def _density_if_first(life: Distribution, rival: Distribution, edges: Array) -> Array:
    """The Legendre series in each cell of the density of ``life`` times the reliability of ``rival``."""
    fine = mesh.within(np.concatenate([edges, mesh.edges_for(life), mesh.edges_for(rival)]), edges[-1])
    ages = mesh.nodes(fine)
    chances = mesh.life_weights(life, ages) * rival.sf(ages)
    cell = np.searchsorted(edges, fine[:-1], side="right") - 1
    place = 2 * (ages - edges[cell, None]) / np.diff(edges)[cell, None] - 1
    moments = np.zeros((edges.size - 1, _DEGREE + 1))
    np.add.at(moments, cell, np.einsum("cn,cnd->cd", chances, legvander(place, _DEGREE)))
    return _norms(edges) * moments.ravel()


def _norms(edges: Array) -> Array:
    """The reciprocal of each polynomial's squared integral over its cell."""
    return np.outer(1 / np.diff(edges), 2 * np.arange(_DEGREE + 1) + 1).ravel()

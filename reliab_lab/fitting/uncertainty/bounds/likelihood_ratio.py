"""Likelihood-ratio (profile likelihood) bounds for any model and any records: the values with 2(ℓ_max − ℓ) ≤ z².

Reference: Meeker and Escobar (1998), Statistical Methods for Reliability Data.
"""

from collections.abc import Callable

import numpy as np
from scipy import special

from reliab_lab._checks import Array
from reliab_lab._numerics import jets
from reliab_lab._numerics.jets import Jet
from reliab_lab._numerics.newton import maximise
from reliab_lab.errors import FitError
from reliab_lab.fitting.estimation.likelihood import log_likelihood, with_derivatives
from reliab_lab.fitting.models.base import unlink
from reliab_lab.fitting.uncertainty.bounds.base import Estimate
from reliab_lab.fitting.uncertainty.bounds.fisher import Fisher
from reliab_lab.text.names import model_name

# (θ as jets, trial values, which problems) -> a quantity that is 0 where the trial value holds
Constraint = Callable[[list[Jet], Array, Array], Jet]

_STIFFNESS = 400.0  # of the spring that holds a constraint, relative to the likelihood's own curvature
_LEVEL = 1e-6  # a change in ℓ that is as good as none
_FARTHEST = 700.0  # on a log scale; a limit beyond this is infinite


def crossing(drop: Callable[..., Array], centre: Array, error: Array, roots: Array, tolerance: float) -> Array:
    """Where the signed root of 2·drop(value, rows) equals ``roots``. All the arrays are flat.

    That root is nearly linear in the value, so secant steps converge at once; a bracket keeps them safe.
    """
    sign = np.sign(roots)
    wanted = np.abs(roots)
    limit = _FARTHEST + 40 * np.abs(centre)
    distance = np.minimum(wanted * error, limit / 200)
    inside = np.zeros(wanted.size)  # the bracket on the distance from the centre
    outside = np.full(wanted.size, np.inf)
    last_distance = np.zeros(wanted.size)
    last_root = np.zeros(wanted.size)
    rows = np.flatnonzero(wanted > 1e-6)
    for step in range(200):
        if not rows.size:
            break
        here = distance[rows]
        root = np.sqrt(2 * np.maximum(drop(centre[rows] + sign[rows] * here, rows), 0))

        short = root < wanted[rows]
        low = np.where(short, here, inside[rows])
        high = np.where(short, outside[rows], here)
        inside[rows] = low
        outside[rows] = high

        secant = here + (wanted[rows] - root) * (here - last_distance[rows]) / (root - last_root[rows])
        secant_turn = step < 8 or step % 2 == 0  # in a slow search, every other step halves the bracket
        safe = (secant >= low) & (secant <= np.minimum(high, 3 * here)) & secant_turn
        fallback = np.where(high < np.inf, (low + high) / 2, 3 * here)
        following = np.where(safe, secant, fallback)

        last_distance[rows] = here
        last_root[rows] = root
        distance[rows] = np.where(low > limit[rows], np.inf, following)
        moving = np.abs(following - here) > tolerance * here
        rows = rows[moving & (low <= limit[rows])]
    return centre + sign * distance


def flattened(*arrays: Array) -> tuple[tuple[int, ...], list[Array]]:
    """The shape that the arrays broadcast to, and each of them broadcast and made flat."""
    together = np.broadcast_arrays(*arrays)
    return together[0].shape, [array.ravel() for array in together]


class LikelihoodRatio:
    """The profile is followed outwards from the fit, so a separate, distant peak of a mixture is not counted."""

    def __init__(self, estimate: Estimate) -> None:
        estimate.require_likelihood("Likelihood-ratio")
        self.fisher = Fisher(estimate)
        self.estimate = estimate
        self.model = estimate.model
        self.unit = estimate.problem.unit
        self.records = estimate.quick_records
        self.peak = log_likelihood(self.model.terms, estimate.theta[None], self.records)[0]

    def _profile(
        self, constraint: Constraint, values: Array, rows: Array, starts: Array, stiffness: Array
    ) -> tuple[Array, Array]:
        """The best θ at which each of ``values`` holds, and how far below the peak that is."""

        def objective(theta: Array, part: Array) -> tuple[Array, Array, Array]:
            value, gradient, hessian = with_derivatives(self.model.terms, theta, self.records)
            variables = jets.variables(theta)
            miss = constraint(variables, values[part, None], rows[part])
            spring = miss * miss * (stiffness[part, None] / 2)
            cost = spring + self.model.fence(variables, self.estimate.theta)
            value = np.where(self.model.representable(theta), value - cost.value[:, 0], -np.inf)
            return value, gradient - cost.gradient[..., 0].T, hessian - cost.hessian[..., 0].T

        peaks = maximise(objective, starts, 1e-9, max_steps=150)
        miss = constraint(jets.variables(peaks.theta), values[:, None], rows).value[:, 0]
        fall = self.peak - peaks.value + stiffness * miss**2 / 2  # the spring's give, to first order
        return peaks.theta, np.where(np.isnan(fall), np.inf, fall)

    def _limits(self, constraint: Constraint, centre: Array, error: Array, slack: Array, roots: Array) -> Array:
        """``slack`` is the standard error of the constraint, ``error`` that of the value sought."""
        stiffness = _STIFFNESS / np.minimum(slack, 1) ** 2
        wanted = np.abs(roots)
        reach = np.zeros(centre.size)  # the greatest distance known to lie within the bound
        starts = np.tile(self.estimate.theta, (centre.size, 1))  # the best θ at that distance
        fall_at_reach = np.zeros(centre.size)
        visited: list[tuple[Array, Array, Array]] = []  # rows, their distances and their falls
        last_root = wanted.copy()
        open_rows = np.arange(centre.size)

        def drop(values: Array, among_open: Array) -> Array:
            rows = open_rows[among_open]
            distance = np.abs(values - centre[rows])
            theta, fall = self._profile(constraint, values, rows, starts[rows], stiffness[rows])
            # A search back from far out may stick too, at a value that is known to lie within the bound.
            is_within = (distance <= reach[rows]) & (2 * fall >= roots[rows] ** 2)
            fall = np.where(is_within, fall_at_reach[rows], fall)
            further = (2 * fall < roots[rows] ** 2) & (distance > reach[rows])
            starts[rows[further]] = theta[further]
            reach[rows[further]] = distance[further]
            visited.append((rows[further], distance[further], fall[further]))
            fall_at_reach[rows[further]] = fall[further]
            last_root[rows] = np.sqrt(2 * np.maximum(fall, 0))
            return fall

        # A search that sticks looks like a cliff in the profile, and would give a limit that is too narrow.
        limits = centre.copy()
        for _ in range(4):
            stride = np.maximum(error, 1.1 * reach / np.maximum(wanted, 1e-6))
            limits[open_rows] = crossing(drop, centre[open_rows], stride[open_rows], roots[open_rows], 1e-5)
            stuck = np.isfinite(limits) & (np.abs(last_root - wanted) > 0.02)
            endless = stuck & (reach > 20)  # a factor of e^20 away, where only the range of a float stopped it
            for rows, distance, fall in visited if stuck.any() else []:  # or the profile has levelled out
                is_level = (np.abs(fall - fall_at_reach[rows]) < _LEVEL) & (reach[rows] - distance > 2)
                endless[rows] |= stuck[rows] & is_level
            limits[endless] = np.inf * roots[endless]
            open_rows = np.flatnonzero(stuck & ~endless)
            if not open_rows.size:
                return limits
        raise FitError(
            f"The likelihood of this {model_name(self.model.name)} fit is too irregular to follow out to its bounds. "
            "The data are too few for the model: bound a simpler one, such as the Weibull."
        )

    def parameter(self, name: str, tails: Array) -> Array:
        def miss(theta: list[Jet], values: Array, rows: Array) -> Jet:
            return self.model.linked(theta, 1.0)[name] - values

        quantity = self.fisher.linked(name, 1.0)
        shape, (centre, error, roots) = flattened(quantity.value, self.fisher.error(quantity), special.ndtri(tails))
        limits = self._limits(miss, centre, error, error, roots)
        in_units = self.fisher.linked(name, self.unit)
        stretch = self.fisher.error(in_units) / error
        return unlink(self.model.links[name], in_units.value[0] + stretch * (limits - centre)).reshape(shape)

    def _heights(self, x: Array) -> tuple[Array, Array]:
        height = self.model.height(self.fisher.variables, self.model.time(x)[None])
        return height.value[0], self.fisher.error(height)

    def _across(self, x: Array, roots: Array) -> Array:
        """Limits of the height at each abscissa."""
        shape, (x, centre, error, roots) = flattened(x, *self._heights(x), roots)

        def miss(theta: list[Jet], heights: Array, rows: Array) -> Jet:
            return self.model.miss(theta, x[rows, None], heights)

        return self._limits(miss, centre, error, self.fisher.slack(x, centre), roots).reshape(shape)

    def _along(self, fractions: Array, roots: Array) -> Array:
        """Limits of the abscissa at each fraction."""
        heights = self.model.paper.height(fractions)
        shape, (z, centre, error, roots) = flattened(heights, *self.fisher.abscissas(fractions), roots)

        def miss(theta: list[Jet], abscissas: Array, rows: Array) -> Jet:
            return self.model.miss(theta, abscissas, z[rows, None])

        return self._limits(miss, centre, error, self.fisher.slack(centre, z), roots).reshape(shape)

    def life(self, fractions: Array, tails: Array) -> Array:
        roots = special.ndtri(tails)
        limits = np.empty((len(tails), fractions.size))
        reached = np.isfinite(self.estimate.distribution.ppf(fractions))
        if reached.any():
            limits[:, reached] = self._along(fractions[reached], roots)
        if not reached.all():  # the fitted curve never gets there, but the edge of its band may
            grid = np.sinh(np.linspace(-2.5, 4, 60))
            wanted = self.model.paper.height(fractions[~reached])
            edges = np.maximum.accumulate(self._across(grid, -roots), axis=1)
            for row, edge in enumerate(edges):
                limits[row, ~reached] = _read_off(wanted, edge, grid)
        return self.unit * self.model.time(limits)

    def reliability(self, times: Array, tails: Array) -> Array:
        model = self.model
        roots = -special.ndtri(tails)
        x = model.abscissa(times / self.unit)
        limits = np.empty((len(tails), times.size))
        height, error = self._heights(x)
        ordinary = (height > -30) & (height < 3.4) & np.isfinite(error)
        if ordinary.any():
            limits[:, ordinary] = self._across(x[ordinary], roots)
        if not ordinary.all():  # the fitted R is 0 or 1 there, but the edge of its band may not be
            grid = model.paper.height(special.expit(np.sinh(np.linspace(-4, 4, 41))))
            grid = grid[np.isfinite(self.estimate.distribution.ppf(model.paper.cdf(grid)))]
            edges = np.maximum.accumulate(self._along(model.paper.cdf(grid), -roots), axis=1)
            for row, edge in enumerate(edges):
                limits[row, ~ordinary] = _read_off(x[~ordinary], edge, grid)
        return model.paper.sf(limits)


def _read_off(wanted: Array, edge: Array, grid: Array) -> Array:
    """Where on ``grid`` a rising ``edge`` takes the values ``wanted``; infinite beyond its ends."""
    return np.interp(wanted, np.clip(edge, -1e300, 1e300), grid, left=-np.inf, right=np.inf)

"""The least and the greatest value of a function in each of some nested boxes: on a grid, then by a local search.

Boxes are arrays of the shape (2, inputs, cuts): the low and the high end of each input in each cut, the widest first.
"""

from collections.abc import Callable

import numpy as np

from reliab_lab._checks import Array
from reliab_lab.fuzzy.number import ALPHAS

Evaluate = Callable[[Array], Array]  # from points, one in each column

POINTS_AT_ONCE = 20_000
_STEPS = np.outer([-1, 1], 4.0 ** -np.arange(4)).ravel()  # along one input, as shares of the reach
_LEAPS = np.array([0.25, 1, 4])  # as multiples of the way that the last few rounds have come
_MOST_ROUNDS = 400


def on_grid(evaluate: Evaluate, boxes: Array) -> tuple[Array, Array]:
    """Each cut's least and greatest grid point, shaped like ``boxes``, and the output's range along each input."""
    _, inputs, cuts = boxes.shape
    extremes = np.empty(boxes.shape)
    widths = np.zeros(inputs)
    for cut in range(cuts):
        low, high = boxes[:, :, cut]
        count = cuts - cut
        if count == 1:  # a flat top is a cut with room inside, like the others
            count = max(2, cuts - 1)
        axes = [np.linspace(start, end, count if start < end else 1) for start, end in zip(low, high, strict=True)]
        values = _grid_values(evaluate, axes)
        extremes[:, :, cut] = _grid_points(axes, np.array([values.argmin(), values.argmax()])).T
        weight = 0.5 if cut in (0, cuts - 1) else 1  # the trapezoidal rule over α
        widths += weight * np.array([np.ptp(values, axis=axis).mean() for axis in range(inputs)])
    return extremes, widths


def _grid_points(axes: list[Array], flat_indices: Array) -> Array:
    places = np.unravel_index(flat_indices, [axis.size for axis in axes])
    return np.array([axis[place] for axis, place in zip(axes, places, strict=True)])


def _grid_values(evaluate: Evaluate, axes: list[Array]) -> Array:
    values = np.empty([axis.size for axis in axes])
    for first in range(0, values.size, POINTS_AT_ONCE):
        flat_indices = np.arange(first, min(first + POINTS_AT_ONCE, values.size))
        values.reshape(-1)[flat_indices] = evaluate(_grid_points(axes, flat_indices))
    return values


def polished(evaluate: Evaluate, boxes: Array, grid_boxes: Array, extremes: Array) -> Array:
    """The least and the greatest value in each of ``boxes``, the cuts at ``ALPHAS``, from the grid's ``extremes``."""
    search = _PatternSearch(evaluate, boxes)
    search.start_from(grid_boxes, extremes)
    search.run()
    return (search.sign * search.best).reshape(2, -1)


class _PatternSearch:
    """Many searches at once, one in each column: first for each cut's least value, and then for its greatest."""

    def __init__(self, evaluate: Evaluate, boxes: Array) -> None:
        cuts = boxes.shape[2]
        self.evaluate = evaluate
        self.low, self.high = np.tile(boxes, 2)
        self.size = self.high - self.low
        self.sign = np.repeat([1.0, -1.0], cuts)  # every search minimises the function times its sign
        self.point = self.low.copy()
        self.best = np.full(2 * cuts, np.inf)
        self.reach = np.ones(2 * cuts)  # the longest step, as a share of the box
        self.active = np.arange(2 * cuts)

    def start_from(self, grid_boxes: Array, extremes: Array) -> None:
        """Offers each cut the extremes of the grid's two nearest: as they stand, and at the same relative place."""
        grid_low, grid_high = grid_boxes
        relative = (extremes - grid_low) / np.maximum(grid_high - grid_low, 1e-300)
        top = extremes.shape[2] - 1
        below = np.floor(ALPHAS * top).astype(int)
        neighbours = [below, np.minimum(below + 1, top)]
        offers = [np.hstack(list(extremes[:, :, cuts])) for cuts in neighbours]
        offers += [self.low + self.size * np.hstack(list(relative[:, :, cuts])) for cuts in neighbours]
        self._try(np.array(offers))

    def run(self) -> None:
        trail: list[Array] = []
        for _ in range(_MOST_ROUNDS):
            trail = [*trail[-3:], self.point.copy()]
            moved = self._explore()
            # The direction of the last few rounds follows a slanted valley.
            way = np.where(moved, (self.point - trail[0])[:, self.active], 0)
            self._try(self.point[:, self.active] + way * _LEAPS[:, None, None])
            self._narrow(moved)
            if not self.active.size:
                return

    def _explore(self) -> Array:
        """Steps along each input alone, and then takes all the good steps together. Returns which searches moved."""
        here = self.point[:, self.active]
        before = self.best[self.active]
        size = self.size[:, self.active]
        reach = self.reach[self.active]
        inputs = len(here)
        moves = (np.eye(inputs)[:, None] * _STEPS[:, None]).reshape(-1, inputs, 1)
        values = self._try(here + moves * size * reach).reshape(inputs, _STEPS.size, -1)
        good_steps = np.where(values.min(axis=1) < before, _STEPS[values.argmin(axis=1)], 0)
        self._try(here + good_steps[None] * size * reach)
        return self.best[self.active] < before

    def _narrow(self, moved: Array) -> None:
        """Shortens the reach of each search that is stuck, and ends it in time: soon, if it is in a corner."""
        at_an_end = (self.point == self.low) | (self.point == self.high)
        cornered = at_an_end.all(axis=0)[self.active]
        reach = self.reach[self.active]
        longer = np.minimum(1, 2 * reach)
        shorter = reach / np.where(cornered, 256, 16)
        shortest = np.where(cornered, 1e-3, 1e-7)
        self.reach[self.active] = np.where(moved, longer, shorter)
        self.active = self.active[self.reach[self.active] > shortest]

    def _try(self, trials: Array) -> Array:
        """Moves each active search to the best of its trials (trials, inputs, searches), and returns their values."""
        active = self.active
        trials = np.clip(trials, self.low[:, active], self.high[:, active])
        new = (trials != self.point[:, active]).any(axis=1) | np.isinf(self.best[active])
        values = np.full(new.shape, np.inf)
        if new.any():
            signs = np.broadcast_to(self.sign[active], new.shape)[new]
            values[new] = signs * self.evaluate(trials.transpose(1, 0, 2)[:, new])
        improved = np.flatnonzero(values.min(axis=0) < self.best[active])
        winner = values.argmin(axis=0)[improved]
        self.point[:, active[improved]] = trials[winner, :, improved].T
        self.best[active[improved]] = values[winner, improved]
        return values

"""Where the centre of a square vehicle can be."""

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.plan.orientation import OUTWARD
from flp.model.plan.rectangles import DECIMALS, centres, grown, straight_gaps

PAIRS_AT_ONCE = 2_000_000  # of points and solids: bounds the memory among thousands of obstacles
NEAR_SOLIDS = 12  # looked at first for the spot nearest a door; four times as many if none is free


class FreeSpace:
    """Outside every solid grown by half the width. The vehicle may touch a solid.

    `solids` are boxes, and cover all that is not building too.
    """

    def __init__(self, solids: Floats, width: float, tolerance: float) -> None:
        self.width = width
        self.tolerance = tolerance
        self.blocked = grown(solids, width / 2).round(DECIMALS)
        self._insides = grown(self.blocked, -tolerance)

    def holds(self, points: Floats) -> np.ndarray:
        """Whether each of (k, 2) points is free."""
        left, bottom, right, top = self._insides.T
        is_free = np.empty(len(points), bool)
        for rows in self._batches(len(points)):
            x, y = points[rows].T[:, :, None]
            is_free[rows] = ~((left < x) & (x < right) & (bottom < y) & (y < top)).any(axis=1)
        return is_free

    def free_lines(self, points: Floats, axis: int) -> Floats:
        """(k, 3): the longest free line along an axis through each free point, as its level and its ends."""
        lows, highs = self._insides[:, axis], self._insides[:, axis + 2]
        lines = np.empty((len(points), 3))
        lines[:, 0] = points[:, 1 - axis]
        for rows in self._batches(len(points)):
            along, across = points[rows, axis, None], points[rows, 1 - axis, None]
            is_in_line = (self._insides[:, 1 - axis] < across) & (across < self._insides[:, 3 - axis])
            lines[rows, 1] = np.where(is_in_line & (highs <= along), highs, -np.inf).max(axis=1)
            lines[rows, 2] = np.where(is_in_line & (lows >= along), lows, np.inf).min(axis=1)
        return lines

    def stops_against(self, walls: Floats, edges: Ints) -> Floats:
        """(k, 2): the free spot against each wall that is nearest its middle, or NaN where there is none.

        `walls` are flat boxes, each on that edge of its facility.
        """
        stops = centres(walls)
        stops[np.arange(len(walls)), edges % 2] += OUTWARD[edges] * self.width / 2
        stops = stops.round(DECIMALS)
        for row in np.flatnonzero(~self.holds(stops)).tolist():
            stops[row] = self._shifted_stop(stops[row], walls[row], 1 - edges[row] % 2)
        return stops

    def _shifted_stop(self, middle: Floats, wall: Floats, axis: int) -> Floats:
        level = middle[1 - axis]
        is_in_line = (self._insides[:, 1 - axis] < level) & (level < self._insides[:, 3 - axis])
        marks = self.blocked[is_in_line, axis::2].ravel()
        marks = marks[(marks >= wall[axis] - self.tolerance) & (marks <= wall[axis + 2] + self.tolerance)]
        lows, highs = self._insides[is_in_line, axis::2].T
        marks = marks[~((lows < marks[:, None]) & (marks[:, None] < highs)).any(axis=1)]
        if not len(marks):
            return np.full(2, np.nan)
        marks.sort()
        stop = middle.copy()
        stop[axis] = marks[np.abs(marks - middle[axis]).argmin()]
        return stop

    def stop_near(self, point: Floats) -> Floats:
        """The free spot that is nearest a point, or NaN where there is none about."""
        nearness = np.argsort(straight_gaps(np.tile(point, 2)[None], self.blocked)[0], kind="stable")
        for count in (NEAR_SOLIDS, 4 * NEAR_SOLIDS):
            near = self.blocked[nearness[:count]]
            xs = np.unique([point[0], *near[:, 0], *near[:, 2]])
            ys = np.unique([point[1], *near[:, 1], *near[:, 3]])
            spots = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
            spots = spots[self.holds(spots)]
            if len(spots):
                return spots[np.hypot(*(spots - point).T).argmin()].round(DECIMALS)
        return np.full(2, np.nan)

    def _batches(self, count: int) -> list[slice]:
        size = max(1, PAIRS_AT_ONCE // len(self.blocked))
        return [slice(first, first + size) for first in range(0, count, size)]

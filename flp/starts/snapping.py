"""From a scatter plot to the floor: rotate it, scale it to the floor's box, and give each point a place."""

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

from flp.compiled import lean_kernel, unsigned
from flp.model.arrays import Floats, Ints

ASSIGNMENT_BUDGET = 2_000_000  # facilities × places over the rotations snapped optimally: about 0.1 s


def rotations(points: Floats, degrees: Floats) -> Floats:
    """The (n, 2) points turned by each angle, as (angles, n, 2)."""
    turned = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * np.radians(degrees))[:, None]
    return turned.view(np.float64).reshape(len(degrees), len(points), 2)


def fitted(plots: Floats, places: Floats) -> Floats:
    """Each of the (plots, n, 2) scaled so that its bounding box is that of the places."""
    by_axis = np.ascontiguousarray(plots.transpose(0, 2, 1))  # reductions along the last axis are far faster
    low, span = by_axis.min(axis=2, keepdims=True), np.ptp(by_axis, axis=2, keepdims=True)
    flat = span <= 1e-9 * span.max(axis=1, keepdims=True)
    unit = np.where(flat, 0.5, (by_axis - low) / np.where(flat, 1, span))
    return np.ascontiguousarray(unit.transpose(0, 2, 1)) * np.ptp(places, axis=0) + places.min(axis=0)


def compacted(plots: Floats, places: Floats) -> Floats:
    """Each plot in the middle of a roomy floor, in its own proportions, with about a place for each point."""
    sides, room = np.ptp(plots, axis=1, keepdims=True), np.ptp(places, axis=0)
    pitch = np.sqrt(np.prod(room + 1) / len(places))
    wanted = sides * pitch * np.sqrt(plots.shape[1] / (sides.prod(axis=2, keepdims=True) + 1e-300)) - pitch
    middle = places.min(axis=0) + room / 2
    return middle + (fitted(plots, places) - middle) * np.clip(wanted / (room + 1e-300), 0, 1)


def snap_nearest(plots: Floats, places: Floats, rng: np.random.Generator) -> Ints:
    """The paper's way: each point in turn, in an order drawn for each plot, takes the nearest empty place."""
    return snap_in_order(
        plots, places, rng.permuted(np.tile(np.arange(plots.shape[1]), (len(plots), 1)), axis=1)
    )


def snap_in_order(plots: Floats, places: Floats, orders: Ints) -> Ints:
    """The place of each point, as (plots, n), where the points choose in the (plots, n) orders."""
    chosen = np.empty(plots.shape[:2], np.int64)
    _take_nearest(plots, np.array(places), orders, np.empty(len(places), np.int64), chosen)
    return chosen


def snap_optimally(plots: Floats, places: Floats) -> Ints:
    """The places that minimise the sum of squared distances from the points."""
    return np.array([linear_sum_assignment(cdist(plot, places, "sqeuclidean"))[1] for plot in plots])


def affordable_assignments(facilities: int, places: int) -> int:
    return max(1, ASSIGNMENT_BUDGET // max(1, facilities * places))


@lean_kernel
def _take_nearest(plots: Floats, places: Floats, orders: Ints, empty: Ints, chosen: Ints) -> None:
    """Give each point in its turn the nearest place that is still empty.

    plots:  (plots, n, 2), on the scale of the (m, 2) `places`.
    orders: (plots, n): the points of each plot, in their turns.
    empty:  (m,) scratch space.
    chosen: (plots, n), written in place: the place of each point.
    """
    for plot in range(len(plots)):
        left = len(places)
        for place in range(left):
            empty[place] = place
        for point in orders[plot]:
            x, y = plots[plot, point, 0], plots[plot, point, 1]
            nearest, least = 0, np.inf
            for slot in range(left):
                place = unsigned(empty[slot])
                squared = (places[place, 0] - x) ** 2 + (places[place, 1] - y) ** 2
                if squared < least:
                    nearest, least = slot, squared
            chosen[plot, point] = empty[nearest]
            left -= 1
            empty[nearest] = empty[left]

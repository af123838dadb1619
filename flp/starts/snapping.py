"""From a scatter plot to the floor: rotate it, scale it to the floor's box, and give each point a place."""

import numpy as np
import scipy  # which imports its slow parts on their first use

from flp.compiled import lean_kernel, unsigned
from flp.model.arrays import Floats, Ints

FLAT_BELOW = 1e-9  # of a plot's longer side; a shorter one is rounding noise, which must not be stretched
ASSIGNMENT_BUDGET = 2_000_000  # facilities × places over the rotations snapped optimally: about 0.1 s


def rotations(points: Floats, degrees: Floats) -> Floats:
    """The (n, 2) points turned by each angle, as (angles, n, 2)."""
    turned = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * np.radians(degrees))[:, None]
    return turned.view(np.float64).reshape(len(degrees), len(points), 2)


def fitted(plots: Floats, places: Floats) -> Floats:
    """Each of the (plots, n, 2) scaled so that its bounding box is that of the places."""
    scaled = np.empty(plots.shape)
    _fit(np.ascontiguousarray(plots, np.float64), places.min(axis=0), np.ptp(places, axis=0), scaled)
    return scaled


def compacted(plots: Floats, places: Floats) -> Floats:
    """Each plot in the middle of a roomy floor, in its own proportions, with about a place for each point."""
    sides = np.ptp(plots, axis=1, keepdims=True)
    room = np.ptp(places, axis=0)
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
    gaps = (scipy.spatial.distance.cdist(plot, places, "sqeuclidean") for plot in plots)
    return np.array([scipy.optimize.linear_sum_assignment(each)[1] for each in gaps])


def affordable_assignments(facilities: int, places: int) -> int:
    return max(1, ASSIGNMENT_BUDGET // max(1, facilities * places))


@lean_kernel
def _fit(plots: Floats, corner: Floats, sides: Floats, scaled: Floats) -> None:
    """Write the (plots, n, 2) into `scaled`, each filling the box of the (2,) corner and sides."""
    for plot in range(len(plots)):
        left = right = plots[plot, 0, 0]
        top = bottom = plots[plot, 0, 1]
        for i in range(plots.shape[1]):
            left = min(left, plots[plot, i, 0])
            right = max(right, plots[plot, i, 0])
            top = min(top, plots[plot, i, 1])
            bottom = max(bottom, plots[plot, i, 1])
        for axis, low, span in ((0, left, right - left), (1, top, bottom - top)):
            is_flat = span <= FLAT_BELOW * max(right - left, bottom - top)
            for i in range(plots.shape[1]):
                share = 0.5 if is_flat else (plots[plot, i, axis] - low) / span
                scaled[plot, i, axis] = share * sides[axis] + corner[axis]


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

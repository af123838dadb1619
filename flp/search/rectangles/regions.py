"""Where a facility's edges may lie. A region is (2, 4): the least and the most of each of its four edges."""

import numpy as np

from flp.model.arrays import Floats
from flp.model.plan.orientation import OUTWARD
from flp.model.plan.rules.base import Location


def regions_of(location: Location | None, clearances: Floats, bounds: Floats) -> Floats:
    """(r, 2, 4), within the building's bounds. `clearances` are by edge."""
    whole = _within(bounds - OUTWARD * clearances)
    if location is None:
        return whole[None]
    regions = []
    if location.walls is not None:
        for edge, wall in location.walls:
            region, axis = _within(wall), edge % 2
            region[:, axis::2] = whole[:, axis::2]
            region[:, edge] = wall[axis] - OUTWARD[edge] * clearances[edge]
            regions.append(region)
    elif location.near is not None:
        near = location.near + OUTWARD * (np.roll(clearances, 2) + location.reach)
        regions.append(np.array([[*whole[0, :2], *near[:2]], [*near[2:], *whole[1, 2:]]]))
    elif location.inside is not None:
        regions = [_within(box) for box in location.inside]
    return np.clip(np.reshape(regions, (-1, 2, 4)), whole[0], whole[1])


def scaled_location(location: Location | None, origin: Floats, unit: float) -> Location | None:
    """With lengths counted from `origin`, in that unit."""
    if location is None:
        return None

    def scaled(edges: Floats) -> Floats:
        return (edges - np.tile(origin, 2)) / unit

    return Location(
        walls=None if location.walls is None else [(edge, scaled(wall)) for edge, wall in location.walls],
        near=None if location.near is None else scaled(location.near),
        reach=location.reach / unit,
        inside=None if location.inside is None else scaled(location.inside),
    )


def _within(box: Floats) -> Floats:
    return np.array([np.tile(box[:2], 2), np.tile(box[2:], 2)])

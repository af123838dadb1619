"""Which facilities on a plan are next to each other, and which of a REL chart's wishes that meets."""

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import NO_NEEDS
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.rectangles import axis_gaps, centres, gaps, straight_gaps
from flp.model.plan.travel.kinds import travel_in
from flp.model.wishes import Wish

NEIGHBOUR_REACH = 0.5  # metres beyond their clearance, within which two facilities are next to each other
SHARED_WALL = 0.5  # metres over which they must face each other, or the shorter one's whole side


def facing(arrangement: Arrangement) -> np.ndarray:
    """(n, n): which face each other across no more than their clearance, or across an aisle."""
    floor, problem = arrangement.floor, arrangement.problem
    boxes = floor.boxes_in(problem.names, arrangement.layout)
    clearances = np.array([problem.needs.get(name, NO_NEEDS).clearance for name in problem.names])
    apart = axis_gaps(boxes, boxes)
    shortest = (boxes[:, 2:] - boxes[:, :2]).min(axis=1)
    wall = np.minimum(SHARED_WALL * floor.metre, np.minimum.outer(shortest, shortest)) - floor.tolerance
    reach = np.maximum.outer(clearances, clearances) + NEIGHBOUR_REACH * floor.metre
    are_opposite = (-apart.min(axis=0) >= wall) & ~np.eye(len(boxes), dtype=bool)
    are_near = apart.max(axis=0) <= reach
    for strip in floor.boxes["aisles"]:
        is_beside = gaps(boxes, strip[None])[:, 0] <= clearances + NEIGHBOUR_REACH * floor.metre
        is_one_width_apart = np.abs(apart.max(axis=0) - (strip[2:] - strip[:2]).min()) <= 2 * reach
        are_near |= np.outer(is_beside, is_beside) & is_one_width_apart & _on_both_sides(boxes, strip)
    return are_opposite & are_near


def _on_both_sides(boxes: Floats, strip: Floats) -> np.ndarray:
    axis = int(np.argmin(strip[2:] - strip[:2]))
    is_beyond = centres(boxes)[:, axis] > (strip[axis] + strip[axis + 2]) / 2
    return is_beyond[:, None] != is_beyond


def wish_by_walk(arrangement: Arrangement, first: str, second: str, letter: str) -> Wish:
    """An A or an E is met within its walk.

    An X between rooms is met beyond its walk, if they share no wall. Sparks and noise do not keep to the
    aisles, so for a machine it is the straight gap that counts.
    """
    floor, problem = arrangement.floor, arrangement.problem
    i, j = sorted((problem.index[first], problem.index[second]))
    walk = float(travel_in(arrangement).distances[0, i, j])
    wanted = problem.wish_distances.of(letter, floor.unit)
    if letter != "X":
        return Wish(first, second, letter, walk <= wanted + floor.tolerance, walk, max(walk - wanted, 0))
    one, other = (floor.boxes_in([name], arrangement.layout) for name in (first, second))
    are_rooms = all(
        name in problem.facilities and problem.facilities[name].is_room for name in (first, second)
    )
    distance = walk if are_rooms else float(straight_gaps(one, other)[0, 0])
    apart = axis_gaps(one, other)
    share_wall = apart.max() <= floor.tolerance and apart.min() < -floor.tolerance
    is_met = distance >= wanted - floor.tolerance and not share_wall
    return Wish(first, second, letter, bool(is_met), distance, max(wanted - distance, 0))

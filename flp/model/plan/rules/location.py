"""“Must be at”: inside a zone, beside a door, or along an outside wall."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.facilities import OUTSIDE_WALL
from flp.model.floor import ProblemData
from flp.model.layout import Fault, Layout
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import gaps, grown, polygons
from flp.model.plan.rules.base import BoardData, Constraints, Location, Rule, fault_of
from flp.model.words import listed

DOOR_REACH = 1.0  # metres beyond its clearance, within which a facility is at a door
MOST_LISTED = 8


class MustBeAt(Rule):
    def check(self, floor: PlanGeometry, problem: ProblemData) -> None:
        known = problem.floor.locations
        for name, facility in problem.facilities.items():
            if facility.needs.at and facility.needs.at not in known:
                raise InputError(
                    f"“{name}” must be at “{facility.needs.at}”, which is no door or zone of this floor. "
                    f"It can be at {listed(known, MOST_LISTED)}."
                )

    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        for row, facility in enumerate(arrangement.facilities):
            if facility.needs.at and (breach := _breach(arrangement, row, facility.needs.at)):
                yield fault_of(facility.name, breach)

    def constrain(self, constraints: Constraints) -> None:
        wanted = [each.needs.at for each in constraints.facilities]
        locations = {at: _location(constraints.floor, at) for at in set(wanted) if at}
        constraints.locations = [locations.get(at) for at in wanted]

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        facilities = {name: {"at": each.needs.at} for name, each in problem.facilities.items()}
        return BoardData({"doorReach": DOOR_REACH * floor.metre}, facilities)


def _breach(arrangement: Arrangement, row: int, at: str) -> str:
    """Empty where the facility is where it must be."""
    floor = arrangement.floor
    box, clear_zone = arrangement.boxes[row], arrangement.clear_zones[row]
    if at in floor.ends:
        return _door_breach(floor, box, clear_zone, at)
    if len(zones := floor.zone_boxes(at)):
        is_inside = shapely.union_all(polygons(grown(zones, floor.tolerance))).covers(shapely.box(*box))
        return "" if is_inside else f"is not inside “{at}”"
    if arrangement.names[row] in arrangement.docks or is_along_outside_wall(floor, box, clear_zone):
        return ""
    return "has no side along an outside wall"


def _door_breach(floor: PlanGeometry, box: Floats, clear_zone: Floats, door: str) -> str:
    patch = floor.boxes_in([door], Layout())
    excess = gaps(clear_zone[None], patch)[0, 0] - DOOR_REACH * floor.metre
    if excess <= floor.tolerance:
        return ""
    gap = gaps(box[None], patch)[0, 0]
    return (
        f"is {floor.length_in_words(gap)} from “{door}”, "
        f"and must be within {floor.length_in_words(gap - excess)}"
    )


def is_along_outside_wall(floor: PlanGeometry, box: Floats, clear_zone: Floats) -> bool:
    left, bottom, right, top = box
    upright = [[(x, bottom), (x, top)] for x in clear_zone[::2]]
    level = [[(left, y), (right, y)] for y in clear_zone[1::2]]
    walls = floor.outline.boundary.buffer(floor.tolerance)
    return bool(shapely.covers(walls, shapely.linestrings(upright + level)).any())


def _location(floor: PlanGeometry, at: str) -> Location:
    if at == OUTSIDE_WALL:
        return Location(walls=floor.walls)
    if at in floor.ends:
        return Location(near=floor.boxes_in([at], Layout())[0], reach=DOOR_REACH * floor.metre)
    return Location(inside=_largest_boxes(floor.zone_boxes(at)))


def _largest_boxes(boxes: Floats) -> Floats:
    """A zone's rectangles, and those that two of them make where they meet."""
    found = [*boxes]
    for first, second in combinations(boxes, 2):
        low, high = np.minimum(first, second), np.maximum(first, second)
        if (high[:2] <= low[2:]).all():
            found.append(np.array([low[0], high[1], high[2], low[3]]))
            found.append(np.array([high[0], low[1], low[2], high[3]]))
    return np.unique(found, axis=0)

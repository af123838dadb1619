"""Every facility can be reached, and the aisles join up."""

from collections.abc import Iterator

import numpy as np
import shapely

from flp.model.floor import ProblemData
from flp.model.layout import Fault, Point, Rectangle
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import centres, gaps, grown, polygons, rectangles_of
from flp.model.plan.rules.base import BoardData, Constraints, Rule
from flp.model.plan.travel.kinds import travel_in
from flp.model.words import number

FEW_DOORS = 12  # a drawing with more has a door to every room
MARK_SHARE = 0.01  # of the building's longer side, round a gap in the aisles


class Access(Rule):
    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        if arrangement.names:
            yield from travel_in(arrangement).faults()
        yield from self._floor_faults(arrangement)

    def holds(self, arrangement: Arrangement) -> bool:
        is_reached = not arrangement.names or travel_in(arrangement).reaches_all
        return is_reached and not self._floor_faults(arrangement)

    def _floor_faults(self, arrangement: Arrangement) -> list[Fault]:
        if arrangement.floor.aisle_width:  # the solver has yet to join the aisles up
            return []
        return aisle_gaps(arrangement.floor, arrangement.problem)

    def constrain(self, constraints: Constraints) -> None:
        """A search keeps its own ways free, and has its plans checked against this rule."""

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        facilities = {
            name: {"hasFront": each.has_front, "sidesIn": each.sides_in, "sidesOut": each.sides_out}
            for name, each in problem.facilities.items()
        }
        return BoardData(facilities=facilities)


def aisle_gaps(floor: PlanGeometry, problem: ProblemData) -> list[Fault]:
    """What keeps flows from running along the aisles, wherever the facilities stand."""
    if floor.metric != "aisles" or not floor.aisles:
        return []
    if floor.network is None:
        return [Fault("No aisle has its centre line inside the building.", where=floor.aisles[0].place)]
    doors_of_flows = [fault for name, fault in unreached_doors(floor) if name in problem.index]
    return [*network_breaks(floor), *doors_of_flows]


def doors_in_use(floor: PlanGeometry, problem: ProblemData) -> list[str]:
    """Those that an aisle should reach: all, or where there are many, those that a flow or a need names.

    A door that a dock is pinned over is served by the dock.
    """
    named = {*problem.names, *(needs.at for needs in problem.needs.values())}
    pinned = floor.boxes_in(problem.pins, problem.pins)
    is_covered = (gaps(floor.boxes["doors"], pinned) < -floor.tolerance).any(axis=1)
    return [
        name
        for name, has_dock in zip(floor.ends, np.ravel(is_covered), strict=True)
        if (name in named or len(floor.doors) <= FEW_DOORS) and (name in problem.index or not has_dock)
    ]


def unreached_doors(floor: PlanGeometry) -> Iterator[tuple[str, Fault]]:
    strips = polygons(floor.boxes["aisles"])
    for door, patch in zip(floor.doors, polygons(floor.doorways), strict=True):
        nearest = int(shapely.distance(strips, patch).argmin())
        gap = shapely.shortest_line(patch, strips[nearest])
        if gap.length > floor.tolerance:
            at, where = _gap_location(floor, *gap.coords)
            sentence = (
                f"No aisle reaches the door “{door.name}”: there is a gap of "
                f"{floor.length_in_words(gap.length)} to “{floor.aisles[nearest].name}”, at {at}."
            )
            yield door.name, Fault(sentence, where=where)


def network_breaks(floor: PlanGeometry) -> Iterator[Fault]:
    """Each part of the network that is cut off, at its narrowest gap to those before it."""
    assert floor.network is not None
    strips = polygons(floor.boxes["aisles"])
    parts = [shapely.multilinestrings(part.reshape(-1, 2, 2)) for part in floor.network.parts]
    joined = parts.pop(0)
    while parts:
        part = parts.pop(int(shapely.distance(joined, parts).argmin()))
        ends = shapely.shortest_line(joined, part).coords
        first, second = (int(shapely.distance(strips, shapely.Point(end)).argmin()) for end in ends)
        names = " and ".join(dict.fromkeys(f"“{floor.aisles[k].name}”" for k in (first, second)))
        gap = shapely.shortest_line(strips[first], strips[second])
        if gap.length > floor.tolerance:
            at, where = _gap_location(floor, *gap.coords)
            sentence = (
                f"The aisles {names} do not join up: a gap of {floor.length_in_words(gap.length)} at {at}."
            )
        else:
            at, where = _gap_location(floor, *ends)
            sentence = f"The way along {names} is broken at {at}, by an obstacle, a wall or a mere corner."
        yield Fault(sentence, where=where)
        joined = joined.union(part)


def _gap_location(floor: PlanGeometry, start: Point, end: Point) -> tuple[str, Rectangle]:
    """Its middle in words, and a rectangle that marks it."""
    box = np.hstack([np.minimum(start, end), np.maximum(start, end)])[None]
    x, y = centres(box)[0]
    return f"x = {number(x)}, y = {number(y)}", rectangles_of(grown(box, MARK_SHARE * max(floor.sides)))[0]

"""A machine keeps its sides. A room keeps its area, within its limits on shape."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from flp.model.facilities import Facility
from flp.model.floor import ProblemData
from flp.model.layout import Fault
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rules.base import BoardData, Constraints, Rule, fault_of
from flp.model.words import sides_with_unit

AREA_TOLERANCE = 1e-6


class Shape(Rule):
    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        floor, layout = arrangement.floor, arrangement.layout
        for facility in arrangement.facilities:
            breaches = _room_breaches if facility.is_room else _machine_breaches
            for breach in breaches(floor, facility, layout[facility.name][0][2:]):
                yield fault_of(facility.name, breach)
        for first, *copies in _copied_rooms(floor, arrangement.facilities):
            wanted = sorted(layout[first][0][2:])
            for copy in copies:
                sides = sorted(layout[copy][0][2:])
                if not _match(sides, wanted, floor.tolerance):
                    own, other = (sides_with_unit(each, floor.unit) for each in (sides, wanted))
                    yield fault_of(copy, f"is {own}, but its copy “{first}” is {other}", first)

    def constrain(self, constraints: Constraints) -> None:
        facilities = constraints.facilities
        constraints.sides = np.array([each.sides for each in facilities])
        constraints.shortest_sides = np.array([each.shortest_side for each in facilities])
        constraints.is_room = np.array([each.is_room for each in facilities])
        constraints.may_turn = np.array([bool(each.needs.rotate) and not each.is_room for each in facilities])
        constraints.most_growth = constraints.problem.floor.usual_shape.most_growth
        index = constraints.problem.index
        groups = _copied_rooms(constraints.floor, facilities)
        constraints.same_sides = [[index[name] for name in group] for group in groups]

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        facilities = {
            name: {
                "sides": each.sides,
                "area": each.floor_area if each.is_room else None,
                "rotate": bool(each.needs.rotate),
                "maxAspect": float(each.max_aspect),
                "minSide": float(each.min_side),
            }
            for name, each in problem.facilities.items()
        }
        whole = {
            "areaTolerance": AREA_TOLERANCE,
            "mostGrowth": problem.floor.usual_shape.most_growth,
            "copies": _copied_rooms(floor, problem.facilities.values()),
        }
        return BoardData(whole, facilities)


def _copied_rooms(floor: PlanGeometry, facilities: Iterable[Facility]) -> list[list[str]]:
    """The groups of rooms that must have the same sides."""
    if not floor.by_vehicle:
        return []
    groups = defaultdict(list)
    for each in facilities:
        if each.is_room and each.original:
            groups[each.original, each.area, each.max_aspect, each.min_side].append(each.name)
    return [names for names in groups.values() if len(names) > 1]


def _match(sides: Iterable[float], wanted: Iterable[float], tolerance: float) -> bool:
    return all(abs(side - other) <= tolerance for side, other in zip(sides, wanted, strict=True))


def _room_breaches(floor: PlanGeometry, room: Facility, sides: tuple[float, float]) -> Iterator[str]:
    short, long = sorted(sides)
    area = short * long
    growth = area / room.floor_area - 1
    most_growth = room.usual_shape.most_growth
    if most_growth and growth > most_growth + AREA_TOLERANCE:
        yield f"has an area of {area:.7g}, and may have {room.floor_area * (1 + most_growth):.7g} at most"
    elif not -AREA_TOLERANCE <= growth <= most_growth + AREA_TOLERANCE:
        yield f"has an area of {area:.7g}, and needs {room.floor_area:.7g}"
    if long > room.max_aspect * short + floor.tolerance:
        yield f"is {long / short:.2f} times as long as wide, and the limit is {room.max_aspect:g}"
    if short < room.min_side - floor.tolerance:
        yield f"is {floor.length_in_words(short)} wide, and needs {floor.length_in_words(room.min_side)}"


def _machine_breaches(floor: PlanGeometry, machine: Facility, sides: tuple[float, float]) -> Iterator[str]:
    if _match(sides, machine.sides, floor.tolerance):
        return
    if not _match(sides, machine.sides[::-1], floor.tolerance):
        yield "is {:g} × {:g}, but its sides are {:g} × {:g}".format(*sides, *machine.sides)
    elif not machine.needs.rotate:
        yield "is turned, which it may not be"

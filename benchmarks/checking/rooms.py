"""Rooms under the metric `travel`: their doors, their copies, the stairs, and the waste."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import shapely

from benchmarks.checking.plan import Breach, Plan
from benchmarks.checking.shapes import EAST, NORTH, SOUTH, WEST, Rectangle, box, gap, strip

DOOR_WIDTH = 1.0  # metres
USEFUL_SQUARE = 1.5  # metres


class Wall(NamedTuple):
    """A stretch of one edge of a rectangle."""

    edge: int
    place: Rectangle

    @property
    def length(self) -> float:
        return max(self.place[2:])


def door_wall(plan: Plan, name: str) -> Wall | None:
    """The wall in whose middle a room has its door."""
    host = plan.needs(name).entered_from
    return _longest_shared_wall(plan, plan.places[name], [plan.places[host]] if host else plan.aisles)


def room_breaches(plan: Plan) -> Iterator[Breach]:
    rooms = [name for name in plan.places if plan.is_room(name)]
    for name in rooms:
        needs_door = plan.aisles or plan.needs(name).entered_from
        if needs_door and door_wall(plan, name) is None:
            yield Breach("door", (name,))
    for stair in plan.floor.stairs:
        if plan.aisles and _longest_shared_wall(plan, stair.place, plan.aisles) is None:
            yield Breach("stair", (stair.name,))
    copies = defaultdict(list)
    for name in rooms:
        original, _, number = name.rpartition(" #")
        if original and number.isdigit():
            copies[original, plan.problem.areas[name]].append(name)
    for names in copies.values():
        for one, other in pairwise(names):
            sides = zip(sorted(plan.places[one][2:]), sorted(plan.places[other][2:]), strict=True)
            if any(abs(first - second) > 2 * plan.slack for first, second in sides):
                yield Breach("copies", (one, other))


def waste(plan: Plan) -> shapely.Geometry:
    solids = [box(place) for place in (*plan.places.values(), *plan.obstacles)]
    free = plan.building.difference(shapely.union_all(solids))
    corridors = shapely.union_all([box(aisle) for aisle in plan.aisles])
    half = USEFUL_SQUARE * plan.metre / 2 - plan.slack
    centres = free.difference(_swept(free.boundary, half))
    covered = [piece.union(_swept(piece.boundary, half)) for piece in shapely.get_parts(centres)]
    reached = [piece for piece in covered if piece.intersection(corridors).area > 0]
    return free.difference(shapely.union_all([corridors, *reached]))


def _swept(lines: shapely.Geometry, half: float) -> shapely.Geometry:
    """All that a square covers while its centre runs along the lines."""
    hulls = []
    for line in shapely.get_parts(lines):
        for ends in pairwise(line.coords):
            squares = [box((x, y, 0, 0), half) for x, y in ends]
            hulls.append(shapely.MultiPolygon(squares).convex_hull)
    return shapely.union_all(hulls)


def _longest_shared_wall(plan: Plan, place: Rectangle, others: list[Rectangle]) -> Wall | None:
    """None where none is wide enough for a door."""
    best = None
    for edge in (SOUTH, NORTH, WEST, EAST):
        for wall in _shared_walls(place, edge, others, plan.slack):
            if best is None or wall.length > best.length + plan.slack:
                best = wall
    if best is None or best.length < DOOR_WIDTH * plan.metre - plan.slack:
        return None
    return best


def _shared_walls(place: Rectangle, edge: int, others: list[Rectangle], slack: float) -> list[Wall]:
    """Stretches that touch are joined."""
    side = strip(place, edge)
    along = 1 - edge % 2
    touching = [other for other in others if gap(side, other) <= slack]
    spans: list[list[float]] = []
    for other in sorted(touching, key=lambda each: each[along]):
        start = max(side[along], other[along])
        end = min(side[along] + side[along + 2], other[along] + other[along + 2])
        if spans and start <= spans[-1][1] + slack:
            spans[-1][1] = max(spans[-1][1], end)
        else:
            spans.append([start, end])
    if along == 0:
        return [Wall(edge, (start, side[1], end - start, 0)) for start, end in spans]
    return [Wall(edge, (side[0], start, 0, end - start)) for start, end in spans]

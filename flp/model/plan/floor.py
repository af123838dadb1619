"""A floor in real units: a building with obstacles, aisles, doors and zones. docs/plans.md has its rules."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.facilities import OUTSIDE_WALL, USUAL_SHAPE, Facility, RoomShape
from flp.model.floor import Floor, ProblemData
from flp.model.grid.floor import GridFloor
from flp.model.layout import ROTATIONS, Fault, Layout, Place, Position, are_turned_alike, rotation_of
from flp.model.limits import MAX_PLAN_FACILITIES
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.neighbours import facing, wish_by_walk
from flp.model.plan.orientation import is_crosswise, position_at, rotation_by_shape
from flp.model.plan.parts import checked_rectangle
from flp.model.plan.rectangles import boxes_of, gaps
from flp.model.plan.remarks import plan_remarks
from flp.model.plan.rules import RULES
from flp.model.plan.scene import coordinates_rows, plan_scene
from flp.model.plan.travel.kinds import travel_in
from flp.model.scene import Scene, centre_of, corners
from flp.model.vehicles import USUAL_NAME, Vehicle
from flp.model.wishes import Wish
from flp.model.words import counted, number, sides_with_unit

ROOM_WITH_DOOR = RoomShape(max_aspect=2.0, min_side=1.5, most_growth=0.2)  # in metres, under `travel`
SHARE_OF_AISLE = 2 / 3  # the width of a vehicle that is not given, over that of the narrowest aisle
WIDTH_WITHOUT_AISLES = 1.0  # metres
SAME_SIZE = 1e-7  # of a side
DISTANCES_IN_WORDS = {
    "rectilinear": "rectilinear distance",
    "euclidean": "straight-line distance",
    "aisles": "distance along the aisles",
    "travel": "distance as each trip is driven",
}


@dataclass(frozen=True)
class PlanFloor(PlanGeometry, Floor):
    """A building in real units, with y upwards. A rectangle is (x, y, width, length), from its lower left.

    building:      pieces that unite, each a rectangle or a polygon's corners.
    obstacles, aisles, doors, zones, stairs: rectangles, as a list or by name. Doors and zones need names.
    metric:        "rectilinear", "euclidean", "travel", or "aisles", which is the default once there are any.
    aisle_width:   lets the solver lay aisles of this width, besides those that are drawn.
    vehicle_width: under "travel", that of the one vehicle of a problem that lists none.
    planned:       the names of aisles that are not there today. They serve every layout but today's.
    replaced:      the names of aisles that serve only today's layout.
    """

    is_plan = True
    kind_in_words = "a building in real units"

    @classmethod
    def rectangle(cls, width: float, length: float, **options: Any) -> PlanFloor:
        return cls((corners(checked_rectangle((0, 0, width, length), "The building")),), **options)

    @property
    def figures(self) -> int:
        return 2 * sum(map(len, self.building)) + 4 * sum(map(len, self.boxes.values()))

    @property
    def locations(self) -> list[str]:
        return [*dict.fromkeys(part.name for part in (*self.doors, *self.zones)), OUTSIDE_WALL]

    @property
    def usual_shape(self) -> RoomShape:
        if not self.by_vehicle:
            return USUAL_SHAPE
        return ROOM_WITH_DOOR._replace(min_side=ROOM_WITH_DOOR.min_side * self.metre)

    @property
    def usual_vehicle(self) -> Vehicle:
        widths = [min(aisle.place[2:]) for aisle in self.aisles]
        if self.aisle_width:
            widths.append(self.aisle_width)
        usual = SHARE_OF_AISLE * min(widths) if widths else WIDTH_WITHOUT_AISLES * self.metre
        return Vehicle(USUAL_NAME, self.vehicle_width or usual)

    def with_metric(self, metric: str) -> PlanFloor:
        return replace(self, metric=metric)

    def as_planned(self) -> PlanFloor:
        return replace(self.under(Layout()), planned=())

    def cells_for_study(self, count: int) -> GridFloor:
        columns = math.ceil(math.sqrt(count))
        return GridFloor.rectangle(math.ceil(count / columns), columns)

    def check(self, problem: ProblemData) -> None:
        if not 1 <= len(problem.facilities) <= MAX_PLAN_FACILITIES:
            raise InputError(
                f"A plan holds 1 to {MAX_PLAN_FACILITIES} facilities, not {len(problem.facilities):,}."
            )
        if both := self.ends.keys() & {*problem.areas, *problem.footprints}:
            raise InputError(f"“{min(both)}” is both a door and a facility with a size. Rename one of them.")
        for rule in RULES:
            rule.check(self, problem)

    def checked(self, problem: ProblemData, layout: Layout, subject: str) -> Layout:
        if doors := self.ends.keys() & layout.keys():
            raise InputError(f"{subject}: “{min(doors)}” is a door, which has its place already.")
        positions = {
            name: _checked_position(facility, layout[name], subject)
            for name, facility in problem.facilities.items()
            if layout.get(name)
        }
        aisles = [checked_rectangle(aisle, f"{subject}: an aisle") for aisle in layout.aisles]
        return Layout(positions, aisles=aisles, is_today=layout.is_today)

    def carried(self, problem: ProblemData, layout: Layout, are_pins: bool) -> Layout:
        """A facility whose size has changed keeps its centre."""
        positions = {
            name: _resized(problem.facilities[name], position)
            for name, position in layout.items()
            if name in problem.facilities and _is_rectangle(position[0])
        }
        return Layout(positions, aisles=layout.aisles if self.aisle_width else ())

    def separations(self, problem: ProblemData, layout: Layout) -> Floats:
        """Where several vehicles carry a flow, the mean of their distances."""
        distances = self.trip_distances(problem, layout)
        if len(distances) == 1:
            return distances[0]
        trips = problem.routed_weights
        total = trips.sum(axis=0)
        return np.divide((trips * distances).sum(axis=0), total, out=distances[0].copy(), where=total > 0)

    def trip_distances(self, problem: ProblemData, layout: Layout) -> Floats:
        return travel_in(Arrangement(self, problem, layout)).distances

    def neighbours(self, problem: ProblemData, layout: Layout) -> np.ndarray:
        return facing(Arrangement(self, problem, layout))

    def wishes(self, problem: ProblemData, layout: Layout) -> list[Wish]:
        if not self.by_vehicle:
            return super().wishes(problem, layout)
        arrangement = Arrangement(self, problem, layout)
        return [wish_by_walk(arrangement, *rating) for rating in problem.strong_ratings]

    def faults(self, problem: ProblemData, layout: Layout) -> list[Fault]:
        arrangement = Arrangement(self, problem, layout)
        return [fault for rule in RULES for fault in rule.faults(arrangement)]

    def keeps_rules(self, problem: ProblemData, layout: Layout) -> bool:
        arrangement = Arrangement(self, problem, layout)
        return all(rule.holds(arrangement) for rule in RULES)

    def remarks(self, problem: ProblemData, layout: Layout | None = None) -> list[Fault]:
        return plan_remarks(self, problem, layout or Layout())

    def scene(self, problem: ProblemData, layout: Layout) -> Scene:
        return plan_scene(Arrangement(self, problem, layout))

    def digest(self, problem: ProblemData) -> bytes:
        """Stored results name their problem by a hash of this, so it must not change for an old problem."""
        floor = self.building, self.unit, self.metric, self.aisle_width, self.doors, self.zones
        ends = [(k, name) for k, name in enumerate(problem.names) if name in self.ends]
        facilities = [
            _needs_digest(each, problem.pins.get(name)) for name, each in problem.facilities.items()
        ]
        boxes = [self.boxes[kind].tobytes() for kind in ("obstacles", "aisles", "doors", "zones")]
        digest = ascii((floor, ends, facilities)).encode() + b"|".join(boxes)
        return digest + self._travel_digest(problem)

    def _travel_digest(self, problem: ProblemData) -> bytes:
        """Of all that format version 3 added. Empty where the problem has none of it."""
        sides = [
            (
                tuple(map(float, each.clearances)),
                float(each.operator_depth),
                each.sides_in,
                each.sides_out,
                rotation_of(problem.pins.get(name)),
            )
            for name, each in problem.facilities.items()
            if each.has_front
        ]
        added: list[object] = [sides, problem.gaps, self.stairs, self.replaced]
        if self.by_vehicle:
            hosts = [problem.index.get(each.needs.entered_from) for each in problem.facilities.values()]
            ratings = [
                (problem.index[a], problem.index[b], letter) for a, b, letter in problem.strong_ratings
            ]
            widths = [float(vehicle.width) for vehicle in problem.fleet]
            added += [
                [aisle.one_way for aisle in self.aisles],
                hosts,
                ratings,
                problem.wish_distances,
                widths,
            ]
        return ascii(added).encode() if any(added) else b""

    def in_words(self, problem: ProblemData) -> str:
        building = f"A building of {sides_with_unit(self.sides, self.unit)}"
        parts = [
            counted(len(boxes), kind.removesuffix("s")) for kind, boxes in self.boxes.items() if len(boxes)
        ]
        if parts:
            building += f" with {', '.join(parts)}"
        share = sum(each.floor_area for each in problem.facilities.values()) / self.outline.area
        return f"{building}; facilities take {share:.0%} of it; {DISTANCES_IN_WORDS[self.metric]}"

    def describe(self, places: Sequence[Place]) -> str:
        x, y = centre_of(places[0])
        words = f"x = {number(x)}, y = {number(y)} ({sides_with_unit(places[0][2:], self.unit)}"
        rotation = rotation_of(places)
        return f"{words}, turned {rotation}°)" if rotation else f"{words})"

    def distance_moved(self, before: Sequence[Place], after: Sequence[Place]) -> float:
        return math.dist(centre_of(before[0]), centre_of(after[0]))

    def coordinates_table(self, problem: ProblemData, layout: Layout) -> list[dict[str, Any]]:
        return coordinates_rows(problem, layout)

    def is_same_place(self, before: Sequence[Place], after: Sequence[Place]) -> bool:
        shifts = (abs(one - other) for one, other in zip(before[0], after[0], strict=True))
        return max(shifts) <= self.tolerance and are_turned_alike(before, after)

    def keeps_pin(self, pin: Sequence[Place], places: Sequence[Place]) -> bool:
        return self.is_same_place(pin, places)

    def collisions(self, first: Sequence[Sequence[Place]], second: Sequence[Sequence[Place]]) -> np.ndarray:
        first_boxes = boxes_of(place for (place,) in first)
        second_boxes = boxes_of(place for (place,) in second)
        return gaps(first_boxes, second_boxes) < -self.tolerance


def plan_of(problem: ProblemData) -> PlanFloor:
    if not isinstance(problem.floor, PlanFloor):
        raise InputError("This floor is not a building in real units.")
    return problem.floor


def _is_rectangle(place: Place) -> bool:
    return len(place) == 4 and not isinstance(place, str)


def _checked_position(facility: Facility, given: Position, subject: str) -> Position:
    name = facility.name
    if len(given) > 1:
        raise InputError(f"{subject}: “{name}” needs a list of one (x, y, width, length).")
    place = checked_rectangle(given[0], f"{subject}: the place of “{name}”")
    if given.rotation is not None and given.rotation not in ROTATIONS:
        raise InputError(
            f"{subject}: the rotation of “{name}” must be 0, 90, 180 or 270, not {given.rotation}."
        )
    by_shape = rotation_by_shape(facility, place)
    if given.rotation is None or facility.is_room:
        return Position.turned([place], by_shape)
    shows_its_turn = facility.sides[0] != facility.sides[1] and place[2] != place[3]
    if shows_its_turn and is_crosswise(given.rotation) != is_crosswise(by_shape):
        raise InputError(
            f"{subject}: “{name}” has a rotation of {given.rotation}°, "
            f"but its place is {place[2]:g} × {place[3]:g}, which lies the other way."
        )
    return Position.turned([place], int(given.rotation))


def _resized(facility: Facility, position: Position) -> Position:
    place = position[0]
    if facility.is_room:
        return _resized_room(facility, position)
    rotation = position.rotation
    by_shape = rotation_by_shape(facility, place)
    keeps_rotation = facility.has_front or facility.sides[0] == facility.sides[1]
    if rotation is None or (not keeps_rotation and is_crosswise(rotation) != is_crosswise(by_shape)):
        rotation = by_shape  # whichever way round is nearer
    resized = position_at(facility, centre_of(place), rotation)
    if np.allclose(resized[0][2:], place[2:], rtol=SAME_SIZE, atol=0):
        return Position.turned([place], rotation)
    return resized


def _resized_room(room: Facility, position: Position) -> Position:
    place = position[0]
    growth = place[2] * place[3] / room.floor_area - 1
    if -SAME_SIZE <= growth <= room.usual_shape.most_growth + SAME_SIZE:
        return Position.turned([place], 0)
    factor = math.sqrt(room.floor_area / (place[2] * place[3]))
    width, length = place[2] * factor, place[3] * factor
    x, y = centre_of(place)
    return Position.turned([(x - width / 2, y - length / 2, width, length)], 0)


def _needs_digest(facility: Facility, pin: Position | None) -> tuple[object, ...]:
    needs = facility.needs
    lengths = map(float, (facility.max_aspect, facility.min_side, needs.clearance))
    return facility.area, facility.footprint, bool(needs.rotate), *lengths, needs.at, pin

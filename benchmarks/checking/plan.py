"""A layout on its floor, and the rules that hold under every metric."""

import math
from collections.abc import Iterator, Mapping
from itertools import combinations, product
from typing import Any, NamedTuple

import shapely

import flp
from benchmarks.checking.shapes import EDGES, Rectangle, as_line, box, gap, grown, straight_gap, strip
from flp.model.facilities import Needs

METRES = {"mm": 0.001, "cm": 0.01, "in": 0.0254, "ft": 0.3048, "yd": 0.9144}
SIDES = "left", "front", "right", "back"  # at a rotation of 0, in the order of EDGES
SLACK = 1e-6  # of the building's longer side, and of an area


class Breach(NamedTuple):
    rule: str
    names: tuple[str, ...] = ()


class Plan:
    usual_aspect = 3.0
    usual_side = 0.0  # metres
    most_growth = 0.0

    def __init__(self, problem: flp.Problem, layout: Mapping[str, Any]) -> None:
        floor: Any = problem.floor
        self.problem = problem
        self.floor = floor
        self.metre = 1 / METRES.get(floor.unit, 1.0)
        self.places: dict[str, Rectangle] = {name: places[0] for name, places in layout.items()}
        self.rotations: dict[str, int] = getattr(layout, "rotations", {})
        self.building = shapely.union_all([shapely.Polygon(ring) for ring in floor.building])
        left, bottom, right, top = self.building.bounds
        self.slack = SLACK * max(right - left, top - bottom)
        self._tolerant_building = self.building.buffer(self.slack, join_style="mitre")
        absent = floor.planned if getattr(layout, "is_today", False) else floor.replaced
        self.drawn_aisles = [part for part in floor.aisles if part.name not in absent]
        self.laid_aisles: list[Rectangle] = list(getattr(layout, "aisles", ()))
        self.aisles = [part.place for part in self.drawn_aisles] + self.laid_aisles
        self.doors = {part.name: part.place for part in floor.doors}
        self.obstacles = [part.place for part in (*floor.obstacles, *floor.stairs)]

    def needs(self, name: str) -> Needs:
        return self.problem.needs.get(name, Needs())

    def is_room(self, name: str) -> bool:
        return name in self.problem.areas and name not in self.problem.footprints

    def footprint(self, name: str) -> tuple[float, float]:
        return self.problem.footprints.get(name, (1.0, 1.0))

    def rotation(self, name: str) -> int:
        if name in self.rotations:
            return self.rotations[name]
        is_as_given = math.dist(self.places[name][2:], self.footprint(name)) <= self.slack
        return 0 if is_as_given else 90

    def edge(self, name: str, side: str) -> int:
        """The one of EDGES at which a machine has that side."""
        return (SIDES.index(side) + self.rotation(name) // 90) % 4

    def clearances(self, name: str) -> list[float]:
        """At each of EDGES."""
        needs = self.needs(name)
        clearances = [needs.clearance for _ in EDGES]
        given = needs.side_clearance, needs.front_clearance, needs.side_clearance, needs.back_clearance
        for side, clearance in zip(SIDES, given, strict=True):
            if clearance is not None and not self.is_room(name):
                clearances[self.edge(name, side)] = clearance
        return clearances

    def is_inside(self, shape: shapely.Geometry) -> bool:
        return self._tolerant_building.covers(shape)

    def overlaps(self, place: Rectangle, others: list[Rectangle]) -> bool:
        return any(gap(place, other) < -self.slack for other in others)

    def stands_as_in(self, name: str, layout: flp.Layout) -> bool:
        is_in_place = math.dist(self.places[name], layout[name][0]) <= 2 * self.slack
        return is_in_place and self.rotations.get(name) in (None, layout[name].rotation)

    def moved(self) -> set[str]:
        return {name for name in self.places if not self.stands_as_in(name, self.problem.current)}

    def breaches(self) -> list[Breach]:
        placed = self.places | self.doors
        if missing := [name for name in self.problem.names if name not in placed]:
            return [Breach("no place", (name,)) for name in missing]
        found = [Breach(rule, (name,)) for name in self.places for rule in self._broken_by(name)]
        found += self._clearance_breaches()
        found += self._gap_breaches()
        found += self._laid_aisle_breaches()
        found += self.access_breaches()
        return found

    def access_breaches(self) -> Iterator[Breach]:
        """Each metric has its own."""
        raise NotImplementedError

    def _broken_by(self, name: str) -> list[str]:
        place = self.places[name]
        clear_zone = grown(place, self.clearances(name))
        is_pinned = name in self.problem.pins
        is_dock = is_pinned and not self.is_inside(box(place))
        rules = {
            "shape": self._has_room_shape(name) if self.is_room(name) else self._has_footprint(name),
            "wall": is_dock or self.is_inside(box(clear_zone)),
            "obstacle": not self.overlaps(clear_zone, self.obstacles),
            "on an aisle": not self.overlaps(place, self.aisles),
            "on a door": is_pinned or not self.overlaps(place, list(self.doors.values())),
            "operator": self._is_operator_safe(name),
            "pin": not is_pinned or self.stands_as_in(name, self.problem.pins),
            "location": self._is_where_it_must_be(name),
        }
        return [rule for rule, is_kept in rules.items() if not is_kept]

    def _has_footprint(self, name: str) -> bool:
        width, length = self.footprint(name)
        if self.rotation(name) in (90, 270):
            if not self.needs(name).rotate and width != length:
                return False
            width, length = length, width
        return math.dist(self.places[name][2:], (width, length)) <= self.slack

    def _has_room_shape(self, name: str) -> bool:
        needs = self.needs(name)
        area = self.problem.areas[name]
        short, long = sorted(self.places[name][2:])
        least_side = needs.min_side
        if least_side is None:
            least_side = min(self.usual_side * self.metre, math.sqrt(area))
        has_area = 1 - SLACK <= short * long / area <= 1 + self.most_growth + SLACK
        max_aspect = needs.max_aspect or self.usual_aspect
        has_aspect = long <= max_aspect * short + self.slack
        return has_area and has_aspect and short >= least_side - self.slack

    def _is_operator_safe(self, name: str) -> bool:
        depth = self.needs(name).front_clearance
        if not depth or self.is_room(name):
            return True
        return not self.overlaps(strip(self.places[name], self.edge(name, "front"), depth), self.aisles)

    def _is_where_it_must_be(self, name: str) -> bool:
        place = self.places[name]
        at = self.needs(name).at
        if not at:
            return True
        if at in self.doors:
            return gap(place, self.doors[at]) <= max(self.clearances(name)) + self.metre + self.slack
        if at == "outside wall":
            return any(self._lies_along_wall(name, edge) for edge in EDGES)
        pieces = [box(part.place, self.slack) for part in self.floor.zones if part.name == at]
        return shapely.union_all(pieces).covers(box(place))

    def _lies_along_wall(self, name: str, edge: int) -> bool:
        clear_strip = strip(self.places[name], edge, self.clearances(name)[edge])
        return self.building.boundary.buffer(self.slack).covers(as_line(strip(clear_strip, edge)))

    def _clearance_breaches(self) -> Iterator[Breach]:
        zones = {name: grown(place, self.clearances(name)) for name, place in self.places.items()}
        for one, other in combinations(self.places, 2):
            least = min(gap(zones[one], self.places[other]), gap(zones[other], self.places[one]))
            if least < -self.slack:
                yield Breach("clearance", (one, other))

    def _gap_breaches(self) -> Iterator[Breach]:
        for bounds in self.problem.gaps:
            firsts = self._things_called(bounds.first)
            seconds = self._things_called(bounds.second)
            for one, other in product(firsts, seconds):
                if one == other:
                    continue
                length = min(straight_gap(*pair) for pair in product(firsts[one], seconds[other]))
                if bounds.least is not None and length < bounds.least - self.slack:
                    yield Breach("least gap", (one, other))
                if bounds.most is not None and length > bounds.most + self.slack:
                    yield Breach("greatest gap", (one, other))

    def _things_called(self, name: str) -> dict[str, list[Rectangle]]:
        """A facility, a door, a zone or the members of a group, each with its rectangles."""
        placed = self.places | self.doors
        if name in placed:
            return {name: [placed[name]]}
        if pieces := [part.place for part in self.floor.zones if part.name == name]:
            return {name: pieces}
        return {each: [place] for each, place in self.places.items() if self.needs(each).group == name}

    def _laid_aisle_breaches(self) -> Iterator[Breach]:
        for aisle in self.laid_aisles:
            is_as_wide = abs(min(aisle[2:]) - self.floor.aisle_width) <= self.slack
            if not is_as_wide or self.overlaps(aisle, self.obstacles) or not self.is_inside(box(aisle)):
                yield Breach(f"the laid aisle {aisle}")

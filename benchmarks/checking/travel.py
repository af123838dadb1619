"""The metric `travel`: every trip as its vehicle drives it, and the rules that follow from that."""

import math
from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np

from benchmarks.checking.driving import SLANT_STEP, Grid, Stop, slanted_walls
from benchmarks.checking.flows import Load, loads
from benchmarks.checking.plan import SIDES, Breach, Plan
from benchmarks.checking.rooms import Wall, door_wall, room_breaches
from benchmarks.checking.shapes import EDGES, Point, along_axes, centre, strip

PERSON_WIDTH = 0.8  # metres

Trip = tuple[str, str]


class TravelCheck(Plan):
    usual_aspect = 2.0
    usual_side = 1.5
    most_growth = 0.2

    def access_breaches(self) -> Iterator[Breach]:
        yield from room_breaches(self)
        for distances in self.distances:
            for trip, distance in distances.items():
                if distance == math.inf:
                    yield Breach("no way", trip)
        for name in self._out_of_reach():
            yield Breach("out of reach", (name,))

    def cost(self) -> float:
        """A trip that has no way is scored generously."""
        index = self.problem.index
        costs = []
        for load, distances in zip(self._loads, self.distances, strict=True):
            for (source, target), distance in distances.items():
                length = distance if distance < math.inf else self._generous_distance(source, target)
                costs.append(load.weights[index[source], index[target]] * length)
        return math.fsum(costs)

    def cost_tolerance(self) -> float:
        """Two staircases for one slanted wall differ by a few steps."""
        error = 4 * SLANT_STEP * self.metre if slanted_walls(self) else 10 * self.slack
        return error * sum(load.weights.sum() for load in self._loads)

    @cached_property
    def distances(self) -> list[dict[Trip, float]]:
        """Of each vehicle's trips. Infinite where it has no way."""
        return [self._distances_of(load) for load in self._loads]

    @cached_property
    def _loads(self) -> list[Load]:
        return loads(self)

    @cached_property
    def _door_walls(self) -> dict[str, Wall]:
        walls = {name: door_wall(self, name) for name in self.places if self.is_room(name)}
        return {name: wall for name, wall in walls.items() if wall}

    @cached_property
    def _on_foot(self) -> Grid:
        return self._grid(PERSON_WIDTH * self.metre)

    def _grid(self, width: float) -> Grid:
        points = [centre(place) for place in (self.places | self.doors).values()]
        points += [centre(wall.place) for wall in self._door_walls.values()]
        return Grid(self, width, points)

    def _distances_of(self, load: Load) -> dict[Trip, float]:
        names = self.problem.names
        distances = {}
        driven = defaultdict(list)
        for i, j in np.argwhere(load.weights):
            source, target = names[i], names[j]
            if source == target:
                continue
            if self._suite(source)[-1] == self._suite(target)[-1]:
                distances[source, target] = self._within_suite(source, target)
            else:
                driven[source].append(target)
        grid = self._grid(load.width)
        for source, targets in driven.items():
            starts = self._stops(grid, source, is_leaving=True)
            ends = [self._stops(grid, target, is_leaving=False) for target in targets]
            for target, distance in zip(targets, grid.distances(starts, ends), strict=True):
                distances[source, target] = distance + self._indoors(source) + self._indoors(target)
        return distances

    def _suite(self, name: str) -> list[str]:
        """A facility, and the rooms through which it is left."""
        rooms = [name]
        while rooms[-1] in self._door_walls and (host := self.needs(rooms[-1]).entered_from):
            rooms.append(host)
        return rooms

    def _within_suite(self, source: str, target: str) -> float:
        """Through the doors that lie between the two. So a room is no way from the one that it opens on."""
        outwards = self._suite(source)
        inwards = self._suite(target)
        way = [name for name in outwards if name not in inwards]
        way += [name for name in reversed(inwards) if name not in outwards]
        return self._walk(way)

    def _indoors(self, name: str) -> float:
        """From a room's door to that of its suite."""
        rooms = self._suite(name)
        return self._walk([room for room in rooms if room in self._door_walls])

    def _walk(self, rooms: list[str]) -> float:
        """From door to door."""
        doors = [centre(self._door_walls[name].place) for name in rooms]
        return sum(map(along_axes, doors, doors[1:]))

    def _served_walls(self, name: str, *, is_leaving: bool) -> list[Wall]:
        name = self._suite(name)[-1]
        if self.is_room(name):
            return self._all_walls(name)
        edges = [self.edge(name, side) for side in self._sides(name, is_leaving)]
        return [Wall(edge, strip(self.places[name], edge)) for edge in edges]

    def _all_walls(self, name: str) -> list[Wall]:
        """A room with a door has only that way in."""
        name = self._suite(name)[-1]
        if name in self._door_walls:
            return [self._door_walls[name]]
        return [Wall(edge, strip(self.places[name], edge)) for edge in EDGES]

    def _stops(self, grid: Grid, name: str, *, is_leaving: bool) -> list[Stop]:
        if name in self.doors:
            return grid.stops_at_door(self.doors[name])
        walls = self._served_walls(name, is_leaving=is_leaving)
        return [stop for wall in walls for stop in grid.stops_at_wall(wall)]

    def _stops_on_foot(self, name: str) -> list[Stop]:
        if name in self.doors:
            return self._on_foot.stops_at_door(self.doors[name])
        return [stop for wall in self._all_walls(name) for stop in self._on_foot.stops_at_wall(wall)]

    def _middles(self, name: str, *, is_leaving: bool) -> list[Point]:
        if name in self.doors:
            return [centre(self.doors[name])]
        return [centre(wall.place) for wall in self._served_walls(name, is_leaving=is_leaving)]

    def _sides(self, name: str, is_leaving: bool) -> tuple[str, ...]:
        needs = self.needs(name)
        if is_leaving and needs.loads_out:
            return (needs.loads_out,)
        if needs.loads_in:
            return (needs.loads_in,)
        if needs.front_clearance:
            return ("front",)
        width, length = self.footprint(name)
        if width == length:
            return SIDES
        return ("front", "back") if width > length else ("left", "right")

    def _generous_distance(self, source: str, target: str) -> float:
        [distance] = self._on_foot.distances(self._stops_on_foot(source), [self._stops_on_foot(target)])
        if distance < math.inf:
            return distance + self._indoors(source) + self._indoors(target)
        ends = product(self._middles(source, is_leaving=True), self._middles(target, is_leaving=False))
        return min(along_axes(start, end) for start, end in ends)

    def _out_of_reach(self) -> Iterator[str]:
        if not self.aisles and not self.doors:
            return
        grid = self._on_foot
        entries = [node for aisle in self.aisles for node in grid.free_nodes_in(aisle)]
        entries += [stop.node for door in self.doors.values() for stop in grid.stops_at_door(door)]
        reached = set(grid.regions[entries].tolist())
        for name in self.places:
            if not any(grid.regions[stop.node] in reached for stop in self._stops_on_foot(name)):
                yield name

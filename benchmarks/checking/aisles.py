"""The metrics `rectilinear`, `euclidean` and `aisles`."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise, permutations, product
from typing import NamedTuple

import shapely

from benchmarks.checking.plan import Breach, Plan
from benchmarks.checking.shapes import (
    EAST,
    EDGES,
    NORTH,
    Point,
    Rectangle,
    along_axes,
    box,
    centre,
    centre_line,
    gap,
    strip,
)

Node = tuple[int, Point]  # an aisle's number, and a point on its centre line
Graph = Mapping[Node, list[Node]]


class Leg(NamedTuple):
    length: float
    aisle: int
    foot: Point

    @property
    def node(self) -> Node:
        return self.aisle, self.foot


NO_LEG = Leg(math.inf, -1, (0, 0))


class Check(Plan):
    @property
    def is_routed(self) -> bool:
        return self.floor.metric == "aisles"

    def access_breaches(self) -> Iterator[Breach]:
        if not self.is_routed:
            return
        for name in self.places:
            if self.leg(name) is None:
                yield Breach("walled in", (name,))
        for name, door in self.doors.items():
            is_reached = any(gap(door, aisle) <= self.slack for aisle in self.aisles)
            if self.floor.aisle_width and not is_reached:
                yield Breach("no aisle at a door", (name,))

    def cost(self) -> float:
        distances = self.distances()
        pairs = permutations(enumerate(self.problem.names), 2)
        return math.fsum(self.problem.weights[i, j] * distances[a][b] for (i, a), (j, b) in pairs)

    def cost_tolerance(self) -> float:
        if not self.is_routed:
            return 0.0
        return 10 * self.slack * abs(self.problem.weights).sum()

    def distances(self) -> dict[str, dict[str, float]]:
        names = self.problem.names
        if not self.is_routed:
            centres = {name: centre(place) for name, place in (self.places | self.doors).items()}
            measure = math.dist if self.floor.metric == "euclidean" else along_axes
            return {a: {b: measure(centres[a], centres[b]) for b in names} for a in names}
        legs = {name: self.leg(name) or NO_LEG for name in names}
        graph = self._graph([leg.node for leg in legs.values()])
        distances: dict[str, dict[str, float]] = {name: {} for name in names}
        for source, first in legs.items():
            ways = _shortest(graph, first.node)
            for target, last in legs.items():
                distances[source][target] = first.length + ways.get(last.node, math.inf) + last.length
        return distances

    def leg(self, name: str) -> Leg | None:
        """The shortest."""
        if name in self.doors:
            start = centre(self.doors[name])
            feet = [_nearest_on(aisle, start) for aisle in self.aisles]
            return min(Leg(along_axes(start, foot), number, foot) for number, foot in enumerate(feet))
        others = [*self.obstacles, *(place for other, place in self.places.items() if other != name)]
        best = NO_LEG
        for edge, (number, aisle) in product(sorted(EDGES, key=_is_upright), enumerate(self.aisles)):
            start = centre(strip(self.places[name], edge))
            foot = _nearest_on(aisle, start)
            axis = edge % 2
            outward = 1 if edge in (EAST, NORTH) else -1
            length = outward * (foot[axis] - start[axis])
            is_straight_ahead = length >= 0 and abs(foot[1 - axis] - start[1 - axis]) <= self.slack
            if is_straight_ahead and length < best.length - self.slack and self._is_open(start, foot, others):
                best = Leg(length, number, foot)
        return None if best is NO_LEG else best

    def _is_open(self, start: Point, foot: Point, solids: list[Rectangle]) -> bool:
        """Solids that touch are one, so that no leg passes through their seam."""
        line = shapely.LineString([start, foot])
        left, bottom, right, top = line.bounds
        bounds = left, bottom, right - left, top - bottom
        near = [box(solid, self.slack) for solid in solids if gap(bounds, solid) <= self.slack]
        interior = shapely.union_all(near).buffer(-2 * self.slack, join_style="mitre")
        return self.is_inside(line) and not interior.intersects(line)

    def _graph(self, feet: list[Node]) -> Graph:
        links = list(self._joints())
        nodes = sorted({*feet, *(node for link in links for node in link)})
        links += [(one, other) for one, other in pairwise(nodes) if one[0] == other[0]]
        graph = defaultdict(list)
        for one, other in links:
            graph[one].append(other)
            graph[other].append(one)
        return graph

    def _joints(self) -> Iterator[tuple[Node, Node]]:
        for (i, one), (j, other) in combinations(enumerate(self.aisles), 2):
            if gap(one, other) > self.slack:
                continue
            x, y, width, length = other
            for corner in ((x, y), (x + width, y + length)):
                start = _nearest_on(one, _nearest_on(other, corner))
                yield (i, start), (j, _nearest_on(other, start))


def _is_upright(edge: int) -> bool:
    """Of equal legs, one from the south or the north is taken first."""
    return edge % 2 == 0


def _nearest_on(aisle: Rectangle, point: Point) -> Point:
    x, y, width, length = centre_line(aisle)
    return min(max(point[0], x), x + width), min(max(point[1], y), y + length)


def _shortest(graph: Graph, source: Node) -> dict[Node, float]:
    lengths = {}
    queue = [(0.0, source)]
    while queue:
        length, node = heapq.heappop(queue)
        if node in lengths:
            continue
        lengths[node] = length
        for other in graph.get(node, ()):
            heapq.heappush(queue, (length + along_axes(node[1], other[1]), other))
    return lengths

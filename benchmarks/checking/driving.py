"""Where a square vehicle can stop and drive: a grid of lines, on which SciPy finds the shortest ways."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph

from benchmarks.checking.plan import Plan
from benchmarks.checking.rooms import Wall
from benchmarks.checking.shapes import Point, Rectangle, along_axes, centre, centre_line, grown, strip

OFF_AISLE = 3.0  # times that a metre off the centre lines counts
TIE_BREAK = 1e-7  # added to every metre, so that the shorter of two equal ways wins
SLANT_STEP = 0.1  # metres: a slanted wall is taken as a staircase
DECIMALS = 9  # to which two lines of the grid are one


class Stop(NamedTuple):
    node: int
    distance: float  # from the middle of the side or the door that it serves


class Grid:
    """The places of the vehicle's centre. A node's number is its column × the rows + its row."""

    def __init__(self, plan: Plan, width: float, points: list[Point]) -> None:
        """A line runs each way through each of the points, which are the middles of sides and doors."""
        self._plan = plan
        self._width = width
        self._aisles = [aisle for aisle in plan.aisles if min(aisle[2:]) >= width - plan.slack]
        self._one_way = [part for part in plan.drawn_aisles if part.one_way and part.place in self._aisles]
        solids = [*plan.places.values(), *plan.obstacles, *_outside(plan)]
        self._blocks = [grown(solid, [width / 2] * 4) for solid in solids]
        marks = [*self._blocks, *map(centre_line, self._aisles), *(part.place for part in self._one_way)]
        marks += [(x, y, 0, 0) for x, y in points]
        self._lines = [self._lines_across(axis, marks) for axis in (0, 1)]
        self._nodes = np.arange(len(self._lines[0]) * len(self._lines[1])).reshape(len(self._lines[0]), -1)
        self._is_free = np.ones(self._nodes.shape, bool)
        for block in self._blocks:
            self._is_free[self._within(block, 0), self._within(block, 1)] = False

    def stops_at_wall(self, wall: Wall) -> list[Stop]:
        """The free spot against the wall that is nearest its middle."""
        lane = strip(strip(wall.place, wall.edge, self._width / 2), wall.edge)
        return self._nearest(self.free_nodes_in(lane), centre(wall.place))

    def stops_at_door(self, door: Rectangle) -> list[Stop]:
        return self._nearest(self._nodes[self._is_free], centre(door))

    def free_nodes_in(self, place: Rectangle) -> np.ndarray:
        window = self._on(place, 0), self._on(place, 1)
        return self._nodes[window][self._is_free[window]]

    @cached_property
    def regions(self) -> np.ndarray:
        """For each node, a number that it shares with those that it is joined to, one-way aisles aside."""
        return csgraph.connected_components(self._graph, directed=False)[1]

    def distances(self, starts: list[Stop], targets: list[list[Stop]]) -> list[float]:
        """The true length of the best way to each target. Infinite where there is none."""
        best = [(math.inf, math.inf) for _ in targets]
        for start in starts:
            efforts, before = csgraph.dijkstra(self._graph, indices=start.node, return_predecessors=True)
            for number, stops in enumerate(targets):
                for stop in stops:
                    ends = start.distance + stop.distance
                    effort = efforts[stop.node] + (OFF_AISLE + TIE_BREAK) * ends
                    if effort < best[number][0]:
                        best[number] = effort, ends + self._length_back(stop.node, before)
        return [length for _, length in best]

    def _length_back(self, node: int, before: np.ndarray) -> float:
        way = [node]
        while before[way[-1]] >= 0:
            way.append(before[way[-1]])
        return float(np.abs(np.diff(self._points(np.array(way)))).sum())

    def _points(self, nodes: np.ndarray) -> np.ndarray:
        """(2, nodes)"""
        columns, rows = np.divmod(nodes, len(self._lines[1]))
        return np.array([self._lines[0][columns], self._lines[1][rows]])

    def _nearest(self, nodes: np.ndarray, point: Point) -> list[Stop]:
        """One, or none. Of equally near ones, the western or southern."""
        if not len(nodes):
            return []
        xs, ys = self._points(nodes)
        nearest = np.hypot(xs - point[0], ys - point[1]).round(DECIMALS).argmin()
        return [Stop(int(nodes[nearest]), along_axes((xs[nearest], ys[nearest]), point))]

    def _lines_across(self, axis: int, marks: list[Rectangle]) -> np.ndarray:
        edges = [edge for mark in marks for edge in (mark[axis], mark[axis] + mark[axis + 2])]
        lines = np.unique(np.round(edges, DECIMALS))
        bounds = self._plan.building.bounds
        return lines[(bounds[axis] < lines) & (lines < bounds[axis + 2])]

    def _between(self, place: Rectangle, axis: int, margin: float) -> slice:
        ends = place[axis] - margin, place[axis] + place[axis + 2] + margin
        return slice(*np.searchsorted(self._lines[axis], ends))

    def _within(self, place: Rectangle, axis: int) -> slice:
        """The lines that cross a rectangle, without those of its edges."""
        return self._between(place, axis, -self._plan.slack)

    def _on(self, place: Rectangle, axis: int) -> slice:
        """The lines that cross a rectangle, with those of its edges."""
        return self._between(place, axis, self._plan.slack)

    @cached_property
    def _graph(self) -> sparse.csr_array:
        steps = [*self._steps(0), *self._steps(1)]
        sources, targets, efforts = (np.concatenate(each) for each in zip(*steps, strict=True))
        return sparse.csr_array((efforts, (sources, targets)), shape=(self._nodes.size, self._nodes.size))

    def _steps(self, axis: int) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """The sources, targets and efforts of the steps along one axis: forwards, and then backwards."""
        nodes = self._nodes if axis == 0 else self._nodes.T
        lines = self._lines[axis]
        middles = (lines[:-1] + lines[1:]) / 2

        def steps_in(place: Rectangle, margin: float = 0) -> slice:
            return slice(
                *np.searchsorted(middles, (place[axis] + margin, place[axis] + place[axis + 2] - margin))
            )

        is_open = np.ones(nodes[1:].shape, bool)
        for block in self._blocks:
            is_open[steps_in(block, self._plan.slack), self._within(block, 1 - axis)] = False
        factors = np.full(is_open.shape, OFF_AISLE)
        for line in map(centre_line, self._aisles):
            factors[steps_in(line), self._on(line, 1 - axis)] = 1
        efforts = (factors + TIE_BREAK) * np.diff(lines)[:, None]
        forwards, backwards = (("east", "west"), ("north", "south"))[axis]
        for sources, targets, against in (
            (nodes[:-1], nodes[1:], backwards),
            (nodes[1:], nodes[:-1], forwards),
        ):
            is_allowed = is_open.copy()
            for part in self._one_way:
                if part.one_way == against:
                    is_allowed[steps_in(part.place), self._within(part.place, 1 - axis)] = False
            yield sources[is_allowed], targets[is_allowed], efforts[is_allowed]


def slanted_walls(plan: Plan) -> list[tuple[Point, Point]]:
    walls = [wall for ring in shapely.get_parts(plan.building.boundary) for wall in pairwise(ring.coords)]
    return [(start, end) for start, end in walls if start[0] != end[0] and start[1] != end[1]]


def _outside(plan: Plan) -> list[Rectangle]:
    """Rectangles that cover all that lies round the building, slab by slab from west to east."""
    around = plan.building.envelope.buffer(plan.metre, join_style="mitre")
    outside = around.difference(plan.building)
    cuts = set(shapely.get_coordinates(outside)[:, 0].tolist())
    for start, end in slanted_walls(plan):
        steps = math.ceil(math.dist(start, end) / (SLANT_STEP * plan.metre))
        cuts.update(np.linspace(start[0], end[0], steps + 1)[1:-1].tolist())
    _, bottom, _, top = around.bounds
    rectangles = []
    for west, east in pairwise(sorted(cuts)):
        for piece in shapely.get_parts(outside.intersection(shapely.box(west, bottom, east, top))):
            if piece.area > 0:
                _, south, _, north = piece.bounds
                rectangles.append((west, south, east - west, north - south))
    return rectangles

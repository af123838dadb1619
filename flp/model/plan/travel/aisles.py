"""The network of the aisles' centre lines, the access legs that lead to it, and the ways along it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.layout import Point
from flp.model.plan.rectangles import DECIMALS, axis_gaps, centres, gaps, polygons

SIDES = ((1, -1), (1, 1), (0, -1), (0, 1))  # (axis, direction) of the legs; of equal ones, the first counts


@dataclass(frozen=True)
class Legs:
    starts: Floats  # (n, 2): the middle of a side, or a door's centre
    feet: Floats  # (n, 2): on a centre line
    is_clear: np.ndarray  # (n,): False where a facility is walled in, and its leg is only the shortest way

    @property
    def lengths(self) -> Floats:
        return np.abs(self.starts - self.feet).sum(axis=1)


@dataclass(frozen=True)
class Graph:
    nodes: Floats  # (m, 2)
    edges: Ints  # (e, 2): the lower or left node first
    is_centre_line: np.ndarray  # (e,): the others only join two of them

    @classmethod
    def of(cls, segments: Floats, is_centre_line: np.ndarray, points: Floats) -> "Graph":
        """Segments along the axes, as boxes, cut wherever they meet and at the points that lie on them."""
        first, second = np.nonzero(np.triu((axis_gaps(segments, segments) <= 0).all(axis=0), 1))
        crossings = np.maximum(segments[first, :2], segments[second, :2])
        nodes = np.unique(np.vstack([segments.reshape(-1, 2), crossings, points]), axis=0)
        edges: dict[tuple[int, int], bool] = {}
        for segment, flag in zip(segments, is_centre_line.tolist(), strict=True):
            on_it = np.flatnonzero(((nodes >= segment[:2]) & (nodes <= segment[2:])).all(axis=1)).tolist()
            for pair in pairwise(on_it):
                edges[pair] = flag or edges.get(pair, False)
        return cls(
            nodes, np.array(list(edges), np.int64).reshape(-1, 2), np.array(list(edges.values()), bool)
        )

    @cached_property
    def segments(self) -> Floats:
        return self.nodes[self.edges].reshape(-1, 4)

    @cached_property
    def matrix(self) -> sparse.csr_array:
        lengths = (self.segments[:, 2:] - self.segments[:, :2]).sum(axis=1)
        return sparse.csr_array((lengths, tuple(self.edges.T)), shape=(len(self.nodes),) * 2)


class Network:
    """`strips` are boxes. A centre line is cut where it leaves `walkable`, the floor less its obstacles."""

    def __init__(self, strips: Floats, walkable: shapely.Geometry, tolerance: float) -> None:
        self.strips, self.tolerance = strips, tolerance
        lines = centre_lines(strips)
        pieces = [_within(segments, walkable) for segments in (lines, _joints(strips, lines, tolerance))]
        flags = np.repeat([True, False], [len(each) for each in pieces])
        self.graph = Graph.of(np.vstack(pieces), flags, np.empty((0, 2)))
        self.lines = self.graph.segments[self.graph.is_centre_line]

    @cached_property
    def parts(self) -> list[Floats]:
        """The segments of each connected part, the longest part first."""
        graph = self.graph
        labels = csgraph.connected_components(graph.matrix, directed=False)[1][graph.edges[:, 0]]
        parts = [graph.segments[labels == label] for label in np.unique(labels[graph.is_centre_line])]
        return sorted(parts, key=lambda part: -(part[:, 2:] - part[:, :2]).sum())

    def legs(self, boxes: Floats, obstacles: Floats, building: shapely.Geometry) -> Legs:
        """For each box, the shortest leg that crosses no other, no obstacle and no wall."""
        blockers, tolerance, count = np.vstack([boxes, obstacles]), self.tolerance, np.arange(len(boxes))
        starts = np.tile(centres(boxes), (len(SIDES), 1, 1))
        feet, lengths = starts.copy(), np.empty((len(SIDES), len(boxes)))
        is_clear = np.empty(lengths.shape, bool)
        for side, (axis, direction) in enumerate(SIDES):
            starts[side, :, axis] = boxes[:, axis + 2 * (direction > 0)]
            lengths[side], line = _ray_lengths(starts[side], axis, direction, self.lines, tolerance)
            feet[side] = np.clip(starts[side], self.lines[line, :2], self.lines[line, 2:])
            free = _ray_lengths(starts[side], axis, direction, blockers, -tolerance)[0]
            ways = shapely.linestrings(np.stack([starts[side], feet[side]], axis=1))
            inside = shapely.covers(building, ways) | (lengths[side] == 0)
            is_clear[side] = np.isfinite(lengths[side]) & (lengths[side] <= free) & inside
        allowed = np.where(is_clear | ~is_clear.any(axis=0), lengths, np.inf)
        side = (allowed <= allowed.min(axis=0) + tolerance).argmax(axis=0)
        starts, feet = starts[side, count], feet[side, count]
        if (lost := ~np.isfinite(allowed.min(axis=0))).any():  # no side faces an aisle
            feet[lost] = self.nearest(centres(boxes[lost]))
            starts[lost] = np.clip(feet[lost], boxes[lost, :2], boxes[lost, 2:])
        return Legs(starts.round(DECIMALS), feet.round(DECIMALS), np.asarray(is_clear.any(axis=0)))

    def nearest(self, points: Floats) -> Floats:
        """For each point, the nearest on a centre line."""
        closest = np.clip(points[:, None], self.lines[:, :2], self.lines[:, 2:])
        line = np.abs(closest - points[:, None]).sum(axis=2).argmin(axis=1)
        return closest[np.arange(len(points)), line].round(DECIMALS)


class Ways:
    """The shortest ways between the legs of one layout."""

    def __init__(self, network: Network, legs: Legs) -> None:
        self._network, self.legs = network, legs

    @cached_property
    def _graph(self) -> Graph:
        return Graph.of(self._network.graph.segments, self._network.graph.is_centre_line, self.legs.feet)

    @cached_property
    def _node(self) -> Ints:
        return np.asarray((self.legs.feet[:, None] == self._graph.nodes).all(axis=2).argmax(axis=1))

    @cached_property
    def _trees(self) -> tuple[Floats, Ints]:
        """From each foot: how far each node is, and which node comes before it."""
        return csgraph.dijkstra(self._graph.matrix, False, self._node, return_predecessors=True)

    def distances(self) -> Floats:
        """Across a gap in the aisles, the way is taken to run along the axes."""
        along, feet, legs = self._trees[0][:, self._node], self.legs.feet, self.legs.lengths
        along = np.where(np.isfinite(along), along, np.abs(feet[:, None] - feet).sum(axis=2))
        return (along + legs + legs[:, None]) * ~np.eye(len(legs), dtype=bool)

    def points(self, source: int, target: int) -> tuple[Point, ...]:
        """The corners and junctions on the way, which runs along the axes throughout."""
        nodes, befores = self._as_lists
        node, backwards = int(self._node[target]), []
        while node >= 0:
            backwards.append(nodes[node])
            node = befores[source][node]
        (start, foot), (end, _) = self._leg_ends[source], self._leg_ends[target]
        points = [start]
        for x, y in (foot, *reversed(backwards), end):
            if x != points[-1][0]:
                points.append((x, points[-1][1]))
            if y != points[-1][1]:
                points.append((x, y))
        return tuple(points)

    @cached_property
    def _as_lists(self) -> tuple[list[Point], list[list[int]]]:
        """A dense problem has tens of thousands of routes, which is slow through NumPy's scalars."""
        return [(x, y) for x, y in self._graph.nodes.tolist()], self._trees[1].tolist()

    @cached_property
    def _leg_ends(self) -> list[tuple[Point, Point]]:
        return [((a, b), (x, y)) for a, b, x, y in np.hstack([self.legs.starts, self.legs.feet]).tolist()]


def centre_lines(strips: Floats) -> Floats:
    """As boxes of no thickness. A square strip runs along x."""
    lines, middle = strips.copy(), centres(strips).round(DECIMALS)
    across = np.where(strips[:, 2] - strips[:, 0] >= strips[:, 3] - strips[:, 1], 1, 0)
    rows = np.arange(len(strips))
    lines[rows, across] = lines[rows, across + 2] = middle[rows, across]
    return lines


def _joints(strips: Floats, lines: Floats, tolerance: float) -> Floats:
    """The segments that join the centre lines of strips that touch along an edge, or overlap."""
    apart = axis_gaps(strips, strips)
    touching = (apart.max(axis=0) <= tolerance) & (apart.min(axis=0) < -tolerance)
    joints = []
    for first, second in np.argwhere(np.triu(touching, 1)):
        one, other = lines[first], lines[second]
        # Lines that cross are joined at one point, and parallel ones at both ends of their common stretch.
        for towards in (other[:2], other[2:]):
            start = np.clip(towards, one[:2], one[2:])
            end = np.clip(start, other[:2], other[2:])
            corner = np.array([end[0], start[1]] if one[1] == one[3] else [start[0], end[1]])
            joints += [(*np.minimum(point, corner), *np.maximum(point, corner)) for point in (start, end)]
    return np.unique(np.reshape(joints, (-1, 4)), axis=0)


def _within(segments: Floats, area: shapely.Geometry) -> Floats:
    segments = segments[(segments[:, 2:] > segments[:, :2]).any(axis=1)]
    pieces = shapely.get_parts(shapely.intersection(shapely.linestrings(segments.reshape(-1, 2, 2)), area))
    return shapely.bounds(pieces[shapely.length(pieces) > 0]).round(DECIMALS)


def _ray_lengths(
    starts: Floats, axis: int, direction: int, boxes: Floats, slack: float
) -> tuple[Floats, Ints]:
    """How far each ray runs to the first box, and which that is. Boxes count as larger by `slack`."""
    across, along = starts[:, 1 - axis, None], starts[:, axis, None]
    near, far = (boxes[:, axis], boxes[:, axis + 2])[::direction]
    in_line = (boxes[:, 1 - axis] - slack <= across) & (across <= boxes[:, 3 - axis] + slack)
    is_hit = in_line & (direction * (far - along) >= -slack)
    lengths = np.where(is_hit, np.maximum(direction * (near - along) - min(slack, 0), 0), np.inf)
    return lengths.min(axis=1), lengths.argmin(axis=1)


def walkable_area(building: shapely.Geometry, obstacles: Floats, strips: Floats) -> shapely.Geometry:
    in_the_way = obstacles[gaps(obstacles, strips).min(axis=1) < 0]
    return building.difference(shapely.union_all(polygons(in_the_way)))

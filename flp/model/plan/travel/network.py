"""The network of the aisles' centre lines."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.plan.rectangles import DECIMALS, axis_gaps, centres, gaps, grown, polygons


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

    def matrix(self) -> sparse.csr_array:
        """A new one for each caller, since SciPy may sort it in place."""
        lengths = (self.segments[:, 2:] - self.segments[:, :2]).sum(axis=1)
        return sparse.csr_array((lengths, tuple(self.edges.T)), shape=(len(self.nodes),) * 2)


class Network:
    """`strips` are boxes. A centre line is cut where it leaves the building, or meets an obstacle."""

    def __init__(
        self, strips: Floats, building: shapely.Geometry, obstacles: Floats, tolerance: float
    ) -> None:
        walkable = _walkable_area(building, obstacles, strips, tolerance)
        lines = centre_lines(strips)
        pieces = [_within(segments, walkable) for segments in (lines, _joints(strips, lines, tolerance))]
        flags = np.repeat([True, False], [len(each) for each in pieces])
        self.graph = Graph.of(np.vstack(pieces), flags, np.empty((0, 2)))
        self.lines = self.graph.segments[self.graph.is_centre_line]

    @cached_property
    def parts(self) -> list[Floats]:
        """The segments of each connected part, the longest part first."""
        graph = self.graph
        labels = csgraph.connected_components(graph.matrix(), directed=False)[1][graph.edges[:, 0]]
        parts = [graph.segments[labels == label] for label in np.unique(labels[graph.is_centre_line])]
        return sorted(parts, key=lambda part: -(part[:, 2:] - part[:, :2]).sum())

    def nearest(self, points: Floats) -> Floats:
        """For each point, the nearest on a centre line."""
        closest = np.clip(points[:, None], self.lines[:, :2], self.lines[:, 2:])
        line = np.abs(closest - points[:, None]).sum(axis=2).argmin(axis=1)
        return closest[np.arange(len(points)), line].round(DECIMALS)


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


def _walkable_area(
    building: shapely.Geometry, obstacles: Floats, strips: Floats, tolerance: float
) -> shapely.Geometry:
    """Obstacles that touch are one solid, with no seam between them."""
    in_the_way = obstacles[gaps(obstacles, strips).min(axis=1) < 0]
    solid = shapely.union_all(polygons(in_the_way))
    swollen = shapely.union_all(polygons(grown(in_the_way, tolerance)))
    seams = swollen.buffer(-2 * tolerance, join_style="mitre")
    return building.difference(solid.union(seams))

"""The aisles as the kernels see them: centre lines, the distances along them, and the ways of what
stands still.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats
from flp.model.layout import Layout, Rectangle
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.floor import plan_of
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.parts import DIRECTIONS
from flp.model.plan.rectangles import centres, gaps, grown, rectangles_of
from flp.model.plan.travel.driving import length_of, ways_between
from flp.model.plan.travel.network import centre_lines
from flp.model.plan.travel.roadmap import OFF_AISLE
from flp.model.problem import Problem
from flp.model.vehicles import PERSON_WIDTH
from flp.search.fronts.state import CENTRE_LINE


class AisleNetwork:
    """In the floor's own coordinates. `pinned` is the floor with only the pinned facilities on it.

    lines:     the stretches of centre line between nodes, of CENTRE_LINE.
    distances: (vehicles, m, m), between the nodes.
    kept_free: boxes that a vehicle needs besides the aisles: to get from one to another, or since it is
    wider.
    """

    def __init__(self, pinned: Arrangement, widths: Sequence[float]) -> None:
        floor = self._floor = pinned.floor
        assert floor.network is not None
        self._pinned = pinned
        self._graph = floor.network.graph
        self.lines = _lines(floor)
        self._ways: list[Floats] = [np.empty((0, 4))]
        widest = 2 * self.lines["half_width"].max()
        self.fits = [width <= widest + floor.tolerance for width in widths]
        for width, fits in zip(widths, self.fits, strict=True):
            if not fits:
                self._ways.append(grown(floor.network.lines, width / 2))
        self.distances = np.array(
            [self._distances(width, fits) for width, fits in zip(widths, self.fits, strict=True)]
        )

    @property
    def kept_free(self) -> Floats:
        return np.vstack(self._ways)

    def _distances(self, width: float, fits: bool) -> Floats:
        graph, lines = self._graph, self.lines
        usable = lines[2 * lines["half_width"] >= width - self._floor.tolerance] if fits else lines
        joints = graph.edges[~graph.is_centre_line]
        rising, falling = usable[usable["direction"] >= 0], usable[usable["direction"] <= 0]
        starts = np.concatenate([rising["low_node"], falling["high_node"], *joints.T])
        ends = np.concatenate([rising["high_node"], falling["low_node"], *joints.T[::-1]])
        along_axes = np.abs(graph.nodes[:, None] - graph.nodes).sum(axis=2)
        lengths = np.zeros_like(along_axes)
        lengths[starts, ends] = along_axes[starts, ends]
        in_use = np.unique([usable["low_node"], usable["high_node"]])
        for first, second, length in self._links_between_parts(lengths, along_axes, in_use, width):
            lengths[first, second] = lengths[second, first] = length
        distances = csgraph.dijkstra(sparse.csr_array(lengths))
        return np.where(np.isfinite(distances), distances, OFF_AISLE * along_axes)

    def _links_between_parts(
        self, lengths: Floats, along_axes: Floats, in_use: np.ndarray, width: float
    ) -> Iterator[tuple[int, int, float]]:
        """Join each part of the network to the nearest before it, by the way that the vehicle would take."""
        part_of = csgraph.connected_components(sparse.csr_array(lengths), directed=False)[1][in_use]
        is_joined = part_of == part_of[0]
        pairs = []
        while not is_joined.all():
            joined, others = in_use[is_joined], in_use[~is_joined]
            first, second = np.unravel_index(
                along_axes[np.ix_(joined, others)].argmin(), (len(joined), len(others))
            )
            pairs.append((int(joined[first]), int(others[second])))
            is_joined |= part_of == part_of[~is_joined][second]
        if not pairs:
            return
        ways = ways_between(self._pinned, width, self._graph.nodes[np.array(pairs)])
        for (start, end), way in zip(pairs, ways, strict=True):
            if way is not None:
                self._ways.append(swept_boxes(way, width))
                yield start, end, max(length_of(way), float(along_axes[start, end]))


def swept_boxes(points: Sequence[Sequence[float]], width: float) -> Floats:
    """What a vehicle covers on each stretch of a way, or at its one point."""
    ends = np.array(list(pairwise(points)) or [(points[0], points[0])])
    return grown(np.hstack([ends.min(axis=1), ends.max(axis=1)]), width / 2)


def _lines(floor: PlanGeometry) -> np.ndarray:
    assert floor.network is not None
    graph, segments, strips = floor.network.graph, floor.network.lines, floor.boxes["aisles"]
    rows = np.arange(len(segments))
    axis = (segments[:, 3] > segments[:, 1]).astype(int)
    widths = (strips[:, 2:] - strips[:, :2]).min(axis=1)
    lies_on = gaps(np.tile(centres(segments), 2), centre_lines(strips)) <= floor.tolerance
    aisle = np.where(lies_on, widths, 0).argmax(axis=1)
    directions = np.array([_direction(each.one_way) for each in floor.aisles])

    lines = np.zeros(len(segments), CENTRE_LINE)
    lines["axis"] = axis
    lines["level"] = segments[rows, 1 - axis]
    lines["low"] = segments[rows, axis]
    lines["high"] = segments[rows, axis + 2]
    lines["half_width"] = widths[aisle] / 2
    lines["low_node"], lines["high_node"] = graph.edges[graph.is_centre_line].T
    lines["direction"] = directions[aisle] if floor.by_vehicle else 0
    return lines


def _direction(one_way: str) -> int:
    if not one_way:
        return 0
    return 1 if DIRECTIONS.index(one_way) >= 2 else -1


def main_way(problem: Problem, layout: Layout) -> tuple[Rectangle, ...]:
    """For a layout on a floor without aisles: strips along its busiest long trip, which can stand for one."""
    floor = plan_of(problem)
    routes = [route for route in problem.scene(layout).routes or () if len(route.lane) > 1]
    if not routes:
        x, y, width, length = floor.bounds
        half = problem.fleet[0].width / 2
        return ((x, y + length / 2 - half, width, 2 * half),)
    busiest = max(
        routes, key=lambda route: (route.has_way, route.width, route.weight * length_of(route.lane) ** 2)
    )
    width = busiest.width if busiest.has_way else PERSON_WIDTH * floor.metre
    return rectangles_of(swept_boxes(busiest.lane, width))

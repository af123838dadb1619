"""The graph on which one vehicle's shortest ways lie.

A stretch of a way can slide sideways, at a cost that is linear in the slide, until it meets a corner of a
grown solid, a stop, a centre line or the edge of a one-way aisle. So some shortest way runs only on the free
lines through those points. The nodes are the crossings of these lines.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.parts import DIRECTIONS
from flp.model.plan.rectangles import boxes_of, corners_of, grown
from flp.model.plan.travel.free_space import FreeSpace
from flp.model.plan.travel.network import centre_lines

OFF_AISLE = 3.0  # times its length: what a stretch off the centre lines counts when the way is chosen
# Ties are broken in this order, each by a weight that is too small to upset the one before it.
SHORTER = 1e-5
OUT_OF_OPERATORS_PLACES = 1e-8
FEWER_BENDS = 1e-10
SOURCES_AT_ONCE = 16  # more share the checks of one call, and take more memory
# Dijkstra first looks only so many times as far as the way along the axes, and some widths more.
FIRST_REACH, FIRST_REACH_WIDTHS = 1.3, 25
SMALL_GRAPH = 4_000  # nodes, on which looking twice costs more than looking everywhere


@dataclass(frozen=True)
class UsableAisles:
    """The aisles that count for one vehicle."""

    centre_lines: Floats  # flat boxes
    one_way: Floats  # the boxes of those that are
    directions: Ints  # the edge towards which each of these runs

    @classmethod
    def of(cls, floor: PlanGeometry, width: float, on_foot: bool = False) -> "UsableAisles":
        strips = floor.boxes["aisles"]
        is_wide = (strips[:, 2:] - strips[:, :2]).min(axis=1) >= width - floor.tolerance
        one_way = [] if on_foot else [aisle for aisle in floor.aisles if aisle.one_way]
        return cls(
            centre_lines(strips[is_wide]),
            boxes_of(aisle.place for aisle in one_way),
            np.array([DIRECTIONS.index(aisle.one_way) for aisle in one_way], np.int64),
        )


@dataclass(frozen=True)
class Way:
    weighted: float  # its length, with each stretch off the centre lines counted OFF_AISLE times
    points: Floats  # (k, 2): its ends and its corners


class Roadmap:
    """`stops` are free points. `stop_nodes` gives the node of each."""

    def __init__(
        self, space: FreeSpace, aisles: UsableAisles, stops: Floats, operator_places: Floats
    ) -> None:
        self._space = space
        self._aisles = aisles
        self._operator_places = grown(operator_places, space.width / 2)
        seeds = np.vstack([stops, self._turning_points()])
        rows, row_of_seed = _distinct(space.free_lines(seeds, 0))
        columns, column_of_seed = _distinct(space.free_lines(seeds, 1))
        row, column = np.nonzero(_cross(rows, columns) & _cross(columns, rows).T)
        self.nodes = np.column_stack([columns[column, 0], rows[row, 0]])
        stop_codes = (row_of_seed * len(columns) + column_of_seed)[: len(stops)]
        self.stop_nodes = np.searchsorted(row * len(columns) + column, stop_codes)
        self.is_on_centre_line = np.zeros(len(self.nodes), bool)

        by_column = np.argsort(column, kind="stable")
        along_x = self._steps(np.arange(len(row)), row, rows[:, 0], axis=0)
        along_y = self._steps(by_column, column[by_column], columns[:, 0], axis=1)
        starts, ends, weights = map(np.concatenate, zip(along_x, along_y, strict=True))
        self._graph = sparse.csr_array((weights, (starts, ends)), shape=(len(self.nodes),) * 2)

    def parts(self) -> Ints:
        """For each node, the number of the connected part of the floor that it lies in."""
        return csgraph.connected_components(self._graph, connection="weak")[1]

    def ways(self, sources: Ints, targets: Ints) -> list[Way | None]:
        """From each source stop to its target stop. None where there is no way."""
        starts, ends = self.stop_nodes[sources], self.stop_nodes[targets]
        ways: list[Way | None] = [None] * len(starts)
        if len(self.nodes) > SMALL_GRAPH:
            along_axes = np.abs(self.nodes[starts] - self.nodes[ends]).sum(axis=1)
            self._find(ways, starts, ends, FIRST_REACH * along_axes + FIRST_REACH_WIDTHS * self._space.width)
        self._find(ways, starts, ends, np.full(len(starts), np.inf))
        return ways

    def ways_to_aisles(self) -> list[Way | None]:
        """From each stop to the nearest centre line."""
        if not self.is_on_centre_line.any() or not len(self.stop_nodes):
            return [None] * len(self.stop_nodes)
        weighted, predecessors, _ = csgraph.dijkstra(
            self._graph,
            directed=False,
            indices=np.flatnonzero(self.is_on_centre_line),
            return_predecessors=True,
            min_only=True,
        )
        paths = self._corners(predecessors[None], np.zeros(len(self.stop_nodes), np.int64), self.stop_nodes)
        lengths = weighted[self.stop_nodes].tolist()
        return [
            Way(length, points[::-1]) if length < np.inf else None
            for length, points in zip(lengths, paths, strict=True)
        ]

    def _find(self, ways: list[Way | None], starts: Ints, ends: Ints, reaches: Floats) -> None:
        """Fill in the missing ways that lie within their reach."""
        missing = np.flatnonzero([way is None for way in ways])
        farthest_first = missing[np.argsort(-reaches[missing], kind="stable")]
        sources = np.array(list(dict.fromkeys(starts[farthest_first].tolist())), np.int64)
        for first in range(0, len(sources), SOURCES_AT_ONCE):
            batch = np.sort(sources[first : first + SOURCES_AT_ONCE])
            trips = missing[np.isin(starts[missing], batch)]
            weighted, predecessors = csgraph.dijkstra(
                self._graph, indices=batch, return_predecessors=True, limit=reaches[trips].max()
            )
            trees = np.searchsorted(batch, starts[trips])
            paths = self._corners(predecessors, trees, ends[trips])
            lengths = weighted[trees, ends[trips]].tolist()
            for trip, length, points in zip(trips.tolist(), lengths, paths, strict=True):
                if length < np.inf:
                    ways[trip] = Way(length, points)

    def _corners(self, predecessors: Ints, trees: Ints, ends: Ints) -> list[Floats]:
        """The ends and the corners of many ways, which are followed backwards all at once."""
        steps = [ends]
        while (before := predecessors[trees, steps[-1]]).max() >= 0:
            steps.append(np.where(before < 0, steps[-1], before))
        points = self.nodes[np.array(steps[::-1]).T]  # (ways, steps, 2); a shorter way repeats its start
        moves = np.sign(np.diff(points, axis=1))
        is_corner = np.ones(points.shape[:2], bool)
        is_corner[:, 1:-1] = (moves[:, 1:] != moves[:, :-1]).any(axis=2) & moves[:, :-1].any(axis=2)
        return [own[flags] for own, flags in zip(points, is_corner, strict=True)]

    def _turning_points(self) -> Floats:
        """The free points, besides the stops, through which a shortest way may have to run."""
        blocked, lines = self._space.blocked, self._aisles.centre_lines
        points = [corners_of(blocked), lines.reshape(-1, 2), corners_of(self._aisles.one_way)]
        # A solid may cut a centre line, or the edge of a one-way aisle, into pieces that each need a point.
        for line in (*lines, *self._aisles.one_way):
            cutting = blocked[((blocked[:, :2] < line[2:]) & (line[:2] < blocked[:, 2:])).all(axis=1)]
            points.append(np.clip(corners_of(cutting), line[:2], line[2:]))
        every = np.vstack(points)
        return every[self._space.holds(every)]

    def _steps(self, nodes: Ints, line_of_node: Ints, levels: Floats, axis: int) -> tuple[Ints, Ints, Floats]:
        """The starts, ends and weights of the steps along an axis. `nodes` are in order, line by line."""
        has_next = line_of_node[1:] == line_of_node[:-1]
        lower, upper = nodes[:-1][has_next], nodes[1:][has_next]
        level = levels[line_of_node[:-1][has_next]]
        begins, ends = self.nodes[lower, axis], self.nodes[upper, axis]
        middles = (begins + ends) / 2
        tolerance = self._space.tolerance

        def lie_in(boxes: Floats) -> np.ndarray:
            # The steps are in the order of their levels, so each box needs a look at only a slice of them.
            firsts = np.searchsorted(level, boxes[:, 1 - axis]).tolist()
            lasts = np.searchsorted(level, boxes[:, 3 - axis]).tolist()
            is_in = np.zeros(len(level), bool)
            for first, last, (low, high) in zip(firsts, lasts, boxes[:, axis::2].tolist(), strict=True):
                is_in[first:last] |= (low < middles[first:last]) & (middles[first:last] < high)
            return is_in

        lines = self._aisles.centre_lines
        is_on_centre_line = lie_in(grown(lines[lines[:, axis] < lines[:, axis + 2]], tolerance))
        self.is_on_centre_line[lower[is_on_centre_line]] = True
        self.is_on_centre_line[upper[is_on_centre_line]] = True
        weight = np.where(is_on_centre_line, 1, OFF_AISLE) + SHORTER
        weight[lie_in(grown(self._operator_places, -tolerance))] += OUT_OF_OPERATORS_PLACES
        if axis == 0 and len(level):  # a way that keeps low along x has no steps but those that it needs
            weight += FEWER_BENDS * (level - level[0]) / (level[-1] - level[0] + tolerance)
        weights = weight * (ends - begins)

        one_way = grown(self._aisles.one_way, -tolerance)
        may_rise = ~lie_in(one_way[self._aisles.directions == axis])
        may_fall = ~lie_in(one_way[self._aisles.directions == axis + 2])
        return (
            np.append(lower[may_rise], upper[may_fall]),
            np.append(upper[may_rise], lower[may_fall]),
            np.append(weights[may_rise], weights[may_fall]),
        )


def _distinct(lines: Floats) -> tuple[Floats, Ints]:
    """The different free lines in the order of their levels, and which of them each given one is."""
    order = np.lexsort((lines[:, 1], lines[:, 0]))
    is_new = np.ones(len(lines), bool)
    is_new[1:] = (lines[order[1:], :2] != lines[order[:-1], :2]).any(axis=1)
    numbers = np.empty(len(lines), np.int64)
    numbers[order] = np.cumsum(is_new) - 1
    return lines[order[is_new]], numbers


def _cross(lines: Floats, others: Floats) -> np.ndarray:
    """(lines, others): whether each line reaches the level of each that runs across it."""
    return (lines[:, 1, None] <= others[:, 0]) & (others[:, 0] <= lines[:, 2, None])

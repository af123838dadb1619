"""The junctions of some corridors, and the walks between them.

It is a quick stand-in for the model's network, since a search tries hundreds of sets of corridors.
"""

import numpy as np

from flp.analysis.circulation import dead_ends
from flp.model.arrays import Floats, Ints
from flp.model.plan.rectangles import DECIMALS, axis_gaps, centres
from flp.search.bays.state import CENTRE_LINE

TINY = 1e-9  # the length of a link between two nodes at one point, since 0 would be no link


class Walks:
    """`exits` are the boxes of doors and stairs.

    lines:      of CENTRE_LINE. Each ends half a width before its corridor does.
    nodes:      for each corridor, how far along it its ends and junctions lie.
    distances:  between all the nodes, corridor after corridor. Infinite where the corridors do not join up.
    dead_ends:  their lengths.
    """

    def __init__(self, corridors: Floats, exits: Floats, tolerance: float) -> None:
        sides = corridors[:, 2:] - corridors[:, :2]
        rows = np.arange(len(corridors))
        axes = (sides[:, 1] > sides[:, 0]).astype(int)
        self.lines = np.zeros(len(corridors), CENTRE_LINE)
        self.lines["axis"] = axes
        self.lines["level"] = centres(corridors)[rows, 1 - axes]
        self.lines["low"] = corridors[rows, axes] + sides.min(axis=1) / 2 - tolerance
        self.lines["high"] = corridors[rows, axes + 2] - sides.min(axis=1) / 2 + tolerance
        self._lines = self.lines.tolist()

        apart = axis_gaps(corridors, corridors)
        do_meet = (apart.max(axis=0) <= tolerance) & (apart.min(axis=0) < -tolerance)
        joints = [
            self._feet(corridors, first, second)
            for first, second in np.argwhere(np.triu(do_meet, 1)).tolist()
        ]
        apart = axis_gaps(exits, corridors)
        is_way_out = (apart.max(axis=0) <= tolerance) & (apart.min(axis=0) < -tolerance)
        ways_out = [
            self._foot(corridor, _middle_between(exits[number], corridors[corridor]))
            for number, corridor in np.argwhere(is_way_out).tolist()
        ]
        ends = [(k, end) for k, (_, _, low, high) in enumerate(self._lines) for end in (low, high)]
        feet = sorted({*ends, *ways_out, *(foot for joint in joints for foot in joint)})
        number_of = {foot: number for number, foot in enumerate(feet)}
        self.nodes = [[along for corridor, along in feet if corridor == k] for k in rows.tolist()]

        links = [(k, k + 1) for k in range(len(feet) - 1) if feet[k][0] == feet[k + 1][0]]
        links += [(number_of[first], number_of[second]) for first, second in joints]
        edges = np.array(links)
        points = np.array([self._point(*foot) for foot in feet])
        lengths = np.abs(points[edges[:, 0]] - points[edges[:, 1]]).sum(axis=1) + TINY
        self.distances = _shortest_walks(len(feet), edges, lengths)
        is_exit = np.isin(np.arange(len(feet)), [number_of[foot] for foot in ways_out])
        self.dead_ends = dead_ends(edges, lengths, is_exit)

    def _foot(self, corridor: int, point: list[float]) -> tuple[int, float]:
        axis, _, low, high = self._lines[corridor]
        return corridor, min(max(round(point[axis], DECIMALS), low), high)

    def _point(self, corridor: int, along: float) -> list[float]:
        axis, level, _, _ = self._lines[corridor]
        return [level, along] if axis else [along, level]

    def _feet(
        self, corridors: Floats, first: int, second: int
    ) -> tuple[tuple[int, float], tuple[int, float]]:
        """The points of two centre lines at which one passes from one corridor to the other."""
        middle = _middle_between(corridors[first], corridors[second])
        return self._foot(first, middle), self._foot(second, middle)


def _shortest_walks(count: int, edges: Ints, lengths: Floats) -> Floats:
    """By Floyd and Warshall. For so few nodes, SciPy would spend longer on checking its input."""
    distances = np.full((count, count), np.inf)
    distances[edges[:, 0], edges[:, 1]] = distances[edges[:, 1], edges[:, 0]] = lengths
    np.fill_diagonal(distances, 0)
    for node in range(count):
        np.minimum(distances, distances[:, node, None] + distances[node], out=distances)
    return distances


def _middle_between(one: Floats, other: Floats) -> list[float]:
    return list((np.maximum(one[:2], other[:2]) + np.minimum(one[2:], other[2:])) / 2)

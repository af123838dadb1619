"""The lines along which an aisle of a given width can run, and the shortest ways on them."""

from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.errors import InputError
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import DECIMALS, centres, gaps, grown
from flp.model.plan.travel.network import centre_lines
from flp.model.plan.walls import outside_boxes
from flp.model.words import number, round_length

MOST_TRACKS = 50  # along each axis, of those that run beside obstacles
STEPS_PER_SIDE = 20  # the most tracks at a round pitch: more place an aisle more finely, and slow the joining
NEAR_TRACKS = 12  # looked at for a line through a point
LENGTH_WORTH = 0.15  # how far off that point a line may lie, for each length by which it is longer
BEND = 3.0  # aisle widths of detour that are worth one corner less
OFF_CENTRE = 8.0  # the detour that is accepted for each length by which an aisle meets a door more squarely
ALONG_LAID = 1e-3  # the cost of a way where there is an aisle already


@dataclass(frozen=True)
class Line:
    """A stretch of track: it runs along `axis`, on track number `track`, between two crossings."""

    axis: int
    track: int
    first: int
    last: int


class Target(NamedTuple):
    costs: Floats  # of ending at each crossing; infinite where an aisle there would not meet it
    is_aisle: bool  # so that others may join on to it


class Tracks:
    """A grid of centre lines, indexed [x, y]. `steps[axis]` holds the open links to the next crossing."""

    def __init__(
        self, floor: PlanGeometry, pinned: Floats, pitch: float, wall_depth: float | None = None
    ) -> None:
        assert floor.aisle_width is not None
        self.floor, self.width = floor, floor.aisle_width
        half, tolerance = self.width / 2, 1e-3 * floor.tolerance
        solid = np.vstack([outside_boxes(floor.outline, pitch / 4), floor.solids, pinned])
        blocked = grown(solid, half)
        doors = floor.doorways
        drawn = centre_lines(floor.boxes["aisles"])
        self._blocked = grown(blocked, -tolerance)
        self._needed: list[Floats] = []  # the marks beside obstacles, at doors and on drawn aisles
        rounded = []
        for axis in (0, 1):
            low, side = floor.bounds[axis], floor.sides[axis]
            step = round_length(max(pitch, side / STEPS_PER_SIDE))
            beside = np.unique(blocked[:, axis::2])
            beside = beside[
                np.unique(np.linspace(0, len(beside) - 1, min(len(beside), MOST_TRACKS)).astype(int))
            ]
            needed = [low, low + side / 2, low + side, *centres(doors)[:, axis], *drawn[:, axis::2].ravel()]
            if wall_depth is not None:  # of the rooms between an aisle and an outside wall
                needed += [low + wall_depth + half, low + side - wall_depth - half]
            self._needed.append(np.append(needed, beside))
            rounded.append(np.arange(low + half, low + side, step))
        self._lay_grid(rounded)
        if not (self.steps[0].any() or self.steps[1].any()):
            size = f"{number(self.width)} {floor.unit}".strip()
            raise InputError(f"There is no room anywhere for an aisle {size} wide. Choose a narrower one.")

    def _lay_grid(self, more_marks: list[Floats]) -> None:
        floor, half = self.floor, self.width / 2
        self.marks: list[Floats] = []
        for axis in (0, 1):
            low, side = floor.bounds[axis], floor.sides[axis]
            marks = np.append(self._needed[axis], more_marks[axis])
            self.marks.append(np.unique(np.clip(marks, low + half, low + side - half).round(DECIMALS)))
        self.is_open = ~self._covered(self._blocked)
        self.steps = [self.is_open & ~self._covered(self._blocked, axis) for axis in (0, 1)]
        self.steps[0][-1] = False
        self.steps[1][:, -1] = False
        is_drawn = self._covered(centre_lines(floor.boxes["aisles"]))
        self.drawn = [is_drawn & np.roll(is_drawn, -1, axis) for axis in (0, 1)]

    def through(self, boxes: Floats) -> "Tracks":
        """In place of those at a round pitch, it has tracks through the middles and the ends of these."""
        points = np.vstack([centres(boxes), grown(boxes, -self.width / 2).reshape(-1, 2)])
        tracks = copy(self)
        tracks._lay_grid(list(points.T))
        return tracks

    def lines_in(self, strip: Floats) -> list[Line]:
        """The free stretches of a strip that these tracks were laid `through`."""
        axis = int((strip[2:] - strip[:2]).argmax())
        ends = grown(strip[None], -self.width / 2)[0]
        track = int(np.abs(self.marks[1 - axis] - ends[1 - axis]).argmin())
        first, last = np.abs(self.marks[axis][:, None] - ends[axis::2]).argmin(axis=0).tolist()
        steps = (self.steps[axis] if axis else self.steps[axis].T)[track, first:last]
        return [Line(axis, track, first + start, first + end) for start, end in _runs(steps)]

    def line(self, axis: int, point: Floats) -> Line | None:
        """The whole free stretch along an axis that passes nearest a point, and is not a mere stub."""
        along, steps = self.marks[axis], self.steps[axis] if axis else self.steps[axis].T
        best, least = None, np.inf
        across = np.abs(self.marks[1 - axis] - point[1 - axis])
        for track in np.argsort(across, kind="stable")[:NEAR_TRACKS].tolist():
            for first, last in _runs(steps[track]):
                off = across[track] + max(along[first] - point[axis], point[axis] - along[last], 0)
                if (score := off - LENGTH_WORTH * (along[last] - along[first])) < least:
                    best, least = Line(axis, track, first, last), score
        return best

    def box(self, line: Line) -> Floats:
        along, across = self.marks[line.axis], self.marks[1 - line.axis][line.track]
        ends = [(along[end], across)[:: -1 if line.axis else 1] for end in (line.first, line.last)]
        return np.ravel(ends)

    def strips(self, lines: list[Line], gates: Floats) -> Floats:
        """The lines as aisles, with those that join them to each other, to drawn aisles and to these boxes.

        Whatever no way of this width reaches is left apart.
        """
        floor, laid = self.floor, [np.zeros_like(steps) for steps in self.steps]
        targets = []
        for line in lines:
            (laid[1] if line.axis else laid[0].T)[line.track, line.first : line.last] = True
            targets.append(Target(np.where(self._covered(self.box(line)[None]), 0, np.inf).ravel(), True))
        drawn = floor.boxes["aisles"]
        targets += [
            Target(self._approaches(*pair), True) for pair in zip(drawn, centre_lines(drawn), strict=True)
        ]
        for box in gates:
            if gaps(box[None], drawn).min(initial=np.inf) > floor.tolerance:
                targets.append(Target(self._approaches(box, np.tile(centres(box[None])[0], 2)), False))
        self._join(laid, targets)
        boxes = [
            self.box(Line(axis, track, *run))
            for axis in (0, 1)
            for track, steps in enumerate((laid[axis] & ~self.drawn[axis]).transpose(1 - axis, axis))
            if steps.any()
            for run in _runs(steps)
        ]
        return grown(np.reshape(boxes, (-1, 4)), self.width / 2).round(DECIMALS)

    def _covered(self, boxes: Floats, axis: int | None = None) -> np.ndarray:
        """The crossings in the boxes; or, with an axis, those whose link along it meets one."""
        covered = np.zeros([len(marks) for marks in self.marks], bool)
        firsts = [np.searchsorted(self.marks[k], boxes[:, k]) - (k == axis) for k in (0, 1)]
        lasts = [np.searchsorted(self.marks[k], boxes[:, k + 2], "right") for k in (0, 1)]
        for left, bottom, right, top in zip(*firsts, *lasts, strict=True):
            covered[max(left, 0) : right, max(bottom, 0) : top] = True
        return covered

    def _approaches(self, box: Floats, aim: Floats) -> Floats:
        """The costs of a target that is a box, by how far off its centre or centre line an aisle ends."""
        points = np.stack(np.meshgrid(*self.marks, indexing="ij"), axis=-1)
        apart = np.maximum(box[:2] - points, points - box[2:]) - self.width / 2
        meets = (
            self.is_open
            & (apart.max(axis=-1) <= 1e-3 * self.floor.tolerance)
            & (apart.min(axis=-1) < -self.floor.tolerance)
        )
        off = np.abs(np.clip(points, aim[:2], aim[2:]) - points).sum(axis=-1)
        return np.where(meets, OFF_CENTRE * (off - off[meets].min(initial=off.max())), np.inf).ravel()

    def _join(self, laid: list[np.ndarray], targets: list[Target]) -> None:
        """Grow a tree from the first target, to the nearest other one each time. Writes `laid`."""
        shape = self.is_open.shape
        size = self.is_open.size
        graph = self._graph(laid)
        reached = targets.pop(0).costs == 0
        while targets and reached.any():
            sources = np.flatnonzero(np.tile(reached, 2))
            lengths, before, _ = csgraph.dijkstra(graph, False, sources, True, min_only=True)
            totals = np.array([lengths + np.tile(target.costs, 2) for target in targets])
            nearest, node = np.unravel_index(totals.argmin(), totals.shape)
            if not np.isfinite(totals[nearest, node]):
                return
            while (previous := before[node]) >= 0:
                reached[node % size] = True
                if previous // size == node // size:
                    laid[node // size][np.unravel_index(min(node, previous) % size, shape)] = True
                node = previous
            if (target := targets.pop(nearest)).is_aisle:
                reached |= target.costs == 0

    def _graph(self, laid: list[np.ndarray]) -> sparse.csr_array:
        """Each crossing twice, once for each axis, so that turning has a cost."""
        numbers = np.arange(size := self.is_open.size).reshape(self.is_open.shape)
        starts = [numbers.ravel()]
        ends = [numbers.ravel() + size]
        lengths = [np.full(size, BEND * self.width)]
        for axis, steps in enumerate(self.steps):
            where: tuple[Ints, ...] = np.nonzero(steps)
            starts.append(numbers[where] + axis * size)
            ends.append(starts[-1] + (1 if axis else steps.shape[1]))
            is_there = (laid[axis] | self.drawn[axis])[where]
            lengths.append(np.diff(self.marks[axis])[where[axis]] * np.where(is_there, ALONG_LAID, 1))
        return sparse.csr_array(
            (np.concatenate(lengths), (np.concatenate(starts), np.concatenate(ends))), (2 * size,) * 2
        )


def _runs(steps: np.ndarray) -> list[list[int]]:
    return np.flatnonzero(np.diff(steps, prepend=False, append=False)).reshape(-1, 2).tolist()

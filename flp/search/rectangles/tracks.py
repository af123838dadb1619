"""The lines along which an aisle of a given width can run, and the shortest ways on them."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.errors import InputError
from flp.model.floors.aisles import centre_lines
from flp.model.floors.plan import PlanFloor
from flp.model.floors.rectangles import DECIMALS, centres, gaps, grown
from flp.model.words import number, round_length
from flp.search.rectangles.walls import outside_boxes

MOST_TRACKS = 50  # along each axis, of those at a round pitch and again of those beside obstacles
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


class Tracks:
    """A grid of centre lines, indexed [x, y]. `steps[axis]` holds the open links to the next crossing."""

    def __init__(self, floor: PlanFloor, pinned: Floats, pitch: float) -> None:
        assert floor.aisle_width is not None
        self.floor, self.width = floor, floor.aisle_width
        half, tolerance = self.width / 2, 1e-3 * floor.tolerance
        solid = np.vstack([outside_boxes(floor.outline, pitch / 4), floor.boxes["obstacles"], pinned])
        blocked, doors, drawn = grown(solid, half), floor.boxes["doors"], centre_lines(floor.boxes["aisles"])
        self.marks: list[Floats] = []
        for axis in (0, 1):
            low, side = floor.bounds[axis], floor.sides[axis]
            step = round_length(max(pitch, 2.5 * side / MOST_TRACKS))
            beside = np.unique(blocked[:, axis::2])
            beside = beside[
                np.unique(np.linspace(0, len(beside) - 1, min(len(beside), MOST_TRACKS)).astype(int))
            ]
            needed = [low, low + side / 2, low + side, *centres(doors)[:, axis], *drawn[:, axis::2].ravel()]
            marks = np.concatenate([needed, beside, np.arange(low + half, low + side, step)])
            self.marks.append(np.unique(np.clip(marks, low + half, low + side - half).round(DECIMALS)))
        self.is_open = ~self._covered(grown(blocked, -tolerance))
        self.steps = [self.is_open & ~self._covered(grown(blocked, -tolerance), axis) for axis in (0, 1)]
        self.steps[0][-1], self.steps[1][:, -1] = False, False
        self.drawn = [self._covered(drawn) & np.roll(self._covered(drawn), -1, axis) for axis in (0, 1)]
        if not (self.steps[0].any() or self.steps[1].any()):
            raise InputError(
                f"There is no room anywhere for an aisle {self._size} wide. Choose a narrower one."
            )

    def line(self, axis: int, point: Floats) -> Line | None:
        """The whole free stretch along an axis that passes nearest a point, and is not a mere stub."""
        along, steps = self.marks[axis], self.steps[axis] if axis else self.steps[axis].T
        best, least = None, np.inf
        across = np.abs(self.marks[1 - axis] - point[1 - axis])
        for track in np.argsort(across, kind="stable")[:12].tolist():
            for first, last in _runs(steps[track]):
                off = across[track] + max(along[first] - point[axis], point[axis] - along[last], 0)
                if (score := off - 0.15 * (along[last] - along[first])) < least:
                    best, least = Line(axis, track, first, last), score
        return best

    def box(self, line: Line) -> Floats:
        along, across = self.marks[line.axis], self.marks[1 - line.axis][line.track]
        ends = [(along[end], across)[:: -1 if line.axis else 1] for end in (line.first, line.last)]
        return np.ravel(ends)

    def strips(self, lines: list[Line]) -> Floats:
        """The lines as aisles, with those that join them to each other, the doors and drawn aisles."""
        laid = [np.zeros_like(steps) for steps in self.steps]
        targets: list[tuple[str, Floats]] = []
        for line in lines:
            (laid[1] if line.axis else laid[0].T)[line.track, line.first : line.last] = True
            targets.append(("", np.where(self._covered(self.box(line)[None]), 0, np.inf)))
        floor = self.floor
        for part, box in zip(floor.aisles, floor.boxes["aisles"], strict=True):
            targets.append((f"the aisle “{part.name}”", self._approaches(box, centre_lines(box[None])[0])))
        for part, box in zip(floor.doors, floor.boxes["doors"], strict=True):
            if gaps(box[None], floor.boxes["aisles"]).min(initial=np.inf) > floor.tolerance:
                targets.append(
                    (f"the door “{part.name}”", self._approaches(box, np.tile(centres(box[None])[0], 2)))
                )
        self._join(laid, targets)
        boxes = [
            self.box(Line(axis, track, *run))
            for axis in (0, 1)
            for track, steps in enumerate((laid[axis] & ~self.drawn[axis]).transpose(1 - axis, axis))
            if steps.any()
            for run in _runs(steps)
        ]
        return grown(np.reshape(boxes, (-1, 4)), self.width / 2).round(DECIMALS)

    @property
    def _size(self) -> str:
        return f"{number(self.width)} {self.floor.unit}".strip()

    def _covered(self, boxes: Floats, axis: int | None = None) -> np.ndarray:
        """The crossings in the boxes; or, with an axis, those whose link along it meets one."""
        covered = np.zeros([len(marks) for marks in self.marks], bool)
        firsts = [np.searchsorted(self.marks[k], boxes[:, k]) - (k == axis) for k in (0, 1)]
        lasts = [np.searchsorted(self.marks[k], boxes[:, k + 2], "right") for k in (0, 1)]
        for left, bottom, right, top in zip(*firsts, *lasts, strict=True):
            covered[max(left, 0) : right, max(bottom, 0) : top] = True
        return covered

    def _approaches(self, box: Floats, aim: Floats) -> Floats:
        """For each crossing, the cost of ending there: infinite unless an aisle there meets the box."""
        points = np.stack(np.meshgrid(*self.marks, indexing="ij"), axis=-1)
        apart = np.maximum(box[:2] - points, points - box[2:]) - self.width / 2
        meets = (
            self.is_open
            & (apart.max(axis=-1) <= 1e-3 * self.floor.tolerance)
            & (apart.min(axis=-1) < -self.floor.tolerance)
        )
        off = np.abs(np.clip(points, aim[:2], aim[2:]) - points).sum(axis=-1)
        return np.where(meets, OFF_CENTRE * (off - off[meets].min(initial=off.max())), np.inf)

    def _join(self, laid: list[np.ndarray], targets: list[tuple[str, Floats]]) -> None:
        """Grow a tree from the first target, to the nearest other one each time. Writes `laid`."""
        shape, size = self.is_open.shape, self.is_open.size
        reached = targets.pop(0)[1].ravel() == 0
        graph = self._graph(laid)
        while targets:
            if touched := [k for k, (_, ends) in enumerate(targets) if (ends.ravel()[reached] == 0).any()]:
                name, ends = targets.pop(touched[0])
            else:
                sources = np.flatnonzero(np.tile(reached, 2))
                lengths, before, _ = csgraph.dijkstra(graph, False, sources, True, min_only=True)
                totals = np.array([lengths + np.tile(ends.ravel(), 2) for _, ends in targets])
                nearest, node = np.unravel_index(totals.argmin(), totals.shape)
                name, ends = targets.pop(nearest)
                if not np.isfinite(totals[nearest, node]):
                    self._refuse_if_named([name, *(other for other, _ in targets)])
                    return
                while (previous := before[node]) >= 0:
                    reached[node % size] = True
                    if previous // size == node // size:
                        laid[node // size][np.unravel_index(min(node, previous) % size, shape)] = True
                    node = previous
            if "door" not in name[:8]:
                reached |= ends.ravel() == 0

    def _refuse_if_named(self, names: list[str]) -> None:
        for name in filter(None, names):
            raise InputError(
                f"No aisle {self._size} wide can reach {name} from the rest. "
                "Choose a narrower one, or clear the way."
            )

    def _graph(self, laid: list[np.ndarray]) -> sparse.csr_array:
        """Each crossing twice, once for each axis, so that turning has a cost."""
        numbers = np.arange(size := self.is_open.size).reshape(self.is_open.shape)
        starts, ends, lengths = (
            [numbers.ravel()],
            [numbers.ravel() + size],
            [np.full(size, BEND * self.width)],
        )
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

"""A layout as shapes on a grid: the geometry behind the plan, the workbook's picture and the DXF."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from flp.model.floor import BLOCKED, FREE, Cell, Floor, GridFloor, Place
from flp.model.problem import Layout, Problem
from flp.starts.snapping import fitted, snap_nearest, snap_optimally

# Light enough for dark text, and far enough apart that neighbours seldom match.
FILLS = (
    "#a6cee3", "#b2df8a", "#fdbf6f", "#cab2d6", "#fb9a99", "#8dd3c7", "#ffed8a", "#f7c6e0",
    "#bfc9f5", "#d9c3a0", "#ccebc5", "#ffd3b6", "#9fe0ee", "#e0d7f0", "#d4dd8f", "#e8b4b8",
)  # fmt: skip
# Where there are too many facilities to tell by colour, the flows matter more.
PALE_FILLS = tuple("#" + bytes((part + 255) // 2 for part in bytes.fromhex(fill[1:])).hex() for fill in FILLS)


@dataclass(frozen=True)
class Canvas:
    """The cell in which each place is drawn. Named places get a sketch, which is not to scale."""

    cells: tuple[str, ...]
    cell_of: dict[Place, Cell]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.cells), len(self.cells[0])

    def cells_of_kind(self, kind: str) -> list[Cell]:
        return [
            (row, column)
            for row, line in enumerate(self.cells)
            for column, cell in enumerate(line)
            if cell == kind
        ]

    def place_at(self, cell: Cell) -> Place | None:
        return next((place for place, drawn in self.cell_of.items() if drawn == cell), None)


@dataclass(frozen=True)
class Block:
    name: str
    fill: str
    cells: list[Cell]

    @cached_property
    def centre(self) -> complex:
        """x + iy, in cells from the top left corner."""
        return sum(complex(column, row) for row, column in self.cells) / len(self.cells) + (0.5 + 0.5j)

    def label_box(self) -> tuple[int, int, int, int]:
        """Left, top, width and height of the largest rectangle inside the block."""
        if len(self.cells) == 1:
            return self.cells[0][1], self.cells[0][0], 1, 1
        corner = np.min(self.cells, axis=0)
        inside = np.zeros(np.ptp(self.cells, axis=0) + 1, dtype=bool)
        inside[tuple((self.cells - corner).T)] = True
        boxes = [(0, 0, inside.shape[1], inside.shape[0])] if inside.all() else _rectangles(inside)
        left, top, width, height = max(boxes, key=lambda box: (box[2] * box[3], box[2]))
        return int(left + corner[1]), int(top + corner[0]), int(width), int(height)


@lru_cache(maxsize=4)
def canvas_of(floor: Floor) -> Canvas:
    if isinstance(floor, GridFloor):
        return Canvas(floor.cells, {place: place for place in floor.places})
    count = len(floor.places)
    columns = math.ceil(math.sqrt(1.4 * count))
    grid = np.argwhere(np.ones((math.ceil(1.2 * count / columns), columns)))
    spots = np.ascontiguousarray(grid[:, ::-1], dtype=float)
    plot = fitted(floor.points[None], spots)
    chosen = (
        snap_optimally(plot, spots) if count <= 400 else snap_nearest(plot, spots, np.random.default_rng(0))
    )
    cell_of: dict[Place, Cell] = {
        place: (row, column)
        for place, (row, column) in zip(floor.places, grid[chosen[0]].tolist(), strict=True)
    }
    used = set(cell_of.values())
    rows = [
        "".join(FREE if (row, column) in used else BLOCKED for column in range(columns))
        for row in range(grid[-1, 0] + 1)
    ]
    return Canvas(tuple(rows), cell_of)


def blocks_of(problem: Problem, layout: Layout) -> list[Block]:
    cell_of = canvas_of(problem.floor).cell_of
    fills = FILLS if problem.has_blocks or len(problem.names) <= len(FILLS) else PALE_FILLS
    return [
        Block(name, fills[problem.index[name] % len(fills)], [cell_of[place] for place in places])
        for name, places in layout.items()
    ]


def outlines(cells: list[Cell]) -> list[list[tuple[float, float]]]:
    """The closed rings, as (x, y) corners, round a set of cells and round its holes."""
    if len(cells) == 1:
        [(y, x)] = cells
        return [[(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]]
    runs: list[list[int]] = []  # cells joined along their rows first, which leaves far fewer shapes to unite
    for row, column in sorted(cells):
        if runs and runs[-1][1:3] == [row, column]:
            runs[-1][2] += 1
        else:
            runs.append([column, row, column + 1, row + 1])
    union = shapely.union_all([shapely.box(*run) for run in runs]).simplify(0)
    return [list(ring.coords)[:-1] for ring in shapely.get_rings(shapely.get_parts(union))]


def _rectangles(inside: np.ndarray) -> list[tuple[int, int, int, int]]:
    boxes = []
    for top in range(len(inside)):
        for height, columns in enumerate(np.logical_and.accumulate(inside[top:]), start=1):
            ends = np.flatnonzero(np.diff(columns, prepend=False, append=False)).reshape(-1, 2)
            boxes += [(left, top, right - left, height) for left, right in ends.tolist()]
    return boxes

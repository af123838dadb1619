"""A grid and the blocks on it as shapes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from flp.model import scene
from flp.model.floor import ProblemData
from flp.model.grid.cells import AISLE, BLOCKED, Grid
from flp.model.layout import Cell, Layout, Rectangle
from flp.model.scene import Scene, Shape, corners, rings_of
from flp.model.words import number


def grid_scene(floor: Grid, problem: ProblemData, layout: Layout) -> Scene:
    rows, columns = floor.shape
    bounds = _real(floor, 0, 0, columns, rows)
    parts, caption = [Shape.rectangle(scene.BUILDING, bounds)], []
    if floor.unit:
        size = " × ".join(map(number, bounds[2:]))
        caption.append(f"{size} {floor.unit}, in cells of {number(floor.cell_size)} {floor.unit}")
    for letter, kind, key in (
        (BLOCKED, scene.OBSTACLE, "dark: blocked"),
        (AISLE, scene.AISLE, "grey: aisle"),
    ):
        if cells := [(row, column) for row, column in np.argwhere(floor.grid == letter).tolist()]:
            parts.append(Shape.of(kind, _area(floor, cells)))
            caption.append(key)
    blocks = tuple(_block(floor, problem, name, cells) for name, cells in layout.items())
    return Scene(bounds, tuple(parts), blocks, " · ".join(caption), floor.cell_size)


def _real(floor: Grid, left: int, top: int, width: int, height: int) -> Rectangle:
    side, (x, y) = floor.cell_size, floor.origin
    return x + left * side, y + (floor.shape[0] - top - height) * side, width * side, height * side


def _block(floor: Grid, problem: ProblemData, name: str, cells: Sequence[Cell]) -> Shape:
    left, top, width, height = _largest_rectangle(cells)
    box = _real(floor, left, top, width, height)
    rings = (corners(box),) if width * height == len(cells) else rings_of(_area(floor, cells))
    pins = [cell for cell in problem.pins.get(name, ())[:1] if cell in cells]
    pin = corners(_real(floor, pins[0][1], pins[0][0], 1, 1))[-1] if pins else None
    detail = _size(floor, len(cells)) if problem.has_blocks else ""
    return Shape(scene.FACILITY, rings, box, name, detail, pin=pin)


def _size(floor: Grid, cells: int) -> str:
    area = number(cells * floor.cell_size**2)
    if floor.unit:
        return f"{area} {floor.unit}²"
    return f"{area} cells" if floor.cell_size == 1 else f"area {area}"


def _area(floor: Grid, cells: Sequence[Cell]) -> shapely.Geometry:
    runs: list[list[int]] = []  # cells joined along their rows first, which leaves far fewer shapes to unite
    for row, column in sorted(cells):
        if runs and runs[-1][1:3] == [row, column]:
            runs[-1][2] += 1
        else:
            runs.append([column, row, column + 1, row + 1])
    top_left = np.add(floor.origin, (0, floor.shape[0] * floor.cell_size))
    in_cells = shapely.union_all([shapely.box(*run) for run in runs]).simplify(0)
    return shapely.transform(in_cells, lambda points: top_left + points * floor.cell_size * (1, -1))


def _largest_rectangle(cells: Sequence[Cell]) -> tuple[int, int, int, int]:
    """Left, top, width and height, in cells."""
    if len(cells) == 1:
        return cells[0][1], cells[0][0], 1, 1
    corner = np.min(cells, axis=0)
    inside = np.zeros(np.ptp(cells, axis=0) + 1, dtype=bool)
    inside[tuple((cells - corner).T)] = True
    boxes = [(0, 0, inside.shape[1], inside.shape[0])] if inside.all() else _rectangles(inside)
    left, top, width, height = max(boxes, key=lambda box: (box[2] * box[3], box[2]))
    return int(left + corner[1]), int(top + corner[0]), int(width), int(height)


def _rectangles(inside: np.ndarray) -> list[tuple[int, int, int, int]]:
    boxes = []
    for top in range(len(inside)):
        for height, columns in enumerate(np.logical_and.accumulate(inside[top:]), start=1):
            ends = np.flatnonzero(np.diff(columns, prepend=False, append=False)).reshape(-1, 2)
            boxes += [(left, top, right - left, height) for left, right in ends.tolist()]
    return boxes

"""A grid, and the layouts on it, in cells of another size."""

import math
from dataclasses import replace

import numpy as np
import scipy  # which imports its slow parts on their first use

from flp.model.arrays import Floats, Ints
from flp.model.facilities import footprint_cells
from flp.model.grid import block_shapes as shapes
from flp.model.grid.cells import AISLE, BLOCKED
from flp.model.grid.floor import GridFloor
from flp.model.layout import Layout
from flp.model.owners import EMPTY, Owners, decode
from flp.model.problem import Problem


def resampled_floor(floor: GridFloor, rows: int, columns: int, cell_size: float) -> GridFloor:
    """Each new cell is what lay under its centre. Pillars, walls and aisles thinner than it claim it too."""
    scale = np.array([rows, columns]) / floor.shape
    down, across = (
        ((np.arange(n) + 0.5) / s).astype(int) for n, s in zip((rows, columns), scale, strict=True)
    )
    grid = floor.grid[np.ix_(down, across)]
    for kind in (BLOCKED, AISLE):
        mask = floor.grid == kind
        thin = mask & ~scipy.ndimage.binary_opening(mask, np.ones(np.ceil(1 / scale).astype(int)))
        grid[tuple(((np.argwhere(thin) + 0.5) * scale).astype(int).T)] = kind
    return replace(floor, cells=tuple(map("".join, grid)), cell_size=cell_size)


def resampled_layouts(old: Problem, new: Problem, scale: Floats) -> tuple[Layout, Layout]:
    """The pins and today's layout of `old` on the floor of `new`, without those that lie beyond it.

    `scale` is the number of new cells to an old one, down and across.
    """
    floor = shapes.grid_floor(new)
    centres = (floor.coordinates + 0.5) / scale  # in old cells
    pins, today = np.full((2, len(centres)), EMPTY)

    def regions(layout: Layout) -> dict[int, Ints]:
        cells = {old.index[name]: np.array(places) for name, places in layout.items()}
        return {number: held for number, held in cells.items() if (held * scale < floor.shape).all()}

    for facility, cells in regions(old.pins).items():
        size, covered = new.sizes[facility], int(_within(cells, centres).sum())
        if not shapes.is_fixed(old, facility):
            size = max(1, min(covered, size - 1))
        elif (sides := _machine_sides(new, facility, cells)) is not None:
            corner = np.rint((cells.mean(axis=0) + 0.5) * scale - sides / 2)
            corner = np.clip(corner, 0, np.maximum(floor.shape - sides, 0))
            _take_nearest(
                pins, facility, size, np.argwhere(np.ones(sides)) + corner, floor.points[:, ::-1] + 0.5
            )
            continue
        _take_nearest(pins, facility, size, cells, centres)

    standing = regions(old.current)
    for facility, cells in standing.items():
        today[_within(cells, centres)] = facility
    for facility in standing:
        name = old.names[facility]
        if old.pins.get(name) == old.current[name] and shapes.is_fixed(old, facility):
            today[today == facility] = EMPTY
            today[pins == facility] = facility
        elif new.sizes[facility] == 1:
            today[today == facility] = EMPTY
    for facility, cells in standing.items():
        if facility not in today:  # it may take a cell from a block that has more
            counts = np.bincount(today + 1)[today + 1]
            alone = np.where(counts == 1, today, EMPTY)
            _take_nearest(alone, facility, 1, cells, centres)
            today[alone == facility] = facility
    return decode(new, pins), decode(new, today)


def _within(cells: Ints, points: Floats) -> np.ndarray:
    """Which points lie in one of the cells."""
    return np.isin(np.floor(points) @ (1, 1j), cells @ (1, 1j))


def _take_nearest(owners: Owners, facility: int, count: int, cells: Ints, centres: Floats) -> None:
    """Write the facility into so many empty places: within the cells first, from their middle on."""
    outside = np.where(_within(cells, centres), 0, scipy.spatial.KDTree(cells + 0.5).query(centres)[0])
    off_middle = (np.abs(centres - cells.mean(axis=0) - 0.5) / (np.ptp(cells, axis=0) + 1)).max(axis=1)
    order = np.lexsort((off_middle, outside))
    owners[order[owners[order] == EMPTY][:count]] = facility


def _machine_sides(problem: Problem, facility: int, cells: Ints) -> Ints | None:
    """The height and width in new cells of a machine that was pinned as a rectangle, turned as it was."""
    footprint = problem.footprints.get(problem.names[facility])
    span = np.ptp(cells, axis=0) + 1
    if footprint is None or math.prod(span) != len(cells):
        return None
    sides = footprint_cells(footprint, shapes.grid_floor(problem).cell_size)
    return np.array(sorted(sides, reverse=bool(span[0] > span[1])))

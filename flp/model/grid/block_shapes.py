"""What the shape rule allows each facility, in whole cells."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from flp.model.facilities import footprint_cells
from flp.model.floor import ProblemData
from flp.model.grid.cells import FREE, Grid
from flp.model.layout import Place

Mask = NDArray[np.bool_]
Sides = tuple[int, int]  # height and width, in cells

TOOTHLESS_FROM = 8  # cells; below it some areas (5 and 7) have no compact shape without a tooth


def grid_floor(problem: ProblemData) -> Grid:
    if not isinstance(problem.floor, Grid):
        raise TypeError("Blocks need a floor of grid cells.")
    return problem.floor


def is_fixed(problem: ProblemData, facility: int) -> bool:
    """Whether its pins are all of it: as many cells as its area, or the whole of a grown rectangle."""
    pins, size = problem.pins.get(problem.names[facility], ()), problem.sizes[facility]
    return len(pins) == size or size < len(pins) == math.prod(_span(pins))


def spans_grown_rectangle(problem: ProblemData, name: str, cells: Sequence[Place]) -> bool:
    """Whether the box round the cells is a rectangle that holds the area, with no smaller one inside it."""
    if not problem.shape.rectangles or name in problem.footprints:
        return False
    height, width = _span(cells)
    inside = dict.fromkeys(range(1, height + 1), width)
    return (height, width) in holding_rectangles(
        problem.sizes[problem.index[name]], problem.shape.max_aspect, inside
    )


def _span(cells: Sequence[Place]) -> tuple[int, int]:
    height, width = np.ptp(np.array(cells), axis=0) + 1
    return int(height), int(width)


def open_cells(problem: ProblemData) -> Mask:
    """The places that no wholly pinned facility takes."""
    mask = grid_floor(problem).grid == FREE
    for name, cells in problem.pins.items():
        if is_fixed(problem, problem.index[name]):
            mask[tuple(np.transpose(cells))] = False
    return mask


def neighbour_counts(mask: Mask) -> NDArray[np.int8]:
    """For each cell, how many of the four beside it are in the mask."""
    counts = np.zeros(mask.shape, np.int8)
    counts[1:] += mask[:-1]
    counts[:-1] += mask[1:]
    counts[:, 1:] += mask[:, :-1]
    counts[:, :-1] += mask[:, 1:]
    return counts


def shape_ratio(perimeter: int, size: int) -> float:
    return perimeter / (4 * math.sqrt(size))


def most_perimeter(size: int, limit: float) -> int:
    return math.floor(4 * limit * math.sqrt(size) + 1e-9)


def holding_rectangles(size: int, max_aspect: float, widest: Mapping[int, int]) -> tuple[Sides, ...]:
    """The smallest rectangles of at least `size` cells, given the greatest width for each height."""
    fitting = []
    for height, room in widest.items():
        width = max(math.ceil(size / height), math.ceil(height / max_aspect - 1e-9))
        if width <= min(room, height * max_aspect + 1e-9):
            fitting.append((height, width))
    least = min(map(math.prod, fitting), default=0)
    return tuple(sides for sides in fitting if math.prod(sides) == least)


def rectangles_for(problem: ProblemData, facility: int) -> tuple[tuple[int, int], ...]:
    """The (height, width) that a facility may take where only rectangles are allowed.

    A machine keeps its sides. An area that makes no rectangle within the aspect limit, or none that
    has room on the floor, gets the smallest that holds it and has room.
    """
    widest = widest_open_rectangles(problem)
    if footprint := problem.footprints.get(problem.names[facility]):
        sides = footprint_cells(footprint, grid_floor(problem).cell_size)
        turns = sorted({sides, sides[::-1]})
        return tuple((height, width) for height, width in turns if width <= widest.get(height, 0))
    return holding_rectangles(problem.sizes[facility], problem.shape.max_aspect, widest)


@lru_cache(maxsize=4)
def widest_open_rectangles(problem: ProblemData) -> dict[int, int]:
    """By height, the width of the widest rectangle of open cells."""
    widest: dict[int, int] = {}
    clear = open_cells(problem)  # the cells from which the next `height` cells down are all open
    while clear.any():
        starts, stops = np.nonzero(np.diff(clear, axis=1, prepend=False, append=False))[1].reshape(-1, 2).T
        widest[len(widest) + 1] = int((stops - starts).max())
        clear = clear[1:] & clear[:-1]
    return widest


def covered_size(problem: ProblemData, facility: int) -> int:
    """The cells that a facility covers in a valid plan: its area, unless a rectangle needs more."""
    if is_fixed(problem, facility):
        return len(problem.pins[problem.names[facility]])
    if problem.shape.rectangles and problem.has_blocks:
        rectangles = rectangles_for(problem, facility)
        if rectangles:
            return math.prod(rectangles[0])
    return problem.sizes[facility]

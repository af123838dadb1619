"""What the shape rule allows each facility, in whole cells."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from flp.model.facilities import footprint_cells
from flp.model.grid.floor import FREE, GridFloor
from flp.model.grid.sizing import holding_rectangles
from flp.model.layout import Place
from flp.model.problem import Problem

Mask = NDArray[np.bool_]

TOOTHLESS_FROM = 8  # cells; below it some areas (5 and 7) have no compact shape without a tooth


def grid_floor(problem: Problem) -> GridFloor:
    if not isinstance(problem.floor, GridFloor):
        raise TypeError("Blocks need a floor of grid cells.")
    return problem.floor


def is_fixed(problem: Problem, facility: int) -> bool:
    """Whether its pins are all of it: as many cells as its area, or the whole of a grown rectangle."""
    pins, size = problem.pins.get(problem.names[facility], ()), problem.sizes[facility]
    return len(pins) == size or size < len(pins) == math.prod(_span(pins))


def spans_grown_rectangle(problem: Problem, name: str, cells: Sequence[Place]) -> bool:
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


def open_cells(problem: Problem) -> Mask:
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


def rectangles_for(problem: Problem, facility: int) -> tuple[tuple[int, int], ...]:
    """The (height, width) that a facility may take where only rectangles are allowed.

    A machine keeps its sides. An area that makes no rectangle within the aspect limit, or none that
    has room on the floor, gets the smallest that holds it and has room.
    """
    widest = widest_clearings(problem)
    if footprint := problem.footprints.get(problem.names[facility]):
        sides = footprint_cells(footprint, grid_floor(problem).cell_size)
        turns = sorted({sides, sides[::-1]})
        return tuple((height, width) for height, width in turns if width <= widest.get(height, 0))
    return holding_rectangles(problem.sizes[facility], problem.shape.max_aspect, widest)


@lru_cache(maxsize=4)
def widest_clearings(problem: Problem) -> dict[int, int]:
    """By height, the width of the widest rectangle of open cells."""
    widest: dict[int, int] = {}
    clear = open_cells(problem)  # the cells from which the next `height` cells down are all open
    while clear.any():
        starts, stops = np.nonzero(np.diff(clear, axis=1, prepend=False, append=False))[1].reshape(-1, 2).T
        widest[len(widest) + 1] = int((stops - starts).max())
        clear = clear[1:] & clear[:-1]
    return widest


def covered_size(problem: Problem, facility: int) -> int:
    """The cells that a facility covers in a valid plan: its area, unless a rectangle needs more."""
    if is_fixed(problem, facility):
        return len(problem.pins[problem.names[facility]])
    if problem.shape.rectangles and problem.has_blocks:
        for sides in rectangles_for(problem, facility):
            return math.prod(sides)
    return problem.sizes[facility]

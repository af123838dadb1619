"""A plain check of blocks on a grid, cell by cell, that shares no arithmetic with the kernels."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import scipy  # which imports its slow parts on their first use

from flp.model.floor import ProblemData
from flp.model.grid import block_shapes as shapes
from flp.model.grid.block_shapes import TOOTHLESS_FROM, Mask
from flp.model.grid.cells import FREE
from flp.model.layout import Fault
from flp.model.owners import EMPTY, Owners
from flp.model.places import describe_place


def block_faults(
    problem: ProblemData, owners: Owners, facilities: Iterable[int] | None = None
) -> list[Fault]:
    """Each rule that the blocks break, for all facilities or only those given."""
    floor = shapes.grid_floor(problem)
    places = floor.grid == FREE
    plan = np.full(floor.shape, EMPTY)
    plan[places] = owners
    niches = shapes.neighbour_counts(shapes.open_cells(problem)) <= 1
    if facilities is None:
        facilities = range(len(problem.names))
    return [
        Fault(f"“{problem.names[facility]}” {breach}.", (problem.names[facility],))
        for facility in facilities
        for breach in _breaches(problem, facility, plan == facility, places, niches)
    ]


def _breaches(problem: ProblemData, facility: int, block: Mask, places: Mask, niches: Mask) -> Iterator[str]:
    area, size = int(block.sum()), shapes.covered_size(problem, facility)
    if area != size:
        yield f"needs {size:,} cells, but covers {area:,}"
    pins: Iterable[Any] = problem.pins.get(problem.names[facility], ())
    if missed := [cell for cell in pins if not block[cell]]:
        yield f"is pinned to {describe_place(missed[0])}, but does not cover it"
    if area == 0 or shapes.is_fixed(problem, facility):
        return
    (window,) = scipy.ndimage.find_objects(block.astype(np.int8))
    block = block[window]
    if (pieces := scipy.ndimage.label(block)[1]) > 1:
        yield f"is in {pieces} separate pieces"
    if problem.shape.rectangles:
        yield from _rectangle_breaches(problem, facility, block)
    else:
        yield from _outline_breaches(problem.shape.limit, block, places[window], niches[window])


def _rectangle_breaches(problem: ProblemData, facility: int, block: Mask) -> Iterator[str]:
    height, width = block.shape
    if not block.all():
        yield "is not a rectangle"
    elif problem.names[facility] in problem.footprints:
        if (height, width) not in shapes.rectangles_for(problem, facility):
            yield f"is {height} × {width} cells, which is not its width and length"
    elif (aspect := max(height, width) / min(height, width)) > problem.shape.max_aspect + 1e-9:
        yield f"has an aspect ratio of {aspect:.2f}, and the limit is {problem.shape.max_aspect:g}"


def _outline_breaches(limit: float, block: Mask, places: Mask, niches: Mask) -> Iterator[str]:
    area, neighbours = int(block.sum()), shapes.neighbour_counts(block)
    perimeter = int((4 - neighbours[block]).sum())
    if perimeter > shapes.most_perimeter(area, limit):
        yield f"has a shape ratio of {shapes.shape_ratio(perimeter, area):.2f}, and the limit is {limit:g}"
    if not block.all() and (scipy.ndimage.binary_fill_holes(block) & ~block & places).any():
        yield "has a hole"
    # The ends of a strip that is one cell wide throughout stick out of nothing.
    thick = (block[1:, 1:] & block[1:, :-1] & block[:-1, 1:] & block[:-1, :-1]).any()
    if thick and area >= TOOTHLESS_FROM and (block & (neighbours == 1) & ~niches).any():
        yield "has a tooth one cell wide"

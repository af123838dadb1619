"""The rigid shapes among which a block chooses when it is packed as a box."""

import math
from functools import lru_cache

import numpy as np

from flp.model.grid import block_shapes as shapes
from flp.search.cells.box_moves import VARIANT
from flp.search.cells.instance import Instance
from flp.search.cells.outline import SLENDERNESS, TOOTHLESS_FROM
from flp.search.cells.segments import Records

Notch = tuple[int, int, int, int]  # top, left, bottom, right
NO_NOTCH = (0, 0, 0, 0)


def variants_for(instance: Instance, block: int) -> Records:
    """The block's variants that fit the floor's extent and span its pins. There may be none."""
    problem, size = instance.problem, int(instance.sizes[block])
    if problem.shape.rectangles:
        variants = _rectangles(shapes.rectangles_for(problem, instance.movers[block]))
    else:
        variants = _near_rectangles(size, shapes.most_perimeter(size, problem.shape.limit))
    rows, columns = instance.open.shape
    least = instance.pin_span(block)
    height, width = variants["height"], variants["width"]
    return variants[(least[0] <= height) & (height <= rows) & (least[1] <= width) & (width <= columns)]


@lru_cache(maxsize=1024)
def _rectangles(sides: tuple[tuple[int, int], ...]) -> Records:
    return np.array([_variant(height, width, NO_NOTCH) for height, width in sides], VARIANT)


@lru_cache(maxsize=1024)
def _near_rectangles(size: int, most_perimeter: int) -> Records:
    """Rectangles of exactly `size` cells, and those that lack part of one edge, from a corner on."""
    outlines: set[tuple[int, int, Notch]] = set()
    for width in range(1, size + 1):
        height = math.ceil(size / width)
        missing = height * width - size
        if 2 * (height + width) > most_perimeter:
            continue
        if missing == 0:
            outlines.add((height, width, NO_NOTCH))
        elif size < TOOTHLESS_FROM or (width - missing > 1 and height > 2):
            for row in (0, height - 1):
                for column in (0, width - missing):
                    outlines.add((height, width, (row, column, row + 1, column + missing)))
                    outlines.add((width, height, (column, row, column + missing, row + 1)))
    variants = [_variant(*outline) for outline in sorted(outlines)]
    # Each notched shape comes in four corners, so a plain one is listed as often to be drawn as often.
    return np.repeat(
        np.array(variants, VARIANT), [4 if notch == NO_NOTCH else 1 for *_, notch in sorted(outlines)]
    )


def _variant(height: int, width: int, notch: Notch) -> tuple[float, ...]:
    top, left, bottom, right = notch
    missing = (bottom - top) * (right - left)
    size = height * width - missing
    x = (height * width * (width - 1) - missing * (left + right - 1)) / (2 * size)
    y = (height * width * (height - 1) - missing * (top + bottom - 1)) / (2 * size)
    row, column = math.ceil(y - 0.5), math.ceil(x - 0.5)  # never in the notch, which is one cell deep
    slenderness = SLENDERNESS * (shapes.shape_ratio(2 * (height + width), size) - 1)
    return height, width, *notch, row, column, x, y, (notch != NO_NOTCH) + slenderness

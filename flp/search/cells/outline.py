"""Where a block given as segments lies, how far it is from the shape rules, and how irregular it looks."""

import math
from typing import Any, NamedTuple

import numpy as np

from flp.compiled import helper
from flp.model.arrays import Ints
from flp.model.grid.block_shapes import TOOTHLESS_FROM
from flp.search.cells.segments import Records

SLENDERNESS = 4.0  # a perimeter 25% above a square's looks as irregular as one step in an edge
FAR = 4096  # steps: the gap of a block that has no cell

# `place` is the nearest place's number; a niche is a dead end, which only a tooth can fill.
CELL = np.dtype([("place", np.int32), ("is_place", np.bool_), ("is_niche", np.bool_)], align=True)
RULE = np.dtype(
    [(name, np.int64) for name in ("size", "least_perimeter", "most_perimeter", "pins_begin", "pins_end")]
)


class Constraints(NamedTuple):
    """The floor and the shape rules, as kernels read them."""

    cells: Records  # (rows, columns) of CELL
    rules: Records  # (blocks,) of RULE
    pins: Ints  # (pins, 2): the (row, column) of the cells that blocks must cover
    rectangles: bool


@helper
def assess_outline(
    constraints: Constraints, segments: Records, begin: int, end: int, block: int
) -> tuple[float, float]:
    """The fault and the irregularity of a block; numbers beyond the rules stand for spare floor.

    The fault is zero for a valid block, and otherwise grows with the change that is needed: each
    term counts about the moves that would mend it. The block is segments[begin:end], whose scratch fields
    are overwritten.
    """
    area, perimeter, corners, loops, thick = _join_and_measure(segments, begin, end)
    if block >= len(constraints.rules):
        return 0.0, corners / 4
    rule = constraints.rules[block]
    side = math.sqrt(rule.size)
    largest = teeth = 0
    for index in range(begin, end):
        segment = segments[index]
        largest = max(largest, segment.cells)
        single = segment.stop - segment.start == 1  # then it has no neighbour in its own row
        if segment.head == single:
            teeth += not constraints.cells[segment.row, segment.start].is_niche
        if segment.tail == 0 and not single:
            teeth += not constraints.cells[segment.row, segment.stop - 1].is_niche
    teeth *= thick
    fault = max(0, max(perimeter - rule.most_perimeter, rule.least_perimeter - perimeter)) / 2
    if largest < rule.size:  # cells are missing or cut off
        fault += 1 + 2 * (rule.size - largest) / side
    if rule.size >= TOOTHLESS_FROM:
        fault += teeth
    if constraints.rectangles:
        fault += max(0, corners - 4) / 2
    if loops > 0 and _straddles_a_place(constraints.cells, segments, begin, end):
        fault += 1
    for pin in range(rule.pins_begin, rule.pins_end):
        gap = _gap(segments, begin, end, constraints.pins[pin, 0], constraints.pins[pin, 1])
        fault += (gap > 0) + gap / side
    return fault, (corners - 4) / 2 + teeth + SLENDERNESS * (perimeter / (4 * side) - 1) * (area > 0)


@helper
def _join_and_measure(segments: Records, begin: int, end: int) -> tuple[int, int, int, int, bool]:
    """Area, perimeter, corners, closed loops, and whether any part is two cells thick.

    Joins touching segments into groups, whose leaders count their `cells`, and counts in `head` and
    `tail` the neighbours above and below each segment's first and last cell.
    """
    area = shared = aligned = contacts = 0
    thick = False
    above = begin
    for index in range(begin, end):
        segment = segments[index]
        segment.group, segment.cells, segment.head, segment.tail = index, segment.stop - segment.start, 0, 0
        area += segment.cells
        while segments[above].row < segment.row - 1:
            above += 1
        for other in range(above, index):
            upper = segments[other]
            if upper.row == segment.row:
                break
            overlap = min(segment.stop, upper.stop) - max(segment.start, upper.start)
            contacts += overlap >= 0
            if overlap <= 0:
                continue
            shared += overlap
            thick |= overlap > 1
            aligned += (segment.start == upper.start) + (segment.stop == upper.stop)
            segment.head += upper.start <= segment.start
            segment.tail += upper.stop >= segment.stop
            upper.head += segment.start <= upper.start
            upper.tail += segment.stop >= upper.stop
            leader = other
            while segments[leader].group != leader:
                leader = segments[leader].group
            if leader != index:
                segments[leader].group = index
                segment.cells += segments[leader].cells
    count = end - begin
    return area, 2 * (area + count - shared), 4 * count - 2 * aligned, contacts - count + 1, thick


@helper
def _straddles_a_place(cells: Records, segments: Records, begin: int, end: int) -> bool:
    """Whether more than pillars and aisles lie between two segments of a row."""
    for index in range(begin + 1, end):
        before, segment = segments[index - 1], segments[index]
        if before.row == segment.row:
            for column in range(before.stop, segment.start):
                if cells[segment.row, column].is_place:
                    return True
    return False


@helper
def _gap(segments: Records, begin: int, end: int, row: int, column: int) -> int:
    """Steps from a cell to the nearest of the block's."""
    gap = FAR
    for index in range(begin, end):
        segment = segments[index]
        gap = min(
            gap, abs(segment.row - row) + max(0, max(segment.start - column, column - segment.stop + 1))
        )
    return gap


@helper
def set_centroid(
    cells: Records, segments: Records, begin: int, end: int, walking: bool, centroid: Any
) -> None:
    """Set `centroid` to a block's centroid and, where distances are walked, its place nearest to that."""
    area = twice_x = sum_y = 0
    for index in range(begin, end):
        segment = segments[index]
        length = segment.stop - segment.start
        area += length
        twice_x += length * (segment.start + segment.stop - 1)
        sum_y += length * segment.row
    centroid.x, centroid.y = twice_x / (2 * area), sum_y / area
    least = math.inf
    for index in range(begin, end if walking else begin):
        segment = segments[index]
        column = min(max(math.ceil(centroid.x - 0.5), segment.start), segment.stop - 1)
        across, down = column - centroid.x, segment.row - centroid.y
        squared = across * across + down * down
        if squared < least - 1e-9:
            least = squared
            centroid.place = cells[segment.row, column].place


@helper
def paint(labels: Ints, segments: Records, begin: int, end: int, label: int) -> None:
    """Write `label` to the segments' cells in the (rows, columns) `labels`."""
    for index in range(begin, end):
        segment = segments[index]
        for column in range(segment.start, segment.stop):
            labels[segment.row, column] = label

"""Where a block given as runs lies, how far it is from the shape rules, and how untidy it looks."""

import math
from typing import Any, NamedTuple

import numpy as np

from flp.compiled import helper
from flp.model.arrays import Ints
from flp.model.floors.block_shapes import TOOTHLESS_FROM
from flp.search.cells.runs import Records

SLENDERNESS = 4.0  # a perimeter 25% above a square's looks as untidy as one step in an edge

# `place` is the nearest place's number; a niche is a dead end, which only a tooth can fill.
CELL = np.dtype([("place", np.int32), ("is_place", np.bool_), ("is_niche", np.bool_)], align=True)
RULE = np.dtype(
    [(name, np.int64) for name in ("size", "least_perimeter", "most_perimeter", "pins_begin", "pins_end")]
)


class Ground(NamedTuple):
    """The floor and the shape rules, as kernels read them."""

    cells: Records  # (rows, columns) of CELL
    rules: Records  # a RULE for each block
    pins: Ints  # (row, column) of the cells that blocks must cover
    rectangles: bool


@helper
def judge(ground: Ground, runs: Records, begin: int, end: int, block: int) -> tuple[float, float]:
    """The fault and the untidiness of a block; numbers beyond the rules stand for spare floor.

    The fault is zero for a valid block, and otherwise grows with the change that is needed.
    """
    area, perimeter, corners, loops, thick = _trace(runs, begin, end)
    if block >= len(ground.rules):
        return 0.0, corners / 4
    rule = ground.rules[block]
    side = math.sqrt(rule.size)
    largest = teeth = 0
    for index in range(begin, end):
        run = runs[index]
        largest = max(largest, run.cells)
        single = run.stop - run.start == 1  # then it has no neighbour in its own row
        if run.head == single:
            teeth += not ground.cells[run.row, run.start].is_niche
        if run.tail == 0 and not single:
            teeth += not ground.cells[run.row, run.stop - 1].is_niche
    teeth *= thick
    fault = max(0, max(perimeter - rule.most_perimeter, rule.least_perimeter - perimeter)) / 2
    if largest < rule.size:  # cells are missing or cut off
        fault += 1 + 2 * (rule.size - largest) / side
    if rule.size >= TOOTHLESS_FROM:
        fault += teeth
    if ground.rectangles:
        fault += max(0, corners - 4) / 2
    if loops > 0 and _straddles_a_place(ground.cells, runs, begin, end):
        fault += 1
    for pin in range(rule.pins_begin, rule.pins_end):
        gap = _gap(runs, begin, end, ground.pins[pin, 0], ground.pins[pin, 1])
        fault += (gap > 0) + gap / side
    return fault, (corners - 4) / 2 + teeth + SLENDERNESS * (perimeter / (4 * side) - 1) * (area > 0)


@helper
def _trace(runs: Records, begin: int, end: int) -> tuple[int, int, int, int, bool]:
    """Area, perimeter, corners, closed loops, and whether any part is two cells thick.

    Joins touching runs into groups, whose leaders count their `cells`, and counts in `head` and
    `tail` the neighbours above and below each run's first and last cell.
    """
    area = shared = aligned = contacts = 0
    thick = False
    above = begin
    for index in range(begin, end):
        run = runs[index]
        run.group, run.cells, run.head, run.tail = index, run.stop - run.start, 0, 0
        area += run.cells
        while runs[above].row < run.row - 1:
            above += 1
        for other in range(above, index):
            upper = runs[other]
            if upper.row == run.row:
                break
            overlap = min(run.stop, upper.stop) - max(run.start, upper.start)
            contacts += overlap >= 0
            if overlap <= 0:
                continue
            shared += overlap
            thick |= overlap > 1
            aligned += (run.start == upper.start) + (run.stop == upper.stop)
            run.head += upper.start <= run.start
            run.tail += upper.stop >= run.stop
            upper.head += run.start <= upper.start
            upper.tail += run.stop >= upper.stop
            leader = other
            while runs[leader].group != leader:
                leader = runs[leader].group
            if leader != index:
                runs[leader].group = index
                run.cells += runs[leader].cells
    count = end - begin
    return area, 2 * (area + count - shared), 4 * count - 2 * aligned, contacts - count + 1, thick


@helper
def _straddles_a_place(cells: Records, runs: Records, begin: int, end: int) -> bool:
    """Whether more than pillars and aisles lie between two runs of a row."""
    for index in range(begin + 1, end):
        before, run = runs[index - 1], runs[index]
        if before.row == run.row:
            for column in range(before.stop, run.start):
                if cells[run.row, column].is_place:
                    return True
    return False


@helper
def _gap(runs: Records, begin: int, end: int, row: int, column: int) -> int:
    """Steps from a cell to the nearest of the block's."""
    gap = 1 << 12
    for index in range(begin, end):
        run = runs[index]
        gap = min(gap, abs(run.row - row) + max(0, max(run.start - column, column - run.stop + 1)))
    return gap


@helper
def locate(cells: Records, runs: Records, begin: int, end: int, walking: bool, spot: Any) -> None:
    """Set `spot` to a block's centroid and, where distances are walked, its place nearest to that."""
    area = twice_x = sum_y = 0
    for index in range(begin, end):
        run = runs[index]
        length = run.stop - run.start
        area += length
        twice_x += length * (run.start + run.stop - 1)
        sum_y += length * run.row
    spot.x, spot.y = twice_x / (2 * area), sum_y / area
    least = math.inf
    for index in range(begin, end if walking else begin):
        run = runs[index]
        column = min(max(math.ceil(spot.x - 0.5), run.start), run.stop - 1)
        across, down = column - spot.x, run.row - spot.y
        squared = across * across + down * down
        if squared < least - 1e-9:
            least = squared
            spot.place = cells[run.row, column].place


@helper
def paint(labels: Ints, runs: Records, begin: int, end: int, label: int) -> None:
    for index in range(begin, end):
        run = runs[index]
        for column in range(run.start, run.stop):
            labels[run.row, column] = label

"""Regions of the floor as runs of cells in reading order, and the cut that divides one exactly.

Work on runs grows with a region's height rather than its area, and any mask is just more runs.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flp.compiled import helper
from flp.model.arrays import Ints

Records: TypeAlias = NDArray[Any]

# The cells of `row` from column `start` up to `stop`. The other fields are scratch for `outline`.
RUN = np.dtype([(name, np.int64) for name in ("row", "start", "stop", "group", "cells", "head", "tail")])

# The bits of a cut: it runs from top to bottom; its step lies at the far end; its parts change sides.
UPRIGHT, LATE_STEP, MIRRORED = 1, 2, 4
CUTS = 8


def runs_of(mask: NDArray[np.bool_]) -> Records:
    edges = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
    rows, starts = np.nonzero(edges == 1)
    runs = np.zeros(len(rows), RUN)
    runs["row"], runs["start"], runs["stop"] = rows, starts, np.nonzero(edges == -1)[1]
    return runs


@helper
def append_run(runs: Records, end: int, row: int, start: int, stop: int) -> int:
    """Write a run at `end`, and return the new end, which leaves an empty run out."""
    run = runs[end]
    run.row, run.start, run.stop = row, start, stop
    return end + (start < stop)


@helper
def split(
    runs: Records, begin: int, end: int, free: int, count: int, cut: int, tally: Ints
) -> tuple[int, int, int]:
    """Part the top or leftmost `count` cells of runs[begin:end] from the rest.

    The cut is straight but for one step. With (a, b, c) returned, the parts are runs[free:a] and
    runs[b:c]. `tally` is scratch, longer than either side of the floor and left all zero.
    """
    upright, late = cut & UPRIGHT, cut & LATE_STEP
    line, wanted, length = _cut_line(runs, begin, end, count, upright, tally)
    high_begin = free + end - begin + 1
    low, high = free, high_begin
    ahead = length - wanted if late else wanted  # cells of the cut line that come before the step
    for index in range(begin, end):
        run = runs[index]
        row, start, stop = run.row, run.start, run.stop
        if upright:
            edge = min(max(line, start), stop)
            if start <= line < stop:
                edge += (ahead > 0) != (late > 0)
                ahead -= 1
        elif row != line:
            edge = stop if row < line else start
        else:
            edge = min(start + ahead, stop)
            ahead -= edge - start
            if late:
                high = append_run(runs, high, row, start, edge)
                low = append_run(runs, low, row, edge, stop)
                continue
        low = append_run(runs, low, row, start, edge)
        high = append_run(runs, high, row, edge, stop)
    return low, high_begin, high


@helper
def _cut_line(
    runs: Records, begin: int, end: int, count: int, upright: int, tally: Ints
) -> tuple[int, int, int]:
    """The row or column in which `count` cells are reached, how many of it they take, and its length."""
    first, last = len(tally), 0
    for index in range(begin, end):  # `tally` takes the change in length from each line to the next
        run = runs[index]
        start, stop = (run.start, run.stop) if upright else (run.row, run.row + 1)
        cells = 1 if upright else run.stop - run.start
        tally[start] += cells
        tally[stop] -= cells
        first, last = min(first, start), max(last, stop)
    line, length = first, 0
    while line < last:
        length += tally[line]
        if count < length:
            break
        count -= length
        line += 1
    for index in range(first, last + 1):
        tally[index] = 0
    return line, count, length

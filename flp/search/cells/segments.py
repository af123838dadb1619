"""Regions of the floor as segments of rows (run-length coding), and the cut that divides one exactly.

Work on segments grows with a region's height rather than its area, and any mask is just more segments.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from flp.compiled import helper
from flp.model.arrays import Ints

Records: TypeAlias = NDArray[Any]

# The cells of `row` from column `start` up to `stop`. The other fields are scratch for `outline`.
SEGMENT = np.dtype([(name, np.int64) for name in ("row", "start", "stop", "group", "cells", "head", "tail")])

# The bits of a cut: it runs from top to bottom; its step lies at the far end; its parts change sides.
VERTICAL, LATE_STEP, MIRRORED = 1, 2, 4
CUTS = 8


def segments_of(mask: NDArray[np.bool_]) -> Records:
    edges = np.diff(mask.astype(np.int8), axis=1, prepend=0, append=0)
    rows, starts = np.nonzero(edges == 1)
    segments = np.zeros(len(rows), SEGMENT)
    segments["row"], segments["start"], segments["stop"] = rows, starts, np.nonzero(edges == -1)[1]
    return segments


@helper
def append_segment(segments: Records, end: int, row: int, start: int, stop: int) -> int:
    """Write a segment at `end`, and return the new end, which leaves an empty segment out."""
    segment = segments[end]
    segment.row, segment.start, segment.stop = row, start, stop
    return end + (start < stop)


@helper
def split(
    segments: Records, begin: int, end: int, free: int, count: int, cut: int, tally: Ints
) -> tuple[int, int, int]:
    """Write out the top or leftmost `count` cells of segments[begin:end] and the rest.

    The cut is straight but for one step. With (a, b, c) returned, the parts are segments[free:a] and
    segments[b:c]. `tally` is scratch, longer than either side of the floor and left all zero.
    """
    vertical, late = cut & VERTICAL, cut & LATE_STEP
    line, wanted, length = _cut_line(segments, begin, end, count, vertical, tally)
    high_begin = free + end - begin + 1
    low, high = free, high_begin
    ahead = length - wanted if late else wanted  # cells of the cut line that come before the step
    for index in range(begin, end):
        segment = segments[index]
        row, start, stop = segment.row, segment.start, segment.stop
        if vertical:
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
                high = append_segment(segments, high, row, start, edge)
                low = append_segment(segments, low, row, edge, stop)
                continue
        low = append_segment(segments, low, row, start, edge)
        high = append_segment(segments, high, row, edge, stop)
    return low, high_begin, high


@helper
def _cut_line(
    segments: Records, begin: int, end: int, count: int, vertical: int, tally: Ints
) -> tuple[int, int, int]:
    """The row or column in which `count` cells are reached, how many of it they take, and its length."""
    first, last = len(tally), 0
    for index in range(begin, end):  # `tally` takes the change in length from each line to the next
        segment = segments[index]
        start, stop = (segment.start, segment.stop) if vertical else (segment.row, segment.row + 1)
        cells = 1 if vertical else segment.stop - segment.start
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

"""By how much boxes break a rule, and the cell in which obstacles are looked up."""

from flp.compiled import inlined
from flp.compiled.boxes import Box, depths
from flp.search.fronts.state import NOWHERE, Scalars

EMPTY: Box = (NOWHERE, NOWHERE, -NOWHERE, -NOWHERE)
DEPTH = 1.0  # an overlap counts its area and this times its depth, so that a shallow one gains nothing
ANY_OVERLAP = 0.03  # and this much more, so that the last hair of one is undone


@inlined
def violation(first: Box, second: Box, touching: float) -> float:
    along_x, along_y = depths(first, second)
    depth = min(along_x, along_y)
    return along_x * along_y + DEPTH * depth + ANY_OVERLAP if depth > touching else 0.0


@inlined
def missed_by(length: float, touching: float) -> float:
    """The violation of a rule that is missed by some length."""
    return DEPTH * length + ANY_OVERLAP if length > touching else 0.0


@inlined
def crossing(lane: Box, box: Box, touching: float) -> float:
    """The length over which a lane runs through a box."""
    along_x, along_y = depths(lane, box)
    return max(along_x, along_y) if min(along_x, along_y) > touching else 0.0


@inlined
def cell_at(scalars: Scalars, x: float, y: float) -> tuple[int, int]:
    """The column and the row of the cell in which obstacles at a point are listed."""
    column = min(max(x / scalars.cell_side, 0.0), scalars.cell_columns - 1.0)
    row = min(max(y / scalars.cell_side, 0.0), scalars.cell_rows - 1.0)
    return int(column), int(row)

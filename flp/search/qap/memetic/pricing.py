"""A layout with the price of every exchange: the table of flp.search.qap.exchange, made fast.

Rectilinear distance is a sum over two axes, so on a grid M[i, k] = M[i, column(k)] + M[i, row(k)].
The table then needs a line for each row and column of the floor, not one for each place, and an
exchange of two neighbours rewrites only a few of those lines. Other floors keep the whole table.

Numba compiles a helper anew for each mix of integer types, and for a literal 0. The casts at its calls,
here and in the searches, keep those mixes few.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flp.compiled import helper, inlined, signed, unsigned
from flp.compiled.simd import LANES, load, magnitude, spread, store

Numbers = NDArray[np.uint16]  # of items or places; unsigned, so that indexing needs no sign check


class PricedLayout(NamedTuple):
    """Items are the n facilities, and then weightless ones that stand in the empty places.

    Figures are float32 where every sum is exact in it, and float64 otherwise. The last axis of
    each array of figures is padded to whole vectors.
    """

    facilities: int
    columns: int  # of the floor, for a table by axis; 0 for a table by place
    rows: int
    links: np.ndarray  # (items, items): the weights summed over the terms
    round_trips: np.ndarray  # (m, m): there and back
    weights: np.ndarray  # (terms · items, items): row r of a term is the weights towards r
    distances: np.ndarray  # (terms · m, m); by axis (2, m), the column and the row of each place
    table: np.ndarray  # (items, m); by axis (columns + rows + spare lines, items)
    current: np.ndarray  # by axis (3, items): each item's column, its row, and its cost there
    place: Numbers  # (items,)
    occupant: Numbers  # (m,)
    changes: np.ndarray  # (2, items or m), scratch: what an exchange does to the weights and to the distances
    touched: Numbers  # (n + 1,), scratch: the rows of the table that an exchange changes


COLUMN, ROW, OWN_COST = range(3)
TRIAL_WORK = 48  # work is counted in table entries written; pricing an exchange takes about this long
EXCHANGE_WORK = 4 * TRIAL_WORK  # besides the lines of the table: the calls, and a mispredicted branch
EXTRA_LINES = 4  # the passes over the weights and distances that go with each update


@inlined
def delta(layout: PricedLayout, r: int, a: int, s: int, b: int) -> float:
    """The change of cost if r at place a and s at place b exchange."""
    table, current = layout.table, layout.current
    between = layout.links[r, s] * layout.round_trips[a, b]
    if layout.columns == 0:
        return (table[r, b] - table[r, a]) + (table[s, a] - table[s, b]) + between
    before = current[OWN_COST, r] + current[OWN_COST, s]
    return _cost_by_axis(layout, r, b) + _cost_by_axis(layout, s, a) - before + between


@inlined
def exchange(layout: PricedLayout, r: int, a: int, s: int, b: int) -> int:
    """Exchange r at a with s at b, and update the layout's tables. Returns the work."""
    layout.place[r], layout.place[s] = b, a
    layout.occupant[a], layout.occupant[b] = s, r
    lines = (
        _update_by_place(layout, r, a, s, b) if layout.columns == 0 else _update_by_axis(layout, r, a, s, b)
    )
    return lines * layout.table.shape[1] + EXCHANGE_WORK


@helper
def move(layout: PricedLayout, r: int, b: int) -> tuple[float, int]:
    """Send r to place b, outside the innermost loop. Returns the change of cost, and the work."""
    a, s = signed(layout.place[r]), signed(layout.occupant[b])
    return np.float64(delta(layout, r, a, s, b)), exchange(layout, r, a, s, b)


@inlined
def _cost_by_axis(layout: PricedLayout, item: int, place: int) -> float:
    column = np.uint32(layout.distances[COLUMN, place])
    row = np.uint32(layout.distances[ROW, place])
    return layout.table[column, item] + layout.table[unsigned(layout.columns + row), item]


@inlined
def _update_by_axis(layout: PricedLayout, r: int, a: int, s: int, b: int) -> int:
    current, cells, width = layout.current, layout.distances, layout.table.shape[1]
    _subtract_rows(layout.changes, signed(0), layout.weights, r, s)
    xa, ya, xb, yb = cells[COLUMN, a], cells[ROW, a], cells[COLUMN, b], cells[ROW, b]
    across, level_x = _update_axis(layout, signed(0), layout.columns, signed(xa), signed(xb))
    down, level_y = _update_axis(layout, layout.columns, layout.rows, signed(ya), signed(yb))
    for at in range(0, width, LANES):
        x = load(current, COLUMN * width + at)
        y = load(current, ROW * width + at)
        after = magnitude(x - spread(xb, cells)) + magnitude(y - spread(yb, cells))
        before = magnitude(x - spread(xa, cells)) + magnitude(y - spread(ya, cells))
        change = (after - before - spread(level_x + level_y, cells)) * load(layout.changes, at)
        store(current, OWN_COST * width + at, load(current, OWN_COST * width + at) + change)
    current[COLUMN, r] = xb
    current[ROW, r] = yb
    current[OWN_COST, r] = _cost_by_axis(layout, r, b)
    current[COLUMN, s] = xa
    current[ROW, s] = ya
    current[OWN_COST, s] = _cost_by_axis(layout, s, a)
    return across + down + EXTRA_LINES


@inlined
def _update_axis(layout: PricedLayout, first: int, length: int, source: int, target: int) -> tuple[int, int]:
    """Add (|x − target| − |x − source| − level) · the weight changes to each line x of one axis.

    Only differences between lines are ever read, so `level` holds the middle line at zero. The factor
    is constant beyond either end of the move, so a move in one half leaves the other half untouched.
    Returns the number of lines written, and the level.
    """
    low = min(source, target)
    high = max(source, target)
    middle = length // 2
    begin = 0 if low < middle else low + 1
    end = length if high > middle else high
    if low == high:
        end = begin
    level = abs(middle - target) - abs(middle - source)
    for x in range(begin, end):
        _add_scaled(layout.table, first + x, layout.changes, 0, abs(x - target) - abs(x - source) - level)
    return end - begin, level


@inlined
def _update_by_place(layout: PricedLayout, r: int, a: int, s: int, b: int) -> int:
    items = len(layout.place)
    places = len(layout.occupant)
    written = 0
    second_row = layout.changes.shape[1]
    for term in range(1 + (len(layout.weights) > items)):
        _subtract_rows(layout.changes, signed(0), layout.weights, term * items + r, term * items + s)
        _subtract_rows(layout.changes, second_row, layout.distances, term * places + b, term * places + a)
        count = 0
        for i in range(layout.facilities):  # listed first, as a branch on each weight would be mispredicted
            layout.touched[unsigned(count)] = i
            count += layout.changes[0, i] != 0
        for entry in range(count):
            row = layout.touched[entry]
            _add_scaled(layout.table, signed(row), layout.changes, second_row, layout.changes[0, row])
        written += count + EXTRA_LINES
    return written


@inlined
def _subtract_rows(target: np.ndarray, start: int, source: np.ndarray, first: int, second: int) -> None:
    width = source.shape[1]
    for at in range(0, width, LANES):
        store(target, start + at, load(source, first * width + at) - load(source, second * width + at))


@inlined
def _add_scaled(target: np.ndarray, row: int, source: np.ndarray, start: int, factor: float) -> None:
    width, scale = target.shape[1], spread(factor, target)
    for at in range(0, width, LANES):
        store(target, row * width + at, load(target, row * width + at) + scale * load(source, start + at))

"""Annealing and descent on a layout. A sweep gives each facility one turn, in one of two ways.

Scanning: on a grid of up to 16 × 16, eight exchanges are priced at once from the table by axis, and
the facility looks at every other place until one is accepted.

Sampling: once a layout has any order, nearly every accepted exchange joins two close places. So the
facility is offered one place, of a rank of nearness that is usually low; where links are few, some
sweeps offer a place beside one of its partners instead.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, signed, unsigned
from flp.compiled.rng import Stream, below, random_bits
from flp.compiled.simd import (
    LANES,
    first_lane,
    lanes_less,
    load,
    load_spaced,
    look_up,
    magnitude,
    spread,
    where_less,
)
from flp.search.qap.memetic.pricing import (
    COLUMN,
    OWN_COST,
    ROW,
    TRIAL_WORK,
    Numbers,
    PricedLayout,
    delta,
    exchange,
    move,
)

SCANNED_SIDE = 2 * LANES  # what two registers hold
THRESHOLD_STARTS = 2048  # offsets into the thresholds: enough for variety, and few enough to stay in cache
SCAN_WORK = 6  # for each item that a scan prices, in table entries written


class Neighbourhood(NamedTuple):
    """Which exchanges a sweep offers, and how it judges them. Kernels only read it."""

    scanning: bool
    near: Numbers  # (m, m): near[k, a] is the k-th nearest place to a, and near[0, a] is a
    anchors: Numbers  # (kinds, n): the facility beside which each looks for a place; row 0 is itself
    candidates: Numbers  # (entries, 2): a rank and a row of `anchors`; each sweep draws one entry
    temperature_scales: np.ndarray  # (items,): an exchange's temperature is times those of both items
    thresholds: np.ndarray  # (samples,) of −ln u: a rise is accepted below one times the temperature


@inlined
def sweep(
    layout: PricedLayout, neighbourhood: Neighbourhood, stream: Stream, temperature: float
) -> tuple[float, int]:
    """Give each facility its turn, in `layout`. Returns the change of cost, and the work."""
    entry = below(stream, len(neighbourhood.candidates))
    total, r = 0.0, signed(0)
    work = layout.facilities * (TRIAL_WORK + SCAN_WORK * layout.table.shape[1] * neighbourhood.scanning)
    while True:
        if neighbourhood.scanning:
            r, b = _scan(layout, neighbourhood, stream, temperature, r)
        else:
            r, b = _sample(layout, neighbourhood, stream, temperature, r, entry)
        if r == layout.facilities:
            return total, work
        a, s = signed(layout.place[r]), signed(layout.occupant[b])
        if a != b:
            total += delta(layout, r, a, s, b)
            work += exchange(layout, r, a, s, b)
        r += 1


@inlined
def _sample(
    layout: PricedLayout,
    neighbourhood: Neighbourhood,
    stream: Stream,
    temperature: float,
    first: int,
    entry: int,
) -> tuple[int, int]:
    """The next facility from `first` on whose offer is accepted, and the place offered.

    It writes only to `stream`. With no such facility, it returns their number.
    """
    rank, kind = neighbourhood.candidates[entry, 0], neighbourhood.candidates[entry, 1]
    start = random_bits(stream) % unsigned(THRESHOLD_STARTS)
    for r in range(unsigned(first), unsigned(layout.facilities)):
        b = unsigned(neighbourhood.near[rank, layout.place[neighbourhood.anchors[kind, r]]])
        s = unsigned(layout.occupant[b])
        heat = temperature * neighbourhood.temperature_scales[r] * neighbourhood.temperature_scales[s]
        if delta(layout, r, unsigned(layout.place[r]), s, b) < heat * neighbourhood.thresholds[start + r]:
            return signed(r), signed(b)
    return layout.facilities, 0


@inlined
def _scan(
    layout: PricedLayout, neighbourhood: Neighbourhood, stream: Stream, temperature: float, first: int
) -> tuple[int, int]:
    """The next facility from `first` on for which any exchange is accepted, and the place it gets.

    It reads the table by axis, (columns + rows + spare lines, width), LANES items at a time from a random
    one on, and writes only to `stream`. With no such facility, it returns their number.
    """
    table, current, columns, width = layout.table, layout.current, layout.columns, layout.table.shape[1]
    lanes = spread(LANES, table)
    for r in range(first, layout.facilities):
        # What r would cost in each column and each row, held in registers.
        left = load_spaced(table, r, width)
        top = load_spaced(table, columns * width + r, width)
        right = load_spaced(table, LANES * width + r, width) if columns > LANES else left
        bottom = load_spaced(table, (columns + LANES) * width + r, width) if layout.rows > LANES else top
        own_x, own_y = current[COLUMN, unsigned(r)], current[ROW, unsigned(r)]
        own_cost = spread(current[OWN_COST, unsigned(r)], table)
        own_column = signed(own_x) * width
        own_row = (columns + signed(own_y)) * width
        heat = spread(temperature * neighbourhood.temperature_scales[unsigned(r)], table)
        bits = signed(random_bits(stream))
        start = bits & (THRESHOLD_STARTS - 1)
        at = ((bits * width) >> 32) & -LANES  # a random item, rounded down to the first of its vector
        for _ in range(0, width, LANES):
            x = load(current, COLUMN * width + at)
            y = load(current, ROW * width + at)
            across, down = look_up(left, x), look_up(top, y)
            if columns > LANES:
                across = where_less(x, lanes, across, look_up(right, x))
            if layout.rows > LANES:
                down = where_less(y, lanes, down, look_up(bottom, y))
            theirs = (
                load(table, own_column + at)
                + load(table, own_row + at)
                - load(current, OWN_COST * width + at)
            )
            apart = magnitude(x - spread(own_x, table)) + magnitude(y - spread(own_y, table))
            change = (
                (across + down - own_cost) + theirs + load(layout.links, r * width + at) * (apart + apart)
            )
            accepted = lanes_less(
                change,
                heat
                * load(neighbourhood.temperature_scales, at)
                * load(neighbourhood.thresholds, start + at),
            )
            accepted &= ~(signed(at == r & -LANES) << (r & (LANES - 1)))  # not with itself
            if accepted:
                return r, signed(layout.place[at + first_lane(accepted)])
            at = at + LANES if at + LANES < width else 0
    return layout.facilities, 0


@inlined
def descend(layout: PricedLayout, r: int, tolerance: float) -> tuple[float, int]:
    """Make each improving exchange of r with a later facility or an empty place, in `layout`.

    Returns the change of cost, and the work.
    """
    count, places = layout.facilities, len(layout.occupant)
    total, work = 0.0, TRIAL_WORK * (places - r)
    others = count + (places if places > count else 0)
    for other in range(r + 1, others):
        b = unsigned(layout.place[unsigned(other)]) if other < count else unsigned(other - count)
        s = unsigned(layout.occupant[b])
        if (
            delta(layout, unsigned(r), unsigned(layout.place[unsigned(r)]), s, b) < -tolerance
            and signed(s) > r
        ):
            change, written = move(layout, r, signed(b))
            total, work = total + change, work + written
    return total, work

"""Annealing and descent on a board. A sweep gives each facility one turn, in one of two ways.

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
from flp.search.qap.memetic.board import (
    COLUMN,
    OWN_COST,
    ROW,
    TRIAL_WORK,
    Board,
    Numbers,
    delta,
    exchange,
    move,
)

SCANNED_SIDE = 2 * LANES
TOLERANCE_STARTS = 2048


class Proposals(NamedTuple):
    scanning: bool
    near: Numbers  # (m, m): near[k, a] is the k-th nearest place to a, and near[0, a] is a
    anchors: Numbers  # (kinds, n): the facility beside which each looks for a place; row 0 is itself
    menu: Numbers  # (entries, 2): a rank and a row of `anchors`; each sweep draws one entry
    warmth: np.ndarray  # (items,): an exchange is judged at the temperature times both of its items' warmth
    tolerances: np.ndarray  # samples of −ln u: a worsening is accepted if below one times the temperature


@inlined
def sweep(board: Board, proposals: Proposals, stream: Stream, temperature: float) -> tuple[float, int]:
    """Give each facility its turn. Returns the change of cost, and the work."""
    entry = below(stream, len(proposals.menu))
    total, r = 0.0, 0
    work = board.facilities * (TRIAL_WORK + 6 * board.table.shape[1] * proposals.scanning)
    while True:
        if proposals.scanning:
            r, b = _scan(board, proposals, stream, temperature, r)
        else:
            r, b = _sample(board, proposals, stream, temperature, r, entry)
        if r == board.facilities:
            return total, work
        a, s = signed(board.place[r]), signed(board.occupant[b])
        if a != b:
            total += delta(board, r, a, s, b)
            work += exchange(board, r, a, s, b)
        r += 1


@inlined
def _sample(
    board: Board, proposals: Proposals, stream: Stream, temperature: float, first: int, entry: int
) -> tuple[int, int]:
    """The next facility from `first` on whose offer is accepted, and the place offered."""
    rank, kind = proposals.menu[entry, 0], proposals.menu[entry, 1]
    start = random_bits(stream) % unsigned(TOLERANCE_STARTS)
    for r in range(unsigned(first), unsigned(board.facilities)):
        b = proposals.near[rank, board.place[proposals.anchors[kind, r]]]
        s = board.occupant[b]
        heat = temperature * proposals.warmth[r] * proposals.warmth[s]
        if delta(board, r, board.place[r], s, b) < heat * proposals.tolerances[start + r]:
            return signed(r), signed(b)
    return board.facilities, 0


@inlined
def _scan(
    board: Board, proposals: Proposals, stream: Stream, temperature: float, first: int
) -> tuple[int, int]:
    """The next facility from `first` on for which any exchange is accepted, and the place it gets."""
    table, standing, columns, width = board.table, board.standing, board.columns, board.table.shape[1]
    eight = spread(LANES, table)
    for r in range(first, board.facilities):
        # What r would cost in each column and each row, held in registers.
        left, top = load_spaced(table, r, width), load_spaced(table, columns * width + r, width)
        right = load_spaced(table, LANES * width + r, width) if columns > LANES else left
        bottom = load_spaced(table, (columns + LANES) * width + r, width) if board.rows > LANES else top
        own_x, own_y = standing[COLUMN, unsigned(r)], standing[ROW, unsigned(r)]
        own_cost = spread(standing[OWN_COST, unsigned(r)], table)
        own_column, own_row = signed(own_x) * width, (columns + signed(own_y)) * width
        heat = spread(temperature * proposals.warmth[unsigned(r)], table)
        bits = signed(random_bits(stream))
        start, at = bits & (TOLERANCE_STARTS - 1), ((bits * width) >> 32) & -LANES
        for _ in range(0, width, LANES):
            x, y = load(standing, COLUMN * width + at), load(standing, ROW * width + at)
            across, down = look_up(left, x), look_up(top, y)
            if columns > LANES:
                across = where_less(x, eight, across, look_up(right, x))
            if board.rows > LANES:
                down = where_less(y, eight, down, look_up(bottom, y))
            theirs = (
                load(table, own_column + at)
                + load(table, own_row + at)
                - load(standing, OWN_COST * width + at)
            )
            apart = magnitude(x - spread(own_x, table)) + magnitude(y - spread(own_y, table))
            change = (across + down - own_cost) + theirs + load(board.links, r * width + at) * (apart + apart)
            accepted = lanes_less(
                change, heat * load(proposals.warmth, at) * load(proposals.tolerances, start + at)
            )
            accepted &= ~(signed(at == r & -LANES) << (r & (LANES - 1)))  # not with itself
            if accepted:
                return r, signed(board.place[at + first_lane(accepted)])
            at = at + LANES if at + LANES < width else 0
    return board.facilities, 0


@inlined
def improve(board: Board, r: int, tolerance: float) -> tuple[float, int]:
    """Make each improving exchange of r with a later facility or an empty place.

    Returns the change of cost, and the work.
    """
    count, places = board.facilities, len(board.occupant)
    total, work = 0.0, TRIAL_WORK * (places - r)
    others = count + (places if places > count else 0)
    for other in range(r + 1, others):
        b = unsigned(board.place[unsigned(other)]) if other < count else unsigned(other - count)
        s = board.occupant[b]
        if delta(board, unsigned(r), board.place[unsigned(r)], s, b) < -tolerance and s > r:
            change, written = move(board, r, signed(b))
            total, work = total + change, work + written
    return total, work

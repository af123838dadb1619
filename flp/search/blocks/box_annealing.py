"""Anneal blocks as rigid boxes that slide, turn and change places, with overlap as their fault."""

from typing import Any, NamedTuple

import numpy as np

from flp.compiled import helper, inlined, lean_kernel
from flp.compiled.rng import Stream, below
from flp.model.arrays import Floats, Ints
from flp.search.blocks.gauge import accepts, adapt_penalty, is_record
from flp.search.blocks.links import Network, pull
from flp.search.blocks.runs import Records

SIDES = ("top", "left", "bottom", "right")

BOX = np.dtype([(name, np.int64) for name in (*SIDES, "form")])
# One shape of a block: a rectangle less a notch, which the four sides bound. (x, y) is its centroid
# and (row, column) its cell nearest to that, all from the top left corner.
FORM = np.dtype(
    [(name, np.int64) for name in ("height", "width", *SIDES, "row", "column")]
    + [(name, np.float64) for name in ("x", "y", "untidiness")]
)
# A block's range of forms, and the box round its pins, which is inside out if it has none.
KIT = np.dtype([(name, np.int64) for name in ("forms_begin", "forms_end", *SIDES)])


class Yard(NamedTuple):
    """The floor and the blocks' forms, as the kernel reads them."""

    cells: Records
    obstacles: Ints  # the number of unusable cells above and to the left of each grid point
    forms: Records
    kits: Records
    side: float  # of a typical block: an overlap of so many cells is one fault


@lean_kernel
def anneal_boxes(
    yard: Yard,
    network: Network,
    boxes: Records,
    best: Records,
    spots: Records,
    gauges: Records,
    temperatures: Floats,
    trials: int,
    stream: Stream,
) -> None:
    """Walk on from `boxes`, with `trials` moves at each temperature."""
    gauge, count = gauges[0], len(boxes)
    for block in range(count):
        _put(yard, boxes, spots, block, boxes[block].form, boxes[block].top, boxes[block].left)
    score, overlap = 0.0, 0
    for block in range(count):
        score += pull(network, spots, block, network.onward[block])
        score += gauge.tidiness * yard.forms[boxes[block].form].untidiness
        overlap += _overlap(yard, boxes, block, block)
    _keep_if_best(gauge, score, overlap / yard.side, boxes, best)
    for temperature in temperatures:
        valid = 0
        for _ in range(trials):
            if gauge.best < gauge.enough:
                return
            valid += overlap == 0
            one, other, move, other_move = _propose(yard, boxes, stream)
            old, other_old = _state(boxes[one]), _state(boxes[other])
            change, more = _move(yard, network, boxes, spots, one, move, gauge.tidiness)
            if other != one:
                other_change, other_more = _move(
                    yard, network, boxes, spots, other, other_move, gauge.tidiness
                )
                change, more = change + other_change, more + other_more
            if accepts(gauge, change, more / yard.side, temperature, stream):
                score, overlap = score + change, overlap + more
                _keep_if_best(gauge, score, overlap / yard.side, boxes, best)
            else:
                _put(yard, boxes, spots, one, old[0], old[1], old[2])
                _put(yard, boxes, spots, other, other_old[0], other_old[1], other_old[2])
        adapt_penalty(gauge, valid / trials)


State = tuple[int, int, int]  # form, top, left


@inlined
def _state(box: Any) -> State:
    return box.form, box.top, box.left


@inlined
def _propose(yard: Yard, boxes: Records, stream: Stream) -> tuple[int, int, State, State]:
    """Two blocks and their new states; the same block twice if only one moves."""
    one, other = below(stream, len(boxes)), below(stream, len(boxes))
    box, partner = boxes[one], boxes[other]
    kind, coins = below(stream, np.int64(100)), below(stream, np.int64(1 << 16))
    form = box.form if kind < 30 or (kind >= 50 and coins & 1) else _any_form(yard, one, stream)
    height, width = yard.forms[form].height, yard.forms[form].width
    top = box.top if coins & 2 else box.bottom - height
    left = box.left if coins & 4 else box.right - width
    if kind < 30:  # slide
        step = (1 if coins & 8 else -1) * (1 if coins & 48 else 2)
        top, left = (top + step, left) if coins & 64 else (top, left + step)
    elif kind < 50:  # take another form, and keep a corner
        pass
    elif kind < 53:  # jump anywhere
        top = below(stream, yard.cells.shape[0] - height + 1)
        left = below(stream, yard.cells.shape[1] - width + 1)
    else:
        top = partner.top if coins & 2 else partner.bottom - height
        left = partner.left if coins & 4 else partner.right - width
        if kind >= 70:  # change places, corner for corner
            other_form = partner.form if coins & 8 else _any_form(yard, other, stream)
            other_top = box.top if coins & 16 else box.bottom - yard.forms[other_form].height
            other_left = box.left if coins & 32 else box.right - yard.forms[other_form].width
            return one, other, (form, top, left), (other_form, other_top, other_left)
        if coins & 8:  # go beside the partner, flush with one of its edges
            top = partner.bottom if coins & 16 else partner.top - height
        else:
            left = partner.right if coins & 16 else partner.left - width
    return one, one, (form, top, left), (form, top, left)


@inlined
def _any_form(yard: Yard, block: int, stream: Stream) -> int:
    kit = yard.kits[block]
    return kit.forms_begin + below(stream, kit.forms_end - kit.forms_begin)


@helper
def _move(
    yard: Yard, network: Network, boxes: Records, spots: Records, block: int, state: State, tidiness: float
) -> tuple[float, int]:
    """Give a block a new state, and return the change in score and in overlap."""
    begin = network.begins[block]
    score = pull(network, spots, block, begin) + tidiness * yard.forms[boxes[block].form].untidiness
    overlap = _overlap(yard, boxes, block, len(boxes))
    _put(yard, boxes, spots, block, state[0], state[1], state[2])
    new_score = pull(network, spots, block, begin) + tidiness * yard.forms[state[0]].untidiness
    return new_score - score, _overlap(yard, boxes, block, len(boxes)) - overlap


@helper
def _put(yard: Yard, boxes: Records, spots: Records, block: int, number: int, top: int, left: int) -> None:
    """Set a box down as near to (top, left) as its pins and the floor's edges allow."""
    box, spot, form, kit = boxes[block], spots[block], yard.forms[number], yard.kits[block]
    top = min(max(top, max(0, kit.bottom - form.height)), min(kit.top, yard.cells.shape[0] - form.height))
    left = min(max(left, max(0, kit.right - form.width)), min(kit.left, yard.cells.shape[1] - form.width))
    box.form, box.top, box.left, box.bottom, box.right = (
        number,
        top,
        left,
        top + form.height,
        left + form.width,
    )
    spot.x, spot.y = left + form.x, top + form.y
    spot.place = yard.cells[top + form.row, left + form.column].place


@helper
def _overlap(yard: Yard, boxes: Records, block: int, among: int) -> int:
    """Cells that a box shares with obstacles and the first `among` boxes, or its notch with its pins."""
    box, form = boxes[block], yard.forms[boxes[block].form]
    top, left, bottom, right = box.top, box.left, box.bottom, box.right
    notch = top + form.top, left + form.left, top + form.bottom, left + form.right
    cells = _obstacles(yard.obstacles, top, left, bottom, right)
    cells -= _obstacles(yard.obstacles, notch[0], notch[1], notch[2], notch[3])
    cells += _common(yard.kits[block], notch[0], notch[1], notch[2], notch[3])
    for other in range(among):
        cells += _common(boxes[other], top, left, bottom, right) * (other != block)
    return cells


@inlined
def _obstacles(table: Ints, top: int, left: int, bottom: int, right: int) -> int:
    return table[bottom, right] - table[top, right] - table[bottom, left] + table[top, left]


@inlined
def _common(box: Any, top: int, left: int, bottom: int, right: int) -> int:
    height = min(box.bottom, bottom) - max(box.top, top)
    return max(0, height) * max(0, min(box.right, right) - max(box.left, left))


@helper
def _keep_if_best(gauge: Any, score: float, fault: float, boxes: Records, best: Records) -> None:
    if is_record(gauge, score, fault):
        for block in range(len(boxes)):
            best[block] = boxes[block]

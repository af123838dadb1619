"""Anneal blocks as rigid boxes that slide, turn and change places, with overlap as their fault.

A tight packing freezes with a few cells of overlap that no single move removes. So, as in guided
local search, a pair that keeps overlapping builds up a grudge, which multiplies its penalty until
the overlap passes to other pairs and finds spare floor. The diagonal holds grudges with obstacles.
"""

from typing import Any, NamedTuple

import numpy as np

from flp.compiled import helper, lean_kernel
from flp.compiled.rng import Stream, below
from flp.model.arrays import Floats, Ints
from flp.search.cells.chance import coins
from flp.search.cells.gauge import accepts, adapt_penalty, is_record
from flp.search.cells.links import Network, pull
from flp.search.cells.runs import Records

State = tuple[int, int, int]  # form, top, left
Sides = tuple[int, int, int, int]
SIDES = ("top", "left", "bottom", "right")

REVIEW_PERIOD = 32  # moves for each block between changes to the grudges
RESENTMENT, FORGIVENESS, MOST_GRUDGE = 4.0, 0.97, 1e3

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
    grudges: Floats,
    gauges: Records,
    temperatures: Floats,
    trials: int,
    stream: Stream,
) -> None:
    """Walk on from `boxes`, with `trials` moves at each temperature."""
    gauge, count = gauges[0], len(boxes)
    for block in range(count):
        _put(yard, boxes, spots, block, _state(boxes[block]))
    suspect = below(stream, count)  # the last block seen to overlap
    score, overlap, until_review = 0.0, 0, 0
    for temperature in temperatures:
        valid = 0
        for _ in range(trials):
            if until_review == 0:
                score, overlap, until_review = 0.0, 0, REVIEW_PERIOD * count
                for block in range(count):
                    own = _burden(yard, network, boxes, spots, grudges, block, block, gauge.tidiness)
                    score, overlap = score + own[0], overlap + own[1]
            until_review -= 1
            if is_record(gauge, score, overlap / yard.side):
                for block in range(count):
                    best[block] = boxes[block]
            if gauge.best < gauge.enough:
                return
            valid += overlap == 0
            one, other, moves = _propose(yard, boxes, suspect if overlap else -1, stream)
            undoings = _state(boxes[one]), _state(boxes[other])
            change, more, strain = 0.0, 0, 0.0
            for turn in range(1 + (other != one)):
                block = other if turn else one
                before = _burden(yard, network, boxes, spots, grudges, block, count, gauge.tidiness)
                _put(yard, boxes, spots, block, moves[turn])
                after = _burden(yard, network, boxes, spots, grudges, block, count, gauge.tidiness)
                suspect = block if before[1] else suspect
                change, more = change + after[0] - before[0], more + after[1] - before[1]
                strain += after[2] - before[2]
            if accepts(gauge, change, strain / yard.side, temperature, stream):
                score, overlap = score + change, overlap + more
            else:
                for turn in range(1 + (other != one)):
                    _put(yard, boxes, spots, other if turn else one, undoings[turn])
        adapt_penalty(gauge, valid / trials)


@helper
def _state(box: Any) -> State:
    return box.form, box.top, box.left


@helper
def _propose(
    yard: Yard, boxes: Records, suspect: int, stream: Stream
) -> tuple[int, int, tuple[State, State]]:
    """Two blocks and their new states; the same block twice if only one moves."""
    one, other = below(stream, len(boxes)), below(stream, len(boxes))
    kind, flips = coins(stream) % 100, coins(stream)
    if suspect >= 0 and flips & 896 == 0:
        one = suspect
    box, partner = boxes[one], boxes[other]
    form = box.form if kind < 30 or (kind >= 50 and flips & 1) else _any_form(yard, one, stream)
    height, width = yard.forms[form].height, yard.forms[form].width
    top = box.top if flips & 2 else box.bottom - height
    left = box.left if flips & 4 else box.right - width
    if kind < 30:  # slide
        step = (1 if flips & 8 else -1) * (1 if flips & 48 else 2)
        top, left = (top + step, left) if flips & 64 else (top, left + step)
    elif kind < 50:  # take another form, and keep a corner
        pass
    elif kind < 53:  # jump anywhere
        top = below(stream, yard.cells.shape[0] - height + 1)
        left = below(stream, yard.cells.shape[1] - width + 1)
    else:
        top = partner.top if flips & 2 else partner.bottom - height
        left = partner.left if flips & 4 else partner.right - width
        if kind >= 70:  # change places, corner for corner
            other_form = partner.form if flips & 8 else _any_form(yard, other, stream)
            other_top = box.top if flips & 16 else box.bottom - yard.forms[other_form].height
            other_left = box.left if flips & 32 else box.right - yard.forms[other_form].width
            return one, other, ((form, top, left), (other_form, other_top, other_left))
        if flips & 8:  # go beside the partner, flush with one of its edges
            top = partner.bottom if flips & 16 else partner.top - height
        else:
            left = partner.right if flips & 16 else partner.left - width
    return one, one, ((form, top, left), (form, top, left))


@helper
def _any_form(yard: Yard, block: int, stream: Stream) -> int:
    kit = yard.kits[block]
    return kit.forms_begin + below(stream, kit.forms_end - kit.forms_begin)


@helper
def _put(yard: Yard, boxes: Records, spots: Records, block: int, state: State) -> None:
    """Set a box down as near to the state's corner as its pins and the floor's edges allow."""
    box, spot, kit = boxes[block], spots[block], yard.kits[block]
    box.form, top, left = state
    form, (rows, columns) = yard.forms[box.form], yard.cells.shape
    box.top = min(max(top, max(kit.bottom - form.height, 0)), min(kit.top, rows - form.height))
    box.left = min(max(left, max(kit.right - form.width, 0)), min(kit.left, columns - form.width))
    box.bottom, box.right = box.top + form.height, box.left + form.width
    spot.x, spot.y = box.left + form.x, box.top + form.y
    spot.place = yard.cells[box.top + form.row, box.left + form.column].place


@helper
def _burden(
    yard: Yard,
    network: Network,
    boxes: Records,
    spots: Records,
    grudges: Floats,
    block: int,
    among: int,
    tidiness: float,
) -> tuple[float, int, float]:
    """A block's share of the score, its cells of overlap, and those weighted by grudges.

    Overlap is with obstacles and the first `among` boxes, and of its notch with its pins. Where `among`
    is the block's own number, this is a review: each pair counts once over all blocks, and grudges change.
    """
    box = boxes[block]
    frame, notch = _frame(box), _notch(yard.forms, box)
    cells = _obstacles(yard.obstacles, frame) - _obstacles(yard.obstacles, notch)
    kit = yard.kits[block]
    cells += _common((kit.top, kit.left, kit.bottom, kit.right), notch)
    reviewing = among == block
    growth = 1 + RESENTMENT / (len(boxes) + RESENTMENT) if reviewing else 1.0  # crowds need more patience
    if reviewing:
        for other in range(block + 1):
            grudge = 1 + (min(grudges[block, other], MOST_GRUDGE) - 1) * FORGIVENESS
            grudges[block, other] = grudges[other, block] = grudge
    if cells:
        grudges[block, block] *= growth
    strain = cells * grudges[block, block]
    for other in range(among):
        other_frame = _frame(boxes[other])
        shared = _common(frame, other_frame)
        if shared and other != block:  # a neighbour may reach into a notch
            other_notch = _notch(yard.forms, boxes[other])
            shared += _common(notch, other_notch) - _common(notch, other_frame) - _common(frame, other_notch)
            if shared:
                grudge = grudges[block, other] = grudges[other, block] = grudges[block, other] * growth
                cells, strain = cells + shared, strain + shared * grudge
    begin = network.onward[block] if reviewing else network.begins[block]
    return pull(network, spots, block, begin) + tidiness * yard.forms[box.form].untidiness, cells, strain


@helper
def _obstacles(table: Ints, sides: Sides) -> int:
    top, left, bottom, right = sides
    return table[bottom, right] - table[top, right] - table[bottom, left] + table[top, left]


@helper
def _frame(box: Any) -> Sides:
    return box.top, box.left, box.bottom, box.right


@helper
def _notch(forms: Records, box: Any) -> Sides:
    form = forms[box.form]
    return box.top + form.top, box.left + form.left, box.top + form.bottom, box.left + form.right


@helper
def _common(one: Sides, other: Sides) -> int:
    height = min(one[2], other[2]) - max(one[0], other[0])
    width = min(one[3], other[3]) - max(one[1], other[1])
    return max(height, 0) * max(width, 0)

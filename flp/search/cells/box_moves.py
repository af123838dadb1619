"""Blocks as rigid boxes, and the random moves that annealing makes with them."""

from typing import Any, NamedTuple

import numpy as np

from flp.compiled import helper
from flp.compiled.rng import Stream, below
from flp.model.arrays import Ints
from flp.search.cells.sampling import happens, one_in, random_word, roulette_wheel
from flp.search.cells.segments import Records

Pose = tuple[int, int, int]  # variant, top, left
SIDES = ("top", "left", "bottom", "right")

BOX = np.dtype([(name, np.int64) for name in (*SIDES, "variant")])
# One shape of a block: a rectangle less a notch, which the four sides bound. (x, y) is its centroid
# and (row, column) its cell nearest to that, all from the top left corner.
VARIANT = np.dtype(
    [(name, np.int64) for name in ("height", "width", *SIDES, "row", "column")]
    + [(name, np.float64) for name in ("x", "y", "irregularity")]
)
# A block's range of variants, and the box round its pins, which is inside out if it has none.
DOMAIN = np.dtype([(name, np.int64) for name in ("variants_begin", "variants_end", *SIDES)])

SLIDE, RESHAPE, JUMP, ABUT, SWAP = range(5)
MOVES = roulette_wheel(
    {
        SLIDE: 30,  # by a cell or two
        RESHAPE: 20,  # take another variant, and keep a corner
        JUMP: 3,  # anywhere; rare, as a random spot is seldom free
        ABUT: 17,  # go beside another block, flush with one of its edges
        SWAP: 30,  # change places with another block, corner for corner
    }
)
# For any move. The block that overlaps gets extra turns, but its neighbours must still make room.
MOVES_SUSPECT, RESHAPES = one_in(8, bit=7), one_in(2, bit=0)
ALIGNS_BOTTOM, ALIGNS_RIGHT = one_in(2, bit=1), one_in(2, bit=2)
# For a slide, for abutting, and for the other block of a swap. These exclude each other, and share bits.
BACKWARDS, TWO_CELLS, SIDEWAYS = one_in(2, bit=3), one_in(4, bit=4), one_in(2, bit=6)
IN_LINE, BEFORE = one_in(2, bit=3), one_in(2, bit=4)
OTHER_RESHAPES, OTHER_ALIGNS_BOTTOM, OTHER_ALIGNS_RIGHT = (one_in(2, bit=bit) for bit in (3, 4, 5))


class BoxModel(NamedTuple):
    """The floor and the blocks' variants. Kernels only read it."""

    cells: Records  # (rows, columns) of CELL
    obstacles: Ints  # (rows + 1, columns + 1): the unusable cells above and to the left of each grid point
    variants: Records  # of VARIANT, block by block
    domains: Records  # (blocks,) of DOMAIN
    side: float  # of a typical block: an overlap of so many cells is one fault


@helper
def propose(
    model: BoxModel, boxes: Records, suspect: int, stream: Stream
) -> tuple[int, int, tuple[Pose, Pose]]:
    """Two blocks and their new poses; the same block twice if only one moves. `suspect` may be −1."""
    one, other = below(stream, len(boxes)), below(stream, len(boxes))
    move, word = MOVES[random_word(stream) % len(MOVES)], random_word(stream)
    if suspect >= 0 and happens(MOVES_SUSPECT, word):
        one = suspect
    box, partner = boxes[one], boxes[other]
    reshapes = move == RESHAPE or (move != SLIDE and happens(RESHAPES, word))
    variant = _any_variant(model.domains[one], stream) if reshapes else box.variant
    height, width = model.variants[variant].height, model.variants[variant].width
    anchor = partner if move >= ABUT else box
    top = anchor.bottom - height if happens(ALIGNS_BOTTOM, word) else anchor.top
    left = anchor.right - width if happens(ALIGNS_RIGHT, word) else anchor.left
    if move == SLIDE:
        step = (-1 if happens(BACKWARDS, word) else 1) * (2 if happens(TWO_CELLS, word) else 1)
        top, left = (top, left + step) if happens(SIDEWAYS, word) else (top + step, left)
    elif move == JUMP:
        top = below(stream, model.cells.shape[0] - height + 1)
        left = below(stream, model.cells.shape[1] - width + 1)
    elif move == ABUT and happens(IN_LINE, word):
        left = partner.left - width if happens(BEFORE, word) else partner.right
    elif move == ABUT:
        top = partner.top - height if happens(BEFORE, word) else partner.bottom
    elif move == SWAP:
        theirs = (
            _any_variant(model.domains[other], stream) if happens(OTHER_RESHAPES, word) else partner.variant
        )
        shape = model.variants[theirs]
        other_top = box.bottom - shape.height if happens(OTHER_ALIGNS_BOTTOM, word) else box.top
        other_left = box.right - shape.width if happens(OTHER_ALIGNS_RIGHT, word) else box.left
        return one, other, ((variant, top, left), (theirs, other_top, other_left))
    return one, one, ((variant, top, left), (variant, top, left))


@helper
def pose_of(box: Any) -> Pose:
    return box.variant, box.top, box.left


@helper
def set_pose(model: BoxModel, boxes: Records, centroids: Records, block: int, pose: Pose) -> None:
    """Write a block's box and centroid, as near to the pose as its pins and the floor's edges allow."""
    box, centroid, pins = boxes[block], centroids[block], model.domains[block]
    box.variant, top, left = pose
    shape, (rows, columns) = model.variants[box.variant], model.cells.shape
    box.top = min(max(top, max(pins.bottom - shape.height, 0)), min(pins.top, rows - shape.height))
    box.left = min(max(left, max(pins.right - shape.width, 0)), min(pins.left, columns - shape.width))
    box.bottom, box.right = box.top + shape.height, box.left + shape.width
    centroid.x, centroid.y = box.left + shape.x, box.top + shape.y
    centroid.place = model.cells[box.top + shape.row, box.left + shape.column].place


@helper
def _any_variant(domain: Any, stream: Stream) -> int:
    return domain.variants_begin + below(stream, domain.variants_end - domain.variants_begin)

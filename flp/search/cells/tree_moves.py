"""Slicing trees, and the random changes that annealing makes to them.

Nodes are numbered: the blocks, the pieces of spare floor, the cuts, and last a root for each component
of the floor. A root cuts the component's unused cells from the tree under its `first` child.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled import helper
from flp.compiled.rng import Stream, below
from flp.search.cells.sampling import happens, one_in, random_word, roulette_wheel
from flp.search.cells.segments import CUTS, MIRRORED, Records

NONE = -1
CLEAN, DIRTY_BELOW, DIRTY = 0, 1, 2  # how much of a node must be decoded again

NODE = np.dtype(
    [(name, np.int64) for name in ("parent", "first", "second", "cut", "size", "decoded_as", "state")]
    + [("fault", np.float32), ("irregularity", np.float32)]
)

SWAP_BLOCKS, SWAP_SUBTREES, GRAFT, RECUT, SHIFT_SPARE = range(5)
MOVES = roulette_wheel(
    {
        SWAP_BLOCKS: 20,
        SWAP_SUBTREES: 12,
        GRAFT: 28,  # move a subtree beside another; the only move that changes the tree's shape freely
        RECUT: 25,  # turn or mirror a cut, or move its step
        SHIFT_SPARE: 15,
    }
)
CLIMBS = roulette_wheel({True: 2, False: 3})  # at each level: large subtrees are moved rarely, as most fail
# For any move. Far partners are mostly refused, but without them no block could cross the floor.
SKIPS_REPAIR, ANY_NODE, ANY_PARTNER = one_in(2, bit=0), one_in(4, bit=1), one_in(4, bit=3)
CUT_BIT = 8  # a new cut is read from the bits above those
# For the way to a nearby node: up at most so many levels, and then down, with three bits for each level.
NEARBY_LEVELS, STOPS, TAKES_SECOND, BITS_PER_LEVEL = 3, one_in(4, bit=0), one_in(2, bit=2), 3
# For spare cells. A few straighten an edge, and all of them clear a place.
BETWEEN_PIECES, PIECE_TAKES = one_in(2, bit=0), one_in(2, bit=1)
ANY_NUMBER, ALL_CELLS, FEW_CELLS = one_in(2, bit=2), one_in(4, bit=3), 4


class Numbering(NamedTuple):
    """Where each kind of node ends in the numbering."""

    blocks: int
    leaves: int  # the movable pieces of spare floor follow the blocks
    movable: int  # then the cuts; then each component's unused cells and its root


@helper
def mutate(nodes: Records, numbering: Numbering, repairing: bool, stream: Stream) -> bool:
    """Make one random move in `nodes`, and mark what must be decoded again. False if nothing changed."""
    move, word = MOVES[random_word(stream) % len(MOVES)], random_word(stream)
    node, other = below(stream, numbering.blocks), below(stream, numbering.blocks)
    cut = (word >> CUT_BIT) % CUTS
    if repairing and not happens(SKIPS_REPAIR, word):  # go on to a block that is at fault
        for _ in range(numbering.blocks):
            if nodes[node].fault > 0:
                break
            node = (node + 1) % numbering.blocks
    if move != SWAP_BLOCKS:
        while nodes[nodes[node].parent].parent != NONE and CLIMBS[random_word(stream) % len(CLIMBS)]:
            node = nodes[node].parent
    if SWAP_SUBTREES <= move <= GRAFT:
        node = below(stream, numbering.movable) if happens(ANY_NODE, word) else node
        other = (
            below(stream, numbering.movable) if happens(ANY_PARTNER, word) else _nearby(nodes, node, stream)
        )
    if move <= SWAP_SUBTREES:
        one, another = _swap(nodes, node, other)
    elif move == GRAFT:
        one, another = _graft(nodes, node, other, cut)
    elif move == RECUT:
        one, another = nodes[node].parent, NONE
        nodes[one].cut ^= max(cut, 1)
    else:
        one, another = _shift_spare(nodes, numbering, stream)
    _update_upwards(nodes, one)
    _update_upwards(nodes, another)
    return one != NONE


@helper
def _nearby(nodes: Records, node: int, stream: Stream) -> int:
    """A node a few steps away in the tree, and so mostly near on the floor."""
    for _ in range(1 + random_word(stream) % NEARBY_LEVELS):
        if nodes[node].parent != NONE:
            node = nodes[node].parent
    word = random_word(stream) | int(STOPS)  # at least one step down, and from a root only to its tree
    while nodes[node].first != NONE and not happens(STOPS, word):
        second = happens(TAKES_SECOND, word) and nodes[node].parent != NONE
        node = nodes[node].second if second else nodes[node].first
        word >>= BITS_PER_LEVEL
    return node


# Each move returns the two cuts from which sizes must be brought up to date, or NONE twice.


@helper
def _swap(nodes: Records, one: int, other: int) -> tuple[int, int]:
    if _holds(nodes, one, other) or _holds(nodes, other, one):
        return NONE, NONE
    parent, other_parent = nodes[one].parent, nodes[other].parent
    if parent == other_parent:
        nodes[parent].cut ^= MIRRORED
    else:
        _replace(nodes, parent, one, other)
        _replace(nodes, other_parent, other, one)
    return parent, other_parent


@helper
def _graft(nodes: Records, node: int, host: int, cut: int) -> tuple[int, int]:
    """Take a subtree out with the cut above it, and let it share the room of `host`."""
    number = nodes[node].parent
    joint = nodes[number]
    above = joint.parent
    if above == NONE or host == number or _holds(nodes, node, host):
        return NONE, NONE
    _replace(nodes, above, number, joint.first + joint.second - node)
    _replace(nodes, nodes[host].parent, host, number)
    joint.first, joint.second, joint.cut = node, host, cut
    nodes[host].parent = number
    return number, above


@helper
def _shift_spare(nodes: Records, numbering: Numbering, stream: Stream) -> tuple[int, int]:
    """Pass spare cells between two pieces, or between one and its component's unused cells."""
    pieces, word = numbering.leaves - numbering.blocks, random_word(stream)
    piece, other = numbering.blocks + below(stream, pieces), numbering.blocks + below(stream, pieces)
    if other == piece or not happens(BETWEEN_PIECES, word):
        other = piece
        while nodes[other].parent != NONE:
            other = nodes[other].parent
        other = nodes[other].second
    giver, taker = (
        (nodes[other], nodes[piece]) if happens(PIECE_TAKES, word) else (nodes[piece], nodes[other])
    )
    if giver.size == 0:
        return NONE, NONE
    most = giver.size if happens(ANY_NUMBER, word) else min(giver.size, FEW_CELLS)
    cells = giver.size if happens(ALL_CELLS, word) else 1 + below(stream, most)
    giver.size -= cells
    taker.size += cells
    return giver.parent, taker.parent


@helper
def _replace(nodes: Records, parent: int, old: int, new: int) -> None:
    cut, child = nodes[parent], nodes[new]
    if cut.first == old:
        cut.first = new
    else:
        cut.second = new
    child.parent, child.state = parent, DIRTY


@helper
def _holds(nodes: Records, ancestor: int, node: int) -> bool:
    while node != NONE and node != ancestor:
        node = nodes[node].parent
    return node == ancestor


@helper
def _update_upwards(nodes: Records, number: int) -> None:
    """Bring sizes up to date from a cut to its root, and mark the way for decoding."""
    while number != NONE:
        node = nodes[number]
        first, second = nodes[node.first], nodes[node.second]
        node.state = max(node.state, DIRTY_BELOW)
        if node.parent == NONE:
            second.size = max(node.size - first.size, 0)
        else:
            node.size = first.size + second.size
        number = node.parent

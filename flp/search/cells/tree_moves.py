"""Slicing trees, and the random changes that annealing makes to them.

Nodes are numbered: the blocks, the pieces of spare floor, the cuts, and last a root for each zone
of the floor. A root cuts the zone's unused cells from the tree under its `first` child.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled import helper
from flp.compiled.rng import Stream, below
from flp.search.cells.chance import coins
from flp.search.cells.runs import CUTS, MIRRORED, Records

NONE = -1
FRESH, CHANGED_BELOW, MOVED = 0, 1, 2  # how much of a node must be drawn again

NODE = np.dtype(
    [(name, np.int64) for name in ("parent", "first", "second", "cut", "size", "drawn_as", "state")]
    + [("fault", np.float32), ("untidiness", np.float32)]
)


class Census(NamedTuple):
    """Where each kind of node ends in the numbering."""

    blocks: int
    leaves: int  # the movable pieces of spare floor follow the blocks
    movable: int  # then the cuts; then each zone's unused cells and its root


@helper
def mutate(nodes: Records, census: Census, repairing: bool, stream: Stream) -> bool:
    """Make one random move, or return False with nothing changed."""
    kind, flips = coins(stream) % 100, coins(stream)
    node, other, cut = below(stream, census.blocks), below(stream, census.blocks), (flips >> 8) % CUTS
    if repairing and flips & 1:  # go on to a block that is at fault
        for _ in range(census.blocks):
            if nodes[node].fault > 0:
                break
            node = (node + 1) % census.blocks
    if kind >= 20:  # take a whole subtree, the larger the more rarely
        while nodes[nodes[node].parent].parent != NONE and coins(stream) % 5 < 2:
            node = nodes[node].parent
    if 20 <= kind < 60:
        node = node if flips & 6 else below(stream, census.movable)
        other = _nearby(nodes, node, stream) if flips & 24 else below(stream, census.movable)
    if kind < 32:
        one, another = _swap(nodes, node, other)
    elif kind < 60:
        one, another = _graft(nodes, node, other, cut)
    elif kind < 85:  # cut another way
        one, another = nodes[node].parent, NONE
        nodes[one].cut ^= max(cut, 1)
    else:
        one, another = _shift_spare(nodes, census, stream)
    _touch(nodes, one)
    _touch(nodes, another)
    return one != NONE


@helper
def _nearby(nodes: Records, node: int, stream: Stream) -> int:
    """A node a few steps away in the tree, and so mostly near on the floor."""
    for _ in range(1 + coins(stream) % 3):
        if nodes[node].parent != NONE:
            node = nodes[node].parent
    flips = coins(stream) | 3  # at least one step down, and from a root only to its tree
    while nodes[node].first != NONE and flips & 3:
        node = nodes[node].first if flips & 4 or nodes[node].parent == NONE else nodes[node].second
        flips >>= 3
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
def _shift_spare(nodes: Records, census: Census, stream: Stream) -> tuple[int, int]:
    """Pass spare cells between two pieces, or between one and its zone's unused cells."""
    pieces, flips = census.leaves - census.blocks, coins(stream)
    piece, other = census.blocks + below(stream, pieces), census.blocks + below(stream, pieces)
    if other == piece or flips & 1:
        other = piece
        while nodes[other].parent != NONE:
            other = nodes[other].parent
        other = nodes[other].second
    giver, taker = (nodes[piece], nodes[other]) if flips & 2 else (nodes[other], nodes[piece])
    if giver.size == 0:
        return NONE, NONE
    cells = 1 + below(stream, min(giver.size, 4) if flips & 4 else giver.size) if flips & 24 else giver.size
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
    child.parent, child.state = parent, MOVED


@helper
def _holds(nodes: Records, ancestor: int, node: int) -> bool:
    while node != NONE and node != ancestor:
        node = nodes[node].parent
    return node == ancestor


@helper
def _touch(nodes: Records, number: int) -> None:
    """Bring sizes up to date from a cut to its root, and mark the way for drawing."""
    while number != NONE:
        node = nodes[number]
        first, second = nodes[node.first], nodes[node.second]
        node.state = max(node.state, CHANGED_BELOW)
        if node.parent == NONE:
            second.size = max(node.size - first.size, 0)
        else:
            node.size = first.size + second.size
        number = node.parent

"""Slicing trees, and the random changes that annealing makes to them.

Nodes are numbered: the blocks, the pieces of spare floor, the cuts, and last a root for each zone
of the floor. A root cuts the zone's unused cells from the tree under its `first` child.
"""

from typing import NamedTuple

import numpy as np

from flp.compiled import helper, inlined
from flp.compiled.rng import Stream, below
from flp.search.blocks.runs import CUTS, Records

NONE = -1
FRESH, CHANGED_BELOW, MOVED = 0, 1, 2  # how much of a node must be drawn again

NODE = np.dtype(
    [(name, np.int32) for name in ("parent", "first", "second", "cut", "size", "drawn_as", "state")]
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
    node = below(stream, census.blocks)
    if repairing and below(stream, np.int64(2)):
        for _ in range(census.blocks):
            if nodes[node].fault > 0:
                break
            node = node + 1 if node + 1 < census.blocks else 0
    kind = below(stream, np.int64(100))
    if kind < 20:
        return _swap(nodes, node, below(stream, census.blocks))
    if kind < 45:
        node = nodes[_climb(nodes, node, stream)].parent
        nodes[node].cut ^= 1 + below(stream, np.int64(CUTS - 1))
        _touch(nodes, node)
        return True
    if kind < 60 and census.leaves > census.blocks:
        return _shift_spare(nodes, census, stream)
    node = _climb(nodes, node, stream) if kind % 4 else below(stream, census.movable)
    other = _nearby(nodes, node, stream) if below(stream, np.int64(3)) else below(stream, census.movable)
    if other >= census.movable:
        return False
    if kind < 72:
        return _swap(nodes, node, other)
    return _graft(nodes, node, other, below(stream, np.int64(CUTS)))


@helper
def _climb(nodes: Records, node: int, stream: Stream) -> int:
    """The node or, ever less likely, one of its ancestors below the root."""
    while nodes[nodes[node].parent].parent != NONE and below(stream, np.int64(5)) < 2:
        node = nodes[node].parent
    return node


@inlined
def _nearby(nodes: Records, node: int, stream: Stream) -> int:
    """A node a few steps away in the tree, and so mostly near on the floor."""
    node = np.int64(nodes[node].parent)  # type: ignore[assignment]
    for _ in range(below(stream, np.int64(3))):
        if nodes[node].parent != NONE:
            node = nodes[node].parent
    while nodes[node].first != NONE and below(stream, np.int64(4)):
        node = nodes[node].first if below(stream, np.int64(2)) else nodes[node].second
    return node


@helper
def _swap(nodes: Records, one: int, other: int) -> bool:
    if _holds(nodes, one, other) or _holds(nodes, other, one):
        return False
    parent, other_parent = nodes[one].parent, nodes[other].parent
    is_first, other_is_first = nodes[parent].first == one, nodes[other_parent].first == other
    _attach(nodes, other, parent, is_first)
    _attach(nodes, one, other_parent, other_is_first)
    _touch(nodes, np.int64(parent))
    _touch(nodes, np.int64(other_parent))
    return True


@inlined
def _graft(nodes: Records, node: int, host: int, cut: int) -> bool:
    """Take a subtree out with the cut above it, and let it share the room of `host`."""
    joint = np.int64(nodes[node].parent)
    above = nodes[joint].parent
    if above == NONE or host == joint or _holds(nodes, node, host):
        return False
    sibling = nodes[joint].first + nodes[joint].second - node
    _attach(nodes, sibling, above, nodes[above].first == joint)
    _attach(nodes, joint, nodes[host].parent, nodes[nodes[host].parent].first == host)
    nodes[joint].first, nodes[joint].second, nodes[joint].cut = node, host, cut
    nodes[host].parent = joint
    _touch(nodes, joint)
    _touch(nodes, np.int64(above))
    return True


@inlined
def _shift_spare(nodes: Records, census: Census, stream: Stream) -> bool:
    """Pass spare cells between two pieces, or between one and its zone's unused cells."""
    piece = census.blocks + below(stream, census.leaves - census.blocks)
    other = census.blocks + below(stream, census.leaves - census.blocks)
    if other == piece or below(stream, np.int64(2)):
        other = piece
        while nodes[other].parent != NONE:
            other = nodes[other].parent
        other = nodes[other].second
    giver, taker = (piece, other) if below(stream, np.int64(2)) else (other, piece)
    held = np.int64(nodes[giver].size)
    if held == 0:
        return False
    reach = below(stream, np.int64(4))
    cells = held if reach == 0 else 1 + below(stream, held if reach == 1 else min(held, 4))
    nodes[giver].size -= cells
    nodes[taker].size += cells
    _touch(nodes, np.int64(nodes[giver].parent))
    _touch(nodes, np.int64(nodes[taker].parent))
    return True


@inlined
def _attach(nodes: Records, node: int, parent: int, is_first: bool) -> None:
    if is_first:
        nodes[parent].first = node
    else:
        nodes[parent].second = node
    nodes[node].parent, nodes[node].state = parent, MOVED


@inlined
def _holds(nodes: Records, ancestor: int, node: int) -> bool:
    while node != NONE and node != ancestor:
        node = nodes[node].parent
    return node == ancestor


@helper
def _touch(nodes: Records, number: int) -> None:
    """Bring sizes up to date from a cut to its root, and mark the way for drawing."""
    while number != NONE:
        node = nodes[number]
        node.state = max(node.state, CHANGED_BELOW)
        if node.parent == NONE:
            nodes[node.second].size = max(0, node.size - nodes[node.first].size)
        else:
            node.size = nodes[node.first].size + nodes[node.second].size
        number = node.parent

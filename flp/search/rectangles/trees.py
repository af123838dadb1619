"""Slicing trees: what their leaves need, and the moves that change one.

A tree is a (4, nodes) array. The n facilities are its first nodes, then come the other leaves, then the cuts.
The last column is no node: the root is its first child.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, unsigned
from flp.compiled.rng import Stream, below
from flp.compiled.simd import padded_zeros
from flp.model.arrays import Floats, Ints
from flp.model.plan.rectangles import grown
from flp.search.rectangles.instance import ScaledProblem, edges_of

FIRST, SECOND, PARENT, AXIS = range(4)  # the rows of a tree
LARGE_OBSTACLE, MOST_OBSTACLES = 0.2, 6  # of an average facility's area; others are left to free rectangles
SPARE_SHARE = 0.9  # of the spare floor goes to spare leaves; the rest loosens every cell

LEAF = np.dtype(
    [(name, np.float64) for name in ("need_x", "need_y", "turned_x", "turned_y", "longest", "area")]
    + [(name, np.int64) for name in ("first_region", "end_region")]
)


class TreeMove(IntEnum):
    EXCHANGE_ALIKE = 0  # two leaves of about one area, which disturbs the other cells least
    EXCHANGE_LEAVES = 1
    EXCHANGE_SUBTREES = 2
    EXCHANGE_NEARBY = 3
    REGRAFT_NEARBY = 4
    REGRAFT = 5  # a subtree leaves its sibling, and shares a cell with another node
    FLIP_CUT = 6
    SWAP_CHILDREN = 7
    MIRROR = 8
    TRANSPOSE = 9  # flip every cut of a subtree


class Leaves(NamedTuple):
    """Read only."""

    first_cut: int
    needs: np.ndarray  # (first_cut,) of LEAF
    nodes: Ints  # those in the tree, leaves first and by area; doors are not in it
    in_tree: int  # how many of them are leaves
    regions: Floats  # (r, 8): as in `Tables`, but for cells
    bounds: Floats  # (4,): the root's cell
    links: Floats  # (n, N) float32: the upper triangle
    is_euclidean: bool


def leaves_of(instance: ScaledProblem, spares: int) -> Leaves:
    """Each cell holds half of its facility's clearance, and the walls the other half of the least one."""
    count, clearances = instance.count, instance.clearances
    margin = clearances[~instance.is_door].min() / 2
    [bounds] = grown(instance.bounds[None], -margin)
    blocked = np.clip(
        grown(_large_obstacles(instance), margin), np.tile(bounds[:2], 2), np.tile(bounds[2:], 2)
    )
    halves = np.where(instance.is_fixed[:, None], instance.fixed[:, 2:], instance.half_sides)
    sides = np.vstack(
        [2 * halves + clearances[:, None], blocked[:, 2:] - blocked[:, :2], np.zeros((spares, 2))]
    )

    areas, whole = sides.prod(axis=1), np.prod(bounds[2:] - bounds[:2])
    areas[:count][instance.is_door] = 0
    shares = np.arange(1, spares + 1) / max(1, spares * (spares + 1) / 2)  # unequal, to suit gaps of any size
    areas[len(areas) - spares :] = 1e-9 + SPARE_SHARE * max(0.0, whole - areas.sum()) * shares

    rooms = np.flatnonzero(instance.is_room & ~instance.is_fixed)
    sides[rooms] = (2 * instance.least_half + clearances)[rooms, None]
    may_turn = np.append(instance.may_turn & ~instance.is_fixed, np.zeros(len(sides) - count, bool))
    needs = np.zeros(len(sides), LEAF)
    needs["need_x"], needs["need_y"] = sides.T
    needs["turned_x"], needs["turned_y"] = np.where(may_turn[:, None], sides[:, ::-1], sides).T
    needs["area"], needs["longest"] = areas, areas * whole / areas.sum() / np.maximum(sides.min(axis=1), 1e-9)

    regions = [np.empty((0, 2, 4))] * len(sides)
    for k in np.flatnonzero(instance.is_bound & ~instance.is_fixed).tolist():
        regions[k] = instance.regions[k] + clearances[k] / 2 * np.array([-1, -1, 1, 1])
    held = np.vstack([grown(edges_of(instance.fixed), clearances / 2), blocked])
    for k in [*np.flatnonzero(instance.is_fixed).tolist(), *range(count, len(held))]:
        regions[k] = np.array([[held[k], held[k]]])
    needs["end_region"] = np.cumsum([len(each) for each in regions])
    needs["first_region"][1:] = needs["end_region"][:-1]

    in_tree = np.argsort(areas, kind="stable")[(areas <= 0).sum() :]
    nodes = np.append(in_tree, len(sides) + np.arange(len(in_tree) - 1))
    links = padded_zeros((count, count), np.float32)
    links[:, :count] = np.triu(instance.links)
    flat_regions = np.vstack(regions).reshape(-1, 8)
    return Leaves(len(sides), needs, nodes, len(in_tree), flat_regions, bounds, links, instance.is_euclidean)


def random_tree(leaves: Leaves, rng: np.random.Generator) -> np.ndarray:
    """Halved by area and across the longer side, so that most cells start out squat."""
    areas, cuts = leaves.needs["area"], iter(leaves.nodes[leaves.in_tree :].tolist())
    tree = np.zeros((4, leaves.first_cut + leaves.in_tree), np.int32)

    def planted(members: Ints, sides: Floats, parent: int) -> int:
        node = int(members[0]) if len(members) == 1 else next(cuts)
        tree[PARENT, node] = parent
        if len(members) > 1:
            shares = np.cumsum(areas[members])[:-1] / areas[members].sum()
            is_cut = np.arange(2) == sides.argmax()
            split = int(np.abs(shares - 0.5).argmin())
            tree[AXIS, node] = sides.argmax()
            tree[FIRST, node] = planted(members[: split + 1], sides * shares[split] ** is_cut, node)
            tree[SECOND, node] = planted(members[split + 1 :], sides * (1 - shares[split]) ** is_cut, node)
        return node

    members, top = rng.permutation(leaves.nodes[: leaves.in_tree]), tree.shape[1] - 1
    tree[FIRST, top] = planted(members, leaves.bounds[2:] - leaves.bounds[:2], top)
    return tree


def _large_obstacles(instance: ScaledProblem) -> Floats:
    solid = instance.obstacles[instance.obstacles[:, 4] > 0, :4]
    largest = solid[np.argsort(-solid[:, 2] * solid[:, 3], kind="stable")[:MOST_OBSTACLES]]
    return edges_of(largest[4 * largest[:, 2:].prod(axis=1) >= LARGE_OBSTACLE])


@inlined
def list_subtree(first_cut: int, tree: Ints, top: int, listed: Ints) -> int:
    """Write the subtree's cuts, parents first, into listed[0], and its leaves into listed[1].

    Returns the number of cuts, which is one less than that of leaves.
    """
    cuts, leaves, done = 1, 0, 0
    listed[0, 0] = top
    while done < cuts:
        node = unsigned(listed[0, unsigned(done)])
        done += 1
        for row in (FIRST, SECOND):
            child = listed[0, unsigned(cuts)] = listed[1, unsigned(leaves)] = tree[row, node]
            cuts, leaves = cuts + (child >= first_cut), leaves + (child < first_cut)
    return cuts


@inlined
def row_of(tree: Ints, node: int) -> int:
    """FIRST or SECOND: which child of its parent it is."""
    return int(tree[FIRST, tree[PARENT, node]] != node)


@inlined
def _common_ancestor(tree: Ints, areas: Floats, one: int, other: int) -> int:
    while one != other:
        if areas[unsigned(one)] < areas[unsigned(other)]:
            one = tree[PARENT, unsigned(one)]
        else:
            other = tree[PARENT, unsigned(other)]
    return one


@inlined
def _hang(tree: Ints, node: int, parent: int, row: int) -> None:
    tree[row, parent], tree[PARENT, node] = node, parent


@inlined
def mutate(leaves: Leaves, tree: Ints, areas: Floats, listed: Ints, stream: Stream, move: int) -> int:
    """Change the tree in place, and return the node within whose old cell all changes lie.

    Returns −1, with no change, where the nodes drawn do not suit the move. `listed` is scratch.
    """
    nodes, top = leaves.nodes, tree.shape[1] - 1
    if move >= TreeMove.FLIP_CUT:
        cut = nodes[leaves.in_tree + below(stream, leaves.in_tree - 1)]
        flips = move == TreeMove.FLIP_CUT or move == TreeMove.TRANSPOSE
        mirrored = below(stream, 2 + 2 * flips)  # the axis; half of the flips mirror none
        listed[0, 0] = cut
        for position in range(
            list_subtree(leaves.first_cut, tree, cut, listed) if move >= TreeMove.MIRROR else 1
        ):
            node = listed[0, position]
            if move == TreeMove.SWAP_CHILDREN or tree[AXIS, node] == mirrored:
                tree[FIRST, node], tree[SECOND, node] = tree[SECOND, node], tree[FIRST, node]
            tree[AXIS, node] ^= flips
        return cut

    among = leaves.in_tree if move <= TreeMove.EXCHANGE_LEAVES else len(nodes)
    rank = below(stream, among)
    one, other = nodes[rank], nodes[below(stream, among)]
    if move == TreeMove.EXCHANGE_ALIKE:
        other = nodes[min(among - 1, rank + 1 + below(stream, 1 + below(stream, 2 + among // 4)))]
    elif move == TreeMove.EXCHANGE_NEARBY or move == TreeMove.REGRAFT_NEARBY:
        other = one  # two to four levels up, and then up to three down
        for _ in range(2 + below(stream, 3)):
            other = tree[PARENT, other] if tree[PARENT, other] != top else other
        for _ in range(below(stream, 4)):
            other = tree[below(stream, 2), other] if other >= leaves.first_cut else other
    parent = tree[PARENT, one]
    row = row_of(tree, one)
    common = _common_ancestor(tree, areas, one, other)
    if common == one or other == (common if move <= TreeMove.EXCHANGE_NEARBY else parent):
        return -1
    if move <= TreeMove.EXCHANGE_NEARBY:
        other_parent, other_row = tree[PARENT, other], row_of(tree, other)
        _hang(tree, other, parent, row)
        _hang(tree, one, other_parent, other_row)
    else:
        _hang(tree, tree[1 - row, parent], tree[PARENT, parent], row_of(tree, parent))
        _hang(tree, parent, tree[PARENT, other], row_of(tree, other))
        row, tree[AXIS, parent] = below(stream, 2), below(stream, 2)
        _hang(tree, one, parent, row)
        _hang(tree, other, parent, 1 - row)
    return common

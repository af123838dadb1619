"""Annealing of slicing trees: the floor cut in two again and again, each cut in proportion to the areas.

Every tree tiles the floor, which free rectangles cannot do once it is nearly full. A leaf is a facility, a
large obstacle, or a share of spare floor. A leaf whose cell cannot hold it pays for the shortfall.
"""

import math
from collections.abc import Iterator
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel, unsigned
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.compiled.simd import LANES, load, magnitude, padded_zeros, root, spread, total
from flp.model.arrays import Floats, Ints
from flp.model.floors.rectangles import grown
from flp.search.rectangles.instance import Instance, Placement, centred, edges_of
from flp.search.rectangles.tuning import P


class TreeMove(IntEnum):
    EXCHANGE_LEAVES = 0
    EXCHANGE_SUBTREES = 1
    REGRAFT = 2  # a subtree leaves its sibling, and shares a cell with another node
    REGRAFT_NEARBY = 3
    FLIP_CUT = 4
    SWAP_CHILDREN = 5
    MIRROR = 6
    TRANSPOSE = 7  # flip every cut of a subtree


MOVE_WEIGHTS = {
    TreeMove.EXCHANGE_LEAVES: 30,
    TreeMove.EXCHANGE_SUBTREES: 10,
    TreeMove.REGRAFT: 20,
    TreeMove.REGRAFT_NEARBY: 20,
    TreeMove.FLIP_CUT: 6,
    TreeMove.SWAP_CHILDREN: 6,
    TreeMove.MIRROR: 4,
    TreeMove.TRANSPOSE: 4,
}
STAGES = 256
LEAVES_PER_CALL = 2e6  # laid out: some tens of milliseconds
LARGE_OBSTACLE, MOST_OBSTACLES = (
    0.2,
    6,
)  # of an average facility's area; the others are left to free rectangles
FITS = 1e-9  # a shortfall that is only rounding

FIRST, SECOND, PARENT, AXIS = range(4)  # the rows of a tree; the root is the first child of its last column
LEAF = np.dtype(
    [(name, np.float64) for name in ("need_x", "need_y", "turned_x", "turned_y", "least_area", "longest")]
    + [(name, np.int64) for name in ("first_region", "end_region")]
)


class Leaves(NamedTuple):
    """Read only. Nodes below `first_cut` are leaves, with the n facilities first, and the others are cuts."""

    first_cut: int
    needs: np.ndarray  # (first_cut,) of LEAF
    nodes: Ints  # those in the tree, leaves first: doors are not
    in_tree: int  # how many of them are leaves
    regions: Floats  # (r, 8): as in `Hall`, but for cells
    bounds: Floats  # (4,)
    links: Floats  # (n, N): the upper triangle
    is_euclidean: bool


class Cells(NamedTuple):
    """Scratch, written by each laying out."""

    areas: Floats  # (nodes,): those of the leaves are given
    edges: Floats  # (nodes, 4)
    order: Ints  # (nodes,): cuts, parents first
    centres: Floats  # (2, N) float32: those of doors are given


class Slicing:
    """One walk among trees. `spares` is the number of leaves that share the spare floor."""

    def __init__(self, instance: Instance, spares: int, rng: np.random.Generator) -> None:
        self._instance, self._stream = instance, new_stream(rng)
        self._leaves, self._cells = _leaves(instance, spares)
        self.tree = _random_tree(self._leaves, self._cells.areas, rng)
        self.best = self.tree.copy()
        self._figures = np.array([P["sL"], np.inf, np.inf])  # penalty; the best tree's cost and shortfall

    @property
    def cost(self) -> float:
        return float(self._figures[1])

    @property
    def fits(self) -> bool:
        return bool(self._figures[2] <= FITS)

    def restart_from_best(self) -> None:
        self.tree[:] = self.best

    def run(self, temperatures: tuple[float, float], moves: float) -> Iterator[None]:
        shares = np.cumsum(list(MOVE_WEIGHTS.values()))
        wheel = np.array(list(MOVE_WEIGHTS))[
            np.searchsorted(shares, (np.arange(128) + 0.5) / 128 * shares[-1])
        ]
        calls = math.ceil(moves * tree_work(self._instance) / LEAVES_PER_CALL)
        stages = np.geomspace(*temperatures, max(STAGES, calls))
        for part in np.array_split(stages, calls):
            self._call(part, wheel, math.ceil(moves / len(stages)))
            yield

    def placement(self) -> Placement:
        """Each facility in the middle of its cell in the best tree."""
        self._call(np.empty(0), np.zeros(1, np.int64), 0)
        instance = self._instance
        placement = centred(self._cells.edges[: instance.count])
        placement[:, 2:] = np.maximum(placement[:, 2:] - instance.clearances[:, None] / 2, 1e-6)
        placement[instance.is_fixed] = instance.fixed[instance.is_fixed]
        return placement

    def _call(self, temperatures: Floats, wheel: Ints, moves: int) -> None:
        _anneal(
            self._leaves,
            self._cells,
            self.tree,
            self.tree.copy(),
            self.best,
            self._figures,
            self._stream,
            temperatures,
            wheel,
            moves,
            P["sup"],
            P["sdown"],
        )


def tree_work(instance: Instance) -> float:
    """What one move takes, in leaves laid out."""
    return 4 + instance.count + instance.count**2 / 150


def _leaves(instance: Instance, spares: int) -> tuple[Leaves, Cells]:
    """Each cell holds half of its facility's clearance, and the walls the other half of the least one."""
    count, clearances = instance.count, instance.clearances
    margin = clearances[~instance.is_door].min() / 2
    [bounds] = grown(instance.bounds[None], -margin)
    solid = instance.obstacles[instance.obstacles[:, 4] > 0, :4]
    largest = np.argsort(-solid[:, 2] * solid[:, 3], kind="stable")[:MOST_OBSTACLES]
    solid = solid[largest][4 * solid[largest, 2:].prod(axis=1) >= LARGE_OBSTACLE]
    blocked = np.clip(grown(edges_of(solid), margin), np.tile(bounds[:2], 2), np.tile(bounds[2:], 2))

    sides = (
        2 * np.where(instance.is_fixed[:, None], instance.fixed[:, 2:], instance.half_sides)
        + clearances[:, None]
    )
    sides = np.vstack([sides, blocked[:, 2:] - blocked[:, :2], np.zeros((spares, 2))])
    areas = sides.prod(axis=1)
    areas[:count][instance.is_door] = 0
    rooms = np.flatnonzero(instance.is_room & ~instance.is_fixed)
    sides[rooms] = (2 * instance.least_half + clearances)[rooms, None]
    may_turn = np.append(instance.may_turn & ~instance.is_fixed, np.zeros(len(sides) - count, bool))
    needs = np.zeros(len(sides), LEAF)
    needs["need_x"], needs["need_y"] = sides.T
    needs["turned_x"], needs["turned_y"] = np.where(may_turn[:, None], sides[:, ::-1], sides).T
    needs["least_area"] = areas

    regions = [np.empty((0, 2, 4))] * len(sides)
    for k in np.flatnonzero(instance.is_bound & ~instance.is_fixed).tolist():
        regions[k] = instance.regions[k] + clearances[k] / 2 * np.array([-1, -1, 1, 1])
    held = {
        k: grown(edges_of(instance.fixed[[k]]), clearances[k] / 2)[0]
        for k in np.flatnonzero(instance.is_fixed).tolist()
    }
    for k, edges in (held | dict(enumerate(blocked, start=count))).items():
        regions[k] = np.array([[edges, edges]])
    needs["end_region"] = np.cumsum([len(each) for each in regions])
    needs["first_region"][1:] = needs["end_region"][:-1]

    spare = max(0.0, np.prod(bounds[2:] - bounds[:2]) - areas.sum())
    if spares:
        areas[-spares:] = 1e-9 + P["spare"] * spare * np.arange(1, spares + 1) / (spares * (spares + 1) / 2)
    cell_areas = areas * np.prod(bounds[2:] - bounds[:2]) / areas.sum()
    needs["longest"] = cell_areas / np.maximum(sides.min(axis=1), 1e-9) * (1 + FITS / 100)
    in_tree = np.flatnonzero(areas > 0)
    cuts = len(sides) + np.arange(len(in_tree) - 1)
    links, centres = padded_zeros((count, count), np.float32), padded_zeros((2, len(sides)), np.float32)
    links[:, :count], centres[:, :count] = np.triu(instance.links), instance.fixed[:, :2].T
    nodes = len(sides) + len(in_tree)
    return (
        Leaves(
            len(sides),
            needs,
            np.append(in_tree, cuts),
            len(in_tree),
            np.vstack(regions).reshape(-1, 8),
            bounds,
            links,
            instance.is_euclidean,
        ),
        Cells(np.pad(areas, (0, len(in_tree))), np.zeros((nodes, 4)), np.zeros(nodes, np.int64), centres),
    )


def _random_tree(leaves: Leaves, areas: Floats, rng: np.random.Generator) -> np.ndarray:
    """(4, nodes): halved by area and across the longer side, so that most cells start out squat."""
    tree, cuts = np.zeros((4, len(areas)), np.int32), iter(leaves.nodes[leaves.in_tree :].tolist())

    def grown_from(members: Ints, sides: Floats, parent: int) -> int:
        node = int(members[0]) if len(members) == 1 else next(cuts)
        tree[PARENT, node] = parent
        if len(members) > 1:
            shares, axis = np.cumsum(areas[members])[:-1] / areas[members].sum(), int(sides.argmax())
            split = int(np.abs(shares - 0.5).argmin())
            tree[AXIS, node] = axis
            for row, part, share in (
                (FIRST, members[: split + 1], shares[split]),
                (SECOND, members[split + 1 :], 1 - shares[split]),
            ):
                tree[row, node] = grown_from(part, sides * np.where(np.arange(2) == axis, share, 1), node)
        return node

    top = len(areas) - 1
    tree[FIRST, top] = grown_from(
        rng.permutation(leaves.nodes[: leaves.in_tree]), leaves.bounds[2:] - leaves.bounds[:2], top
    )
    return tree


@inlined
def _list_cuts(leaves: Leaves, cells: Cells, tree: Ints, top: int) -> int:
    """Write the cuts of a subtree into `order`, parents first, and return their number."""
    order, count, done = cells.order, int(top >= leaves.first_cut), 0
    order[0] = top
    while done < count:
        node = unsigned(order[done])
        done += 1
        for row in (FIRST, SECOND):
            order[unsigned(count)] = tree[row, node]
            count += tree[row, node] >= leaves.first_cut
    return count


@inlined
def _lay_out(leaves: Leaves, cells: Cells, tree: Ints) -> None:
    """Write the area and edges of every node's cell."""
    areas, edges, top = cells.areas, cells.edges, tree[FIRST, -1]
    count = _list_cuts(leaves, cells, tree, top)
    for position in range(count - 1, -1, -1):
        node = unsigned(cells.order[position])
        areas[node] = areas[unsigned(tree[FIRST, node])] + areas[unsigned(tree[SECOND, node])]
    for side in range(4):
        edges[top, side] = leaves.bounds[side]
    for position in range(count):
        node = unsigned(cells.order[position])
        first, second, axis = (
            unsigned(tree[FIRST, node]),
            unsigned(tree[SECOND, node]),
            unsigned(tree[AXIS, node]),
        )
        far = axis + unsigned(2)
        cut = edges[node, axis] + (edges[node, far] - edges[node, axis]) * (areas[first] / areas[node])
        for side in range(4):
            edges[first, side] = edges[second, side] = edges[node, side]
        edges[first, far] = edges[second, axis] = cut


@inlined
def _too_small(need: Any, width: float, length: float) -> float:
    upright = max(0.0, need.need_x - width) + max(0.0, need.need_y - length)
    too_long = max(0.0, max(width, length) - need.longest)  # unlike the others, it grows without bound
    return too_long + min(upright, max(0.0, need.turned_x - width) + max(0.0, need.turned_y - length))


@inlined
def _shortfall(leaves: Leaves, cells: Cells) -> float:
    """By how much the cells fail their leaves, as a length. Writes `centres`."""
    shortfall, edges, regions = 0.0, cells.edges, leaves.regions
    for position in range(leaves.in_tree):
        leaf = unsigned(leaves.nodes[position])
        need, left, bottom, right, top = (
            leaves.needs[leaf],
            edges[leaf, 0],
            edges[leaf, 1],
            edges[leaf, 2],
            edges[leaf, 3],
        )
        cells.centres[0, leaf], cells.centres[1, leaf] = (left + right) / 2, (bottom + top) / 2
        least = (
            _too_small(need, right - left, top - bottom) if need.first_region == need.end_region else np.inf
        )
        for r in range(need.first_region, need.end_region):
            width = min(right, regions[r, 6]) - max(left, regions[r, 0])
            length = min(top, regions[r, 7]) - max(bottom, regions[r, 1])
            out_of_reach = max(0.0, left - regions[r, 4], regions[r, 2] - right) + max(
                0.0, bottom - regions[r, 5], regions[r, 3] - top
            )
            lacking = max(0.0, math.sqrt(need.least_area) - math.sqrt(max(width, 0.0) * max(length, 0.0)))
            least = min(least, _too_small(need, width, length) + out_of_reach + lacking)
        shortfall += least
    return shortfall


@inlined
def _flow_cost(leaves: Leaves, centres: Floats) -> float:
    count, stride = leaves.links.shape
    cost = spread(0, centres)
    for i in range(count - 1):
        x, y = spread(centres[0, i], centres), spread(centres[1, i], centres)
        for j in range((i + 1) // LANES * LANES, stride, LANES):
            across, up = x - load(centres, j), y - load(centres, centres.shape[1] + j)
            distance = (
                root(across * across + up * up) if leaves.is_euclidean else magnitude(across) + magnitude(up)
            )
            cost = cost + load(leaves.links, i * stride + j) * distance
    return total(cost)


@inlined
def _contains(tree: Ints, node: int, other: int) -> bool:
    while other != node and other != tree.shape[1] - 1:
        other = tree[PARENT, other]
    return other == node


@inlined
def _row_of(tree: Ints, node: int) -> int:
    """FIRST or SECOND: which child of its parent it is."""
    return int(tree[FIRST, tree[PARENT, node]] != node)


@inlined
def _hang(tree: Ints, node: int, parent: int, row: int) -> None:
    tree[row, parent], tree[PARENT, node] = node, parent


@inlined
def _mutate(leaves: Leaves, cells: Cells, tree: Ints, stream: Stream, move: int) -> bool:
    """Change the tree in place, unless the nodes drawn do not suit the move."""
    nodes, top = leaves.nodes, tree.shape[1] - 1
    if move >= TreeMove.FLIP_CUT:
        cut, axis = nodes[leaves.in_tree + below(stream, leaves.in_tree - 1)], below(stream, 2)
        count = _list_cuts(leaves, cells, tree, cut)
        for position in range(count if move >= TreeMove.MIRROR else 1):
            node = cells.order[position]
            flips = move == TreeMove.FLIP_CUT or move == TreeMove.TRANSPOSE
            if move == TreeMove.SWAP_CHILDREN or tree[AXIS, node] == axis + 2 * (
                flips and cut % 2 == count % 2
            ):
                tree[FIRST, node], tree[SECOND, node] = tree[SECOND, node], tree[FIRST, node]
            tree[AXIS, node] ^= flips
        return True
    among = leaves.in_tree if move == TreeMove.EXCHANGE_LEAVES else len(nodes)
    one, other = nodes[below(stream, among)], nodes[below(stream, among)]
    if move == TreeMove.REGRAFT_NEARBY:
        other = one
        for _ in range(2 + below(stream, 3)):
            other = tree[PARENT, other] if tree[PARENT, other] != top else other
        for _ in range(below(stream, 4)):
            other = tree[below(stream, 2), other] if other >= leaves.first_cut else other
    parent, row = tree[PARENT, one], _row_of(tree, one)
    if _contains(tree, one, other):
        return False
    if move <= TreeMove.EXCHANGE_SUBTREES:
        if _contains(tree, other, one):
            return False
        other_parent, other_row = tree[PARENT, other], _row_of(tree, other)
        _hang(tree, other, parent, row)
        _hang(tree, one, other_parent, other_row)
        return True
    if other == parent:
        return False
    _hang(tree, tree[1 - row, parent], tree[PARENT, parent], _row_of(tree, parent))
    _hang(tree, parent, tree[PARENT, other], _row_of(tree, other))
    row, tree[AXIS, parent] = below(stream, 2), below(stream, 2)
    _hang(tree, one, parent, row)
    _hang(tree, other, parent, 1 - row)
    return True


@inlined
def _copy(source: Ints, target: Ints) -> None:
    for row in range(4):
        for node in range(source.shape[1]):
            target[row, node] = source[row, node]


@lean_kernel
def _anneal(
    leaves: Leaves,
    cells: Cells,
    tree: Ints,
    trial: Ints,
    best: Ints,
    figures: Floats,
    stream: Stream,
    temperatures: Floats,
    wheel: Ints,
    moves: int,
    up: float,
    down: float,
) -> None:
    """Make so many moves at each temperature, and leave the best tree laid out in `cells`.

    Writes `tree` and `best`, (4, nodes), and `figures`: the penalty, and the best tree's cost and shortfall.
    `trial` is a copy of `tree`, for scratch.
    """
    cost = shortfall = np.inf
    for temperature in temperatures:
        for _ in range(moves):
            if cost < np.inf and not _mutate(leaves, cells, trial, stream, wheel[below(stream, len(wheel))]):
                continue
            _lay_out(leaves, cells, trial)
            new_shortfall = _shortfall(leaves, cells)
            new_cost = _flow_cost(leaves, cells.centres)
            if max(new_shortfall, FITS) < figures[2] or (new_shortfall <= FITS and new_cost < figures[1]):
                figures[1], figures[2] = new_cost, max(new_shortfall, FITS)
                _copy(trial, best)
            change = new_cost - cost + figures[0] * (new_shortfall - shortfall)
            if change <= 0 or (
                change < 12 * temperature and uniform(stream) < math.exp(-change / temperature)
            ):
                cost, shortfall = new_cost, new_shortfall
                _copy(trial, tree)
            else:
                _copy(tree, trial)
        figures[0] = min(figures[0] * up, 1e4) if shortfall > FITS else figures[0] / down
    _lay_out(leaves, cells, best)

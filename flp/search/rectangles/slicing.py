"""Annealing of slicing trees: the floor cut in two again and again, each cut in proportion to the areas.

Every tree tiles the floor, which free rectangles cannot do once it is nearly full. A leaf is a facility, a
large obstacle, or a share of spare floor. A leaf whose cell cannot hold it pays for the shortfall.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel, unsigned, wide
from flp.compiled.rng import Stream, below, new_stream, uniform
from flp.compiled.simd import LANES, load, magnitude, padded_zeros, root, spread, total
from flp.model.arrays import Floats, Ints
from flp.search.rectangles.annealing import HOPELESS, WORK_PER_CALL, wheel_of
from flp.search.rectangles.instance import Placement, ScaledProblem, centred
from flp.search.rectangles.trees import (
    AXIS,
    FIRST,
    PARENT,
    SECOND,
    Leaves,
    TreeMove,
    leaves_of,
    list_subtree,
    mutate,
    random_tree,
    row_of,
)

MOVE_WEIGHTS = {
    TreeMove.EXCHANGE_ALIKE: 24,
    TreeMove.EXCHANGE_LEAVES: 10,
    TreeMove.EXCHANGE_SUBTREES: 3,
    TreeMove.EXCHANGE_NEARBY: 22,
    TreeMove.REGRAFT_NEARBY: 28,
    TreeMove.REGRAFT: 8,
    TreeMove.FLIP_CUT: 7,
    TreeMove.SWAP_CHILDREN: 4,
    TreeMove.MIRROR: 3,
    TreeMove.TRANSPOSE: 3,
}
STAGES = 256
# The penalty rises after each stage that ends with a shortfall, and else falls: the best trees only just fit.
FIRST_PENALTY, PENALTY_RISE, PENALTY_FALL, MOST_PENALTY = 0.9, 1.035, 1.025, 300.0
MOST_GAIN = 0.5  # that a move is expected to make on the flows; one whose penalty is higher is not priced
FITS = 1e-9  # a shortfall that is only rounding

PROGRESS = np.dtype([(name, np.float64) for name in ("penalty", "best_cost", "best_shortfall")])


class Cells(NamedTuple):
    """A tree, laid out."""

    tree: Ints  # (4, nodes)
    areas: Floats  # (nodes,)
    edges: Floats  # (nodes, 4)
    shortfalls: Floats  # (nodes,): of each leaf, as a length
    centres: Floats  # (2, N) float32: of each leaf, and of the doors


class Slicing:
    """One chain among trees. `spares` is the number of leaves that share the spare floor."""

    def __init__(self, instance: ScaledProblem, spares: int, rng: np.random.Generator) -> None:
        self._instance = instance
        self._stream = new_stream(rng)
        self._leaves = leaves_of(instance, spares)
        self._best = random_tree(self._leaves, rng)
        self._now, self._trial = self._new_cells(), self._new_cells()
        self._listed = np.zeros((2, self._best.shape[1]), np.int64)
        self._progress = np.array([(FIRST_PENALTY, np.inf, np.inf)], PROGRESS)

    @property
    def cost(self) -> float:
        """Of the best tree: the cheapest of those that fall short least."""
        return float(self._progress["best_cost"][0])

    @property
    def shortfall(self) -> float:
        return float(self._progress["best_shortfall"][0])

    def run(self, temperatures: tuple[float, float], moves: float) -> Iterator[None]:
        """Anneal from the best tree so far, with a pause every few tens of milliseconds."""
        calls = math.ceil(moves * move_work(self._instance) / WORK_PER_CALL)
        wheel = wheel_of(MOVE_WEIGHTS)
        stages = np.geomspace(*temperatures, max(STAGES, calls))
        self._now.tree[:] = self._best
        self._progress["penalty"] = np.minimum(self._progress["penalty"], 3 * FIRST_PENALTY)
        for part in np.array_split(stages, calls):
            self._call(part, wheel, math.ceil(moves / len(stages)))
            yield

    def placement(self) -> Placement:
        """Each facility in the middle of its cell in the best tree."""
        instance = self._instance
        self._now.tree[:] = self._best
        self._call(np.ones(1), np.zeros(1, np.int64), 1)
        placement = centred(self._now.edges[: instance.count])
        placement[:, 2:] = np.maximum(placement[:, 2:] - instance.clearances[:, None] / 2, 1e-6)
        placement[instance.is_fixed] = instance.fixed[instance.is_fixed]
        return placement

    def _new_cells(self) -> Cells:
        leaves, nodes = self._leaves, self._best.shape[1]
        centres = padded_zeros((2, leaves.first_cut), np.float32)
        centres[:, : self._instance.count] = self._instance.fixed[:, :2].T
        areas = np.pad(leaves.needs["area"], (0, leaves.in_tree))
        edges = np.tile(leaves.bounds, (nodes, 1))
        return Cells(self._best.copy(), areas, edges, np.zeros(nodes), centres)

    def _call(self, temperatures: Floats, wheel: Ints, moves: int) -> None:
        cells = self._now, self._trial, self._best, self._listed
        _anneal(self._leaves, *cells, self._progress, self._stream, temperatures, wheel, moves)


def move_work(instance: ScaledProblem) -> float:
    """What one move takes, in the unit of `annealing.price_work`."""
    return 15 + instance.count + instance.count**2 / 100


@inlined
def _lay_out(cells: Cells, listed: Ints, cuts: int) -> None:
    """Write the areas and edges below the first of the listed cuts, whose own edges are given."""
    tree, areas, edges = cells.tree, cells.areas, cells.edges
    for position in range(cuts - 1, -1, -1):
        node = unsigned(listed[0, unsigned(position)])
        areas[node] = areas[unsigned(tree[FIRST, node])] + areas[unsigned(tree[SECOND, node])]
    for position in range(cuts):
        node = unsigned(listed[0, position])
        first = unsigned(tree[FIRST, node])
        second = unsigned(tree[SECOND, node])
        axis = tree[AXIS, node]
        left, bottom, right, top = edges[node, 0], edges[node, 1], edges[node, 2], edges[node, 3]
        share = areas[first] / areas[node]
        x, y = left + (right - left) * share, bottom + (top - bottom) * share
        edges[first, 0], edges[first, 1], edges[second, 2], edges[second, 3] = left, bottom, right, top
        edges[first, 2] = right if axis else x
        edges[first, 3] = y if axis else top
        edges[second, 0] = left if axis else x
        edges[second, 1] = y if axis else bottom


@inlined
def _misfit(need: Any, width: float, length: float) -> float:
    upright = max(0.0, need.need_x - width) + max(0.0, need.need_y - length)
    turned = max(0.0, need.turned_x - width) + max(0.0, need.turned_y - length)
    return min(upright, turned) + max(0.0, max(width, length) - need.longest)  # the last has no ceiling


@inlined
def _shortfall(need: Any, regions: Floats, left: float, bottom: float, right: float, top: float) -> float:
    """By how much a cell fails its leaf, within the region that suits it best."""
    least = _misfit(need, right - left, top - bottom) if need.first_region == need.end_region else np.inf
    for r in range(need.first_region, need.end_region):
        width = min(right, regions[r, 6]) - max(left, regions[r, 0])
        length = min(top, regions[r, 7]) - max(bottom, regions[r, 1])
        off_x = max(0.0, max(left - regions[r, 4], regions[r, 2] - right))
        off_y = max(0.0, max(bottom - regions[r, 5], regions[r, 3] - top))
        lacking = max(0.0, math.sqrt(need.area) - math.sqrt(max(width, 0.0) * max(length, 0.0)))
        least = min(least, _misfit(need, width, length) + off_x + off_y + lacking)
    return least


@inlined
def _flow_cost(leaves: Leaves, centres: Floats) -> float:
    count, stride = leaves.links.shape
    cost = spread(0, centres)
    for j in range(0, stride, LANES):
        xs, ys = load(centres, j), load(centres, centres.shape[1] + j)
        for i in range(min(count, j + LANES)):
            dx = spread(centres[0, i], centres) - xs
            dy = spread(centres[1, i], centres) - ys
            distance = root(dx * dx + dy * dy) if leaves.is_euclidean else magnitude(dx) + magnitude(dy)
            cost = cost + load(leaves.links, i * stride + j) * distance
    return wide(total(cost))


@inlined
def _copy_tree(source: Ints, target: Ints) -> None:
    for row in range(4):
        for node in range(source.shape[1]):
            target[row, node] = source[row, node]


@inlined
def _keep(trial: Cells, now: Cells, listed: Ints, cuts: int) -> float:
    """Copy the listed nodes from the trial, and return the whole tree's shortfall."""
    for kind in range(2):
        for position in range(cuts + kind):
            node = listed[kind, position]
            now.areas[node], now.shortfalls[node] = trial.areas[node], trial.shortfalls[node]
            for side in range(4):
                now.edges[node, side] = trial.edges[node, side]
    _copy_tree(trial.tree, now.tree)
    shortfall = 0.0
    for node in range(len(now.shortfalls)):
        shortfall += now.shortfalls[node]
    return shortfall


@lean_kernel
def _anneal(
    leaves: Leaves,
    now: Cells,
    trial: Cells,
    best: Ints,
    listed: Ints,
    progress: np.ndarray,
    stream: Stream,
    temperatures: Floats,
    wheel: Ints,
    moves: int,
) -> None:
    """Make so many moves at each temperature. Only the subtree that a move changes is laid out again.

    The first move only lays out `now.tree`. Writes `now`, `best` (4, nodes) and `progress`, (1,) of PROGRESS.
    `trial` and `listed` (2, nodes) are scratch.
    """
    state, cost, shortfall = progress[0], np.inf, 0.0
    _copy_tree(now.tree, trial.tree)
    for temperature in temperatures:
        for _ in range(moves):
            old_top = now.tree[FIRST, -1]
            if cost < np.inf:
                old_top = mutate(
                    leaves, trial.tree, now.areas, listed, stream, wheel[below(stream, len(wheel))]
                )
                if old_top < 0:
                    continue
            top = trial.tree[row_of(now.tree, old_top), now.tree[PARENT, old_top]]
            for side in range(4):
                trial.edges[top, side] = now.edges[old_top, side] if cost < np.inf else leaves.bounds[side]
            cuts = list_subtree(leaves.first_cut, trial.tree, top, listed)
            _lay_out(trial, listed, cuts)
            worsening = 0.0
            for position in range(cuts + 1):
                leaf, edges = unsigned(listed[1, position]), trial.edges
                left, bottom, right, upper = edges[leaf, 0], edges[leaf, 1], edges[leaf, 2], edges[leaf, 3]
                trial.shortfalls[leaf] = _shortfall(
                    leaves.needs[leaf], leaves.regions, left, bottom, right, upper
                )
                trial.centres[0, leaf], trial.centres[1, leaf] = (left + right) / 2, (bottom + upper) / 2
                worsening += state.penalty * (trial.shortfalls[leaf] - now.shortfalls[leaf])
            is_taken = False
            if worsening < HOPELESS * temperature + MOST_GAIN or cost == np.inf:
                new_cost = _flow_cost(leaves, trial.centres)
                heat = (new_cost - cost + worsening) / temperature
                is_taken = heat <= 0 or (heat < HOPELESS and uniform(stream) < math.exp(-heat))
            if is_taken:
                cost, shortfall = new_cost, max(FITS, _keep(trial, now, listed, cuts))
                if shortfall < state.best_shortfall or (shortfall == FITS and cost < state.best_cost):
                    state.best_cost, state.best_shortfall = cost, shortfall
                    _copy_tree(now.tree, best)
            else:
                _copy_tree(now.tree, trial.tree)
            source, target = (trial.centres, now.centres) if is_taken else (now.centres, trial.centres)
            for axis in range(2):
                for column in range(source.shape[1]):
                    target[axis, column] = source[axis, column]
        state.penalty = (
            min(state.penalty * PENALTY_RISE, MOST_PENALTY)
            if shortfall > FITS
            else state.penalty / PENALTY_FALL
        )

"""Decode slicing trees into regions of the floor, and anneal them."""

import math
from typing import NamedTuple

import numpy as np

from flp.compiled import helper, lean_kernel
from flp.compiled.rng import Stream
from flp.model.arrays import Floats, Ints
from flp.search.cells.acceptance import adapt_penalty, metropolis, update_best
from flp.search.cells.network import Network, link_cost
from flp.search.cells.outline import Constraints, assess_outline, paint, set_centroid
from flp.search.cells.segments import CUTS, MIRRORED, Records, split
from flp.search.cells.tree_moves import CLEAN, DIRTY, NONE, Numbering, mutate

Tree = tuple[Records, Records]  # its nodes, and the centroids of its blocks and of what they are linked to
TASK = np.dtype([(name, np.int64) for name in ("node", "begin", "end")])  # a node and its region's segments


class Decoder(NamedTuple):
    """The scratch space in which trees become regions."""

    segments: Records  # those of the components come first, and stay
    tasks: Records  # a stack, which lies on one task for each component's root
    components: int
    tally: Ints  # (the longer side of the floor + 1,), all zero between cuts
    labels: Ints  # (rows, columns): the leaf on each cell in the best tree


@lean_kernel
def anneal_tree(
    constraints: Constraints,
    network: Network,
    decoder: Decoder,
    numbering: Numbering,
    trees: Records,
    centroids: Records,
    states: Records,
    temperatures: Floats,
    trials: int,
    begin: int,
    end: int,
    stream: Stream,
) -> None:
    """Make moves `begin` to `end` of a schedule that has `trials` at each of its temperatures.

    Written in place:
        decoder    its scratch space, and its `labels` if the best tree changes
        trees      (3, nodes) of NODE: the trial, the one in hand and the best; the first two agree on entry
        centroids  (3, ends of links) of CENTROID, for the same three
        states     (1,) of CHAIN_STATE
    """
    state = states[0]
    trial, held, best = (trees[0], centroids[0]), (trees[1], centroids[1]), (trees[2], centroids[2])
    improved, painting = False, bool(0)  # no constant, or Numba would compile `_decode` twice
    if begin == 0:
        state.score = state.fault = math.inf  # until the first trial, which makes no move
    for stage in range(begin // trials, (end - 1) // trials + 1):
        for _ in range(max(begin, stage * trials), min(end, (stage + 1) * trials)):
            state.valid += state.fault == 0
            if state.best < state.enough:
                break
            is_first = state.score == math.inf
            if not is_first and not mutate(trial[0], numbering, state.fault > 0, stream):
                continue
            score, fault = _decode(constraints, network, decoder, trial, state.outline_price, painting)
            if update_best(state, score, fault):
                improved = True
                _copy(trial, best)
            state.total_change += 0.0 if is_first else abs(score - state.score)
            rise = (score - state.score) + state.penalty * (fault - state.fault)
            if is_first or metropolis(rise, temperatures[stage], stream):
                state.score, state.fault = score, fault
                _copy(trial, held)
            else:
                _copy(held, trial)
        if end >= (stage + 1) * trials:
            adapt_penalty(state, trials)
    if improved:
        _decode(constraints, network, decoder, best, state.outline_price, not painting)


@helper
def _decode(
    constraints: Constraints,
    network: Network,
    decoder: Decoder,
    tree: Tree,
    outline_price: float,
    painting: bool,
) -> tuple[float, float]:
    """Bring a tree's nodes and centroids up to date, in place, and return its score and fault.

    Only the regions that changed are cut again, unless all are being painted into the decoder's `labels`.
    """
    nodes, centroids = tree
    segments, tasks, components = decoder.segments, decoder.tasks, decoder.components
    blocks, walking = len(constraints.rules), len(network.steps) > 0
    scratch = tasks[components - 1].end
    for component in range(components):
        tasks[components] = tasks[component]
        depth = components
        while depth >= components:
            task = tasks[depth]
            number, begin, end = task.node, task.begin, task.end
            node = nodes[number]
            state, node.state = DIRTY if painting else node.state, CLEAN
            depth -= 1
            if state == CLEAN:
                continue
            if node.first == NONE:
                node.fault, node.irregularity = assess_outline(constraints, segments, begin, end, number)
                if number < blocks and begin < end:
                    set_centroid(constraints.cells, segments, begin, end, walking, centroids[number])
                if painting:
                    paint(decoder.labels, segments, begin, end, number)
                continue
            low, high = (node.second, node.first) if node.cut & MIRRORED else (node.first, node.second)
            count = nodes[low].size
            if state == DIRTY or node.decoded_as != count * CUTS + node.cut:
                nodes[low].state = nodes[high].state = DIRTY
                node.decoded_as = count * CUTS + node.cut
            depth += 2
            later = tasks[depth]
            task.node, task.begin, later.node = low, max(end, scratch), high
            task.end, later.begin, later.end = split(
                segments, begin, end, task.begin, count, node.cut, decoder.tally
            )
    score = fault = 0.0
    for number in range(len(nodes)):
        node = nodes[number]
        score += outline_price * node.irregularity
        fault += node.fault
        if number < blocks:
            score += link_cost(network, centroids, number, network.onward[number])
    return score, fault


@helper
def _copy(source: Tree, target: Tree) -> None:
    for index in range(len(source[0])):
        target[0][index] = source[0][index]
    for index in range(len(source[1])):
        target[1][index] = source[1][index]

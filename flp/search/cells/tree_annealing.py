"""Draw slicing trees on the floor, and anneal them."""

import math
from typing import NamedTuple

import numpy as np

from flp.compiled import helper, lean_kernel
from flp.compiled.rng import Stream
from flp.model.arrays import Floats, Ints
from flp.search.cells.gauge import accepts, adapt_penalty, is_record
from flp.search.cells.links import Network, pull
from flp.search.cells.outline import Ground, judge, locate, paint
from flp.search.cells.runs import CUTS, MIRRORED, Records, split
from flp.search.cells.tree_moves import FRESH, MOVED, NONE, Census, mutate

Tree = tuple[Records, Records]  # its nodes, and the spots of its blocks and of what they are linked to
TASK = np.dtype([(name, np.int64) for name in ("node", "begin", "end")])  # a node and its region's runs


class Drawing(NamedTuple):
    """The scratch with which trees are drawn on the floor."""

    runs: Records  # those of the zones come first, and stay
    tasks: Records  # a stack, which lies on one task for each zone's root
    zones: int
    tally: Ints
    labels: Ints  # (rows, columns): the leaf on each cell in the best tree


@lean_kernel
def anneal_tree(
    ground: Ground,
    network: Network,
    drawing: Drawing,
    census: Census,
    trees: Records,
    spots: Records,
    gauges: Records,
    temperatures: Floats,
    trials: int,
    stream: Stream,
) -> None:
    """Try `trials` moves at each temperature, and paint the best tree if it changes.

    The rows of `trees` and of `spots` are the trial, the held and the best; the first two agree on entry.
    """
    gauge = gauges[0]
    trial, held, best = (trees[0], spots[0]), (trees[1], spots[1]), (trees[2], spots[2])
    improved, painting = False, bool(0)  # no constant, or Numba would compile `_draw` twice
    score = fault = math.inf  # until the first trial, which makes no move
    for temperature in temperatures:
        valid = 0
        for _ in range(trials):
            valid += fault == 0
            if gauge.best < gauge.enough:
                break
            if score < math.inf and not mutate(trial[0], census, fault > 0, stream):
                continue
            new_score, new_fault = _draw(ground, network, drawing, trial, gauge.tidiness, painting)
            if is_record(gauge, new_score, new_fault):
                improved = True
                _copy(trial, best)
            if score == math.inf or accepts(gauge, new_score - score, new_fault - fault, temperature, stream):
                score, fault = new_score, new_fault
                _copy(trial, held)
            else:
                _copy(held, trial)
        adapt_penalty(gauge, valid / trials)
    if improved:
        _draw(ground, network, drawing, best, gauge.tidiness, not painting)


@helper
def _draw(
    ground: Ground, network: Network, drawing: Drawing, tree: Tree, tidiness: float, painting: bool
) -> tuple[float, float]:
    """The score and fault of a tree. Unless it is painted, only the regions that changed are cut again."""
    nodes, spots = tree
    runs, tasks, zones, blocks = drawing.runs, drawing.tasks, drawing.zones, len(ground.rules)
    scratch = tasks[zones - 1].end
    for zone in range(zones):
        tasks[zones] = tasks[zone]
        depth = zones
        while depth >= zones:
            task = tasks[depth]
            number, begin, end = task.node, task.begin, task.end
            node = nodes[number]
            state, node.state = MOVED if painting else node.state, FRESH
            depth -= 1
            if state == FRESH:
                continue
            if node.first == NONE:
                node.fault, node.untidiness = judge(ground, runs, begin, end, number)
                if number < blocks and begin < end:
                    locate(ground.cells, runs, begin, end, len(network.walks) > 0, spots[number])
                if painting:
                    paint(drawing.labels, runs, begin, end, number)
                continue
            low, high = (node.second, node.first) if node.cut & MIRRORED else (node.first, node.second)
            count = nodes[low].size
            if state == MOVED or node.drawn_as != count * CUTS + node.cut:
                nodes[low].state = nodes[high].state = MOVED
                node.drawn_as = count * CUTS + node.cut
            depth += 2
            later = tasks[depth]
            task.node, task.begin, later.node = low, max(end, scratch), high
            task.end, later.begin, later.end = split(
                runs, begin, end, task.begin, count, node.cut, drawing.tally
            )
    score = fault = 0.0
    for number in range(len(nodes)):
        node = nodes[number]
        score += tidiness * node.untidiness
        fault += node.fault
        if number < blocks:
            score += pull(network, spots, number, network.onward[number])
    return score, fault


@helper
def _copy(source: Tree, target: Tree) -> None:
    for index in range(len(source[0])):
        target[0][index] = source[0][index]
    for index in range(len(source[1])):
        target[1][index] = source[1][index]

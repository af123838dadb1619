"""Draw slicing trees on the floor, and anneal them."""

from typing import NamedTuple

import numpy as np

from flp.compiled import helper, lean_kernel
from flp.compiled.rng import Stream
from flp.model.arrays import Floats, Ints
from flp.search.blocks.gauge import accepts, adapt_penalty, is_record
from flp.search.blocks.links import Network, pull
from flp.search.blocks.outline import Ground, judge, locate, paint
from flp.search.blocks.runs import CUTS, MIRRORED, Records, append_run, split
from flp.search.blocks.tree_moves import FRESH, MOVED, NONE, Census, mutate


class Drawing(NamedTuple):
    """The zones of the floor, and the scratch with which trees are drawn on them."""

    zone_runs: Records
    zone_begins: Ints
    runs: Records
    tally: Ints
    pending: Ints  # a stack of (node, begin, end)
    labels: Ints  # (rows, columns): the leaf on each cell in the best tree


class Tree(NamedTuple):
    nodes: Records
    spots: Records


@lean_kernel
def anneal_tree(
    ground: Ground,
    network: Network,
    drawing: Drawing,
    census: Census,
    held: Tree,
    trial: Tree,
    best: Tree,
    gauges: Records,
    temperatures: Floats,
    trials: int,
    stream: Stream,
) -> None:
    """Walk on from `held`, with `trials` moves at each temperature; paint `best` if it changes."""
    gauge = gauges[0]
    painting = np.bool_(False)
    score, fault = _draw(ground, network, drawing, census, held, gauge.tidiness, painting)
    improved = is_record(gauge, score, fault)
    if improved:
        _copy(held, best)
    _copy(held, trial)
    for temperature in temperatures:
        valid = 0
        for _ in range(trials):
            if gauge.best < gauge.enough:
                break
            valid += fault == 0
            if not mutate(trial.nodes, census, fault > 0, stream):
                continue
            new_score, new_fault = _draw(ground, network, drawing, census, trial, gauge.tidiness, painting)
            if is_record(gauge, new_score, new_fault):
                improved = True
                _copy(trial, best)
            if accepts(gauge, new_score - score, new_fault - fault, temperature, stream):
                score, fault = new_score, new_fault
                _copy(trial, held)
            else:
                _copy(held, trial)
        adapt_penalty(gauge, valid / trials)
    if improved:
        _draw(ground, network, drawing, census, best, gauge.tidiness, not painting)


@helper
def _draw(
    ground: Ground,
    network: Network,
    drawing: Drawing,
    census: Census,
    tree: Tree,
    tidiness: float,
    painting: bool,
) -> tuple[float, float]:
    """The score and fault of a tree. Unless it is painted, only the rooms that changed are cut again."""
    nodes, runs, pending = tree.nodes, drawing.runs, drawing.pending
    zones = len(drawing.zone_begins) - 1
    for zone in range(zones):
        root = len(nodes) - zones + zone
        if painting:
            nodes[root].state = MOVED
        if nodes[root].state == FRESH:
            continue
        end = np.int64(0)
        for index in range(drawing.zone_begins[zone], drawing.zone_begins[zone + 1]):
            run = drawing.zone_runs[index]
            end = append_run(runs, end, run.row, run.start, run.stop)
        pending[0, 0], pending[0, 1], pending[0, 2] = root, 0, end
        depth = 1
        while depth:
            depth -= 1
            number, begin, end = pending[depth, 0], pending[depth, 1], pending[depth, 2]
            node = nodes[number]
            state, node.state = node.state, FRESH
            if state == FRESH:
                continue
            if node.first == NONE:
                node.fault, node.untidiness = judge(ground, runs, begin, end, number)
                if number < census.blocks and begin < end:
                    spot = tree.spots[number]
                    spot.x, spot.y, spot.place = locate(
                        ground.cells, runs, begin, end, len(network.walks) > 0
                    )
                if painting:
                    paint(drawing.labels, runs, begin, end, number)
                continue
            low, high = (node.second, node.first) if node.cut & MIRRORED else (node.first, node.second)
            count, cut = np.int64(nodes[low].size), np.int64(node.cut)
            if state == MOVED or node.drawn_as != count * CUTS + cut:
                nodes[low].state = nodes[high].state = MOVED
                node.drawn_as = count * CUTS + cut
            low_end, high_begin, high_end = split(runs, begin, end, count, cut, drawing.tally)
            pending[depth, 0], pending[depth, 1], pending[depth, 2] = low, end, low_end
            pending[depth + 1, 0], pending[depth + 1, 1], pending[depth + 1, 2] = high, high_begin, high_end
            depth += 2
    score = fault = 0.0
    for number in range(len(nodes)):
        score += tidiness * nodes[number].untidiness
        fault += nodes[number].fault
    for block in range(census.blocks):
        score += pull(network, tree.spots, block, network.onward[block])
    return score, fault


@helper
def _copy(source: Tree, target: Tree) -> None:
    for index in range(len(source.nodes)):
        target.nodes[index] = source.nodes[index]
    for index in range(len(source.spots)):
        target.spots[index] = source.spots[index]

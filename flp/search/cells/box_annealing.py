"""Anneal blocks as rigid boxes that slide, turn and change places, with overlap as their fault.

A tight packing freezes with a few cells of overlap that no single move removes. So, as in guided
local search, each pair has a weight that multiplies its penalty. It grows while the pair overlaps,
until the overlap passes to other pairs and finds spare floor.
"""

from typing import Any

from flp.compiled import helper, inlined, lean_kernel
from flp.compiled.rng import Stream, below
from flp.model.arrays import Floats, Ints
from flp.search.cells.acceptance import adapt_penalty, metropolis, update_best
from flp.search.cells.box_moves import BoxModel, pose_of, propose, set_pose
from flp.search.cells.network import Network, link_cost
from flp.search.cells.segments import Records

Sides = tuple[int, int, int, int]  # top, left, bottom, right

REWEIGHTING_PERIOD = 32  # moves for each block: time to answer the weights, before they change again
WEIGHT_GROWTH = 4.0  # an overlapping pair gains about this over the number of blocks, as crowds settle slowly
WEIGHT_DECAY = 0.97  # what stays of a weight's excess over 1; faster decay lets an old overlap return
MOST_WEIGHT = 1e3  # so that a weight can decay again within a schedule


@lean_kernel
def anneal_boxes(
    model: BoxModel,
    network: Network,
    boxes: Records,
    best: Records,
    centroids: Records,
    weights: Floats,
    states: Records,
    temperatures: Floats,
    trials: int,
    begin: int,
    end: int,
    stream: Stream,
) -> None:
    """Make moves `begin` to `end` of a schedule that has `trials` at each of its temperatures.

    Written in place:
        boxes, best  (blocks,) of BOX: the plan in hand, and the best one
        centroids    (ends of links,) of CENTROID, the blocks' first
        weights      (blocks, blocks): of each pair's overlap; the diagonal is for obstacles
        states       (1,) of CHAIN_STATE, whose `fault` counts cells of overlap
    """
    state, count = states[0], len(boxes)
    if begin == 0:
        for block in range(count):
            set_pose(model, boxes, centroids, block, pose_of(boxes[block]))
        state.suspect, state.until_reweighting, state.valid = below(stream, count), 0, 0
    for stage in range(begin // trials, (end - 1) // trials + 1):
        for _ in range(max(begin, stage * trials), min(end, (stage + 1) * trials)):
            if state.until_reweighting == 0:  # which also clears the score of rounding
                state.until_reweighting = REWEIGHTING_PERIOD * count
                state.fault = _reweight(model, boxes, weights)
                state.score = _score(model, network, boxes, centroids, state.outline_price)
            state.until_reweighting -= 1
            if update_best(state, state.score, state.fault / model.side):
                _copy(boxes, best)
            if state.best < state.enough:
                return
            state.valid += state.fault == 0
            one, other, poses = propose(model, boxes, state.suspect if state.fault else -1, stream)
            old_poses = pose_of(boxes[one]), pose_of(boxes[other])
            change, more, weighted = 0.0, 0, 0.0
            for turn in range(1 + (other != one)):
                block = other if turn else one
                before = _share(model, network, boxes, centroids, weights, block, state.outline_price)
                set_pose(model, boxes, centroids, block, poses[turn])
                after = _share(model, network, boxes, centroids, weights, block, state.outline_price)
                state.suspect = block if before[1] else state.suspect
                change, more = change + after[0] - before[0], more + after[1] - before[1]
                weighted += after[2] - before[2]
            state.total_change += abs(change)
            if metropolis(change + state.penalty * (weighted / model.side), temperatures[stage], stream):
                state.score, state.fault = state.score + change, state.fault + more
            else:
                for turn in range(1 + (other != one)):
                    set_pose(model, boxes, centroids, other if turn else one, old_poses[turn])
        if end >= (stage + 1) * trials:
            adapt_penalty(state, trials)


@inlined
def _score(
    model: BoxModel, network: Network, boxes: Records, centroids: Records, outline_price: float
) -> float:
    score = 0.0
    for block in range(len(boxes)):
        charge = outline_price * model.variants[boxes[block].variant].irregularity
        score += link_cost(network, centroids, block, network.onward[block]) + charge
    return score


@inlined
def _copy(boxes: Records, into: Records) -> None:
    for block in range(len(boxes)):
        into[block] = boxes[block]


@helper
def _share(
    model: BoxModel,
    network: Network,
    boxes: Records,
    centroids: Records,
    weights: Floats,
    block: int,
    outline_price: float,
) -> tuple[float, int, float]:
    """A block's share of the score, its cells of overlap, and those cells times their weights."""
    box = boxes[block]
    frame, notch = _frame(box), _notch(model.variants, box)
    cells = _obstacle_overlap(model.obstacles, model.domains[block], frame, notch)
    weighted = cells * weights[block, block]
    for other in range(len(boxes)):
        if _common(frame, _frame(boxes[other])) and other != block:
            shared = _box_overlap(model.variants, frame, notch, boxes[other])
            cells, weighted = cells + shared, weighted + shared * weights[block, other]
    charge = outline_price * model.variants[box.variant].irregularity
    return link_cost(network, centroids, block, network.begins[block]) + charge, cells, weighted


@helper
def _reweight(model: BoxModel, boxes: Records, weights: Floats) -> int:
    """Let all `weights` decay, and raise those of the pairs that overlap. Returns the cells of overlap."""
    growth, total = 1 + WEIGHT_GROWTH / (len(boxes) + WEIGHT_GROWTH), 0
    for block in range(len(boxes)):
        frame, notch = _frame(boxes[block]), _notch(model.variants, boxes[block])
        for other in range(block + 1):
            if other == block:
                cells = _obstacle_overlap(model.obstacles, model.domains[block], frame, notch)
            else:
                cells = _box_overlap(model.variants, frame, notch, boxes[other])
            weight = 1 + (min(weights[block, other], MOST_WEIGHT) - 1) * WEIGHT_DECAY
            weights[block, other] = weights[other, block] = weight * growth if cells else weight
            total += cells
    return total


@inlined
def _box_overlap(variants: Records, frame: Sides, notch: Sides, other: Any) -> int:
    """The cells that two boxes share. Either may reach into the other's notch."""
    other_frame, other_notch = _frame(other), _notch(variants, other)
    both = _common(frame, other_frame) + _common(notch, other_notch)
    return both - _common(notch, other_frame) - _common(frame, other_notch)


@inlined
def _obstacle_overlap(obstacles: Ints, pins: Any, frame: Sides, notch: Sides) -> int:
    """The cells of a box that lie on obstacles, and those of its notch that its pins need."""
    missed = _common((pins.top, pins.left, pins.bottom, pins.right), notch)
    return _summed(obstacles, frame) - _summed(obstacles, notch) + missed


@helper
def _summed(table: Ints, sides: Sides) -> int:
    top, left, bottom, right = sides
    return table[bottom, right] - table[top, right] - table[bottom, left] + table[top, left]


@helper
def _frame(box: Any) -> Sides:
    return box.top, box.left, box.bottom, box.right


@helper
def _notch(variants: Records, box: Any) -> Sides:
    shape = variants[box.variant]
    return box.top + shape.top, box.left + shape.left, box.top + shape.bottom, box.left + shape.right


@helper
def _common(one: Sides, other: Sides) -> int:
    height = min(one[2], other[2]) - max(one[0], other[0])
    width = min(one[3], other[3]) - max(one[1], other[1])
    return max(height, 0) * max(width, 0)

"""What a compaction can minimise. Each function adds its terms to the programme."""

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.search.rectangles.compaction import Compaction, centre, edge
from flp.search.rectangles.instance import KeptLegs, Placement, edges_of
from flp.search.rectangles.programme import Sums, difference, times

TANGENTS = np.radians([-45, -25, -12, -4, 0, 4, 12, 25, 45])  # to a straight line's length, round its bearing
STEADY_BEARING = 3  # times a pair's play: from so far apart, one tangent will do
SIDE_BY_SIDE = 0.05  # the most slack of two that are neighbours
NEARLY_IN_LINE = 0.4  # a larger step between their edges looks meant
SLIVER = 0.2  # a gap beside a room that is too narrow for any use
UNSEEN = 1e-6


def charge_flows(compaction: Compaction) -> None:
    instance, is_fixed = compaction.instance, compaction.is_fixed
    links = np.triu(instance.cohesive_links) * ~np.outer(is_fixed, is_fixed)
    first, second = np.nonzero(links)
    weights = links[first, second]
    if compaction.legs:
        _charge_routes(compaction, compaction.legs, first, second, weights)
    elif instance.is_euclidean:
        _charge_straight_lines(compaction, first, second, weights)
    else:
        for axis in (0, 1):
            _charge_offsets(compaction, first, second, np.full(len(first), axis), weights)


def charge_displacement(compaction: Compaction, homes: Placement, weights: Floats) -> None:
    compaction.programme.charge_distance(np.repeat(weights, 4), [(np.arange(homes.size), 1)], homes.ravel())


def charge_ragged_edges(compaction: Compaction, weight: float) -> bool:
    """For each two neighbours, the step between two edges that nearly line up. Tells if there is any."""
    pairs = compaction.pairs
    count = compaction.instance.count
    edges = edges_of(compaction.placement)
    first, second = np.nonzero(
        np.triu(pairs.may_meet & (pairs.slack.max(axis=0) < SIDE_BY_SIDE), 1)[:, :count]
    )
    across = 1 - pairs.axis[first, second]
    steps = np.take_along_axis(np.abs(edges[first] - edges[second]), np.add.outer(across, (0, 2)), axis=1)
    close = steps.min(axis=1) < NEARLY_IN_LINE
    nearer = across[close], 2 * steps[close].argmin(axis=1) - 1
    step = difference(edge(first[close], *nearer), edge(second[close], *nearer))
    compaction.programme.charge_distance(np.full(close.sum(), weight), step)
    return bool((steps[close].min(axis=1) > UNSEEN).any())


def charge_slivers(compaction: Compaction, weight: float) -> bool:
    """For each room, the narrow gaps to what faces it and to the walls. Tells if there is any."""
    instance, pairs = compaction.instance, compaction.pairs
    is_open = (instance.is_room & ~compaction.is_fixed)[:, None]
    widths = pairs.slack.max(axis=0)
    is_facing = pairs.slack.min(axis=0) < -SIDE_BY_SIDE
    first, second = np.nonzero(is_open & pairs.may_meet & is_facing & (widths < SLIVER))
    compaction.programme.charge(weight, pairs.gaps(first, second))

    outward = np.array([-1, -1, 1, 1])
    to_walls = (instance.bounds - edges_of(compaction.placement)) * outward - instance.clearances[:, None]
    rooms, walls = np.nonzero(is_open & (to_walls < SLIVER))
    compaction.programme.charge(-weight * outward[walls], edge(rooms, walls % 2, outward[walls]))
    compaction.forbid_growing(np.flatnonzero(is_open), len(outward) * weight)
    return bool((widths[first, second] > UNSEEN).any() or (to_walls[rooms, walls] > UNSEEN).any())


def _charge_offsets(compaction: Compaction, first: Ints, second: Ints, axes: Ints, weights: Floats) -> None:
    """weights · |offset along an axis|, which is linear where the two cannot pass each other.

    A wish to keep apart is concave, so it is taken as linear too, which never overrates it.
    """
    pairs, offsets = compaction.pairs, compaction.boxes[second, axes] - compaction.boxes[first, axes]
    is_ordered = (pairs.axis[first, second] == axes) & pairs.may_meet[first, second]
    linear = is_ordered | (np.abs(offsets) >= pairs.play[first, second]) | (weights < 0)
    offset, other = (
        difference(centre(second[k], axes[k]), centre(first[k], axes[k])) for k in (linear, ~linear)
    )
    compaction.programme.charge((np.sign(offsets) * weights)[linear], offset)
    compaction.programme.charge_distance(weights[~linear], other)


def _charge_straight_lines(compaction: Compaction, first: Ints, second: Ints, weights: Floats) -> None:
    """A length is at least its projection in every direction."""
    programme, (dx, dy) = compaction.programme, (compaction.boxes[second, :2] - compaction.boxes[first, :2]).T
    bearings = np.arctan2(dy, dx)
    turning = (weights > 0) & (np.hypot(dx, dy) < STEADY_BEARING * compaction.pairs.play[first, second])

    def projection(k: np.ndarray, turn: float) -> Sums:
        x, y = (difference(centre(second[k], axis), centre(first[k], axis)) for axis in (0, 1))
        return times(np.cos(bearings[k] + turn), x) + times(np.sin(bearings[k] + turn), y)

    programme.charge(weights[~turning], projection(~turning, 0))
    lengths = programme.new_variables(weights[turning])
    for turn in TANGENTS:
        programme.at_least(difference(lengths, projection(turning, turn)), 0)


def _charge_routes(
    compaction: Compaction, legs: KeptLegs, first: Ints, second: Ints, weights: Floats
) -> None:
    """Each flow keeps its way, so its length is linear in the legs and in how far along its feet lie."""
    instance, programme, aisles = compaction.instance, compaction.programme, compaction.instance.aisles
    assert aisles
    on_legs = np.bincount(np.append(first, second), np.tile(weights, 2), instance.count) + instance.leg_pulls
    outward = legs.directions(compaction.placement)
    programme.charge(-outward * on_legs, edge(np.arange(instance.count), legs.axes, outward))

    lines, nodes = aisles.segments[legs.segments], aisles.ends[legs.segments]
    runs_along = (lines[:, 3] > lines[:, 1]).astype(int)
    to_nodes = np.abs(lines.reshape(-1, 2, 2) - legs.feet[:, None]).sum(axis=2)
    between = aisles.distances[nodes[first, :, None], nodes[second, None]]
    ways = to_nodes[first, :, None] + between + to_nodes[second, None]
    apart = legs.segments[first] != legs.segments[second]
    for own, node in zip((first, second), np.divmod(ways.reshape(-1, 4).argmin(axis=1), 2), strict=True):
        programme.charge(((1 - 2 * node) * weights)[apart], centre(own[apart], runs_along[own[apart]]))
    _charge_offsets(compaction, first[~apart], second[~apart], runs_along[first[~apart]], weights[~apart])

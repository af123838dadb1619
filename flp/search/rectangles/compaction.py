"""The constraints under which a placement may slide: every pair keeps its side, and nothing overlaps.

The variables are the centres and half sides of the boxes: the n facilities, and then the obstacles near them.
A room's area enters by secants of x · y = constant, which lie on the safe side of the curve and touch it at
the room's present shape. `objectives.py` has what can be minimised.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from flp.model.arrays import Floats, Ints
from flp.model.plan.rectangles import gaps
from flp.search.rectangles.instance import KeptLegs, Placement, ScaledProblem, edges_of
from flp.search.rectangles.programme import Programme, Sums, difference, times

# Of a room's side, as logarithms: close together near its present shape, where the next optimum mostly lies.
SECANTS = np.array([0.003, 0.012, 0.035, 0.08, 0.16, 0.3, 0.5, 0.8])
# With more boxes than this, no edge moves farther than REACH, which leaves out the pairs that are far apart.
FREE_UP_TO, REACH = 40, 0.75
GROWTH_MARGIN = 1.1, 1e-3  # the factor and the amount by which growing must cost more than it gains


def centre(boxes: Ints, axes: ArrayLike) -> Sums:
    return [(4 * boxes + np.asarray(axes), 1)]


def half_side(boxes: Ints, axes: ArrayLike) -> Sums:
    return [(4 * boxes + np.asarray(axes) + 2, 1)]


def edge(boxes: Ints, axes: ArrayLike, sides: ArrayLike) -> Sums:
    """The lower edge along the axis where `sides` is −1, and the upper one where it is 1."""
    return centre(boxes, axes) + times(sides, half_side(boxes, axes))


@dataclass(frozen=True)
class Pairs:
    """How each facility (a row) stands to each box (a column)."""

    may_meet: np.ndarray  # not a box and itself, nor a door that is only the end of a flow
    needed: Floats  # the gap
    slack: Floats  # (2, …): the gap along each axis, beyond the needed one
    axis: Ints  # along which they stay apart
    side: Ints  # 1 where the box lies beyond the facility on that axis, and else −1
    play: Floats  # how much nearer they can come

    def gaps(self, first: Ints, second: Ints) -> Sums:
        axis, side = self.axis[first, second], self.side[first, second]
        return times(side, difference(edge(second, axis, -side), edge(first, axis, side)))


class Compaction:
    def __init__(
        self,
        instance: ScaledProblem,
        placement: Placement,
        is_fixed: np.ndarray,
        legs: KeptLegs | None,
        reach: float | None = None,
    ) -> None:
        self.instance, self.is_fixed, self.legs = instance, is_fixed, legs
        self.placement = with_exact_sides(instance, placement, is_fixed)
        self._moving = np.flatnonzero(~is_fixed)
        self._reach = reach or (
            np.inf if instance.count + len(instance.obstacles) / 2 <= FREE_UP_TO else REACH
        )
        obstacles = self._near_obstacles()
        self.boxes = np.vstack([self.placement, obstacles[:, :4]])
        self.is_solid = np.append(~instance.is_door, obstacles[:, 4] > 0)
        self.pairs, self._regions = self._pairs(), self._nearest_regions()
        self.programme = Programme(self.boxes.ravel())
        self._keep_in_regions()
        self._keep_areas()
        self._keep_apart()
        if legs:
            self._keep_legs(legs)

    def solve(self) -> Placement | None:
        if (values := self.programme.solve()) is None:
            return None
        exact = with_exact_sides(self.instance, values[: self.placement.size].reshape(-1, 4), self.is_fixed)
        # A room that has shrunk goes back to its wall or door, which is within the space that it had.
        edges = edges_of(exact[self._moving])
        least = self._regions[:, 0]
        most = self._regions[:, 1]
        exact[self._moving, :2] += np.maximum(least - edges, 0)[:, 2:] + np.minimum(most - edges, 0)[:, :2]
        return exact

    def forbid_growing(self, rooms: Ints, gains: Floats | float) -> None:
        """Areas are only bounded from below. `gains` is the most that a longer side saves, per length."""
        halves = self.placement[rooms, 2:]
        costs = GROWTH_MARGIN[0] * gains * halves.max(axis=1) + GROWTH_MARGIN[1]
        for axis in (0, 1):
            self.programme.charge(costs / halves[:, axis], half_side(rooms, axis))

    def _near_obstacles(self) -> Floats:
        instance = self.instance
        moving = self._moving
        edges = edges_of(self.placement)
        if self.legs:
            edges = np.hstack(
                [np.minimum(edges[:, :2], self.legs.feet), np.maximum(edges[:, 2:], self.legs.feet)]
            )
        apart = gaps(edges[moving], edges_of(instance.obstacles))
        return instance.obstacles[(apart <= instance.clearances[moving, None] + self._reach).any(axis=0)]

    def _pairs(self) -> Pairs:
        instance, count = self.instance, self.instance.count
        centres = self.boxes.T[:2]
        halves = self.boxes.T[2:]
        obstacles = (0, len(self.boxes) - count)
        needed = np.maximum.outer(instance.clearances, np.pad(instance.clearances, obstacles)) * self.is_solid
        offsets = centres[:, None] - centres[:, :count, None]
        spans = halves[:, None] + halves[:, :count, None] + needed
        slack = np.abs(offsets) - spans
        # An overlap is undone along the axis on which it is the smaller share of the two sides.
        axis = np.where(slack < 0, slack / spans, slack).argmax(axis=0)
        side = np.where(np.take_along_axis(offsets, axis[None], 0)[0] >= 0, 1, -1)
        exists = ~np.pad(instance.is_door, obstacles)
        play = np.where(self.is_fixed, 0, self._reach)
        may_meet = np.outer(exists[:count], exists) & ~np.eye(count, len(exists), dtype=bool)
        return Pairs(may_meet, needed, slack, axis, side, np.add.outer(play, np.pad(play, obstacles)))

    def _nearest_regions(self) -> Floats:
        """(moving, 2, 4)"""
        nearest = []
        for i, edges in zip(self._moving, edges_of(self.placement)[self._moving], strict=True):
            regions = self.instance.regions[i]
            outside = np.abs(np.clip(edges, regions[:, 0], regions[:, 1]) - edges).sum(axis=1)
            nearest.append(regions[outside.argmin()])
        return np.reshape(nearest, (-1, 2, 4))

    def _keep_in_regions(self) -> None:
        programme = self.programme
        moving = self._moving
        now = edges_of(self.placement)[self._moving]
        least = np.maximum(self._regions[:, 0], now - self._reach)
        most = np.minimum(self._regions[:, 1], now + self._reach)
        for column, (axis, side) in enumerate(((0, -1), (1, -1), (0, 1), (1, 1))):
            self._free(centre(moving, axis), -np.inf, np.inf)
            programme.at_least(edge(moving, axis, side), least[:, column])
            programme.at_most(edge(moving, axis, side), most[:, column])

    def _keep_areas(self) -> None:
        instance = self.instance
        rooms = np.flatnonzero(instance.is_room & ~self.is_fixed)
        areas, least = instance.quarter_areas[rooms], instance.least_half[rooms]
        for axis in (0, 1):
            self._free(half_side(rooms, axis), least, areas / least)
        steps = np.exp([-np.inf, *-SECANTS[::-1], 0, *SECANTS, np.inf])
        marks = np.clip(np.outer(self.placement[rooms, 2], steps), least[:, None], (areas / least)[:, None])
        k, mark = np.nonzero(np.diff(marks, axis=1) > 1e-9)
        low, high = marks[k, mark], marks[k, mark + 1]
        secants = half_side(rooms[k], 0) + times(low * high / areas[k], half_side(rooms[k], 1))
        self.programme.at_least(secants, low + high)
        tempted = rooms[instance.is_bound[rooms] | bool(self.legs)]  # to reach a wall, or to shorten a leg
        self.forbid_growing(tempted, (np.abs(instance.links).sum(axis=1) + instance.leg_pulls)[tempted])

    def _keep_apart(self) -> None:
        """Two facilities need no row of their own where a third is kept between them."""
        pairs, count = self.pairs, self.instance.count
        wanted = pairs.may_meet & (pairs.slack.max(axis=0) < pairs.play) & (pairs.play > 0)
        for axis in (0, 1):
            before = (wanted & (pairs.axis == axis) & (pairs.side > 0))[:, :count]
            implied = before & (before.astype(np.float32) @ before.astype(np.float32) > 0)
            wanted[:, :count] &= ~(implied | implied.T)
        first, second = np.nonzero(np.triu(wanted, 1))
        self.programme.at_least(pairs.gaps(first, second), pairs.needed[first, second])

    def _keep_legs(self, legs: KeptLegs) -> None:
        """Each foot stays on its segment. A box on a leg's way stays beside the leg, or beyond its foot."""
        assert self.instance.aisles
        boxes, pairs, moving, across = self.boxes, self.pairs, self._moving, 1 - legs.axes
        lines = self.instance.aisles.segments[legs.segments]
        self._free(centre(moving, across[moving]), *(lines[moving, across[moving] + end] for end in (0, 2)))

        outward = legs.directions(self.placement)
        is_ahead = (pairs.axis == legs.axes[:, None]) & (pairs.side == outward[:, None])
        i, k = np.nonzero(pairs.may_meet & self.is_solid & is_ahead & (pairs.play > 0))
        along, aside, outward, foot = legs.axes[i], across[i], outward[i], legs.feet[i, legs.axes[i]]
        offset = boxes[k, aside] - boxes[i, aside]
        room_aside = np.abs(offset) - boxes[k, aside + 2] - legs.half_widths[i]
        room_beyond = outward * (boxes[k, along] - foot) - boxes[k, along + 2]
        is_near = np.maximum(room_aside, room_beyond) < pairs.play[i, k]

        far = is_near & (room_beyond >= room_aside)
        self.programme.at_least(
            times(outward[far], edge(k[far], along[far], -outward[far])), (outward * foot)[far]
        )
        by = is_near & ~far
        side = np.where(offset[by] >= 0, 1, -1)
        from_leg = difference(edge(k[by], aside[by], -side), centre(i[by], aside[by]))
        self.programme.at_least(times(side, from_leg), legs.half_widths[i[by]])

    def _free(self, single: Sums, lower: ArrayLike, upper: ArrayLike) -> None:
        [(variables, _)] = single
        self.programme.lower[variables], self.programme.upper[variables] = lower, upper


def with_exact_sides(instance: ScaledProblem, placement: Placement, is_fixed: np.ndarray) -> Placement:
    """Machines get their own sides back, and a room that has grown shrinks about its centre."""
    exact, sides = placement.copy(), instance.half_sides
    turned = np.abs(exact[:, 2] - sides[:, 1]) < np.abs(exact[:, 2] - sides[:, 0])
    areas, least = instance.quarter_areas, instance.least_half
    half_x = np.clip(np.sqrt(areas * exact[:, 2] / exact[:, 3]), least, areas / least)
    machines = np.where((turned & instance.may_turn)[:, None], sides[:, ::-1], sides)
    wanted = np.where(instance.is_room[:, None], np.column_stack([half_x, areas / half_x]), machines)
    exact[~is_fixed, 2:] = wanted[~is_fixed]
    return exact

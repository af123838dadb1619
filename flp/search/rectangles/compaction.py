"""The linear programme that keeps every pair on its side, ends all overlap, and slides all into place.

Its variables are the centres and half sides. A room's area enters by secants of x · y = constant, which
lie on the safe side of the curve and touch it at the room's present shape.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from flp.model.arrays import Floats, Ints
from flp.search.rectangles.instance import Instance, Legs, Placement, edges_of

# Of a room's side, as logarithms: close together near its present shape, where the next optimum mostly lies.
SECANTS = np.array([0.003, 0.012, 0.035, 0.08, 0.16, 0.3, 0.5, 0.8])
FREE_UP_TO = (
    40  # facilities; beyond it each stays within REACH, which leaves out the pairs that are far apart
)
REACH = 0.75
SIDE_BY_SIDE, NEARLY_IN_LINE = 0.05, 0.4
SLIVER = 0.2  # a gap beside a room that is too narrow for any use
TANGENTS = np.radians(
    [-45, -25, -12, -4, 0, 4, 12, 25, 45]
)  # for a straight line's length, round its bearing


class Programme:
    """Rows are added as arrays: each term is (columns, coefficients), and their sum is at most `most`."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self.lower, self.upper, self.objective = lower, upper, np.zeros(len(lower))
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._most: list[Floats] = []
        self._rows = 0

    def variables(self, costs: Floats) -> Ints:
        """New ones that are not negative."""
        first = len(self.objective)
        self.objective = np.append(self.objective, costs)
        self.lower = np.append(self.lower, np.zeros(len(costs)))
        self.upper = np.append(self.upper, np.full(len(costs), np.inf))
        return np.arange(first, len(self.objective))

    def require(self, most: ArrayLike, *terms: tuple[Ints, ArrayLike]) -> None:
        rows = self._rows + np.arange(len(terms[0][0]))
        self._entries += [(rows, columns, np.broadcast_to(factors, rows.shape)) for columns, factors in terms]
        self._most.append(np.broadcast_to(most, rows.shape))
        self._rows += len(rows)

    def charge(self, columns: Ints, costs: ArrayLike) -> None:
        np.add.at(self.objective, columns, costs)

    def charge_magnitude(self, costs: Floats, offsets: ArrayLike, *terms: tuple[Ints, ArrayLike]) -> None:
        """costs · |Σ terms + offsets|, for costs of 0 or more: the sum, and twice its part below 0."""
        for columns, factors in terms:
            self.charge(columns, costs * np.asarray(factors))
        below = self.variables(2 * costs)
        self.require(offsets, (below, -1), *((columns, -np.asarray(factors)) for columns, factors in terms))

    def solve(self) -> Floats | None:
        if (self.lower > self.upper + 1e-9).any():
            return None
        rows, columns, factors = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((factors.astype(float), (rows, columns)), (self._rows, len(self.objective)))
        limits = LinearConstraint(matrix, ub=np.concatenate(self._most))
        found = milp(
            self.objective, constraints=limits, bounds=Bounds(np.minimum(self.lower, self.upper), self.upper)
        )
        return found.x if found.success else None


class Compaction:
    """Boxes are the n facilities and then the obstacles near them. Box k has variables 4k to 4k + 3."""

    def __init__(
        self,
        instance: Instance,
        placement: Placement,
        is_fixed: np.ndarray,
        legs: Legs | None,
        reach: float | None = None,
    ) -> None:
        self._instance, self._is_fixed, self._legs, count = instance, is_fixed, legs, instance.count
        self._reach = reach or (np.inf if count + len(instance.obstacles) / 2 <= FREE_UP_TO else REACH)
        self._placement = placement = with_exact_sides(instance, placement, is_fixed)
        self._play = np.where(is_fixed, 0, self._reach)  # how far any edge of each can move
        obstacles = instance.obstacles[self._near_obstacles()]
        self._boxes = np.vstack([placement, obstacles[:, :4]])
        self._is_solid = np.append(~instance.is_door, obstacles[:, 4] > 0)
        self.programme = Programme(self._boxes.ravel().copy(), self._boxes.ravel().copy())
        self._keep_in_regions()
        self._keep_areas()
        self._keep_apart()
        if legs:
            self._keep_legs(legs)

    def solve(self) -> Placement | None:
        if (values := self.programme.solve()) is None:
            return None
        exact = with_exact_sides(
            self._instance, values[: self._placement.size].reshape(-1, 4), self._is_fixed
        )
        # A room that has shrunk goes back to its wall or door, which is within the space that it had.
        moving = ~self._is_fixed
        edges, (least, most) = edges_of(exact[moving]), self._limits.transpose(1, 0, 2)
        exact[moving, :2] += np.maximum(least - edges, 0)[:, 2:] + np.minimum(most - edges, 0)[:, :2]
        return exact

    def charge_flows(self) -> None:
        links = np.triu(self._instance.cohesive_links) * ~np.outer(self._is_fixed, self._is_fixed)
        first, second = np.nonzero(links)
        weights = links[first, second]
        if self._legs:
            self._charge_routes(self._legs, first, second, weights)
        elif self._instance.is_euclidean:
            self._charge_straight_lines(first, second, weights)
        else:
            for axis in (0, 1):
                self._charge_offsets(first, second, np.full(len(first), axis), weights)

    def charge_displacement(self, homes: Placement, weights: Floats) -> None:
        columns = np.arange(homes.size)
        self.programme.charge_magnitude(np.repeat(weights, 4), -homes.ravel(), (columns, 1))

    def charge_ragged_edges(self, weight: float) -> bool:
        """For each pair that stands side by side, the step between two edges that nearly line up, if any."""
        count, edges = self._instance.count, edges_of(self._placement)
        beside = self._slack[:, :count, :count].max(axis=0) < SIDE_BY_SIDE
        first, second = np.nonzero(
            np.triu(beside & np.outer(self._is_solid[:count], self._is_solid[:count]), 1)
        )
        across = 1 - self._axis[first, second]
        steps = np.abs(edges[first] - edges[second])[np.arange(len(first))[:, None], across[:, None] + (0, 2)]
        close, sign = steps.min(axis=1) < NEARLY_IN_LINE, 2 * steps.argmin(axis=1) - 1
        first, second, sign = 4 * first[close] + across[close], 4 * second[close] + across[close], sign[close]
        terms = (first, 1), (first + 2, sign), (second, -1), (second + 2, -sign)
        self.programme.charge_magnitude(np.full(len(first), weight), 0, *terms)
        return bool((steps.min(axis=1)[close] > 1e-6).any())

    def charge_slivers(self, weight: float) -> bool:
        """For each room, the narrow gaps to what faces it and to the walls, if there are any."""
        instance, programme = self._instance, self.programme
        is_open = instance.is_room & ~self._is_fixed
        width, overlap = self._slack.max(axis=0), self._slack.min(axis=0)
        first, second = np.nonzero(
            is_open[:, None] & self._may_meet & (width < SLIVER) & (overlap < -SIDE_BY_SIDE)
        )
        axis, sign = self._axis[first, second], self._sign[first, second]
        to_walls = (instance.bounds - edges_of(self._placement)) * (-1, -1, 1, 1) - instance.clearances[
            :, None
        ]
        rooms, edge = np.nonzero(is_open[:, None] & (to_walls < SLIVER))
        for centres, side in (
            (4 * first + axis, sign),
            (4 * second + axis, -sign),
            (4 * rooms + edge % 2, edge // 2 * 2 - 1),
        ):
            programme.charge(centres, -weight * side)
            programme.charge(centres + 2, -weight)
        self._forbid_growing(np.flatnonzero(is_open), 4 * weight)
        return bool((width[first, second] > 1e-6).any() or (to_walls[rooms, edge] > 1e-6).any())

    def _forbid_growing(self, rooms: Ints, gains: Floats | float) -> None:
        """Areas are only bounded from below, so growth must cost more than it gains on each length."""
        costs = 1.1 * gains * self._placement[rooms, 2:].max(axis=1) + 1e-3
        for half in (2, 3):
            self.programme.charge(4 * rooms + half, costs / self._placement[rooms, half])

    def _near_obstacles(self) -> np.ndarray:
        instance, edges = self._instance, edges_of(self._placement)
        if self._legs:
            edges = np.hstack(
                [np.minimum(edges[:, :2], self._legs.feet), np.maximum(edges[:, 2:], self._legs.feet)]
            )
        moving, others = ~self._is_fixed, edges_of(instance.obstacles)
        gaps = np.maximum(
            edges[moving, None, :2] - others[:, 2:], others[:, :2] - edges[moving, None, 2:]
        ).max(axis=2)
        return (gaps <= (instance.clearances + self._play)[moving, None]).any(axis=0)

    def _keep_in_regions(self) -> None:
        instance, programme, moving = self._instance, self.programme, np.flatnonzero(~self._is_fixed)
        edges, limits = edges_of(self._placement), np.empty((len(moving), 2, 4))
        for row, i in enumerate(moving):
            regions = instance.regions[i]
            limits[row] = regions[
                0
                if len(regions) == 1
                else np.abs(np.clip(edges[i], regions[:, 0], regions[:, 1]) - edges[i]).sum(axis=1).argmin()
            ]
        self._limits = limits
        least, most = (
            np.maximum(limits[:, 0], edges[moving] - self._reach),
            np.minimum(limits[:, 1], edges[moving] + self._reach),
        )
        for edge in range(4):
            centre, sign = 4 * moving + edge % 2, 1 if edge >= 2 else -1
            programme.lower[centre], programme.upper[centre] = -np.inf, np.inf
            programme.require(most[:, edge], (centre, 1), (centre + 2, sign))
            programme.require(-least[:, edge], (centre, -1), (centre + 2, -sign))

    def _keep_areas(self) -> None:
        instance, programme = self._instance, self.programme
        rooms = np.flatnonzero(instance.is_room & ~self._is_fixed)
        least, areas = instance.least_half[rooms, None], instance.quarter_areas[rooms, None]
        marks = self._placement[rooms, 2:3] * np.exp(np.concatenate([-SECANTS[::-1], [0], SECANTS]))
        marks = np.hstack([least, np.clip(marks, least, areas / least), areas / least])
        for half in (2, 3):
            programme.lower[4 * rooms + half], programme.upper[4 * rooms + half] = (
                least[:, 0],
                (areas / least)[:, 0],
            )
        tempted = rooms[instance.is_bound[rooms] | bool(self._legs)]  # to reach a wall, or shorten a leg
        self._forbid_growing(
            tempted, np.abs(instance.links[tempted]).sum(axis=1) + instance.leg_pulls[tempted]
        )
        room, k = np.nonzero(np.diff(marks, axis=1) > 1e-9)
        low, high = marks[room, k], marks[room, k + 1]
        programme.require(
            -(low + high), (4 * rooms[room] + 2, -1), (4 * rooms[room] + 3, -low * high / areas[room, 0])
        )

    def _keep_apart(self) -> None:
        """Each pair stays apart along the axis on which it has most room, unless a third box ensures that."""
        instance, boxes, count = self._instance, self._boxes, self._instance.count
        clearances = np.append(instance.clearances, np.zeros(len(boxes) - count))
        needed = np.maximum.outer(instance.clearances, clearances) * self._is_solid
        offsets = boxes.T[:2, None, :] - boxes.T[:2, :count, None]
        self._slack = np.abs(offsets) - boxes.T[2:, None, :] - boxes.T[2:, :count, None] - needed
        # An overlap is undone along the axis on which it is the smaller share of the two sides.
        self._axis = (self._slack / np.where(self._slack < 0, np.abs(offsets) - self._slack, 1)).argmax(
            axis=0
        )
        self._sign = np.where(np.take_along_axis(offsets, self._axis[None], 0)[0] >= 0, 1, -1)
        exists = np.append(~instance.is_door, np.ones(len(boxes) - count, bool))
        play = self._play[:, None] + np.append(self._play, np.zeros(len(boxes) - count))
        self._may_meet = np.outer(exists[:count], exists) & ~np.eye(count, len(boxes), dtype=bool)
        wanted = self._may_meet & (self._slack.max(axis=0) < play) & (play > 0)
        for axis in (0, 1):
            before = (wanted & (self._axis == axis) & (self._sign > 0))[:, :count].astype(np.float32)
            wanted[:, :count] &= ~((before @ before > 0) & (before > 0))
        first, second = np.nonzero(
            np.triu(
                wanted & np.pad(wanted[:, :count].T, ((0, 0), (0, len(boxes) - count)), constant_values=True),
                1,
            )
        )
        axis, sign = self._axis[first, second], self._sign[first, second]
        one, other = 4 * first + axis, 4 * second + axis
        self.programme.require(
            -needed[first, second], (one, sign), (other, -sign), (one + 2, 1), (other + 2, 1)
        )

    def _keep_legs(self, legs: Legs) -> None:
        """Each foot stays on its segment, and each leg clear of the boxes that lie on its way."""
        assert self._instance.aisles
        programme, boxes, count = self.programme, self._boxes, self._instance.count
        every, across = np.arange(count), 1 - legs.axes
        moving, lines = np.flatnonzero(~self._is_fixed), self._instance.aisles.segments[legs.segments]
        programme.lower[4 * moving + across[moving]] = lines[moving, across[moving]]
        programme.upper[4 * moving + across[moving]] = lines[moving, across[moving] + 2]
        foot = legs.feet[every, legs.axes]
        outward = np.where(foot >= boxes[every, legs.axes], 1, -1)
        is_ahead = (self._axis == legs.axes[:, None]) & (self._sign == outward[:, None])
        play = self._play[:, None] + np.append(self._play, np.zeros(len(boxes) - count))
        i, k = np.nonzero(self._may_meet & self._is_solid & is_ahead & (play > 0))
        along, aside = legs.axes[i], across[i]
        offset = boxes[k, aside] - boxes[i, aside]
        room_aside = np.abs(offset) - boxes[k, aside + 2] - legs.half_widths[i]
        room_beyond = outward[i] * (boxes[k, along] - foot[i]) - boxes[k, along + 2]
        near = np.maximum(room_aside, room_beyond) < play[i, k]
        use = near & (room_beyond >= room_aside)
        column = (4 * k + along)[use]
        programme.require(-(outward * foot)[i[use]], (column, -outward[i[use]]), (column + 2, 1))
        use = near & (room_beyond < room_aside)
        own, column, sign = (4 * i + aside)[use], (4 * k + aside)[use], np.where(offset[use] >= 0, 1, -1)
        programme.require(-legs.half_widths[i[use]], (own, sign), (column, -sign), (column + 2, 1))

    def _charge_offsets(self, first: Ints, second: Ints, axes: Ints, weights: Floats) -> None:
        """weights · |offset along an axis|, which is linear where the two cannot pass each other."""
        one, other = 4 * first + axes, 4 * second + axes
        offsets = self._boxes.ravel()[other] - self._boxes.ravel()[one]
        is_ordered = (self._axis[first, second] == axes) & self._may_meet[first, second]
        linear = is_ordered | (np.abs(offsets) >= self._play[first] + self._play[second]) | (weights < 0)
        for columns, sign in ((other, 1), (one, -1)):
            self.programme.charge(columns[linear], (sign * np.sign(offsets) * weights)[linear])
        self.programme.charge_magnitude(weights[~linear], 0, (other[~linear], 1), (one[~linear], -1))

    def _charge_straight_lines(self, first: Ints, second: Ints, weights: Floats) -> None:
        offsets = self._placement[second, :2] - self._placement[first, :2]
        bearings = np.arctan2(offsets[:, 1], offsets[:, 0])
        curved = (weights > 0) & (np.hypot(*offsets.T) < 3 * (self._play[first] + self._play[second]))
        for axis, slopes in enumerate((np.cos(bearings), np.sin(bearings))):
            self.programme.charge(4 * second[~curved] + axis, (weights * slopes)[~curved])
            self.programme.charge(4 * first[~curved] + axis, -(weights * slopes)[~curved])
        lengths, one, other = self.programme.variables(weights[curved]), 4 * first[curved], 4 * second[curved]
        for turn in TANGENTS:
            x, y = np.cos(bearings[curved] + turn), np.sin(bearings[curved] + turn)
            self.programme.require(0, (other, x), (one, -x), (other + 1, y), (one + 1, -y), (lengths, -1))

    def _charge_routes(self, legs: Legs, first: Ints, second: Ints, weights: Floats) -> None:
        """Each flow keeps its way, so its length is linear in the legs and in how far along its feet lie."""
        aisles = self._instance.aisles
        assert aisles
        every, programme = np.arange(self._instance.count), self.programme
        totals = (
            np.bincount(np.append(first, second), np.tile(weights, 2), len(every)) + self._instance.leg_pulls
        )
        outward = np.where(legs.feet[every, legs.axes] >= self._placement[every, legs.axes], 1, -1)
        programme.charge(4 * every + legs.axes, -outward * totals)
        programme.charge(4 * every + legs.axes + 2, -totals)
        lines, nodes = aisles.segments[legs.segments], aisles.ends[legs.segments]
        to_ends = np.column_stack(
            [(legs.feet - lines[:, :2]).sum(axis=1), (lines[:, 2:] - legs.feet).sum(axis=1)]
        )
        ways = (
            to_ends[first, :, None]
            + aisles.distances[nodes[first, :, None], nodes[second, None]]
            + to_ends[second, None]
        )
        ends = np.divmod(ways.reshape(-1, 4).argmin(axis=1), 2)
        runs_along = (lines[:, 3] > lines[:, 1]).astype(int)
        shared = legs.segments[first] == legs.segments[second]
        for own, end in zip((first, second), ends, strict=True):
            programme.charge((4 * own + runs_along[own])[~shared], ((1 - 2 * end) * weights)[~shared])
        self._charge_offsets(first[shared], second[shared], runs_along[first[shared]], weights[shared])


def with_exact_sides(instance: Instance, placement: Placement, is_fixed: np.ndarray) -> Placement:
    """Machines get their own sides back, and a room that has grown shrinks about its centre."""
    exact, sides = placement.copy(), instance.half_sides
    turned = np.abs(exact[:, 2] - sides[:, 1]) < np.abs(exact[:, 2] - sides[:, 0])
    areas, least = instance.quarter_areas, instance.least_half
    half_x = np.clip(np.sqrt(areas * exact[:, 2] / exact[:, 3]), least, areas / least)
    machines = np.where((turned & instance.may_turn)[:, None], sides[:, ::-1], sides)
    wanted = np.where(instance.is_room[:, None], np.column_stack([half_x, areas / half_x]), machines)
    exact[~is_fixed, 2:] = wanted[~is_fixed]
    return exact

"""What a building offers to corridors, and the mending of a set of them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from flp.analysis.circulation import USABLE_SQUARE
from flp.model.arrays import Floats
from flp.model.limits import MAX_AISLES
from flp.model.plan.arrangement import DOOR_WALL, Arrangement
from flp.model.plan.floor import plan_of
from flp.model.plan.rectangles import DECIMALS, axis_gaps, gaps, polygons
from flp.model.plan.rules.access import doors_in_use
from flp.search.aisles.tracks import Tracks
from flp.search.fronts.demand import Demand

POST = 1.2  # metres: an obstacle with no longer side, such as a column, does not set a bay's depth
DOOR_COVER = 0.8  # of a door of the building, or of the corridor's width: that much of them must meet
NARROWEST_BAY = 2.1  # metres between two corridors that run side by side


class Pattern(NamedTuple):
    """The laid corridors, as boxes. `favour_x` is as for `bays_between`."""

    strips: Floats
    favour_x: float = 1.0


class Site:
    """In the floor's own coordinates.

    fixed:   the boxes of the pinned facilities and of the doors among the problem's names.
    blocked: those at which bays end, and `posts` those at which they are only cut across.
    exits:   the doors and the stairs.
    """

    def __init__(self, demand: Demand) -> None:
        self.floor = floor = demand.floor
        problem = demand.problem
        pinned = Arrangement(plan_of(problem), problem, problem.pins)
        x, y, width, length = floor.bounds
        self.bounds = np.array([x, y, x + width, y + length])
        self.fixed = floor.boxes_in(np.array(problem.names)[demand.is_fixed].tolist(), problem.pins)
        self.exits = np.vstack([floor.doorways, floor.boxes["stairs"]])
        self._pinned = np.vstack([pinned.boxes, *pinned.operator_places.values()])
        self._solid = np.vstack([floor.outside, floor.solids, self._pinned])

        in_use = doors_in_use(floor, problem)
        doors = floor.doorways[[name in in_use for name in floor.ends]]
        has_door = [each.is_room and not each.needs.entered_from for each in pinned.facilities]
        has_flows = [demand.links[problem.index[name]].any() for name in pinned.names]
        is_served = [
            door or (flows and not each.is_room)
            for door, flows, each in zip(has_door, has_flows, pinned.facilities, strict=True)
        ]
        walls = np.vstack([floor.boxes["stairs"], pinned.boxes[is_served]])
        self._gates = np.vstack([doors, walls])
        door_widths = np.minimum((doors[:, 2:] - doors[:, :2]).max(axis=1), floor.aisle_width or 0)
        wall_widths = np.minimum((walls[:, 2:] - walls[:, :2]).min(axis=1), DOOR_WALL * floor.metre)
        self._contacts = np.append(DOOR_COVER * door_widths, wall_widths)

        is_post = (floor.solids[:, 2:] - floor.solids[:, :2]).max(axis=1) <= POST * floor.metre
        self.posts = np.vstack([floor.solids[is_post], floor.boxes["doors"]])
        self.blocked = np.vstack(
            [floor.outside, floor.solids[~is_post], pinned.clear_zones, self._passages(doors)]
        )
        taken = shapely.union_all(polygons(self.blocked))
        self.free_area = float(floor.outline.difference(taken).area)
        self._tracks = Tracks(floor, self._pinned, demand.unit) if floor.lays_aisles else None

    def _passages(self, doors: Floats) -> Floats:
        """Where no corridor is laid, the floor that stays free from each door to a drawn one."""
        floor = self.floor
        is_met = (gaps(doors, floor.boxes["aisles"]) <= floor.tolerance).any(axis=1)
        if floor.lays_aisles or is_met.all():
            return np.empty((0, 4))
        width = min(USABLE_SQUARE * floor.metre, *floor.sides)
        return Tracks(replace(floor, aisle_width=width), self._pinned, width).strips([], doors[~is_met])

    def area_of(self, corridors: Floats) -> float:
        """Where two cross, it counts once."""
        overlaps = np.maximum(-axis_gaps(corridors, corridors), 0).prod(axis=0)
        return float(2 * np.trace(overlaps) - np.triu(overlaps).sum())

    def mended(self, strips: Floats, may_join: bool) -> Floats | None:
        """Without the parts that are not free, and joined to each other, to doors, stairs and pinned rooms.

        None if that fails, or is needed and not allowed, or if two run side by side with no room between.
        """
        assert self._tracks is not None
        strips = _merged(strips.round(DECIMALS), self._tracks.width, self.floor.tolerance)
        if not self._is_sound(strips):
            if not may_join:
                return None
            tracks = self._tracks.through(np.vstack([strips, self._gates]))
            lines = [line for strip in strips for line in tracks.lines_in(strip)]
            if not lines and not self.floor.aisles:
                return None
            strips = tracks.strips(lines, self._gates[~self._are_met(strips, self._is_free(strips))])
            if not self._is_sound(strips):
                return None
        strips = _squared(strips, self.floor.tolerance)
        return None if self._has_twins(strips) else strips

    def trimmed(self, strips: Floats, served: list[Floats]) -> Floats:
        """Without the ends that serve nothing. `served` has, for each strip, the rooms that open on it."""
        tolerance = self.floor.tolerance
        for number, rooms in enumerate(served):
            strip = strips[number]
            axis = int((strip[2:] - strip[:2]).argmax())
            others = np.vstack([self.floor.boxes["aisles"], np.delete(strips, number, axis=0)])
            apart = axis_gaps(strip[None], self._gates)[:, 0]
            is_at_end = (apart[axis] <= tolerance) & (apart[1 - axis] < -tolerance)
            needed = np.vstack(
                [rooms, others[gaps(strip[None], others)[0] <= tolerance], self._gates[is_at_end]]
            )
            cut = strips.copy()
            cut[number, axis] = max(strip[axis], needed[:, axis].min(initial=np.inf))
            cut[number, axis + 2] = min(strip[axis + 2], needed[:, axis + 2].max(initial=-np.inf))
            is_strip = cut[number, axis + 2] - cut[number, axis] > (self.floor.aisle_width or 0) + tolerance
            if is_strip and (cut != strips).any() and self._is_sound(cut):
                strips = cut
        return strips

    def _is_free(self, strips: Floats) -> np.ndarray:
        return gaps(strips, self._solid).min(axis=1) >= -self.floor.tolerance

    def _are_met(self, strips: Floats, counts: np.ndarray) -> np.ndarray:
        """For each gate, whether a drawn corridor, or a strip that `counts`, meets it over enough wall."""
        tolerance = self.floor.tolerance
        apart = axis_gaps(self._gates, np.vstack([self.floor.boxes["aisles"], strips[counts]]))
        is_wide = -apart.min(axis=0) >= self._contacts[:, None] - tolerance
        return ((apart.max(axis=0) <= tolerance) & is_wide).any(axis=1)

    def _is_sound(self, strips: Floats) -> bool:
        floor = self.floor
        corridors = np.vstack([floor.boxes["aisles"], strips])
        is_free = self._is_free(strips)
        if (
            not 0 < len(corridors) <= MAX_AISLES
            or not is_free.all()
            or not self._are_met(strips, is_free).all()
        ):
            return False
        widths = (corridors[:, 2:] - corridors[:, :2]).min(axis=1)
        apart = axis_gaps(corridors, corridors)
        do_meet = apart.max(axis=0) <= floor.tolerance
        is_wide = -apart.min(axis=0) >= np.minimum.outer(widths, widths) - floor.tolerance
        return _is_connected(do_meet & is_wide)

    def _has_twins(self, strips: Floats) -> bool:
        floor = self.floor
        corridors = np.vstack([strips, floor.boxes["aisles"]])
        axes = (corridors[:, 2:] - corridors[:, :2]).argmax(axis=1)
        apart = axis_gaps(strips, corridors)
        along = np.where(axes == 0, apart[0], apart[1])
        across = np.where(axes == 0, apart[1], apart[0])
        is_parallel = (axes[: len(strips), None] == axes) & ~np.eye(len(strips), len(corridors), dtype=bool)
        is_beside = along < -(floor.aisle_width or 0) - floor.tolerance
        return bool((is_parallel & is_beside & (across < NARROWEST_BAY * floor.metre)).any())


def _is_connected(are_linked: np.ndarray) -> bool:
    """Each is linked to itself. For so few, SciPy would spend longer on checking its input."""
    is_reached = are_linked[0]
    while ((further := is_reached @ are_linked) != is_reached).any():
        is_reached = further
    return bool(is_reached.all())


def _squared(strips: Floats, tolerance: float) -> Floats:
    """An end that lies within a corridor which it crosses goes on to that one's far side."""
    strips = strips.copy()
    axes = (strips[:, 2:] - strips[:, :2]).argmax(axis=1)
    overlaps = -axis_gaps(strips, strips)
    widths = (strips[:, 2:] - strips[:, :2]).min(axis=1)
    for number, other in np.argwhere((overlaps.min(axis=0) >= -tolerance) & (axes[:, None] != axes)).tolist():
        axis = axes[number]
        if overlaps[1 - axis, number, other] >= widths[number] - tolerance:
            strips[number, axis] = min(strips[number, axis], strips[other, axis])
            strips[number, axis + 2] = max(strips[number, axis + 2], strips[other, axis + 2])
    return strips


def _merged(strips: Floats, width: float, tolerance: float) -> Floats:
    """Those that continue one another as one, and without those that are no longer than wide."""
    sides = strips[:, 2:] - strips[:, :2]
    strips = strips[
        (sides.max(axis=1) > width + tolerance) & (np.abs(sides.min(axis=1) - width) <= tolerance)
    ]
    merged: list[Floats] = []
    for strip in strips[np.lexsort(strips.T[:2])]:
        across = int((strip[2:] - strip[:2]).argmin())
        for other in merged:
            is_in_line = np.abs(other[across::2] - strip[across::2]).max() <= tolerance
            if is_in_line and strip[1 - across] <= other[3 - across] + tolerance:
                other[3 - across] = max(other[3 - across], strip[3 - across])
                break
        else:
            merged.append(strip.copy())
    return np.reshape(merged, (-1, 4))

"""A plan problem as arrays, in the units in which the searches are tuned.

Lengths count from the building's centre, in sides of an average facility with its clearance. Weights are
scaled so that an average facility's add up to 1. Doors that flows name are among the n, and never move.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np
import shapely
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.layout import Fault, Layout, Position, Rectangle
from flp.model.plan.floor import plan_of
from flp.model.plan.orientation import rotation_by_shape
from flp.model.plan.rectangles import polygons, rectangles_of
from flp.model.plan.rules import constraints_of
from flp.model.plan.walls import outside_boxes
from flp.model.problem import Problem
from flp.search.rectangles.regions import regions_of, scaled_location

Placement: TypeAlias = Floats
"""(n, 4): the centre's x and y, and half the side along x and along y."""

COHESION = 0.004  # of an average facility's weight, as a pull to all others: gathers those without flows
ROOM_PULL = 0.7  # likewise, towards the aisle: a room's door should open on it, whatever its flows
STAIR_STEP = 0.1  # the floor that a slanted wall may cost, against the number of boxes that stand for it
LEG_WIDTH = 0.5  # metres kept free along an access leg, so that none squeezes between two walls


def edges_of(placement: Placement) -> Floats:
    """(n, 4): left, bottom, right and top."""
    return np.hstack([placement[:, :2] - placement[:, 2:4], placement[:, :2] + placement[:, 2:4]])


def centred(edges: Floats) -> Placement:
    return np.hstack([edges[:, :2] + edges[:, 2:], edges[:, 2:] - edges[:, :2]]) / 2


@dataclass(frozen=True, eq=False)
class Aisles:
    segments: Floats  # (e, 4): the stretches of centre line between nodes, as flat boxes
    ends: Ints  # (e, 2): the nodes of each
    distances: Floats  # (m, m): between nodes


@dataclass(frozen=True)
class KeptLegs:
    """The access leg that each facility keeps."""

    segments: Ints
    axes: Ints  # along which it runs
    feet: Floats  # (n, 2)
    half_widths: Floats

    def directions(self, placement: Placement) -> Ints:
        """1 where a leg runs up its axis from the facility, and else −1."""
        every = np.arange(len(self.axes))
        return np.where(self.feet[every, self.axes] >= placement[every, self.axes], 1, -1)

    def following(self, instance: ScaledProblem, placement: Placement) -> KeptLegs:
        assert instance.aisles
        lines = instance.aisles.segments[self.segments]
        feet = np.clip(placement[:, :2], lines[:, :2], lines[:, 2:])
        return replace(self, feet=np.where(instance.is_door[:, None], self.feet, feet))


class ScaledProblem:
    """`floor` is the problem's own, as it is for a proposal with the `laid` aisles.

    `standing` are today's faults that a plan may keep, where all the facilities in them stay.
    """

    def __init__(
        self, problem: Problem, laid: tuple[Rectangle, ...] = (), standing: Sequence[Fault] = ()
    ) -> None:
        self.problem, self.laid, self.standing = problem, laid, standing
        self.floor = floor = plan_of(problem).under(Layout(aisles=laid))
        self.constraints = constraints = constraints_of(floor, problem)
        self.is_door = np.array([name in floor.ends for name in problem.names])
        self.is_fixed = self.is_door | np.array([name in constraints.pins for name in problem.names])
        clearances = constraints.clearances.min(axis=1)
        footprints = (constraints.sides + clearances[:, None]).prod(axis=1)[~self.is_door]
        self.unit = math.sqrt(footprints.mean())
        self.origin = np.add(floor.bounds[:2], np.divide(floor.sides, 2))
        self.half_sides = constraints.sides / self.unit / 2
        self.clearances = clearances / self.unit
        self.is_room = constraints.is_room
        self.is_bound = np.array([location is not None for location in constraints.locations])
        self.may_turn = constraints.may_turn
        self.least_half = constraints.shortest_sides / self.unit / 2
        self.bounds = np.tile(floor.sides, 2) * (-0.5, -0.5, 0.5, 0.5) / self.unit
        self.leg_half_width = np.minimum(LEG_WIDTH * floor.metre / self.unit, self.least_half) / 2
        self.weight_unit = float(np.abs(problem.links).sum()) / len(problem.names) or 1.0
        self.links = problem.links / self.weight_unit
        self.is_euclidean = floor.metric == "euclidean"

    @property
    def count(self) -> int:
        return len(self.problem.names)

    @property
    def cost_unit(self) -> float:
        return self.unit * self.weight_unit

    @property
    def quarter_areas(self) -> Floats:
        return self.half_sides.prod(axis=1)

    @cached_property
    def obstacles(self) -> Floats:
        """(k, 5): as a placement, then 1 where clearances count, and 0 for aisles and doors."""
        outside = outside_boxes(self.floor.outline, STAIR_STEP * self.unit)
        solid = np.vstack([outside, self.constraints.solids])
        every = self.scaled(np.vstack([solid, self.constraints.kept_free]))
        return np.column_stack([centred(every), np.arange(len(every)) < len(solid)])

    @cached_property
    def fill(self) -> float:
        """The share of the free floor that the facilities take, each with half its clearance all round."""
        floor = self.floor
        taken = polygons(np.vstack([self.constraints.solids, self.constraints.kept_free]))
        margin = self.clearances[~self.is_door].min() * self.unit / 2
        free = floor.outline.buffer(-margin, join_style="mitre").difference(shapely.union_all(taken))
        return float((~self.is_door).sum() * self.unit**2 / max(free.area, 1e-300))

    @cached_property
    def regions(self) -> list[Floats]:
        """For each facility (r, 2, 4): the least and the most of its four edges, in each of its regions."""
        return [self._regions(facility) for facility in range(self.count)]

    @cached_property
    def aisles(self) -> Aisles | None:
        if (network := self.floor.network) is None:
            return None
        graph = network.graph
        distances = csgraph.dijkstra(graph.matrix(), directed=False) / self.unit
        return Aisles(self.scaled(network.lines), graph.edges[graph.is_centre_line], distances)

    @cached_property
    def fixed(self) -> Placement:
        """Pins and doors where they are, and all else in the middle."""
        return self.placement(self.problem.pins)

    @cached_property
    def homes(self) -> Placement:
        """Where each stands today, or is pinned."""
        return self.placement(self.problem.current.updated(self.problem.pins))

    @cached_property
    def cohesive_links(self) -> Floats:
        """The links, with a faint pull between all pairs where some facilities would else drift about."""
        if csgraph.connected_components(self.links > 0, directed=False)[0] == 1:
            return self.links
        pairs = np.outer(~self.is_door, ~self.is_door) & ~np.eye(self.count, dtype=bool)
        return self.links + COHESION / self.count * pairs

    @cached_property
    def leg_pulls(self) -> Floats:
        """A pull to the aisle, beyond that of flows. Wishes to keep apart would else push one off it."""
        return np.maximum(-self.links, 0).sum(axis=1) + ROOM_PULL * self.is_room

    @cached_property
    def pressure(self) -> float:
        """About how many times an average facility's own flows press on one in the middle of the plan.

        Sparse flows pull neighbours together, and dense ones all on all.
        """
        attraction = np.maximum(self.links, 0)
        partners = attraction.sum() ** 2 / ((attraction**2).sum() or 1.0) / self.count
        return max(1.0, partners / 4)  # up to four partners can each have a side

    def scaled(self, edges: Floats) -> Floats:
        return (edges - np.tile(self.origin, 2)) / self.unit

    def placement(self, layout: Layout) -> Placement:
        placement = np.hstack([np.zeros_like(self.half_sides), self.half_sides])
        known = [k for k, name in enumerate(self.problem.names) if name in layout or self.is_door[k]]
        placement[known] = centred(
            self.scaled(self.floor.boxes_in([self.problem.names[k] for k in known], layout))
        )
        return placement

    def layout(self, placement: Placement, homes: Layout) -> Layout:
        """Those that have not left their place in `homes` get it back to the last digit."""
        places = rectangles_of(edges_of(placement) * self.unit + np.tile(self.origin, 2))
        layout = {}
        for (name, facility), k in zip(
            self.problem.facilities.items(), np.flatnonzero(~self.is_door), strict=True
        ):
            x, y, width, length = places[k]
            if facility.is_room:
                length = facility.floor_area / width
            else:
                width, length = min(
                    facility.sides, facility.sides[::-1], key=lambda sides: abs(sides[0] - width)
                )
            place = x, y, width, length
            is_home = name in homes and self.floor.is_same_place(homes[name], [place])
            layout[name] = (
                homes[name] if is_home else Position.turned([place], rotation_by_shape(facility, place))
            )
        return Layout(layout, aisles=self.laid)

    def _regions(self, facility: int) -> Floats:
        location = None if self.is_fixed[facility] else self.constraints.locations[facility]
        clearances = np.full(4, self.clearances[facility])
        regions = regions_of(scaled_location(location, self.origin, self.unit), clearances, self.bounds)
        if location is None:
            return regions
        room = regions[:, 1, 2:] - regions[:, 0, :2] + 1e-9
        return regions[self._fits(facility, room / 2)]

    def _fits(self, facility: int, half_room: Floats) -> np.ndarray:
        half = self.half_sides[facility]
        if self.is_room[facility]:
            useful = np.minimum(half_room, half.prod() / self.least_half[facility])
            return (useful.min(axis=1) >= self.least_half[facility]) & (useful.prod(axis=1) >= half.prod())
        return (half <= half_room).all(axis=1) | (
            self.may_turn[facility] & (half[::-1] <= half_room).all(axis=1)
        )

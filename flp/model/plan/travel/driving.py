"""The ways that one vehicle takes in one layout."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from flp.model.arrays import Floats
from flp.model.layout import Point
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.travel.along_aisles import along_axes
from flp.model.plan.travel.free_space import FreeSpace
from flp.model.plan.travel.roadmap import OFF_AISLE, Roadmap, UsableAisles
from flp.model.plan.travel.stops import End, Stops


@dataclass(frozen=True)
class Trip:
    """`points` run from the middle of one side to the middle of the other, and `lane` from stop to stop."""

    points: tuple[Point, ...]
    lane: tuple[Point, ...] = ()

    @cached_property
    def length(self) -> float:
        return length_of(self.points)


class Driving:
    """Between some ends, for a vehicle of some width.

    One that is `on_foot` may walk against one-way aisles.
    """

    def __init__(
        self, arrangement: Arrangement, width: float, ends: Iterable[End], on_foot: bool = False
    ) -> None:
        floor = arrangement.floor
        space = free_space(arrangement, width)
        operator_places = np.reshape(list(arrangement.operator_places.values()), (-1, 4))
        self.stops = Stops(arrangement, space, ends)
        self.roadmap = Roadmap(
            space, UsableAisles.of(floor, width, on_foot), self.stops.points, operator_places
        )

    def trips(self, pairs: Sequence[tuple[End, End]]) -> list[Trip | None]:
        """For each pair, the best way between any of their stops. None where there is no way."""
        choices = [
            (number, first, last)
            for number, (source, target) in enumerate(pairs)
            for first, last in product(self.stops.of[source], self.stops.of[target])
        ]
        sources = np.array([first.number for _, first, _ in choices], np.int64)
        targets = np.array([last.number for _, _, last in choices], np.int64)
        best = {}
        least = [np.inf] * len(pairs)
        for (number, first, last), way in zip(choices, self.roadmap.ways(sources, targets), strict=True):
            if way is None:
                continue
            weighted = way.weighted + OFF_AISLE * (length_of(first.approach) + length_of(last.approach))
            if weighted < least[number]:
                least[number] = weighted
                best[number] = first, way, last
        trips: list[Trip | None] = [None] * len(pairs)
        for number, (first, way, last) in best.items():
            lane = [(x, y) for x, y in way.points.tolist()]
            trips[number] = Trip(along_axes([*first.approach, *lane, *last.approach[::-1]]), tuple(lane))
        return trips

    def to_aisles(self) -> dict[End, Trip | None]:
        """For each end, the shortest way from any of its stops to a centre line."""
        ways = self.roadmap.ways_to_aisles()
        trips: dict[End, Trip | None] = {}
        for end, stops in self.stops.of.items():
            found = []
            for stop in stops:
                if way := ways[stop.number]:
                    lane = [(x, y) for x, y in way.points.tolist()]
                    found.append(Trip(along_axes([*stop.approach, *lane]), tuple(lane)))
            trips[end] = min(found, key=lambda trip: trip.length, default=None)
        return trips

    def parts_at(self, end: End) -> set[int]:
        """The connected parts of the floor in which an end has a stop."""
        return {self.parts[self.roadmap.stop_nodes[stop.number]] for stop in self.stops.of[end]}

    @cached_property
    def parts(self) -> list[int]:
        return self.roadmap.parts().tolist()


def free_space(arrangement: Arrangement, width: float) -> FreeSpace:
    floor = arrangement.floor
    return FreeSpace(np.vstack([arrangement.boxes, floor.solids, floor.outside]), width, floor.tolerance)


def ways_between(arrangement: Arrangement, width: float, pairs: Floats) -> list[list[Point] | None]:
    """For each of (k, 2, 2) pairs of points, a vehicle's way between the free spots that are nearest them."""
    space = free_space(arrangement, width)
    stops = np.array([space.stop_near(point) for point in pairs.reshape(-1, 2)])
    if np.isnan(stops).any():
        return [None] * len(pairs)
    roadmap = Roadmap(space, UsableAisles.of(arrangement.floor, width), stops, np.empty((0, 4)))
    ways = roadmap.ways(np.arange(0, len(stops), 2), np.arange(1, len(stops), 2))
    return [None if way is None else [(x, y) for x, y in way.points.tolist()] for way in ways]


def length_of(points: Sequence[Point]) -> float:
    """Along the axes."""
    return sum(abs(end[0] - start[0]) + abs(end[1] - start[1]) for start, end in pairwise(points))

"""The metric `travel`: each trip as its vehicle drives it. docs/travel.md has the rules."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np

from flp.model import geometry
from flp.model.arrays import Floats
from flp.model.layout import Fault, Point
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.rectangles import centres
from flp.model.plan.travel.along_aisles import along_axes
from flp.model.plan.travel.base import Travel
from flp.model.plan.travel.driving import Driving, Trip
from flp.model.plan.travel.pinches import pinches
from flp.model.plan.travel.stops import End, doors_on_way_out, served_walls
from flp.model.scene import Route, centre_of
from flp.model.vehicles import PERSON_WIDTH

Pair = tuple[int, int]
"""A source and a target, by their numbers among the problem's names."""


class ByVehicle(Travel):
    """Only pairs with a flow or a rating are driven. Others are as far apart as their centres."""

    def __init__(self, arrangement: Arrangement) -> None:
        super().__init__(arrangement)
        problem = arrangement.problem
        self._trips: list[dict[Pair, Trip]] = []  # for each vehicle
        self._blocked: list[list[Pair]] = []  # likewise, those that have no way and are scored generously
        is_placed = [name in arrangement.layout or name in arrangement.floor.ends for name in problem.names]
        for vehicle, is_driven in zip(problem.fleet, problem.driven_pairs, strict=True):
            pairs = [(i, j) for i, j in np.argwhere(is_driven & np.outer(is_placed, is_placed)).tolist()]
            trips = self._driven(vehicle.width, pairs)
            blocked = [pair for pair in pairs if pair not in trips]
            self._trips.append(trips)
            self._blocked.append(blocked)

    @cached_property
    def distances(self) -> Floats:
        arrangement = self.arrangement
        points = centres(arrangement.floor.boxes_in(arrangement.problem.names, arrangement.layout))
        distances = np.tile(geometry.minkowski(points, 1), (len(self._trips), 1, 1))
        for table, trips in zip(distances, self._scored_trips, strict=True):
            for pair, trip in trips.items():
                table[pair] = trip.length
        return distances

    @cached_property
    def routes(self) -> tuple[Route, ...]:
        problem = self.arrangement.problem
        names = problem.names
        return tuple(
            Route(
                names[i],
                names[j],
                float(problem.routed_weights[number, i, j]),
                trip.points,
                vehicle=vehicle.name,
                width=vehicle.width,
                lane=trip.lane,
                has_way=(i, j) in self._trips[number],
            )
            for number, vehicle in enumerate(problem.fleet)
            for (i, j), trip in sorted(self._scored_trips[number].items())
            if problem.routed_weights[number, i, j] > 0
        )

    @cached_property
    def landmarks(self) -> list[tuple[str, Point]]:
        network = self.arrangement.floor.network
        if network is None:
            return []
        found = {}
        for route in self.routes:
            points = np.array(route.points)
            is_on = np.abs(network.nearest(points) - points).sum(axis=1) <= self.arrangement.floor.tolerance
            on_aisles = [point for point, flag in zip(route.points, is_on, strict=True) if flag]
            if on_aisles:
                found[route.source, on_aisles[0]] = True
                found[route.target, on_aisles[-1]] = True
        return list(found)

    def faults(self) -> Iterator[Fault]:
        problem = self.arrangement.problem
        for vehicle, blocked in zip(problem.fleet, self._blocked_flows, strict=True):
            if blocked:
                yield from pinches(self.arrangement, vehicle, [self.ends_of(pair) for pair in blocked])
        for name in self._unreached:
            yield Fault(f"“{name}” is walled in: a person has no way to any of its sides.", (name,))

    @property
    def reaches_all(self) -> bool:
        return not any(self._blocked_flows) and not self._unreached

    def ends_of(self, pair: Pair) -> tuple[End, End]:
        problem = self.arrangement.problem
        source, target = problem.names[pair[0]], problem.names[pair[1]]
        leaving = (
            End(source, problem.facilities[source].sides_out) if source in problem.facilities else End(source)
        )
        arriving = (
            End(target, problem.facilities[target].sides_in) if target in problem.facilities else End(target)
        )
        return leaving, arriving

    @property
    def _blocked_flows(self) -> list[list[Pair]]:
        """A rating beside the flows asks for no vehicle, so it needs no way for one."""
        weights = self.arrangement.problem.routed_weights
        return [
            [pair for pair in pairs if own[pair] > 0]
            for own, pairs in zip(weights, self._blocked, strict=True)
        ]

    def _driven(self, width: float, pairs: list[Pair]) -> dict[Pair, Trip]:
        trips = {pair: trip for pair in pairs if (trip := self._through_inner_doors(pair))}
        ends = {pair: self.ends_of(pair) for pair in pairs if pair not in trips}
        if ends:
            driving = Driving(self.arrangement, width, [end for both in ends.values() for end in both])
            found = zip(ends, driving.trips(list(ends.values())), strict=True)
            trips |= {pair: trip for pair, trip in found if trip}
        return trips

    def _through_inner_doors(self, pair: Pair) -> Trip | None:
        """The trip between two rooms that are reached through the same door, which it need not pass."""
        if not self.arrangement.room_doors:
            return None
        names = self.arrangement.problem.names
        leaving, arriving = (doors_on_way_out(self.arrangement, names[end]) for end in pair)
        if not leaving or not arriving or leaving[-1] is not arriving[-1]:
            return None
        while leaving and arriving and leaving[-1] is arriving[-1]:
            leaving.pop()
            arriving.pop()
        return Trip(along_axes([door.centre for door in (*leaving, *reversed(arriving))]))

    @cached_property
    def _scored_trips(self) -> list[dict[Pair, Trip]]:
        """With a person's way between any sides for a trip that has no way, or else one along the axes."""
        blocked = sorted({pair for pairs in self._blocked for pair in pairs})
        if not blocked:
            return self._trips
        names = self.arrangement.problem.names
        walks = self._walking().trips([(End(names[i]), End(names[j])) for i, j in blocked])
        generous = {pair: walk or self._along_axes(pair) for pair, walk in zip(blocked, walks, strict=True)}
        return [
            trips | {pair: generous[pair] for pair in pairs}
            for trips, pairs in zip(self._trips, self._blocked, strict=True)
        ]

    def _along_axes(self, pair: Pair) -> Trip:
        sources, targets = (self._middles(end) for end in self.ends_of(pair))
        trips = [Trip(along_axes([source, target])) for source, target in product(sources, targets)]
        return min(trips, key=lambda trip: trip.length)

    def _middles(self, end: End) -> list[Point]:
        if end.name in self.arrangement.floor.ends:
            return [centre_of(self.arrangement.floor.ends[end.name])]
        walls = np.array([wall for _, wall in served_walls(self.arrangement, end)])
        return [(x, y) for x, y in centres(walls).tolist()]

    def _walking(self) -> Driving:
        arrangement = self.arrangement
        ends = [End(name) for name in (*arrangement.names, *arrangement.floor.ends)]
        return Driving(arrangement, PERSON_WIDTH * arrangement.floor.metre, ends, on_foot=True)

    @cached_property
    def _unreached(self) -> list[str]:
        """Facilities that a person cannot reach from an aisle or a door; or, with neither, from the
        others.
        """
        arrangement = self.arrangement
        walking = self._walking()
        parts = {name: walking.parts_at(End(name)) for name in arrangement.names}
        entrances = {walking.parts[node] for node in np.flatnonzero(walking.roadmap.is_on_centre_line)}
        for door in arrangement.floor.ends:
            entrances |= walking.parts_at(End(door))
        if not entrances:
            served = Counter(part for own in parts.values() for part in own)
            entrances = {part for part, _ in served.most_common(1)}
        return [name for name, own in parts.items() if not own & entrances]

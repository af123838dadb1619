"""The facilities, flows and gaps of a problem as arrays. They do not depend on the aisles."""

import math
from collections.abc import Sequence, Sized
from functools import cached_property

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.facilities import FRONT
from flp.model.layout import Layout
from flp.model.plan.floor import plan_of
from flp.model.plan.rectangles import boxes_of
from flp.model.plan.rules import constraints_of
from flp.model.problem import Problem
from flp.model.vehicles import PERSON_WIDTH
from flp.model.words import round_length
from flp.search.fronts.state import FACILITY, FLOW, GAP, IN, NOWHERE, OUT, SERVICE
from flp.search.rectangles.instance import LEG_WIDTH
from flp.search.rectangles.regions import regions_of, scaled_location

PITCHES_PER_SIDE = 25  # steps of an average facility's side, at least: finer ones gain little and look odd
# Prices of what a planner would rather not see, where moving an average facility by its own side costs 1.
ASKEW_PRICE = 0.25  # of an average machine that does not face its aisle; a busy one gains more, and pays more
LANE_PRICE = 0.05  # for each length of a lane, which takes floor that nothing else can use
SPUR_PRICE = 1.0  # likewise for a room's, which becomes an aisle to one door
GATHERING = 0.006  # for each length from the middle of the plan, which leaves the spare floor in one piece
IDLE_PRESSURE = 0.3  # of an average facility's flows: even one without any is pressed by its neighbours
STRICTNESS_BY_FLOW, STRICTNESS_BY_WIDTH = 0.4, -0.7  # a thin one with heavy flows gains most by hiding


class Demand:
    """`unit` and `origin` turn the floor's lengths into the kernels', and `cost_unit` turns their
    costs back.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.floor = floor = plan_of(problem).under(Layout())
        self.constraints = constraints = constraints_of(floor, problem)
        self.count = len(problem.names)
        self.is_door = np.array([name in floor.ends for name in problem.names])
        self.is_fixed = self.is_door | np.array([name in constraints.pins for name in problem.names])
        self.movable = np.flatnonzero(~self.is_fixed)
        self.padded_sides = (
            constraints.sides + (constraints.clearances[:, :2] + constraints.clearances[:, 2:]) / 2
        )
        counted = self.movable if len(self.movable) else np.flatnonzero(~self.is_door)
        self.unit = math.sqrt(self.padded_sides[counted].prod(axis=1).mean())
        self.origin = np.array(floor.bounds[:2])
        self.pitch = round_length(self.unit / PITCHES_PER_SIDE) / self.unit

        self._weights = problem.cost_weights.copy()
        if floor.by_vehicle and problem.has_flows:
            self._weights[0] += np.maximum(problem.parts.wish_weights, 0)
        total = self._weights.sum(axis=0)
        np.fill_diagonal(total, 0)
        self.weight_unit = 2 * float(np.abs(total).sum()) / self.count or 1.0
        self.links = (total + total.T) / self.weight_unit
        self.cost_unit = self.unit * self.weight_unit

        # The last vehicle is a person, for what no flow serves.
        self.widths = [vehicle.width for vehicle in problem.fleet] + [PERSON_WIDTH * floor.metre]
        if not floor.by_vehicle:
            self.widths = [min(LEG_WIDTH * floor.metre, constraints.shortest_sides.min())] * 2

    def scaled(self, boxes: Floats) -> Floats:
        return (boxes - np.tile(self.origin, 2)) / self.unit

    @cached_property
    def services(self) -> np.ndarray:
        """(n, 2) of SERVICE. Of several sides that may be served, the search serves only the first."""
        problem = self.problem
        is_driven = problem.routed_weights > 0
        by_width = np.argsort(self.widths[:-1])
        services = np.zeros((self.count, 2), SERVICE)
        for i, facility in enumerate(self.constraints.facilities):
            sides = facility.sides_in[0], facility.sides_out[0]
            uses = np.array([is_driven[:, :, i].any(axis=1), is_driven[:, i].any(axis=1)])
            if not uses[OUT].any() or not uses[IN].any():  # one end is enough
                sides = (sides[OUT if uses[OUT].any() else IN],) * 2
            if sides[IN] == sides[OUT]:
                uses[:] = uses.any(axis=0)
            for end in (IN, OUT):
                widest = [vehicle for vehicle in by_width if uses[end, vehicle]][-1:]
                vehicle = widest[0] if widest else len(self.widths) - 1
                services[i, end] = sides[end], vehicle, max(self.widths[vehicle], self.widths[-1]) / self.unit
        return services

    @cached_property
    def facilities(self) -> np.ndarray:
        constraints, unit = self.constraints, self.unit
        facilities = np.zeros(self.count, FACILITY)
        facilities["quarter_area"] = np.where(
            constraints.is_room, constraints.sides.prod(axis=1) / unit**2 / 4, 0
        )
        facilities["least_half"] = constraints.shortest_sides / unit / 2
        facilities["operator_depth"] = constraints.operator_depths / unit
        pressure = np.abs(self.links).sum(axis=1) + IDLE_PRESSURE
        width = self.padded_sides.min(axis=1) / unit
        facilities["strictness"] = pressure**STRICTNESS_BY_FLOW * width**STRICTNESS_BY_WIDTH
        facilities["askew_price"] = ASKEW_PRICE * np.sqrt(np.maximum(pressure, 1))
        facilities["lane_price"] = np.where(constraints.door_walls > 0, SPUR_PRICE, LANE_PRICE)
        facilities["gathering"] = GATHERING
        facilities["door_wall"] = constraints.door_walls / unit
        facilities["face"] = np.where(constraints.operator_depths > 0, FRONT, self.services["side"][:, IN])
        facilities["host"] = constraints.hosts
        facilities["next_copy"] = np.arange(self.count)
        for group in constraints.same_sides:
            facilities["next_copy"][group] = np.roll(group, -1)
        facilities["may_turn"] = constraints.may_turn | constraints.is_room
        facilities["is_door"] = self.is_door
        return facilities

    @cached_property
    def move_costs(self) -> Floats:
        return (
            np.array([self.problem.move_charges.get(name, 0.0) for name in self.problem.names])
            / self.cost_unit
        )

    @cached_property
    def regions(self) -> tuple[Ints, Floats]:
        """Their starts, and the regions of each facility at each of its four turns."""
        bounds = self.scaled(boxes_of([self.floor.bounds]))[0]
        regions = []
        for location, clearances in zip(self.constraints.locations, self.constraints.clearances, strict=True):
            scaled = scaled_location(location, self.origin, self.unit)
            regions += [
                regions_of(scaled, np.roll(clearances, turn) / self.unit, bounds) for turn in range(4)
            ]
        return starts_of(regions), np.vstack(regions).reshape(-1, 8)

    @cached_property
    def flows(self) -> np.ndarray:
        """Of FLOW. A wish that is judged by the walk is among the first vehicle's."""
        entries = {
            (source, target, vehicle): [self._weights[vehicle, source, target] / self.weight_unit, 0.0, 0.0]
            for vehicle, source, target in np.argwhere(self._weights).tolist()
            if source != target
        }
        for first, second, weight, reach in self._wishes:
            if weight > 0 or self.constraints.is_room[[first, second]].all():
                entries.setdefault((first, second, 0), [0.0, 0.0, 0.0])[1:] = weight, reach
        return np.array([(*key, *figures) for key, figures in entries.items()], FLOW)

    @cached_property
    def flows_by_facility(self) -> tuple[Ints, Ints]:
        ends = np.append(self.flows["source"], self.flows["target"])
        starts = np.append(0, np.cumsum(np.bincount(ends, minlength=self.count)))
        return starts, np.tile(np.arange(len(self.flows)), 2)[np.argsort(ends, kind="stable")]

    @cached_property
    def _wishes(self) -> list[tuple[int, int, float, float]]:
        """The two facilities, the weight, and the distance that meets it. Elsewhere the weights say all."""
        problem = self.problem
        if not self.floor.by_vehicle:
            return []
        wishes = []
        for *names, letter in problem.strong_ratings:
            first, second = sorted(problem.index[name] for name in names)
            weight = abs(problem.parts.wish_weights[first, second]) / self.weight_unit
            reach = problem.wish_distances.of(letter, self.floor.unit) / self.unit
            wishes.append((first, second, -weight if letter == "X" else weight, reach))
        return wishes

    @cached_property
    def gaps(self) -> tuple[Ints, np.ndarray, Floats]:
        """Their starts, the gaps of each facility, and the boxes that some of them name."""
        index, unit = self.problem.index, self.unit
        own: list[list[tuple[float, ...]]] = [[] for _ in range(self.count)]
        boxes: list[Floats] = []

        def add_pair(first: int, second: int, least: float, most: float, wish: float = 0.0) -> None:
            own[first].append((second, 0, 0, least, most, wish))
            own[second].append((first, 0, 0, least, most, wish))

        for name, other, fixed, least, most in self.constraints.separations:
            limits = least / unit, min(most / unit, NOWHERE)
            if fixed is None:
                add_pair(index[name], index[other], *limits)
            else:
                own[index[name]].append((-1, len(boxes), len(boxes) + len(fixed), *limits, 0.0))
                boxes += list(self.scaled(fixed))
        for room in np.flatnonzero(self.constraints.hosts >= 0).tolist():
            add_pair(room, int(self.constraints.hosts[room]), 0, 0)
        for first, second, weight, reach in self._wishes:
            if weight < 0 and not self.is_door[[first, second]].any():
                are_rooms = self.constraints.is_room[[first, second]].all()  # which must only share no wall
                add_pair(first, second, self.pitch if are_rooms else reach, NOWHERE, -weight)
        return (
            starts_of(own),
            np.array([gap for gaps in own for gap in gaps], GAP),
            np.reshape(boxes, (-1, 4)),
        )


def starts_of(groups: Sequence[Sized]) -> Ints:
    """Where each group begins when they are laid end to end, and where the last one ends."""
    return np.cumsum([0, *map(len, groups)])

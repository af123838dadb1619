"""The schedule of rooms, as arrays. It does not depend on the corridors."""

import math

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.facilities import BACK, FRONT, LEFT
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.model.words import round_length
from flp.search.bays.state import ROOM
from flp.search.fronts.demand import Demand, starts_of
from flp.search.wheel import partners_of

STEP = 0.05  # metres, of a room's sides
SAFETY = 1e-7  # by which limits are drawn in, so that rounding cannot cross them


def suits_bays(problem: Problem) -> bool:
    """Whether most of what may move is rooms, and the rest can be served from a corridor before them."""
    if not plan_of(problem).has_corridors:
        return False
    movable = [each for name, each in problem.facilities.items() if name not in problem.pins]
    rooms = [each for each in movable if each.is_room]
    has_ends = any(
        each.has_front and (each.sides_in, each.sides_out) != ((FRONT,), (FRONT,)) for each in movable
    )
    return 2 * len(rooms) > len(movable) and not has_ends


class Schedule:
    """In the units of its `demand`.

    shapes: the first ones, for `State.shapes`.
    copies: one movable room of each group whose shape may change.
    """

    def __init__(self, demand: Demand) -> None:
        self.demand = demand
        self.step = round_length(STEP * demand.floor.metre) / demand.unit
        self.rooms = self._rooms()
        self.shapes, self.copies = self._shapes()
        self.partners = partners_of(demand.links)
        hosts = demand.constraints.hosts
        self.guests = np.array(sorted(np.flatnonzero(hosts >= 0).tolist(), key=self._doors_deep), np.int64)

        starts, regions = demand.regions
        own = [
            regions[starts[4 * i] : starts[4 * i + 1] if location else 0]
            for i, location in enumerate(demand.constraints.locations)
        ]
        self.regions = starts_of(own), np.vstack(own)

        starts, gaps, boxes = demand.gaps
        owners = np.repeat(np.arange(demand.count), np.diff(starts))
        others = gaps["other"]
        is_inner_door = (
            (gaps["most"] == 0) & (others >= 0) & ((hosts[owners] == others) | (hosts[others] == owners))
        )
        kept_starts = np.searchsorted(owners[~is_inner_door], np.arange(demand.count + 1))
        self.gaps: tuple[Ints, np.ndarray, Floats] = kept_starts, gaps[~is_inner_door], boxes

    def _doors_deep(self, room: int) -> int:
        host = self.demand.constraints.hosts[room]
        return 0 if host < 0 else 1 + self._doors_deep(host)

    def _rooms(self) -> np.ndarray:
        demand, constraints = self.demand, self.demand.constraints
        facilities, unit = constraints.facilities, demand.unit
        rooms = np.zeros(demand.count, ROOM)
        areas = constraints.sides.prod(axis=1) / unit**2
        most_areas = areas * (1 + constraints.most_growth - SAFETY)
        aspects = np.array([each.max_aspect for each in facilities], float)
        least_sides = np.maximum(
            constraints.shortest_sides / unit / math.sqrt(1 + constraints.most_growth), SAFETY
        )
        least_sides = np.maximum(least_sides, [each.min_side / unit for each in facilities])
        least_sides = np.maximum(least_sides, constraints.door_walls / unit)
        rooms["area"] = areas
        rooms["most_area"] = most_areas
        rooms["aspect"] = aspects
        rooms["least_side"] = least_sides
        rooms["least_depth"] = np.maximum(np.sqrt(areas / aspects), least_sides)
        deepest = np.minimum(np.sqrt(most_areas * aspects), most_areas / least_sides)
        rooms["most_depth"] = np.maximum(np.floor(deepest / self.step) * self.step, rooms["least_depth"])
        clearances = constraints.clearances / unit
        rooms["side_margin"] = clearances[:, LEFT]
        rooms["outer_margin"] = np.where(constraints.is_room, 0, clearances[:, FRONT])
        rooms["inner_margin"] = clearances[:, BACK]
        rooms["door_wall"] = np.where(constraints.is_room, constraints.door_walls, demand.widths[-1]) / unit
        rooms["host"] = constraints.hosts
        rooms["shape"] = -1
        return rooms

    def _shapes(self) -> tuple[Floats, np.ndarray]:
        """Writes each room's number among them."""
        demand, constraints = self.demand, self.demand.constraints
        shapes: list[list[Floats]] = []
        copies = []
        rooms = self.rooms
        margins = np.column_stack([2 * rooms["side_margin"], rooms["outer_margin"] + rooms["inner_margin"]])
        is_rigid = ~constraints.is_room | margins.any(axis=1)  # a room with a clearance stays square
        for i in demand.movable[is_rigid[demand.movable]]:
            sides = constraints.sides[i] / demand.unit
            if not constraints.may_turn[i]:
                by_axis = [sides, sides[::-1]]
            elif constraints.facilities[i].has_front:
                by_axis = [sides, sides]
            else:
                by_axis = [np.sort(sides)[::-1]] * 2  # it is served from a long side
            rooms["shape"][i] = len(shapes)
            shapes.append([each + margins[i] for each in by_axis])
        for group in constraints.same_sides:
            if is_rigid[group].any():
                continue
            pinned = [demand.problem.names[i] for i in group if demand.is_fixed[i]]
            sides = np.full(2, math.sqrt(rooms["area"][group[0]]))
            if pinned:
                sides = np.sort(constraints.pins[pinned[0]][0][2:]) / demand.unit
            else:
                copies.append(group[0])
            rooms["shape"][group] = len(shapes)
            shapes.append([sides] * 2)
        return np.reshape(shapes, (-1, 2, 2)), np.array(copies, np.int64)

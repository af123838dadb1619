"""The bays on one set of corridors: the kernels' tables, and the ways into and out of their state."""

from functools import cached_property

import numpy as np

from flp.analysis.circulation import LONG_DEAD_END, USABLE_SQUARE
from flp.model.arrays import Floats
from flp.model.facilities import FRONT
from flp.model.layout import Layout, Position
from flp.model.plan.orientation import QUARTER_TURN
from flp.model.plan.rectangles import DECIMALS, centres, gaps, rectangles_of
from flp.model.wishes import MISSED_WISH
from flp.search.bays.corridors import Pattern, Site
from flp.search.bays.filling import VOID_PRICE, WASTE_PRICE
from flp.search.bays.partition import bays_between, frames_of
from flp.search.bays.schedule import Schedule
from flp.search.bays.state import (
    BACK_ROW,
    BAY,
    BAY_COLUMNS,
    BODY,
    CORRIDOR,
    COUNT,
    DEPTH,
    FRONT_ROW,
    LEADING_SHARE,
    ROOM_COLUMNS,
    ROW,
    SPACER,
    THROUGH,
    USED_DEPTH,
    WIDTH,
    Scalars,
    State,
    Tables,
)
from flp.search.bays.walks import Walks
from flp.search.fronts.demand import starts_of
from flp.search.fronts.setting import TOUCHING

# Prices, as in `filling.py`.
DEAD_END_PRICE = 0.12  # for each room of the plan: of a long one, and again for each side that it is longer
CORRIDOR_PRICE = 0.1  # of its area, which keeps out corridors that nobody needs
SLIVER = 1e-4  # of an average room: less floor outside the bays is only rounding
BROKEN_WALK = 3.0  # times the building's sides: the walk between drawn corridors that do not join up


class BayPlan:
    """`price` is that of the corridors, and of the floor which is in no bay."""

    def __init__(self, schedule: Schedule, site: Site, pattern: Pattern) -> None:
        self.schedule = schedule
        self.site = site
        self.pattern = pattern
        demand = schedule.demand
        floor = demand.floor
        corridors = np.vstack([floor.boxes["aisles"], pattern.strips])
        least_side = schedule.rooms["least_depth"][demand.movable].min() * demand.unit
        bays = bays_between(site.bounds, corridors, site.blocked, site.posts, least_side, pattern.favour_x)
        self.bays = demand.scaled(bays)
        self._corridors = demand.scaled(corridors)
        self._walks = Walks(self._corridors, demand.scaled(site.exits), floor.tolerance / demand.unit)

        excess = self._walks.dead_ends - LONG_DEAD_END * floor.metre / demand.unit
        corridor_area = site.area_of(corridors)
        self.price = DEAD_END_PRICE * demand.count * float((1 + excess[excess > 0]).sum())
        self.price += CORRIDOR_PRICE * corridor_area / demand.unit**2
        self.area = float((self.bays[:, 2:] - self.bays[:, :2]).prod(axis=1).sum())
        left_over = (site.free_area - corridor_area) / demand.unit**2 - self.area
        if left_over > SLIVER:
            self.price += VOID_PRICE + WASTE_PRICE * left_over

    @cached_property
    def tables(self) -> Tables:
        schedule, demand, walks = self.schedule, self.schedule.demand, self._walks
        floor = demand.floor
        frames, frontages = frames_of(self.bays, self._corridors)
        frontages.append(list(range(len(self._corridors))))
        scalars = Scalars(
            touching=TOUCHING * floor.tolerance / demand.unit,
            step=schedule.step,
            usable=USABLE_SQUARE * floor.metre / demand.unit,
            missed_wish=MISSED_WISH * floor.metre / demand.unit,
        )
        gap_starts, own_gaps, gap_boxes = schedule.gaps
        return Tables(
            scalars,
            schedule.rooms,
            demand.movable,
            np.flatnonzero(demand.is_fixed),
            schedule.guests,
            schedule.copies,
            schedule.partners,
            *schedule.regions,
            demand.flows,
            gap_starts,
            own_gaps,
            gap_boxes,
            frames,
            starts_of(frontages),
            np.concatenate(frontages).astype(np.int64),
            self._corridors,
            walks.lines,
            starts_of(walks.nodes),
            np.concatenate(walks.nodes),
            np.minimum(walks.distances, BROKEN_WALK * sum(floor.sides) / demand.unit),
        )

    def _empty_state(self) -> State:
        demand = self.schedule.demand
        rooms = np.zeros((demand.count, ROOM_COLUMNS))
        rooms[:, BAY] = -1
        rooms[:, ROW] = THROUGH
        rooms[demand.is_fixed, BODY : BODY + 4] = demand.scaled(self.site.fixed)
        bays = np.zeros((len(self.bays), BAY_COLUMNS))
        bays[:, USED_DEPTH] = self.tables.frames["depth"]
        return State(np.zeros((len(bays), demand.count), np.int64), rooms, bays, self.schedule.shapes.copy())

    def scattered(self, rng: np.random.Generator) -> State:
        state = self._empty_state()
        movable = self.schedule.demand.movable
        areas = (self.bays[:, 2:] - self.bays[:, :2]).prod(axis=1)
        state.rooms[movable, BAY] = rng.choice(len(areas), len(movable), p=areas / areas.sum())
        self._put_in_order(state, rng.random(len(state.rooms)))
        return state

    def carried(self, earlier: "BayPlan", plan: State) -> State:
        """A plan on other corridors, with each room in the bay that is nearest its place there."""
        state = self._empty_state()
        frames, movable = self.tables.frames, self.schedule.demand.movable
        bodies = plan.rooms[:, BODY : BODY + 4]
        middles = centres(bodies)
        bays = gaps(np.tile(middles, 2), self.bays).argmin(axis=1)
        old_bays = plan.rooms[:, BAY].astype(int)
        own, old = frames[bays], earlier.tables.frames[old_bays]
        rows = np.arange(len(bays))
        is_same_way = own["axis"] == old["axis"]
        turned_rows = np.choose(plan.rooms[:, ROW].astype(int), [BACK_ROW, FRONT_ROW, THROUGH])
        kept_rows = np.where(own["inward"] == old["inward"], plan.rooms[:, ROW], turned_rows)
        state.rooms[movable, BAY] = bays[movable]
        state.rooms[movable, ROW] = np.where(is_same_way, kept_rows, THROUGH)[movable]

        starts = bodies[rows, own["axis"]]
        ends = bodies[rows, own["axis"] + 2]
        self._put_in_order(state, np.where(is_same_way, earlier._section_order(plan), starts))
        for bay, frame in enumerate(frames):
            order = state.order[bay, : int(state.bays[bay, COUNT])]
            if len(order):
                spare = np.append(starts[order], frame["start"] + frame["length"])
                spare = np.maximum(spare - np.append(frame["start"], np.maximum.accumulate(ends[order])), 0)
                state.bays[bay, SPACER] = 1 + spare[1:].argmax()
                state.bays[bay, LEADING_SHARE] = spare[0] / (spare.sum() or 1)

        state.shapes[:] = plan.shapes
        for i in self.schedule.copies:
            self._follow_depth(state, i, own["depth"][i] - old["depth"][i])
        return state

    def _section_order(self, plan: State) -> Floats:
        """For each room, a place along its bay that sorts as the order does, back rows included."""
        places = np.zeros(len(plan.rooms))
        for bay, axis in enumerate(self.tables.frames["axis"].tolist()):
            order = plan.order[bay, : int(plan.bays[bay, COUNT])]
            places[order] = np.maximum.accumulate(plan.rooms[order, BODY + axis]) + 1e-9 * np.arange(
                len(order)
            )
        return places

    def _follow_depth(self, state: State, i: int, change: float) -> None:
        """Copies that go through their bay get its new depth."""
        room = self.schedule.rooms[i]
        if state.rooms[i, ROW] != THROUGH or abs(change) < self.tables.scalars.touching:
            return
        shape = state.shapes[room["shape"]]
        depth = np.clip(shape[0, DEPTH] + change, room["least_depth"], room["most_depth"])
        least = max(room["area"] / depth, depth / room["aspect"], room["least_side"])
        most = min(room["most_area"] / depth, depth * room["aspect"])
        shape[:, DEPTH] = depth
        shape[:, WIDTH] = min(np.ceil(least / self.schedule.step) * self.schedule.step, most)

    def _put_in_order(self, state: State, places: Floats) -> None:
        by_place = np.argsort(places, kind="stable")
        for bay in range(len(self.bays)):
            order = by_place[state.rooms[by_place, BAY] == bay]
            state.order[bay, : len(order)] = order
            state.bays[bay, COUNT] = state.bays[bay, SPACER] = len(order)

    def _facing_corridor(self, state: State, i: int) -> int:
        """The rotation at which a machine's front does."""
        frame = self.tables.frames[int(state.rooms[i, BAY])]
        is_at_low_side = (frame["inward"] > 0) != (state.rooms[i, ROW] == BACK_ROW)
        edge = 1 - int(frame["axis"]) + (0 if is_at_low_side else 2)
        return (edge - FRONT) % 4 * QUARTER_TURN

    def layout(self, state: State) -> Layout:
        demand = self.schedule.demand
        problem = demand.problem
        bodies = state.rooms[:, BODY : BODY + 4] * demand.unit + np.tile(demand.origin, 2)
        places = rectangles_of(bodies.round(DECIMALS - 1))
        positions = dict(problem.pins)
        for i in demand.movable.tolist():
            has_front = demand.constraints.facilities[i].has_front
            rotation = self._facing_corridor(state, i) if has_front else None
            positions[problem.names[i]] = Position.turned([places[i]], rotation)
        drawn = len(demand.floor.aisles)
        served = [bodies[state.rooms[:, CORRIDOR] == k] for k in range(drawn, len(self._corridors))]
        return Layout(
            {name: positions[name] for name in problem.facilities},
            aisles=rectangles_of(self.site.trimmed(self.pattern.strips, served)),
        )

"""The patterns in which architects lay corridors, and small changes to one.

Each wing of the building gets a corridor down its middle, or several with a core between them. In most
patterns the outer bays are equally deep, so that copies fit in any of them.
"""

import numpy as np

from flp.model.arrays import Floats
from flp.model.plan.rectangles import axis_gaps, centres, gaps, grown
from flp.search.bays.corridors import Pattern, Site
from flp.search.bays.partition import bays_between
from flp.search.bays.schedule import Schedule

LEVEL_STEPS = 2  # of a room's sides, in one step of a corridor's place
LEAST_WING = 0.05  # of the floor: a smaller part of the outline needs no corridor of its own
CROSSWISE = 0.05  # the chance that a wing's corridors run its short way
TO_THE_WALL = 0.8  # that they run out to a wing's end, and leave no bay there
NO_RUNG = 0.1  # that two corridors are not joined at one end
RUNG_AT_END = 0.95  # that they are joined at their very end, where a door in that wall then opens
MIDDLE_RUNG = 0.4  # that they are also joined in between
OWN_DEPTH = 0.3  # that a wing's two outer bays differ in depth
ALONG_THE_WALL = 0.35  # that a wing too narrow for a core gets a ring all the same, and so no dead end
SLOT = 1.0  # metres: less floor between a corridor and a wall is of no use
DRAWN_DEPTHS = 6  # with more, all patterns get much the same depth
BOUND_CLAIM = 4  # a room that needs daylight has no choice but the outer bays, so its depth counts more
PAST_OBSTACLES = 0.85  # that a corridor which a stair would cut runs past its face instead
FAVOURS = 0.25, 1.0, 4.0
SHIFT = 0.25  # of an average room's side: the usual change in a corridor's place
FAR_SHIFT = 5  # times that,
SHIFTING_FAR = 0.2  # with this chance
LINED_UP_WITH = 4  # sides that are drawn, of which the nearest is taken
JOINING = 0.25  # that a change which parts the corridors is mended: that is slow, and seldom gains
VARIATIONS = {
    "shift": 16,
    "line up": 4,
    "deepen": 3,
    "move an end": 4,
    "remove": 1.5,
    "add": 4.5,
    "favour": 0.5,
}


class Patterns:
    def __init__(self, schedule: Schedule, site: Site) -> None:
        demand = schedule.demand
        assert demand.floor.aisle_width is not None
        self._site = site
        self._width = demand.floor.aisle_width
        self._side = demand.unit
        self._step = LEVEL_STEPS * schedule.step * demand.unit
        self._tolerance = demand.floor.tolerance
        rooms = schedule.rooms[demand.movable]
        is_bound = np.diff(schedule.regions[0])[demand.movable] > 0
        self._claims = rooms["area"] * np.where(is_bound, BOUND_CLAIM, 1)
        self._depths = np.column_stack([rooms["least_depth"], rooms["most_depth"]]) * demand.unit
        self._wings = _wings(site, self._width + self._depths.min())
        self.has_several_wings = len(self._wings) > 1

    def fresh(self, rng: np.random.Generator) -> Pattern | None:
        depth = self._rounded(self._suitable_depth(rng))
        strips = np.vstack([np.empty((0, 4)), *(self._in_wing(wing, depth, rng) for wing in self._wings)])
        if rng.random() < PAST_OBSTACLES:
            self._close_slots(strips, self._side)
        if self._site.floor.aisles:  # then some of them may do
            strips = strips[rng.random(len(strips)) < rng.random()]
        return self._pattern(strips, float(rng.choice(FAVOURS)), may_join=True)

    def _pattern(self, strips: Floats, favour_x: float, may_join: bool) -> Pattern | None:
        self._close_slots(strips, self._width / 2)
        self._clear_posts(strips)
        mended = self._site.mended(strips, may_join)
        return None if mended is None else Pattern(mended, favour_x)

    def _close_slots(self, strips: Floats, deepest_cut: float) -> None:
        """Take each side and each end of a corridor up to a wall or a stair that it just misses or cuts."""
        floor = self._site.floor
        for number, strip in enumerate(strips):
            facing = -axis_gaps(strip[None], self._site.blocked)[::-1, 0] > self._tolerance
            for edge in range(4):
                sign = 1 if edge >= 2 else -1
                slots = sign * (self._site.blocked[facing[edge % 2], edge ^ 2] - strip[edge])
                slots = slots[(slots > -deepest_cut) & (slots < SLOT * floor.metre)]
                if not len(slots):
                    continue
                if edge % 2 == _axis_of(strip):
                    strip[edge] += sign * slots.min()
                else:
                    self._shift(strips, number, sign * slots.min())

    def _clear_posts(self, strips: Floats) -> None:
        """Shift each corridor the shorter way past a column that stands in it."""
        solids = self._site.floor.solids
        for number, strip in enumerate(strips):
            across = 1 - _axis_of(strip)
            inside = solids[gaps(strip[None], solids)[0] < -self._tolerance]
            if not len(inside):
                continue
            ways = inside[:, across + 2].max() - strip[across], inside[:, across].min() - strip[across + 2]
            way = min(ways, key=abs)
            if abs(way) < self._width:
                self._shift(strips, number, way)

    def _rounded(self, length: float) -> float:
        return round(length / self._step) * self._step

    def _suitable_depth(self, rng: np.random.Generator) -> float:
        """Of a few that are drawn, the one that suits the most area of rooms."""
        least, most = self._depths[rng.integers(len(self._depths), size=DRAWN_DEPTHS)].T
        tried = least + (most - least) * rng.random(DRAWN_DEPTHS)
        suits = (self._depths[:, :1] <= tried) & (tried <= self._depths[:, 1:])
        return float(tried[(self._claims @ suits).argmax()])

    def _strip(self, axis: int, level: float, low: float, high: float) -> Floats:
        """`level` is that of its lower or left side."""
        strip = np.zeros(4)
        strip[axis::2] = low, high
        strip[1 - axis :: 2] = level, level + self._width
        return strip

    def _in_wing(self, wing: Floats, depth: float, rng: np.random.Generator) -> Floats:
        width = self._width
        sides = wing[2:] - wing[:2]
        axis = int(sides.argmin() if rng.random() < CROSSWISE else sides.argmax())
        levels = self._levels(wing[1 - axis], wing[3 - axis], depth, rng)
        ends = wing[axis] + depth, wing[axis + 2] - depth
        if ends[1] - ends[0] <= width:
            ends = wing[axis], wing[axis + 2]
        low, high = (
            wall if rng.random() < TO_THE_WALL else end for wall, end in zip(wing[axis::2], ends, strict=True)
        )
        strips = [self._strip(axis, level, low, high) for level in levels]
        if len(levels) > 1:
            rungs = self._rungs((low, high), ends, rng)
            strips += [self._strip(1 - axis, rung, levels[0], levels[-1] + width) for rung in rungs]
        return np.array(strips)

    def _levels(self, low: float, high: float, depth: float, rng: np.random.Generator) -> list[float]:
        """Of the long corridors between a wing's two walls, in rising order."""
        width = self._width
        far_depth = self._rounded(self._suitable_depth(rng)) if rng.random() < OWN_DEPTH else depth
        first, last = low + depth, high - far_depth - width
        cores = round((last - first) / (width + depth * rng.uniform(1, 2.2)))
        if cores > 0:
            return [first + self._rounded((last - first) * k / cores) for k in range(cores)] + [last]
        beyond_corridor = high - first - width
        if beyond_corridor < self._depths.min():  # there is room for one bay only
            return [rng.choice([low, high - width])]
        holds_ring = beyond_corridor >= width + self._depths.min()
        if holds_ring and rng.random() < ALONG_THE_WALL:
            rings = [first, high - width], [low, high - depth - width], [low, high - width]
            return rings[rng.integers(len(rings))]
        return [rng.choice([first, last, (first + last) / 2])]

    def _rungs(
        self, ends: tuple[float, float], inner_ends: tuple[float, float], rng: np.random.Generator
    ) -> list[float]:
        """The levels of the corridors that join a wing's long ones. `inner_ends` leave room for a bay."""
        low = ends[0] if rng.random() < RUNG_AT_END else inner_ends[0]
        high = ends[1] if rng.random() < RUNG_AT_END else inner_ends[1]
        rungs = [low, high - self._width]
        if rng.random() < MIDDLE_RUNG:
            rungs.append(low + self._rounded(rng.uniform(0.15, 0.85) * (high - low - self._width)))
        return [rung for rung in rungs if rng.random() >= NO_RUNG]

    def varied(self, pattern: Pattern, rng: np.random.Generator) -> Pattern | None:
        """None if the change makes no sound pattern, or no other one."""
        if not len(pattern.strips):
            return self.fresh(rng)
        odds = np.array(list(VARIATIONS.values()))
        kind = list(VARIATIONS)[rng.choice(len(odds), p=odds / odds.sum())]
        if kind == "favour":
            others = [favour for favour in FAVOURS if favour != pattern.favour_x]
            return pattern._replace(favour_x=float(rng.choice(others)))
        strips = pattern.strips.copy()
        number = int(rng.integers(len(strips)))
        usual = SHIFT * self._side * (FAR_SHIFT if rng.random() < SHIFTING_FAR else 1)
        by = rng.choice([-1, 1]) * max(self._rounded(rng.exponential(usual)), self._step)
        if kind == "shift":
            self._shift(strips, number, by)
        elif kind == "line up":
            self._line_up(strips, number, rng)
        elif kind == "deepen":
            self._deepen(strips, by / 2)
        elif kind == "move an end":
            self._move_end(strips, number, rng)
        elif kind == "remove":
            strips = np.delete(strips, number, axis=0)
        else:
            strips = np.vstack([strips, self._branch(strips, number, rng)])
        varied = self._pattern(strips, pattern.favour_x, may_join=rng.random() < JOINING)
        is_same = varied is not None and sorted(varied.strips.tolist()) == sorted(pattern.strips.tolist())
        return None if is_same else varied

    def _shift(self, strips: Floats, number: int, by: float) -> None:
        """Sideways. The corridors that end on it follow."""
        strip = strips[number].copy()
        across = 1 - _axis_of(strip)
        is_met = gaps(strip[None], strips)[0] <= self._tolerance
        for edge in (across, across + 2):
            strips[is_met & (np.abs(strips[:, edge] - strip[edge]) <= self._tolerance), edge] += by

    def _line_up(self, strips: Floats, number: int, rng: np.random.Generator) -> None:
        """Shift a corridor until a side is flush with that of a near corridor, door, stair or wall."""
        across = 1 - _axis_of(strips[number])
        others = np.vstack([strips, self._site.exits, self._site.bounds])
        shifts = np.unique(others[:, across::2] - strips[number, across::2])
        shifts = shifts[np.abs(shifts) > self._tolerance]
        if len(shifts):
            self._shift(strips, number, min(rng.choice(shifts, LINED_UP_WITH), key=abs))

    def _deepen(self, strips: Floats, by: float) -> None:
        """Shift each corridor away from its nearer wall."""
        shifts = []
        for strip in strips:
            across = 1 - _axis_of(strip)
            wing = self._wings[gaps(np.tile(centres(strip[None]), 2), self._wings)[0].argmin()]
            before, after = strip[across] - wing[across], wing[across + 2] - strip[across + 2]
            is_outer = min(before, after) <= self._depths.max() and abs(before - after) > self._width
            shifts.append(np.sign(after - before) * self._rounded(by) if is_outer else 0.0)
        for number, shift in enumerate(shifts):
            self._shift(strips, number, shift)

    def _move_end(self, strips: Floats, number: int, rng: np.random.Generator) -> None:
        """By some way, or to a corridor that it crosses or would cross."""
        axis = _axis_of(strips[number])
        edge = axis + 2 * int(rng.integers(2))
        strips[number, edge] = self._end_near(strips, strips[number, edge], edge, rng)
        if strips[number, axis + 2] - strips[number, axis] < self._width:
            strips[number] = 0

    def _end_near(self, strips: Floats, end: float, edge: int, rng: np.random.Generator) -> float:
        axis = edge % 2
        corridors = np.vstack([strips, self._site.floor.boxes["aisles"]])
        crossings = [each[edge] for each in corridors if _axis_of(each) != axis and each[edge] != end]
        if crossings and rng.random() < 0.5:
            return float(min(rng.choice(crossings, 2), key=lambda crossing: abs(crossing - end)))
        return end + self._rounded(rng.normal(0, self._side))

    def _branch(self, strips: Floats, number: int, rng: np.random.Generator) -> Floats:
        """A corridor that leaves this one at a right angle."""
        strip = strips[number]
        axis = _axis_of(strip)
        level = strip[axis] + self._rounded(rng.uniform(0, strip[axis + 2] - strip[axis] - self._width))
        branch = self._strip(1 - axis, level, *strip[1 - axis :: 2])
        rises = int(rng.integers(2))
        edge = 1 - axis + 2 * rises
        reach = branch[edge] + (2 * rises - 1) * self._rounded(self._side)
        end = self._end_near(strips, reach, edge, rng)
        branch[edge] = max(end, reach) if rises else min(end, reach)
        return branch


def _axis_of(strip: Floats) -> int:
    return int(strip[3] - strip[1] > strip[2] - strip[0])


def _wings(site: Site, least_side: float) -> Floats:
    """Rectangles that cover most of the outline. They overlap where they meet."""
    floor = site.floor
    # With the outside taken for a corridor, the bays are the largest rectangles of the outline.
    wings = bays_between(
        grown(site.bounds[None], least_side)[0],
        floor.outside,
        np.empty((0, 4)),
        np.empty((0, 4)),
        least_side,
        1.0,
    )
    wings = wings[(wings[:, 2:] - wings[:, :2]).prod(axis=1) >= LEAST_WING * floor.outline.area]
    for wing in wings:
        for edge in range(4):
            axis, sign = edge % 2, 1 if edge >= 2 else -1
            is_in_line = (floor.outside[:, 1 - axis] < wing[3 - axis] - floor.tolerance) & (
                floor.outside[:, 3 - axis] > wing[1 - axis] + floor.tolerance
            )
            ahead = sign * (floor.outside[is_in_line, edge ^ 2] - wing[edge])
            wing[edge] += sign * ahead[ahead >= -floor.tolerance].min()
    return wings if len(wings) else site.bounds[None]

"""One search in which the solver lays the aisles too: brief chains on several patterns, then changes to
the best.

On a floor with no aisles and none to lay, it imagines some as wide as the vehicles. They keep the ways free,
and are left out of the layout.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from flp.model.arrays import Floats
from flp.model.facilities import OUTSIDE_WALL
from flp.model.layout import Layout
from flp.model.limits import MAX_AISLES
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.floor import plan_of
from flp.model.plan.orientation import edge_of, strip_beside
from flp.model.plan.rectangles import boxes_of, centres, rectangles_of
from flp.model.plan.rules.access import aisle_gaps, doors_in_use
from flp.model.plan.travel.kinds import travel_in
from flp.search.aisles.patterns import TURNS, Patterns, trimmed
from flp.search.aisles.tracks import Line
from flp.search.fronts.annealing import NO_LIMIT
from flp.search.fronts.chains import Candidate, Chains, Drafting
from flp.search.fronts.demand import Demand
from flp.search.fronts.search import Finds, effort, first_chain, fresh, leaders, refined, replace_if_better
from flp.search.fronts.setting import Setting
from flp.search.fronts.state import AWAY, END, SEGMENT
from flp.search.ranking import rank_of

PATTERNS_PER_CHAIN = 2  # tried afresh, for each chain of a search on given aisles
FURTHER_PATTERNS = 8  # tried before a search gives up without a valid plan
VARIATIONS_PER_CHAIN = 2
REWORKED_SHARES = 0.45, 0.8  # of the regime, after the aisles have changed a little
TRIMMING_LOSS = 0.002  # of the objective, which is accepted for less aisle


class Laying:
    """Refuses a width for which there is no room. With a `limit`, faults of today's may stand."""

    def __init__(self, demand: Demand, limit: int | None = None) -> None:
        self._demand = demand
        self._limit = limit
        floor, constraints = demand.floor, demand.constraints
        self._imagined = not floor.lays_aisles
        if self._imagined:
            floor = replace(floor, aisle_width=min(max(demand.widths), *floor.sides))
        pinned = Arrangement(plan_of(demand.problem), demand.problem, demand.problem.pins)
        self._gates = _gates(demand, pinned)
        depths = (demand.padded_sides.min(axis=1) + constraints.operator_depths / 2)[demand.movable]
        self._patterns = Patterns(
            floor,
            pinned=np.vstack([pinned.boxes, *pinned.operator_places.values()]),
            gates=self._gates,
            typical_side=max(demand.unit, float(np.median(depths))) if len(depths) else demand.unit,
            area=len(demand.movable) * demand.unit**2,
            frontage=float(demand.padded_sides.max(axis=1)[demand.movable].sum()),
            wall_depth=_wall_depth(demand),
        )

    def search(
        self, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats], minds_moves: bool
    ) -> Finds:
        moves, count = effort(self._demand, level)
        lines_of: dict[Setting, list[Line]] = {}

        def chains_on(lines: list[Line]) -> Chains | None:
            setting = self._setting_on(lines)
            if setting is None:
                return None
            lines_of[setting] = lines
            if not minds_moves:
                return Chains(setting)
            return Chains.from_today(
                setting, self._limit is not None, NO_LIMIT if self._limit is None else self._limit
            )

        def on_new_pattern(number: int) -> Drafting:
            yield
            is_plain = index == number == 0
            chains = chains_on(self._patterns.lines(TURNS[(index + number) % len(TURNS)], rng, is_plain))
            if chains is None:
                return None
            return (yield from first_chain(chains, number, moves, rng, plots))

        def on_varied_pattern(old: Candidate) -> Drafting:
            yield
            lines = lines_of[old.draft.chains.setting]
            varied = self._patterns.varied(lines, rng)
            if (chains := chains_on(varied)) is None:
                return None
            regime = chains.regime.tail(rng.uniform(*REWORKED_SHARES))
            return (yield from chains.annealed(self._carried(old, lines, varied), regime, moves, rng))

        pool = leaders((yield from fresh(on_new_pattern, PATTERNS_PER_CHAIN * count, FURTHER_PATTERNS)))
        if not pool:
            return []
        for turn in range(VARIATIONS_PER_CHAIN * count):
            old = pool[turn % len(pool)]
            yield from replace_if_better(pool, old, on_varied_pattern(old))
        return (yield from refined(pool, moves, count, rng))

    def _setting_on(self, lines: list[Line]) -> Setting | None:
        """None if the lines make no network that can be used."""
        drawn = self._demand.floor.aisles
        if not lines and not drawn:
            return None
        strips = self._patterns.tracks.strips(lines, self._gates)
        if len(strips) + len(drawn) > MAX_AISLES:
            return None
        setting = Setting(self._demand, rectangles_of(strips), self._imagined)
        if setting.floor.network is None or aisle_gaps(setting.floor, setting.problem):
            return None
        return setting

    def _carried(self, old: Candidate, lines: list[Line], varied: list[Line]) -> Floats:
        """The poses, in which the facilities along a line that has been shifted go with it."""
        poses = old.draft.poses.copy()
        gone, new = set(lines) - set(varied), set(varied) - set(lines)
        if len(gone) != 1 or len(new) != 1:
            return poses
        before, after = gone.pop(), new.pop()
        across = 1 - before.axis
        levels = [
            self._patterns.tracks.box(line)[across] - self._demand.origin[across] for line in (before, after)
        ]
        level, new_level = np.array(levels) / self._demand.unit
        served_from = old.draft.chains.tables.centre_lines[poses[:, END + SEGMENT].astype(int)]
        is_along = (served_from["axis"] == before.axis) & np.isclose(served_from["level"], level)
        poses[is_along & (poses[:, AWAY] > 0), across] += new_level - level
        return poses


def _wall_depth(demand: Demand) -> float | None:
    """Of a row of the rooms that need an outside wall: the one that suits the most.

    None without such rooms.
    """
    problem, constraints = demand.problem, demand.constraints
    rooms = [
        i
        for i in demand.movable.tolist()
        if constraints.door_walls[i] > 0 and problem.facilities[problem.names[i]].needs.at == OUTSIDE_WALL
    ]
    if not rooms:
        return None
    least = constraints.shortest_sides[rooms]
    most = constraints.sides[rooms].prod(axis=1) / least
    step = demand.pitch * demand.unit
    tried = np.floor(most / step) * step
    suited = ((least[:, None] <= tried) & (tried <= most[:, None])).sum(axis=0)
    return float(tried[suited.argmax()])


def _gates(demand: Demand, pinned: Arrangement) -> Floats:
    """The boxes that an aisle should reach: doors and pinned facilities that have flows, and stairs."""
    floor, problem = demand.floor, demand.problem
    has_flows = demand.links.any(axis=1)
    doors = doors_in_use(floor, problem)
    if floor.by_vehicle and not demand.constraints.is_room.any():
        doors = [name for name in doors if name in problem.index and has_flows[problem.index[name]]]
    gates = [floor.doorways[[name in doors for name in floor.ends]], floor.boxes["stairs"]]
    for name, box, rotation in zip(pinned.names, pinned.boxes, pinned.rotations, strict=True):
        i = problem.index[name]
        if demand.constraints.is_room[i]:
            gates.append(box[None])
        elif has_flows[i] and name not in pinned.operator_places:
            sides = dict.fromkeys(demand.services["side"][i].tolist())
            gates += [strip_beside(box, edge_of(side, rotation), 0)[None] for side in sides]
    return np.vstack(gates)


def without_stubs(candidate: Candidate) -> Candidate:
    """The plan with no more aisle than its flows, its rooms' doors and its stairs need."""
    if not candidate.layout.aisles:
        return candidate
    problem = candidate.draft.chains.setting.problem
    drawn = plan_of(problem).under(Layout())
    arrangement = Arrangement(plan_of(problem), problem, candidate.layout)
    assert arrangement.floor.network is not None
    served = [door.centre for door in arrangement.room_doors.values()] + centres(
        drawn.boxes["stairs"]
    ).tolist()
    feet = [point for _, point in travel_in(arrangement).landmarks]
    feet_array = np.vstack(
        [np.reshape(feet, (-1, 2)), arrangement.floor.network.nearest(np.reshape(served, (-1, 2)))]
    )

    def tried(plan: Candidate, strips: Floats) -> Candidate:
        layout = plan.layout.with_aisles(rectangles_of(trimmed(drawn, strips, feet_array)))
        if layout == plan.layout or not (layout.aisles or drawn.aisles):
            return plan
        limit = candidate.rank + TRIMMING_LOSS * abs(candidate.rank) + 1e-300
        rank = rank_of(problem, layout, plan.draft.chains.standing, below=limit)
        return plan if rank is None else replace(plan, layout=layout, rank=rank)

    plan = tried(candidate, boxes_of(candidate.layout.aisles))
    for strip in boxes_of(plan.layout.aisles):  # one that only closes a ring may carry no flow
        strips = boxes_of(plan.layout.aisles)
        serves_something = ((feet_array >= strip[:2]) & (feet_array <= strip[2:])).all(axis=1).any()
        if not serves_something:
            plan = tried(plan, strips[(strips != strip).any(axis=1)])
    return plan

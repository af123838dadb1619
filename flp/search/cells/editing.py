"""Drags on a plan: the dragged blocks go where they were dropped, and as few others as possible give way."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flp.model.errors import InputError
from flp.model.floors.block_rules import block_faults
from flp.model.floors.places import describe_place
from flp.model.owners import EMPTY, Owners
from flp.search.cells.choice import representations
from flp.search.cells.craft import adjacency
from flp.search.cells.goal import spots_of, tether_goal
from flp.search.cells.mending import mend, shortest_walk
from flp.search.cells.site import Site
from flp.search.cells.walk import Schedule, Walk

INSISTENCE = 4.0  # how much harder a dragged block is drawn to its target than another to its old place
SETTLING = Schedule(hot=0.3, cold=0.03, penalty=1.0, stiffening=1.02)
WORK_PER_BLOCK = 1.5e6  # of one attempt
MOST_WORK_PER_ATTEMPT, MOST_WORK = 3e7, 5e8
SINGLE_NEIGHBOURS, LAST_TRIES = 4, 4


def exchange(site: Site, owners: Owners, first: int, second: int) -> Owners:
    _check_movable(site, owners, first, second)
    if first == second:
        return owners.copy()
    swapped = np.where(owners == first, second, np.where(owners == second, first, owners))
    if not block_faults(site.problem, swapped, (first, second)):
        return swapped
    plan = _Drag(site, owners, {first: owners == second, second: owners == first}).solve()
    if plan is None:
        names = site.problem.names
        raise _no_room(site, f"“{names[first]}” and “{names[second]}” cannot change places")
    return plan


def relocate(site: Site, owners: Owners, facility: int, place: int) -> Owners:
    if owners[place] not in (EMPTY, facility):
        return exchange(site, owners, facility, int(owners[place]))
    _check_movable(site, owners, facility)
    if owners[place] == facility:
        return owners.copy()
    held = replace(site, pinned={**site.pinned, site.problem.names[facility]: (site.floor.places[place],)})
    plan = _Drag(held, owners, {facility: np.arange(len(owners)) == place}).solve()
    if plan is None:
        where = describe_place(site.floor.places[place])
        raise _no_room(site, f"“{site.problem.names[facility]}” does not fit at {where}")
    return plan


class _Drag:
    def __init__(self, site: Site, owners: Owners, targets: dict[int, np.ndarray]) -> None:
        """`targets` marks, for each dragged facility, the places that it was dropped on."""
        self.site, self.owners, self.targets = site, owners, targets
        spots = spots_of(site.floor, owners, len(site.problem.names))
        self.homes = np.column_stack([spots["x"], spots["y"]])
        self.aims = self.homes.copy()
        for facility, target in targets.items():
            self.aims[facility] = site.floor.points[target].mean(axis=0)
        self.work_left = MOST_WORK
        self.rng = np.random.default_rng(0)  # the same drag always gives the same plan

    def solve(self) -> Owners | None:
        """The plan of the smallest group in which the dragged blocks cover half of their targets or more."""
        best, most = None, 0.0
        for group in self._groups():
            plans = [walk.owners() for walk in self._attempts(group)]
            if arrived := [plan for plan in plans if self._arrival(plan) >= 0.5]:
                return min(arrived, key=lambda plan: np.count_nonzero(plan != self.owners))
            for plan in plans:
                if self._arrival(plan) > most:
                    best, most = plan, self._arrival(plan)
        return best

    def _groups(self) -> Iterator[list[int]]:
        """The dragged blocks alone, with one neighbour, and then with ever more of those in the way."""
        site, dragged = self.site, list(self.targets)
        others = [mover for mover in site.movers.tolist() if mover not in dragged and mover in self.owners]
        way = np.linspace(self.homes[dragged[0]], self.aims[dragged[0]], 8)
        gaps = np.array([np.abs(self.homes - point).sum(axis=1) for point in way]).min(axis=0)
        touching = adjacency(site.spread(self.owners, EMPTY), len(self.homes))[dragged].sum(axis=0)
        others.sort(key=lambda other: gaps[other] - touching[other] * site.side / 2)
        yield dragged
        for other in others[:SINGLE_NEIGHBOURS]:
            yield [*dragged, other]
        count = 1
        while count < len(others):
            count += 1 + count // 2
            yield dragged + others[:count]
        for _ in range(LAST_TRIES):
            yield dragged + others

    def _attempts(self, group: list[int]) -> Iterator[Walk]:
        strengths = np.where(np.isin(group, list(self.targets)), INSISTENCE, 1.0)
        work = min(WORK_PER_BLOCK * len(group), MOST_WORK_PER_ATTEMPT)
        aims = self.aims[group]
        for part in self.site.parts(self.owners, group):
            if self.work_left > 0 and (choices := representations(part)):
                self.work_left -= max(work, shortest_walk(len(group)))
                goal = tether_goal(part, aims, strengths)
                *_, first = mend(choices, goal, aims, work, self.rng)
                if first.is_valid:
                    self.work_left -= work
                    representation = first.representation
                    yield representation.walk(first.genes, goal, self.rng).run(SETTLING, work)

    def _arrival(self, plan: Owners) -> float:
        """The least share that a dragged block covers of its target, or has on it if that is larger."""
        return min(
            np.count_nonzero(plan[target] == facility) / min(target.sum(), np.count_nonzero(plan == facility))
            for facility, target in self.targets.items()
        )


def _check_movable(site: Site, owners: Owners, *facilities: int) -> None:
    for facility in facilities:
        name = site.problem.names[facility]
        if name in site.problem.pins:
            raise InputError(f"“{name}” is pinned. Unpin it to move it.")
        if len(facilities) > 1 and facility not in owners:
            raise InputError(f"“{name}” is not on the floor yet, so it has no place to exchange.")


def _no_room(site: Site, what: str) -> InputError:
    looser = (
        "allow other shapes than rectangles" if site.problem.shape.rectangles else "raise the shape limit"
    )
    return InputError(
        f"{what}: no arrangement was found that keeps every area and shape, even with the other departments "
        f"giving way. Unpin a department nearby, {looser}, or add spare floor."
    )

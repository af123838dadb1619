"""Drags on a plan: the dragged blocks go where they were dropped, and as few others as possible give way."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flp.model.errors import InputError
from flp.model.grid.block_rules import block_faults
from flp.model.owners import EMPTY, Owners
from flp.model.places import describe_place
from flp.search.cells.chain import Chain, Schedule
from flp.search.cells.choice import representations
from flp.search.cells.craft import adjacency
from flp.search.cells.instance import Instance
from flp.search.cells.objective import centroids_of, target_objective
from flp.search.cells.repair import repair, shortest_chain

DRAGGED_WEIGHT = 4.0  # how much harder a dragged block is drawn to its target than another to its old place
# Cooler than a repair, to draw the blocks to their targets without leaving the valid plans for long.
POLISH = Schedule(hot=0.3, cold=0.03, penalty=1.0, penalty_growth=1.02)
ATTEMPT_WORK_PER_BLOCK = 1.5e6  # of one attempt
MOST_WORK_PER_ATTEMPT, MOST_WORK = 3e7, 5e8  # a drag is answered in about half a second
SINGLE_NEIGHBOURS = 4  # tried one by one before larger groups, since the fewer give way the better
LAST_TRIES = 4  # with all blocks, as one attempt fails by chance
ARRIVED = 0.5  # of its target that a dragged block must cover; unequal areas can seldom cover all


def exchange(instance: Instance, owners: Owners, first: int, second: int) -> Owners:
    _check_movable(instance, owners, first, second)
    if first == second:
        return owners.copy()
    swapped = np.where(owners == first, second, np.where(owners == second, first, owners))
    if not block_faults(instance.problem, swapped, (first, second)):
        return swapped
    plan = _Drag(instance, owners, {first: owners == second, second: owners == first}).solve()
    if plan is None:
        names = instance.problem.names
        raise _no_room(instance, f"“{names[first]}” and “{names[second]}” cannot change places")
    return plan


def relocate(instance: Instance, owners: Owners, facility: int, place: int) -> Owners:
    if owners[place] not in (EMPTY, facility):
        return exchange(instance, owners, facility, int(owners[place]))
    _check_movable(instance, owners, facility)
    if owners[place] == facility:
        return owners.copy()
    held = replace(
        instance,
        pinned=instance.pinned.updated({instance.problem.names[facility]: [instance.floor.places[place]]}),
    )
    plan = _Drag(held, owners, {facility: np.arange(len(owners)) == place}).solve()
    if plan is None:
        where = describe_place(instance.floor.places[place])
        raise _no_room(instance, f"“{instance.problem.names[facility]}” does not fit at {where}")
    return plan


class _Drag:
    def __init__(self, instance: Instance, owners: Owners, targets: dict[int, np.ndarray]) -> None:
        """`targets` marks, for each dragged facility, the places that it was dropped on."""
        self.instance, self.owners, self.targets = instance, owners, targets
        centroids = centroids_of(instance.floor, owners, len(instance.problem.names))
        self.homes = np.column_stack([centroids["x"], centroids["y"]])
        self.aims = self.homes.copy()
        for facility, target in targets.items():
            self.aims[facility] = instance.floor.points[target].mean(axis=0)
        self.work_left = MOST_WORK
        self.rng = np.random.default_rng(0)  # the same drag always gives the same plan

    def solve(self) -> Owners | None:
        """The plan of the smallest group in which the dragged blocks cover half of their targets or more."""
        best, most = None, 0.0
        for group in self._groups():
            plans = [chain.owners() for chain in self._attempts(group)]
            if arrived := [plan for plan in plans if self._arrival(plan) >= ARRIVED]:
                return min(arrived, key=lambda plan: np.count_nonzero(plan != self.owners))
            for plan in plans:
                if self._arrival(plan) > most:
                    best, most = plan, self._arrival(plan)
        return best

    def _groups(self) -> Iterator[list[int]]:
        """The dragged blocks alone, with one neighbour, and then with ever more of those in the way."""
        instance, dragged = self.instance, list(self.targets)
        others = [
            mover for mover in instance.movers.tolist() if mover not in dragged and mover in self.owners
        ]
        way = np.linspace(self.homes[dragged[0]], self.aims[dragged[0]], 8)
        gaps = np.array([np.abs(self.homes - point).sum(axis=1) for point in way]).min(axis=0)
        touching = adjacency(instance.spread(self.owners, EMPTY), len(self.homes))[dragged].sum(axis=0)
        others.sort(key=lambda other: gaps[other] - touching[other] * instance.side / 2)
        yield dragged
        for other in others[:SINGLE_NEIGHBOURS]:
            yield [*dragged, other]
        count = 1
        while count < len(others):
            count += 1 + count // 2
            yield dragged + others[:count]
        for _ in range(LAST_TRIES):
            yield dragged + others

    def _attempts(self, group: list[int]) -> Iterator[Chain]:
        strengths = np.where(np.isin(group, list(self.targets)), DRAGGED_WEIGHT, 1.0)
        work = min(ATTEMPT_WORK_PER_BLOCK * len(group), MOST_WORK_PER_ATTEMPT)
        aims = self.aims[group]
        for part in self.instance.parts(self.owners, group):
            if self.work_left > 0 and (choices := representations(part)):
                self.work_left -= max(work, shortest_chain(len(group)))
                objective = target_objective(part, aims, strengths)
                *_, first = repair(choices, objective, aims, work, self.rng)
                if first.is_valid:
                    self.work_left -= work
                    representation = first.representation
                    yield representation.chain(first.encoding, objective, self.rng).run(POLISH, work)

    def _arrival(self, plan: Owners) -> float:
        """The least share that a dragged block covers of its target, or has on it if that is larger."""
        return min(
            np.count_nonzero(plan[target] == facility) / min(target.sum(), np.count_nonzero(plan == facility))
            for facility, target in self.targets.items()
        )


def _check_movable(instance: Instance, owners: Owners, *facilities: int) -> None:
    for facility in facilities:
        name = instance.problem.names[facility]
        if name in instance.problem.pins:
            raise InputError(f"“{name}” is pinned. Unpin it to move it.")
        if len(facilities) > 1 and facility not in owners:
            raise InputError(f"“{name}” is not on the floor yet, so it has no place to exchange.")


def _no_room(instance: Instance, what: str) -> InputError:
    looser = (
        "allow other shapes than rectangles" if instance.problem.shape.rectangles else "raise the shape limit"
    )
    return InputError(
        f"{what}: no arrangement was found that keeps every area and shape, even with the other departments "
        f"giving way. Unpin a department nearby, {looser}, or add spare floor."
    )

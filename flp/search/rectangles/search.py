"""One search on a floor whose aisles are given, by successive halving.

Many brief walks start afresh. The best few are reheated, and then the best of those, each round with about
the same work in all. A brief walk shows which outline is promising, and only a long one settles its details.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from enum import Enum
from typing import TypeAlias

import numpy as np

from flp.model.arrays import Floats
from flp.search.rectangles import schedules
from flp.search.rectangles.finishing import Plan, checked
from flp.search.rectangles.instance import Instance
from flp.search.rectangles.slicing import Slicing
from flp.search.rectangles.walks import Walks

Finds: TypeAlias = Generator[Plan | None, None, list[Plan]]
"""Yields None at each pause and each valid plan when it is found, and returns them all."""


class Method(Enum):
    FREE = "free rectangles from a scatter"
    SLICING = "slicing trees"
    PACKING = "bottom-left packing, then exchanges"
    TODAY = "free rectangles from today's layout"


# By the fill up to which each holds: the methods that successive searches take in turn.
PORTFOLIOS = {
    0.8: (Method.FREE,),
    0.93: (Method.FREE, Method.FREE, Method.FREE, Method.SLICING, Method.FREE),
    schedules.FULL: (Method.SLICING, Method.FREE),
    math.inf: (Method.SLICING,),
}
PACKING_FROM, PACKING_ROOMS = 0.8, 0.2  # the fill, and the most share of rooms, at which packing gets a turn
FIRST_WORK = 12_000  # pricings for each facility: with fewer, finishing takes longer than the walk
LONGER_WALKS = 0.25  # of the growth in effort; the rest goes into more walks, which pays better
FULL_WALKS_UP_TO = 60  # facilities
KEPT = 4  # one in so many goes on to the next round
FURTHER_WALKS = 4  # made before a search gives up without a valid plan
MOST_SPARES = 4  # leaves for spare floor; more make the trees slower and no better


def effort(instance: Instance, level: float) -> tuple[float, int]:
    """The pricings in each walk of a search, and its number of fresh walks.

    A large plan gets fewer pricings for each facility at first, to come soon, and longer walks later.
    """
    brevity = min(1.0, max(0.25, FULL_WALKS_UP_TO / instance.count))
    longer = LONGER_WALKS + (1 - LONGER_WALKS) * (1 - brevity)
    work = FIRST_WORK * brevity * float((~instance.is_fixed).sum())
    return work * 2 ** (level * longer), round(2 * 2 ** (level * (1 - longer)))


def may_slice(instance: Instance) -> bool:
    return instance.fill > min(PORTFOLIOS) and instance.aisles is None


def search(
    walks: Walks, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats]
) -> Iterator[Plan | None]:
    """Yields None at each pause, and each valid plan. Each level doubles the work."""
    instance = walks.instance
    if not len(walks.movable):
        yield checked(instance, instance.fixed, instance.is_fixed, None)
        return
    methods = _portfolio(walks)
    method = methods[index % len(methods)]
    work, count = effort(instance, level)
    if method is Method.SLICING and len(walks.movable) > 1:
        pool = yield from _sliced(walks, round(KEPT * 2**level), work, rng)
    else:
        pool = yield from _fresh(walks, method, count, work, rng, plots)
    if instance.fill > schedules.FULL and method is not Method.PACKING:
        return
    for shares in schedules.REHEATS:
        pool = sorted(pool, key=lambda plan: plan.cost)[: math.ceil(len(pool) / KEPT)]
        for turn in range(count if pool else 0):
            schedule = schedules.PACKED if method is Method.PACKING else schedules.from_scratch(instance, rng)
            old = pool[turn % len(pool)]
            plan = yield from walks.reheated(old, schedules.tail(schedule, rng.uniform(*shares)), work, rng)
            if plan and plan.cost < old.cost:
                pool[turn % len(pool)] = plan
                yield plan


def _portfolio(walks: Walks) -> tuple[Method, ...]:
    instance = walks.instance
    methods = next(methods for fill, methods in PORTFOLIOS.items() if instance.fill <= fill)
    if instance.aisles:
        methods = (Method.FREE,)
    elif instance.fill > PACKING_FROM and instance.is_room.mean() < PACKING_ROOMS:
        methods = (Method.PACKING, *methods)
    return (Method.TODAY, *methods) if walks.minds_moves else methods


def _fresh(
    walks: Walks, method: Method, count: int, work: float, rng: np.random.Generator, plots: Sequence[Floats]
) -> Finds:
    instance, found = walks.instance, list[Plan]()
    for number in range(count + FURTHER_WALKS):
        if found and number >= count:
            break
        schedule, away, start = schedules.from_scratch(instance, rng), None, None
        if method is Method.TODAY:
            start, away = instance.homes, walks.movable[:0]
            schedule = schedules.tail(schedule, rng.uniform(schedules.FROM_TODAY, 1))
        elif method is Method.PACKING and (start := walks.packed(rng)) is not None:
            schedule = schedules.PACKED
        elif plots:
            start, schedule = (
                walks.scattered(rng, plots[number % len(plots)]),
                schedules.tail(schedule, schedules.FROM_PLOT),
            )
        rival = min((plan.cost for plan in found), default=math.inf)
        start = walks.scattered(rng) if start is None else start
        if plan := (yield from walks.annealed(start, schedule, work, rng, rival, away)):
            found.append(plan)
            yield plan
    return found


def _sliced(walks: Walks, count: int, work: float, rng: np.random.Generator) -> Finds:
    """Trees are ranked by their own cost. Only the leader of each round is made into a plan."""
    instance, found = walks.instance, list[Plan]()
    most_spares = MOST_SPARES * (instance.fill < schedules.FULL)
    pool = [Slicing(instance, int(rng.integers(most_spares + 1)), rng) for _ in range(count)]
    moves = count * schedules.TREE_MOVES * instance.count
    for temperatures in schedules.tree_temperatures(instance):
        # A small tree gains more from many short reheats than from a long one.
        repeats = math.ceil(moves / len(pool) / schedules.longest_reheat(instance))
        for slicing in pool * repeats:
            yield from slicing.run(temperatures, moves / len(pool) / repeats)
        pool = sorted(pool, key=lambda slicing: (slicing.shortfall, slicing.cost))[
            : math.ceil(len(pool) / KEPT)
        ]
        if plan := (yield from walks.from_tree(pool[0].placement(), work, rng)):
            found.append(plan)
            yield plan
    return found

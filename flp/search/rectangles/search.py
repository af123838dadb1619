"""One search on a floor whose aisles are given, by successive halving.

Many brief chains start afresh. The best few are reheated, and then the best of those, each round with about
the same work in all. A brief chain shows which outline is promising, and only a long one settles its details.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from enum import Enum
from typing import TypeAlias

import numpy as np

from flp.model.arrays import Floats
from flp.search.rectangles import schedules
from flp.search.rectangles.chains import Chains
from flp.search.rectangles.finishing import Candidate, checked
from flp.search.rectangles.instance import ScaledProblem
from flp.search.rectangles.slicing import Slicing

Finds: TypeAlias = Generator[Candidate | None, None, list[Candidate]]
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
FIRST_WORK = 12_000  # pricings for each facility: with fewer, finishing takes longer than the chain
LEAST_BREVITY = 0.25  # of the first work for each facility, on the largest plans
LONGER_CHAINS = 0.25  # of the growth in effort; the rest goes into more chains, which pays better
FULL_CHAINS_UP_TO = 60  # facilities
KEPT = 4  # one in so many goes on to the next round
FURTHER_CHAINS = 4  # made before a search gives up without a valid plan
MOST_SPARES = 4  # leaves for spare floor; more make the trees slower and no better


def effort(instance: ScaledProblem, level: float) -> tuple[float, int]:
    """The pricings in each chain of a search, and its number of fresh chains.

    A large plan gets fewer pricings for each facility at first, to come soon, and longer chains later.
    """
    brevity = min(1.0, max(LEAST_BREVITY, FULL_CHAINS_UP_TO / instance.count))
    longer = LONGER_CHAINS + (1 - LONGER_CHAINS) * (1 - brevity)
    work = FIRST_WORK * brevity * float((~instance.is_fixed).sum())
    return work * 2 ** (level * longer), round(2 * 2 ** (level * (1 - longer)))


def follows_plots(instance: ScaledProblem) -> bool:
    """Whether any search starts from a scatter plot. Slicing trees and packings cannot."""
    return instance.aisles is not None or instance.fill <= schedules.FULL


def may_slice(instance: ScaledProblem) -> bool:
    return instance.fill > min(PORTFOLIOS) and instance.aisles is None


def search(
    chains: Chains, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats]
) -> Iterator[Candidate | None]:
    """Yields None at each pause, and each valid plan. Each level doubles the work."""
    instance = chains.instance
    if not len(chains.movable):
        yield checked(instance, instance.fixed, instance.is_fixed, None)
        return
    methods = _portfolio(chains)
    method = methods[index % len(methods)]
    work, count = effort(instance, level)
    if method is Method.SLICING and len(chains.movable) > 1:
        pool = yield from _sliced(chains, round(KEPT * 2**level), work, rng)
    else:
        pool = yield from _fresh(chains, method, count, work, rng, plots)
    if not pool and chains.minds_moves:  # today's faults may be such that no plan near today's mends them
        yield from search(Chains(instance, afresh=True), index, level, rng, plots)
        return
    if instance.fill > schedules.FULL and method is not Method.PACKING:
        return
    if not pool:
        return
    for shares in schedules.REHEATS:
        pool = sorted(pool, key=lambda plan: plan.cost)[: math.ceil(len(pool) / KEPT)]
        for turn in range(count):
            schedule = schedules.PACKED if method is Method.PACKING else schedules.from_scratch(instance, rng)
            old = pool[turn % len(pool)]
            plan = yield from chains.reheated(old, schedules.tail(schedule, rng.uniform(*shares)), work, rng)
            if plan and plan.cost < old.cost:
                pool[turn % len(pool)] = plan
                yield plan


def _portfolio(chains: Chains) -> tuple[Method, ...]:
    instance = chains.instance
    methods = next(methods for fill, methods in PORTFOLIOS.items() if instance.fill <= fill)
    if instance.aisles:
        methods = (Method.FREE,)
    elif instance.fill > PACKING_FROM and instance.is_room.mean() < PACKING_ROOMS:
        methods = (Method.PACKING, *methods)
    return (Method.TODAY, *methods) if chains.minds_moves else methods


def _fresh(
    chains: Chains, method: Method, count: int, work: float, rng: np.random.Generator, plots: Sequence[Floats]
) -> Finds:
    instance, found = chains.instance, list[Candidate]()
    for number in range(count + FURTHER_CHAINS):
        if found and number >= count:
            break
        schedule = schedules.from_scratch(instance, rng)
        away = None
        start = None
        if method is Method.TODAY:
            start, away = instance.homes, chains.movable[:0]
            schedule = schedules.tail(schedule, rng.uniform(schedules.FROM_TODAY, 1))
        elif method is Method.PACKING and (start := chains.packed(rng)) is not None:
            schedule = schedules.PACKED
        elif plots:
            start = chains.scattered(rng, plots[number % len(plots)])
            schedule = schedules.tail(schedule, schedules.FROM_PLOT)
        rival = min((plan.cost for plan in found), default=math.inf)
        start = chains.scattered(rng) if start is None else start
        if plan := (yield from chains.annealed(start, schedule, work, rng, rival, away)):
            found.append(plan)
            yield plan
    return found


def _sliced(chains: Chains, count: int, work: float, rng: np.random.Generator) -> Finds:
    """Trees are ranked by their own cost. Only a leader is made into a plan.

    That is done after each round, and in the last one after each reheat, which a time limit may cut short.
    """
    instance, found = chains.instance, list[Candidate]()
    most_spares = MOST_SPARES if instance.fill < schedules.FULL else 0
    pool = [Slicing(instance, int(rng.integers(most_spares + 1)), rng) for _ in range(count)]
    moves = count * schedules.TREE_MOVES * instance.count
    rounds = schedules.tree_temperatures(instance)
    planned = math.inf, math.inf
    for number, temperatures in enumerate(rounds, start=1):
        # A small tree gains more from many short reheats than from a long one.
        repeats = math.ceil(moves / len(pool) / schedules.longest_reheat(instance))
        for turn, slicing in enumerate(pool * repeats, start=1):
            yield from slicing.run(temperatures, moves / len(pool) / repeats)
            is_last_round = number == len(rounds)
            ends_round = turn == len(pool) * repeats
            if not (is_last_round or ends_round):
                continue
            leader = min(pool, key=_rank_of_tree)
            if _rank_of_tree(leader) >= planned:
                continue
            planned = _rank_of_tree(leader)
            if plan := (yield from chains.from_tree(leader.placement(), work, rng)):
                found.append(plan)
                yield plan
        pool = sorted(pool, key=_rank_of_tree)[: math.ceil(len(pool) / KEPT)]
    return found


def _rank_of_tree(slicing: Slicing) -> tuple[float, float]:
    return slicing.shortfall, slicing.cost

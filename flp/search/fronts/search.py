"""One search on given aisles, by successive halving.

Several chains start afresh. The best few are reheated, and then the best of those, each round with the same
work in all. A brief chain shows which outline is promising, and the reheats settle its details.
"""

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from flp.model.arrays import Floats
from flp.search.fronts.chains import Candidate, Chains, Drafting, checked
from flp.search.fronts.demand import Demand

Finds: TypeAlias = Generator[Candidate | None, None, list[Candidate]]
"""Yields None at each pause and each valid plan when it is found, and returns the plans that it keeps."""

FIRST_MOVES = 3_000  # for each facility: with fewer, the model's check takes longer than the chain
LONGER_CHAINS = 0.5  # of the growth in effort; the rest goes into more chains
FURTHER_CHAINS = 3  # made before a search gives up without a valid plan
KEPT = 3  # one in so many goes on to the next round
REHEATS = ((0.6, 0.8), (0.35, 0.6))  # the last share of the regime, drawn between these, in each round
FROM_TODAY, FROM_PLOT = 0.5, 0.85  # the least share that a chain from there takes
WORTH_A_CHECK = 0.02  # of the estimate: a draft that is farther behind its rival's is seldom truly better


def effort(demand: Demand, level: float) -> tuple[float, int]:
    """The moves in each chain of a search, and its number of fresh chains.

    Each level doubles their product.
    """
    moves = FIRST_MOVES * len(demand.movable) * 2 ** (level * LONGER_CHAINS)
    return moves, round(2 ** (level * (1 - LONGER_CHAINS)))


def search(chains: Chains, level: float, rng: np.random.Generator, plots: Sequence[Floats]) -> Finds:
    moves, count = effort(chains.setting.demand, level)
    pool = yield from fresh(lambda number: first_chain(chains, number, moves, rng, plots), count)
    return (yield from refined(pool, moves, count, rng))


def first_chain(
    chains: Chains, number: int, moves: float, rng: np.random.Generator, plots: Sequence[Floats]
) -> Drafting:
    """Where facilities may stay, it starts from today's layout, and the hotter the more of them move."""
    regime = chains.regime
    if chains.has_homes:
        return chains.annealed(chains.tables.homes, regime.tail(rng.uniform(FROM_TODAY, 1)), moves, rng)
    if plots:
        return chains.annealed(
            chains.scattered(rng, plots[number % len(plots)]), regime.tail(FROM_PLOT), moves, rng
        )
    return chains.annealed(chains.scattered(rng), regime, moves, rng)


def fresh(start: Callable[[int], Drafting], count: int, further: int = FURTHER_CHAINS) -> Finds:
    """`start` makes the chain of each number."""
    pool: list[Candidate] = []
    for number in range(count + further):
        if pool and number >= count:
            break
        if candidate := checked((yield from start(number))):
            pool.append(candidate)
            yield candidate
    return pool


def refined(pool: list[Candidate], moves: float, count: int, rng: np.random.Generator) -> Finds:
    for shares in REHEATS:
        pool = leaders(pool)
        if not pool:
            break
        for turn in range(count):
            old = pool[turn % len(pool)]
            chains = old.draft.chains
            regime = chains.regime.tail(rng.uniform(*shares))
            yield from replace_if_better(pool, old, chains.annealed(old.draft.poses, regime, moves, rng))
    return pool


def leaders(pool: list[Candidate]) -> list[Candidate]:
    return sorted(pool, key=lambda candidate: candidate.score)[: math.ceil(len(pool) / KEPT)]


def replace_if_better(pool: list[Candidate], old: Candidate, chain: Drafting) -> Iterator[Candidate | None]:
    draft = yield from chain
    if draft is None or draft.estimate > old.draft.estimate + WORTH_A_CHECK * abs(old.draft.estimate):
        return
    candidate = checked(draft)
    if candidate and candidate.score < old.score:
        pool[pool.index(old)] = candidate
        yield candidate

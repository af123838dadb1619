"""The best layouts that move only a few facilities from where they stand today."""

from collections.abc import Iterable, Iterator

import numpy as np

from flp.engines.kinds import searcher_for
from flp.engines.workers import Ended, Workers, advance
from flp.model.layout import Layout
from flp.model.likeness import moved
from flp.model.problem import Problem


def search_few_moves(
    workers: Workers, problem: Problem, limit: int, seed: int
) -> Iterator[dict[int, Layout]]:
    """After each short step until Cancel, the best layout so far for each number of facilities moved."""
    searcher = searcher_for(problem)
    steps = searcher.limited_moves(limit, np.random.default_rng(seed))
    while not workers.cancelled and not isinstance(step := workers.call(advance, steps), Ended):
        yield {count: searcher.layout(solution) for count, solution in step.items()}


def best_by_limit(problem: Problem, candidates: Iterable[Layout], most: int) -> dict[int, Layout]:
    """For each limit that some candidate keeps, the cheapest one that moves at most so many."""
    ranked = sorted(
        ((problem.cost(each), len(moved(problem, each)), each) for each in candidates),
        key=lambda entry: entry[:2],
    )
    limits = range(max(1, min(count for _, count, _ in ranked)), most + 1)
    return {limit: next(each for _, count, each in ranked if count <= limit) for limit in limits}

"""The best layouts that move only a few facilities from where they stand today."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from flp.analysis.appraisal import Appraisal, appraise
from flp.engines.kinds import searcher_for
from flp.engines.workers import Ended, Workers, advance
from flp.model.layout import Fault, Layout
from flp.model.money import Money
from flp.model.problem import Problem

THRIFTY_MOVES = 8  # of the search that minds move costs: beyond so many, the cheap facilities are all in
THRIFTY_SHARE = 0.5  # of today's cost that moving everything is charged, so that dear facilities stay


class Option(NamedTuple):
    layout: Layout
    worth: Appraisal
    faults: list[Fault]  # of today's, among facilities that stay


def search_few_moves(
    workers: Workers, problem: Problem, limit: int, seed: int
) -> Iterator[tuple[list[Layout], int]]:
    """After each short step until Cancel, the layouts so far, and the most moves that one of them makes.

    One search seeks the greatest saving for each number of moves. With move costs, a second minds those.
    """
    tasks = [(searcher_for(replace(problem, money=Money())), limit)]
    outlay = sum(needs.move_cost for needs in problem.needs.values())
    if outlay and problem.current_cost:
        horizon = float(np.clip(outlay / (THRIFTY_SHARE * abs(problem.current_cost)), 1e-12, 1e15))
        tasks.append(
            (searcher_for(replace(problem, money=Money(horizon=horizon))), min(limit, THRIFTY_MOVES))
        )
    running = {
        searcher: searcher.limited_moves(most, np.random.default_rng(seed)) for searcher, most in tasks
    }
    found: dict[object, dict[int, Layout]] = {}
    while running and not workers.cancelled:
        steps = list(workers.in_order(partial(advance, each) for each in running.values()))
        for searcher, step in zip(list(running), steps, strict=True):
            if isinstance(step, Ended):
                del running[searcher]
            else:
                found[searcher] = {count: searcher.layout(solution) for count, solution in step.items()}
        yield (
            [each for table in found.values() for each in table.values()],
            max(found.get(tasks[0][0]) or [0]),
        )


def options_of(problem: Problem, layouts: Iterable[Layout]) -> list[Option]:
    """The greatest saving first, and among equals the fewest moves."""
    options = [
        Option(layout, worth, problem.faults(layout))
        for layout in layouts
        if (worth := appraise(problem, layout))
    ]
    return sorted(options, key=lambda each: (-each.worth.saving, len(each.worth.moved), each.worth.outlay))


def best_by_limit(options: Sequence[Option], most: int) -> dict[int, Option]:
    """For each limit that some option keeps, the first that moves at most so many.

    One without faults leads.
    """
    options = sorted(options, key=lambda each: bool(each.faults))
    least = min((len(each.worth.moved) for each in options), default=most + 1)
    limits = range(max(1, least), most + 1)
    return {limit: next(each for each in options if len(each.worth.moved) <= limit) for limit in limits}


def best_by_outlay(options: Sequence[Option]) -> list[Option]:
    """Those that save more than any of less outlay, the cheapest first."""
    kept: list[Option] = []
    for each in options:
        if not kept or each.worth.outlay < kept[-1].worth.outlay:
            kept.append(each)
    return kept[::-1]

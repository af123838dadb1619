"""Where all facilities on a plan are identical, any can take another's place: a quadratic
assignment problem.
"""

import math
from collections.abc import Generator
from dataclasses import replace
from itertools import chain

import numpy as np

from flp.engines.qap import QapSearcher
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.table.floor import TableFloor

FEWEST = 10  # facilities; among fewer, the chains' own exchanges find the best assignment
EXTRA_LEVELS = 5  # an assignment search of the same level is brief beside the chains before it


def are_identical(problem: Problem) -> bool:
    """In size and needs, but for those that are pinned. Move costs would tell them apart."""
    free = [each for name, each in problem.facilities.items() if name not in problem.pins]
    kinds = {(each.area, each.footprint, replace(each.needs, group="", move_cost=0)) for each in free}
    return len(free) >= FEWEST and len(kinds) == 1 and not problem.move_charges


def reassigned(
    problem: Problem, layout: Layout, index: int, level: float, rng: np.random.Generator
) -> Generator[None, None, Layout]:
    """The same places, dealt out anew by the equal-size solver. Each is named after its holder."""
    fixed = {name: (name,) for name in problem.names if name in problem.pins or name not in layout}
    places = TableFloor(problem.names, problem.separations(layout))
    searcher = QapSearcher(Problem(problem.names, problem.weights, places, pins=Layout(fixed)))
    best = searcher.solution(Layout({name: (name,) for name in problem.names}))
    for step in chain(
        searcher.prepare(rng), searcher.search(index, level + EXTRA_LEVELS, rng, (), -math.inf)
    ):
        if step is not None:
            best = min(best, step, key=searcher.cost)
        yield
    dealt = searcher.layout(best)
    return layout.with_places({name: layout[dealt[name][0]] for name in layout})

"""How layouts differ: which facilities move, and whether two are really the same plan."""

from collections.abc import Iterable

import numpy as np

from flp.model.layout import Fault, Layout, laid_aisles, with_aisles
from flp.model.problem import Problem

REALLY_DIFFERENT = 0.1
MAX_EXTRA_COST = 0.25


def moved(problem: Problem, layout: Layout) -> list[str]:
    """Those that stand elsewhere today, or otherwise turned. None, unless today's layout is whole."""
    if not problem.is_whole(today := problem.current):
        return []
    return [name for name, places in layout.items() if not problem.floor.is_same_place(today[name], places)]


def faults_of_staying(problem: Problem) -> list[Fault]:
    """The rules that a proposal would break if nothing moved. Planned aisles are there for it."""
    return problem.faults(with_aisles(problem.current, laid_aisles(problem.current)))


def distinct(problem: Problem, best: Layout, candidates: Iterable[Layout], most: int) -> list[Layout]:
    """Of candidates in order of the objective, the first that differ from the best and from each other.

    Layouts are compared by the lengths of their flows, which no mirroring, turn or shift changes:
    those must differ by a tenth, weighted by flow.
    """
    strength = np.abs(problem.weights)
    lengths = [problem.floor.separations(problem, best)]
    scale = (strength * lengths[0]).sum()
    ceiling = (problem.weights * lengths[0]).sum() + problem.charge(best) + MAX_EXTRA_COST * scale
    kept: list[Layout] = []
    for layout in candidates:
        own = problem.floor.separations(problem, layout)
        if len(kept) == most or (problem.weights * own).sum() + problem.charge(layout) > ceiling:
            break
        if all((strength * np.abs(own - other)).sum() > REALLY_DIFFERENT * scale for other in lengths):
            kept.append(layout)
            lengths.append(own)
    return kept

"""Which layouts a search of a plan may return, and in which order."""

import math
from collections.abc import Sequence

import numpy as np

from flp.analysis.differences import new_faults
from flp.model.layout import Fault, Layout
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem

DETOUR = 10  # times the building's width and length together: longer than any trip


def rank_of(
    problem: Problem, layout: Layout, standing: Sequence[Fault] = (), below: float = math.inf
) -> float | None:
    """The layout's objective. None if it breaks a rule, or does not rank below `below`.

    It may keep those of the `standing` faults whose facilities all stay. It then ranks after every layout
    that keeps every rule.
    """
    rank = problem.objective(layout)
    if rank >= below:
        return None
    if problem.floor.keeps_rules(problem, layout):
        return rank
    rank += _above_any_objective(problem)
    if not standing or rank >= below or new_faults(problem, layout, standing):
        return None
    return rank


def _above_any_objective(problem: Problem) -> float:
    weight = float(np.abs(problem.cost_weights).sum() + np.abs(problem.parts.wish_weights).sum()) or 1.0
    return DETOUR * sum(plan_of(problem).sides) * weight + sum(problem.move_charges.values())


def is_faultless(problem: Problem, rank: float) -> bool:
    return rank < _above_any_objective(problem) / 2

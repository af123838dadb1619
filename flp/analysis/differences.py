"""How layouts differ: in the rules that they break, and in the lengths of their flows."""

from collections.abc import Collection, Iterable

import numpy as np

from flp.model.layout import Fault, Layout
from flp.model.problem import Problem

REALLY_DIFFERENT = 0.1  # less lets mere shuffles pass as alternatives, and more leaves few
MAX_EXTRA_COST = 0.25  # over the best: a dearer layout is no real choice


def faults_of_staying(problem: Problem) -> list[Fault]:
    """The rules that a proposal would break if nothing moved. Planned aisles are there for it."""
    return problem.faults(problem.current.as_proposal())


def new_faults(problem: Problem, layout: Layout, standing: Collection[Fault]) -> list[Fault]:
    """A layout's faults, but for those of `standing` that are among facilities which all stay."""
    moving = set(problem.moved(layout))
    allowed = {fault.sentence for fault in standing if fault.names and moving.isdisjoint(fault.names)}
    return [fault for fault in problem.faults(layout) if fault.sentence not in allowed]


def distinct(problem: Problem, best: Layout, candidates: Iterable[Layout], most: int) -> list[Layout]:
    """Of candidates in order of the objective, the first that differ from the best and from each other.

    Layouts are compared by the lengths of their flows, which no mirroring, turn or shift changes:
    those must differ by a tenth, weighted by flow.
    """
    strength = np.abs(problem.cost_weights)
    lengths = [problem.floor.trip_distances(problem, best)]
    scale = (strength * lengths[0]).sum()
    ceiling = (problem.cost_weights * lengths[0]).sum() + problem.charge(best) + MAX_EXTRA_COST * scale
    kept: list[Layout] = []
    for layout in candidates:
        own = problem.floor.trip_distances(problem, layout)
        if len(kept) == most or (problem.cost_weights * own).sum() + problem.charge(layout) > ceiling:
            break
        if all((strength * np.abs(own - other)).sum() > REALLY_DIFFERENT * scale for other in lengths):
            kept.append(layout)
            lengths.append(own)
    return kept

"""How layouts differ: which facilities move, and whether two are really the same plan."""

from collections.abc import Iterable

import numpy as np

from flp.model.problem import Layout, Owners, Problem

REALLY_DIFFERENT = 0.1
MAX_EXTRA_COST = 0.25


def moved(before: Layout, after: Layout) -> list[str]:
    return [name for name, places in after.items() if set(before.get(name, ())) != set(places)]


def distinct(problem: Problem, best: Owners, candidates: Iterable[Owners], most: int) -> list[Layout]:
    """The cheapest candidates that differ from the best layout and from each other.

    Layouts are compared by the lengths of their flows, which no mirroring, turn or shift changes:
    those must differ by a tenth, weighted by flow.
    """
    strength = np.abs(problem.weights)
    best_lengths = problem.owners_separations(best)
    ceiling = problem.owners_cost(best) + MAX_EXTRA_COST * (scale := (strength * best_lengths).sum())
    kept: list[Layout] = []
    lengths = [best_lengths]
    for cost, _, owners in sorted((problem.owners_cost(each), k, each) for k, each in enumerate(candidates)):
        if len(kept) == most or cost > ceiling:
            break
        own = problem.owners_separations(owners)
        if all((strength * np.abs(own - other)).sum() > REALLY_DIFFERENT * scale for other in lengths):
            kept.append(problem.decode(owners))
            lengths.append(own)
    return kept

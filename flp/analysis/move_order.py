"""An order of moves in which each facility's new place is free when its turn comes."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csgraph

from flp.model.layout import Layout
from flp.model.problem import Problem


@dataclass(frozen=True)
class MoveStep:
    """A facility that is parked has two: one out of the way, and a later one to its new place."""

    name: str
    to_parking: bool = False
    from_parking: bool = False


def move_order(problem: Problem, layout: Layout) -> list[MoveStep]:
    """A facility is parked only where several wait for each other in a ring, and as late as possible."""
    names = problem.moved(layout)
    if not names:
        return []
    waits = problem.floor.collisions(
        [layout[name] for name in names], [problem.current[name] for name in names]
    )
    np.fill_diagonal(waits, False)
    costs = np.array([problem.facilities[name].needs.move_cost for name in names])
    to_park = _ring_breakers(waits, costs)
    standing = np.ones(len(names), bool)
    arrived = np.zeros(len(names), bool)
    blockers, order = waits.sum(axis=1), []
    while not arrived.all():
        if (ready := (blockers == 0) & ~arrived).any():
            k = int(np.argmax(ready * (1 + ~standing)))  # the parked first
            order.append(MoveStep(names[k], from_parking=not standing[k]))
            arrived[k] = True
        else:  # the one that frees most others at once, and then holds up most
            freed = waits[(blockers == 1) & ~arrived].sum(axis=0) + waits[~arrived].mean(axis=0) / 2
            k = int(np.argmax(np.where(to_park & standing, freed, -1)))
            order.append(MoveStep(names[k], to_parking=True))
        blockers -= waits[:, k] * standing[k]
        standing[k] = False
    return order


def _ring_breakers(waits: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """A feedback vertex set from which none can be spared: the best connected first, then the cheapest."""
    kept, taken = np.ones(len(waits), bool), []
    while (rings := _rings(waits, kept)).max() >= 0:
        for ring in np.unique(rings[rings >= 0]):
            members = np.flatnonzero(rings == ring)
            within = waits[np.ix_(members, members)]
            taken.append(members[np.lexsort((costs[members], -within.sum(axis=0) * within.sum(axis=1)))[0]])
            kept[taken[-1]] = False
    if waits.sum(axis=1).max() <= 1:  # the rings are then apart, and each needs its one
        return ~kept
    for k in sorted(taken, key=lambda k: -costs[k]):
        kept[k] = True
        kept[k] = _rings(waits, kept).max() < 0
    return ~kept


def _rings(waits: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """For each facility, the number of its strong component among those kept, or −1 if it is in no ring."""
    labels = csgraph.connected_components(waits & kept & kept[:, None], connection="strong")[1]
    return np.where(np.bincount(labels)[labels] > 1, labels, -1)

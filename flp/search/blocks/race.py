"""The default search: representations race briefly, and the one that leads anneals at length."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from flp.model.arrays import Floats
from flp.search.blocks.goal import Goal
from flp.search.blocks.runs import Records
from flp.search.blocks.walk import Representation, Schedule, Walk

# Shares of the work: for a first valid plan, each entrant's heat, the leader's run, and each reheating.
GLANCE, HEAT, FINAL, REHEAT = 0.02, 0.14, 0.35, 0.07
REHEATS = 5


def base_work(blocks: int) -> float:
    """Enough for a good plan: about 0.1 s for 5 blocks, and 1.3 s for 35."""
    return min(2e9, 1e7 + 7e6 * blocks**1.45)


def race(
    entrants: Sequence[Representation],
    goal: Goal,
    work: float,
    rng: np.random.Generator,
    plots: Sequence[Floats] = (),
) -> Iterator[Walk]:
    """Yield the leading walk after each short step. `plots` hold a point on the floor for each block."""
    walks: list[Walk] = []

    def sketch(representation: Representation) -> Records:
        points = plots[len(walks) % len(plots)] if plots else representation.site.scattered(rng)
        return representation.sketch(points, rng)

    def enter(
        representation: Representation, genes: Records, schedule: Schedule, share: float
    ) -> Iterator[Walk]:
        walks.append(representation.walk(genes, goal, rng))
        for _ in walks[-1].cool(schedule, share * work, until_valid=schedule is representation.mending):
            yield _leader(walks)

    yield from enter(entrants[0], sketch(entrants[0]), entrants[0].mending, GLANCE)
    for entrant in entrants:
        yield from enter(entrant, sketch(entrant), entrant.cooling, HEAT)
    finalist = _leader(walks[1:]).representation
    yield from enter(finalist, sketch(finalist), finalist.cooling, FINAL)
    for _ in range(REHEATS):
        leader = _leader(walks)
        cooling = leader.representation.cooling
        gentle = replace(
            cooling, hot=0.4 * cooling.hot, cold=0.7 * cooling.cold, penalty=1.3 * cooling.penalty
        )
        yield from enter(leader.representation, leader.genes, gentle if leader.is_valid else cooling, REHEAT)


def _leader(walks: Sequence[Walk]) -> Walk:
    return min(walks, key=lambda walk: (walk.score, walk.gauge["least_fault"]))

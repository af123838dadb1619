"""The default search: representations race briefly, and the one that leads anneals at length."""

from collections.abc import Iterator, Sequence

import numpy as np

from flp.model.arrays import Floats
from flp.search.blocks.goal import Goal
from flp.search.blocks.walk import Representation, Walk

GLANCE, HEAT = 0.01, 0.15  # the shares of the work for a first valid plan, and for each entrant's heat


def base_work(blocks: int) -> float:
    """Enough for a good plan: about 0.1 s for 5 blocks, and 1.5 s for 35."""
    return min(2e9, 1e7 + 8e6 * blocks**1.45)


def race(
    entrants: Sequence[Representation],
    goal: Goal,
    work: float,
    rng: np.random.Generator,
    plots: Sequence[Floats] = (),
) -> Iterator[Walk]:
    """Yields the leading walk after each short step. `plots` hold a point on the floor for each block."""
    site = entrants[0].site
    walks: list[Walk] = []

    def enter(representation: Representation, share: float, *, mend: bool = False) -> Iterator[Walk]:
        points = plots[len(walks) % len(plots)] if plots else site.scattered(rng)
        walk = representation.walk(representation.sketch(points, rng), goal, rng)
        walks.append(walk)
        schedule = representation.mending if mend else representation.cooling
        for _ in walk.cool(schedule, share * work, until_valid=mend):
            yield min(walks, key=standing)

    yield from enter(entrants[0], GLANCE, mend=True)
    for representation in entrants:
        yield from enter(representation, HEAT)
    yield from enter(min(walks, key=standing).representation, 1 - HEAT * len(entrants))


def winner(steps: Iterator[Walk]) -> Walk:
    *_, last = steps
    return last


def standing(walk: Walk) -> tuple[float, float]:
    return walk.score, walk.gauge["least_fault"]

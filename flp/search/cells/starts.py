"""Valid plans that follow a scatter plot, for CRAFT and annealing to start from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flp.model.arrays import Floats
from flp.model.owners import Owners
from flp.search.cells.goal import cost_of, tether_goal
from flp.search.cells.mending import MENDING, mend
from flp.search.cells.runs import Records
from flp.search.cells.walk import Representation, Walk, base_work

MENDING_SHARE, DRAWING_SHARE = 0.15, 0.02  # of the base work


@dataclass(frozen=True)
class Start:
    """A valid plan. One that no search made, such as today's, has no representation and no genes."""

    owners: Owners
    cost: float
    representation: Representation | None = None
    genes: Records | None = None

    @classmethod
    def of(cls, walk: Walk) -> Start:
        owners = walk.owners()
        return cls(owners, cost_of(walk.representation.site, owners), walk.representation, walk.genes)


def follow_points(
    choices: Sequence[Representation], points: Floats, rng: np.random.Generator
) -> Start | None:
    """Sketch a plan from a point for each block, and change it until it is valid. Flows play no part."""
    goal = tether_goal(choices[0].site, points, np.ones(len(points)))
    *_, walk = mend(choices, goal, points, MENDING_SHARE * base_work(len(points)), rng)
    return Start.of(walk) if walk.is_valid else None


def draw_towards(start: Start, points: Floats, rng: np.random.Generator) -> Start:
    """Where valid plans are rare: move the blocks of a known one as near the points as it stays valid."""
    if start.representation is None or start.genes is None:
        return start
    representation = start.representation
    walk = representation.walk(
        start.genes, tether_goal(representation.site, points, np.ones(len(points))), rng
    )
    return Start.of(walk.run(MENDING, DRAWING_SHARE * base_work(len(points))))

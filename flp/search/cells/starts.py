"""Valid plans that follow a scatter plot, for CRAFT and annealing to start from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flp.model.arrays import Floats
from flp.model.owners import Owners
from flp.search.cells.chain import Chain, Representation, base_work
from flp.search.cells.objective import cost_of, target_objective
from flp.search.cells.repair import REPAIR, repair
from flp.search.cells.segments import Records
from flp.search.stopping import Checkpoint

# Of the base work. Both are small, as RotLinks pays them at every angle.
REPAIR_SHARE, PULLING_SHARE = 0.15, 0.02


@dataclass(frozen=True)
class Start:
    """A valid plan. One that no search made, such as today's, has no representation and no encoding."""

    owners: Owners
    cost: float
    representation: Representation | None = None
    encoding: Records | None = None

    @classmethod
    def of(cls, chain: Chain) -> Start:
        owners, representation = chain.owners(), chain.representation
        return cls(owners, cost_of(representation.instance, owners), representation, chain.encoding)


def follow_points(
    choices: Sequence[Representation], points: Floats, rng: np.random.Generator, checkpoint: Checkpoint
) -> Start | None:
    """Construct a plan from a point for each block, and change it until it is valid. Flows play no part."""
    objective = target_objective(choices[0].instance, points, np.ones(len(points)))
    for chain in repair(choices, objective, points, REPAIR_SHARE * base_work(len(points)), rng):
        if chain.is_valid:
            return Start.of(chain)
        if not checkpoint():
            break
    return None


def pull_towards(start: Start, points: Floats, rng: np.random.Generator, checkpoint: Checkpoint) -> Start:
    """Where valid plans are rare: move the blocks of a known one as near the points as it stays valid."""
    representation = start.representation
    if representation is None or start.encoding is None:
        return start
    objective = target_objective(representation.instance, points, np.ones(len(points)))
    chain = representation.chain(start.encoding, objective, rng)
    return Start.of(chain.run(REPAIR, PULLING_SHARE * base_work(len(points)), checkpoint))

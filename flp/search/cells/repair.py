"""The quickest way to a valid plan: many short chains that put faults first."""

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from flp.model.arrays import Floats
from flp.search.cells.chain import Chain, Representation, Schedule, base_work
from flp.search.cells.objective import Objective

# Hot throughout, so that no fault freezes, and with a penalty that outweighs the objective.
REPAIR = Schedule(hot=0.8, cold=0.8, penalty=3.0, penalty_growth=1.02)
DRIFT = 0.2  # how much further, in sides of a block, each new construction strays from the points
TURNS = (0, -1, 0)  # of the choices: the surer one has two for each of the other's
SHORTEST_SHARE = 0.015  # of the base work: enough for most constructions, and cheap to lose


def repair(
    choices: Sequence[Representation],
    objective: Objective,
    points: Floats,
    work: float,
    rng: np.random.Generator,
) -> Iterator[Chain]:
    """Yield the chain in hand after each short step, until one is valid or the work is spent.

    A chain that is not valid soon is usually stuck, so lengths follow the restart sequence of Luby,
    Sinclair and Zuckerman.
    """
    instance = choices[0].instance
    for attempt in count():
        if work <= 0:
            return
        representation = choices[TURNS[attempt % len(TURNS)]]
        strayed = points + rng.normal(0, DRIFT * attempt * instance.side, points.shape)
        chain = representation.chain(representation.construct(strayed, rng), objective, rng)
        length = _luby(attempt // len(TURNS) + 1) * shortest_chain(len(points))
        work -= length
        for _ in chain.cool(REPAIR, length, until_valid=True):
            yield chain
        if chain.is_valid:
            return


def shortest_chain(blocks: int) -> float:
    return SHORTEST_SHARE * base_work(blocks)


def _luby(position: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, 1, …"""
    power = 1 << position.bit_length()
    return power // 2 if position == power - 1 else _luby(position - power // 2 + 1)

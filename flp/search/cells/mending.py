"""The quickest way to a valid plan: many short walks that put faults first."""

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from flp.model.arrays import Floats
from flp.search.cells.goal import Goal
from flp.search.cells.walk import Representation, Schedule, Walk, base_work

MENDING = Schedule(hot=0.8, cold=0.8, penalty=3.0, stiffening=1.02)
DRIFT = 0.2  # how much further, in sides of a block, each new sketch strays from the points


def mend(
    choices: Sequence[Representation], goal: Goal, points: Floats, work: float, rng: np.random.Generator
) -> Iterator[Walk]:
    """Yield the walk in hand after each short step, until one is valid or the work is spent.

    A walk that is not valid soon is usually stuck, so lengths follow the restart sequence of Luby,
    Sinclair and Zuckerman. The first choice has two turns for each of the second's.
    """
    site = choices[0].site
    for attempt in count():
        if work <= 0:
            return
        representation = choices[-1 if attempt % 3 == 1 else 0]
        strayed = points + rng.normal(0, DRIFT * attempt * site.side, points.shape)
        walk = representation.walk(representation.sketch(strayed, rng), goal, rng)
        length = _luby(attempt // 3 + 1) * shortest_walk(len(points))
        work -= length
        for _ in walk.cool(MENDING, length, until_valid=True):
            yield walk
        if walk.is_valid:
            return


def shortest_walk(blocks: int) -> float:
    return 0.015 * base_work(blocks)


def _luby(position: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, 1, …"""
    power = 1 << position.bit_length()
    return power // 2 if position == power - 1 else _luby(position - power // 2 + 1)

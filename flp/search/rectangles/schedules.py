"""The annealers' schedules and move odds, in the units of `Instance`.

They were tuned together by an evolution strategy, on generated halls, the shop and some published problems.
"""

from dataclasses import replace

import numpy as np

from flp.search.rectangles.annealing import Schedule
from flp.search.rectangles.instance import Instance
from flp.search.rectangles.moves import Move

FULL = 0.985  # fill from which free rectangles can no longer pass each other
PRICES_PER_LEAF = 4  # units of `price_work` that take as long as laying out a leaf

OPEN_FLOOR = Schedule(
    temperatures=(0.19, 0.009),
    penalties=(0.15, 9),
    tolerances=(2, 0.003),
    moves={
        Move.SHIFT: 32,
        Move.RESHAPE: 20,
        Move.ABUT: 27,
        Move.ABUT_OBSTACLE: 1,
        Move.JUMP: 1,
        Move.EXCHANGE: 16,
        Move.ROW_INSERT: 1,
        Move.ROW_EXCHANGE: 1,
        Move.ROW_SHIFT: 1,
    },
)
ALONG_AISLES = Schedule(
    temperatures=(0.3, 0.012),
    penalties=(0.4, 15),
    tolerances=(2, 0.003),
    moves={
        Move.SHIFT: 22,
        Move.RESHAPE: 6,
        Move.ABUT: 12,
        Move.ABUT_OBSTACLE: 12,
        Move.JUMP: 1,
        Move.EXCHANGE: 22,
        Move.ROW_INSERT: 10,
        Move.ROW_EXCHANGE: 10,
        Move.ROW_SHIFT: 5,
    },
)
# From a valid packing of a full floor, with penalties that keep it valid.
PACKED = Schedule(
    (0.12, 0.012),
    (30, 60),
    (0.01, 0.003),
    {Move.EXCHANGE: 80, Move.ABUT: 10, Move.RESHAPE: 5, Move.ROW_EXCHANGE: 5},
)
SLICING_TEMPERATURES = 0.3, 0.04


def from_scratch(instance: Instance, rng: np.random.Generator) -> Schedule:
    """Dense flows press on a whole plan at once, so they need stiffer penalties from the start."""
    usual = ALONG_AISLES if instance.aisles else OPEN_FLOOR
    pressure = instance.pressure ** rng.uniform(0.5, 1.2)
    return replace(usual, penalties=(usual.penalties[0] * pressure, usual.penalties[1] * pressure**0.5))


def tail(schedule: Schedule, share: float) -> Schedule:
    """The last share of a schedule, which reworks a plan and keeps its outline."""

    def later(ends: tuple[float, float]) -> tuple[float, float]:
        return ends[1] * (ends[0] / ends[1]) ** share, ends[1]

    return Schedule(
        later(schedule.temperatures), later(schedule.penalties), later(schedule.tolerances), schedule.moves
    )


def mending(schedule: Schedule, attempt: int) -> Schedule:
    cold, stiff = schedule.temperatures[1], schedule.penalties[1]
    moves = {**schedule.moves, Move.JUMP: 8, Move.ABUT_OBSTACLE: 10}
    return Schedule((cold * 2**attempt, cold), (stiff, stiff * 2**attempt), (1e-3, 1e-4), moves)


def after_slicing(instance: Instance) -> Schedule:
    return tail(ALONG_AISLES if instance.aisles else OPEN_FLOOR, 0.4)

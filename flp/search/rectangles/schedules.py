"""The annealers' schedules and move odds, in the units of `ScaledProblem`.

They were tuned together by an evolution strategy, on generated halls, the shop and some published problems.
"""

from dataclasses import replace

import numpy as np

from flp.search.rectangles.annealing import Cooling
from flp.search.rectangles.instance import ScaledProblem
from flp.search.rectangles.moves import Move

FULL = 0.985  # fill from which free rectangles can no longer pass each other

# The last share of a schedule that a chain takes: the less, the more it keeps of its start.
REHEATS = ((0.6, 0.9), (0.4, 0.7))  # drawn between these, in each round of a search
FROM_TODAY, FROM_PLOT, FROM_TREE = 0.4, 0.7, 0.4
HOMING = 12  # the weight of going home among the moves, where it saves a move's cost or frees one
# Powers of `pressure` that stiffen the penalties. The first is drawn, since no one value suits every problem.
FIRST_STIFFENING, LAST_STIFFENING = (0.5, 1.2), 0.5
MENDING_MOVES = {Move.JUMP: 8, Move.ABUT_OBSTACLE: 10}  # a facility that is stuck needs a gap elsewhere
MENDING_TOLERANCES = (1e-3, 1e-4)  # so low that the linear programme can take up what is left

OPEN_FLOOR = Cooling(
    temperatures=(0.18, 0.009),
    penalties=(0.15, 8),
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
ALONG_AISLES = Cooling(
    temperatures=(0.38, 0.007),
    penalties=(0.13, 11),
    tolerances=(2, 0.003),
    moves={
        Move.SHIFT: 15,
        Move.RESHAPE: 7,
        Move.ABUT: 15,
        Move.ABUT_OBSTACLE: 9,
        Move.JUMP: 1,
        Move.EXCHANGE: 38,
        Move.ROW_INSERT: 5,
        Move.ROW_EXCHANGE: 5,
        Move.ROW_SHIFT: 5,
    },
)
# From a valid packing of a full floor, with penalties that keep it valid.
PACKED = Cooling(
    (0.12, 0.012),
    (30, 60),
    (0.01, 0.003),
    {Move.EXCHANGE: 80, Move.ABUT: 10, Move.RESHAPE: 5, Move.ROW_EXCHANGE: 5},
)

TREE_MOVES = 2_700  # for each facility, in a first chain
# A reheated tree has settled after this many first chains, or, if large, after factor × count ** power moves.
SETTLED_CHAINS, SETTLED_FACTOR, SETTLED_POWER = 1.3, 40, 2.5
# For each round, the first and last temperature, and the powers of `pressure` by which they are lower.
TREE_ROUNDS = (((0.22, 0.05), (0.15, 0.4)), ((0.15, 0.035), (0.4, 0.55)), ((0.14, 0.025), (0.52, 0.78)))


def from_scratch(instance: ScaledProblem, rng: np.random.Generator) -> Cooling:
    """Dense flows press on a whole plan at once, so they need stiffer penalties from the start."""
    usual = ALONG_AISLES if instance.aisles else OPEN_FLOOR
    pressure = instance.pressure ** rng.uniform(*FIRST_STIFFENING)
    first, last = usual.penalties
    return replace(usual, penalties=(first * pressure, last * pressure**LAST_STIFFENING))


def tail(schedule: Cooling, share: float) -> Cooling:
    """The last share of a schedule, which reworks a plan and keeps its outline."""

    def later(ends: tuple[float, float]) -> tuple[float, float]:
        return ends[1] * (ends[0] / ends[1]) ** share, ends[1]

    return Cooling(
        later(schedule.temperatures), later(schedule.penalties), later(schedule.tolerances), schedule.moves
    )


def mending(schedule: Cooling, attempt: int) -> Cooling:
    """For a plan that still breaks a rule: each attempt starts twice as warm and ends twice as stiff."""
    cold, stiff = schedule.temperatures[1], schedule.penalties[1]
    moves = {**schedule.moves, **MENDING_MOVES}
    return Cooling((cold * 2**attempt, cold), (stiff, stiff * 2**attempt), MENDING_TOLERANCES, moves)


def tree_temperatures(instance: ScaledProblem) -> list[tuple[float, float]]:
    """Among dense flows an exchange changes less, since most of its gains and losses cancel."""
    pressure = instance.pressure
    return [(hot / pressure**first, cold / pressure**last) for (hot, cold), (first, last) in TREE_ROUNDS]


def longest_reheat(instance: ScaledProblem) -> float:
    """Moves, beyond which a tree has settled."""
    return max(SETTLED_CHAINS * TREE_MOVES * instance.count, SETTLED_FACTOR * instance.count**SETTLED_POWER)

"""The annealer's temperatures, penalties and move odds, in the units of `state.py`.

They were tuned on generated plants, roomy and tight, with aisles drawn and laid.
"""

from flp.search.fronts.annealing import Regime
from flp.search.fronts.moves import Move
from flp.search.fronts.state import ALONG_AISLES, Tables

FROM_SCRATCH = Regime(
    temperatures=(1.2, 0.01),
    penalties=(0.4, 6),
    tolerances=(1, 0.001),
    moves={
        Move.SHIFT: 6,
        Move.PUSH: 13,
        Move.SLIDE: 10,
        Move.ALIGN: 4,
        Move.TURN: 5,
        Move.TO_AISLE: 15,
        Move.BESIDE: 15,
        Move.ABUT: 8,
        Move.EXCHANGE: 20,
        Move.JOG: 4,
        Move.JUMP: 2,
    },
)
RESHAPING = 25  # the weight of that move, if all facilities are rooms
HOMING = 8  # that of going home, where it saves a move's cost or frees one
MENDING_JUMPS = 10  # a facility that is stuck needs a gap elsewhere


def from_scratch(tables: Tables, has_homes: bool = False) -> Regime:
    """With only the moves that can do anything on these tables."""
    moves = dict(FROM_SCRATCH.moves)
    moves[Move.RESHAPE] = RESHAPING * float((tables.facilities["quarter_area"] > 0).mean())
    if tables.scalars.metric < ALONG_AISLES:
        moves[Move.TO_AISLE] = moves[Move.JOG] = 0
    if has_homes:
        moves[Move.GO_HOME] = HOMING
    return Regime(FROM_SCRATCH.temperatures, FROM_SCRATCH.penalties, FROM_SCRATCH.tolerances, moves)


def mending(regime: Regime, attempt: int) -> Regime:
    """For a plan that still breaks a rule: each attempt starts warmer, and ends stiffer."""
    cold, stiff, tolerance = regime.temperatures[1], regime.penalties[1], regime.tolerances[1]
    moves = {**regime.moves, Move.JUMP: MENDING_JUMPS}
    return Regime((cold * 3**attempt, cold), (stiff, stiff * 3**attempt), (tolerance, tolerance), moves)

"""What the annealers of both representations share: a chain's state, and the rule that accepts a move.

A chain may pass through invalid plans. It minimises score + penalty × fault, where the score is the
cost plus a small charge for irregular outlines, and it remembers only plans without a fault.
"""

import math
from typing import Any

import numpy as np

from flp.compiled import helper
from flp.compiled.rng import Stream, uniform

CHAIN_STATE = np.dtype(
    [
        ("outline_price", np.float64),  # the charge for one step in an outline
        ("penalty", np.float64),  # for one fault
        ("penalty_growth", np.float64),  # the factor by which the penalty moves after each temperature
        ("enough", np.float64),  # the chain stops at a valid plan that scores less
        ("best", np.float64),  # the lowest score of a valid plan
        ("least_fault", np.float64),
        ("total_change", np.float64),  # Σ |change in score| over the moves tried
        # Where a kernel left off, so that a pause changes no result:
        ("score", np.float64),
        ("fault", np.float64),
        ("valid", np.int64),  # trials at this temperature that began on a valid plan
        ("suspect", np.int64),  # boxes only: the last block seen to overlap
        ("until_reweighting", np.int64),  # boxes only: in moves
    ]
)
VALID_SHARE = 0.25  # of a chain's time in valid plans; more keeps blocks from passing each other
LEAST_PENALTY, MOST_PENALTY = 0.01, 1e4  # so that the penalty can come back within a schedule
HOPELESS = 14  # a rise of so many temperatures has odds below one in a million, and is spared the draw
NOISE = 1e-9  # in a running score, which is about 1 for each block


@helper
def metropolis(rise: float, temperature: float, stream: Stream) -> bool:
    """Whether to accept a move that raises the penalised score by so much."""
    return rise <= 0 or (rise < HOPELESS * temperature and uniform(stream) < math.exp(-rise / temperature))


@helper
def update_best(state: Any, score: float, fault: float) -> bool:
    """Write a plan's figures to `state` if they are the best, by score or else by fault, and say if so."""
    if fault > 0:
        closer = fault < state.least_fault
        state.least_fault = min(fault, state.least_fault)
        return closer
    better = score < state.best - NOISE
    if better:
        state.best, state.least_fault = score, 0.0
    return better


@helper
def adapt_penalty(state: Any, trials: int) -> None:
    """End a temperature of so many trials: raise the penalty if too few were valid, and else lower it."""
    factor = state.penalty_growth if state.valid / trials < VALID_SHARE else 1 / state.penalty_growth
    state.penalty, state.valid = min(max(state.penalty * factor, LEAST_PENALTY), MOST_PENALTY), 0

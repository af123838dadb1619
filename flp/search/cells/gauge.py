"""What the annealers of both representations share: their readings, and the price of a fault.

A walk may pass through invalid plans. It minimises score + penalty × fault, where the score is the
cost plus a small charge for untidy outlines, and it remembers only plans without a fault.
"""

import math
from typing import Any

import numpy as np

from flp.compiled import helper
from flp.compiled.rng import Stream, uniform

GAUGE = np.dtype(
    [
        ("tidiness", np.float64),  # the charge for one step in an outline
        ("penalty", np.float64),
        ("stiffening", np.float64),  # the factor by which the penalty moves after each round
        ("enough", np.float64),  # the walk stops at a valid plan that scores less
        ("best", np.float64),  # the lowest score of a valid plan
        ("least_fault", np.float64),
        ("movement", np.float64),  # Σ |change in score| over the moves tried
    ]
)
VALID_SHARE = 0.25  # of its time that a walk should spend in valid plans
LEAST_PENALTY, MOST_PENALTY = 0.01, 1e4


@helper
def accepts(gauge: Any, change: float, fault_change: float, temperature: float, stream: Stream) -> bool:
    gauge.movement += abs(change)
    rise = change + gauge.penalty * fault_change
    return rise <= 0 or (rise < 14 * temperature and uniform(stream) < math.exp(-rise / temperature))


@helper
def is_record(gauge: Any, score: float, fault: float) -> bool:
    """Note a plan, and say whether it is the best so far: the lowest score, or failing that, fault."""
    if fault > 0:
        closer = fault < gauge.least_fault
        gauge.least_fault = min(fault, gauge.least_fault)
        return closer
    better = score < gauge.best - 1e-9
    if better:
        gauge.best, gauge.least_fault = score, 0.0
    return better


@helper
def adapt_penalty(gauge: Any, valid_share: float) -> None:
    factor = gauge.stiffening if valid_share < VALID_SHARE else 1 / gauge.stiffening
    gauge.penalty = min(max(gauge.penalty * factor, LEAST_PENALTY), MOST_PENALTY)

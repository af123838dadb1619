"""Drawing among an annealer's moves by their weights."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from flp.model.arrays import Floats, Ints

WHEEL = 256  # slots among which the moves' weights are shared out
PARTNERS = 16  # drawn for each facility in proportion to its links


def wheel_of(weights: Mapping[Any, float]) -> Ints:
    """Each move as many times as its weight deserves."""
    shares = np.cumsum(list(weights.values()))
    return np.array(list(weights))[np.searchsorted(shares, (np.arange(WHEEL) + 0.5) / WHEEL * shares[-1])]


def partners_of(links: Floats) -> Ints:
    """(n, PARTNERS): for each facility, the others as often as their links with it deserve."""
    shares = np.cumsum(np.maximum(links, 0) + 1e-9, axis=1)
    marks = (np.arange(PARTNERS) + 0.5) / PARTNERS
    return np.array([np.searchsorted(row, marks * row[-1]) for row in shares])

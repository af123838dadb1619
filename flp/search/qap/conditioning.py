"""Shorter stand-ins for the huge distances by which a table says "no route".

Beside such a figure, the ordinary ones drown in the rounding of a kernel's running sums. Both remedies
only shorten distances, and only where no weight is negative, so a lower bound stays one.
"""

import math

import numpy as np

from flp.model.arrays import Floats
from flp.model.owners import places_of
from flp.model.problem import Problem

NO_ROUTE_FROM = 1e10  # shorter distances leave a search enough digits for the ordinary ones


def narrowed_distances(problem: Problem) -> Floats | None:
    """The table with each jump to a huge distance narrowed to what no saving on shorter ones can outweigh."""
    table, lightest = _table_and_lightest(problem)
    if table is None or table.max() < NO_ROUTE_FROM:
        return None
    values, ranks = np.unique(table, return_inverse=True)
    enough = (
        2 * (problem.total_weight * np.append(0, values[:-1]) + sum(problem.move_charges.values())) / lightest
    )
    is_jump = (values >= NO_ROUTE_FROM) & (enough > 0) & (enough < values)
    factors = np.cumprod(np.divide(enough, values, out=np.ones(len(values)), where=is_jump))
    return np.minimum(values, np.ceil(values * factors))[ranks].reshape(table.shape)


def capped_distances(problem: Problem, cost: float) -> Floats | None:
    """The table cut off at a length that no layout of at most this cost can use."""
    table, lightest = _table_and_lightest(problem)
    return None if table is None else np.minimum(table, math.floor(2 * cost / lightest) + 1.0)


def _table_and_lightest(problem: Problem) -> tuple[Floats | None, float]:
    weights = problem.weights
    if problem.floor.is_grid or weights.min() < 0 or not weights.any():
        return None, 0.0
    return places_of(problem).distances, float(weights[weights > 0].min())

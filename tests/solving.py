"""Small problems under the metric `travel`, and short searches whose plans the independent checker judges."""

import numpy as np

import flp
from benchmarks.checking import checked_cost
from flp.engines.few_moves import best_by_limit, options_of, search_few_moves
from flp.engines.workers import threads


def solved(problem, **options):
    result = flp.solve(problem, **{"runs": 1, "workers": 1} | options)
    checked_cost(problem, result)
    return result


def frontier(problem, most):
    """What "Move only a few" offers, by the limit on moves."""
    with threads(1) as workers:
        *_, (layouts, _) = search_few_moves(workers, problem, most, seed=0)
    return best_by_limit(options_of(problem, layouts), most)


def chain(count):
    """The weights of a flow from each to the next."""
    return np.diag(10.0 + np.arange(count - 1), 1)


def scaled(rectangle, scale, origin):
    x, y, width, length = (scale * figure for figure in rectangle)
    return origin + x, origin + y, width, length

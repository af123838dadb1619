"""The best placement within a limit on moves, by trying them all."""

import itertools
import math
from collections.abc import Generator

import numpy as np

from flp.model.arrays import Ints
from flp.search.qap.assignment import Assignment
from flp.search.qap.few_moves import Today

MOST_WORK = 5e8  # entries added up: about a second
MOST_ORDERS = 400_000  # of one set of movers, which are held at once
WORK_PER_STEP = 1e7


def best_within(
    assignment: Assignment, today: Today, limit: int, incumbent: Ints
) -> Generator[None, None, tuple[Ints, bool]]:
    """Each set of `limit` facilities takes its own and the empty places in every order.

    Returns the best placement, and whether all were tried, which is not begun if they are too many.
    """
    (count, places), homes = assignment.size, today.homes[:-1]
    limit, homeless = min(limit, count), np.flatnonzero(homes < 0)
    others, empty = np.flatnonzero(homes >= 0).tolist(), places - count
    orders = math.perm(limit + empty, limit)
    work = 3 * count + np.count_nonzero(assignment.weights) // 2 + 1
    if orders > MOST_ORDERS or math.comb(len(others), limit - len(homeless)) * orders * work > MOST_WORK:
        return incumbent, False
    table = np.array(list(itertools.permutations(range(limit + empty), limit)), np.int64).reshape(
        orders, limit
    )
    unused = np.setdiff1d(np.arange(places), today.start)
    sets = itertools.combinations(others, limit - len(homeless))
    least = assignment.cost(incumbent)
    while batch := list(itertools.islice(sets, math.ceil(WORK_PER_STEP / (orders * work)))):
        movers = np.array([(*homeless, *each) for each in batch], np.int64).reshape(len(batch), limit)
        offered = np.hstack([today.start[movers], np.tile(unused, (len(batch), 1))])
        placements = np.tile(today.start, (len(batch), orders, 1))
        np.put_along_axis(placements, movers[:, None], offered[:, table], axis=2)
        costs = assignment.costs(placements := placements.reshape(len(batch) * orders, count))
        if costs.min() < least - assignment.tolerance:
            incumbent, least = placements[costs.argmin()].copy(), costs.min()
        yield
    return incumbent, True

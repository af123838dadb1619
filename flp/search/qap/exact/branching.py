"""Depth-first branch and bound, with the Gilmore–Lawler bound at each node.

Facilities are placed in a fixed order, the best connected first. A node's linear assignment also
bounds each of its children, by the reduced cost of the place that the child takes.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel
from flp.model.arrays import Floats, Ints
from flp.search.qap.assignment import Assignment

MAX_FACILITIES, MAX_PLACES = 16, 64
PATIENT_UP_TO = 12  # facilities; above it a proof is a long shot, worth only a brief try
PATIENT_STEPS, BRIEF_STEPS = 250, 30
WORK_PER_STEP = 3_000_000  # about 15 ms


class Tree(NamedTuple):
    """The search's stack. Facility d is placed at depth d."""

    weights: Floats  # (terms, n, n)
    distances: Floats  # (terms, m, m)
    nearest: Ints  # (terms, m, m): for each place, all places by their distance to it
    ranked: Floats  # (n, terms, n, n): at each depth, each row's weights to the unplaced, descending
    linear: Floats  # (n + 1, n, m): at each depth, a facility's cost at a place towards those placed
    fixed: Floats  # (n + 1,): at each depth, the cost among those placed
    children: Floats  # (n + 1, m): the bound on each place not yet tried at each depth
    placement: Ints
    used: Ints  # (m,)
    best: Ints
    scratch: Floats  # (n + 4, m + 1)
    numbers: Ints  # (4, m + 1), also scratch space


def branch_and_bound(assignment: Assignment, incumbent: Ints) -> Generator[None, None, tuple[Ints, bool]]:
    """Returns the best placement found, and whether the whole tree was searched."""
    count, places = assignment.size
    if count > MAX_FACILITIES or places > MAX_PLACES:
        return incumbent, False
    order = _branching_order(assignment)
    tree = _new_tree(assignment, order, incumbent)
    # Where costs come in steps, only a whole step counts as better.
    margin = max(assignment.tolerance, 0.99 / math.prod(assignment.scales) if assignment.scales else 0)
    depth, cost = 0, assignment.cost(incumbent) - assignment.constant
    for _ in range(PATIENT_STEPS if count <= PATIENT_UP_TO else BRIEF_STEPS):
        depth, cost = _explore(tree, depth, cost, margin, WORK_PER_STEP)
        if depth < 0:
            break
        yield
    return tree.best[np.argsort(order)], depth < 0


def _branching_order(assignment: Assignment) -> list[int]:
    strength = np.abs(assignment.weights).sum(axis=0)
    score, order = strength.sum(axis=1) + np.ptp(assignment.linear, axis=1), []
    for _ in strength:
        order.append(int(score.argmax()))
        score += 2 * strength[order[-1]]
        score[order[-1]] = -np.inf
    return order


def _new_tree(assignment: Assignment, order: list[int], incumbent: Ints) -> Tree:
    count, places = assignment.size
    weights = np.ascontiguousarray(assignment.weights[:, order][:, :, order])
    ranked = np.zeros((count, *weights.shape))
    for depth in range(count):
        for i in range(depth, count):
            others = np.delete(weights[:, i, depth:], i - depth, axis=1)
            ranked[depth, :, i, : count - depth - 1] = np.sort(others)[:, ::-1]
    linear, children = np.zeros((count + 1, count, places)), np.full((count + 1, places), np.inf)
    linear[0] = assignment.linear[order]
    children[0, assignment.symmetries.min(axis=0)] = -np.inf  # one place from each set of mirror images
    nearest = np.ascontiguousarray(np.argsort(assignment.distances, axis=1).transpose(0, 2, 1))
    return Tree(
        weights, assignment.distances, nearest, ranked, linear, np.zeros(count + 1), children,
        np.zeros(count, np.int64), np.zeros(places, np.int64), incumbent[order],
        np.zeros((count + 4, places + 1)), np.zeros((4, places + 1), np.int64),
    )  # fmt: skip


@lean_kernel
def _explore(tree: Tree, depth: int, best_cost: float, margin: float, work: int) -> tuple[int, float]:
    """Go on from `depth`. Returns the depth reached, which is −1 at the end, and the best cost."""
    count, places = len(tree.placement), len(tree.used)
    while depth >= 0 and work > 0:
        place = 0
        for other in range(places):
            if tree.children[depth, other] < tree.children[depth, place]:
                place = other
        if tree.children[depth, place] >= best_cost - margin:
            depth -= 1
            tree.used[tree.placement[max(depth, 0)]] = False
            continue
        tree.children[depth, place], tree.placement[depth] = np.inf, place
        tree.fixed[depth + 1] = tree.fixed[depth] + tree.linear[depth, depth, place]
        if depth + 1 == count:
            if tree.fixed[count] < best_cost:
                best_cost = tree.fixed[count]
                for i in range(count):
                    tree.best[i] = tree.placement[i]
            continue
        for i in range(depth + 1, count):
            for k in range(places):
                cost = tree.linear[depth, i, k]
                for term in range(len(tree.weights)):
                    cost += tree.weights[term, i, depth] * tree.distances[term, place, k]
                tree.linear[depth + 1, i, k] = cost
        tree.used[place] = True
        depth += 1
        _bound_children(tree, depth)
        work -= (count - depth + 2) ** 2 * places
    return depth, best_cost


@inlined
def _bound_children(tree: Tree, depth: int) -> None:
    count, places = len(tree.placement), len(tree.used)
    rows, columns = count - depth, 0
    costs, free, lengths = tree.scratch, tree.numbers[3], tree.scratch[count]
    for place in range(places):
        tree.children[depth, place] = np.inf
        if not tree.used[place]:
            free[columns] = place
            columns += 1
    for column in range(columns):
        place = free[column]
        for row in range(rows):
            costs[row, column] = tree.linear[depth, depth + row, place]
        for term in range(len(tree.weights)):
            found = 0
            for rank in range(places):
                other = tree.nearest[term, place, rank]
                lengths[found] = tree.distances[term, other, place]
                found += other != place and not tree.used[other]
            for row in range(rows):
                for rank in range(rows - 1):
                    weight = tree.ranked[depth, term, depth + row, rank]
                    # A negative weight is cheapest at the far end of the list.
                    costs[row, column] += weight * lengths[rank if weight >= 0 else rank + columns - rows] / 2
    row_prices, column_prices = tree.scratch[count + 1], tree.scratch[count + 2]
    bound = tree.fixed[depth] + _assign(
        costs, rows, columns, row_prices, column_prices, tree.scratch[count + 3], tree.numbers
    )
    for column in range(columns):
        tree.children[depth, free[column]] = bound + costs[0, column] - row_prices[0] - column_prices[column]


@inlined
def _assign(
    costs: Floats,
    rows: int,
    columns: int,
    row_prices: Floats,
    column_prices: Floats,
    slack: Floats,
    numbers: Ints,
) -> float:
    """The least cost of a column for each row, by shortest augmenting paths. Sets the dual prices."""
    owner, previous, seen = numbers[0], numbers[1], numbers[2]
    total = 0.0
    for column in range(columns + 1):
        owner[column], column_prices[column] = -1, 0.0
    for row in range(rows):
        for column in range(columns + 1):
            slack[column], seen[column] = np.inf, False
        owner[columns], row_prices[row], current = row, 0.0, columns  # a spare column starts the path
        while owner[current] >= 0:
            seen[current], holder, step, following = True, owner[current], np.inf, 0
            for column in range(columns):
                if not seen[column]:
                    reduced = costs[holder, column] - row_prices[holder] - column_prices[column]
                    if reduced < slack[column]:
                        slack[column], previous[column] = reduced, current
                    if slack[column] < step:
                        step, following = slack[column], column
            for column in range(columns + 1):
                if seen[column]:
                    row_prices[owner[column]] += step
                    column_prices[column] -= step
                else:
                    slack[column] -= step
            total, current = total + step, following
        while current != columns:
            owner[current], current = owner[previous[current]], previous[current]
    return total

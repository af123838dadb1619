"""Depth-first branch and bound, with the Gilmore–Lawler bound at each node.

Facilities are placed in a fixed order, the best connected first. A node's linear assignment also
bounds each of its children, by the reduced cost of the place that the child takes.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from flp.compiled import inlined, lean_kernel, signed
from flp.model.arrays import Floats, Ints
from flp.search.qap.assignment import Assignment

MOST_FACILITIES, MOST_PLACES = 16, 64  # beyond these the tree is too large to finish in seconds
THOROUGH_UP_TO = 12  # facilities; above it a proof is a long shot, worth only a brief try
THOROUGH_STEPS, BRIEF_STEPS = 250, 30  # some seconds, and half a second
WORK_PER_STEP = 3_000_000  # about 15 ms


class Stack(NamedTuple):
    """The search's stack. Facility d is placed at depth d."""

    weights: Floats  # (terms, n, n)
    distances: Floats  # (terms, m, m)
    nearest: Ints  # (terms, m, m): for each place, all places by their distance to it
    ranked: Floats  # (n, terms, n, n): at each depth, each row's weights to the unplaced, descending
    linear: Floats  # (n + 1, n, m): at each depth, a facility's cost at a place towards those placed
    fixed: Floats  # (n + 1,): at each depth, the cost among those placed
    children: Floats  # (n + 1, m): the bound on each place not yet tried at each depth
    placement: Ints  # (n,)
    used: Ints  # (m,)
    best: Ints  # (n,)
    scratch: Floats  # (n + 4, m + 1)
    numbers: Ints  # (4, m + 1), also scratch space


def branch_and_bound(assignment: Assignment, incumbent: Ints) -> Generator[None, None, tuple[Ints, bool]]:
    """Returns the best placement found, and whether the whole tree was searched."""
    count, places = assignment.size
    if count > MOST_FACILITIES or places > MOST_PLACES:
        return incumbent, False
    order = _branching_order(assignment)
    stack = _new_stack(assignment, order, incumbent)
    # Where costs come in steps, only a whole step counts as better.
    margin = max(assignment.tolerance, 0.99 / math.prod(assignment.scales) if assignment.scales else 0)
    depth, cost = 0, assignment.cost(incumbent) - assignment.constant
    for _ in range(THOROUGH_STEPS if count <= THOROUGH_UP_TO else BRIEF_STEPS):
        depth, cost = _explore(stack, depth, cost, margin, WORK_PER_STEP)
        if depth < 0:
            break
        yield
    return stack.best[np.argsort(order)], depth < 0


def _branching_order(assignment: Assignment) -> list[int]:
    strength = np.abs(assignment.weights).sum(axis=0)
    score, order = strength.sum(axis=1) + np.ptp(assignment.linear, axis=1), []
    for _ in strength:
        order.append(int(score.argmax()))
        score += 2 * strength[order[-1]]  # links to those placed bound more tightly than the rest
        score[order[-1]] = -np.inf
    return order


def _new_stack(assignment: Assignment, order: list[int], incumbent: Ints) -> Stack:
    count, places = assignment.size
    weights = np.ascontiguousarray(assignment.weights[:, order][:, :, order])
    ranked = np.zeros((count, *weights.shape))
    for depth in range(count):
        for i in range(depth, count):
            others = np.delete(weights[:, i, depth:], i - depth, axis=1)
            ranked[depth, :, i, : count - depth - 1] = np.sort(others)[:, ::-1]
    linear = np.zeros((count + 1, count, places))
    children = np.full((count + 1, places), np.inf)
    linear[0] = assignment.linear[order]
    children[0, assignment.symmetries.min(axis=0)] = -np.inf  # one place from each set of mirror images
    nearest = np.ascontiguousarray(np.argsort(assignment.distances, axis=1).transpose(0, 2, 1))
    return Stack(
        weights=weights,
        distances=assignment.distances,
        nearest=nearest,
        ranked=ranked,
        linear=linear,
        fixed=np.zeros(count + 1),
        children=children,
        placement=np.zeros(count, np.int64),
        used=np.zeros(places, np.int64),
        best=incumbent[order],
        scratch=np.zeros((count + 4, places + 1)),
        numbers=np.zeros((4, places + 1), np.int64),
    )


@lean_kernel
def _explore(stack: Stack, depth: int, best_cost: float, margin: float, work: int) -> tuple[int, float]:
    """Go on from `depth`. Returns the depth reached, which is −1 at the end, and the best cost.

    Written in place: the stack, from `linear` on.
    """
    count, places = len(stack.placement), len(stack.used)
    while depth >= 0 and work > 0:
        place = 0
        for other in range(places):
            if stack.children[depth, other] < stack.children[depth, place]:
                place = other
        if stack.children[depth, place] >= best_cost - margin:
            depth -= 1
            stack.used[stack.placement[max(depth, 0)]] = False
            continue
        stack.children[depth, place], stack.placement[depth] = np.inf, place
        stack.fixed[depth + 1] = stack.fixed[depth] + stack.linear[depth, depth, place]
        if depth + 1 == count:
            if stack.fixed[count] < best_cost:
                best_cost = stack.fixed[count]
                for i in range(count):
                    stack.best[i] = stack.placement[i]
            continue
        for i in range(depth + 1, count):
            for k in range(places):
                cost = stack.linear[depth, i, k]
                for term in range(len(stack.weights)):
                    cost += stack.weights[term, i, depth] * stack.distances[term, place, k]
                stack.linear[depth + 1, i, k] = cost
        stack.used[place] = True
        depth += 1
        _bound_children(stack, depth)
        work -= (count - depth + 2) ** 2 * places
    return depth, best_cost


@inlined
def _bound_children(stack: Stack, depth: int) -> None:
    """Write `children[depth]`: the bound on each free place for the next facility."""
    count, places = len(stack.placement), len(stack.used)
    rows, columns = count - depth, signed(0)
    costs, free, lengths = stack.scratch, stack.numbers[3], stack.scratch[count]
    for place in range(places):
        stack.children[depth, place] = np.inf
        if not stack.used[place]:
            free[columns] = place
            columns += 1
    for column in range(columns):
        place = free[column]
        for row in range(rows):
            costs[row, column] = stack.linear[depth, depth + row, place]
        for term in range(len(stack.weights)):
            found = 0
            for rank in range(places):
                other = stack.nearest[term, place, rank]
                lengths[found] = stack.distances[term, other, place]
                found += other != place and not stack.used[other]
            for row in range(rows):
                for rank in range(rows - 1):
                    weight = stack.ranked[depth, term, depth + row, rank]
                    # A negative weight is cheapest at the far end of the list.
                    costs[row, column] += weight * lengths[rank if weight >= 0 else rank + columns - rows] / 2
    row_prices, column_prices = stack.scratch[count + 1], stack.scratch[count + 2]
    bound = stack.fixed[depth] + _solve_linear_assignment(
        costs, rows, columns, row_prices, column_prices, stack.scratch[count + 3], stack.numbers
    )
    for column in range(columns):
        stack.children[depth, free[column]] = bound + costs[0, column] - row_prices[0] - column_prices[column]


@inlined
def _solve_linear_assignment(
    costs: Floats,
    rows: int,
    columns: int,
    row_prices: Floats,
    column_prices: Floats,
    slack: Floats,
    numbers: Ints,
) -> float:
    """The least cost of a column for each row, by shortest augmenting paths.

    It reads costs[:rows, :columns], and writes the dual prices: (rows,) and (columns + 1,).
    `slack`, (columns + 1,), and `numbers`, (3, columns + 1), are scratch space.
    """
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

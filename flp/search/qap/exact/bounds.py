"""Costs that no layout can go below."""

import math

import numpy as np
import scipy  # which imports its slow parts on their first use
from scipy.linalg import null_space

from flp.model.arrays import Floats
from flp.search.qap.assignment import Assignment

MAX_MATCHED_PLACES = 400  # the stronger bounds solve a linear assignment, in cubic time


def lower_bound(assignment: Assignment, thorough: bool = True) -> float:
    """The best of the bounds below, less what rounding may have added, and raised to a whole step of cost."""
    count, places = assignment.size
    if count == 0:
        return assignment.constant
    bound = _sorted_pairs(assignment)
    if thorough and 2 < places <= MAX_MATCHED_PLACES:
        bound = max(bound, _gilmore_lawler(assignment), _projection(assignment))
    if assignment.scales:
        scale = math.prod(assignment.scales)
        bound = math.ceil((bound - count * assignment.tolerance) * scale) / scale
    elif not assignment.resolves(assignment.constant + bound):
        bound -= count * assignment.tolerance
    if assignment.weights.min() >= 0 and assignment.linear.min() >= 0:
        bound = max(bound, 0.0)
    return assignment.constant + bound


def _sorted_pairs(assignment: Assignment) -> float:
    """The heaviest link over the shortest distance of the floor, the next over the next, and so on."""
    bound = float(assignment.linear.min(axis=1).sum())
    apart = ~np.eye(assignment.size[1], dtype=bool)
    for weights, distances in zip(assignment.weights, assignment.distances, strict=True):
        pulls = np.sort(weights[weights > 0])[::-1]
        pushes = np.sort(weights[weights < 0])
        lengths = np.sort(distances[apart])
        bound += float(pulls @ lengths[: len(pulls)] + pushes @ lengths[::-1][: len(pushes)]) / 2
    return bound


def _gilmore_lawler(assignment: Assignment) -> float:
    """The same pairing for each facility at each place, and then the cheapest assignment of those."""
    count, places = assignment.size
    least = assignment.linear.copy()
    for weights, distances in zip(assignment.weights, assignment.distances, strict=True):
        links = np.hstack([_off_diagonal(weights), np.zeros((count, places - count))])
        least += np.sort(links)[:, ::-1] @ np.sort(_off_diagonal(distances.T)).T / 2
    return _cheapest_assignment(least)


def _projection(assignment: Assignment) -> float:
    """The eigenvalue bound of Hadley, Rendl and Wolkowicz (1992), the stronger one where links are dense."""
    if len(assignment.weights) > 1:
        return -math.inf
    count, places = assignment.size
    weights, distances = np.pad(assignment.weights[0], (0, places - count)) / 2, assignment.distances[0]
    basis = null_space(np.ones((1, places)))
    quadratic = (
        np.linalg.eigvalsh(basis.T @ weights @ basis) @ np.linalg.eigvalsh(basis.T @ distances @ basis)[::-1]
    )
    linear = 2 / places * np.outer(weights.sum(axis=1), distances.sum(axis=1))[:count] + assignment.linear
    bound = quadratic + _cheapest_assignment(linear) - weights.sum() * distances.sum() / places**2
    return float(bound) - 1e-10 * count * assignment.reach  # eigenvalues are not exact


def _off_diagonal(square: Floats) -> Floats:
    return square[~np.eye(len(square), dtype=bool)].reshape(len(square), len(square) - 1)


def _cheapest_assignment(costs: Floats) -> float:
    return float(costs[scipy.optimize.linear_sum_assignment(costs)].sum())

"""Scatter plots from eigenvectors: Hall's and Drezner's spectral plot, and a map of the links' hop counts."""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats
from flp.model.geometry import classical_scaling
from flp.model.owners import places_of
from flp.model.problem import Problem


def laplacian(links: Floats) -> Floats:
    return np.diag(links.sum(axis=1)) - links


def spectral_plot(problem: Problem) -> Floats:
    """(n, 2) points from the second and third eigenvectors of the links' Laplacian."""
    return _by_group(problem, lambda links: _softest_modes(links, _is_narrow(problem)))


def hop_plot(problem: Problem) -> Floats:
    """(n, 2) points as far apart as the fewest links that join them.

    On a long, thin network the third eigenvector only repeats the second, and uneven weights warp
    both. Hop counts suffer from neither.
    """
    return _by_group(problem, _hop_map)


def _hop_map(links: Floats) -> Floats:
    return classical_scaling(csgraph.dijkstra(sparse.csr_array(links), directed=False, unweighted=True))


def _softest_modes(links: Floats, narrow: bool) -> Floats:
    points = np.zeros((len(links), 2))
    wanted = min(1 if narrow else 2, len(links) - 1)  # a second axis would fold a line on a row floor
    points[:, :wanted] = np.linalg.eigh(laplacian(links))[1][:, 1 : wanted + 1]
    return points


def _is_narrow(problem: Problem) -> bool:
    return bool(np.ptp(places_of(problem).points, axis=0).min() == 0)


def _by_group(problem: Problem, plot: Callable[[Floats], Floats]) -> Floats:
    """Plot each connected group by itself, in a square as large as the group, and shelve the squares.

    Taken together, the groups would use up the lowest eigenvectors, each shrinking to a point.
    """
    links = np.maximum(problem.links, 0)
    count, labels = csgraph.connected_components(sparse.csr_array(links), directed=False)
    if count == 1:
        return plot(links)
    groups = sorted((np.flatnonzero(labels == label) for label in range(count)), key=len, reverse=True)
    shelf_width = math.inf if _is_narrow(problem) else math.sqrt(len(links)) * 1.2
    points = np.zeros((len(links), 2))
    left = top = shelf_height = 0.0
    for group in groups:
        side = math.sqrt(len(group))
        if left + side > shelf_width:
            left, top, shelf_height = 0.0, top + shelf_height, 0.0
        own = plot(links[np.ix_(group, group)])
        own = (own - (own.min(axis=0) + own.max(axis=0)) / 2) / (np.ptp(own, axis=0).max() or 1)
        points[group] = own * (side - 0.5) + (
            left + side / 2,
            0 if math.isinf(shelf_width) else top + side / 2,
        )
        left, shelf_height = left + side, max(shelf_height, side)
    return points

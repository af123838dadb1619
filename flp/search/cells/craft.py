"""CRAFT for unequal areas (Armour and Buffa's method, as in Tompkins et al., Facilities Planning)."""

import numpy as np
from scipy import ndimage

from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY, Owners
from flp.search.cells.goal import Goal, distances, spots_of
from flp.search.cells.recut import exchange_first
from flp.search.cells.runs import RUN
from flp.search.cells.site import Site


def craft(site: Site, goal: Goal, owners: Owners) -> Owners:
    """Exchange blocks that are equal in area or adjacent, the best estimate first, until none saves.

    An estimate swaps the two centroids. Unlike in the original, an exchange stands only if the shapes
    stay valid and the true cost falls. Each patch of spare floor takes part as a dummy department.
    """
    count, places = len(site.problem.names), site.cells["is_place"]
    weights = site.problem.links[np.ix_(site.movers, site.order)]
    labels = site.spread(np.where(owners == EMPTY, EMPTY, np.argsort(site.order)[owners]), EMPTY)
    runs, tally = np.empty(4 * len(owners) + 4, RUN), np.zeros(max(labels.shape) + 1, np.int64)
    while True:
        spare = places & ((labels == EMPTY) | (labels >= count))
        patches, patch_count = ndimage.label(spare)
        labels[spare] = patches[spare] + count - 1
        sizes, spots = np.bincount(labels[places]), spots_of(site.floor, labels[places], count + patch_count)
        changes = swap_estimates(weights, distances(site.floor, spots))
        allowed = np.triu(adjacency(labels, len(sizes)) | (sizes[:, None] == sizes), 1)[: len(weights)]
        allowed[:, len(weights) : count] = False
        promising = allowed & (changes < 0)
        pairs = np.ascontiguousarray(np.argwhere(promising)[np.argsort(changes[promising], kind="stable")])
        if not exchange_first(site.ground, goal.network, labels, sizes, spots, pairs, runs, tally):
            return site.owners(labels)


def adjacency(labels: Ints, count: int) -> np.ndarray:
    """Which labels of a (rows, columns) plan share an edge."""
    touching = np.zeros((count + 1, count + 1), bool)  # EMPTY lands in the extra row and column
    touching[labels[1:], labels[:-1]] = touching[labels[:, 1:], labels[:, :-1]] = True
    return (touching | touching.T)[:count, :count]


def swap_estimates(weights: Floats, apart: Floats) -> Floats:
    """The change in cost if each block and each other spot swapped centroids."""
    blocks, count = weights.shape
    cost_at = np.einsum("ij,jk->ik", weights, apart[:count])
    changes = cost_at - cost_at.diagonal()[:, None]
    changes[:, :blocks] += changes[:, :blocks].T + 2 * weights[:, :blocks] * apart[:blocks, :blocks]
    return changes

"""CRAFT for unequal areas (Armour and Buffa's method, as in Tompkins et al., Facilities Planning)."""

from collections.abc import Iterator

import numpy as np
import scipy  # which imports its slow parts on their first use

from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY, Owners
from flp.search.cells.instance import Instance
from flp.search.cells.objective import Objective, centroids_of, distances
from flp.search.cells.recut import make_first_exchange
from flp.search.cells.segments import SEGMENT


def craft(instance: Instance, objective: Objective, owners: Owners) -> Iterator[Owners]:
    """Exchange blocks that are equal in area or adjacent, the best estimate first, until none saves.

    An estimate swaps the two centroids. Unlike in the original, an exchange stands only if the shapes
    stay valid and the true cost falls. Each patch of spare floor takes part as a dummy department.
    Yields the plan before each exchange, and last the one that none improves.
    """
    count, places = len(instance.problem.names), instance.cells["is_place"]
    weights = instance.problem.links[np.ix_(instance.movers, instance.order)]
    labels = instance.spread(np.where(owners == EMPTY, EMPTY, np.argsort(instance.order)[owners]), EMPTY)
    segments, tally = np.empty(4 * len(owners) + 4, SEGMENT), np.zeros(max(labels.shape) + 1, np.int64)
    while True:
        yield instance.owners(labels)
        spare = places & ((labels == EMPTY) | (labels >= count))
        patches, patch_count = scipy.ndimage.label(spare)
        labels[spare] = patches[spare] + count - 1
        sizes = np.bincount(labels[places])
        centroids = centroids_of(instance.floor, labels[places], count + patch_count)
        changes = swap_estimates(weights, distances(instance.floor, centroids))
        allowed = np.triu(adjacency(labels, len(sizes)) | (sizes[:, None] == sizes), 1)[: len(weights)]
        allowed[:, len(weights) : count] = False
        promising = allowed & (changes < 0)
        pairs = np.ascontiguousarray(np.argwhere(promising)[np.argsort(changes[promising], kind="stable")])
        if not make_first_exchange(
            instance.constraints, objective.network, labels, sizes, centroids, pairs, segments, tally
        ):
            return


def adjacency(labels: Ints, count: int) -> np.ndarray:
    """Which labels of a (rows, columns) plan share an edge."""
    touching = np.zeros((count + 1, count + 1), bool)  # EMPTY lands in the extra row and column
    touching[labels[1:], labels[:-1]] = touching[labels[:, 1:], labels[:, :-1]] = True
    return (touching | touching.T)[:count, :count]


def swap_estimates(weights: Floats, apart: Floats) -> Floats:
    """The change in cost if each block swapped centroids with each other block or patch."""
    blocks, count = weights.shape
    cost_at = np.einsum("ij,jk->ik", weights, apart[:count])
    changes = cost_at - cost_at.diagonal()[:, None]
    changes[:, :blocks] += changes[:, :blocks].T + 2 * weights[:, :blocks] * apart[:blocks, :blocks]
    return changes

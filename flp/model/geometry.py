"""Distances from coordinates, and coordinates from distances."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints


def minkowski(points: Floats, power: float) -> Floats:
    """Distances between all rows of an (n, 2) array."""
    across, down = (np.abs(axis[:, None] - axis) for axis in points.T)
    if power == 1:
        return np.add(across, down, out=across)
    if power == 2:
        return np.hypot(across, down, out=across)
    longer = np.maximum(across, down)
    if np.isinf(power):
        return longer
    # Dividing by the longer side keeps a large power from overflowing.
    ratio = np.minimum(across, down) / np.where(longer > 0, longer, 1)
    return longer * (1 + ratio**power) ** (1 / power)


def nearest(points: Floats, among: Sequence[int], target: Floats) -> int:
    """The member of `among` whose point is nearest the target; the lowest number wins a tie."""
    members = np.sort(among)
    return int(members[np.argmin(np.round(((points[members] - target) ** 2).sum(axis=1), 9))])


def walking(walkable: np.ndarray, places: Ints) -> Floats:
    """Shortest walks between the (row, column) places, stepping from side to side of walkable cells."""
    graph, nodes = _cell_graph(walkable, places)
    batches = np.array_split(nodes, len(nodes) // 256 + 1)  # bounds the memory that aisles add
    return np.vstack([csgraph.dijkstra(graph, directed=False, indices=batch)[:, nodes] for batch in batches])


def unreachable(walkable: np.ndarray, places: Ints) -> Ints:
    """Numbers of the places outside the part of the floor that holds most of them."""
    graph, nodes = _cell_graph(walkable, places)
    part = csgraph.connected_components(graph, directed=False)[1][nodes]
    return np.flatnonzero(part != np.bincount(part).argmax())


def map_of(distances: Floats) -> Floats:
    """(n, 2) points that show a distance table, by Isomap.

    Only the short distances, just enough to connect all places, are trusted: the long ones of a
    real building run through corridors and lifts that no flat map shows.
    """
    both_ways = (distances + distances.T) / 2
    both_ways = np.maximum(both_ways, both_ways.max() * 1e-6 or 1.0)  # csgraph takes zero for no edge
    np.fill_diagonal(both_ways, 0)
    reach = csgraph.minimum_spanning_tree(sparse.csr_array(both_ways)).max()
    near = sparse.csr_array(np.where(both_ways <= reach, both_ways, 0))
    if near.nnz > 200_000:  # so many short distances that paths through them would add only time
        return classical_scaling(both_ways)
    return classical_scaling(csgraph.dijkstra(near, directed=False))


def classical_scaling(distances: Floats) -> Floats:
    """The (n, 2) points whose straight-line distances come closest to a symmetric table."""
    count = len(distances)
    if count < 2:
        return np.zeros((count, 2))
    squared = distances**2
    centred = squared - squared.mean(axis=0) - squared.mean(axis=1)[:, None] + squared.mean()
    values, vectors = linalg.eigh(-centred / 2, subset_by_index=(count - 2, count - 1))
    if len(values) < 2:  # LAPACK's subset driver can come back short when eigenvalues repeat
        values, vectors = (part[..., -2:] for part in linalg.eigh(-centred / 2))
    values = np.where(values > 1e-9 * values.max(), values, 0)
    return np.ascontiguousarray((vectors * np.sqrt(values))[:, ::-1])


def _cell_graph(walkable: np.ndarray, places: Ints) -> tuple[sparse.csr_array, Ints]:
    count = int(walkable.sum())
    node = np.full(walkable.shape, -1)
    node[walkable] = np.arange(count)
    first = np.concatenate([node[:, :-1].ravel(), node[:-1].ravel()])
    second = np.concatenate([node[:, 1:].ravel(), node[1:].ravel()])
    joined = (first >= 0) & (second >= 0)
    graph = sparse.csr_array((np.ones(joined.sum()), (first[joined], second[joined])), shape=(count, count))
    return graph, node[places[:, 0], places[:, 1]]

"""What a chain aims for: a low cost of flows, or blocks that stay near given points."""

from dataclasses import dataclass

import numpy as np

from flp.model import geometry
from flp.model.arrays import Floats, Ints, frozen
from flp.model.grid.cells import Grid
from flp.model.owners import EMPTY, Owners
from flp.search.cells.instance import Instance
from flp.search.cells.network import CENTROID, LINK, Network
from flp.search.cells.segments import Records

NO_STEPS = frozen(np.zeros((0, 0)))


@dataclass(frozen=True)
class Objective:
    """Weights are scaled so that moving a typical block by its own side changes the score by about 1."""

    network: Network
    centroids: Records  # room for the blocks', then those that stay


def flow_objective(instance: Instance) -> Objective:
    floor, count = instance.floor, len(instance.problem.names)
    weights = instance.problem.links[np.ix_(instance.movers, instance.order)]
    steps = floor.steps if floor.metric == "walking" else NO_STEPS
    return Objective(
        _network(instance, weights, floor.exponent, steps),
        centroids_of(floor, instance.kept, count)[instance.order],
    )


def target_objective(instance: Instance, points: Floats, strengths: Floats) -> Objective:
    """Draw each block to its (x, y) point."""
    count = len(instance.movers)
    centroids = np.zeros(2 * count, CENTROID)
    centroids["x"][count:], centroids["y"][count:] = points.T
    links = np.zeros(count, LINK)
    links["other"], links["weight"] = count + np.arange(count), strengths / (strengths.mean() * instance.side)
    return Objective(Network(links, np.arange(count + 1), np.arange(count), 2.0, NO_STEPS), centroids)


def centroids_of(floor: Grid, labels: Ints, count: int) -> Records:
    """The centroid of the places with each label and, where distances are walked, the place nearest it."""
    places = np.flatnonzero(labels != EMPTY)
    owners, (x, y) = labels[places], floor.points[places].T
    sizes = np.maximum(np.bincount(owners, minlength=count), 1)
    centroids = np.zeros(count, CENTROID)
    centroids["x"], centroids["y"] = (
        np.bincount(owners, x, count) / sizes,
        np.bincount(owners, y, count) / sizes,
    )
    if floor.metric == "walking":
        squared = np.round((x - centroids["x"][owners]) ** 2 + (y - centroids["y"][owners]) ** 2, 9)
        order = np.lexsort((squared, owners))
        present, first = np.unique(owners[order], return_index=True)
        centroids["place"][present] = places[order[first]]
    return centroids


def distances(floor: Grid, centroids: Records) -> Floats:
    """Between all centroids, in cells."""
    if floor.metric == "walking":
        return floor.steps[np.ix_(centroids["place"], centroids["place"])]
    return geometry.minkowski(np.column_stack([centroids["x"], centroids["y"]]), floor.exponent)


def cost_of(instance: Instance, owners: Owners) -> float:
    """`Problem.owners_cost` up to rounding, without its loops in Python."""
    floor, weights = instance.floor, instance.problem.weights
    return (
        float((weights * distances(floor, centroids_of(floor, owners, len(weights)))).sum()) * floor.cell_size
    )


def _network(instance: Instance, weights: Floats, exponent: float, steps: Floats) -> Network:
    blocks, others = np.nonzero(weights)
    links = np.zeros(len(blocks), LINK)
    links["other"], links["weight"] = others, weights[blocks, others]
    count = len(weights)
    links["weight"] /= np.abs(links["weight"][others > blocks]).sum() * instance.side / count or 1.0
    begins = np.searchsorted(blocks, np.arange(count + 1))
    onward = begins[:-1] + np.bincount(blocks[others < blocks], minlength=count)
    return Network(links, begins, onward, float(exponent), steps)

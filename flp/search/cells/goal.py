"""What a walk aims for: a low cost of flows, or blocks that stay near given points."""

from dataclasses import dataclass

import numpy as np

from flp.model import geometry
from flp.model.arrays import Floats, Ints, frozen
from flp.model.floors.grid import GridFloor
from flp.model.owners import EMPTY, Owners
from flp.search.cells.links import LINK, SPOT, Network
from flp.search.cells.runs import Records
from flp.search.cells.site import Site

NOT_WALKED = frozen(np.zeros((0, 0)))


@dataclass(frozen=True)
class Goal:
    """Weights are scaled so that moving a typical block by its own side changes the score by about 1."""

    network: Network
    spots: Records  # room for the blocks', then those that stay


def flow_goal(site: Site) -> Goal:
    floor, count = site.floor, len(site.problem.names)
    weights = site.problem.links[np.ix_(site.movers, site.order)]
    walks = floor.steps if floor.metric == "walking" else NOT_WALKED
    return Goal(_network(site, weights, floor.exponent, walks), spots_of(floor, site.kept, count)[site.order])


def tether_goal(site: Site, points: Floats, strengths: Floats) -> Goal:
    """Draw each block to its (x, y) point."""
    count = len(site.movers)
    spots = np.zeros(2 * count, SPOT)
    spots["x"][count:], spots["y"][count:] = points.T
    links = np.zeros(count, LINK)
    links["other"], links["weight"] = count + np.arange(count), strengths / (strengths.mean() * site.side)
    return Goal(Network(links, np.arange(count + 1), np.arange(count), 2.0, NOT_WALKED), spots)


def spots_of(floor: GridFloor, labels: Ints, count: int) -> Records:
    """The centroid of the places with each label and, where distances are walked, the place nearest it."""
    places = np.flatnonzero(labels != EMPTY)
    owners, (x, y) = labels[places], floor.points[places].T
    sizes = np.maximum(np.bincount(owners, minlength=count), 1)
    spots = np.zeros(count, SPOT)
    spots["x"], spots["y"] = np.bincount(owners, x, count) / sizes, np.bincount(owners, y, count) / sizes
    if floor.metric == "walking":
        squared = np.round((x - spots["x"][owners]) ** 2 + (y - spots["y"][owners]) ** 2, 9)
        order = np.lexsort((squared, owners))
        present, first = np.unique(owners[order], return_index=True)
        spots["place"][present] = places[order[first]]
    return spots


def distances(floor: GridFloor, spots: Records) -> Floats:
    """Between all spots, in cells."""
    if floor.metric == "walking":
        return floor.steps[np.ix_(spots["place"], spots["place"])]
    return geometry.minkowski(np.column_stack([spots["x"], spots["y"]]), floor.exponent)


def cost_of(site: Site, owners: Owners) -> float:
    """`Problem.owners_cost` up to rounding, without its loops in Python."""
    floor, weights = site.floor, site.problem.weights
    return float((weights * distances(floor, spots_of(floor, owners, len(weights)))).sum()) * floor.cell_size


def _network(site: Site, weights: Floats, exponent: float, walks: Floats) -> Network:
    blocks, others = np.nonzero(weights)
    links = np.zeros(len(blocks), LINK)
    links["other"], links["weight"] = others, weights[blocks, others]
    count = len(weights)
    links["weight"] /= np.abs(links["weight"][others > blocks]).sum() * site.side / count or 1.0
    begins = np.searchsorted(blocks, np.arange(count + 1))
    onward = begins[:-1] + np.bincount(blocks[others < blocks], minlength=count)
    return Network(links, begins, onward, float(exponent), walks)

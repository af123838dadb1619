"""The weighted distances that every search of blocks minimises."""

import math
from typing import NamedTuple

import numpy as np

from flp.compiled import helper
from flp.model.arrays import Floats, Ints
from flp.search.cells.segments import Records

CENTROID = np.dtype([("x", np.float64), ("y", np.float64), ("place", np.int64)])
LINK = np.dtype([("other", np.int64), ("weight", np.float64)])


class Network(NamedTuple):
    """Links from each moving block to other centroids. The blocks' own centroids come first."""

    links: Records  # block b has links[begins[b]:begins[b + 1]], in order of the other end
    begins: Ints  # (blocks + 1,)
    onward: Ints  # (blocks,): where the links to higher numbers begin; a sum from there counts each once
    exponent: float  # of the Minkowski distance
    steps: Floats  # (places, places): the distances where they are walked, and otherwise empty


@helper
def link_cost(network: Network, centroids: Records, block: int, begin: int) -> float:
    """Σ weight × distance over the block's links from `begin` on."""
    here, links, power = centroids[block], network.links, network.exponent
    total = 0.0
    for index in range(begin, network.begins[block + 1]):
        there = centroids[links[index].other]
        across, down = abs(here.x - there.x), abs(here.y - there.y)
        if len(network.steps):
            distance = network.steps[here.place, there.place]
        elif power == 1:
            distance = across + down
        elif power == 2:
            distance = math.sqrt(across * across + down * down)
        else:
            distance = max(across, down)
            if power < math.inf and distance > 0:
                distance *= (1 + (min(across, down) / distance) ** power) ** (1 / power)
        total += links[index].weight * distance
    return total

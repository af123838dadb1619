"""Crossover, mutation and replacement. The first two write the population's `child` and `scratch`."""

from typing import NamedTuple

import numpy as np

from flp.compiled import inlined
from flp.compiled.rng import Stream, below
from flp.model.arrays import Floats
from flp.search.qap.memetic.pricing import Numbers

REGION_DIVISOR = 3  # a mutation moves at most a third of the facilities each way, or little is inherited
SIMILAR_DIVISOR = 4  # members within a quarter of each other compete; a wider niche holds fewer good ones


class Population(NamedTuple):
    members: Numbers  # (size, n): the place of each facility
    costs: Floats  # (size,): infinite until a member is evaluated
    symmetries: Numbers  # (count, m): the image of each place
    child: Numbers  # (n,)
    scratch: Numbers  # (m,)
    stream: Stream


@inlined
def crossover(population: Population, round_trips: np.ndarray, near: Numbers, is_uniform: bool) -> None:
    """Give the child half of one parent, and what still fits of another; the rest goes anywhere.

    The half is one side of the floor, or with `is_uniform` a random half of the facilities.
    """
    members, child, stream = population.members, population.child, population.stream
    taken = population.scratch
    count, unplaced = len(child), len(taken)
    first = below(stream, len(members))
    second = (first + 1 + below(stream, len(members) - 1)) % len(members)
    symmetry = _alignment(population, round_trips, first, second)
    here = members[first, below(stream, count)]
    there = members[first, below(stream, count)]
    for place in range(len(taken)):
        taken[place] = False
    for i in range(count):
        place = members[first, i]
        inherited = (
            below(stream, 2) == 0 if is_uniform else round_trips[here, place] <= round_trips[there, place]
        )
        child[i] = place if inherited else unplaced
        taken[place] = inherited
    for i in range(count):
        place = population.symmetries[symmetry, members[second, i]]
        if child[i] == unplaced and not taken[place]:
            child[i], taken[place] = place, True
    for i in range(count):
        if child[i] == unplaced:
            centre, rank = members[first, below(stream, count)], 0
            while taken[near[rank, centre]]:
                rank += 1
            child[i], taken[near[rank, centre]] = near[rank, centre], True


@inlined
def mutate_regions(population: Population, near: Numbers) -> None:
    """Make the child from one parent by exchanging two neighbourhoods, which single exchanges cannot do."""
    members, child, stream = population.members, population.child, population.stream
    image = population.scratch
    parent = below(stream, len(members))
    for place in range(len(image)):
        image[place] = place
    here = members[parent, below(stream, len(child))]
    there = below(stream, len(image))
    for rank in range(min(len(image), 2 + below(stream, 1 + len(child) // REGION_DIVISOR))):
        a, b = near[rank, here], near[rank, there]
        image[a], image[b] = image[b], image[a]
    for i in range(len(child)):
        child[i] = image[members[parent, i]]


@inlined
def member_to_replace(population: Population) -> int:
    """The member that the child must beat: the most similar if any is, and else the worst (crowding).

    Keeping only the best of similar members stops the population from filling with copies of one layout.
    """
    members, child = population.members, population.child
    worst = 0
    closest = -1
    fewest = len(child) // SIMILAR_DIVISOR + 1
    for member in range(len(members)):
        if population.costs[member] > population.costs[worst]:
            worst = member
        for symmetry in range(len(population.symmetries)):
            differences = i = 0
            while i < len(child) and differences < fewest:
                differences += population.symmetries[symmetry, child[i]] != members[member, i]
                i += 1
            if differences < fewest:
                closest, fewest = member, differences
    return worst if closest < 0 else closest


@inlined
def _alignment(population: Population, round_trips: np.ndarray, fixed: int, turned: int) -> int:
    """The symmetry of the floor that brings one member closest to another."""
    members, best, least = population.members, 0, np.inf
    for symmetry in range(len(population.symmetries)):
        total = 0.0
        for i in range(members.shape[1]):
            total += round_trips[members[fixed, i], population.symmetries[symmetry, members[turned, i]]]
        if total < least:
            best, least = symmetry, total
    return best

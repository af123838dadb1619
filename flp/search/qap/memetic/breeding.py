"""New layouts from old ones, and who may join the population."""

from typing import NamedTuple

import numpy as np

from flp.compiled import inlined
from flp.compiled.rng import Stream, below
from flp.model.arrays import Floats
from flp.search.qap.memetic.board import Numbers


class Population(NamedTuple):
    members: Numbers  # (size, n): the place of each facility
    costs: Floats
    symmetries: Numbers  # (count, m)
    child: Numbers  # (n,)
    scratch: Numbers  # (m,)
    stream: Stream


@inlined
def cross(population: Population, round_trips: np.ndarray, near: Numbers, scattered: bool) -> None:
    """Give the child half of one parent, and what still fits of another; the rest goes anywhere.

    The half is one side of the floor, or with `scattered` a random half of the facilities.
    """
    members, child, stream = population.members, population.child, population.stream
    taken = population.scratch
    count, unplaced = len(child), len(taken)
    mother = below(stream, len(members))
    father = (mother + 1 + below(stream, len(members) - 1)) % len(members)
    symmetry = _alignment(population, round_trips, mother, father)
    here, there = members[mother, below(stream, count)], members[mother, below(stream, count)]
    for place in range(len(taken)):
        taken[place] = False
    for i in range(count):
        place = members[mother, i]
        inherited = (
            below(stream, 2) == 0 if scattered else round_trips[here, place] <= round_trips[there, place]
        )
        child[i] = place if inherited else unplaced
        taken[place] = inherited
    for i in range(count):
        place = population.symmetries[symmetry, members[father, i]]
        if child[i] == unplaced and not taken[place]:
            child[i], taken[place] = place, True
    for i in range(count):
        if child[i] == unplaced:
            centre, rank = members[mother, below(stream, count)], 0
            while taken[near[rank, centre]]:
                rank += 1
            child[i], taken[near[rank, centre]] = near[rank, centre], True


@inlined
def swap_regions(population: Population, near: Numbers) -> None:
    """Make the child from one parent by exchanging two neighbourhoods, which single exchanges cannot do."""
    members, child, stream = population.members, population.child, population.stream
    image = population.scratch
    parent = below(stream, len(members))
    for place in range(len(image)):
        image[place] = place
    here, there = members[parent, below(stream, len(child))], below(stream, len(image))
    for rank in range(min(len(image), 2 + below(stream, 1 + len(child) // 3))):
        a, b = near[rank, here], near[rank, there]
        image[a], image[b] = image[b], image[a]
    for i in range(len(child)):
        child[i] = image[members[parent, i]]


@inlined
def rival(population: Population) -> int:
    """The member that the child must beat: its closest kin if it has any, and else the worst.

    Kin differ in at most a quarter of their places. Letting only the best of them live keeps the
    population from filling with copies of one layout.
    """
    members, child = population.members, population.child
    worst, kin, fewest = 0, -1, len(child) // 4 + 1
    for member in range(len(members)):
        if population.costs[member] > population.costs[worst]:
            worst = member
        for symmetry in range(len(population.symmetries)):
            differences = i = 0
            while i < len(child) and differences < fewest:
                differences += population.symmetries[symmetry, child[i]] != members[member, i]
                i += 1
            if differences < fewest:
                kin, fewest = member, differences
    return worst if kin < 0 else kin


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

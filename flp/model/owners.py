"""A layout on a floor of numbered places, as the searches hold it."""

from typing import TypeAlias

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.floor import ProblemData
from flp.model.layout import Layout
from flp.model.places import FloorOfPlaces

Owners: TypeAlias = Ints
"""For each place, the number of its facility, or EMPTY."""

EMPTY = -1


def places_of(problem: ProblemData) -> FloorOfPlaces:
    if not isinstance(problem.floor, FloorOfPlaces):
        raise TypeError("This needs a floor of numbered places.")
    return problem.floor


def encode(problem: ProblemData, layout: Layout) -> Owners:
    index = places_of(problem).index
    owners = np.full(len(index), EMPTY)
    for name, places in layout.items():
        owners[[index[place] for place in places]] = problem.index[name]
    return owners


def decode(problem: ProblemData, owners: Owners) -> Layout:
    places = places_of(problem).places
    groups = zip(problem.names, _groups(problem, owners), strict=True)
    return Layout({name: [places[number] for number in group] for name, group in groups if group})


def owners_cost(problem: ProblemData, owners: Owners) -> float:
    return float((problem.weights * owners_separations(problem, owners)).sum())


def owners_separations(problem: ProblemData, owners: Owners) -> Floats:
    if problem.has_blocks:
        return places_of(problem).between_groups(_groups(problem, owners))
    return places_of(problem).between(np.argsort(owners)[len(owners) - len(problem.names) :])


def _groups(problem: ProblemData, owners: Owners) -> list[list[int]]:
    groups: list[list[int]] = [[] for _ in problem.names]
    for place, owner in enumerate(owners.tolist()):
        if owner != EMPTY:
            groups[owner].append(place)
    return groups

"""A quantity of 2 makes “Lathe” into “Lathe #1” and “Lathe #2”, which share its flows equally."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from flp.inputs.tables.content.facilities import Details
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.facilities import original_of
from flp.model.limits import MAX_FACILITIES

_POSITIONS = ("points", "is_corner", "rotations", "cells", "grid_places", "places", "fixed")


def stem_of(name: str) -> str:
    return original_of(name) or name


def copies_of(
    names: Sequence[str], quantities: Mapping[str, float], known: Iterable[str]
) -> dict[str, list[str]]:
    """What each name becomes. With no quantity, it has as many copies as there are among `known`."""
    known = set(known)
    counts = Counter(stem_of(name) for name in known if stem_of(name) not in known)
    if (total := sum(quantities.values())) > MAX_FACILITIES:
        raise InputError(
            f"The quantities add up to {total:,.0f} facilities; the limit is {MAX_FACILITIES:,}."
        )

    def copies(name: str) -> list[str]:
        stem = stem_of(name)
        if stem != name and name not in quantities and quantities.get(stem, counts[stem]) != counts[stem]:
            name = stem  # an earlier quantity has changed
        count = int(quantities.get(name, counts[name]))
        return [f"{name} #{number + 1}" for number in range(count)] if count > 1 else [name]

    return {name: copies(name) for name in names}


def shared(weights: Floats, copies: Mapping[str, Sequence[str]], names: Sequence[str]) -> Floats:
    """Weights between the keys of `copies`, as weights between `names`."""
    if list(copies) == list(names):
        return weights
    shares, index = np.zeros((len(copies), len(names))), {name: number for number, name in enumerate(names)}
    for row, group in enumerate(copies.values()):
        shares[row, [index[name] for name in group]] = 1 / len(group)
    return shares.T @ weights @ shares


def for_copies(details: Details, names: Sequence[str]) -> Details:
    """Each copy is like its original, but only the first stands in its place."""
    result, taken = Details(), set(names)
    for part, given in vars(details).items():
        for name in names:
            inherits = stem_of(name) not in taken and (part not in _POSITIONS or name.endswith(" #1"))
            if (source := stem_of(name) if name not in given and inherits else name) in given:
                getattr(result, part)[name] = given[source]
    return result

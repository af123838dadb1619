"""How a REL chart's letters and the weights go together, so that the letters can be edited."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from flp.editing.edits import Edited
from flp.model.problem import Problem
from flp.model.words import listed

Pair = frozenset[str]


def letters_of(problem: Problem) -> dict[Pair, str]:
    return {frozenset((first, second)): letter for first, second, letter in problem.ratings}


def is_all_letters(problem: Problem) -> bool:
    """Whether the letters alone give the weights, with no flow beside them."""
    index, links = problem.index, problem.links
    rated = [(letter, links[index[first], index[second]]) for first, second, letter in problem.ratings]
    is_one_each = len(set(rated)) == len(dict(rated))
    return is_one_each and 0 < problem.link_count <= sum(bool(weight) for _, weight in rated)


def letter_weights(problem: Problem, usual: Mapping[str, float]) -> dict[str, float]:
    """What each letter counts in this problem, which may have been read with other weights than `usual`.

    Beside flows, a letter whose weight does not show is scaled so that an A counts as the heaviest flow.
    """
    seen: dict[str, Counter[float]] = {letter: Counter() for letter in usual}
    unrated = np.abs(problem.links)
    for first, second, letter in problem.ratings:
        i, j = problem.index[first], problem.index[second]
        seen[letter][float(problem.links[i, j])] += 1
        if letter != "U":
            unrated[i, j] = unrated[j, i] = 0
    factor = float(unrated.max()) / usual["A"]
    weights = {letter: weight * (factor or 1) for letter, weight in usual.items()}
    for letter, counts in seen.items():
        for weight, count in counts.most_common(1):
            if letter != "U" and (count > 1 or (not factor and len(counts) == 1)):
                weights[letter] = weight
    return weights


def with_letters(
    problem: Problem, changes: Mapping[tuple[str, str], str], usual: Mapping[str, float]
) -> Edited:
    """New letters for some pairs. A pair's weight follows its letter, unless it holds a flow too."""
    scale, before, weights = letter_weights(problem, usual), letters_of(problem), problem.weights.copy()
    ratings = {frozenset(rating[:2]): rating for rating in problem.ratings}
    with_flow = []
    for (first, second), letter in changes.items():
        pair, (i, j) = frozenset((first, second)), sorted((problem.index[first], problem.index[second]))
        ratings[pair] = first, second, letter
        if np.isclose(problem.links[i, j], scale[before.get(pair, "U")]):
            weights[i, j], weights[j, i] = scale[letter], 0
        else:
            with_flow.append(f"{first} – {second}")
    notes = [f"These pairs have a flow of their own, which stays as it is: {listed(with_flow)}."]
    return replace(problem, weights=weights, ratings=tuple(ratings.values())), notes * bool(with_flow)

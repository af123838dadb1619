"""Which of a REL chart's strong wishes a layout meets."""

from dataclasses import dataclass

from flp.model.layout import Layout
from flp.model.problem import Problem

WISHES = {"A": "must be next to each other", "E": "should be next to each other", "X": "should be apart"}


@dataclass(frozen=True)
class Wish:
    first: str
    second: str
    letter: str
    is_met: bool
    distance: float


def wishes(problem: Problem, layout: Layout) -> list[Wish]:
    """The A, E and X pairs, in that order. The floor says which facilities are next to each other."""
    rated = sorted((each for each in problem.ratings if each[2] in WISHES), key=lambda each: each[2])
    if not rated:
        return []
    beside, distances = problem.floor.neighbours(problem, layout), problem.separations(layout)
    pairs = [(problem.index[first], problem.index[second]) for first, second, _ in rated]
    return [
        Wish(first, second, letter, bool(beside[pair]) != (letter == "X"), float(distances[pair]))
        for (first, second, letter), pair in zip(rated, pairs, strict=True)
    ]

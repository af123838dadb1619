"""How a REL chart's letters and the weights go together, so that the letters can be edited."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from flp.model.arrays import Floats
from flp.model.forecast import RATING_STREAM, Forecast, Stream
from flp.model.problem import Problem
from flp.model.wishes import USUAL_WEIGHTS

Pair = frozenset[str]

NOTE_PRECISION = 2e-2  # of a weight that is worked out from the rounded figures of this note:
_BLEND_NOTE = re.compile(r"The weights are (\d+)% flows and .* scaling the ratings by ([\d,.e+-]+) ")


def letters_of(problem: Problem) -> dict[Pair, str]:
    return {frozenset((first, second)): letter for first, second, letter in problem.ratings}


def is_all_letters(problem: Problem) -> bool:
    """Whether the letters alone give the weights, with no flow beside them."""
    return bool(problem.parts.ratings.any()) and not problem.has_flows


def letter_weights(problem: Problem, usual: Mapping[str, float]) -> dict[str, float]:
    """What each letter counts in this problem, which may have been read with other weights than `usual`.

    A letter that no pair has is scaled like those in use. With none in use, an A counts as the heaviest flow.
    """
    links = problem.parts.ratings + problem.parts.ratings.T
    seen: dict[str, Counter[float]] = {letter: Counter() for letter in usual}
    for first, second, letter in problem.ratings:
        if weight := float(links[problem.index[first], problem.index[second]]):
            seen[letter][weight] += 1
    in_use = {
        letter: counts.most_common(1)[0][0] for letter, counts in seen.items() if counts and usual[letter]
    }
    if not problem.has_flows:
        factor = 1.0
    elif in_use:
        factor = max(weight / usual[letter] for letter, weight in in_use.items())
    else:
        factor = float(np.abs(problem.links).max()) / usual["A"]
    return {letter: in_use.get(letter, weight * factor) for letter, weight in usual.items()}


def with_letters(
    problem: Problem, changes: Mapping[tuple[str, str], str], usual: Mapping[str, float]
) -> Problem:
    """New letters for some pairs.

    The part of a pair's weight that its letter gives follows, and its flow stays.
    """
    scale = letter_weights(problem, usual)
    ratings = {frozenset(rating[:2]): rating for rating in problem.ratings}
    before = problem.parts.ratings
    after = before.copy()
    for (first, second), letter in changes.items():
        i, j = sorted((problem.index[first], problem.index[second]))
        ratings[frozenset((first, second))] = first, second, letter
        after[i, j], after[j, i] = scale[letter], 0
    forecast = problem.forecast
    if forecast and not forecast.has_ratings:
        forecast = _with_rating_stream(forecast, before)
    elif forecast is None and problem.has_flows:
        forecast = Forecast.plain(problem.names, problem.weights)
    if forecast:
        forecast = forecast.with_stream(RATING_STREAM, (after - before).ravel())
    weights = problem.weights - before + after
    return replace(problem, weights=weights, forecast=forecast, ratings=tuple(ratings.values()))


def _with_rating_stream(forecast: Forecast, ratings: Floats) -> Forecast:
    """The same weights, of which these are moved from the common stream into that of the ratings."""
    return forecast.with_common(-ratings.ravel()).with_stream(RATING_STREAM, ratings.ravel())


def with_ratings_separated(problem: Problem) -> Problem:
    """Format version 2 did not say which part of a blend came from the letters.

    Its note and its weights do.
    """
    if not problem.ratings or (problem.forecast and problem.forecast.has_ratings):
        return problem
    blend = next(filter(None, map(_BLEND_NOTE.search, reversed(problem.notes))), None)
    if blend is None and is_all_letters(problem):
        return problem
    flow_share = int(blend[1]) / 100 if blend else 1.0
    scale = (1 - flow_share) * float(blend[2].replace(",", "")) if blend else None
    forecast = problem.forecast or Forecast.plain(problem.names, problem.weights)
    common = forecast.weights_of(lambda stream: stream == Stream())
    ratings = np.zeros_like(common)
    for letter, usual in USUAL_WEIGHTS.items():
        pairs = [(problem.index[a], problem.index[b]) for a, b, own in problem.ratings if own == letter]
        weight = _weight_of_letter([common[i, j] + common[j, i] for i, j in pairs], usual, scale)
        for i, j in pairs:
            holds_it = abs(common[i, j] - weight) <= abs(common[j, i] - weight) or common[j, i] == 0
            ratings[(i, j) if holds_it else (j, i)] = weight
    return replace(problem, forecast=_with_rating_stream(forecast, ratings), flow_share=flow_share)


def _weight_of_letter(links: Sequence[float], usual: float, scale: float | None) -> float:
    """From the weights of its pairs, some of which hold a flow too."""
    if not links or not usual:
        return 0.0
    if scale is not None:
        noted = [link for link in links if math.isclose(link, usual * scale, rel_tol=NOTE_PRECISION)]
        if noted:
            return noted[0]
    weight, count = Counter(links).most_common(1)[0]
    return weight if count > 1 or scale is None else usual * scale

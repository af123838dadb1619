"""Several of one facility, which share its flows."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from flp.editing import edits
from flp.editing.plan_edits import Change
from flp.model.errors import check_range
from flp.model.limits import MAX_PLAN_FACILITIES
from flp.model.problem import Problem
from flp.model.words import listed


def with_copies(problem: Problem, quantities: Mapping[str, int]) -> Change:
    """They are called "Lathe #1" and so on. The first stands in the original's place, and keeps its pin."""
    copies = {name: [name] for name in problem.names}
    for name, count in quantities.items():
        check_range(f"The quantity of “{name}”", count, 1, MAX_PLAN_FACILITIES, whole=True)
        copies[name] = [f"{name} #{k + 1}" for k in range(count)] if count > 1 else [name]
    rows = [
        edits.FacilityRow(
            copy,
            None if k else name,
            problem.areas.get(name),
            problem.footprints.get(name),
            problem.needs.get(name),
        )
        for name, group in copies.items()
        for k, copy in enumerate(group)
    ]
    edited, notes = edits.with_facilities(problem, rows)
    counts = np.array([len(group) for group in copies.values()])
    shared = (problem.weights / np.outer(counts, counts)).repeat(counts, axis=0).repeat(counts, axis=1)
    ratings = [(*pair, letter) for a, b, letter in problem.ratings for pair in product(copies[a], copies[b])]
    for name, group in copies.items():
        if len(group) > 1:
            unplaced = " Only the first has a place today." if name in problem.current else ""
            notes.append(f"{listed(group)} share the flows of “{name}” equally.{unplaced}")
    renames = {name: group[0] for name, group in copies.items()}
    forecast = problem.forecast and problem.forecast.regrouped(edited.names, copies)
    # A gap that names the original holds for each of its copies.
    edited = replace(edited, weights=shared, ratings=tuple(ratings), forecast=forecast, gaps=problem.gaps)
    return Change(edited, notes, renames)

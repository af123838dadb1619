"""What an upload would change in the open project, and what it would drop."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from flp.model.problem import Problem
from flp.model.words import counted, listed, number
from flp.project.project import Project

_NAMED_FLOWS = 3


def changes(before: Problem, after: Problem) -> list[str]:
    both = [name for name in after.names if name in before.index]

    def differing(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[str]:
        return [name for name in both if name in new and old.get(name) != new[name]]

    def needs(problem: Problem) -> dict[str, Any]:
        return {name: facility.needs for name, facility in problem.facilities.items()}

    found = _sentences(
        {
            "New facilities": [name for name in after.facilities if name not in before.index],
            "Sizes": differing({**before.areas, **before.footprints}, {**after.areas, **after.footprints}),
            "Needs, groups or move costs": differing(needs(before), needs(after)),
            "Today's places": _moved(before, after, "current"),
            "Pins": _moved(before, after, "pins"),
        }
    )
    if after.floor is not before.floor and after.floor != before.floor:
        found.append(f"The floor: {after.floor_in_words}.")
    return [*_flows(before, after), *found]


def losses(project: Project, after: Problem) -> list[str]:
    before, kept = project.problem, project.with_problem(after)
    found = _sentences(
        {
            "Facilities, with their flows": [name for name in before.names if name not in after.index],
            "Pins": [name for name in before.pins if name not in after.pins],
            "Places in today's layout": [name for name in before.current if name not in after.current],
            "Cases": [case for case in _cases(before) if case not in _cases(after)],
            "Scenarios that no longer fit": [
                name for name in project.scenarios if name not in kept.scenarios
            ],
        }
    )
    if project.layout and not kept.layout:
        found.append("The proposal, which is to be solved again.")
    if before.ratings and not after.ratings:
        found.append("The letters of the REL chart.")
    return found


def _cases(problem: Problem) -> Mapping[str, float]:
    return problem.forecast.shares if problem.forecast else {}


def _sentences(names: Mapping[str, list[str]]) -> list[str]:
    return [f"{what}: {listed(which, 8)}." for what, which in names.items() if which]


def _moved(before: Problem, after: Problem, layout: str) -> list[str]:
    old, new = getattr(before, layout), getattr(after, layout)
    is_alike = type(before.floor) is type(after.floor)
    return [n for n in new if not (is_alike and n in old and after.floor.is_same_place(old[n], new[n]))]


def _flows(before: Problem, after: Problem) -> list[str]:
    order = [before.index.get(name, -1) for name in after.names]
    old = np.pad(before.weights, (0, 1))[np.ix_(order, order)]
    pairs = np.argwhere(~np.isclose(old, after.weights, rtol=1e-9, atol=0))
    if not len(pairs):
        return []
    examples = "; ".join(
        f"“{after.names[i]}” to “{after.names[j]}” from {number(old[i, j])} to {number(after.weights[i, j])}"
        for i, j in pairs[:_NAMED_FLOWS].tolist()
    )
    return [f"{counted(len(pairs), 'flow')}{', such as' if len(pairs) > _NAMED_FLOWS else ':'} {examples}."]

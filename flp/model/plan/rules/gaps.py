"""Least and greatest gaps between facilities, groups, doors and zones."""

import math
from collections.abc import Iterator
from itertools import product

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.floor import ProblemData
from flp.model.layout import Fault, Layout
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import straight_gaps
from flp.model.plan.rules.base import BoardData, Constraints, Rule, Separation, fault_of


class Gaps(Rule):
    def check(self, floor: PlanGeometry, problem: ProblemData) -> None:
        for gap in problem.gaps:
            pair = f"The gap between “{gap.first}” and “{gap.second}”"
            for end in (gap.first, gap.second):
                if not is_gap_end(floor, problem, end):
                    raise InputError(f"{pair} names “{end}”, which is no facility, group, door or zone.")
            if not _members(problem, gap.first) and not _members(problem, gap.second):
                raise InputError(f"{pair} names no facility, so no layout can change it.")

    def faults(self, arrangement: Arrangement) -> Iterator[Fault]:
        floor, boxes, row = arrangement.floor, arrangement.boxes, arrangement.row
        for name, other, fixed, least, most in separations(floor, arrangement.problem):
            if name not in row or (fixed is None and other not in row):
                continue
            ends = boxes[[row[other]]] if fixed is None else fixed
            gap = float(straight_gaps(boxes[[row[name]]], ends).min())
            if gap < least - floor.tolerance:
                bound = f"at least {floor.length_in_words(least)} away"
            elif gap > most + floor.tolerance:
                bound = f"within {floor.length_in_words(most)}"
            else:
                continue
            others = [other] if fixed is None else []
            yield fault_of(
                name, f"is {floor.length_in_words(gap)} from “{other}”, and must be {bound}", *others
            )

    def constrain(self, constraints: Constraints) -> None:
        constraints.separations = separations(constraints.floor, constraints.problem)

    def board_data(self, floor: PlanGeometry, problem: ProblemData) -> BoardData:
        listed = [
            {
                "facility": each.facility,
                "other": each.other,
                "boxes": None if each.boxes is None else each.boxes.tolist(),
                "least": each.least,
                "most": None if math.isinf(each.most) else each.most,
            }
            for each in separations(floor, problem)
        ]
        return BoardData({"gaps": listed})


def is_gap_end(floor: PlanGeometry, problem: ProblemData, name: str) -> bool:
    return bool(_members(problem, name)) or len(_fixed_boxes(floor, name)) > 0


def separations(floor: PlanGeometry, problem: ProblemData) -> list[Separation]:
    """The gaps for each facility by itself, with groups and copies spelt out."""
    found: dict[object, Separation] = {}
    for gap in problem.gaps:
        first, second = gap.first, gap.second
        if not _members(problem, first):
            first, second = second, first
        least = float(gap.least or 0)
        most = math.inf if gap.most is None else float(gap.most)
        others = _members(problem, second)
        fixed = None if others else _fixed_boxes(floor, second)
        for name, other in product(_members(problem, first), others or [second]):
            if name != other:
                key = frozenset((name, other)), least, most
                found.setdefault(key, Separation(name, other, fixed, least, most))
    return list(found.values())


def _members(problem: ProblemData, name: str) -> list[str]:
    """The facility of that name, or else its copies, or else the members of that group."""
    if name in problem.facilities:
        return [name]
    if name in problem.floor.locations:
        return []
    facilities = problem.facilities.values()
    copies = [each.name for each in facilities if each.original == name]
    return copies or [each.name for each in facilities if each.needs.group == name]


def _fixed_boxes(floor: PlanGeometry, name: str) -> Floats:
    return floor.boxes_in([name], Layout()) if name in floor.ends else floor.zone_boxes(name)

"""What tidying up does to a layout, and whether that is little enough to be done unasked."""

import numpy as np

from flp.model.layout import Layout
from flp.model.plan.floor import plan_of
from flp.model.plan.rectangles import centres, gaps
from flp.model.problem import Problem
from flp.model.words import joined

NEARBY = 2.0  # metres that any facility may be shifted; a larger one may go by its own longer side
MOST_MOVES_TOLD = 8


def changed_between(problem: Problem, before: Layout, after: Layout) -> list[str]:
    return [name for name in after if not problem.floor.is_same_place(before[name], after[name])]


def is_mended_nearby(problem: Problem, before: Layout, after: Layout) -> bool:
    """Whether nothing is turned, carried across an aisle, or moved far."""
    floor = plan_of(problem).under(before)
    for name in changed_between(problem, before, after):
        if before[name].rotation != after[name].rotation:
            return False
        if floor.distance_moved(before[name], after[name]) > max(NEARBY * floor.metre, *before[name][0][2:]):
            return False
        start, end = (centres(floor.boxes_in([name], layout)) for layout in (before, after))
        aisles = floor.boxes["aisles"]
        is_crossed = gaps(np.hstack([np.minimum(start, end), np.maximum(start, end)]), aisles) < 0
        starts_on_it = gaps(np.tile(start, 2), aisles) < 0
        if (is_crossed & ~starts_on_it).any():
            return False
    return True


def moves_in_words(problem: Problem, before: Layout, after: Layout) -> str:
    """Such as “Saw” by 2 m and turned, the longest first. Empty where nothing moves."""
    floor = plan_of(problem)
    moves = []
    for name in changed_between(problem, before, after):
        distance = floor.distance_moved(before[name], after[name])
        changes = []
        if distance > floor.tolerance:
            changes.append(f"by {floor.length_in_words(distance)}")
        if before[name].rotation != after[name].rotation:
            changes.append("turned")
        elif abs(before[name][0][2] - after[name][0][2]) > floor.tolerance:
            changes.append("reshaped")
        moves.append((distance, joined(f"“{name}”", " and ".join(changes))))
    told = [words for _, words in sorted(moves, reverse=True)[:MOST_MOVES_TOLD]]
    if len(moves) > len(told):
        told.append(f"and {len(moves) - len(told)} more by less")
    return ", ".join(told)

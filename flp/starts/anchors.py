"""A scatter plot over a plan: its unit square is the building, and doors and pins hold their places."""

from typing import NamedTuple

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.plan.floor import plan_of
from flp.model.plan.rectangles import centres
from flp.model.problem import Problem


class Anchors(NamedTuple):
    numbers: Ints  # among the problem's names
    points: Floats  # (k, 2), on the unit square


def anchors_of(problem: Problem) -> Anchors:
    """None on a floor that is no plan, where the paper's method holds nothing in place."""
    if not problem.floor.is_plan:
        return Anchors(np.empty(0, np.int64), np.empty((0, 2)))
    floor = plan_of(problem)
    names = [name for name in problem.names if name in problem.pins or name in floor.ends]
    points = (centres(floor.boxes_in(names, problem.pins)) - floor.bounds[:2]) / floor.sides
    return Anchors(np.array([problem.index[name] for name in names], np.int64), points)


def on_floor(problem: Problem, points: Floats) -> Floats:
    """Points of the unit square, in the coordinates of the problem's plan."""
    floor = plan_of(problem)
    return floor.bounds[:2] + points * floor.sides

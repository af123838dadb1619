"""A scatter plot over a plan: its unit square is the building, and doors and pins hold their places."""

import math
from typing import NamedTuple

import numpy as np
import shapely

from flp.model.arrays import Floats, Ints
from flp.model.plan.floor import plan_of
from flp.model.plan.rectangles import centres
from flp.model.problem import Problem
from flp.starts.snapping import snap_optimally

PLACES_PER_OBJECT = 2  # with more, a spread plot keeps more of its shape, and its labels have less room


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


def spread_over_floor(problem: Problem, points: Floats) -> Floats:
    """As `on_floor`, with those that are not held spread evenly over the building, in the plot's order."""
    placed = on_floor(problem, points)
    is_free = ~np.isin(np.arange(len(points)), anchors_of(problem).numbers)
    count = int(is_free.sum())
    places = _lattice(plan_of(problem).outline, placed[~is_free], count)
    if not 0 < count <= len(places):
        return placed
    ranks = points[is_free].argsort(axis=0).argsort(axis=0)
    placed[is_free] = places[snap_optimally(on_floor(problem, (ranks + 0.5) / count)[None], places)[0]]
    return placed


def _lattice(outline: shapely.Geometry, held: Floats, count: int) -> Floats:
    """Evenly spaced points within the outline, and clear of the held ones. Most outlines get over `count`."""
    pitch = math.sqrt(outline.area / (PLACES_PER_OBJECT * (count + len(held))))
    left, bottom, right, top = outline.bounds
    xs, ys = np.arange(left + pitch / 2, right, pitch), np.arange(bottom + pitch / 2, top, pitch)
    points = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    points = points[shapely.within(shapely.points(points), outline)]
    clearances = np.abs(points[:, None] - held).max(axis=2).min(axis=1, initial=np.inf)
    return points[clearances > pitch / 2]

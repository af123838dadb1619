"""What the routes add up to on each stretch of aisle, and what the floor is used for."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from flp.model.layout import Layout, Point
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.rectangles import boxes_of, gaps, polygons
from flp.model.plan.travel.kinds import travel_in
from flp.model.plan.travel.network import centre_lines
from flp.model.problem import Problem
from flp.model.scene import Route
from flp.model.words import listed, number


@dataclass(frozen=True)
class Stretch:
    """A length of aisle along which the traffic stays the same. Most of it runs from `start` to `end`."""

    aisle: str
    start: Point
    end: Point
    onward: float
    back: float
    start_landmark: str = ""  # the facilities, door or junction there, and the coordinate along the aisle
    end_landmark: str = ""

    @property
    def flow(self) -> float:
        return self.onward + self.back

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


def loads(routes: Iterable[Route]) -> dict[tuple[Point, Point], float]:
    """The flow from each point to the next. A stretch is cut wherever another route joins or leaves it."""
    steps: dict[tuple[Point, Point], float] = defaultdict(float)
    for route in routes:
        if route.weight > 0:
            for step in pairwise(route.points):
                steps[step] += route.weight
    marks: dict[tuple[int, float], set[Point]] = defaultdict(set)
    for step in steps:
        marks[_line_of(*step)].update(step)
    in_order = {line: sorted(points) for line, points in marks.items()}
    total: dict[tuple[Point, Point], float] = defaultdict(float)
    for (start, end), flow in steps.items():
        points = in_order[_line_of(start, end)]
        passed = points[bisect_left(points, min(start, end)) : bisect_right(points, max(start, end))]
        for step in pairwise(passed if start < end else passed[::-1]):
            total[step] += flow
    return total


def _line_of(start: Point, end: Point) -> tuple[int, float]:
    """The axis along which a step runs, and its level."""
    return (0, start[1]) if start[1] == end[1] else (1, start[0])


def heaviest_today(problem: Problem) -> float:
    """The flow of today's widest band. A proposal is drawn to the same scale, for the eye to compare them."""
    routes = problem.scene(problem.current).routes if problem.current_cost is not None else None
    return max(loads(routes or ()).values(), default=0.0)


def busiest_stretches(problem: Problem, layout: Layout, most: int) -> list[Stretch]:
    """Of a whole layout on a plan floor, the busiest first. Access legs do not count."""
    floor = plan_of(problem).under(layout)
    if floor.network is None:
        return []
    feet: dict[Point, list[str]] = defaultdict(list)
    for name, point in travel_in(Arrangement(plan_of(problem), problem, layout)).landmarks:
        feet[point].append(name)
    lines = centre_lines(floor.boxes["aisles"])
    flows = loads(problem.scene(layout).routes or ())
    stretches: dict[tuple[object, Point], Stretch] = {}  # by their aisle and traffic, and their end
    for low, high in sorted({(min(step), max(step)) for step in flows}):
        is_on = ((lines[:, :2] <= low) & (lines[:, 2:] >= high)).all(axis=1)
        if is_on.any():
            aisle = floor.aisles[int(is_on.argmax())].name
            key = aisle, low[0] == high[0], flows.get((low, high), 0.0), flows.get((high, low), 0.0)
            before = stretches.pop((key, low), None)
            stretches[key, high] = Stretch(aisle, before.start if before else low, high, *key[2:])
    real = (each for each in stretches.values() if each.length > floor.tolerance)  # two feet may all but meet
    busiest = sorted(real, key=lambda each: (-each.flow, -each.length))[:most]
    return [_named(floor, feet, _with_the_traffic(stretch)) for stretch in busiest]


def _with_the_traffic(stretch: Stretch) -> Stretch:
    if stretch.onward >= stretch.back:
        return stretch
    return Stretch(stretch.aisle, stretch.end, stretch.start, stretch.back, stretch.onward)


def _named(floor: PlanFloor, feet: dict[Point, list[str]], stretch: Stretch) -> Stretch:
    axis = int(stretch.start[0] == stretch.end[0])

    def landmark(point: Point) -> str:
        apart = gaps(np.array([[*point, *point]]), floor.boxes["aisles"])[0]
        joined = [each.name for each, gap in zip(floor.aisles, apart, strict=True) if gap <= floor.tolerance]
        names = feet.get(point) or [name for name in joined if name != stretch.aisle]
        at = f"{'xy'[axis]} = {number(point[axis])}"
        return f"{listed(names, 2)} ({at})" if names else at

    return replace(stretch, start_landmark=landmark(stretch.start), end_landmark=landmark(stretch.end))


def floor_shares(problem: Problem, layout: Layout) -> dict[str, float]:
    """The building's share in "facilities", "aisles", "obstacles" and "spare", which holds the clearances."""
    floor = plan_of(problem).under(layout)
    left, shares = floor.outline, {}
    uses = {"facilities": boxes_of(place for (place,) in layout.values())}
    uses |= {"obstacles": floor.solids, "aisles": floor.boxes["aisles"]}
    for use, boxes in uses.items():
        before, left = left.area, left.difference(shapely.union_all(polygons(boxes)))
        shares[use] = (before - left.area) / floor.outline.area
    return {use: shares[use] for use in ("facilities", "aisles", "obstacles")} | {
        "spare": left.area / floor.outline.area
    }

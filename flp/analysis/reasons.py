"""Why a layout saves: the part that each flow has in it, and the routes of some flows alone."""

from dataclasses import dataclass, replace

import numpy as np

from flp.model.arrays import Floats
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.scene import DOOR, Route

MOST_OF_IT = 0.8  # of the total: with more, the list is too long to check by hand
MOST_LISTED = 10


@dataclass(frozen=True)
class FlowPart:
    """What one vehicle carries from a source to a target. `today` is its distance in today's layout."""

    source: str
    target: str
    vehicle: str
    flow: float
    price: float  # the cost of one unit of flow over one unit of distance
    distance: float
    today: float | None


def main_savings(problem: Problem, layout: Layout) -> list[FlowPart]:
    """The few flows that make most of the saving over today's layout, the greatest first."""
    today = _distances(problem, problem.current)
    distances = _distances(problem, layout)
    return _greatest(problem, problem.parts.flow_weights * (today - distances), distances, today)


def main_costs(problem: Problem, layout: Layout) -> list[FlowPart]:
    """The few flows that make most of the cost, the greatest first."""
    distances = _distances(problem, layout)
    return _greatest(problem, problem.parts.flow_weights * distances, distances, None)


def _distances(problem: Problem, layout: Layout) -> Floats:
    return problem.floor.trip_distances(problem, problem.whole(layout, "The layout"))


def _greatest(problem: Problem, amounts: Floats, distances: Floats, today: Floats | None) -> list[FlowPart]:
    parts = []
    missing = MOST_OF_IT * amounts.sum()
    for position in np.argsort(-amounts, axis=None, kind="stable")[:MOST_LISTED]:
        if missing <= 0:
            break
        vehicle, source, target = map(int, np.unravel_index(position, amounts.shape))
        entry = vehicle, source, target
        missing -= amounts[entry]
        parts.append(
            FlowPart(
                problem.names[source],
                problem.names[target],
                problem.fleet[vehicle].name,
                flow=float(problem.parts.trips[entry]),
                price=float(problem.parts.prices[vehicle]),
                distance=float(distances[entry]),
                today=None if today is None else float(today[entry]),
            )
        )
    return parts


def entry_of(problem: Problem, route: Route) -> tuple[int, int, int]:
    """A route's place in an array of (vehicles, n, n)."""
    names = [vehicle.name for vehicle in problem.fleet]
    vehicle = names.index(route.vehicle) if route.vehicle else 0
    return vehicle, problem.index[route.source], problem.index[route.target]


def routes_of(problem: Problem, layout: Layout, trips: Floats) -> list[Route]:
    """The routes of just these (vehicles, n, n) trips. Where flows have no routes, centre to centre."""
    scene = problem.scene(layout)
    if scene.routes is not None:
        weighed = [replace(route, weight=float(trips[entry_of(problem, route)])) for route in scene.routes]
        return [route for route in weighed if route.weight > 0]
    centres = {shape.name: shape.centre for shape in (*scene.of_kind(DOOR), *scene.facilities)}
    routes = []
    for _, i, j in np.argwhere(trips > 0).tolist():
        source, target = problem.names[i], problem.names[j]
        if centres[source] != centres[target]:
            routes.append(Route(source, target, float(trips[0, i, j]), (centres[source], centres[target])))
    return routes

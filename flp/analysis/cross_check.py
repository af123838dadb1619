"""How much of a saving depends on the way in which trips are measured."""

from dataclasses import dataclass

from flp.analysis.reasons import entry_of
from flp.model.arrays import Floats
from flp.model.layout import Layout
from flp.model.problem import Problem

MUCH = 0.2  # of the saving: a smaller difference lies within what any forecast of flows is off by


@dataclass(frozen=True)
class Costs:
    today: float
    proposed: float

    @property
    def saving(self) -> float:
        return self.today - self.proposed


@dataclass(frozen=True)
class CrossCheck:
    """The cost of the flows, reckoned in three ways.

    measured:   by the problem's own measure.
    along_axes: along the axes between the same ends, through whatever stands in the way.
    with_way:   as measured, but without the `blocked` flows, which have no way in today's layout.
    """

    measured: Costs
    along_axes: Costs
    with_way: Costs
    blocked: int

    @property
    def differs_much(self) -> bool:
        return abs(self.along_axes.saving - self.measured.saving) > MUCH * abs(self.measured.saving)

    @property
    def extremes(self) -> tuple[Costs, Costs]:
        """Those with the least and the greatest saving. They are the same where nothing gives doubt."""
        doubts = [self.measured, self.with_way]
        if self.differs_much:
            doubts.append(self.along_axes)
        doubts.sort(key=lambda costs: costs.saving)
        return doubts[0], doubts[-1]


def cross_check(problem: Problem, layout: Layout) -> CrossCheck | None:
    """None unless flows run along routes, and the layout moves something from today's."""
    if not problem.floor.is_plan or not problem.has_flows or not problem.moved(layout):
        return None
    if problem.scene(layout).routes is None:
        return None
    both = problem.current, problem.whole(layout, "The layout")
    weights = problem.parts.flow_weights
    blocked = [route for route in problem.scene(problem.current).routes or () if not route.has_way]
    with_way = weights.copy()
    for route in blocked:
        with_way[entry_of(problem, route)] = 0
    measured = [problem.floor.trip_distances(problem, each) for each in both]
    along_axes = [_along_axes(problem, each) for each in both]
    return CrossCheck(
        _costs(weights, measured), _costs(weights, along_axes), _costs(with_way, measured), len(blocked)
    )


def _costs(weights: Floats, distances: list[Floats]) -> Costs:
    return Costs(*(float((weights * each).sum()) for each in distances))


def _along_axes(problem: Problem, layout: Layout) -> Floats:
    """A layout with no routes is measured along the axes already."""
    distances = problem.floor.trip_distances(problem, layout).copy()
    for route in problem.scene(layout).routes or ():
        (x0, y0), (x1, y1) = route.points[0], route.points[-1]
        distances[entry_of(problem, route)] = abs(x1 - x0) + abs(y1 - y0)
    return distances

"""What it is worth to go from today's layout to another."""

import math
from dataclasses import dataclass

from flp.model.layout import Layout, Places
from flp.model.problem import Problem


@dataclass(frozen=True)
class Appraisal:
    """Every figure comes from the flows alone, since ratings are never money.

    cost, today: as `reported_cost` gives them, for each period.
    share:       the saving over today's cost. None where that is no cost of flows, or is 0.
    outlay:      the move costs of the facilities that move.
    payback:     in periods. None without a saving, or if the cost has no price.
    gain:        over the horizon, in money and less the outlay. None without a horizon or a price.
    """

    moved: tuple[str, ...]
    cost: float
    today: float
    share: float | None
    outlay: float
    payback: float | None
    gain: float | None

    @property
    def saving(self) -> float:
        return self.today - self.cost


def reported_cost(problem: Problem, layout: Places) -> float:
    """The cost that is shown: that of the flows, without any ratings. With no flows, that of the weights."""
    return problem.flow_cost(layout) if problem.has_flows else problem.cost(layout)


def saving_share(problem: Problem, before: float, after: float) -> float | None:
    """Between two reported costs. Weights that may be negative have no zero to take a percentage from."""
    return (before - after) / before if problem.has_flows and before > 0 else None


def appraise(problem: Problem, layout: Layout) -> Appraisal | None:
    """None unless every facility has a place today."""
    if not problem.is_whole(problem.current):
        return None
    cost = reported_cost(problem, layout)
    today = reported_cost(problem, problem.current)
    moved = tuple(problem.moved(layout))
    outlay = math.fsum(problem.facilities[name].needs.move_cost for name in moved)
    payback = gain = None
    if problem.price is not None:
        income = (today - cost) * problem.price if moved else 0.0
        if income > 0:
            payback = outlay / income
        if problem.money.horizon is not None:
            gain = problem.money.horizon * income - outlay
    return Appraisal(moved, cost, today, saving_share(problem, today, cost), outlay, payback, gain)

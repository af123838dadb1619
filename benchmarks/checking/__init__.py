"""A plan's rules and cost, worked out the slow and obvious way.

It reads the problem's plain data and no more, and shares no code with the model or the solvers.
"""

from collections.abc import Mapping
from typing import Any

import flp
from benchmarks.checking.aisles import Check
from benchmarks.checking.plan import Breach, Plan
from benchmarks.checking.rooms import waste
from benchmarks.checking.shapes import box, gap
from benchmarks.checking.travel import TravelCheck

__all__ = ["Breach", "Check", "TravelCheck", "box", "check_of", "checked_cost", "gap", "waste_share"]


def check_of(problem: flp.Problem, layout: Mapping[str, Any]) -> Check | TravelCheck:
    floor: Any = problem.floor
    if floor.metric == "travel":
        return TravelCheck(problem, layout)
    return Check(problem, layout)


def checked_cost(problem: flp.Problem, result: flp.Result) -> float:
    """Refuses a plan that breaks a rule, or whose cost is not the one reported.

    Under a limit on moves, today's breaches may stand among facilities that stay.
    """
    check = check_of(problem, result.layout)
    breaches = check.breaches()
    if breaches and result.settings.max_moves is not None:
        breaches = new_breaches(problem, result.layout)
    if breaches:
        raise AssertionError(breaches)
    cost = check.cost()
    if not abs(cost - result.cost) <= check.cost_tolerance() + 1e-9 * abs(result.cost):
        raise AssertionError(f"The plan costs {cost}, not {result.cost}.")
    return cost


def new_breaches(problem: flp.Problem, layout: Mapping[str, Any]) -> list[Breach]:
    """All but those that today's layout has too, among facilities that stay."""
    check = check_of(problem, layout)
    moved = check.moved()
    todays = check_of(problem, problem.current).breaches()
    standing = [breach for breach in todays if moved.isdisjoint(breach.names)]
    return [breach for breach in check.breaches() if breach not in standing]


def waste_share(problem: flp.Problem, layout: Mapping[str, Any]) -> float:
    """The share of the floor that is spare, and that a square of 1.5 m cannot reach from a corridor."""
    plan = Plan(problem, layout)
    return waste(plan).area / plan.building.area

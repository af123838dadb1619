"""From the end of a walk to a plan that the model itself has checked and priced."""

from dataclasses import dataclass

import numpy as np

from flp.model.layout import Layout, with_aisles
from flp.search.rectangles.compaction import Compaction
from flp.search.rectangles.instance import Instance, Legs, Placement

MOST_ROUNDS = 4  # of the linear programme, each from the last one's result
WORTH_A_ROUND = 2e-5  # of the cost: a smaller gain ends them
SECOND_ROUND_GAIN = 0.003  # of the cost: a plan that is farther behind its rival gets no second round
ONE_ROUND_FROM = 100  # facilities; a round then takes longer than a walk gains from it
LINED_UP_BELOW = 0.75  # fill; on a fuller floor the walls line the facilities up
LINING_UP_SHARE = 0.004  # of the cost, at most, that straight edges may add
LINING_UP_WEIGHTS = (0.08, 0.03, 0.01)  # of a step in an edge, against an average facility's flows


@dataclass(frozen=True, eq=False)
class Plan:
    """A layout that keeps every rule."""

    layout: Layout
    cost: float  # the problem's objective
    instance: Instance
    placement: Placement
    is_fixed: np.ndarray  # pinned, or left where it stands today
    legs: Legs | None


def checked(
    instance: Instance, placement: Placement, is_fixed: np.ndarray, legs: Legs | None, below: float = np.inf
) -> Plan | None:
    """None if it breaks a rule, or does not cost less than `below`."""
    problem = instance.problem
    layout = with_aisles(instance.layout(placement, {**problem.current, **problem.pins}), instance.laid)
    cost = problem.objective(layout)
    if cost >= below or problem.floor.faults(problem, layout):
        return None
    return Plan(layout, cost, instance, placement, is_fixed, legs)


def compacted(
    instance: Instance, placement: Placement, is_fixed: np.ndarray, legs: Legs | None, rival: float = np.inf
) -> Plan | None:
    """The plan that the linear programme makes of a placement. One that is near `rival` gets more rounds."""
    best = None
    for _ in range(MOST_ROUNDS):
        compaction = Compaction(instance, placement, is_fixed, legs)
        compaction.charge_flows()
        if (moved := compaction.solve()) is None:
            break
        placement, legs = moved, legs and legs.following(instance, moved)
        below = np.inf if best is None else best.cost - WORTH_A_ROUND * abs(best.cost)
        if (plan := checked(instance, placement, is_fixed, legs, below)) is None:
            break
        best = plan
        if best.cost > rival + SECOND_ROUND_GAIN * abs(rival) or instance.count > ONE_ROUND_FROM:
            break
    return best


def lined_up(plan: Plan) -> Plan:
    """With neighbours' edges brought into line, where that costs next to nothing."""
    instance = plan.instance
    scale = float((np.abs(instance.problem.weights) * instance.problem.separations(plan.layout)).sum())
    for weight in LINING_UP_WEIGHTS if instance.fill < LINED_UP_BELOW else ():
        compaction = Compaction(instance, plan.placement, plan.is_fixed, plan.legs)
        compaction.charge_flows()
        if not compaction.charge_ragged_edges(weight) or (placement := compaction.solve()) is None:
            break
        below = plan.cost + LINING_UP_SHARE * scale + 1e-300
        if neater := checked(instance, placement, plan.is_fixed, plan.legs, below):
            return neater
    return plan

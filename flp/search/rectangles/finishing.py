"""From the end of a chain to a plan that the model itself has checked and priced."""

from dataclasses import dataclass

import numpy as np

from flp.model.layout import Layout
from flp.search.ranking import rank_of
from flp.search.rectangles.compaction import Compaction
from flp.search.rectangles.instance import KeptLegs, Placement, ScaledProblem
from flp.search.rectangles.objectives import charge_flows, charge_ragged_edges, charge_slivers

MOST_ROUNDS = 4  # of the linear programme, each from the last one's result
WORTH_A_ROUND = 2e-5  # of the cost: a smaller gain ends them
SECOND_ROUND_GAIN = 0.003  # of the cost: a plan that is farther behind its rival gets no second round
ONE_ROUND_FROM = 100  # facilities; a round then takes longer than a chain gains from it
LINED_UP_BELOW = 0.75  # fill; on a fuller floor the walls line the facilities up
# The share of the cost that straight edges may add, and the weights that are tried for a step in an edge,
# against an average facility's flows. A REL chart's cost is only a guide, so looks count for more there.
LINING_UP = 0.005, (0.08, 0.02)
RATED_LINING_UP = 0.03, (1.0, 0.3, 0.08)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A layout that the solver may return."""

    layout: Layout
    cost: float  # as `rank_of` gives it
    instance: ScaledProblem
    placement: Placement
    is_fixed: np.ndarray  # pinned, or left where it stands today
    legs: KeptLegs | None


def checked(
    instance: ScaledProblem,
    placement: Placement,
    is_fixed: np.ndarray,
    legs: KeptLegs | None,
    below: float = np.inf,
) -> Candidate | None:
    """None if it breaks a rule, or does not cost less than `below`."""
    problem = instance.problem
    layout = instance.layout(placement, problem.current.updated(problem.pins))
    cost = rank_of(problem, layout, instance.standing, below)
    return None if cost is None else Candidate(layout, cost, instance, placement, is_fixed, legs)


def compacted(
    instance: ScaledProblem,
    placement: Placement,
    is_fixed: np.ndarray,
    legs: KeptLegs | None,
    rival: float = np.inf,
) -> Candidate | None:
    """The plan that the linear programme makes of a placement. One that is near `rival` gets more rounds."""
    best = None
    for _ in range(MOST_ROUNDS):
        compaction = Compaction(instance, placement, is_fixed, legs)
        charge_flows(compaction)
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


def lined_up(plan: Candidate) -> Candidate:
    """With neighbours' edges brought into line and slivers closed, where that costs next to nothing."""
    instance, problem = plan.instance, plan.instance.problem
    if instance.fill > LINED_UP_BELOW and not problem.ratings:
        return plan
    share, weights = RATED_LINING_UP if problem.ratings else LINING_UP
    below = (
        plan.cost + share * float((np.abs(problem.weights) * problem.separations(plan.layout)).sum()) + 1e-300
    )
    for weight in weights:
        compaction = Compaction(instance, plan.placement, plan.is_fixed, plan.legs)
        charge_flows(compaction)
        if not charge_ragged_edges(compaction, weight) | charge_slivers(compaction, weight):
            break
        placement = compaction.solve()
        if placement is not None and (
            neater := checked(instance, placement, plan.is_fixed, plan.legs, below)
        ):
            return neater
    return plan

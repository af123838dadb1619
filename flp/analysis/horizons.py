"""The horizon over which the app weighs move costs, where the user has set none."""

from dataclasses import replace

from flp.model.problem import Problem

# Three years, which is commonly asked of an investment in a plant. How many days or shifts they hold
# depends on the plant, so there the user is asked.
USUAL_HORIZONS = {"year": 3.0, "quarter": 12.0, "month": 36.0, "week": 156.0}


def has_move_costs(problem: Problem) -> bool:
    return any(needs.move_cost for needs in problem.needs.values())


def can_weigh_moves(problem: Problem) -> bool:
    """Whether moves have a cost, and what they save is money."""
    has_today = problem.is_whole(problem.current)
    return has_today and has_move_costs(problem) and problem.has_flows and problem.price is not None


def with_usual_horizon(problem: Problem) -> Problem:
    """The problem itself where it has a horizon, or where none can be chosen for it."""
    usual = USUAL_HORIZONS.get(problem.money.period)
    if problem.money.horizon is not None or usual is None or not can_weigh_moves(problem):
        return problem
    return replace(problem, money=replace(problem.money, horizon=usual))


def without_horizon(problem: Problem) -> Problem:
    return replace(problem, money=replace(problem.money, horizon=None))

"""What it is worth to go from today's layout to another."""

import math
from dataclasses import dataclass

from flp.analysis.differences import moved
from flp.model.layout import Layout
from flp.model.problem import Problem


@dataclass(frozen=True)
class Appraisal:
    """saving:  of flow × distance in each period, and `share` of today's.
    outlay:  the move costs of the facilities that move.
    payback: in periods. None without a saving, or if flow × distance has no price.
    gain:    over the horizon, in money and less the outlay. None without a horizon.
    """

    moved: tuple[str, ...]
    saving: float
    share: float
    outlay: float
    payback: float | None
    gain: float | None


def saving_share(today: float, cost: float) -> float:
    return (today - cost) / abs(today) if today else 0.0 if cost == today else math.nan


def appraise(problem: Problem, layout: Layout) -> Appraisal | None:
    """None unless every facility has a place today."""
    if (today := problem.current_cost) is None:
        return None
    cost, names, money = problem.cost(layout), tuple(moved(problem, layout)), problem.money
    outlay = math.fsum(problem.facilities[name].needs.move_cost for name in names)
    income = (today - cost) * (money.price or 0.0) if names else 0.0
    return Appraisal(
        names,
        today - cost,
        saving_share(today, cost),
        outlay,
        outlay / income if income > 0 else None,
        None if money.horizon is None else money.horizon * income - outlay,
    )

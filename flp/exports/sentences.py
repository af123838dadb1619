"""What a problem and a result amount to, in words. The pages, the report and the command line share them."""

import math
from collections.abc import Mapping
from typing import Any

from flp.analysis.appraisal import appraise, reported_cost
from flp.analysis.circulation import circulation
from flp.analysis.cost_units import cost_unit
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.settings import LABELS, Settings
from flp.model.wishes import WISHES
from flp.model.words import area_with_unit, counted, joined, number, with_unit
from flp.solve import Result
from flp.study.statistics import Costs, summarise


def layout_in_words(problem: Problem, layout: Layout) -> str:
    """With a REL chart, the wishes come first: the cost of letters tells a planner little."""
    return f"{wishes_in_words(problem, layout)} {cost_in_words(problem, layout)}".strip()


def wishes_in_words(problem: Problem, layout: Layout) -> str:
    """Empty where there is no A, E or X."""
    wished, parts = problem.wishes(layout), []
    for letter in WISHES:
        if met := [wish.is_met for wish in wished if wish.letter == letter]:
            parts.append(f"{sum(met)} of {len(met)} {letter}")
    if not parts:
        return ""
    total = f"{sum(wish.is_met for wish in wished)} of {counted(len(wished), 'wish', 'wishes')}"
    today = ""
    if problem.current_cost is not None and problem.moved(layout):
        today = f" Today's meets {sum(wish.is_met for wish in problem.wishes(problem.current))}."
    return f"This layout meets {total}: {', '.join(parts)}.{today}"


def wish_rule_in_words(problem: Problem) -> str:
    """When a wish counts as met."""
    if not problem.floor.by_vehicle:
        return "Two that face each other across an aisle are next to each other."
    unit = problem.floor.unit
    a, e, x = (with_unit(problem.wish_distances.of(letter, unit), unit) for letter in "AEX")
    return (
        f"An A is met within a walk of {a}, and an E within {e}. An X is met beyond {x}: "
        "on foot between rooms that share no wall, and in a straight line from a machine."
    )


def rooms_in_words(problem: Problem, layout: Layout) -> str:
    """Empty unless rooms have doors on corridors."""
    figures = circulation(problem, layout)
    if figures is None:
        return ""
    unit = problem.floor.unit
    net, gross = (area_with_unit(round(area, 1), unit) for area in (figures.net_area, figures.gross_area))
    dead_end = "There is no dead end."
    if round(figures.dead_end, 1):
        dead_end = f"The longest dead end is {with_unit(round(figures.dead_end, 1), unit)}."
    walk = "Not every room has a way along the corridors to a door or stair of the building."
    if figures.longest_walk is not None:
        length = with_unit(round(figures.longest_walk, 1), unit)
        walk = f"The longest walk from a room to a door or stair of the building is {length}."
    return (
        f"The net area is {net} of a gross {gross}. "
        f"Corridors take {figures.corridor_share:.1%}, and {figures.waste_share:.1%} is waste. "
        f"{dead_end} {walk} No building code has been checked."
    )


def cost_in_words(problem: Problem, layout: Layout) -> str:
    unit = cost_unit(problem)
    worth = appraise(problem, layout)
    cost = unit(reported_cost(problem, layout))
    if problem.parts.is_priced and problem.has_flows:
        cost += " in driving"
    if worth is None:
        return f"This layout costs {cost}."
    if not worth.moved and worth.cost == worth.today:
        return f"This is today's layout, at a cost of {cost}."
    if worth.cost == worth.today:
        change = "the same as"
    elif worth.share is None:
        change = "against"
    else:
        change = f"{abs(worth.share):.1%} {'less' if worth.saving > 0 else 'more'} than"
    moving = f"{len(worth.moved):,} of {counted(len(problem.facilities), 'facility', 'facilities')}"
    return f"This layout costs {cost}, {change} today's {unit.short(worth.today)}, and moves {moving}."


def quality_in_words(problem: Problem, result: Result) -> str:
    """Optimal only with a proof; otherwise, what speaks for the layout."""
    terms = []
    if problem.move_charges:
        terms.append("for this horizon")
    if result.settings.max_moves is not None:
        terms.append(f"within {counted(result.settings.max_moves, 'move')}")
    if result.proof:
        return f"{joined('Optimal', *terms)}: proved by {result.proof}."
    parts = [f"{joined('Best found', *terms)}, not proved optimal: {_agreement(problem, result)}."]
    is_cost_shown = problem.is_cost_of_flows or not problem.has_flows
    if result.lower_bound is not None and is_cost_shown:
        parts.append(f"No layout can cost less than {cost_unit(problem)(result.lower_bound)}.")
    if result.stopped == "cancelled":
        parts.append("The search was cancelled.")
    return " ".join(parts)


def _agreement(problem: Problem, result: Result) -> str:
    """Where no other search ends at the very same cost, as is usual on a plan, how near they came."""
    costs = result.independent_costs
    one, many = ("search", "independent searches") if result.settings.method == "auto" else ("run", "runs")
    if len(costs) == 1 < len(result.costs):
        return f"all {len(result.costs)} runs began from the same plot, so they do not confirm one another"
    if len(costs) == 1:
        return f"there was only one {one}"
    has_percentages = problem.is_cost_of_flows and problem.has_flows and result.cost > 0
    if result.agreed > 1 or not has_percentages:
        return f"{result.agreed} of {len(costs)} {many} reached this cost"
    gaps = sorted(abs(cost / result.cost - 1) for cost in costs)[result.agreed :]
    nearest, farthest = (f"{math.ceil(1000 * gap - 1e-9) / 1000:.1%}" for gap in (gaps[0], gaps[-1]))
    if nearest == farthest:
        return f"all {len(costs)} {many} came within {farthest} of this cost"
    return f"of {len(costs)} {many}, the next came within {nearest} of this cost, and all within {farthest}"


def summary_in_words(costs: Costs) -> str:
    summary = summarise(costs)
    return f"best {number(summary.best)}, mean {summary.with_margin}"


def parameters_in_words(parameters: Mapping[str, Any]) -> str:
    def written(name: str, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if name in ("step", "buffer"):
            return f"{100 * value:.4g}%"
        return value if isinstance(value, str) else f"{value:,g}"

    return ", ".join(f"{LABELS[name]} {written(name, value)}" for name, value in parameters.items())


def solve_flags(settings: Settings) -> str:
    """The flags of `flp solve` for these settings, apart from the parameters that a project file carries."""
    names = "method", "start", "runs", "seconds", "target", "seed", "max_moves"
    chosen = {name.replace("_", "-"): getattr(settings, name) for name in names}
    return " ".join(f"--{name} {value}" for name, value in chosen.items() if value is not None)

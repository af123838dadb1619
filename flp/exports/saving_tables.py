"""The tables by which a saving is checked, with every cell as it is printed."""

from typing import NamedTuple

import pandas as pd

from flp.analysis.appraisal import appraise, reported_cost
from flp.analysis.cost_units import cost_unit, money_unit, significant
from flp.analysis.fleet import Workload, has_vehicles, loading_cost, workloads
from flp.analysis.reasons import FlowPart, main_costs, main_savings
from flp.exports.saving_sentences import whole_cost
from flp.exports.worth_sentences import PRICE_DIGITS, price_in_words
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import joined, number, titled


class Sums(NamedTuple):
    """The few flows that matter most, each with its sum written out."""

    title: str
    table: pd.DataFrame


def named_layouts(problem: Problem, layout: Layout) -> dict[str, Layout]:
    """Today's layout and the proposal; or the layout alone, where nothing moves."""
    if problem.moved(layout):
        return {"Today": problem.current, "Proposed": layout}
    return {"Today" if layout.is_today else "Proposed": layout}


def vehicle_table(problem: Problem, layout: Layout) -> pd.DataFrame:
    """A row for each vehicle in each layout, without the columns that no vehicle has a figure for."""
    rows = []
    cost_title = titled("Cost", problem.money.currency)
    for name, shown in named_layouts(problem, layout).items():
        loads = workloads(problem, shown)
        for load, cost in zip(loads, _cost_figures(problem, shown, loads), strict=True):
            rows.append(
                {
                    "Vehicle": load.vehicle.name,
                    "Layout": name,
                    "Trips": number(load.trips),
                    titled("Loaded distance", problem.floor.unit): f"{load.distance:,.0f}",
                    "Driving hours": _hours(load.driving_hours),
                    "Handling hours": _hours(load.handling_hours),
                    "Fleet needed": "" if load.fleet is None else f"{load.fleet:,.2f}",
                    cost_title: cost,
                }
            )
    order = [vehicle.name for vehicle in problem.fleet]
    table = pd.DataFrame(sorted(rows, key=lambda row: order.index(row["Vehicle"])))
    return table.loc[:, (table != "").any()]


def _cost_figures(problem: Problem, layout: Layout, loads: list[Workload]) -> list[str]:
    """The dearest takes what rounding leaves, so that they add up to the whole cost of handling."""
    unit = money_unit(problem.money, rounded=True)
    figures = ["" if load.cost is None else unit.figure(load.cost) for load in loads]
    if loading_cost(problem) is not None:
        costs = [load.cost or 0.0 for load in loads]
        dearest = costs.index(max(costs))
        figures[dearest] = unit.remainder(
            whole_cost(problem, layout), *costs[:dearest], *costs[dearest + 1 :]
        )
    return figures


def _hours(hours: float | None) -> str:
    return "" if hours is None else f"{hours:,.1f}"


def flow_sums(problem: Problem, layout: Layout) -> Sums:
    """Of the saving, or where there is none of the cost. The last rows make the column add up."""
    unit, worth = cost_unit(problem), appraise(problem, layout)
    if worth and worth.moved and worth.saving > 0:
        title, what = "The flows that save most", "Saving"
        parts = main_savings(problem, layout)
        distance = "(distance today − proposed)"
        whole, deducted = worth.today, [worth.cost]
    else:
        title, what = "The flows that cost most", "Cost"
        parts = main_costs(problem, layout)
        distance = "distance"
        whole, deducted = reported_cost(problem, layout), []
    sums = [_sum_of(problem, part) for part in parts]
    rows = [
        (f"{part.source} → {part.target}", part.vehicle, words, unit.figure(cost))
        for part, (words, cost) in zip(parts, sums, strict=True)
    ]
    if len(parts) < (problem.parts.trips > 0).sum():
        rest = unit.remainder(whole, *deducted, *(cost for _, cost in sums))
        rows.append(("All other flows", "", "", rest))
    rows.append(("In all", "", "", unit.remainder(whole, *deducted)))
    formula = joined("Flow ×", distance, "" if problem.rate is None else "× price")
    table = pd.DataFrame(rows, columns=["Flow", "Vehicle", formula, unit.titled(what)])
    if not has_vehicles(problem):
        table = table.drop(columns="Vehicle")
    return Sums(title, table)


def _sum_of(problem: Problem, part: FlowPart) -> tuple[str, float]:
    """The sum in words, and the cost that a calculator gets from those words."""
    flow, distance = _as_written(part.flow), _as_written(part.distance)
    lengths = number(distance)
    if part.today is not None:
        today = _as_written(part.today)
        lengths = f"({number(today)} − {lengths})"
        distance = today - distance
    words = f"{number(flow)} × {lengths} {problem.floor.length_unit}"
    if problem.rate is None:
        return words, flow * distance
    price = significant(part.price * problem.rate, PRICE_DIGITS)
    return f"{words} × {price_in_words(problem, price)}", flow * distance * price / problem.rate


def _as_written(figure: float) -> float:
    return float(number(figure).replace(",", ""))

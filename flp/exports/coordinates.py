"""Where each facility stands, as a table and as CSV."""

import pandas as pd

from flp.analysis.cost_units import money_unit, significant
from flp.analysis.horizons import has_move_costs
from flp.analysis.move_order import move_order
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import number
from flp.project.jsontext import plain_number
from flp.project.project import Project

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write(project: Project, layout: Layout) -> bytes:
    return csv_bytes(place_table(project.problem, layout), marked=True)


def csv_bytes(table: pd.DataFrame, marked: bool = False) -> bytes:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front.

    `marked` adds a byte-order mark where there are letters that Excel would garble without one.
    """
    safe = table.map(
        lambda cell: f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell
    )
    text = safe.to_csv(index=False, lineterminator="\n", float_format=lambda value: str(plain_number(value)))
    return text.encode("utf-8-sig" if marked and not text.isascii() else "utf-8")


def place_table(problem: Problem, layout: Layout) -> pd.DataFrame:
    return pd.DataFrame(problem.floor.coordinates_table(problem, layout))


def move_table(problem: Problem, layout: Layout) -> pd.DataFrame:
    """The steps from today's layout, in an order in which each new place is free."""
    floor, rows = problem.floor, []
    for step, move in enumerate(move_order(problem, layout), start=1):
        before, after = problem.current[move.name], layout[move.name]
        distance = f"{number(significant(floor.distance_moved(before, after), 3))} {floor.unit}".strip()
        cost = money_unit(problem.money)(problem.facilities[move.name].needs.move_cost)
        origin = "where it is parked" if move.from_parking else floor.describe(before)
        rest = (
            ("park it out of the way", "", "") if move.to_parking else (floor.describe(after), distance, cost)
        )
        rows.append((step, move.name, origin, *rest))
    table = pd.DataFrame(rows, columns=["Step", "Facility", "From", "To", "Distance", "Move cost"])
    return table if has_move_costs(problem) else table.drop(columns="Move cost")

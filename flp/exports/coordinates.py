"""Where each facility stands, as a table and as CSV."""

import pandas as pd

from flp.model.layout import Layout
from flp.model.likeness import moved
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
    """The facilities that stand elsewhere today."""
    floor, rows = problem.floor, []
    for name in moved(problem, layout):
        before, after = problem.current[name], layout[name]
        distance = f"{number(floor.distance_moved(before, after))} {floor.unit}".strip()
        rows.append((name, floor.describe(before), floor.describe(after), distance))
    return pd.DataFrame(rows, columns=["Facility", "Today", "Proposed", "Distance moved"])

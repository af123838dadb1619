"""Where each facility stands, as a table and as CSV."""

import numpy as np
import pandas as pd

from flp.charts.style import number
from flp.io.jsontext import plain_number
from flp.io.project import Project
from flp.model.floor import GridFloor, describe_place
from flp.model.likeness import moved
from flp.model.problem import Layout, Problem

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
    """A line for each place taken. Rows and columns count from 0; x and y are the cell's centre."""
    lines = [(name, place) for name, places in layout.items() for place in places]
    if not isinstance(problem.floor, GridFloor):
        return pd.DataFrame(lines, columns=["facility", "place"])
    table = pd.DataFrame([(name, *place) for name, place in lines], columns=["facility", "row", "column"])
    side = problem.floor.cell_size
    return table.assign(x=((table["column"] + 0.5) * side).round(9), y=((table["row"] + 0.5) * side).round(9))


def move_table(problem: Problem, layout: Layout) -> pd.DataFrame:
    """The facilities that stand elsewhere today."""

    def position(places: tuple) -> str:
        if len(places) == 1:
            return describe_place(places[0])
        (top, left), (bottom, right) = np.min(places, axis=0) + 1, np.max(places, axis=0) + 1
        return f"rows {top}–{bottom}, columns {left}–{right}"

    def distance(name: str) -> str:
        groups = [[problem.floor.index[place] for place in each[name]] for each in (problem.current, layout)]
        return f"{number(problem.floor.separations(groups)[0, 1])} {problem.floor.unit}".strip()

    names = moved(problem.current, layout) if problem.current_cost is not None else []
    rows = [(name, position(problem.current[name]), position(layout[name]), distance(name)) for name in names]
    return pd.DataFrame(rows, columns=["Facility", "Today", "Proposed", "Distance moved"])

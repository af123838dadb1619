"""The report's tables, with every cell as it is printed."""

import math
from collections.abc import Mapping

import pandas as pd

from flp.analysis.appraisal import appraise, reported_cost
from flp.analysis.cost_units import cost_unit, flow_label, significant
from flp.analysis.traffic import busiest_stretches
from flp.exports.coordinates import place_table
from flp.exports.worth_sentences import key_figures
from flp.model.layout import Layout, Point
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.model.wishes import WISHES
from flp.model.words import number, titled
from flp.project.project import TODAY
from flp.study.cases import case_problems

BUSIEST = 8


def place_figures(problem: Problem, layout: Layout) -> pd.DataFrame:
    """The rows of the CSV, to the millimetre, without the columns that are empty."""
    table = place_table(problem, layout).dropna(axis="columns", how="all")
    table = table.rename(columns=lambda header: header.replace("Area", "Area asked"))  # a room may be larger
    return table.map(lambda cell: cell if isinstance(cell, str) else _coordinate(cell))


def wish_table(problem: Problem, layout: Layout) -> pd.DataFrame:
    rows = [
        (
            each.letter,
            f"{each.first} and {each.second} {WISHES[each.letter]}",
            _length(each.distance),
            _yes(each.is_met),
        )
        for each in problem.wishes(layout)
    ]
    table = pd.DataFrame(rows, columns=["Letter", "Wish", _titled(problem, "Distance"), "Met"])
    if problem.current_cost is not None:
        table["Met today"] = [_yes(each.is_met) for each in problem.wishes(problem.current)]
    return table


def scenario_table(problem: Problem, layouts: Mapping[str, Layout]) -> pd.DataFrame:
    rows = []
    for name, layout in layouts.items():
        row = {"Scenario": name, "Cost": cost_unit(problem)(reported_cost(problem, layout))}
        if worth := appraise(problem, layout):
            row |= {
                "Facilities moved": f"{len(worth.moved):,}",
                **dict(key_figures(problem, worth, signed=True)),
            }
        rows.append(row)
    return pd.DataFrame(rows)


def case_table(problem: Problem, layouts: Mapping[str, Layout]) -> pd.DataFrame:
    """A row for each case. Empty without any."""
    unit = cost_unit(problem)
    shares = problem.forecast.cases if problem.forecast else {}
    shown = {TODAY: problem.current, **layouts} if problem.current_cost is not None else layouts
    rows = [
        (case, f"{shares[case]:.0%}", *(unit(reported_cost(alone, each)) for each in shown.values()))
        for case, alone in case_problems(problem).items()
    ]
    return pd.DataFrame(rows, columns=["Case", "Share", *shown])


def aisle_table(problem: Problem, layout: Layout) -> pd.DataFrame:
    rows = []
    for aisle in plan_of(problem).under(layout).aisles:
        x, y, width, length = aisle.place
        origin = "laid by the solver" if aisle.place in layout.aisles else "drawn"
        rows.append(
            (
                aisle.name,
                _point((x, y)),
                _point((x + width, y + length)),
                _coordinate(min(width, length)),
                origin,
            )
        )
    return pd.DataFrame(
        rows, columns=["Aisle", "From the corner", "To the corner", _titled(problem, "Width"), "Origin"]
    )


def stretch_table(problem: Problem, layout: Layout) -> pd.DataFrame:
    rows = [
        (each.aisle, each.start_landmark, each.end_landmark, _length(each.length), number(each.flow))
        for each in busiest_stretches(problem, layout, BUSIEST)
    ]
    return pd.DataFrame(
        rows, columns=["Aisle", "From", "To", _titled(problem, "Length"), flow_label(problem)]
    )


def _titled(problem: Problem, what: str) -> str:
    return titled(what, problem.floor.unit)


def _length(length: float) -> str:
    return number(significant(length, 3) if length < 100 else round(length))


def _coordinate(figure: float) -> str:
    return "" if math.isnan(figure) else f"{figure:z.3f}".rstrip("0").rstrip(".")


def _point(point: Point) -> str:
    return "({}, {})".format(*(_coordinate(round(each, 2)) for each in point))


def _yes(is_so: bool) -> str:
    return "Yes" if is_so else "No"

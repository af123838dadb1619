"""The sheet from which a floor is marked out: a plan to scale, and its distances as a table."""

from typing import NamedTuple

import pandas as pd

from flp.analysis.marking_out import Offset, offsets
from flp.charts.marking_plan import marking_svg, scale_for, tape_length
from flp.model.layout import Layout
from flp.model.plan.parts import DIRECTIONS
from flp.model.problem import Problem
from flp.model.units import symbol_of
from flp.model.words import joined


class MarkingSheet(NamedTuple):
    svg: str
    scale: str
    unit: str
    table: pd.DataFrame


def marking_sheet(problem: Problem, layout: Layout) -> MarkingSheet:
    scene, unit, distances = problem.scene(layout), problem.floor.unit, offsets(problem, layout)
    words = {(each.facility, each.axis): _in_words(each, unit) for each in distances}
    rows = [
        {
            "No.": position,
            "Facility": shape.name,
            "Size along x and y": " × ".join(tape_length(side, unit) for side in shape.box[2:]),
            "Front faces": DIRECTIONS[shape.sides.front] if shape.sides else "",
            "Along x": words.get((shape.name, 0), ""),
            "Along y": words.get((shape.name, 1), ""),
        }
        for position, shape in enumerate(scene.facilities, start=1)
    ]
    table = pd.DataFrame(rows)
    return MarkingSheet(
        marking_svg(scene, distances, unit),
        scale_for(scene.bounds, unit).words,
        "feet and inches" if symbol_of(unit) == "ft" else unit or "units of the floor, drawn as metres",
        table.loc[:, (table != "").any()],
    )


def _in_words(offset: Offset, unit: str) -> str:
    """Such as "west side 2.50 m east of Column 4"."""
    length = joined(tape_length(offset.length, unit), "" if symbol_of(unit) == "ft" else unit)
    side = DIRECTIONS[offset.edge]
    if tape_length(offset.length, unit) == tape_length(0, unit):
        return f"{side} side in line with {offset.part or 'the wall'}"
    if not offset.part:
        return f"{side} side {length} from the {side} wall"
    return f"{side} side {length} {offset.direction} of {offset.part}"

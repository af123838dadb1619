"""Doubts about the sizes and positions in lists of facilities. No column becomes one by its values alone."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress, pairwise
from typing import Any

import numpy as np
import shapely

from flp.inputs.tables.content.amounts import unexplained_figures
from flp.inputs.tables.content.facilities import Facts
from flp.inputs.tables.numbers import rough_value, split_sides
from flp.inputs.tables.options import AmbiguityError
from flp.inputs.tables.sheet import column_letters, listed, take
from flp.inputs.tables.table import SAMPLE_ROWS
from flp.inputs.tables.vocabulary import length_unit
from flp.model.plan.floor import plan_of
from flp.model.plan.rectangles import boxes_of
from flp.model.problem import Problem

Doubts = Iterator[AmbiguityError]
_figures = np.vectorize(rough_value, otypes=[float])
_STRAY = 300  # times the other lengths: a lost decimal mark or unit gives 1,000, and real ones seldom 100


def doubts_about_sizes(lists: Sequence[Facts], problem: Problem) -> Doubts:
    has_sizes = any(facts.details.areas or facts.details.footprints for facts in lists)
    for facts in lists:
        yield from _stray_lengths(facts)
        if not has_sizes and facts.table.kind == "facilities":
            yield from _unexplained_sizes(facts)
        if problem.floor.is_plan and problem.current and not facts.table.is_schedule:
            yield from _corners_as_centres(facts, problem)


def _stray_lengths(facts: Facts) -> Doubts:
    """Doubts about lengths far above the rest; for sides, also about those far below."""
    table, details = facts.table, facts.details
    xs, ys = ({name: point[axis] for name, point in details.points.items()} for axis in (0, 1))
    groups: dict[str, Mapping[str, Any]] = {"x": xs, "y": ys}
    groups |= {"width length": details.footprints, "area": details.areas}
    for roles, given in groups.items():
        columns = table.columns_for(*roles.split())
        sizes = np.abs(np.array(list(given.values()))).reshape(len(given), -1) if given else np.zeros((0, 1))
        steps = np.sort(sizes[sizes > 0])
        gaps = np.flatnonzero(steps[1:] > _STRAY * steps[:-1]) + 1
        gaps = gaps[(2 * gaps >= len(steps)) | (given is details.footprints)]
        if len(steps) < 3 or not len(gaps) or not columns or table.chosen_roles.keys() & set(columns):
            continue
        is_high = 2 * gaps[0] >= len(steps)
        is_stray = ((sizes >= steps[gaps[0]]) == is_high).any(axis=1)
        rows = table.rows[[facts.names.index(name) for name in compress(given, is_stray)][:5]]
        figures = np.abs(_figures(take(table.sheet.cells, rows, columns)))
        cells = zip(rows, np.array(columns)[(figures if is_high else -figures).argmax(axis=1)], strict=True)
        strays = ", ".join(f"{table.sheet.address(*at)} is “{table.sheet.text(*at)}”" for at in cells)
        yield table.ask_roles(
            f"{strays}, far out of scale with the others. Is a decimal mark or a unit lost? "
            f"Mend the cells, or confirm them by setting the role of {table.heading(columns[0])}.",
            {
                "They are right": {column: table.roles[column] for column in columns},
                "Leave these columns out": dict.fromkeys(columns, "ignore"),
            },
        )


def _unexplained_sizes(facts: Facts) -> Doubts:
    """Figures under unknown headers may be sizes, if they are lengths or the list gives nothing else."""
    table = facts.table
    columns = unexplained_figures(table, None, "width", "length")
    if any(vars(facts.details).values()):
        columns = [column for column in columns if length_unit(table.headers.get(column, ""))]
        columns = columns if len(columns) > 1 else []
    spare = (column for column in range(table.box.left, table.box.right) if column not in table.roles)
    couples = [column for column in spare if all(map(split_sides, table.texts(column)[:SAMPLE_ROWS]))]
    if not columns and not couples:
        return
    names = {column: table.headers.get(column) or column_letters(column) for column in (*couples, *columns)}
    answers = {f"{names[column]} holds the sides": {column: "sides"} for column in couples}
    for column in columns:
        if len(columns) == 1 or not length_unit(names[column]):
            answers[f"{names[column]} is the area"] = {column: "area"}
    for first, second in pairwise(columns):
        both = f"{names[first]} and {names[second]}"
        answers[f"{both} are the sides"] = {first: "width", second: "length"}
        if length_unit(names[first]):
            answers[f"{both} are x and y"] = {first: "x", second: "y"}
    example = next(iter(names.values()))[:60]
    yield table.ask_roles(
        f"it lists the facilities, but no header says which of {listed(names.values())} is a size. "
        f"Say so in the columns' roles, as in area={example} or ignore={example}.",
        answers | {"None is a size": dict.fromkeys(names, "ignore")},
    )


def _corners_as_centres(facts: Facts, problem: Problem) -> Doubts:
    """As centres, several positions stick out of the building; as lower left corners, none would."""
    table = facts.table
    columns = table.columns_for("x", "y")
    if len(columns) != 2 or facts.details.is_corner or table.chosen_roles.keys() & set(columns):
        return
    floor = plan_of(problem)
    inside = floor.outline.buffer(floor.tolerance)
    boxes = boxes_of(place for (place,) in problem.current.values())
    shifted = boxes + np.tile(boxes[:, 2:] - boxes[:, :2], 2) / 2
    outside, still_outside = (
        (~shapely.covers(inside, shapely.box(*each.T))).sum() for each in (boxes, shifted)
    )
    if outside > 1 and not still_outside:
        x, y = table.columns_for("x")[0], table.columns_for("y")[0]
        yield table.ask_roles(
            f"as centres, these positions put {outside} facilities outside the building, and as lower left "
            "corners none. Set the columns' roles to left and bottom for corners, or to x and y.",
            {"They are corners": {x: "left", y: "bottom"}, "They are centres": {x: "x", y: "y"}},
        )

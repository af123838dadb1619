"""A problem's facilities as the rows of a table, and the problem that edited rows make."""

from collections.abc import Mapping
from dataclasses import fields, replace
from typing import Any

import numpy as np
import pandas as pd

from flp.editing import edits
from flp.editing.copies import with_copies
from flp.editing.plan_edits import Change
from flp.editing.plan_from_grid import suggested_plan
from flp.editing.travel_edits import with_usual_measure
from flp.model.errors import InputError
from flp.model.facilities import Facility, Needs
from flp.model.grid.floor import GridFloor, grid_of
from flp.model.layout import Layout
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.orientation import position_at
from flp.model.problem import Problem
from flp.model.scene import centre_of
from flp.model.words import sides_with_unit

Row = Mapping[str, Any]
NEEDS = [each.name for each in fields(Needs)]
TYPES = {
    **dict.fromkeys(["was", "name"], "string"),
    **dict.fromkeys(["area", "width", "length", "clearance"], "float"),
    **dict.fromkeys(["front_clearance", "back_clearance", "side_clearance"], "float"),
    **dict.fromkeys(["loads_in", "loads_out", "at", "group"], "string"),
    **dict.fromkeys(["quantity", "move_cost"], "float"),
    "rotate": "boolean",
    **dict.fromkeys(["max_aspect", "min_side"], "float"),
    "entered_from": "string",
    **dict.fromkeys(["x", "y", "rotation"], "float"),
    "fixed": "boolean",
}


def facility_frame(problem: Problem) -> pd.DataFrame:
    rows = [_row(problem, facility) for facility in problem.facilities.values()]
    return pd.DataFrame(rows, columns=list(TYPES)).astype(TYPES)


def _row(problem: Problem, facility: Facility) -> Row:
    name, (width, length) = facility.name, facility.footprint or (None, None)
    row = {"was": name, "name": name, "area": facility.area, "width": width, "length": length}
    row |= {need: value for need, value in vars(facility.needs).items() if value != getattr(Needs, need)}
    row |= {"rotate": bool(facility.needs.rotate), "fixed": name in problem.pins}
    if problem.floor.is_plan and name in problem.current:
        place = problem.current[name][0]
        x, y = (round(each, 9) for each in centre_of(place))
        row |= {"x": x, "y": y, "rotation": None if facility.is_room else problem.current[name].rotation}
    return row


def with_rows(problem: Problem, numbered: list[tuple[int, dict[str, Any]]]) -> Change:
    """`numbered` are the table's rows, with None in empty cells. Doors that flows name are not among them."""
    rows = [_checked(problem, position, row) for position, row in numbered]
    listing = [
        edits.FacilityRow(row["name"], row["was"], row["area"], row["footprint"], _needs(row)) for row in rows
    ]
    for position, name in enumerate(problem.names):
        if name in problem.floor.ends:  # in another order, the problem would lose its result and its colours
            listing.insert(position, edits.FacilityRow(name, name))
    if doors := [row["name"] for row in rows if row["name"] in problem.floor.ends]:
        raise InputError(f"“{doors[0]}” is the name of a door. Give the facility another.")
    renames = {row.was: row.name for row in listing if row.was is not None}
    follows = _has_no_building(problem) and any(row.area or row.footprint for row in listing)
    edited, notes = edits.with_facilities(
        replace(problem, floor=suggested_plan(problem)) if follows else problem, listing
    )
    if problem.floor.is_plan:
        edited = _with_todays_places(edited, problem, rows)
    if quantities := {row["name"]: row["quantity"] for row in rows if row["quantity"] not in (None, 1)}:
        copied = with_copies(edited, {name: int(n) if n % 1 == 0 else n for name, n in quantities.items()})
        edited, notes = copied.problem, notes + copied.notes
        renames = {was: (copied.renames or {})[name] for was, name in renames.items()}
    if follows:
        edited = _in_stand_in_building(edited, problem, notes)
    return Change(edited, notes, renames)


def _in_stand_in_building(edited: Problem, before: Problem, notes: list[str]) -> Problem:
    """A new plan gets the usual measure. An older one that measures between centres goes on doing so."""
    floor = plan_of(edited) if edited.current else suggested_plan(edited)
    if before.floor.is_grid or before.floor.by_vehicle:
        floor = _with_usual_measure(edited, floor)
    if not edited.current and floor != before.floor:
        size = sides_with_unit(floor.sides, floor.unit)
        notes.append(f"The building is {size} for now. Draw the real one under Floor.")
    return replace(edited, floor=floor)


def _with_usual_measure(problem: Problem, floor: PlanFloor) -> PlanFloor:
    return plan_of(with_usual_measure(replace(problem, floor=floor)).problem)


def _has_no_building(problem: Problem) -> bool:
    """Whether the floor is a mere stand-in, which may grow with the sizes that are typed."""
    floor = problem.floor
    if problem.current or problem.pins or problem.background:
        return False
    if floor.is_grid:
        is_bare = floor == GridFloor.rectangle(*grid_of(problem).shape)
        return is_bare and not (problem.areas or problem.footprints)
    suggested = suggested_plan(problem)
    if not floor.is_plan or replace(plan_of(problem), metric="rectilinear", aisle_width=None) != suggested:
        return False
    return floor in (suggested, _with_usual_measure(problem, suggested))


def _checked(problem: Problem, position: int, row: Row) -> Row:
    was, name, area, width, length = (row[column] for column in ("was", "name", "area", "width", "length"))
    if name is None:
        raise InputError(f"The facility in row {position} needs a name.")
    if (width is None) != (length is None):
        raise InputError(f"“{name}” needs both a width and a length, or neither.")
    as_read = (area, (width, length)) == (problem.areas.get(was), problem.footprints.get(was))
    if None not in (area, width) and not as_read and not np.isclose(area, width * length):
        raise InputError(f"The area of “{name}” is not its width × length. Clear one or the other.")
    if (row["x"] is None) != (row["y"] is None):
        raise InputError(f"Today's centre of “{name}” needs both x and y, or neither.")
    if (row["rotation"] or 0) % 90:
        raise InputError(f"The rotation of “{name}” must be 0, 90, 180 or 270, not {row['rotation']:g}.")
    return {**row, "name": name.strip(), "footprint": None if width is None else (width, length)}


def _needs(row: Row) -> Needs:
    given = {need: row[need] for need in NEEDS if row[need] is not None}
    return Needs(**given | {"group": (row["group"] or "").strip()})


def _with_todays_places(edited: Problem, before: Problem, rows: list[Row]) -> Problem:
    """A pin goes with today's place, unless it was set elsewhere, on a proposal."""
    current, pins = {}, {}
    for row in rows:
        name, was = row["name"], row["was"]
        old = _row(before, before.facilities[was]) if was else {}
        kept = edited.current.get(name)
        if kept and all(
            row[column] == old.get(column) for column in ("x", "y", "rotation", "width", "length")
        ):
            current[name] = kept
        elif row["x"] is not None:
            rotation = int(row["rotation"] or 0) % 360
            centre = row["x"], row["y"]
            current[name] = position_at(edited.facilities[name], centre, rotation, kept[0] if kept else None)
        if not row["fixed"]:
            continue
        if name in edited.pins and before.pins[was] != before.current.get(was):
            pins[name] = edited.pins[name]
        elif name in current:
            pins[name] = current[name]
        else:
            raise InputError(f"“{name}” is fixed, so it needs today's x and y.")
    return replace(edited, pins=Layout(pins), current=edited.current.with_places(current))

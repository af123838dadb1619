"""The editor of a plan's vehicles, under its flows."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit import column_config as columns

from flp.editing.plan_edits import with_plan
from flp.editing.starting_vehicles import STARTING_VEHICLES, starting_vehicle
from flp.editing.travel_edits import with_travel, with_vehicles
from flp.model.errors import InputError
from flp.model.problem import Problem
from flp.model.vehicles import Vehicle
from flp.model.words import listed, titled
from flp.project.project import Project
from flp.ui.components.board.editing import apply_change
from flp.ui.components.text import literal
from flp.ui.components.widgets import action, bound
from flp.ui.problem.drafts import edit_table, filled_rows, tell_unfinished, under_a_table
from flp.ui.session import state

WHERE = "vehicles"
STEP = "the change of vehicles"
FIGURES = ["width", "speed", "handling", "cost_per_hour", "hours_available", "empty_return"]
TYPES = dict.fromkeys(["was", "name"], "string") | dict.fromkeys(FIGURES, "float")
PERCENT = 100


def vehicles_editor() -> None:
    problem = state.problem()
    carriers = problem.forecast.vehicles if problem.forecast else []
    with st.expander("Vehicles", icon=":material/forklift:", expanded=bool(problem.vehicles or carriers)):
        if not problem.floor.by_vehicle:
            _offer_of_travel()
        elif problem.vehicles:
            _table(problem)
            _starting_buttons(problem)
        else:
            _one_vehicle(problem, carriers)


def _offer_of_travel() -> None:
    st.caption("Vehicles count only where distance is measured as each trip is driven.")
    action(
        "Measure each trip as it is driven",
        lambda: apply_change(with_travel(state.problem()), "the change of distance", WHERE),
        WHERE,
    )
    state.show_messages(WHERE)


def _one_vehicle(problem: Problem, carriers: Sequence[str]) -> None:
    st.caption("With no table of vehicles, one vehicle carries every flow. It needs a lane of its width.")
    bound(
        st.number_input,
        titled("Vehicle's width", problem.floor.unit),
        problem.floor.usual_vehicle.width,
        lambda width: apply_change(with_plan(state.problem(), vehicle_width=width), STEP, WHERE),
        key="vehicle width",
        where=WHERE,
        step=0.1,
        format="%g",
        width=200,
    )
    if carriers:
        st.caption(literal(f"Your flows name {listed(carriers)}."))
        action("Add them, with starting values", partial(_add, carriers), WHERE, icon=":material/add:")
    else:
        _starting_buttons(problem)
    state.show_messages(WHERE)


def _starting_buttons(problem: Problem) -> None:
    taken = {vehicle.name.casefold() for vehicle in problem.vehicles}
    offered = [each.name for each in STARTING_VEHICLES if each.name.casefold() not in taken]
    if not offered:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Add with starting values:", width="content")
        for name in offered:
            action(name, partial(_add, [name]), WHERE, icon=":material/add:")


def _add(names: Sequence[str]) -> None:
    problem = state.problem()
    usual_width = problem.floor.usual_vehicle.width
    added = [starting_vehicle(name, problem.floor.unit, usual_width) for name in names]
    vehicles = [*problem.vehicles, *added]
    edited = with_vehicles(problem, vehicles, {vehicle.name: vehicle.name for vehicle in vehicles})
    state.edit_problem(edited, STEP, WHERE)


def _table(problem: Problem) -> None:
    st.caption(
        "The first carries each flow that names no vehicle. "
        "Once each has a speed and a cost per hour, the cost of a layout is the money for driving."
    )
    config = _columns(problem)
    with under_a_table():
        edit_table("vehicles", _frame, _apply, where=WHERE, num_rows="dynamic", column_config=config)


def _columns(problem: Problem) -> dict[str, Any]:
    unit, money = problem.floor.unit, problem.money
    return {
        "was": None,
        "name": columns.TextColumn("Vehicle"),
        "width": columns.NumberColumn(titled("Width", unit), help="Of the lane that it needs."),
        "speed": columns.NumberColumn(titled("Speed", unit and f"{unit}/min")),
        "handling": columns.NumberColumn("Handling (min)", help="To load and to unload, for each trip."),
        "cost_per_hour": columns.NumberColumn(titled("Cost per hour", money.currency)),
        "hours_available": columns.NumberColumn(
            "Hours available", help="Of one such vehicle, in the period of the flows."
        ),
        "empty_return": columns.NumberColumn(
            "Empty return (%)", help="How far it drives empty, beside how far it drives loaded. 100 if blank."
        ),
    }


def _frame(problem: Problem) -> pd.DataFrame:
    rows = [
        vars(vehicle) | {"was": vehicle.name, "empty_return": PERCENT * vehicle.empty_return}
        for vehicle in problem.vehicles
    ]
    return pd.DataFrame(rows, columns=list(TYPES)).astype(TYPES)


def _apply(base: Project, frame: pd.DataFrame) -> None:
    vehicles = []
    renames = {}
    for position, row in filled_rows(frame):
        if row["name"] is None or row["width"] is None:
            missing = "Vehicle" if row["name"] is None else "Width"
            if row["was"]:
                raise InputError(f"“{row['was']}” needs a value under “{missing}”.")
            tell_unfinished(position, missing, WHERE)
            continue
        vehicles.append(_vehicle(row))
        if row["was"]:
            renames[row["was"]] = vehicles[-1].name
    if tuple(vehicles) == state.problem().vehicles:
        return
    carriers = base.problem.forecast.vehicles if base.problem.forecast else []
    notes = []
    if removed := [name for name in carriers if name not in renames]:
        notes.append(f"The flows of {listed(removed)} now go with the first vehicle.")
    state.edit_problem(with_vehicles(base.problem, vehicles, renames), STEP, WHERE, notes)


def _vehicle(row: dict[str, Any]) -> Vehicle:
    figures = {figure: row[figure] for figure in FIGURES if row[figure] is not None}
    if "empty_return" in figures:
        figures["empty_return"] /= PERCENT
    return Vehicle(row["name"].strip(), **figures)

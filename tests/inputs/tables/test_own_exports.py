"""Our own exports read back whole, whatever the facilities are called."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.exports import export
from flp.inputs.tables import Source
from flp.model.facilities import Needs
from flp.model.grid.floor import GridFloor
from flp.model.layout import Layout
from flp.model.plan.floor import PlanFloor
from flp.model.table.floor import TableFloor
from flp.project.project import Project
from tests.inputs.tables.support import flows_of, load

NAMES = ("Total", "Saw", "#Press", "Grand total", "Sum")
HALL = ((0, 0), (40, 0), (40, 20), (0, 20))
FLOORS = {
    "grid": (GridFloor.rectangle(1, 5), [(0, column) for column in range(5)]),
    "table": (TableFloor(tuple("PQRST"), 1 - np.eye(5)), list("PQRST")),
    "plan": (PlanFloor((HALL,), unit="m"), [(4 * number, 2, 2, 3) for number in range(5)]),
}


def exported(kind, extension):
    floor, places = FLOORS[kind]
    footprints = dict.fromkeys(NAMES, (2, 3)) if kind == "plan" else {}
    problem = flp.Problem(NAMES, np.diag([5.0, 7, 2, 4], 1), floor, footprints=footprints)
    layout = problem.checked({name: (place,) for name, place in zip(NAMES, places, strict=True)}, "")
    return problem, layout, Source(f"out{extension}", export(Project(problem, layout=layout), extension))


@pytest.mark.parametrize(
    ("kind", "extension"), [("grid", ".csv"), ("table", ".csv"), ("plan", ".csv"), ("plan", ".xlsx")]
)
def test_no_facility_is_taken_for_a_total_or_a_comment(kind, extension):
    problem, layout, file = exported(kind, extension)
    assert dict(load(file, base=problem).current) == layout


def test_the_flows_of_a_plans_workbook_keep_such_names():
    problem, _, file = exported("plan", ".xlsx")
    assert flows_of(load(file)) == flows_of(problem)


def test_a_total_that_the_user_adds_is_still_left_out():
    problem, layout, file = exported("plan", ".csv")
    again = load(file.data + b"Subtotal,,,10,15\n", base=problem)
    assert (again.names, dict(again.current)) == (NAMES, layout)


def test_a_large_facility_called_hall_is_not_the_building():
    problem = load("From,To,Qty\nSaw,Mill,5", "Name,Width,Length\nSaw,1,2\nMill,1,2", building="40x20")
    sizes = {**problem.footprints, "Hall": (8, 9)}
    larger = flp.Problem(tuple(sizes), np.pad(problem.weights, (0, 1)), problem.floor, footprints=sizes)
    layout = {"Saw": ((0, 0, 1, 2),), "Mill": ((2, 0, 1, 2),), "Hall": ((5, 0, 8, 9),)}
    assert (
        dict(load(export(Project(larger, layout=larger.checked(layout, "")), ".csv"), base=problem).current)
        == layout
    )


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_a_machine_with_a_front_keeps_each_of_the_four_rotations(extension):
    plain, _, _ = exported("plan", extension)
    problem = replace(plain, needs=dict.fromkeys(NAMES, Needs(front_clearance=1)))
    rotations = dict(zip(NAMES, (0, 90, 180, 270, 0), strict=True))
    places = {
        name: [(6 * k, 5, *((3, 2) if rotations[name] % 180 else (2, 3)))] for k, name in enumerate(NAMES)
    }
    layout = problem.checked(Layout(places, rotations=rotations), "")
    again = load(export(Project(problem, layout=layout), extension), base=problem)
    assert (again.current.rotations, again.facilities) == (rotations, problem.facilities)

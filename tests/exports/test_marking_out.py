"""The plan to scale, and the same distances in the DXF drawing."""

import io
import re
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import pytest

import flp
from flp.charts.marking_plan import scale_for, tape_length
from flp.exports import export
from flp.exports.marking_sheet import marking_sheet
from flp.model.plan.parts import Part
from flp.project.project import Project
from tests.worked_case import MILL_MOVED, TWO_MACHINES


def test_each_machine_is_measured_from_the_nearest_column_or_wall():
    assert marking_sheet(TWO_MACHINES, MILL_MOVED).table.iloc[:, 1:].to_numpy().tolist() == [
        [
            "Saw",
            "4.00 × 2.00",
            "south",
            "west side 1.00 m from the west wall",
            "south side 4.00 m from the south wall",
        ],
        [
            "Mill",
            "4.00 × 2.00",
            "south",
            "east side 1.00 m west of Column",
            "north side 1.00 m south of Column",
        ],
    ]


def test_a_slanted_wall_is_measured_from_the_middle_of_a_side():
    floor = flp.PlanFloor([[(0, 0), (10, 0), (20, 10), (0, 10)]])
    problem = flp.Problem(
        ("Saw",), [[0]], floor, footprints={"Saw": (2, 2)}, current={"Saw": [(11, 6, 2, 2)]}
    )
    assert (
        marking_sheet(problem, problem.current).table["Along x"][0] == "east side 4.00 m from the east wall"
    )


def test_the_plan_has_the_scale_that_it_states():
    sheet = marking_sheet(TWO_MACHINES, MILL_MOVED)
    svg = ElementTree.fromstring(sheet.svg)
    assert svg.get("width") == svg.get("viewBox").split()[2] + "mm"
    xs = [float(x) for x in re.findall(r"[ML]([\d.]+)", svg.find("*[@stroke-width='0.5']").get("d"))]
    assert (sheet.scale, max(xs) - min(xs)) == ("1:150", 30_000 / 150)


def test_a_plan_in_feet_has_a_scale_and_lengths_in_feet():
    assert scale_for((0, 0, 220, 140), "ft").words == "1 in = 25 ft (1:300)"
    assert [tape_length(length, "ft") for length in (13.25, 1.99)] == ["13′ 3″", "2′ 0″"]


def test_the_drawing_has_dimensions_fronts_and_one_way_arrows_and_reads_back(tmp_path):
    floor = replace(TWO_MACHINES.floor, aisles=[Part("Aisle", (0, 0, 30, 4), "east")])
    content = export(Project(replace(TWO_MACHINES, floor=floor), layout=MILL_MOVED), ".dxf")
    space = ezdxf.read(io.StringIO(content.decode())).modelspace()
    dimensions = space.query("DIMENSION[layer=='DIMENSIONS']")
    assert [each.get_measurement() for each in dimensions] == pytest.approx([1, 4, 1, 1])
    assert [each.get_points("xy")[1] for each in space.query("*[layer=='FRONTS']")] == [(3, 4), (13, 4)]
    assert space.query("*[layer=='ROUTES']")[-1].get_points("xy") == [(16, 1), (17, 2), (16, 3)]
    (path := tmp_path / "plan.dxf").write_bytes(content)
    again = flp.load(path)
    assert (again.current, len(again.floor.obstacles), again.floor.doors) == (MILL_MOVED, 1, ())

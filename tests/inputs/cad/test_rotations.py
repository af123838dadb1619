"""Rotations of blocks, stairs and one-way aisles, and how our own export keeps them."""

import io
import json
from dataclasses import replace
from pathlib import Path

import ezdxf
import pytest

import flp
from flp.exports import export
from flp.inputs.cad.marks import APPLICATION, Mark, mark_of, set_mark
from flp.model.plan.parts import Part
from flp.project.project import Project

PLANT = sorted((Path(__file__).parents[3] / "sample_problems" / "fabrication").glob("*.csv"))


@pytest.mark.parametrize(
    ("placing", "rotation"),
    [
        ({"rotation": 90}, 90),
        ({"rotation": -90}, 270),
        ({"rotation": 180}, 180),
        ({"xscale": -1}, 0),
        ({"yscale": -1}, 180),
        ({"xscale": -1, "rotation": 90}, 90),
    ],
)
def test_a_blocks_rotation_is_todays(tmp_path, placing, rotation):
    drawing = ezdxf.new(units=6)
    drawing.blocks.new("Saw").add_lwpolyline([(-2, -1), (2, -1), (2, 1), (-2, 1)], close=True)
    space = drawing.modelspace()
    space.add_lwpolyline([(0, 0), (30, 0), (30, 20), (0, 20)], close=True, dxfattribs={"layer": "Outline"})
    space.add_blockref("Saw", (10, 10), dxfattribs={"layer": "Machines", **placing})
    drawing.saveas(tmp_path / "hall.dxf")
    (tmp_path / "a.csv").write_text("From,To,Trips\nSaw,Mill,5")
    (tmp_path / "b.csv").write_text("Name,Length,Width,Front clearance,Fixed\nSaw,4,2,1,yes\nMill,1,1,1,")
    problem = flp.load(*sorted(tmp_path.iterdir()))
    assert problem.current.rotations == problem.pins.rotations == {"Saw": rotation}


def test_our_export_keeps_rotations_stairs_and_one_way_aisles(tmp_path):
    plant = flp.load(*PLANT)
    aisles = (replace(plant.floor.aisles[0], one_way="west"), *plant.floor.aisles[1:])
    plant = replace(plant, floor=replace(plant.floor, aisles=aisles, stairs=(Part("Steps", (0, 20, 4, 8)),)))
    drawing = ezdxf.read(io.StringIO(export(Project(plant, layout=plant.current), ".dxf").decode()))
    set_mark(drawing.modelspace().add_line((5, 5), (50, 5), dxfattribs={"layer": "FRONTS"}), Mark())
    drawing.saveas(tmp_path / "out.dxf")
    tables = [path for path in PLANT if path.stem not in ("floor", "aisles")]
    again = flp.load(*tables, tmp_path / "out.dxf")
    assert again.current.rotations == plant.current.rotations
    assert (again.floor.aisles, again.floor.stairs) == (aisles, plant.floor.stairs)
    assert again.current_cost == pytest.approx(plant.current_cost)


def test_an_earlier_mark_says_only_that_it_is_turned():
    line = ezdxf.new().modelspace().add_line((0, 0), (1, 1))
    line.set_xdata(APPLICATION, [(1000, json.dumps(["Saw", False, True]).encode().hex())])
    assert mark_of(line) == Mark("Saw", rotation=90)

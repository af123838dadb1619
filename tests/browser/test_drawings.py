import pytest

import flp
from flp.exports import export
from flp.project.file import read_project
from flp.project.project import Project
from tests.board_driving import board_in
from tests.inputs.cad.test_background import picture_file
from tests.inputs.cad.test_round_trip import assert_alike, whole_plan


def test_our_drawing_goes_round_and_a_picture_is_scaled(visitor, tmp_path):
    problem, drawing, scan = whole_plan(), tmp_path / "plan.dxf", tmp_path / "scan.png"
    drawing.write_bytes(export(Project(problem), ".dxf"))
    scan.write_bytes(picture_file("PNG"))
    visitor.upload(drawing).sees("gives a building of 45 × 24 m").click("Use this drawing")
    drawing.write_bytes(visitor.export("CAD drawing").read_bytes())
    assert_alike(flp.load(drawing), problem)

    visitor.upload(scan).click("Use as background")
    board = board_in(visitor, "floor board")
    board.button("Measure")
    board.click((0, 0), (20, 0))
    visitor.fill("True distance of the two points (m)", 40)
    background = read_project(visitor.export("Project file").read_bytes(), "").problem.background
    assert background.place == pytest.approx((-10, 0, 90, 45), abs=0.3)

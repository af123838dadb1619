import re

import pytest

import flp
from flp.exports import export
from flp.project.file import read_project
from flp.project.project import Project
from flp.ui.problem.drawings.preview import WIDTH, Viewport
from tests.board_driving import board_in
from tests.inputs.cad.drafting import Sheet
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


def point(visitor, bounds, start, end=None):
    """Click the drawing, or drag over it. It shows these bounds."""
    picture = visitor.page.get_by_role("img", name="The drawing")
    picture.scroll_into_view_if_needed()
    box, mouse = picture.bounding_box(), visitor.page.mouse
    for at, act in ((start, mouse.down), (end or start, mouse.up)):
        x, y = Viewport.around(bounds).pixels(at) * box["width"] / WIDTH
        mouse.move(box["x"] + x, box["y"] + y, steps=3)
        act()
    return visitor.settle()


def test_the_plan_is_marked_on_a_sheet_and_its_shapes_are_pointed_at(visitor, tmp_path):
    sheet = Sheet()
    for place in ((0, 0, 40, 20), (50, 0, 40, 8), (5, 5, 4, 2), (15, 5, 3, 3)):
        sheet.box("0", *place)
    (tmp_path / "sheet.dxf").write_bytes(sheet.saved())
    (tmp_path / "flows.csv").write_text("From,To,Trips\nSaw,Mill,5\n")
    visitor.upload(tmp_path / "sheet.dxf", tmp_path / "flows.csv").sees("Which is the building?")
    point(visitor, (0, 0, 90, 20), (-1, -1), (44, 22)).sees("gives a building of 40 × 20 m")
    point(visitor, (0, 0, 40, 20), (6, 6)).sees("This shape, 4 × 2 m").choose("A machine", "Saw")
    point(visitor, (0, 0, 40, 20), (16, 6)).click(re.compile("^Nothing")).click("Use this data")
    problem = read_project(visitor.export("Project file").read_bytes(), "").problem
    assert (problem.current, problem.floor.obstacles) == ({"Saw": ((5, 5, 4, 2),)}, ())

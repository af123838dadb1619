"""Windows, oversized files, picked shapes, and details of DXF as CAD shows it."""

import pytest
import shapely

import flp
from flp.inputs.cad import dxf
from flp.inputs.cad.importing import imported_plan, in_metres
from flp.inputs.cad.picks import Pick, shape_at, shapes_in, with_picks
from flp.inputs.cad.survey import Survey
from tests.inputs.cad import drafting
from tests.inputs.cad.drafting import Sheet


def test_a_window_is_cut_from_a_file_that_is_over_the_limit(load, monkeypatch):
    sheet = drafting.with_blocks()
    whole = load(sheet.saved(), "flows")
    sheet.box("0", 0, 0, 1, 1, sheet.document.blocks.new("Tree"))
    for number in range(300):
        sheet.space.add_blockref("Tree", (100 + number, 50))
    monkeypatch.setattr(dxf, "MAX_ENTITIES", 200)
    with pytest.raises(flp.InputError, match=r"more than 200 entities.*--window"):
        load(sheet.saved())
    part = load(sheet.saved(), "flows", window="-2,-2,45,25")
    assert (part.floor, part.current) == (whole.floor, whole.current)


def test_a_window_cuts_one_bay_from_a_hall(load):
    sheet = Sheet()
    sheet.box("Walls", 0, 0, 80, 20)
    sheet.lines("Walls", (30, 0), (30, 20))
    assert load(sheet.saved(), window=(-1, -1, 30.1, 21)).floor.sides == (30, 20)
    with pytest.raises(flp.InputError, match="no lines in the window"):
        load(sheet.saved(), window="100,100,120,120")


def test_shapes_on_one_layer_take_the_roles_that_are_picked():
    sheet = Sheet()
    for place in ((0, 0, 40, 20), (5, 5, 4, 2), (15, 5, 3, 3), (25, 0, 3, 0.4), (30, 10, 2, 2)):
        sheet.box("0", *place)
    drawing = in_metres(dxf.read_dxf("plan.dxf", sheet.saved()), "m")
    clicks = {(6, 6): "facilities", (16, 6): "background", (26, 0.2): "doors", (31, 11): "obstacles"}
    shapes = shapes_in(drawing)
    picks = [Pick(shape_at(shapes, shapely.Point(at), 0.1), role, "Saw") for at, role in clicks.items()]
    plan = imported_plan(with_picks(Survey(drawing, {"0": "outline"}, {"Saw": None}), picks), "m")
    assert plan.today == {"Saw": ((5, 5, 4, 2),)}
    assert [part.place for part in (*plan.floor.obstacles, *plan.floor.doors)] == [
        (30, 10, 2, 2),
        (25, 0, 3, 0.4),
    ]


def test_a_floor_that_is_mostly_solid_is_a_question(load):
    sheet = Sheet()
    sheet.box("Outline", 0, 0, 40, 20)
    for x in (0, 15):
        sheet.box("Obstacles", x, 0, 15, 20)
    with pytest.raises(flp.InputError, match=r"75% of the floor comes out solid.*--outline 1 \(40 × 20 m\)"):
        load(sheet.saved())
    assert len(load(sheet.saved(), outline=1).floor.obstacles) == 2


def test_wide_walls_swings_of_short_lines_constant_attributes_and_codes(load, tmp_path):
    sheet = Sheet()
    sheet.ring("Walls", [(-0.2, -0.2), (40.2, -0.2), (40.2, 20.2), (-0.2, 20.2)], const_width=0.4)
    swing = shapely.Point(10, 0).buffer(1, quad_segs=8).exterior.coords[-9:]
    sheet.lines("Walls", (10, 0), *swing)
    block = sheet.document.blocks.new("Block7")
    sheet.box("0", 0, 0, 3, 2, block)
    block.add_attdef("ASSET", (1, 1), "M-07").is_const = True
    sheet.space.add_blockref("Block7", (20, 10), dxfattribs={"layer": "Machines"})
    (tmp_path / "list.csv").write_text(
        "Code,Name,Length,Width\nM-07,Saw,3,2\nM-08,Mill,1,1\nM-09,Lathe,1,1\n"
    )
    problem = load(sheet.saved(), "flows", tmp_path / "list.csv")
    assert problem.floor.bounds == pytest.approx((0, 0, 40, 20))
    assert (len(problem.floor.doors), problem.current) == (1, {"Saw": ((20, 10, 3, 2),)})


def test_survey_feet_are_feet(load):
    data = drafting.tidy().saved("ft").replace(b"$INSUNITS\n 70\n2\n", b"$INSUNITS\n 70\n21\n")
    assert b"$INSUNITS\n 70\n21\n" in data
    assert load(data).floor.sides == pytest.approx((40 / 0.3048, 20 / 0.3048))

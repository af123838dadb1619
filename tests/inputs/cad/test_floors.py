import math

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import flp
from flp.inputs.cad.covering import covering, filling
from flp.inputs.cad.vocabulary import role_by_name
from tests.inputs.cad import drafting
from tests.inputs.cad.drafting import COLUMNS, MACHINES, Sheet

TODAY = {name: (place,) for name, place in MACHINES.items()}


def blocked(problem):
    return shapely.union_all(shapely.box(*problem.floor.boxes["obstacles"].T))


def places(parts):
    return {part.name: part.place for part in parts}


@pytest.mark.parametrize(
    ("layers", "saving"),
    [
        (("Outline", "Columns", "Doors", "Aisles", "Zones", "Machines"), {"unit": "mm"}),
        (("Gebäudeumriss", "Stützen", "Tore", "Fahrwege", "Bereiche", "Maschinen"), {"unit": "m"}),
        ("ABCEFG", {"unit": "cm", "binary": True}),
    ],
)
def test_layers_get_their_roles_from_names_or_from_shapes_alone(load, layers, saving):
    problem = load(drafting.tidy(layers).saved(**saving), "flows")
    floor = problem.floor
    assert (floor.bounds, floor.unit, floor.metric) == ((0, 0, 40, 20), "m", "aisles")
    assert [part.place for part in floor.obstacles] == [
        pytest.approx((x - 0.2, y - 0.2, 0.4, 0.4)) for x, y in COLUMNS
    ]
    assert [part.place for part in floor.aisles] == [(0, 8, 40, 3)]
    assert places(floor.doors) == {"Goods in": (0, 8, 0.5, 3)}
    assert places(floor.zones) == {"Crane bay": (20, 0, 20, 7)}
    assert problem.current == TODAY
    assert problem.footprints == {name: place[2:] for name, place in MACHINES.items()}


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("A-WALL-DIMS", "background"),
        ("base|A-FLOR-STRS", "stairs"),
        ("ExteriorDoors", "doors"),
        ("Temperatur", None),
    ],
)
def test_a_name_counts_by_its_most_telling_word(name, role):
    assert role_by_name(name) == role


def test_the_user_corrects_a_role(load):
    data = drafting.tidy().saved()
    floor = load(data, layers="columns=background, Zones=obstacles").floor
    assert (places(floor.obstacles), floor.zones) == ({"Crane bay": (20, 0, 20, 7)}, ())
    with pytest.raises(flp.InputError, match=r"no layer “Pillars”.*“Columns”"):
        load(data, layers={"Pillars": "obstacles"})


def test_an_architects_plan_ends_at_the_inner_face_of_its_walls(load):
    problem = load(drafting.architects().saved("mm"))
    assert problem.floor.outline.equals(shapely.box(0, 0, 40, 20))
    assert shapely.intersects_xy(blocked(problem), [*COLUMNS, (1, 14.95), (6.06, 18)]).all()
    assert blocked(problem).area == pytest.approx(4 * 0.16 + 0.12 * (2 + 3.12 + 5), rel=0.05)
    assert sorted(door.place for door in problem.floor.doors) == [(2, 15, 1, 1), (10, 0, 1, 1)]


def test_one_room_is_the_floor(load):
    data = drafting.architects().saved("mm")
    floor = load(data, room="büro").floor
    assert (floor.bounds, floor.obstacles, len(floor.doors)) == (
        pytest.approx((0, 15, 6, 5), abs=1e-3),
        (),
        1,
    )
    assert len(load(data, room="Halle").floor.obstacles) == len(COLUMNS)
    with pytest.raises(flp.InputError, match=r"no room “Attic”. The largest are “Halle” \(769 m²\)"):
        load(data, room="Attic")


def test_a_sketch_on_one_layer_has_its_gaps_closed_and_its_frame_left_out(load):
    problem = load(drafting.sketched().saved(), "flows", unit="m")
    assert problem.floor.outline.symmetric_difference(shapely.box(0, 0, 40, 20)).area < 0.3
    assert problem.current == TODAY
    assert blocked(problem).area == pytest.approx(4 * 0.5**2)
    assert [door.place for door in problem.floor.doors] == [(20, 19.5, 1, 1.5)]  # it opens outwards


def test_a_gate_is_closed_and_a_notch_is_not(load):
    sheet, corners = Sheet(), [(0, 0), (40, 0), (40, 20), (24, 20), (24, 6), (16, 6), (16, 20), (0, 20)]
    sheet.lines("Walls", (0, 8), *corners, (0, 13))
    sheet.box("Walls", 4, 4, 4, 4)
    sheet.box("Layer 3", -30, -30, 120, 80)  # the site
    problem = load(sheet.saved())
    assert problem.floor.outline.equals(shapely.Polygon(corners))
    assert [part.place for part in problem.floor.obstacles] == [(4, 4, 4, 4)]


def test_axes_and_dimensions_on_the_outlines_layer_are_no_walls(load):
    sheet = Sheet()
    sheet.box("0", 0, 0, 40, 20)
    sheet.lines("0", (0, 0), (0, -3), (40, -3), (40, 0))
    for x, _ in COLUMNS:
        sheet.lines("0", (x, -4), (x, 24))
    floor = load(sheet.saved()).floor
    assert (floor.bounds, floor.obstacles) == ((0, 0, 40, 20), ())


def test_blocks_are_nested_turned_mirrored_and_named_by_attributes(load):
    problem = load(drafting.with_blocks().saved("in"), "flows")
    assert problem.floor.unit == "ft"
    assert np.multiply(problem.floor.bounds, 0.3048) == pytest.approx((0, 0, 40, 20))
    for name, place in {"Lathe": (3, 2, 4, 2), "Mill": (12, 2, 2, 4), "Saw": (30, 16, 4, 2)}.items():
        assert np.multiply(problem.current[name][0], 0.3048) == pytest.approx(place)


def test_a_grid_of_blocks_is_each_of_them(load):
    sheet = Sheet()
    sheet.box("Outline", 0, 0, 40, 20)
    sheet.box("0", 0, 0, 0.4, 0.4, sheet.document.blocks.new("C"))
    sheet.space.add_blockref("C", (8, 6), dxfattribs={"layer": "Columns"}).grid((2, 4), (7, 8))
    corners = {part.place[:2] for part in load(sheet.saved()).floor.obstacles}
    assert corners == {(x, y) for x in (8, 16, 24, 32) for y in (6, 13)}


def test_arcs_are_followed_and_other_shapes_are_covered_by_few_rectangles(load):
    problem = load(drafting.with_apse().saved())
    assert problem.floor.outline.area == pytest.approx(800 + 50 * math.pi, rel=1e-3)
    pit, wall = shapely.Point(25, 10).buffer(2.98), shapely.LineString([(0.1, 12.1), (7.9, 19.9)])
    assert blocked(problem).buffer(1e-6).covers(pit.union(wall))
    assert blocked(problem).area < 1.2 * pit.area + 0.5 * wall.length
    assert len(problem.floor.obstacles) < 50


@pytest.mark.parametrize(
    ("manner", "main"),
    [("shape", (0, 8, 40, 3)), ("edges", (0, 8, 40, 3)), ("centre lines", (0, 8.5, 40, 2))],
)
def test_aisles_become_strips_that_cross(load, manner, main):
    floor = load(drafting.with_aisles(manner).saved()).floor
    assert sorted(part.place for part in floor.aisles) == [pytest.approx(main), pytest.approx((19, 0, 2, 20))]


def test_listed_sizes_win_and_what_no_flow_names_stays_as_an_obstacle(load, tmp_path):
    sheet = drafting.tidy()
    sheet.box("Machines", 20, 16, 2, 2)
    sheet.text("Text", "Compressor", 21, 17)
    (sizes := tmp_path / "machines.csv").write_text(
        "Machine,Width (m),Length (m),Must be at\nLathe,2,4,\nMill,2,2,\nSaw,3,1.5,Crane bay\n"
    )
    problem = load(sheet.saved(), "flows", sizes)
    assert problem.footprints == {"Lathe": (2, 4), "Mill": (2, 2), "Saw": (3, 1.5)}
    assert problem.current == TODAY | {"Mill": ((12.25, 2.5, 2, 2),)}
    assert problem.needs["Saw"].at == "Crane bay"
    assert places(problem.floor.obstacles)["Compressor"] == (20, 16, 2, 2)
    assert "Drawn in another size than is listed, and given the listed one: “Mill”." in problem.notes


def test_a_drawing_replaces_a_samples_floor_and_says_what_went_with_it(load):
    problem = load(drafting.with_apse().saved(shift=(500, 0)), "shop")
    assert (problem.floor.bounds[0], problem.current, problem.footprints) == (
        500,
        {},
        flp.load("shop").footprints,
    )
    notes = " ".join(problem.notes)
    assert "Today's layout does not lie in this building" in notes


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=2, max_size=6, unique=True),
    st.sampled_from([0.03, 0.4, 2]),
)
def test_a_covering_holds_all_of_its_area_and_a_filling_no_more(points, width):
    area = shapely.LineString(points).buffer(width, quad_segs=3)
    outer, inner = (shapely.union_all(shapely.box(*each(area).T)) for each in (covering, filling))
    assert area.difference(outer).area < 1e-6
    assert outer.area - area.area < 0.3 * area.length
    assert inner.difference(area).area < 1e-6 or inner.is_empty


def test_two_halls_are_one_floor_and_the_site_is_none(load):
    halls, site = Sheet(), drafting.architects()
    halls.box("Hall A", 0, 0, 40, 20)
    halls.box("Hall B", 40, 0, 20, 15)
    site.box("Boundary", -20, -15, 90, 60)
    assert load(halls.saved()).floor.outline.area == 1100
    assert load(site.saved()).floor.bounds == (0, 0, 40, 20)


@pytest.mark.parametrize(
    "resaved",
    [
        lambda data: data.decode().encode("cp1252"),
        lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b" \r\n"),
    ],
)
def test_other_programs_manners_of_writing_text(load, resaved):
    assert load(resaved(drafting.architects().saved()), room="Büro").floor.outline.area == pytest.approx(
        30, abs=0.01
    )


@pytest.mark.parametrize(("text", "name"), [("Fire exit", "Fire exit"), ("Canteen", "Door")])
def test_a_text_on_another_layer_names_an_outer_door_only_if_it_speaks_of_one(load, text, name):
    sheet = drafting.tidy()
    sheet.box("Doors", 15, 0, 1, 0.5)
    sheet.text("Text", text, 15.5, -1)
    assert places(load(sheet.saved(), "flows").floor.doors)[name] == (15, 0, 1, 0.5)

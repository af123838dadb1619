"""Machines, rooms and floor tables, as a plan in real units."""

import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

import flp
from flp.cli.inspect import inspect
from flp.exports import export
from flp.inputs.tables import Context, Site, Source, read
from flp.model.facilities import OUTSIDE_WALL, Needs
from flp.project.project import Project
from flp.resources import APP_ROOT
from flp.samples import load_sample
from tests.inputs.tables.support import LINKS, flows_of, load, notes, refusal, rows_of, sources, xlsx

SHOP = [APP_ROOT / "sample_problems" / "shop" / f"{name}.csv" for name in ("machines", "routings", "floor")]
CLINIC = [APP_ROOT / "sample_problems" / "clinic" / f"{name}.csv" for name in ("rooms", "ratings", "floor")]
FLOOR = "Kind,Name,x1,y1,x2,y2\nBuilding,Hall,0,0,30,20\nDoor,Goods in,0,4,0,6\nZone,Crane bay,10,0,20,20\n"
SIZES = "Machine,Width (m),Length (m)\nSaw,3,2\nMill,4,1\nPack,2,2\n"


def drawn(floor):
    boxes = {kind: boxes.tolist() for kind, boxes in floor.boxes.items()}
    return floor.building, boxes, floor.doors, floor.unit, floor.metric


def described(problem):
    names = sorted(problem.names)
    order = [problem.index[name] for name in names]
    ratings = {(*sorted(pair), letter) for *pair, letter in problem.ratings if letter != "U"}
    places = {name: np.round(place, 6).tolist() for name, place in problem.current.items()}
    facilities = {  # a sample states the usual limits on a room's shape, which the tables leave open
        name: replace(each, needs=replace(each.needs, max_aspect=each.max_aspect, min_side=each.min_side))
        for name, each in problem.facilities.items()
    }
    return (
        facilities,
        problem.links[np.ix_(order, order)].tolist(),
        drawn(problem.floor),
        ratings,
        places,
    )


@pytest.mark.parametrize(("files", "sample"), [(SHOP, "shop"), (CLINIC, "clinic")])
def test_the_tables_of_a_sample_give_that_sample(files, sample):
    assert described(flp.load(*files)) == described(load_sample(sample))


def test_inspect_gives_the_building_the_area_and_the_broken_rules(tmp_path):
    def run(*arguments):
        return CliRunner().invoke(inspect, list(map(str, arguments))).output

    assert "6,101,350" in run(*SHOP)  # Σ volume × rectilinear distance between the centres in machines.csv
    (tmp_path / "links.csv").write_text(LINKS + "goods in,Saw,2")
    (tmp_path / "floor.csv").write_text(FLOOR + "Obstacle,Pit,50,50,51,51")
    (tmp_path / "sizes.csv").write_text("Name,Width,Length,x,y\nSaw,3,2,5,5\nMill,4,1,6,5")
    found = json.loads(run(*sorted(tmp_path.iterdir()), "--json"))
    assert found["facilities"] == ["Saw", "Mill", "Pack"]
    assert (found["total_area"], found["total_weight"]) == (10, 14)
    assert found["building"] == {"width": 30, "length": 20, "area": 600, "unit": "m"}
    for words in ("“Pit” lies outside", "overlap", "each is 1 × 1 m: “Pack”"):
        assert words in " ".join(found["notes"])
    assert json.loads(run("grid-16", "--json"))["building"] is None


def test_only_a_building_makes_a_plan_unless_one_is_preferred():
    assert isinstance(load(LINKS, SIZES).floor, flp.GridFloor)
    assert "--building" in notes(LINKS, SIZES)
    assert load(LINKS, SIZES, building="12x8.5").floor.bounds == (0, 0, 12, 8.5)
    assert "is suggested" in notes(LINKS, SIZES, building="auto")
    assert isinstance(
        read(sources(LINKS, SIZES), context=Context(prefers_plan=True)).problem.floor, flp.PlanFloor
    )
    assert isinstance(read(sources(LINKS), context=Context(prefers_plan=True)).problem.floor, flp.GridFloor)


def test_the_first_side_runs_along_x_unless_turned():
    machines = "Name,Length,Width,x,y,Rotation,Rotate,Fixed\n"
    machines += "Saw,4,2,5,5,0,,yes\nMill,4,2,15,5,90,,\nPack,4,2,25,5,90,no,"
    problem = load(LINKS, machines, FLOOR)
    assert problem.current == {"Saw": ((3, 4, 4, 2),), "Mill": ((14, 3, 2, 4),), "Pack": ((24, 3, 2, 4),)}
    assert problem.footprints == {"Saw": (4, 2), "Mill": (4, 2), "Pack": (2, 4)}
    assert problem.pins == {"Saw": ((3, 4, 4, 2),)}
    assert not problem.faults(problem.current)


def test_needs():
    rooms = (
        "Room,Area (m²),Max aspect,Min side (cm),Clearance (m),Must be at,Group,Move cost (€),x (m),y (m)\n"
        "Saw,16,2,250,0.5,goods in,Loud,1500,3,5\nMill,9,,,,Crane bay,,,,\nPack,9,,,,Exterior wall,,,,"
    )
    problem = load(LINKS, rooms, FLOOR)
    assert problem.needs == {
        "Saw": Needs(True, 2, 2.5, 0.5, "Goods in", "Loud", 1500),
        "Mill": Needs(at="Crane bay"),
        "Pack": Needs(at=OUTSIDE_WALL),
    }
    assert problem.current == {"Saw": ((1, 3, 4, 4),)}
    assert load(LINKS, rooms).needs == {"Saw": Needs(group="Loud", move_cost=1500)}
    assert "“Must be at” “goods in” and “Crane bay” was left out" in notes(LINKS, rooms, building="auto")


def test_copies_share_the_flows_whichever_file_comes_again():
    problem = load(LINKS, "Name,Area,Quantity,x,y\nSaw,4,1,,\nMill,9,2,5,5\nPack,4,,,", FLOOR)
    halves = {
        ("Saw", "Mill #1"): 2.5,
        ("Saw", "Mill #2"): 2.5,
        ("Mill #1", "Pack"): 3.5,
        ("Mill #2", "Pack"): 3.5,
    }
    assert flows_of(problem) == halves
    assert (problem.areas["Mill #2"], list(problem.current)) == (9, ["Mill #1"])
    assert flows_of(load(LINKS, base=problem)) == halves
    single = load("Name,Area,Quantity\nMill,9,1", base=problem)
    assert flows_of(single) == flows_of(load(LINKS))


@pytest.mark.parametrize(
    ("sizes", "flags", "unit", "sides"),
    [
        ("Name,Width (mm),Length (cm)\nSaw,3800,200", {}, "m", (3.8, 2)),
        ("Name,Width,Length\nSaw,3800 mm,2 m\nMill,1 m,50 cm", {}, "m", (3.8, 2)),
        ("Name,Width,Length,Unit\nMill,1,1,m\nSaw,3800,2000,mm", {}, "m", (3.8, 2)),
        ("All sizes in mm\nName,Width,Length\nSaw,3800,2000", {}, "m", (3.8, 2)),
        ("Name,Width,Length\nSaw,380,200", {"unit": "centimetres"}, "m", (3.8, 2)),
        ("Name,Width (in),Length (yd)\nSaw,30,2", {}, "ft", (2.5, 6)),
        ('Name\tWidth\tLength\nSaw\t12\' 6"\t18"', {}, "ft", (12.5, 1.5)),
        ("Name,Width,Length,Clearance (cm)\nSaw,3.8,2,80", {}, "m", (3.8, 2)),
        ("Name,Width,Length,Clearance (mm)\nSaw,3800,2000,800", {}, "m", (3.8, 2)),
        ("Name,Size (mm)\nSaw,3800 x 2000", {}, "m", (3.8, 2)),
    ],
)
def test_any_unit(sizes, flags, unit, sides):
    problem = load(LINKS, sizes, building="40x30", **flags)
    assert (problem.floor.unit, problem.floor.sides, problem.footprints["Saw"]) == (unit, (40, 30), sides)


def test_a_suggested_building_holds_the_parts_that_are_given():
    assert load(LINKS, SIZES, "Kind,Name,x1,y1,x2,y2\nAisle,Main,0,9,30,12").floor.bounds == (0, 0, 30, 12)
    assert "No unit is stated in c, so m was taken" in notes(LINKS, SIZES, FLOOR)


def test_tables_in_feet_join_a_floor_in_metres():
    problem = load(LINKS, "Name,Area (sq ft)\nSaw,100", FLOOR.replace("x1", "x1 (m)"))
    assert problem.areas["Saw"] == pytest.approx(100 * 0.3048**2)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Hall": "name,w[mm],h[mm]\nHall,42000,24000"},
        {"Notes": "Building width (m),42\nBuilding length (m),24\nShifts,2"},
        {"Notes": "Building\nLength,42,m\nWidth,24,m"},
        {"Notes": "Hall: 42 x 24 m"},
        {"Notes": "Building size,42 m × 24 m"},
        {"Sizes": SIZES + "Hall,42,24"},
    ],
)
def test_size_of_the_building_in_a_workbook(sheets):
    book = xlsx(**{name: rows_of(text) for name, text in ({"Flows": LINKS, "Sizes": SIZES} | sheets).items()})
    problem = load(book, building="auto")
    assert (problem.floor.sides, problem.names) == ((42, 24), ("Saw", "Mill", "Pack"))


def test_floor_tables_unite_and_change_only_what_they_hold():
    shop = load_sample("shop")
    problem = flp.load("shop", SHOP[0].with_name("aisle.csv"))
    assert replace(problem.floor, aisles=(), metric="") == replace(shop.floor, aisles=(), metric="")
    assert (problem.floor.metric, problem.current, problem.needs) == ("aisles", shop.current, shop.needs)
    assert drawn(flp.load(*SHOP, SHOP[0].with_name("aisle.csv")).floor) == drawn(problem.floor)
    moved = load("Kind,Name,x1,y1,x2,y2\nColumn,column 1,1,1,2,2", base=shop).floor.obstacles
    assert [part.place for part in moved] == [*(p.place for p in shop.floor.obstacles[1:]), (1, 1, 1, 1)]
    assert flp.load("shop", aisle_width=3).floor.aisle_width == 3
    assert flp.load("shop", building=(50, 30)).floor.doors == shop.floor.doors


def test_a_floor_and_places_from_elsewhere():
    floor = flp.PlanFloor.rectangle(2000, 1000, unit="cm")
    drawn = Site.of(floor, flp.Layout({"saw": ((100, 100, 200, 300),), "Bench": ((0, 0, 1, 1),)}), "hall.dxf")
    problem = read(sources(LINKS, SIZES), context=Context(sites=(drawn,))).problem
    assert (problem.floor.sides, problem.current) == ((20, 10), {"Saw": ((1, 1, 2, 3),)})
    assert "“Bench”" in " ".join(problem.notes)


@pytest.mark.parametrize(
    ("files", "flags", "message"),
    [
        ([FLOOR + "Ramp,R,1,1,2,2"], {}, "cell A5: “Ramp” is no part of a floor"),
        ([FLOOR + "Aisle,A,1,1,1,2"], {}, "cell A5: give two opposite corners"),
        ([FLOOR, "Name,Area,Must be at\nSaw,4,Goods inn"], {}, "It can be at “Goods in”"),
        ([FLOOR, "Name,Area,Quantity\nSaw,4,1.5"], {}, "cell C2: write a whole number"),
        ([FLOOR, "Name,Width,Length,Rotation\nSaw,4,1,45"], {}, "cell D2: write 0, 90, 180 or 270"),
        ([FLOOR, "Name,Width,Length\nSaw,4 kg,1"], {}, "cell B2: “4 kg” is no length"),
        ([FLOOR], {"cell_size": 2}, "takes no cell size"),
        ([SIZES], {"aisle_width": 2}, "needs a building"),
        ([SIZES], {"building": "large"}, "WIDTHxLENGTH"),
        ([SIZES], {"building": "0x4"}, "above 0"),
    ],
)
def test_refusals(files, flags, message):
    assert message in refusal(LINKS, *files, **flags)


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_our_export_reads_back_as_todays_layout(extension):
    machines = "Name,Length,Width,Area,Quantity,x,y\n=Saw,4,2,,,5,5\nMill,3,1,,2,15,5\nPack,,,12,,25,5"
    files = "From,To,Qty\n=Saw,Mill,5\nMill,Pack,7", machines, FLOOR
    problem = load(*files)
    places = {
        "=Saw": (1, 10, 2, 4),
        "Mill #1": (5, 10, 3, 1),
        "Mill #2": (9, 10, 1, 3),
        "Pack": (20, 10, 6, 2),
    }
    layout = {name: (place,) for name, place in places.items()}
    exported = Source(
        f"out{extension}", export(Project(problem, layout=problem.checked(layout, "")), extension)
    )
    for again in (load(exported, base=problem), load(exported, *files), load(*files, exported)):
        assert (again.current, again.facilities) == (layout, problem.facilities)
        assert flows_of(again) == flows_of(problem)
    assert load(files[0], FLOOR, exported).current == layout


def test_two_versions_of_a_floor_table_are_pointed_out():
    problem = load(LINKS, FLOOR, FLOOR.replace("10,0,20,20", "12,0,20,20"))
    assert (len(problem.floor.building), len(problem.floor.doors)) == (1, 1)
    assert "both were kept: “Crane bay”" in " ".join(problem.notes)

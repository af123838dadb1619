"""Every name, flag and JSON key that the second release added to docs/reference.md.

Programs depend on these. This file imports only the public package, and later changes leave it alone.
"""

import json
import pickle
import sys

import ezdxf
import pytest

import flp

NAMES = ("Dock", "Saw", "Paint")
WEIGHTS = [[0, 12, 0], [0, 0, 9], [4, 0, 0]]
MAIN_AISLE = (0, 5, 20, 2)
TODAY = {"Saw": [(15, 8, 3, 2)], "Paint": [(1, 0, 6, 5)]}
FILES = {
    "flows.csv": "From,To,Flow\nStore,Saw,12\nSaw,Paint,9\nPaint,Store,4\n",
    "next.csv": "From,To,Flow\nStore,Saw,2\nSaw,Paint,20\nPaint,Store,1\n",
    "machines.csv": (
        "Machine,Length (m),Width (m),x (m),y (m),Move cost\n"
        "Store,4,3,2,10,100\nSaw,3,2,18,1,200\nPaint,5,3,3,2,300\n"
    ),
    "sizes.csv": "Machine,Length,Width\nStore,4,3\nSaw,3,2\nPaint,5,3\n",
    "floor.csv": "Kind,Name,x1 (m),y1 (m),x2 (m),y2 (m)\nBuilding,Hall,0,0,20,12\n",
    "aisle.csv": "Kind,Name,x1 (m),y1 (m),x2 (m),y2 (m)\nAisle,Main,0,5,20,7\n",
}
PLANT = "flows.csv", "machines.csv", "floor.csv"
TODAYS_COST = 12 * (16 + 9) + 9 * (15 + 1) + 4 * (1 + 8)  # between the centres in machines.csv


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def drawing():
    """Two rooms side by side, in millimetres, with no unit stated. One has a column on the layer Posts."""
    document = ezdxf.new()
    document.units = 0
    space = document.modelspace()

    def box(layer, x, y, width, length):
        corners = [(x, y), (x + width, y), (x + width, y + length), (x, y + length)]
        space.add_lwpolyline(corners, close=True, dxfattribs={"layer": layer})

    box("Rooms", 0, 0, 20_000, 12_000)
    box("Rooms", 20_000, 0, 15_000, 12_000)
    box("Posts", 9_000, 5_000, 500, 500)
    space.add_text("Hall 1", height=300).set_placement((4_000, 3_000))
    space.add_text("Hall 2", height=300).set_placement((26_000, 3_000))
    document.saveas("hall.dxf")
    return "hall.dxf"


@pytest.fixture
def call(monkeypatch, capsys):
    """The command in this process. Gives what it prints."""

    def called(*arguments):
        from flp.cli import main

        monkeypatch.setattr(sys, "argv", ["flp", *map(str, arguments)])
        main()
        printed = capsys.readouterr().out
        return json.loads(printed) if "--json" in arguments else printed

    return called


def hall(floor=None, **options):
    floor = floor or flp.PlanFloor.rectangle(20, 12, doors={"Dock": (0, 5, 0.3, 2)})
    return flp.Problem(NAMES, WEIGHTS, floor, footprints={"Saw": (3, 2)}, areas={"Paint": 30}, **options)


def centre(place):
    x, y, width, length = place
    return x + width / 2, y + length / 2


def manhattan(first, second):
    return abs(first[0] - second[0]) + abs(first[1] - second[1])


def test_plan_floor_is_public():
    assert "PlanFloor" in flp.__all__


def test_a_plan_floor_takes_rectangles_polygons_and_parts():
    floor = flp.PlanFloor(
        [(0, 0, 20, 12), [(0, 12), (8, 12), (0, 18)]],
        obstacles=[(9.8, 1.8, 0.4, 0.4)],
        aisles={"Main": MAIN_AISLE, "Later": (10, 5, 2, 7)},
        doors={"Dock": (0, 5, 0.3, 2)},
        zones={"Bay": (12, 0, 8, 5)},
        unit="ft",
        metric="aisles",
        aisle_width=None,
        planned=("Later",),
    )
    problem = hall(floor, needs={"Saw": {"at": "Bay"}})
    [(x, y, width, length)] = flp.solve(problem, runs=1).layout["Saw"]
    assert x >= 12 - 1e-6
    assert y + length <= 5 + 1e-6
    assert sorted((width, length)) == [2, 3]


def test_every_need_is_kept():
    needs = {
        "Saw": {"rotate": False, "clearance": 1, "group": "Metal", "move_cost": 5},
        "Paint": {"max_aspect": 1.2, "min_side": 5, "at": "outside wall"},
    }
    problem = hall(needs=needs)
    layout = flp.solve(problem, runs=1).layout
    [saw], [(x, y, width, length)] = layout["Saw"], layout["Paint"]
    assert saw[2:] == (3, 2)
    assert min(saw[:2]) >= 1 - 1e-6
    assert width * length == pytest.approx(30)
    assert 5 - 1e-6 <= min(width, length) <= max(width, length) <= 1.2 * min(width, length) + 1e-4
    assert min(x, y, 20 - x - width, 12 - y - length) == pytest.approx(0, abs=1e-4)
    assert set(problem.needs) == {"Saw", "Paint"}


def test_a_layout_on_a_plan_is_a_mapping_of_rectangles():
    problem = hall()
    result = flp.solve(problem, runs=1)
    dock, saw, paint = (0.15, 6), centre(result.layout["Saw"][0]), centre(result.layout["Paint"][0])
    assert set(result.layout) == {"Saw", "Paint"}
    assert result.cost == pytest.approx(
        12 * manhattan(dock, saw) + 9 * manhattan(saw, paint) + 4 * manhattan(paint, dock)
    )
    assert problem.cost(json.loads(json.dumps(result.layout))) == pytest.approx(result.cost)
    assert result.layout == dict(result.layout)
    assert (result.moved, result.move_cost, result.payback) == (None, None, None)


def test_laid_aisles_come_with_their_layout():
    problem = hall(flp.PlanFloor.rectangle(20, 12, doors={"Dock": (0, 5, 0.3, 2)}, aisle_width=2))
    result = flp.solve(problem, runs=1)
    assert result.layout.aisles
    assert all(min(aisle[2:]) == pytest.approx(2) for aisle in result.layout.aisles)
    assert problem.cost(pickle.loads(pickle.dumps(result.layout))) == pytest.approx(result.cost)


def test_solve_takes_a_rate_a_horizon_and_a_limit_on_moves():
    problem = hall(current=TODAY, needs={"Saw": {"move_cost": 50}, "Paint": {"move_cost": 1e9}})
    result = flp.solve(problem, runs=2, rate=2, horizon=3, max_moves=1)
    assert list(result.moved) == ["Saw"]
    assert result.move_cost == 50
    assert result.payback == pytest.approx(50 / (2 * (problem.current_cost - result.cost)))
    assert result.lower_bound is None


def test_solve_takes_the_unit_force():
    problem = flp.load("nugent-30")
    options = {"method": "craft", "start": "rotlinks", "runs": 3}
    costs = [flp.solve(problem, unit_force=force, **options).costs for force in ("strongest", "one")]
    assert costs[0] != costs[1]


def test_load_takes_a_building_a_unit_and_an_aisle_width():
    problem = flp.load("flows.csv", "sizes.csv", building="20x12", unit="ft", aisle_width=2)
    assert isinstance(problem.floor, flp.PlanFloor)
    assert (problem.floor.unit, problem.floor.metric, problem.floor.aisle_width) == ("ft", "aisles", 2)
    assert isinstance(flp.load("flows.csv", "sizes.csv", building="auto").floor, flp.PlanFloor)
    assert isinstance(flp.load("flows.csv", "sizes.csv").floor, flp.GridFloor)


def test_load_takes_cases():
    equal = flp.load("flows.csv", "next.csv", cases="equal")
    named = flp.load("flows.csv", "next.csv", cases={"flows": 3, "next": 1})
    assert equal.weights.sum() == pytest.approx((25 + 23) / 2)
    assert named.weights.sum() == pytest.approx(0.75 * 25 + 0.25 * 23)


def test_load_takes_a_drawing_with_its_corrections(drawing):
    layers = "Rooms=walls,Posts=obstacles"
    problem = flp.load("flows.csv", "sizes.csv", drawing, unit="mm", layers=layers, room="Hall 1")
    assert len(problem.floor.obstacles) == 1


@pytest.mark.parametrize("name", ["pump-plant", "shop", "clinic"])
def test_the_samples_in_real_units(name):
    assert isinstance(flp.load(name).floor, flp.PlanFloor)


def test_inspect_gives_the_area_and_the_building(call):
    found = call("inspect", "flows.csv", "sizes.csv", "--building", "20x12", "--aisle-width", 2, "--json")
    assert found["total_area"] == 33
    assert found["building"] == {"width": 20, "length": 12, "area": 240, "unit": "m"}
    bare = call("inspect", "flows.csv", "--json")
    assert (bare["total_area"], bare["building"]) == (None, None)
    assert call("inspect", *PLANT, "aisle.csv", "--metric", "aisles", "--json")["links"] == 3
    assert call("inspect", "flows.csv", "next.csv", "--cases", "equal", "--json")["total_weight"] == 24


def test_inspect_explains(call):
    assert len(call("inspect", "flows.csv", "--explain")) > len(call("inspect", "flows.csv"))


def test_the_flags_of_a_drawing(call, drawing):
    flags = "--unit", "mm", "--layers", "Rooms=walls,Posts=obstacles", "--room", "Hall 2"
    building = call("inspect", "flows.csv", "sizes.csv", drawing, *flags, "--json")["building"]
    assert building["area"] == pytest.approx(15 * 12, rel=0.01)
    layout = call("solve", "flows.csv", "sizes.csv", drawing, *flags, "--runs", 1, "--json")["layout"]
    assert all(x >= 20 - 1e-6 for [(x, *_)] in layout.values())


def test_solve_gives_aisles_and_routes(call):
    found = call("solve", *PLANT, "aisle.csv", "--metric", "aisles", "--runs", 1, "--json")
    assert found["aisles"] == [list(MAIN_AISLE)]
    assert all(len(place) == 4 for [place] in found["layout"].values())
    flows = {(route["from"], route["to"]): route["weight"] for route in found["routes"]}
    assert flows == {("Store", "Saw"): 12, ("Saw", "Paint"): 9, ("Paint", "Store"): 4}
    cost = sum(
        route["weight"] * sum(map(manhattan, route["points"], route["points"][1:]))
        for route in found["routes"]
    )
    assert found["cost"] == pytest.approx(cost)


def test_aisles_stay_the_default_metric_once_there_are_any():
    assert flp.load(*PLANT, "aisle.csv").floor.metric == "aisles"
    assert flp.load(*PLANT).floor.metric == "rectilinear"


def test_solve_lays_aisles(call):
    flags = "--building", "20x12", "--aisle-width", 2, "--runs", 1, "--json"
    aisles = call("solve", "flows.csv", "sizes.csv", *flags)["aisles"]
    assert aisles
    assert all(min(aisle[2:]) == pytest.approx(2) for aisle in aisles)


def test_solve_gives_what_the_moves_are_worth(call):
    found = call("solve", *PLANT, "--rate", 2, "--horizon", 5, "--max-moves", 1, "--runs", 2, "--json")
    [name] = found["moved"]
    assert found["current_cost"] == TODAYS_COST
    assert found["move_cost"] == {"Store": 100, "Saw": 200, "Paint": 300}[name]
    assert found["payback"] == pytest.approx(found["move_cost"] / (2 * (TODAYS_COST - found["cost"])))
    assert found["lower_bound"] is None


def test_solve_writes_costs_in_the_users_words(call):
    priced = call("solve", *PLANT, "--rate", 2, "--currency", "CHF", "--period", "week", "--runs", 1)
    assert "CHF a week" in priced
    assert "pallet-m" in call("solve", *PLANT, "--flow-unit", "pallet", "--runs", 1)


@pytest.mark.parametrize(("shares", "first"), [("equal", 0.5), ("60,40", 0.6), ("flows=3,next=1", 0.75)])
def test_solve_gives_the_cost_under_each_case(call, shares, first):
    found = call("solve", "flows.csv", "next.csv", "--cases", shares, "--runs", 1, "--json")
    now, later = found["cases"].values()
    assert found["cost"] == pytest.approx(first * now + (1 - first) * later)


def test_the_unit_force_on_the_command_line(call, tmp_path):
    flags = "--method", "craft", "--runs", 3, "--json"
    costs = [
        call("solve", "nugent-30", "--unit-force", force, *flags)["costs"] for force in ("strongest", "one")
    ]
    assert costs[0] != costs[1]
    call("experiment", 2, "--only", "el-baz-12", "--runs", 2, "--unit-force", "one", "--out", "runs.csv")
    assert "el-baz-12" in (tmp_path / "runs.csv").read_text()


@pytest.mark.parametrize("extension", ["json", "html", "xlsx", "csv", "svg", "dxf"])
def test_a_plan_is_written_in_each_format(call, tmp_path, extension):
    call("solve", *PLANT, "aisle.csv", "--runs", 1, "--out", f"plan.{extension}")
    assert (tmp_path / f"plan.{extension}").stat().st_size > 0

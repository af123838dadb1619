"""Fronts, vehicles, gaps, stairs, one-way aisles and storeys, from tables."""

from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

import flp
from flp.cli.inspect import inspect
from flp.exports import export
from flp.model.gaps import Gap
from flp.project.project import Project
from tests.inputs.tables.support import LINKS, answers, flows_of, load, notes, refusal, rows_of, xlsx

SAMPLES = Path(__file__).parents[3] / "sample_problems"
PLANT = sorted((SAMPLES / "fabrication").glob("*.csv"))
SIZES = "Code,Name,Length (m),Width (m),Group\nS1,Saw,4,2,Cutting\nM1,Mill,3,3,Cutting\nP1,Pack,2,1,\n"
FLOOR = "Kind,Name,x1 (m),y1 (m),x2 (m),y2 (m),One way\nBuilding,Hall,0,0,30,20,\nDoor,Gate,0,1,0.2,4,\n"
STOREYS = "Room,Area (m2),Level\nSaw,20,Ground\nMill,12,Ground\nPack,9,First\n"


def in_hall(*files, **flags):
    return load(*files, building="30x20", **flags)


def test_the_fabrication_plant_costs_what_its_trips_do():
    plant = flp.load(*PLANT)
    assert plant.current_cost == pytest.approx(19_621.10, abs=0.005)
    assert plant.parts.trips.sum(axis=(1, 2)).tolist() == [15_962.5, 29_500]
    assert (len(plant.gaps), len(plant.faults(plant.current))) == (6, 4)
    without_aisles = flp.load(*(path for path in PLANT if path.stem != "aisles"))
    assert without_aisles.current_cost == pytest.approx(18_172.36, abs=0.005)


@pytest.mark.parametrize(
    ("header", "pinned"),
    [
        ("Can move?", {"Mill"}),
        ("Movable", {"Mill"}),
        ("May be moved", {"Mill"}),
        ("Fixed", {"Saw"}),
        ("Immovable", {"Saw"}),
        ("Not movable", {"Saw"}),
        ("Cannot move", {"Saw"}),
        ("Non-movable", {"Saw"}),
        ("Nicht beweglich", set()),
    ],
)
def test_a_column_may_say_what_can_move_or_what_cannot(header, pinned):
    machines = f"Name,Length (m),Width (m),x,y,{header}\nSaw,4,2,5,5,Yes\nMill,3,3,12,5,No\nPack,2,1,20,5,\n"
    assert set(in_hall(LINKS, machines).pins) == pinned


@pytest.mark.parametrize("header", ["Movable", "Fixed or movable"])
def test_fixed_and_free_mean_the_same_under_either_header(header):
    machines = (
        f"Name,Length (m),Width (m),x,y,{header}\nSaw,4,2,5,5,Fixed\nMill,3,3,12,5,Free\nPack,2,1,20,5,\n"
    )
    assert set(in_hall(LINKS, machines).pins) == {"Saw"}


def test_maintenance_access_is_a_clearance_only_where_it_is_a_length():
    machines = "Name,Length (m),Width (m),{}\nSaw,4,2,{}\nMill,3,3,\nPack,2,1,\n"
    assert in_hall(LINKS, machines.format("Maintenance access (mm)", 600)).needs["Saw"].clearance == 0.6
    assert "not used: “Service access”" in notes(LINKS, machines.format("Service access", "rear"))


@pytest.mark.parametrize(
    ("headers", "roles"),
    [
        ("Truck,Aisle needed (m)", []),
        ("Truck,Needs (m)", ["width=$B"]),
        ("What,Needs (m)", ["vehicle=$A", "width=$B"]),
    ],
)
def test_vehicles_under_other_headers(headers, roles):
    trucks = f"{headers},Speed (km/h),Rate (£/h)\nForklift,3,6,38\nCart,1.5,3,24\n"
    book = xlsx(Flows=rows_of(LINKS), Machines=rows_of(SIZES), Sheet3=rows_of(trucks))
    problem = in_hall(book, columns=[f"Sheet3::{role}" for role in roles])
    assert [(each.name, each.width, each.speed) for each in problem.vehicles] == [
        ("Forklift", 3, 100),
        ("Cart", 1.5, 50),
    ]


def test_a_vehicles_width_that_is_no_number_is_refused_at_its_cell():
    trucks = "Truck,Aisle needed (m)\nForklift,n/a\nCart,1.5\n"
    assert "cell B2" in refusal(LINKS, SIZES, trucks, building="30x20")


def test_replaced_aisles_leave_todays_cost():
    plant = flp.load(*PLANT, aisle_width=10, replace_aisles=True)
    assert len(plant.floor.replaced) == 4
    assert plant.current_cost == pytest.approx(19_621.10, abs=0.005)
    with pytest.raises(flp.InputError, match="needs --aisle-width"):
        flp.load(*PLANT, replace_aisles=True)


def test_the_measure_on_the_command_line():
    assert "--metric travel" in CliRunner().invoke(inspect, ["shop", "--aisle-width", "2"]).output
    assert flp.load("shop", vehicle_width=1.4).fleet[0].width == 1.4
    clinic = flp.load("clinic", metric="travel")
    assert clinic.floor.aisle_width == flp.load("clinic").floor.aisle_width
    assert flp.load("clinic", metric="travel", aisle_width=1.8).floor.has_corridors
    with pytest.raises(flp.InputError, match="no table of vehicles"):
        flp.load(*PLANT, vehicle_width=5)


def test_sides_and_four_rotations():
    problem = in_hall(
        LINKS,
        "Name,Length (mm),Width (mm),Front clearance (m),Rear Clearance (m),Clearance left (m),"
        "Clearance right (m),In,Out,x (m),y (m),Rotation\n"
        "Saw,4000,2000,1.5,0.5,0.2,0.3,Left,right,5,5,270\nMill,3000,3000,1,0,,,rear,,15,5,90\n"
        "Pack,2000,1000,,,,,,,25,5,-180\n",
    )
    saw, mill = problem.facilities["Saw"], problem.facilities["Mill"]
    assert (saw.footprint, saw.clearances) == ((4, 2), (0.3, 1.5, 0.3, 0.5))
    assert (saw.needs.loads_in, saw.needs.loads_out, mill.needs.loads_in) == ("left", "right", "back")
    assert problem.current.rotations == {"Saw": 270, "Mill": 90, "Pack": 180}
    assert (problem.current["Saw"][0], problem.floor.metric) == ((4, 3, 2, 4), "travel")


@pytest.mark.parametrize(
    ("columns", "cells", "message"),
    [("Rotation", "45", "cell D2: write 0, 90, 180 or 270"), ("In", "west", "cell D2: write front, back")],
)
def test_an_angle_or_a_side_that_a_plan_lacks_is_refused(columns, cells, message):
    assert message in refusal(LINKS, f"Name,Length,Width,{columns}\nSaw,4,2,{cells}\n", building="30x20")


def test_a_table_of_positions_replaces_those_of_the_list():
    listed = "Name,Length,Width,x,y,Rotation,Fixed\nSaw,4,2,5,5,0,yes\nMill,3,1,15,5,90,\n"
    problem = in_hall(LINKS, listed, "Name,x,y,Rotation\nSaw,10,10,90\nMill,20,10,180\n")
    assert [position[0] for position in problem.current.values()] == [(9, 8, 2, 4), (18.5, 9.5, 3, 1)]
    assert (problem.current.rotations, problem.pins.rotations) == ({"Saw": 90, "Mill": 180}, {"Saw": 90})


def test_daylight_and_rooms_that_lead_to_others():
    rooms = "Room,Area,Quantity,Daylight,Entered from\nSaw,9,2,yes,Corridor\nMill,4,2,no,saw\nPack,5,1,,\n"
    needs = in_hall(LINKS, rooms).needs
    assert {name: each.at for name, each in needs.items() if each.at} == {
        "Saw #1": "outside wall",
        "Saw #2": "outside wall",
    }
    assert (needs["Mill #2"].entered_from, needs["Saw #1"].entered_from) == ("Saw #2", "")


def test_gaps_name_facilities_codes_groups_and_doors():
    gaps = "From,To,Min Distance (mm),Max gap (m)\nS1,pack,2500,\nCutting,Gate,,12\n"
    assert load(LINKS, SIZES, FLOOR, gaps).gaps == (Gap("Saw", "Pack", 2.5), Gap("Cutting", "Gate", None, 12))
    assert "cell B2: “Oven” is no facility" in refusal(LINKS, SIZES, FLOOR, "From,To,Min gap\nSaw,Oven,3\n")


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("Width (m),Speed (m/min),Handling (min),Empty return", "1.5,90,2,50%"),
        ("Width (mm),Speed (km/h),Handling (s),Empty return (%)", "1500,5.4,120,50"),
        ("Width,Speed m/s,Load and unload (h),Empty return (%)", "150 cm,1.5,0.03333333333,0.5"),
        ("Width (m),Speed,Handling,Empty return", "1.5,295.275590551 ft/min,2,50"),
    ],
)
def test_a_vehicles_units(headers, cells):
    [truck] = in_hall(LINKS, SIZES, f"Vehicle,{headers}\nTruck,{cells}\n").vehicles
    assert (truck.width, truck.speed, truck.handling, truck.empty_return) == pytest.approx((1.5, 90, 2, 0.5))


def test_each_flow_takes_its_vehicle_and_the_others_the_first():
    workbook = xlsx(
        Moves=rows_of("From,To,Annual trips,Vehicle\nSaw,Mill,5,cart\nSaw,Mill,2,\nMill,Pack,7,Truck"),
        Vehicles=rows_of("Name,Width,Speed,Cost per hour (€)\nTruck,2,100,40\nCart,1,60,30"),
    )
    problem = in_hall(workbook)
    assert problem.parts.trips[:, [0, 1], [1, 2]].tolist() == [[2, 7], [5, 0]]
    assert (problem.money.period, problem.money.currency) == ("year", "€")


def test_vehicles_without_a_table_keep_their_names():
    routings = (
        "Part,Op,Station,Qty,Load size,Handling\nA,1,Saw,60,10,Truck\nA,2,Mill,60,5,Cart\nA,3,Pack,60,,\n"
    )
    problem = in_hall(routings)
    assert flows_of(problem) == {("Saw", "Mill"): 6, ("Mill", "Pack"): 12}
    assert problem.forecast.vehicles == ["Truck", "Cart"]
    assert "add a table of vehicles" in " ".join(problem.notes)
    assert "carried by “Cart”" in refusal(routings, "Vehicle,Width\nTruck,2\n", building="30x20")


def test_stairs_and_one_way_aisles():
    parts = "Stair,Core,0,15,5,20,\nAisle,A,30,5,0,8,yes\nAisle,B,5,0,8,20,+y\nAisle,C,20,0,23,20,no\n"
    floor = load(LINKS, FLOOR + parts).floor
    assert ([aisle.one_way for aisle in floor.aisles], floor.stairs[0].name) == (
        ["west", "north", ""],
        "Core",
    )
    assert "cell G4: this aisle runs east or west" in refusal(LINKS, FLOOR + "Aisle,A,0,5,30,8,north\n")


def test_one_storey_is_planned():
    found = {choice: problem.names for choice, problem in answers(LINKS, STOREYS).items()}
    assert found == {
        "Plan Ground": ("Saw", "Mill"),
        "Plan First": ("Pack",),
        "They are one floor": ("Saw", "Mill", "Pack"),
    }
    assert flows_of(load(LINKS, STOREYS, storey="ground")) == {("Saw", "Mill"): 5}
    assert "not used: “Floor”" in notes(LINKS, "Room,Area,Floor\nSaw,4,Tiles\nMill,4,Carpet\nPack,4,Tiles\n")


def test_a_grids_csv_reads_back_cell_for_cell():
    floor = flp.GridFloor.rectangle(4, 3, cell_size=2)
    problem = flp.Problem(("Saw", "Mill", "Pack"), np.diag([5.0, 7], 1), floor, areas={"Saw": 8})
    layout = problem.checked({"Saw": [(1, 1), (1, 2)], "Mill": [(2, 1)], "Pack": [(3, 2)]}, "")
    file = export(Project(problem, layout=layout), ".csv")
    assert load(file, base=problem).current == layout
    assert load(LINKS, file).current_cost == problem.cost(layout)


def test_a_total_under_the_codes_leaves_the_names():
    links = "From,To,Trips\nS1,M1,5\nM1,P1,7\n"
    assert load(links, SIZES + "Total,,9,6,\n").names == ("Saw", "Mill", "Pack")


@pytest.mark.parametrize("header", ["Asset", "Asset tag", "Tag", "Asset no"])
def test_an_asset_tag_is_a_code_beside_names_and_a_name_alone(header):
    by_code = load("From,To,Trips\nS1,M1,5\nM1,P1,7\n", SIZES.replace("Code", header))
    assert flows_of(by_code) == {("Saw", "Mill"): 5, ("Mill", "Pack"): 7}
    alone = load(LINKS, f"{header},Length (m),Width (m)\nSaw,4,2\nMill,3,3\nPack,2,1\n")
    assert sorted(alone.footprints["Saw"]) == [2, 4]

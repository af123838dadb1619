"""Several tables as one problem: costs, sizes, positions and distances."""

from dataclasses import replace

import pytest

from flp.inputs.tables import Source
from flp.model.grid.floor import GridFloor
from flp.model.table.floor import TableFloor
from tests.inputs.tables.support import CHART, FLOWS, LINKS, answers, flows, flows_of, load, notes, refusal

AREAS = "Dept,Area\nSaw,10\nMill,20\nPack,30\n"
ROOMS = "Distance (m),R1,R2,R3,R4\nR1,0,2,3,4\nR2,,0,5,6\nR3,,,0,7\nR4,,,,0"


@pytest.mark.parametrize(
    "files",
    [
        ["Flows\n" + CHART + "\nCost per trip\n,Pack,Mill,Saw\nPack,,,\nMill,3,,\nSaw,1,2,"],
        ["Flow,Saw,Mill,Pack,,Cost,Saw,Mill,Pack\nSaw,,5,,,Saw,,2,\nMill,,,7,,Mill,,,3\nPack,,,,,Pack,,,"],
        [CHART, Source("unit costs.csv", b"0,2,1\n0,0,3\n0,0,0")],
        ["From,To,Unit cost\nPack,Mill,3\nSaw,Mill,2", LINKS],
    ],
)
def test_unit_costs(files):
    assert flows(*files) == {("Saw", "Mill"): 10, ("Mill", "Pack"): 21}


@pytest.mark.parametrize(
    "files",
    [
        [CHART + "\n" + AREAS + "Total,60"],
        [AREAS + "\n" + CHART],
        [LINKS + "\n" + AREAS],
        [AREAS + "\n" + LINKS],
        ["From,To,Qty,,Dept,Area\nSaw,Mill,5,,Saw,10\nMill,Pack,7,,Mill,20\n,,,,Pack,30"],
        [LINKS, "Abteilung;Fläche [m²]\nPack;30\nsaw;10\nMILL;20"],
        [LINKS, "Area,Size\nSaw,10\nMill,20\nPack,30"],
        [LINKS, "Operation,Sq ft\nSaw,10\nMill,20\nPack,30"],
        ["From,To,Qty\n1,2,5\n2,3,7", "ID,Name,Area\n3,Pack,30\n1,Saw,10\n2,Mill,20"],
        ["0,5,0\n0,0,7\n0,0,0", AREAS],
    ],
)
def test_areas(files):
    problem = load(*files)
    assert (flows_of(problem), problem.areas) == (FLOWS, {"Saw": 10, "Mill": 20, "Pack": 30})


def test_sizes_come_in_one_unit():
    problem = load(LINKS, "Name,Area (m2),Width (cm),Length (cm)\nSaw,4,,\nMill,,200,300")
    assert (problem.floor.unit, problem.areas, problem.footprints) == ("m", {"Saw": 4}, {"Mill": (2, 3)})


@pytest.mark.parametrize("sizes", ["Machine,Size (m)\nSaw,2 x 3.5\nPack,", "Machine,W,L\nSaw,2,3.5"])
def test_width_by_length(sizes):
    assert load(LINKS, sizes).footprints == {"Saw": (2, 3.5)}


def test_cell_size_rounds_areas_and_says_so():
    assert "Rounding to whole cells" in notes(LINKS, AREAS, cell_size="3")


def test_facility_without_flow_is_kept():
    assert load(LINKS, AREAS + "Office,12").names == ("Saw", "Mill", "Pack", "Office")


@pytest.mark.parametrize(
    ("files", "cost"),
    [
        (["Name,X,Y\nSaw,0,0\nMill,10,0\nPack,10,20"], 5 * 10 + 7 * 20),
        (["Name,Row,Col\nSaw,1,1\nMill,1,3\nPack,2,3"], 5 * 2 + 7),
        (["Name,X,Y\nSaw,0,0\nMill,13.25,0.25\nPack,13.25,4.25"], 5 * 13.5 + 7 * 4),
        (["Name,X,Y,Width,Length\nSaw,1,1,2,2\nMill,3,1,2,2\nPack,3,3,2,2"], 5 * 2 + 7 * 2),
        ([ROOMS, "Dept,Room\nSaw,R1\nMill,r2\nPack,R3"], 5 * 2 + 7 * 5),
        (["From,To,Distance\nSaw,Mill,2\nPack,Mill,3\nSaw,Pack,4"], 5 * 2 + 7 * 3),
    ],
)
def test_todays_layout(files, cost):
    assert load(LINKS, *files).current_cost == cost


def test_fixed_facilities_are_pinned():
    assert load(LINKS, "Name,Row,Column,Fixed\nSaw,1,1,yes\nMill,1,2,no\nPack,2,2,").pins == {
        "Saw": ((0, 0),)
    }


def test_distance_table_is_the_floor():
    floor = load(LINKS, ROOMS).floor
    assert isinstance(floor, TableFloor)
    assert (floor.places, floor.unit, floor.distances[3].tolist()) == (
        ("R1", "R2", "R3", "R4"),
        "m",
        [4, 6, 7, 0],
    )


@pytest.mark.parametrize(
    ("companion", "message"),
    [
        ("Dept,Area\nSaw,10\nMil,20", "has “Mil” where the flows have “Mill”"),
        ("Dept,Area\nNorth,10\nSouth,20", "but the facilities are"),
        ("Dept,Area\nSaw,10\nsaw,20", "listed twice"),
        ("Dept,Area\nSaw,-1", "cannot be negative"),
        ("Dept,X,Y\nSaw,1,1\nMill,2,", "cell C3: give both x and y"),
        ("Dept,X,Y\nSaw,1,1\nMill,1,1", "are both at"),
        ("From,To,Unit cost\nSaw,Mill,2", "no unit cost from “Mill” to “Pack”"),
        ("From,To,Distance\nA,B,2\nB,C,3", "no distance between “A” and “C”"),
        ("From,To,Distance\nA,B,2", "only 2 places"),
        (LINKS, "are the same"),
    ],
)
def test_faulty_companion_is_refused(companion, message):
    assert message in refusal(LINKS, companion)


def test_two_tables_of_flows_in_a_file_are_a_question():
    second = ",Saw,Mill,Pack\nSaw,,1,1\nMill,,,2\nPack,,,\n"
    problems = answers(f"{CHART}\n{second}\n{AREAS}").values()
    assert [problem.total_weight for problem in problems] == [12, 4, 16, 5 + 14, 12]
    assert all(problem.areas for problem in problems)


def test_untitled_chart_in_a_second_file_is_a_question():
    problems = answers(LINKS, ",Saw,Mill,Pack\nSaw,,1,1\nMill,,,2\nPack,,,").values()
    assert [problem.total_weight for problem in problems] == [16, 5 + 14, 12]


def test_lists_in_several_files_add_up():
    assert load(LINKS, "From,To,Qty\nmill,Dock,1").total_weight == 13


class TestOnAnExistingProblem:
    @pytest.fixture
    def base(self):
        return replace(load(LINKS), floor=GridFloor.rectangle(9, 9), pins={"Saw": ((0, 0),)}, title="Shop")

    def test_areas_keep_the_floor_and_pins_that_still_fit(self, base):
        problem = load(AREAS, base=base)
        assert problem.sizes == (10, 20, 30)
        assert (problem.floor, problem.pins, problem.title) == (base.floor, base.pins, "Shop")
        assert flows_of(problem) == FLOWS

    def test_ratings_alone_join_the_flows_as_if_given_with_them(self, base):
        ratings = "From,To,Rating\nSaw,Pack,A"
        problem = load(ratings, base=base)
        assert flows_of(problem) == {("Saw", "Mill"): 2.5, ("Mill", "Pack"): 3.5, ("Saw", "Pack"): 6}
        assert flows_of(problem) == flows_of(load(LINKS, ratings))
        assert flows_of(load(ratings, base=problem)) == flows_of(problem)
        again = load(ratings.replace(",A", ",U"), "Name,Area\nSaw,1", base=problem)
        assert flows_of(again)["Mill", "Pack"] == 3.5
        assert [letter for *_, letter in again.ratings] == ["U"]

    def test_ratings_replace_ratings(self):
        problem = load("From,To,Rating\nSaw,Pack,E", base=load("From,To,Rating\nSaw,Pack,A"))
        assert flows_of(problem) == {("Saw", "Pack"): 5}

    def test_a_quantity_alone_may_be_given_again(self):
        plan = load(LINKS, building="20x20")
        doubled = load("Machine,Quantity\nMill,2", base=plan)
        tripled = load("Machine,Quantity\nMill,3", base=doubled)
        assert [flows_of(tripled)["Saw", f"Mill #{copy}"] for copy in "123"] == pytest.approx([5 / 3] * 3)

    def test_a_new_floor_drops_the_pins_and_says_so(self, base):
        problem = load(ROOMS, base=base)
        assert not problem.pins
        assert "pins on it removed" in " ".join(problem.notes)

    def test_flows_make_a_new_problem(self, base):
        assert load("From,To,Qty\nA,B,1", base=base).names == ("A", "B")

    def test_a_list_may_add_a_facility_but_not_misspell_one(self, base):
        assert load(AREAS + "Office,12", base=base).names == (*base.names, "Office")
        assert "“Mil”" in refusal("Dept,Area\nSaw,10\nMil,20", base=base)

    def test_without_one_flows_are_missing(self):
        assert "there are no flows" in refusal(AREAS)


class TestUploadingAgain:
    MACHINES = "Name,Width,Length,x,y,Fixed\nSaw,4,2,102,51,\nMill,2,6,107,53,\nPack,2,2,111,51,\n"

    def test_a_plan_keeps_all_that_the_files_do_not_hold(self):
        first = load(LINKS, self.MACHINES, building="auto")
        edited = replace(
            first,
            floor=replace(first.floor, obstacles=[(100, 55, 1, 1)], metric="euclidean"),
            pins={"Saw": first.current["Saw"]},
            needs={"Mill": {"clearance": 0.5, "move_cost": 9}},
            title="Mine",
        )
        again = load("From,To,Qty\nmill,Pack,8\nSaw,Mill,5", self.MACHINES, base=edited)
        assert flows_of(again) == {("Saw", "Mill"): 5, ("Mill", "Pack"): 8}
        for kept in ("names", "floor", "pins", "needs", "current", "footprints", "title"):
            assert getattr(again, kept) == getattr(edited, kept)
        assert not load(self.MACHINES.replace("51,\n", "51,no\n"), base=edited).pins

    def test_a_grid_keeps_its_drawing_and_pins(self):
        first = load(LINKS, self.MACHINES, cell_size=1)
        floor = replace(first.floor, cells=("#" + first.floor.cells[0][1:], *first.floor.cells[1:]))
        edited = replace(first, floor=floor, pins={"Saw": first.current["Saw"]})
        again = load(LINKS.replace("7", "8"), self.MACHINES, base=edited)
        assert (again.floor, again.pins, again.current) == (floor, edited.pins, edited.current)

    def test_a_machine_that_new_flows_skip_stays_unless_a_new_list_lacks_it(self):
        first, fewer = load(LINKS, self.MACHINES, building="auto"), "From,To,Qty\nSaw,Mill,5"
        assert load(fewer, base=first).current == first.current
        assert load(fewer, self.MACHINES.split("Pack")[0], base=first).names == ("Saw", "Mill")


@pytest.mark.parametrize("cell_size", [0.5, 1, 2])
def test_machines_on_a_grid_are_rectangles_in_the_users_coordinates(cell_size):
    problem = load(LINKS, TestUploadingAgain.MACHINES, cell_size=cell_size)
    assert (problem.floor.cell_size, problem.floor.origin) == (cell_size, (100, 50))
    assert "x = 100, y = 50" in " ".join(problem.notes)
    boxes = {shape.name: shape.box for shape in problem.scene(problem.current).facilities}
    assert boxes == {"Saw": (100, 50, 4, 2), "Mill": (106, 50, 2, 6), "Pack": (110, 50, 2, 2)}


def test_machines_that_rounding_makes_collide_stay_rectangles():
    machines = "Name,Width,Length,x,y\nSaw,2.2,1.1,1.1,1\nMill,2.2,1.1,3.3,1\nPack,2.2,1.1,5.5,1"
    problem = load(LINKS, machines, cell_size=1)
    assert [shape.box[2:] for shape in problem.scene(problem.current).facilities] == [(3, 2)] * 3


def test_a_cell_size_that_cannot_be_honoured_is_refused():
    far = TestUploadingAgain.MACHINES.replace("111,51", "160,90")
    assert "In cells of 0.5" in refusal(LINKS, far, cell_size=0.5)

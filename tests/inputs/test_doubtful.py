"""Files that invite a silent misread. Each gives the reading in expected.json, or a question."""

import json

import pytest
import shapely

import flp
from tests.inputs.tables.support import FIXTURES, LINKS, answers, fixture, flows_of, load, refusal

DOUBTFUL = FIXTURES / "doubtful"
CASES = json.loads((DOUBTFUL / "expected.json").read_text(encoding="utf-8"))
ANSWERS = {
    "plan-and-elevations.dxf": {"outline": 2},
    "frame-near-axes.dxf": {"outline": 2},
    "workings-repeat-names.xlsx": {"sheet": "Input", "range": "A1:E5"},
}


def figures_of(problem):
    found = {
        "facilities": len(problem.facilities),
        "links": problem.link_count,
        "total_weight": problem.total_weight,
        "total_area": sum(each.floor_area for each in problem.facilities.values()),
    }
    if problem.floor.is_plan:
        floor = problem.floor
        solid = shapely.union_all(shapely.box(*floor.boxes["obstacles"].T))
        found |= {"area": floor.outline.area, "free_area": floor.outline.difference(solid).area}
        found |= {"doors": len(floor.doors), "width": floor.sides[0], "length": floor.sides[1]}
    return found


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["files"][-1])
def test_example(case):
    paths, flags = [DOUBTFUL / name for name in case["files"]], case.get("flags", [])
    options = {flag.lstrip("-"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    answer = ANSWERS.get(case["files"][-1], {})
    if case.get("refused") or answer:
        assert case.get("refused") or case["may_ask"]
        with pytest.raises(flp.InputError, match=case.get("names", ".")):
            flp.load(*paths, **options)
    if case.get("refused"):
        return
    problem = flp.load(*paths, **options, **answer)
    found = figures_of(problem)
    expected = {**case, **case.get("building", {})}
    for figure in found.keys() & expected.keys():
        assert found[figure] == pytest.approx(expected[figure], rel=1e-3), figure
    for name, place in case.get("places", {}).items():
        assert problem.current[name][0] == pytest.approx(place)


def test_ranks_count_from_either_end():
    found = {choice: flows_of(each) for choice, each in answers(fixture("doubtful/relationship.csv")).items()}
    assert {choice: each["Library", "Foyer"] for choice, each in found.items()} == {
        "4 is the nearest": 1,
        "1 is the nearest": 4,
    }


def test_a_merging_routing_follows_its_predecessors():
    routing = "Part,Op,Station,Qty,After\nJug,10,Body,5,\nJug,20,Handle,10,\n"
    routing += "Jug,30,Join,5,10;20\nJug,40,Kiln,5,Join\n"
    assert flows_of(load(routing)) == {("Body", "Join"): 5, ("Handle", "Join"): 10, ("Join", "Kiln"): 5}
    assert "cell E5: “Glue” names no other operation" in refusal(routing.replace("5,Join", "5,Glue"))


@pytest.mark.parametrize(
    "headers", ["Left,Bottom", "x (lower left),y (lower left)", "x0,y0", "Corner x,Corner y"]
)
def test_a_position_may_be_a_corner(headers):
    sizes = f"Name,Length,Width,{headers},Rotation\nSaw,4,2,1,3,90\nMill,2,2,8,3,0\n"
    assert load(LINKS, sizes, building="20x10").current["Saw"][0] == (1, 3, 2, 4)


def test_centres_that_only_fit_as_corners_are_a_question():
    hall = "Kind,x1,y1,x2,y2\nBuilding,0,0,20,10\n"
    found = answers(LINKS, hall, "Name,Length,Width,x,y\nSaw,4,2,0,0\nMill,2,2,8,0\nPack,2,2,12,4\n")
    assert [each.current["Saw"][0] for each in found.values()] == [(0, 0, 4, 2), (-2, -1, 4, 2)]


def test_no_column_becomes_a_position_by_its_values():
    sizes = "Name,Length (m),Width (m),Reach (m),Swing (m)\nSaw,4,2,0,3\nMill,2,2,1,0\nPack,2,2,5,5\n"
    assert not load(LINKS, sizes, building="20x10").current

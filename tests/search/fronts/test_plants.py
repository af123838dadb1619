"""The search for plans whose machines have fronts. `benchmarks.checking` judges each plan."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from benchmarks.checking import TravelCheck, gap, new_breaches
from benchmarks.plants import plant
from flp.analysis.tidying import is_mended_nearby
from flp.engines.kinds import editor_for
from tests.solving import chain, frontier, scaled, solved

MACHINES = {"Saw": (3, 2), "Mill": (4, 2), "Drill": (3, 2), "Press": (4, 2)}
TODAY = flp.Layout(
    {"Saw": [(1, 12, 3, 2)], "Mill": [(18, 2, 4, 2)], "Drill": [(6, 12, 3, 2)], "Press": [(18, 12, 4, 2)]},
    rotations={"Saw": 0, "Mill": 180, "Drill": 0, "Press": 0},
)
OVERLAPPING = flp.Layout({**TODAY, "Drill": [(3.5, 12, 3, 2)]}, rotations=TODAY.rotations)
every_kind_of_aisle = pytest.mark.parametrize("aisles", ["drawn", "laid", "none"])


def shop(aisles="drawn", *, scale=1, origin=0, floor=None, needs=None, ends=(), **options):
    """Four machines in a chain, in a hall of 24 × 16 m. The chain goes on to the doors in `ends`."""
    parts = {"metric": "travel"}
    if aisles == "drawn":
        parts["aisles"] = {"Main": scaled((0, 6.5, 24, 3), scale, origin)}
    if aisles == "laid":
        parts["aisle_width"] = 3 * scale
    usual = {"front_clearance": 1.2 * scale, "side_clearance": 0.5 * scale, "move_cost": 100}
    names = (*MACHINES, *ends)
    return flp.Problem(
        names,
        chain(len(names)),
        flp.PlanFloor([scaled((0, 0, 24, 16), scale, origin)], **parts | (floor or {})),
        footprints={name: (scale * width, scale * length) for name, (width, length) in MACHINES.items()},
        needs={name: usual | (needs or {}).get(name, {}) for name in MACHINES},
        **options,
    )


@every_kind_of_aisle
@pytest.mark.parametrize("kind", [{}, {"plain": True}, {"tight": True}], ids=["roomy", "plain", "tight"])
def test_a_generated_plant_and_its_alternatives_keep_every_rule(aisles, kind):
    problem = plant(len(aisles), 10, aisles=aisles, **kind)
    result = solved(problem)
    assert not any(TravelCheck(problem, layout).breaches() for layout in result.alternatives)


def test_a_plant_with_one_way_aisles():
    problem = plant(1, 30, one_way=True)
    assert any(aisle.one_way for aisle in problem.floor.aisles)
    solved(problem)


ODD_SHOPS = {
    "no flows": lambda aisles: replace(shop(aisles), weights=np.zeros((4, 4))),
    "all pinned": lambda aisles: shop(aisles, pins=TODAY),
    "far from the origin": lambda aisles: shop(aisles, origin=500_000),
    "millimetres": lambda aisles: shop(aisles, scale=1000, floor={"unit": "mm"}),
    "a zone and a wall": lambda aisles: shop(
        aisles,
        floor={"zones": {"Bay": (16, 0, 8, 6)}},
        needs={"Saw": {"at": "Bay"}, "Mill": {"at": "outside wall"}},
    ),
    "gaps to a door": lambda aisles: shop(
        aisles,
        floor={"doors": {"Gate": (0, 7, 0.3, 2)}},
        gaps=[
            {"first": "Saw", "second": "Gate", "most": 4},
            {"first": "Press", "second": "Gate", "least": 12},
        ],
    ),
    "a door drawn in the wall": lambda aisles: shop(
        aisles, floor={"doors": {"Gate": (-0.4, 7, 0.3, 2)}}, ends=["Gate"]
    ),
    "a dock through the wall": lambda aisles: shop(
        aisles,
        floor={"doors": {"Gate": (23.7, 1, 0.3, 2)}},
        needs={"Saw": {"loads_in": "left", "front_clearance": 0}},
        pins={"Saw": [(22, 1, 3, 2)]},
    ),
}


@every_kind_of_aisle
@pytest.mark.parametrize("case", ODD_SHOPS)
def test_an_odd_shop_gets_a_valid_plan(case, aisles):
    solved(ODD_SHOPS[case](aisles))


@pytest.mark.parametrize("aisles", ["drawn", "laid"])
def test_offices_stand_along_the_wall_of_a_hall(aisles):
    offices = {"Drill": 16, "Press": 20}
    hall = shop(aisles)
    problem = replace(
        hall,
        areas=offices,
        footprints={name: sides for name, sides in MACHINES.items() if name not in offices},
        needs={**hall.needs, **{name: {"at": "outside wall"} for name in offices}},
    )
    solved(problem)


def test_all_that_blocks_a_search_is_listed_at_once():
    floor = {"zones": {"Booth": (0, 0, 2, 2)}, "stairs": {"Back stair": (10, 14, 3, 2)}}
    problem = shop(floor=floor, needs={"Mill": {"at": "Booth"}}, pins=OVERLAPPING.only(["Saw", "Drill"]))
    with pytest.raises(flp.InputError, match="things block the search") as refusal:
        flp.solve(problem)
    for cause in ("“Back stair”", "“Saw” overlaps “Drill”", "“Booth”"):
        assert cause in str(refusal.value)


def test_laid_aisles_that_replace_todays_leave_todays_cost_alone():
    drawn = shop(current=TODAY)
    problem = shop(current=TODAY, floor={"aisle_width": 3, "replaced": ("Main",)})
    result = solved(problem)
    assert result.layout.aisles
    assert problem.floor.under(result.layout).aisles[0].name != "Main"
    assert result.appraisal.today == drawn.current_cost == pytest.approx(TravelCheck(drawn, TODAY).cost())


@pytest.mark.parametrize("seed", range(3))
def test_no_laid_aisle_is_a_stub_to_something_without_flows(seed):
    """The tank stands in a far corner, and the others must be in the west."""
    needs = {name: {"at": "West"} for name in ("Saw", "Mill", "Drill")}
    floor = flp.PlanFloor.rectangle(60, 30, zones={"West": (0, 0, 20, 30)}, aisle_width=3, metric="travel")
    weights = chain(4)
    weights[2, 3] = 0
    tank = (55, 27, 4, 2)
    problem = flp.Problem(
        ("Saw", "Mill", "Drill", "Tank"),
        weights,
        floor,
        footprints={"Saw": (3, 2), "Mill": (4, 2), "Drill": (3, 2), "Tank": tank[2:]},
        needs=needs,
        pins={"Tank": [tank]},
    )
    aisles = solved(problem, seed=seed).layout.aisles
    assert min(gap(aisle, tank) for aisle in aisles) > 25


@every_kind_of_aisle
def test_a_horizon_moves_only_what_pays(aisles):
    problem = shop(aisles, current=TODAY)
    assert solved(problem, horizon=0.01).moved == ()
    result = solved(problem, horizon=2)
    assert result.appraisal.gain > 0


@every_kind_of_aisle
def test_one_move_mends_an_overlap(aisles):
    problem = shop(aisles, current=OVERLAPPING)
    result = solved(problem, max_moves=1)
    assert result.moved in (("Saw",), ("Drill",))
    assert TravelCheck(problem, result.layout).breaches() == []


@pytest.mark.parametrize("aisles", ["drawn", "none"])
def test_each_further_move_that_is_allowed_saves_no_less(aisles):
    problem = shop(aisles, current=TODAY)
    options = frontier(problem, 3)
    costs = [problem.current_cost]
    for limit in (1, 2, 3):
        check = TravelCheck(problem, options[limit].layout)
        assert len(check.moved()) <= limit
        assert new_breaches(problem, options[limit].layout) == []
        assert options[limit].worth.cost == pytest.approx(check.cost())
        costs.append(options[limit].worth.cost)
    assert costs == sorted(costs, reverse=True)
    assert costs[1] < costs[0]


@pytest.mark.parametrize("aisles", ["drawn", "none"])
def test_tidy_up_parts_two_machines_without_turning_them_or_crossing_an_aisle(aisles):
    problem = shop(aisles)
    mended = editor_for(problem).tidy(OVERLAPPING)
    assert TravelCheck(problem, mended).breaches() == []
    assert is_mended_nearby(problem, OVERLAPPING, mended)
    assert mended.only(["Mill", "Press"]) == TODAY.only(["Mill", "Press"])


def test_tidy_up_takes_an_operator_out_of_the_aisle():
    problem = shop()
    too_near = flp.Layout({**TODAY, "Saw": [(1, 10, 3, 2)]}, rotations=TODAY.rotations)
    assert [breach.rule for breach in TravelCheck(problem, too_near).breaches()] == ["operator"]
    mended = editor_for(problem).tidy(too_near)
    assert TravelCheck(problem, mended).breaches() == []
    assert is_mended_nearby(problem, too_near, mended)


@every_kind_of_aisle
def test_a_seed_gives_the_same_plan_on_any_number_of_workers(aisles):
    problem = plant(2, 7, aisles=aisles)
    one, two = (solved(problem, runs=2, seed=4, workers=workers) for workers in (1, 2))
    assert (one.layout, one.costs) == (two.layout, two.costs)

import pickle
from dataclasses import replace

import numpy as np
import pytest

import flp
from benchmarks.checking import checked_cost
from flp import Layout
from flp.analysis.traffic import busiest_stretches, floor_shares
from flp.editing import plan_edits
from flp.editing.copies import with_copies
from flp.editing.plan_from_grid import as_plan
from flp.editing.ratings import letter_weights, with_letters
from flp.inputs.tables import REL_WEIGHTS
from flp.model.errors import InputError
from flp.model.plan.floor import PlanFloor
from flp.project.file import read_project, write_project
from flp.project.project import Project

HALL = flp.Problem(
    ("Gate", "Saw", "Lathe", "Pack"),
    np.array([[0, 8, 0, 0], [0, 0, 6, 2], [0, 1, 0, 5], [0, 0, 0, 0]]),
    PlanFloor.rectangle(
        20, 10, doors={"Gate": (0, 4, 0.5, 2)}, zones={"Bay": (8, 6, 12, 4)}, obstacles=[(19, 0, 1, 2)]
    ),
    footprints=dict.fromkeys(("Saw", "Lathe", "Pack"), (2, 2)),
    needs={"Saw": {"at": "Gate"}, "Lathe": {"at": "Bay", "clearance": 0.5}},
    ratings=[("Gate", "Saw", "A")],
    pins={"Pack": [(15, 1, 2, 2)]},
    current={"Saw": [(1, 7, 2, 2)], "Lathe": [(9, 7, 2, 2)], "Pack": [(15, 1, 2, 2)]},
)
AISLE = (0, 4, 20, 2)


def test_the_metric_follows_the_first_and_the_last_aisle():
    first = plan_edits.with_new_parts(HALL, "aisles", [AISLE])
    assert (first.problem.floor.metric, first.notes) == (
        "aisles",
        ["Distance is now measured along the aisles."],
    )
    assert first.problem.current_cost == 8 * 3.75 + 7 * 12 + 2 * 18 + 5 * 10
    chosen = replace(first.problem, floor=replace(first.problem.floor, metric="euclidean"))
    second = plan_edits.with_new_parts(chosen, "aisles", [(4, 0, 2, 4)]).problem.floor
    assert (second.metric, [aisle.name for aisle in second.aisles]) == ("euclidean", ["Aisle 1", "Aisle 2"])
    assert plan_edits.with_shapes(first.problem, {("aisles", 0): None}).problem.key == HALL.key


def test_flows_wishes_and_needs_follow_a_renamed_door():
    change = plan_edits.with_part_renamed(HALL, "doors", 0, " Dock ")
    edited = change.problem
    assert (edited.names[0], edited.needs["Saw"].at, edited.ratings) == (
        "Dock",
        "Dock",
        (("Dock", "Saw", "A"),),
    )
    assert (edited.current_cost, edited.pins, change.notes) == (HALL.current_cost, HALL.pins, [])


def test_what_depended_on_a_removed_door_or_zone_is_named():
    change = plan_edits.with_shapes(HALL, {("doors", 0): None, ("zones", 0): None})
    assert (change.problem.names, change.problem.needs["Lathe"].clearance) == (HALL.names[1:], 0.5)
    assert change.notes == [
        "May now stand anywhere, as the door or zone is gone: “Saw”, “Lathe”.",
        "Removed with their flows: “Gate”.",
    ]


def test_a_zone_in_two_pieces_keeps_its_facilities_when_one_is_renamed():
    two = plan_edits.with_new_parts(HALL, "zones", [(0, 0, 4, 4)]).problem
    two = plan_edits.with_part_renamed(two, "zones", 1, "Bay").problem
    assert plan_edits.with_part_renamed(two, "zones", 1, "Yard").problem.needs["Lathe"].at == "Bay"
    assert plan_edits.with_part_renamed(HALL, "zones", 0, "Yard").problem.needs["Lathe"].at == "Yard"


@pytest.mark.parametrize(
    ("problem", "name", "words"),
    [
        (HALL, "Saw", "“Saw”"),
        (HALL, " ", "needs a name"),
        (HALL, "Bay", "“Bay”"),
        (flp.load("shop"), "HMC", "“HMC”"),
    ],
)
def test_a_door_cannot_take_a_name_in_use(problem, name, words):
    with pytest.raises(InputError, match=words):
        plan_edits.with_part_renamed(problem, "doors", 0, name)


THROUGH = (0, 5, 20, 3)  # today's saw and lathe


def with_kept(aisle):
    laying = plan_edits.with_plan(HALL, aisle_width=2).problem
    return laying, plan_edits.with_aisles_kept(laying, Layout(HALL.current, aisles=[aisle])).problem


@pytest.mark.parametrize("aisle", [AISLE, THROUGH])
def test_keeping_aisles_changes_neither_the_proposals_cost_nor_todays(aisle):
    laying, kept = with_kept(aisle)
    saved = read_project(write_project(Project(kept)).encode(), "kept.json").problem
    renamed = plan_edits.with_part_renamed(kept, "aisles", 0, "Spine").problem
    moved = plan_edits.with_shapes(kept, {("aisles", 0): (0, 4, 20, 2)}).problem
    assert kept.floor.aisle_width is None
    assert kept.cost(HALL.current.as_proposal()) == laying.cost(Layout(HALL.current, aisles=[aisle])) != 194
    for problem in (laying, kept, saved, renamed, moved, pickle.loads(pickle.dumps(kept))):
        assert problem.current_cost == problem.cost(problem.current) == 194
        assert problem.faults(problem.current) == HALL.faults(HALL.current)


def test_planned_aisles_are_there_once_a_layout_is_made_todays():
    _, kept = with_kept(AISLE)
    assert "without the planned “Aisle 1”" in kept.floor.remarks(kept)[0].sentence
    built = plan_edits.with_today(kept, dict(HALL.current))
    assert (built.current_cost, built.floor.remarks(built)) == (200, [])


def test_a_plan_keeps_clear_of_planned_aisles_though_today_need_not():
    _, kept = with_kept((0, 4, 20, 2))
    result = flp.solve(kept, runs=1)
    assert checked_cost(kept, result) == pytest.approx(result.cost)
    assert result.appraisal.saving == pytest.approx(194 - result.cost)


def test_a_drawn_aisle_through_todays_machines_casts_doubt_on_the_saving():
    problem = plan_edits.with_new_parts(HALL, "aisles", [THROUGH]).problem
    (remark,) = problem.floor.remarks(problem)
    assert "run through today's “Saw”, “Lathe”." in remark.sentence


def test_copies_share_the_flows_and_the_first_keeps_the_place():
    edited = with_copies(HALL, {"Lathe": 2, "Pack": 3}).problem
    assert edited.names == ("Gate", "Saw", "Lathe #1", "Lathe #2", "Pack #1", "Pack #2", "Pack #3")
    assert edited.weights[2].tolist() == pytest.approx([0, 0.5, 0, 0, 5 / 6, 5 / 6, 5 / 6])
    assert (edited.total_weight, edited.needs["Lathe #2"]) == (pytest.approx(22), HALL.needs["Lathe"])
    assert (list(edited.current), list(edited.pins)) == (["Saw", "Lathe #1", "Pack #1"], ["Pack #1"])


def test_the_busiest_stretches_are_named_by_what_stands_at_their_ends():
    problem = plan_edits.with_new_parts(HALL, "aisles", [AISLE]).problem
    assert [
        (each.aisle, each.start_landmark, each.end_landmark, each.onward, each.back)
        for each in busiest_stretches(problem, problem.current, 5)
    ] == [
        ("Aisle 1", "“Saw” (x = 2)", "“Lathe” (x = 10)", 8, 1),
        ("Aisle 1", "“Gate” (x = 0.25)", "“Saw” (x = 2)", 8, 0),
        ("Aisle 1", "“Lathe” (x = 10)", "“Pack” (x = 16)", 7, 0),
    ]
    shares = {"facilities": 0.06, "aisles": 0.2, "obstacles": 0.01, "spare": 0.73}
    assert floor_shares(problem, problem.current) == pytest.approx(shares)


def test_a_grid_becomes_the_same_building():
    cells = ("..=.##", "..=.##", "======", ".#=...", "..=...")
    grid = flp.Problem(
        ("Press", "Office", "Desk"),
        np.ones((3, 3)),
        flp.GridFloor(cells, cell_size=2, unit="m", metric="walking"),
        footprints={"Press": (1.8, 3.5)},
        areas={"Office": 15},
        current={"Press": [(3, 3), (3, 4)], "Office": [(0, 0), (0, 1), (1, 0), (1, 1)], "Desk": [(4, 5)]},
        pins={"Desk": [(4, 5)], "Office": [(0, 0)]},
    )
    plan = as_plan(grid).problem
    assert (plan.floor.outline.area, plan.floor.metric) == (12 * 10 - 16, "aisles")
    assert [part.place for part in plan.floor.obstacles] == [(2, 2, 2, 2)]
    assert [part.place for part in plan.floor.aisles] == [(4, 0, 2, 10), (0, 4, 12, 2)]
    assert plan.current["Press"][0] == pytest.approx((6.25, 2.1, 3.5, 1.8))
    assert np.prod(plan.current["Office"][0][2:]) == pytest.approx(15)
    assert plan.pins == {"Office": plan.current["Office"], "Desk": ((10, 0, 2, 2),)}


def test_a_new_letter_changes_the_weight_on_the_charts_own_scale():
    clinic = flp.load("clinic")
    tripled = replace(clinic, weights=3 * clinic.weights)
    changes = {("Waiting room", "Reception"): "X", ("Lab", "X-ray"): "E", ("Triage", "Exam 1"): "U"}
    edited = with_letters(tripled, changes, REL_WEIGHTS)
    assert [edited.links[clinic.index[a], clinic.index[b]] for a, b in changes] == [-30, 15, 0]
    assert len(edited.ratings) == len(clinic.ratings)


def test_a_letter_beside_flows_counts_on_their_scale_and_overwrites_none():
    shop = flp.load("shop")
    edited = with_letters(shop, {("CMM", "Press brake"): "X", ("Wash", "CMM"): "A"}, REL_WEIGHTS)
    assert edited.links[shop.index["CMM"], shop.index["Press brake"]] == -34_050
    assert edited.parts.flows == pytest.approx(shop.weights)
    assert letter_weights(edited, REL_WEIGHTS)["X"] == -34_050
    undone = with_letters(edited, {("CMM", "Press brake"): "U", ("Wash", "CMM"): "U"}, REL_WEIGHTS)
    assert undone.key == shop.key

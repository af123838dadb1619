"""Cases and products, from the files and through every edit, add up to the weights."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.editing import edits
from flp.editing.copies import with_copies
from flp.model.forecast import RESCALED
from flp.project.file import read_project, write_project
from flp.project.project import Project
from flp.resources import APP_ROOT

SHOP = APP_ROOT / "sample_problems" / "shop"


@pytest.fixture
def load(tmp_path):
    def load(*first, cases=None, **tables):
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return flp.load(*first, *(tmp_path / f"{name}.csv" for name in tables), cases=cases)

    return load


YEARS = {
    "now": "From,To,Trips\nSaw,Mill,10\nMill,Pack,20",
    "next": "Part,Volume,Route\nAxle,30,Saw > Mill > Pack\nBolt,4,Saw > Pack",
}


@pytest.fixture
def mixed(load):
    return load(cases="75,25", **YEARS)


def streams(problem):
    assert problem.forecast.weights() == pytest.approx(problem.weights)
    return {(stream.case, stream.product): flows for stream, flows in problem.forecast.by_name() if flows}


def test_tables_are_added_up_unless_they_are_cases(load, mixed):
    assert (load(**YEARS).total_weight, load(**YEARS).forecast.cases) == (94, {})
    assert mixed.weights.tolist() == [[0, 15, 1], [0, 0, 22.5], [0, 0, 0]]
    assert streams(mixed) == {
        ("now", ""): {"Saw": {"Mill": 10}, "Mill": {"Pack": 20}},
        ("next", "Axle"): {"Saw": {"Mill": 30}, "Mill": {"Pack": 30}},
        ("next", "Bolt"): {"Saw": {"Pack": 4}},
    }


@pytest.mark.parametrize(
    ("cases", "shares"),
    [
        ("equal", {"now": 0.5, "next": 0.5}),
        ("Next=25%, now=75%", {"now": 0.75, "next": 0.25}),
        ({"Low": 1, "High": 3}, {"Low": 0.25, "High": 0.75}),
    ],
)
def test_shares_go_by_name_or_by_order(load, cases, shares):
    assert load(cases=cases, **YEARS).forecast.cases == shares


@pytest.mark.parametrize(
    ("cases", "message"),
    [
        ("1,2,3", "3 shares, but there are 2 tables"),
        ("next=1,soon=2", "no share to “now”"),
        ("a=1,a=2", "same name"),
        ("1,-2", "share of a case must be"),
        ("some", "must be a number"),
    ],
)
def test_shares_that_do_not_fit_are_refused(load, cases, message):
    with pytest.raises(flp.InputError, match=message):
        load(cases=cases, **YEARS)


def test_unit_costs_and_ratings_reach_each_case(load):
    costs, ratings = "From,To,Unit cost\nSaw,Mill,2\nMill,Pack,1\nSaw,Pack,10", "From,To,Rating\nPack,Saw,A"
    problem = load(cases="equal", costs=costs, rel=ratings, **YEARS)
    found = streams(problem)
    assert found["next", "Bolt"] == {"Saw": {"Pack": pytest.approx(4 * 10 / 2)}}
    assert sum(each for row in found["", ""].values() for each in row.values()) == problem.total_weight / 2


def test_the_shop_has_the_products_of_its_routings(load):
    assert streams(flp.load("shop")) == streams(flp.load(SHOP / "machines.csv", SHOP / "routings.csv"))
    assert streams(flp.load("shop", SHOP / "aisle.csv")) == streams(flp.load("shop"))
    anew = "From,To,Trips\n" + "\n".join(f"Wash,{name},5" for name in flp.load("shop").names[:12])
    assert load("shop", flows=anew).forecast is None


def test_renames_removals_and_copies_carry_over(mixed):
    rows = [edits.FacilityRow("Mill", "Saw"), edits.FacilityRow("Saw", "Pack"), edits.FacilityRow("New")]
    edited, _ = edits.with_facilities(mixed, rows)
    assert streams(edited) == {("next", "Bolt"): {"Mill": {"Saw": 4}}}
    copied = with_copies(mixed, {"Pack": 2}).problem
    assert streams(copied)["next", "Bolt"] == {"Saw": {"Pack #1": 2, "Pack #2": 2}}
    assert RESCALED not in (*edited.notes, *copied.notes)


def test_a_flow_changed_by_hand_changes_its_parts_and_says_so(mixed):
    edited = edits.with_links(mixed, [("Saw", "Mill", 30), ("Mill", "Pack", 22.5), ("Pack", "Saw", 7)])
    assert streams(edited) == {
        ("now", ""): {"Saw": {"Mill": 20}, "Mill": {"Pack": 20}},
        ("next", "Axle"): {"Saw": {"Mill": 60}, "Mill": {"Pack": 30}},
        ("", ""): {"Pack": {"Saw": 7}},
    }
    assert edited.notes.count(RESCALED) == 1


def test_any_weights_are_matched(mixed):
    rng = np.random.default_rng(0)
    for _ in range(30):
        mixed = replace(mixed, weights=rng.integers(-2, 3, (3, 3)) * rng.random())
        assert mixed.forecast.weights() == pytest.approx(mixed.weights)


def test_new_shares_give_a_new_mix_and_a_case_of_no_share_is_kept(mixed):
    edited = edits.with_cases(mixed, {"now": ("2030", 1), "next": ("Later", 0)})
    assert (edited.total_weight, edited.forecast.weights("Later").sum()) == (30, 64)
    assert edits.with_cases(mixed, {"next": ("next", 5)}).total_weight == 64
    with pytest.raises(flp.InputError, match="used 2 times"):
        edits.with_cases(mixed, {"now": ("same", 1), "next": ("same", 1)})


def test_the_project_file_keeps_them(mixed):
    reopened = read_project(write_project(Project(mixed)).encode(), "mixed.json").problem
    assert (streams(reopened), reopened.forecast.shares) == (streams(mixed), {"now": 75, "next": 25})
    assert reopened.notes == mixed.notes

"""A saving as a reader checks it: by hand, and with a calculator."""

import io
import math
import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import flp
from flp.analysis.appraisal import appraise
from flp.cli.layout_text import plan_keys, vehicles_text
from flp.exports import export
from flp.exports.saving_sentences import handling_in_words, headline_of, plainer_measure_in_words
from flp.exports.saving_tables import flow_sums, vehicle_table
from flp.exports.worth_sentences import horizon_verdict, key_figures
from flp.model.money import Money
from flp.model.plan.orientation import position_at
from flp.model.vehicles import Vehicle
from flp.project.project import Project
from flp.resources import APP_ROOT
from tests.exports.test_exports import Page
from tests.worked_case import MILL_MOVED, SAW, TWO_MACHINES

VEHICLE_ROWS = [
    ["Forklift", "Today", "6,000", "168,000", "56.0", "200.0", "0.16", "10,240"],
    ["Forklift", "Proposed", "6,000", "84,000", "28.0", "200.0", "0.14", "9,120"],
]


def figure(text):
    return float(re.sub(r"[^\d.-]", "", text))


def test_the_case_that_the_docs_work_by_hand():
    assert headline_of(TWO_MACHINES, MILL_MOVED) == (
        "This layout saves €1,120 a year, which is 10.9% of the whole cost of handling.",
        "It costs €1,120 a year in driving, 50.0% less than today's €2,240, and moves 1 of 2 facilities.",
        "",
    )
    assert vehicle_table(TWO_MACHINES, MILL_MOVED).to_numpy().tolist() == VEHICLE_ROWS
    assert flow_sums(TWO_MACHINES, MILL_MOVED).table.to_numpy().tolist() == [
        ["Saw → Mill", "Forklift", "6,000 × (28 − 14) m × €0.013333", "1,120"],
        ["In all", "", "", "1,120"],
    ]
    assert dict(key_figures(TWO_MACHINES, appraise(TWO_MACHINES, MILL_MOVED))) == {
        "Saving": "€1,120 a year",
        "Outlay": "€2,000",
        "Payback": "22 months",
        "Gain over 3 years": "€1,360",
    }
    assert "costs €1,920 and this one €800" in plainer_measure_in_words(TWO_MACHINES, MILL_MOVED)


def test_the_text_the_report_and_the_workbook_have_the_same_figures():
    project = Project(TWO_MACHINES, layout=MILL_MOVED)
    assert [line.split() for line in vehicles_text(TWO_MACHINES, MILL_MOVED).splitlines()[1:]] == VEHICLE_ROWS
    report = Page(export(project, ".html").decode()).text
    assert all("".join(row) in report for row in VEHICLE_ROWS)
    book = openpyxl.load_workbook(io.BytesIO(export(project, ".xlsx")))
    assert list(book["Vehicles"].values)[1][2:] == pytest.approx((6000, 168_000, 56, 200, 0.16, 10_240))
    way = "(3.00, 4.00) → (3.00, 2.00) → (13.00, 2.00) → (13.00, 4.00)"
    assert list(book["Routes"].values)[1] == ("Saw", "Mill", "Forklift", 6000, 14, way)


def test_the_fabrication_plant_today():
    plant = flp.load("fabrication")
    today = plan_keys(plant, plant.current)["current_vehicles"]
    assert plant.current_cost == pytest.approx(19_621.10, abs=0.005)
    assert [(name, each["trips"], round(each["distance"])) for name, each in today.items()] == [
        ("Forklift", pytest.approx(15_962.5), 1_087_685),
        ("Cart", pytest.approx(29_500), 2_836_535),
    ]
    forklift_hours = 1_087_685 * 2 / 300 / 60, 15_962.5 * 1.5 / 60
    assert (today["Forklift"]["driving_hours"], today["Forklift"]["handling_hours"]) == pytest.approx(
        forklift_hours
    )
    assert today["Forklift"]["fleet"] == pytest.approx(sum(forklift_hours) / 1700)
    assert sum(each["cost"] for each in today.values()) == pytest.approx(19_621.10 + 32_707.81, abs=0.01)
    assert re.findall(r"\$[\d,]+", handling_in_words(plant, plant.current)) == ["$32,708", "$52,329"]
    assert sum(map(figure, vehicle_table(plant, plant.current).iloc[:, -1])) == 52_329


def test_a_known_plan_of_the_fabrication_plant_saves_41_percent_of_driving_and_15_of_the_whole():
    plant = flp.load("fabrication")
    machines = pd.read_csv(APP_ROOT / "sample_problems" / "fabrication" / "machines.csv", index_col="Code")
    places = pd.read_csv(Path(__file__).parents[1] / "fixtures" / "trial-plan.csv", index_col="Code")
    layout = flp.Layout(
        {
            name: position_at(plant.facilities[name], (x, y), rotation)
            for name, x, y, rotation in places.rename(machines["Name"]).itertuples()
        }
    )
    headline = headline_of(plant, plant.whole(layout, "The plan"))
    assert plant.cost(layout) == pytest.approx(11_584.71, abs=0.005)
    assert headline.answer == "This layout saves $8,036 a year, which is 15.4% of the whole cost of handling."
    assert headline.detail.startswith("It costs $11,585 a year in driving, 41.0% less than today's $19,621")


@pytest.mark.parametrize("name", ["fabrication", "pump-plant", "furniture-plant"])
def test_each_written_sum_comes_out_and_the_column_adds_up(name):
    problem = flp.load(name)
    table = flow_sums(problem, problem.current).table
    *results, total = map(figure, table.iloc[:, -1])
    assert sum(results) == pytest.approx(total)
    per_unit = 1000 if "km" in table.columns[-1] else 1
    for words, result in zip(table.iloc[:-2, -2], results, strict=False):
        assert math.prod(map(figure, words.split("×"))) / per_unit == pytest.approx(result, abs=0.5)


def test_a_vehicle_without_a_speed_has_no_hours_or_money():
    problem = replace(TWO_MACHINES, vehicles=[Vehicle("Cart", 1)], money=Money())
    assert plan_keys(problem, MILL_MOVED)["vehicles"] == {
        "Cart": {
            "trips": 6000,
            "distance": 84_000,
            "driving_hours": None,
            "handling_hours": 0,
            "fleet": None,
            "cost": None,
        }
    }
    assert "Cost" not in vehicle_table(problem, MILL_MOVED)
    assert headline_of(problem, MILL_MOVED).answer.startswith("This layout costs 84,000 flow × m, 50.0% less")


def test_a_saving_that_depends_on_the_measure_is_a_range():
    """Turned about, the mill's front is 2 m further along the axes, and 4 m further to drive to."""
    today = flp.Layout({"Saw": SAW, "Mill": [(11, 4, 4, 2)]}, rotations={"Mill": 180})
    headline = headline_of(replace(TWO_MACHINES, current=today), MILL_MOVED)
    assert headline.answer.startswith("This layout saves between €160 and €320 a year, which is 1.7% to 3.4%")
    assert "but €160 a year along the axes" in headline.doubt
    assert headline.doubt.endswith("At the lower figure, the moves pay back in 13 years.")


def test_trips_with_no_way_today_make_a_range():
    """The mill's front is 1 m from the north wall, and the forklift is 2 m wide."""
    today = flp.Layout({"Saw": SAW, "Mill": [(25, 7, 4, 2)]}, rotations={"Mill": 180})
    headline = headline_of(replace(TWO_MACHINES, current=today), MILL_MOVED)
    assert headline.answer.startswith("This layout saves between €0 and ")
    assert "no way for 1 flow, so 100.0% of today's cost is a guess" in headline.doubt


def test_it_is_said_when_no_move_pays():
    short = replace(TWO_MACHINES, money=replace(TWO_MACHINES.money, horizon=1))
    assert horizon_verdict(TWO_MACHINES, MILL_MOVED) == ""
    assert horizon_verdict(short, MILL_MOVED) == "No plan was found that pays back within 1 year."
    assert horizon_verdict(short, short.current.as_proposal()).startswith("No move was found that pays back")

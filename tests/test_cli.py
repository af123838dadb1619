import csv
import json
import shlex
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import flp
from flp.cli import main
from flp.exports import FORMATS
from flp.model.settings import LinksSettings
from flp.project.file import write_project
from flp.project.project import Project, Studies
from flp.resources import APP_ROOT
from flp.study.experiments import ExperimentDesign, flows_alone
from tests.plants import CLINIC


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["flp", *shlex.split(line)])
        main()
        return capsys.readouterr().out

    return run


def test_inspect(run):
    found = json.loads(run("inspect grid-16 --json"))
    assert (len(found["facilities"]), found["links"], found["total_weight"], found["notes"]) == (
        16,
        24,
        24,
        [],
    )
    assert "Flow dominance:  1.12" in run("inspect nugent-30")


def test_solve_gives_what_the_api_gives(run):
    found = json.loads(
        run("solve grid-16 --floor ring --method craft --start links --alpha 0.3 --runs 4 --seed 2 --json")
    )
    result = flp.solve(
        flp.load("grid-16", floor="ring"), method="craft", start="links", alpha=0.3, runs=4, seed=2
    )
    assert (found["cost"], tuple(found["costs"]), found["current_cost"]) == (result.cost, result.costs, None)
    assert found["layout"] == {name: [list(place)] for name, [place] in result.layout.items()}


def test_solve_says_how_good_the_layout_is(run):
    assert "costs 4,818 flow × cells.\nOptimal: proved by" in run("solve chan-tansri-9")
    assert json.loads(run("solve tompkins-7 --runs 1 --json"))["current_cost"] == pytest.approx(2974)


@pytest.mark.parametrize("extension", FORMATS)
def test_out_goes_by_extension(run, tmp_path, extension):
    run(f"solve chan-tansri-9 --out plan{extension}")
    opening = {
        ".json": b"{",
        ".html": b"<!doctype",
        ".xlsx": b"PK",
        ".csv": b"facility,",
        ".svg": b"<svg",
        ".dxf": b"0\nSECTION",
        ".sln": b"9 4818",
    }
    assert (tmp_path / f"plan{extension}").read_bytes().lstrip().startswith(opening[extension])


def test_a_project_file_brings_its_settings(run):
    first = json.loads(
        run("solve grid-36 --method anneal --cooling 0.5 --runs 3 --seed 5 --out p.json --json")
    )
    assert json.loads(run("solve p.json --json"))["costs"] == first["costs"]


def test_experiment(run, tmp_path):
    assert "3 of 12 conditions run" in run("experiment 2 --only el-baz-12 --runs 4 --out runs.csv")
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert len(rows) == 3 * 6 * 4
    assert {row["floor"] for row in rows} == {"rectangle", "row", "ring"}


def test_compare_and_tune_add_to_the_log_and_repeat_its_entries(run, capsys):
    costs = json.loads(run("compare grid-16 --runs 4 --seed 2 --out project.json --json"))["costs"]
    result = flp.solve(flp.load("grid-16"), method="anneal", start="rotlinks", runs=4, seed=2)
    assert costs["RotLinks + annealing"] == list(result.costs)

    tuned = json.loads(run("tune project.json --floor row --out project.json --json"))
    assert set(tuned["winner"]) == {"alpha", "step", "buffer"}
    assert json.loads(run("tune project.json --entry 2 --json")) == tuned
    assert json.loads(run("compare project.json --entry 1 --json"))["costs"] == costs  # on the earlier floor
    with pytest.raises(SystemExit):
        run("compare project.json --entry 2")
    assert "flp tune project.json --entry 2" in capsys.readouterr().err

    assert "The best cell is" in run("tune project.json --sweep --out report.html")
    assert "<h2>3. Sweep</h2>" in Path("report.html").read_text(encoding="utf-8")
    run("compare project.json --out runs.csv")
    assert len(Path("runs.csv").read_text().splitlines()) == 1 + 4 * 4


def test_an_experiment_on_a_projects_own_problem(run):
    own = replace(flows_alone(flp.load("line-16")), links_settings=LinksSettings(alpha=0.3))
    design = ExperimentDesign((), ("ring",), 3, (own,), ("rotlinks",), ("craft",))
    Path("project.json").write_text(write_project(Project(own, studies=Studies(experiment=design))), "utf-8")
    run("experiment --project project.json --out runs.csv")
    rows = list(csv.DictReader(Path("runs.csv").read_text("utf-8").splitlines()))
    result = flp.solve(flp.load("line-16", floor="ring"), method="craft", runs=3, **vars(own.links_settings))
    assert [float(row["cost"]) for row in rows if row["start"] == "rotlinks"] == list(result.costs)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve missing.csv", "no file or sample called “missing.csv”"),
        ("solve .", "cannot be read"),
        ("solve grid-16 --floor 3x3", "16 facilities but only 9 places"),
        ("solve grid-16 --floor 0x3", "number of rows"),
        ("solve grid-16 --alpha 2", "Alpha must be"),
        ("solve grid-16 --runs many", "'many' is not a valid integer"),
        ("solve grid-16 --seconds inf", "time limit"),
        ("solve grid-16 --out plan.pdf", "must end in one of"),
        ("solve grid-16 --out nowhere/plan.csv", "folder does not exist"),
        ("solve grid-16 grid-36", "give only one"),
        ("solve tompkins-7 --out plan.sln", "cover several"),
        ("compare grid-16 --runs 1", "must be a whole number from 2"),
        ("compare grid-16 --out runs.xlsx", "must end in one of .json, .html, .csv"),
        ("compare grid-16 --entry 1", "has no entry 1"),
        ("tune grid-16 --entry 1 --seed 2", "brings its own settings"),
        ("experiment", "or else give --project"),
        ("experiment --project grid-16 --runs 5", "cannot go with --runs"),
        ("experiment 3", "'3' is not one of"),
        ("experiment 1 --runs 1000000", "would take about"),
        ("experiment 1 --only nugent-30", "names no problem"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(run, capsys, line, message):
    with pytest.raises(SystemExit) as ended:
        run(line)
    printed = capsys.readouterr()
    assert (ended.value.code, printed.out, printed.err.count("\n")) == (2, "", 1)
    assert message in printed.err


def test_a_plan_gives_its_aisles_and_routes(run):
    aisle = APP_ROOT / "sample_problems" / "shop" / "aisle.csv"
    found = json.loads(run(f"solve shop {aisle} --runs 1 --json"))
    assert found["aisles"] == [[0, 10.5, 42, 3]]
    assert len(found["routes"]) == np.count_nonzero(flp.load("shop").weights)
    travel = sum(each["weight"] * np.abs(np.diff(each["points"], axis=0)).sum() for each in found["routes"])
    assert travel == pytest.approx(found["cost"])


def test_money_and_moves(run):
    Path("flows.csv").write_text("From,To,Trips\nSaw,Mill,100\nMill,Pack,50")
    Path("next.csv").write_text("From,To,Trips\nSaw,Mill,100\nMill,Pack,250")
    Path("list.csv").write_text("Machine,Row,Column,Move cost\nSaw,0,0,900\nMill,0,4,5000\nPack,0,8,100")
    row = "solve flows.csv list.csv --floor 1x9 --rate 2"
    for flags, expected in {
        "--horizon 1": (450, ["Pack"], 100, 100 / 300),
        "--horizon 9 --max-moves 1": (300, ["Saw"], 900, 900 / 600),
        "--max-moves 0": (600, [], 0, None),
    }.items():
        found = json.loads(run(f"{row} {flags} --json"))
        assert tuple(found[key] for key in ("cost", "moved", "move_cost", "payback")) == expected
    text = run(f"{row} --horizon 1 --currency € --period year")
    assert (
        "The moves cost €100, save €300 a year, and pay back in 4 months.\nOptimal for this horizon" in text
    )
    assert json.loads(run(f"{row} next.csv --cases equal --horizon 1 --json"))["cases"] == {
        "flows": 450,
        "next": 650,
    }
    assert "moved" not in json.loads(run("solve flows.csv --json"))


def test_the_distances_of_wishes_are_stated_and_can_be_changed(run):
    Path("clinic.json").write_text(write_project(Project(replace(CLINIC, pins=CLINIC.current))), "utf-8")
    text = run("solve clinic.json --runs 1 --wish-distances 2 20 12")
    assert "0 of 1 A, 1 of 1 X" in text
    assert "An A is met within a walk of 2 m" in text
    assert "The longest dead end is 15.5 m." in text

"""The browser's live cost, rules, wishes and routes, against the server's on random plans."""

import json
import re

import numpy as np
import pytest

import flp
from flp.model.facilities import SIDES
from flp.model.gaps import Gap
from flp.model.layout import ROTATIONS, Position
from flp.model.plan.floor import PlanFloor
from flp.model.words import number
from flp.ui.components.board.data import board_data
from tests.board_driving import load_script

OUTLINES = [
    [(0, 0, 30, 20)],
    [(0, 0, 30, 12), (16, 12, 14, 8)],
    [[(0, 0), (30, 0), (30, 14), (22, 20), (0, 20)]],
    [(0, 0, 30, 7), (0, 13, 30, 7), (0, 0, 10, 20), (20, 0, 10, 20)],  # round a yard
]
MACHINES = ["Dock", "Saw", "Lathe", "Mill", "Press", "Rack"]
ROOMS = ["Office", "Store", "Booth #1", "Booth #2"]
NAMES = [*MACHINES, *ROOMS]
CLEARANCES = [0, 0.5, 1, 1.125]  # the last is a true half when it is written with two decimals
FAULTS_OF_WAYS = re.compile("has no way|no room to stop")  # under `travel`, only the server finds these
EVERY_RULE = [
    "overlaps “Gate”",
    "overlaps “Stair",
    "overlaps “Aisle",
    "from “Lathe”, and needs 1.12 m",
    "no side has a clear, straight way",
    "to a wall",
    "not inside the building",
    "not inside “Bay”",
    "from “Gate”, and must be within",
    "along an outside wall",
    "is turned",
    "but its sides are",
    r"an area of [\d.]+, and needs",
    "at most",
    "as long as wide",
    "wide, and needs",
    "but its copy",
    "operator's place",
    "from “Bay”, and must be at least",
    "from “Rack”, and must be within",
    "of wall on a corridor",
    "of wall on “Office”",
    "No corridor meets the stair",
    r"turned 270°\), but stands elsewhere",
]


# All lies on a lattice of half metres, so that edges often touch exactly, where the two could disagree.
def random_sides(rng):
    return tuple(rng.integers(2, 9, 2) / 2)


def random_place(rng, width, length):
    x = rng.integers(0, 2 * (30 - width) + 1) / 2
    y = rng.integers(0, 2 * (20 - length) + 1) / 2
    return x, y, width, length


def random_floor(rng, metric):
    aisles = []
    if metric in ("aisles", "travel"):
        aisles = [random_place(rng, rng.integers(8, 31), 2) for _ in range(rng.integers(1, 4))]
        aisles += [random_place(rng, 2, rng.integers(6, 21)) for _ in range(rng.integers(0, 3))]
    stair = random_place(rng, 2, 3)
    if aisles and rng.random() < 0.5:
        stair = aisles[0][0] + rng.choice([-1.5, -1, 2]), aisles[0][1] + 2, 2, 3
    return PlanFloor(
        OUTLINES[rng.integers(len(OUTLINES))],
        obstacles=[(0, 0, 0.5, 3), *(random_place(rng, *random_sides(rng)) for _ in range(2))],
        stairs=[stair],
        aisles=aisles,
        doors={"Gate": (0, 3, 0.5, 2)},
        zones={"Bay": (0, 0, 16, 10)},
        metric=metric,
    )


def random_needs(rng):
    needs = {
        "clearance": rng.choice(CLEARANCES),
        "at": str(rng.choice(["", "Gate", "Bay", "outside wall"])),
        "rotate": rng.random() < 0.7,
        "max_aspect": 2,
        "min_side": rng.choice([0, 1.25]),
    }
    if rng.random() < 0.5:
        needs |= {"front_clearance": rng.choice([0, 2]), "back_clearance": rng.choice(CLEARANCES)}
        needs["loads_in"] = str(rng.choice(SIDES))
    return needs


def random_layout(rng, floor, footprints):
    layout = {name: Position([random_place(rng, *random_sides(rng))]) for name in ROOMS}
    for name, (width, length) in footprints.items():
        rotation = int(rng.choice(ROTATIONS))
        sides = (length, width) if rotation in (90, 270) else (width, length)
        layout[name] = Position.turned([random_place(rng, *sides)], rotation)
    layout["Dock"] = Position([(rng.choice([-1, 0, 1]), rng.choice([1, 2.5]), *footprints["Dock"])])
    layout["Rack"] = Position([random_place(rng, *rng.choice([footprints["Rack"], (1, 4.5)]))])
    if floor.aisles:  # the office lies along a corridor, and the store along the office
        x, y, _, length = floor.aisles[0].place
        layout["Office"] = Position([(x + rng.choice([-2.5, 0]), y + length, 3, 2)])
        layout["Store"] = Position([(x + 3, y + length + rng.choice([0, 1, 1.5]), 2, 2)])
    return layout


def random_plan(seed, metric):
    rng = np.random.default_rng(seed)
    floor = random_floor(rng, metric)
    footprints = {name: random_sides(rng) for name in MACHINES}
    layout = random_layout(rng, floor, footprints)
    areas = {name: max(2, np.prod(layout[name][0][2:]) * rng.choice([1, 1, 1.1, 0.9, 0.7])) for name in ROOMS}
    needs = {name: random_needs(rng) for name in NAMES}
    needs["Store"]["entered_from"] = "Office"
    pins = {name: layout[name] for name in ("Dock", "Saw") if rng.random() < 0.7}
    pins["Mill"] = Position.turned(layout["Mill"], (layout["Mill"].rotation + rng.choice([0, 180])) % 360)
    pins["Press"] = Position([random_place(rng, *footprints["Press"])])
    share_of_pairs = 0.03 if metric == "travel" else 0.3  # a trip that has no way takes the server long
    weights = rng.integers(-1, 9, (11, 11)) * (rng.random((11, 11)) < share_of_pairs) * (1 - np.eye(11))
    pairs = [(first, second) for k, first in enumerate(NAMES) for second in [*NAMES[:k], "Gate"]]
    rated = [] if metric == "travel" else [pair for pair in pairs if rng.random() < 0.7]
    problem = flp.Problem(
        (*NAMES[:4], "Gate", *NAMES[4:]),
        weights,
        floor,
        footprints=footprints,
        areas=areas | {"Booth #2": areas["Booth #1"]},
        needs=needs | {"Booth #2": needs["Booth #1"]},
        pins=pins,
        gaps=[Gap("Booth", "Saw", least=8), Gap("Bay", "Lathe", 2), Gap("Mill", "Rack", most=9)],
        ratings=[(*pair, rng.choice(list("AEX"))) for pair in rated],
    )
    if rng.random() < 0.15:
        del layout[rng.choice(["Office", "Booth #1", "Saw"])]
    return board_data(problem, layout)


def seam_plan(obstacles=(), machines=()):
    """The saw's shortest leg would run south along x = 10, to the aisle. Its next runs 9 m to the west."""
    places = {"Saw": (8, 8, 4, 2), "Mill": (20, 3, 2, 2)} | {f"M{k}": each for k, each in enumerate(machines)}
    weights = np.zeros((len(places), len(places)))
    weights[0, 1] = 1
    floor = PlanFloor(
        [(-2, 0, 32, 20)], aisles=[(-2, 0, 32, 2), (-2, 0, 2, 20)], obstacles=obstacles, metric="aisles"
    )
    footprints = {name: place[2:] for name, place in places.items()}
    problem = flp.Problem(tuple(places), weights, floor, footprints=footprints)
    return board_data(problem, {name: [place] for name, place in places.items()})


@pytest.fixture
def page(bare_page):
    load_script(bare_page)
    return bare_page


def scored_in(page, cases):
    return page.evaluate(
        """(text) => JSON.parse(text).map((data) => {
            const { plan } = data;
            const isWhole = data.score.cost !== null;
            const isRouted = plan.floor.metric === "aisles" && plan.floor.network && isWhole && data.hasFlows;
            const bands = isRouted ? script.bandsFor(plan, new Set(plan.places.keys())) : [];
            return { ...script.scoreOf(plan, data), bands };
        })""",
        json.dumps(cases),
    )


def compared(faults):
    return sorted(
        (each["sentence"], each["facilities"], list(each["where"] or ()))
        for each in faults
        if not FAULTS_OF_WAYS.search(each["sentence"])
    )


def travelled(bands):
    return sum((abs(x2 - x1) + abs(y2 - y1)) * flow for x1, y1, x2, y2, flow in bands)


def test_the_browser_agrees_with_the_server(page):
    metrics = ["rectilinear"] * 10 + ["euclidean"] * 10 + ["aisles"] * 60 + ["travel"] * 30
    cases = [random_plan(seed, metric) for seed, metric in enumerate(metrics)]
    for seed, (case, answer) in enumerate(zip(cases, scored_in(page, cases), strict=True)):
        assert compared(answer["faults"]) == compared(case["score"]["faults"]), seed
        if metrics[seed] != "travel":
            cost = case["score"]["cost"]  # None while a facility has no place
            assert answer["cost"] == (cost and pytest.approx(cost, rel=1e-9)), seed
            assert answer["met"] == case["score"]["met"], seed
            assert travelled(answer["bands"]) == pytest.approx(travelled(case["traffic"]["bands"])), seed
    sentences = " ".join(fault["sentence"] for case in cases for fault in case["score"]["faults"])
    assert [rule for rule in EVERY_RULE if not re.search(rule, sentences)] == []
    assert any(
        "part of the building: “Dock”" in each["sentence"] for case in cases for each in case["remarks"]
    )


def test_no_route_passes_between_two_things_that_touch(page):
    west, east = (7, 4, 3, 2), (10, 4, 3, 2)
    cases = [
        seam_plan(obstacles=[west]),
        seam_plan(obstacles=[west, east]),
        seam_plan(machines=[west, east]),
        seam_plan(obstacles=[west], machines=[east]),
    ]
    south, round_the_west = 7 + 11 + 2, 9 + 8 + 22 + 2
    wanted = [south, round_the_west, round_the_west, round_the_west]
    assert [case["score"]["cost"] for case in cases] == wanted
    assert [answer["cost"] for answer in scored_in(page, cases)] == wanted


def test_both_write_a_figure_alike(page):
    figures = [0, 0.0625, 0.1235, 0.9996, 1.005, 1.125, 1.375, 2.675, 999.995, 1000.25, 1234567.75, -2.125]
    assert page.evaluate("(figures) => figures.map(script.number)", figures) == list(map(number, figures))

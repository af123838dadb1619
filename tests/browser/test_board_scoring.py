"""The browser's live cost, rules, wishes and routes, against the server's on random plans."""

import json
import re
from collections import Counter

import numpy as np
import pytest

import flp
from flp.model.plan.floor import PlanFloor
from flp.ui.components.board.data import board_data
from tests.board_driving import load_script

OUTLINES = [
    [(0, 0, 30, 20)],
    [(0, 0, 30, 12), (16, 12, 14, 8)],
    [[(0, 0), (30, 0), (30, 14), (22, 20), (0, 20)]],
    [(0, 0, 30, 7), (0, 13, 30, 7), (0, 0, 10, 20), (20, 0, 10, 20)],  # round a yard
]


def random_plan(seed):
    """On a lattice of half metres, so that edges often touch exactly, where the two could disagree."""
    rng = np.random.default_rng(seed)

    def rectangle(width, length):
        return (
            rng.integers(0, 2 * (30 - width) + 1) / 2,
            rng.integers(0, 2 * (20 - length) + 1) / 2,
            width,
            length,
        )

    def sides():
        return tuple(rng.integers(2, 9, 2) / 2)

    aisles = [
        rectangle(*((rng.integers(8, 31), 2), (2, rng.integers(6, 21)))[k % 2]) for k in range(seed % 6)
    ]
    floor = PlanFloor(
        OUTLINES[seed % len(OUTLINES)],
        obstacles=[rectangle(*sides()) for _ in range(3)],
        aisles=aisles,
        doors={"Gate": (0, 3, 0.5, 2)},
        zones={"Bay": (0, 0, 16, 10)},
        metric="aisles" if aisles else ("rectilinear", "euclidean")[seed % 12 // 6],
    )
    names = [f"F{letter}" for letter in "abcdefghij"]
    footprints = {name: sides() for name in names[:7]}
    layout = {name: rectangle(*footprints.get(name, sides())[:: rng.choice([1, -1])]) for name in names}
    layout["Fa"] = (1, *layout["Fa"][1:])
    needs = {
        name: {
            "clearance": rng.choice([0, 0.5, 1]),
            "at": str(rng.choice(["", "Gate", "Bay", "outside wall"])),
            "rotate": rng.random() < 0.7,
            "max_aspect": 2,
            "min_side": rng.choice([0, 1]),
        }
        for name in names
    }
    problem = flp.Problem(
        (*names[:4], "Gate", *names[4:]),
        rng.integers(-1, 9, (11, 11)) * (rng.random((11, 11)) < 0.3) * (1 - np.eye(11)),
        floor,
        footprints=footprints,
        areas={name: np.prod(layout[name][2:]) * rng.choice([1, 1, 1.1]) for name in names[7:]},
        needs=needs,
        ratings=[(a, b, rng.choice(list("AEX"))) for k, a in enumerate(names) for b in [*names[:k], "Gate"]],
    )
    return problem, problem.checked({name: [place] for name, place in layout.items()}, "It")


def without_figures(faults):
    """The two round a half differently."""
    return sorted((re.sub(r"\d[\d.]*", "#", each["sentence"]), each["facilities"]) for each in faults)


def travelled(bands):
    return sum((abs(x2 - x1) + abs(y2 - y1)) * flow for x1, y1, x2, y2, flow in bands)


def test_the_browser_agrees_with_the_server(browser):
    cases = [board_data(*random_plan(seed)) for seed in range(120)]
    page = browser.new_page()
    load_script(page)
    answers = page.evaluate(
        """(text) => JSON.parse(text).map((plan) => ({
            ...script.scoreOf(plan),
            bands: plan.floor.network ? script.bandsFor(plan, new Set(plan.places.keys())) : [],
        }))""",
        json.dumps([case["plan"] for case in cases]),
    )
    page.close()
    for seed, (case, answer) in enumerate(zip(cases, answers, strict=True)):
        assert answer["cost"] == pytest.approx(case["score"]["cost"], rel=1e-9), seed
        assert without_figures(answer["faults"]) == without_figures(case["score"]["faults"]), seed
        assert answer["met"] == case["score"]["met"], seed
        assert travelled(answer["bands"]) == pytest.approx(travelled(case["traffic"]["bands"])), seed
    sentences = " ".join(fault["sentence"] for case in cases for fault in case["score"]["faults"])
    rules = (
        "overlaps|, and needs|walled in|to a wall|inside the building|inside “Bay”|must be within"
        "|outside wall|is turned|an area of|as long as wide"
    )
    assert Counter(re.findall(rules, sentences)).keys() == set(rules.split("|"))  # the cases break every rule

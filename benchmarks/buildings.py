"""Generated buildings of rooms, for the benchmarks and the tests of the search in bays."""

import math
from typing import Any

import numpy as np

import flp
from flp.model.plan.parts import Part

CORRIDOR = 1.8
OUTLINES = "box", "L", "U"
LETTER_ODDS = {"A": 0.2, "E": 0.3, "I": 0.3, "O": 0.1, "X": 0.1}
WEIGHTS = {"A": 10, "E": 5, "I": 2, "O": 1, "X": -10}


def building(
    seed: int,
    count: int,
    *,
    outline: str = "box",
    fill: float = 0.6,
    drawn: bool = False,
    suites: bool = False,
) -> flp.Problem:
    """Rooms with a REL chart, some of them copies and some with daylight, two doors and a stair.

    fill:   the rooms' share of the floor.
    drawn:  a box with a ring of corridor, where the solver would otherwise lay the corridors.
    suites: some small rooms are entered from a large one.
    """
    rng = np.random.default_rng([seed, count])
    areas = _areas(count, rng)
    names = list(areas)
    needs: dict[str, dict[str, Any]] = {name: {} for name in names}
    for name in names:
        if name.startswith("Office") or (areas[name] > 18 and rng.random() < 0.5):
            needs[name]["at"] = "outside wall"
    singles = sorted((name for name in names if "#" not in name), key=areas.__getitem__)
    if suites:
        for k in range(count // 12):
            needs[singles[k]]["entered_from"] = singles[-1 - k]
    floor = _floor(sum(areas.values()) / fill, outline, drawn, rng)

    names += ["Entrance", "Back door"]
    ratings = {}
    for k, name in enumerate(singles):
        for other in rng.choice([*singles[max(0, k - 12) : k], "Office", "Entrance"], 2).tolist():
            letter = str(rng.choice(list(LETTER_ODDS), p=list(LETTER_ODDS.values())))
            ratings[name, other] = letter if other in areas else "I"
    ratings[singles[-1], "Entrance"] = "A"
    ratings[singles[len(singles) // 2], "Back door"] = "E"
    weights = np.zeros((len(names), len(names)))
    letters = []
    for (name, other), letter in ratings.items():
        others = [each for each in names if each.partition(" #")[0] == other]
        for each in others:
            weights[names.index(name), names.index(each)] = WEIGHTS[letter] / len(others)
            letters.append((name, each, letter))
    return flp.Problem(names, weights, floor, areas=areas, needs=needs, ratings=letters)


def _areas(count: int, rng: np.random.Generator) -> dict[str, float]:
    offices, booths = count // 4, count // 12
    areas = dict.fromkeys((f"Office #{k + 1}" for k in range(offices)), float(rng.integers(11, 17)))
    areas |= dict.fromkeys((f"WC #{k + 1}" for k in range(booths)), 5.0)
    for k in range(count - offices - booths):
        areas[f"Room {k + 1}"] = float(np.clip(round(rng.lognormal(2.6, 0.6)), 4, 45))
    return areas


def _floor(area: float, outline: str, drawn: bool, rng: np.random.Generator) -> flp.PlanFloor:
    wing = float(rng.integers(18 if drawn else 15, 21) if outline == "box" else rng.integers(11, 19))
    run = area / wing
    if outline == "box":
        width = float(math.ceil(run))
        halls = [(0, 0, width, wing)]
    elif outline == "L":
        width = float(math.ceil(0.65 * run))
        halls = [(0, 0, width, wing), (0, wing, wing, math.ceil(run - width))]
    else:
        width = float(math.ceil(max(0.5 * run, 2 * wing + 8)))
        arm = max(4, math.ceil((run - width) / 2))
        halls = [(0, 0, width, wing), (0, wing, wing, arm), (width - wing, wing, wing, arm)]
    depth = 4.8 if drawn else 4.2
    ring = [
        (0, depth, width, CORRIDOR),
        (depth, wing - depth - CORRIDOR, width - 2 * depth, CORRIDOR),
        (depth, depth, CORRIDOR, wing - 2 * depth),
        (width - depth - CORRIDOR, depth, CORRIDOR, wing - 2 * depth),
    ]
    level = depth if drawn else round(rng.uniform(0.3, 0.6) * wing)
    return flp.PlanFloor(
        [[(x, y), (x + w, y), (x + w, y + h), (x, y + h)] for x, y, w, h in halls],
        doors=[
            Part("Entrance", (0, level, 0.3, CORRIDOR)),
            Part("Back door", (width - 0.3, level, 0.3, 1.2)),
        ],
        stairs=[Part("Stair", (round(rng.uniform(0.3, 0.6) * width), 0, 5, depth))],
        aisles=ring if drawn else (),
        aisle_width=None if drawn else CORRIDOR,
        metric="travel",
    )

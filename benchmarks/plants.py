"""Generated plants and buildings of rooms, for the benchmarks and the property tests of the metric
`travel`.
"""

import math
from collections import defaultdict
from itertools import pairwise
from typing import Any

import numpy as np

import flp
from flp.model.forecast import Forecast, Stream
from flp.model.plan.parts import Part

AISLE = 3.2
COLUMN_PITCH = 12
VEHICLES = (
    {"name": "Forklift", "width": 2.1, "speed": 90, "handling": 1.5, "cost_per_hour": 45},
    {"name": "Cart", "width": 1.2, "speed": 60, "handling": 1.0, "cost_per_hour": 30},
)


def plant(
    seed: int,
    count: int,
    *,
    tight: bool = False,
    aisles: str = "drawn",
    plain: bool = False,
    one_way: bool = False,
) -> flp.Problem:
    """A hall with two docks, columns, and machines in product families. Odd seeds have a corner cut away.

    aisles: "drawn", "laid" or "none". The hall is as large as drawn ones need.
    plain:  only sizes, clearances and flows, with one vehicle.
    """
    rng = np.random.default_rng([seed, count])
    names = [f"M{number}" for number in range(1, count - 1)]
    footprints = {name: _footprint(rng) for name in names}
    needs: dict[str, dict[str, Any]] = {name: {"clearance": 0.8} if plain else _sides(rng) for name in names}
    for name, (width, length) in footprints.items():
        needs[name]["move_cost"] = round(150 * width * length * rng.lognormal(0, 0.6), -2)

    bay = 6.5 if tight else 9.0
    frontage = sum(width + 1.0 for width, _ in footprints.values()) * (1.1 if tight else 1.3)
    pitch = 2 * bay + AISLE
    rows = max(1, round(math.sqrt(frontage / 2 / pitch / 1.6)))
    width = round(frontage / 2 / rows + AISLE + 8)
    length = rows * pitch
    cross = round(rng.uniform(0.3, 0.7) * width)
    strips = [Part(f"Aisle {k + 1}", (4, bay + k * pitch, width - 8, AISLE)) for k in range(rows)]
    if rows > 1:
        strips.append(Part("Cross aisle", (cross, bay, AISLE, length - 2 * bay)))
    if one_way and rows > 1:
        ends = [(4, bay, AISLE, length - 2 * bay), (width - 4 - AISLE, bay, AISLE, length - 2 * bay)]
        directed = [
            Part(each.name, each.place, ("east", "west")[k % 2]) for k, each in enumerate(strips[:-1])
        ]
        strips = [*directed, Part("West aisle", ends[0]), Part("East aisle", ends[1])]
    notch = min(bay - 1, 6)
    outline = [(0, 0), (width, 0), (width, length), (0, length)]
    if seed % 2:
        outline[2:3] = [(width, length - notch), (width - notch, length - notch), (width - notch, length)]
    columns = [
        (x, y - 0.2, 0.4, 0.4)
        for x in range(COLUMN_PITCH, width - 6, COLUMN_PITCH)
        for y in np.arange(1, rows) * pitch
        if not cross - 0.4 < x < cross + AISLE
    ]
    floor = flp.PlanFloor(
        [outline],
        obstacles=columns,
        aisles=strips if aisles == "drawn" else (),
        aisle_width=AISLE if aisles == "laid" else None,
        metric="travel",
    )
    docks = {
        "Goods in": (0, bay - 1, 4, AISLE + 2),
        "Goods out": (width - 4, length - bay - AISLE - 1, 4, AISLE + 2),
    }
    footprints |= dict.fromkeys(docks, (4, AISLE + 2))
    needs |= {"Goods in": {"loads_in": "right"}, "Goods out": {"loads_in": "left"}}
    forecast = _routings(names, rng).regrouped([*names, *docks], {name: [name] for name in [*names, *docks]})
    return flp.Problem(
        forecast.names,
        forecast.weights(),
        floor,
        footprints=footprints,
        needs=needs,
        pins={name: [place] for name, place in docks.items()},
        forecast=forecast,
        vehicles=() if plain else VEHICLES,
        gaps=[] if plain else [{"first": name, "second": names[-1], "least": 8} for name in names[:2]],
    )


def _footprint(rng: np.random.Generator) -> tuple[float, float]:
    width = float(np.clip(rng.lognormal(1.25, 0.45), 1.2, 9))
    length = float(np.clip(width * rng.uniform(0.35, 0.9), 1, 4))
    return round(width, 1), round(length, 1)


def _sides(rng: np.random.Generator) -> dict[str, Any]:
    needs: dict[str, Any] = {
        "front_clearance": float(rng.choice([0, 1.2, 1.2, 1.5, 1.8])),
        "back_clearance": float(rng.choice([0, 0.3, 0.6])),
        "side_clearance": float(rng.choice([0, 0.6, 0.9])),
        "loads_in": "front",
    }
    if rng.random() < 0.08:
        needs |= {"loads_in": "left", "loads_out": "right"}
    return needs


def _routings(names: list[str], rng: np.random.Generator) -> Forecast:
    """Products go from one dock to the other, through three to seven machines of a family."""
    streams: dict[Stream, Any] = defaultdict(lambda: defaultdict(lambda: defaultdict(float)))
    order = rng.permutation(names).tolist()
    for product in range(max(2, round(len(names) / 2.5))):
        family = np.roll(order, -round(2.5 * product))[:10]
        steps = [
            "Goods in",
            *family[np.sort(rng.permutation(len(family))[: rng.integers(3, 8)])].tolist(),
            "Goods out",
        ]
        volume = rng.lognormal(6, 0.9)
        for source, target in pairwise(steps):
            is_heavy = "Goods" in source + target or rng.random() < 0.2
            stream = Stream(product=f"P{product + 1}", vehicle=VEHICLES[0 if is_heavy else 1]["name"])
            streams[stream][source][target] += (
                round(volume / (4 if is_heavy else 1) * rng.uniform(0.6, 1.6)) + 1
            )
    return Forecast.of(streams.items(), {})

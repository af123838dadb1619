"""Generated halls, for the benchmarks and the property tests of plan floors."""

import math
from itertools import pairwise

import numpy as np

import flp

Rectangle = tuple[float, float, float, float]


def routed_flows(count: int, rng: np.random.Generator) -> np.ndarray:
    """From routings of three to seven steps, with volumes that differ widely."""
    weights = np.zeros((count, count))
    for _ in range(math.ceil(1.2 * count)):
        family = (rng.integers(count) + np.arange(min(count, 14))) % count
        steps = rng.permutation(family)[: rng.integers(3, 8)]
        weights[steps[:-1], steps[1:]] += round(rng.lognormal(3, 1))
    return weights[np.ix_(*[rng.permutation(count)] * 2)]


def hall(
    seed: int, count: int, fill: float, *, shape: str = "box", rooms: float = 0.0, columns: int = 0,
    clearance: float = 0.0, ribs: int | None = None, needs: bool = False, **options: object,
) -> flp.Problem:  # fmt: skip
    """A hall that is known to have a plan, unless it has aisles or a grid of columns.

    The building is cut into a piece for each facility, which takes `fill` of it with its clearance.
    `ribs` draws a main aisle with so many across it, and `needs` adds doors, a zone, walls and a pin.
    """
    rng = np.random.default_rng(seed)
    area = count * 24 / fill / (0.8 if shape == "L" else 1)
    width = round(math.sqrt(1.6 * area))
    length = round(area / width)
    wing, low = round(width / 2), round(0.6 * length)
    building = [(0, 0, width, low), (0, low, wing, length - low)] if shape == "L" else [(0, 0, width, length)]
    pieces = _cut(building, count, rng)
    names = [f"F{k}" for k in range(count)]
    areas, footprints, wants, places = {}, {}, {}, {}
    for name, (x, y, across, up) in zip(names, pieces, strict=True):
        gap = min(clearance, min(across, up) / 4)
        sides = [min(side * math.sqrt(fill) - gap, side - 2 * gap) for side in (across, up)]
        sides = [side if fill == 1 else math.floor(10 * side) / 10 for side in sides]
        places[name] = [(x + gap, y + gap, *sides)]
        wants[name] = {"clearance": gap, "max_aspect": max(3, max(sides) / min(sides))}
        if rng.random() < rooms:
            areas[name] = math.prod(sides)
        else:
            footprints[name] = tuple(sides)
    parts: dict[str, object] = {"obstacles": _columns(width, length, columns)}
    pins = {}
    if needs:
        walled = [name for name, piece in zip(names, pieces, strict=True) if min(piece[:2]) == 0]
        for name in walled[:3]:
            wants[name]["at"] = "outside wall"
        wants[names[-1]] |= {"at": "Bay", "rotate": False}
        parts["zones"] = {"Bay": pieces[-1]}
        pins = {name: places[name] for name in names[:1] if not columns and ribs is None}
        parts["doors"] = {"Gate": (width - 0.05, low / 2 - 1, 0.05, 2)} if fill < 0.9 else {}
    if ribs is not None:
        spots = np.linspace(0, width, 2 * ribs + 1)[1::2].round()
        across = [(x - 1, 0, 2, length if x + 1 <= wing or shape != "L" else low) for x in spots.tolist()]
        parts["aisles"] = [(0, low / 2 - 1, width, 2), *across]
        parts["obstacles"] = [
            c for c in parts["obstacles"] if not any(_overlap(c, a) for a in parts["aisles"])
        ]
    weights = routed_flows(count, rng)
    if parts.get("doors"):
        names, weights = [*names, "Gate"], np.pad(weights, (0, 1))
        weights[rng.integers(count, size=2), -1] = weights.max()
    floor = flp.PlanFloor(building, **parts, **options)
    return flp.Problem(names, weights, floor, areas=areas, footprints=footprints, needs=wants, pins=pins)


def _cut(building: list[Rectangle], count: int, rng: np.random.Generator) -> list[Rectangle]:
    pieces = list(building)
    while len(pieces) < count:
        chances = np.array([width * length for *_, width, length in pieces]) ** 2.5
        x, y, width, length = pieces.pop(rng.choice(len(pieces), p=chances / chances.sum()))
        cut = round(max(width, length) * rng.uniform(0.35, 0.65), 1)
        if width >= length:
            pieces += [(x, y, cut, length), (x + cut, y, width - cut, length)]
        else:
            pieces += [(x, y, width, cut), (x, y + cut, width, length - cut)]
    return pieces


def _columns(width: float, length: float, count: int) -> list[Rectangle]:
    rows = max(1, round(math.sqrt(count * length / width)))
    xs, ys = (
        [(low + high) / 2 for low, high in pairwise(np.linspace(0, side, lines + 1).tolist())]
        for side, lines in ((width, math.ceil(count / rows)), (length, rows))
    )
    return [(round(x, 1), round(y, 1), 0.4, 0.4) for x in xs for y in ys][:count]


def _overlap(one: Rectangle, other: Rectangle) -> bool:
    return all(one[k] < other[k] + other[k + 2] and other[k] < one[k] + one[k + 2] for k in (0, 1))

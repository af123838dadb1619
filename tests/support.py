"""Small random problems, and costs worked out the slow and obvious way."""

import itertools
import math

import numpy as np

import flp

KINDS = ("grid", "row", "mask", "euclidean", "walking", "table", "one-way table")


def numbered(weights, floor, **options):
    return flp.Problem(tuple(f"F{number}" for number in range(len(weights))), weights, floor, **options)


def random_problem(seed, count=5, kind=None):
    """Asymmetric flows, at times negative or fractional, with pins and empty places."""
    rng = np.random.default_rng(seed)
    kind = kind or KINDS[seed % len(KINDS)]
    places = count + int(rng.integers(0, 3))
    if "table" in kind:
        distances = rng.integers(0, 30, (places, places)).astype(float)
        distances = distances + distances.T if kind == "table" else distances
        floor = flp.TableFloor(tuple(f"R{number}" for number in range(places)), distances)
    elif kind == "row":
        floor = flp.GridFloor(("." * 2 + "#" * (seed % 2) + "." * (places - 2),))
    elif kind in ("mask", "walking"):
        middle = "." + "#" * (math.ceil(places / 2) - 1)
        rows = ("." * len(middle), middle.replace(".", "="), "." * len(middle))
        floor = flp.GridFloor(rows, cell_size=2.5, metric="walking" if kind == "walking" else "rectilinear")
    else:
        floor = flp.GridFloor.rectangle(2, math.ceil(places / 2), metric=kind.replace("grid", "rectilinear"))
    weights = rng.integers(-3 if rng.random() < 0.4 else 0, 10, (count, count))
    weights = weights * (rng.random((count, count)) < 0.7) * rng.choice([1, 1, 0.1, math.pi])
    pinned = rng.permutation(len(floor.places))[: rng.integers(0, 3)]
    return numbered(weights, floor, pins={f"F{k}": [floor.places[place]] for k, place in enumerate(pinned)})


def plain_cost(problem, layout):
    distances, place = (
        problem.floor.distances,
        [problem.floor.index[layout[name][0]] for name in problem.names],
    )
    pairs = itertools.product(range(len(place)), repeat=2)
    return math.fsum(problem.weights[i, j] * distances[place[i], place[j]] for i, j in pairs)


def all_layouts(problem):
    """Every placement that honours the pins, as (layouts, facilities) place numbers, and its cost."""
    placements = np.array(list(itertools.permutations(range(len(problem.floor.places)), len(problem.names))))
    for name, [place] in problem.pins.items():
        placements = placements[placements[:, problem.index[name]] == problem.floor.index[place]]
    distances = problem.floor.distances[placements[:, :, None], placements[:, None, :]]
    return placements, (distances * problem.weights).sum(axis=(1, 2))


def optimum(problem):
    return all_layouts(problem)[1].min()


def neighbours(placement, places):
    for facility, own in enumerate(placement):
        for place in range(places):
            changed = np.where(placement == place, own, placement)
            changed[facility] = place
            yield changed


def assert_valid(problem, result):
    assert list(result.layout) == list(problem.names)
    assert len({places[0] for places in result.layout.values()}) == len(problem.names)
    assert all(result.layout[name] == places for name, places in problem.pins.items())
    assert math.isclose(result.cost, plain_cost(problem, result.layout), abs_tol=1e-9)


def finish(steps):
    """What a generator returns."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return end.value

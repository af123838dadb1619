"""Problems drawn as text or at random, and a check of plans that shares no code with the package."""

import math

import numpy as np
import pytest

from flp.model.grid.floor import GridFloor
from flp.model.owners import encode
from flp.model.problem import Problem
from flp.model.settings import ShapeRule

METRICS = ("rectilinear", "euclidean", "chebyshev", "minkowski", "walking")


@pytest.fixture
def drawn():
    """Letters are today's departments, which give the areas too; each is linked to the next."""

    def make(text, **options):
        rows = text.split()
        today = {}
        for row, line in enumerate(rows):
            for column, mark in enumerate(line):
                if mark.isalpha():
                    today.setdefault(mark, []).append((row, column))
        names = tuple(sorted(today))
        floor = GridFloor(tuple("".join("." if mark.isalpha() else mark for mark in line) for line in rows))
        options = {"areas": {name: len(today[name]) for name in names}, "current": today, **options}
        problem = Problem(names, options.pop("weights", np.eye(len(names), k=1)), floor, **options)
        return problem, encode(problem, problem.current)

    return make


@pytest.fixture
def random_problem():
    """Masks, pins, metrics and weights of every kind, with areas that leave a plan plausible."""

    def make(seed):
        rng = np.random.default_rng(seed)
        rows, columns, count = rng.integers(10, 15), rng.integers(12, 18), int(rng.integers(5, 9))
        grid = np.full((rows, columns), ".")
        if rng.random() < 0.4:
            grid[: rows // 3, : columns // 3] = "#"
        if split := rng.random() < 0.3:
            grid[rows // 2] = "="
        if rng.random() < 0.5:
            grid[rng.integers(2, rows - 2), rng.integers(2, columns - 2)] = "#"
        floor = GridFloor(tuple(map("".join, grid)), 2.5, metric=METRICS[seed % 5], power=3)
        rectangles = seed % 4 == 3
        fill = rng.choice([0.2, 0.6] if rectangles or split else [0.2, 0.85, 1])
        shares = np.cumsum([0, *rng.uniform(1, 5, count - 1)])
        sizes = [1, *np.diff(np.round(shares / shares[-1] * (int(fill * len(floor.places)) - 1)))]
        names = tuple("ABCDEFGH"[:count])
        pins = {}
        if rng.random() < 0.5:
            pins["A"] = [floor.places[-1]]
        if rng.random() < 0.5:
            pins["B"] = [floor.places[len(floor.places) // 4]]
        weights = rng.uniform(-1, 5, (count, count)) * (rng.random((count, count)) < 0.4)
        areas = {name: size * 2.5**2 for name, size in zip(names, sizes, strict=True)}
        return Problem(names, weights, floor, areas=areas, pins=pins, shape=ShapeRule(rectangles=rectangles))

    return make


@pytest.fixture
def checked_cost():
    """Assert that a plan keeps areas, connection, pins and shapes, and recompute its cost."""

    def check(problem, owners):
        floor = problem.floor
        assert len(owners) == len(floor.places)
        blocks = [
            [cell for cell, owner in zip(floor.places, owners, strict=True) if owner == number]
            for number in range(len(problem.names))
        ]
        for name, size, cells in zip(problem.names, problem.sizes, blocks, strict=True):
            pins = set(problem.pins.get(name, ()))
            assert pins <= set(cells)
            if len(pins) == size:
                assert len(cells) == size
            elif problem.shape.rectangles:
                height, width = np.ptp(cells, axis=0) + 1
                assert size <= len(cells) == height * width
            else:
                assert len(cells) == size == len(steps_from(cells[0], set(cells)))
                perimeter = sum(beside not in cells for cell in cells for beside in neighbours(cell))
                assert perimeter <= 4 * problem.shape.limit * math.sqrt(size) + 1e-9
        return floor.cell_size * sum(
            weight * distance(floor, blocks[one], blocks[other])
            for (one, other), weight in np.ndenumerate(problem.weights)
            if weight
        )

    return check


def neighbours(cell):
    row, column = cell
    return (row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)


def steps_from(origin, cells):
    steps, queue = {origin: 0}, [origin]
    for cell in queue:
        for beside in neighbours(cell):
            if beside in cells and beside not in steps:
                steps[beside] = steps[cell] + 1
                queue.append(beside)
    return steps


def distance(floor, one, other):
    if floor.metric == "walking":
        walkable = set(map(tuple, np.argwhere(floor.grid != "#").tolist()))
        return steps_from(middle(one), walkable)[middle(other)]
    order = {"rectilinear": 1, "euclidean": 2, "chebyshev": np.inf, "minkowski": floor.power}[floor.metric]
    return np.linalg.norm(np.mean(one, axis=0) - np.mean(other, axis=0), order)


def middle(cells):
    centroid = np.mean(cells, axis=0)
    return min(cells, key=lambda cell: round(((cell - centroid) ** 2).sum(), 9))

import math

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from flp import GridFloor, InputError, TableFloor
from flp.model.grid.sizing import named_floor


@pytest.mark.parametrize(
    ("options", "reference"),
    [
        ({}, {"metric": "cityblock"}),
        ({"metric": "euclidean"}, {"metric": "euclidean"}),
        ({"metric": "chebyshev"}, {"metric": "chebyshev"}),
        ({"metric": "minkowski", "power": 3.5}, {"metric": "minkowski", "p": 3.5}),
    ],
)
def test_metrics_agree_with_scipy(options, reference):
    floor = GridFloor(("..#.", "=...", "...."), cell_size=2.5, **options)
    assert floor.distances == pytest.approx(2.5 * cdist(floor.places, floor.places, **reference))


def test_a_huge_power_comes_to_chebyshev_without_overflow():
    floor = GridFloor.rectangle(3, 40, metric="minkowski", power=1e6)
    assert floor.distances == pytest.approx(cdist(floor.places, floor.places, "chebyshev"), rel=1e-5)


def test_a_walk_goes_round_blocked_cells_and_through_aisles():
    floor = GridFloor((".#.", ".#.", "==="), metric="walking")
    assert floor.distances[floor.index[0, 0], floor.index[0, 2]] == 6
    assert floor.distances[floor.index[1, 0], floor.index[0, 2]] == 5


def test_an_unreachable_place_is_named():
    with pytest.raises(InputError, match="row 1, column 4 cannot be reached"):
        GridFloor(("..#.", "..##"), metric="walking")


@pytest.mark.parametrize(
    ("name", "count", "shape", "places"),
    [
        ("row", 7, (1, 7), 7),
        ("square", 36, (6, 6), 36),
        ("square", 30, (5, 6), 30),
        ("ring", 16, (5, 5), 16),
        ("ring", 36, (10, 10), 36),
        ("ring", 64, (17, 17), 64),
        ("3x4", 5, (3, 4), 12),
    ],
)
def test_named_floors(name, count, shape, places):
    floor = named_floor(name, count)
    assert (floor.shape, len(floor.places)) == (shape, places)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: GridFloor(("..", ".")), "Row 2 of the floor has 1 cells"),
        (lambda: GridFloor((".x",)), "holds “x”"),
        (lambda: GridFloor(("##",)), "no free place"),
        (lambda: GridFloor.rectangle(51, 50), "2,550 places, and the limit is 2,500"),
        (lambda: GridFloor((".",), cell_size=math.nan), "cell size"),
        (lambda: TableFloor(("a", "b"), np.array([[0, -1], [1, 0]])), "from “a” to “b” is negative"),
        (lambda: named_floor("oval", 4), "row, square, ring or ROWSxCOLUMNS"),
    ],
)
def test_wrong_floors_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()

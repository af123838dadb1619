import math

import numpy as np
import pytest

from flp.model.errors import InputError
from flp.model.grid.floor import GridFloor
from flp.model.grid.sizing import holding_rectangles, named_floor, rounding_note, roundings, suggest_floor
from flp.model.limits import MAX_PLACES
from flp.model.problem import Problem


def problem_on_suggested_floor(areas, footprints=None):
    footprints = footprints or {}
    names = (*areas, *footprints)
    floor = suggest_floor(names, areas, footprints)
    return Problem(names, np.zeros((len(names), len(names))), floor, areas=areas, footprints=footprints)


@pytest.mark.parametrize(
    ("name", "shape"), [("row", (1, 16)), ("square", (4, 4)), ("ring", (5, 5)), (" 3 × 7", (3, 7))]
)
def test_named_floors(name, shape):
    assert named_floor(name, 16).shape == shape


def test_unknown_floor_name_is_refused():
    with pytest.raises(InputError, match="ROWSxCOLUMNS"):
        named_floor("oval", 9)


def test_equal_areas_take_one_cell_each():
    problem = problem_on_suggested_floor(dict.fromkeys("ABCD", 25.0))
    assert (problem.floor.cell_size, problem.floor.shape, problem.has_blocks) == (5, (2, 2), False)


@pytest.mark.parametrize("sizes", [(30, 20, 7, 1), (1200, 800, 499), (1250, 1249, 1)])
def test_whole_areas_that_fit_keep_cells_of_one(sizes):
    problem = problem_on_suggested_floor(dict(zip("ABCD", sizes, strict=False)))
    assert (problem.floor.cell_size, problem.sizes) == (1, sizes)
    assert rounding_note(problem) is None


@pytest.mark.parametrize("scale", [1e-3, 1, 1e4])
def test_areas_at_any_scale_are_rounded_little(scale):
    areas = np.random.default_rng(0).uniform(1, 8, 10) * scale
    problem = problem_on_suggested_floor(dict(zip("ABCDEFGHIJ", areas, strict=True)))
    assert max(abs(rounding.change) for rounding in roundings(problem)) <= 0.05
    assert 1.1 * sum(problem.sizes) <= len(problem.floor.places) <= MAX_PLACES


def test_floor_holds_squares_side_by_side():
    rows, columns = problem_on_suggested_floor({"A": 25, "B": 25, "C": 1}).floor.shape
    assert min(rows, columns) >= 5
    assert max(rows, columns) >= 10


@pytest.mark.parametrize("others", [10, 2200])
def test_floor_is_as_long_as_the_longest_machine(others):
    problem = problem_on_suggested_floor({"Store": others}, {"Line": (2, 80)})
    assert problem.floor.shape[1] >= 80


def test_rounding_note_names_the_largest_change():
    floor = GridFloor.rectangle(4, 4, cell_size=2)
    problem = Problem(("A", "B"), np.zeros((2, 2)), floor, areas={"A": 10, "B": 17})
    assert "“A”: from 10 to 12 (+20.0%)" in rounding_note(problem)


@pytest.mark.parametrize("aspect", [1, 1.5, 3])
def test_holding_rectangles_agree_with_enumeration(aspect):
    allowed = [(h, w) for h in range(1, 9) for w in range(1, 13) if max(h, w) <= aspect * min(h, w)]
    for size in range(1, 100):
        least = min((h * w for h, w in allowed if h * w >= size), default=None)
        expected = [sides for sides in allowed if math.prod(sides) == least]
        assert list(holding_rectangles(size, aspect, dict.fromkeys(range(1, 9), 12))) == expected


def test_a_cell_size_that_changes_no_area_is_preferred():
    problem = problem_on_suggested_floor({"A": 12000, "B": 8000, "C": 6000, "D": 12000, "E": 8000})
    assert (problem.floor.cell_size, problem.sizes) == (20, (30, 20, 15, 30, 20))


def test_cells_that_are_too_small_are_refused_with_a_size_that_fits():
    with pytest.raises(InputError, match=r"need 10,000 cells, and the limit is 2,500.* such as 1\."):
        suggest_floor(("A", "B"), {"A": 60, "B": 40}, {}, cell_size=0.1)

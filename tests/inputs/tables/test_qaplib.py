import numpy as np
import pytest

import flp
from flp.exports.sln import write_sln
from tests.support import all_layouts

GRID = flp.GridFloor.rectangle(2, 3).distances.astype(int)
FLOWS, TABLE = np.random.default_rng(0).integers(0, 9, (2, 6, 6))


def dat(first, second, head="6", per_line=6):
    numbers = np.concatenate([first, second]).reshape(-1, per_line)
    return f"{head}\n\n" + "\n".join(" ".join(map(str, line)) for line in numbers) + "\n"


def load(tmp_path, text, name="case.dat"):
    (tmp_path / name).write_text(text)
    return flp.load(tmp_path / name)


@pytest.mark.parametrize(
    ("first", "second", "is_grid"),
    [
        (GRID, FLOWS, True),
        (FLOWS, GRID, True),
        (FLOWS, TABLE, False),
        (TABLE, FLOWS, False),
        (0 * FLOWS, TABLE, False),
    ],
)
@pytest.mark.parametrize("form", [{}, {"head": "  6  1234"}, {"per_line": 4}])
def test_the_written_permutation_has_the_files_least_cost(tmp_path, first, second, is_grid, form):
    problem = load(tmp_path, dat(first, second, **form))
    result = flp.solve(problem)
    size, cost, *order = map(int, write_sln(problem, result.layout).split())
    costs = {tuple(p + 1): (first * second[np.ix_(p, p)]).sum() for p in all_layouts(problem)[0]}
    assert (size, cost, costs[tuple(order)]) == (6, min(costs.values()), cost)
    assert isinstance(problem.floor, flp.GridFloor) == is_grid


@pytest.mark.parametrize("head", ["6", "6 1234"])
def test_an_optimum_at_the_end_is_passed_over(tmp_path, head):
    assert load(tmp_path, dat(GRID, FLOWS, head) + "\n1234\n", "case.txt").weights.tolist() == FLOWS.tolist()


def test_the_content_tells_the_format(tmp_path):
    assert load(tmp_path, dat(GRID, FLOWS), "case.txt").weights.tolist() == FLOWS.tolist()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (dat(GRID, FLOWS)[:-3], "take 72 numbers, but the file has 71"),
        (dat(GRID, FLOWS).rstrip() + " 7", "take 72 numbers, but the file has 73"),
        ("2\n0 1 1 0\n0 x 3 0", "row 1, column 2 of matrix 2 is “x”"),
        ("2\n0 1 1 0\n0 inf 3 0", "not a finite number"),
        ("5000\n1 2", "the limit is 1,000"),
    ],
)
def test_damaged_files_are_refused(tmp_path, text, message):
    with pytest.raises(flp.InputError, match=message):
        load(tmp_path, text)

import pickle
from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.analysis.differences import distinct
from flp.analysis.dominance import flow_dominance
from flp.model.owners import decode, encode, owners_cost
from flp.samples import FAMILIES, MADE_UP, sample
from tests.support import numbered, plain_cost, random_problem

ROW = flp.GridFloor.rectangle(1, 3)


def test_cost_counts_each_direction_over_its_own_distance():
    floor = flp.TableFloor(("up", "down"), np.array([[0, 1], [10, 0]]))
    problem = flp.Problem(("A", "B"), [[0, 2], [3, 0]], floor)
    assert problem.cost({"A": ["up"], "B": ["down"]}) == 2 * 1 + 3 * 10


@pytest.mark.parametrize("seed", range(14))
def test_both_forms_of_a_layout_cost_what_a_plain_sum_gives(seed):
    problem = random_problem(seed)
    places = np.random.default_rng(seed).permutation(len(problem.floor.places))
    layout = {name: (problem.floor.places[k],) for name, k in zip(problem.names, places, strict=False)}
    assert problem.cost(layout) == pytest.approx(plain_cost(problem, layout))
    assert owners_cost(problem, encode(problem, layout)) == pytest.approx(plain_cost(problem, layout))
    assert decode(problem, encode(problem, layout)) == layout


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((("A", "B"), [[0, 1, 2], [1, 0, 2]]), {}, "must be square"),
        ((("A", "B"), [[0, "x"], [1, 0]]), {}, "table of numbers"),
        ((("A", "B"), [[0, np.inf], [1, 0]]), {}, "from “A” to “B” is inf"),
        ((("A", "B"), [[0, 1], [np.nan, 0]]), {}, "from “B” to “A” is nan"),
        ((("A", "A"), np.zeros((2, 2))), {}, "“A” is used 2 times"),
        ((tuple("ABCD"), np.zeros((4, 4))), {}, "4 facilities but only 3 places"),
        ((("A", "B"), np.zeros((2, 2))), {"pins": {"C": [(0, 0)]}}, "no facility called “C”"),
        ((("A", "B"), np.zeros((2, 2))), {"pins": {"A": [(1, 0)]}}, "row 2, column 1, which is not a place"),
        ((("A", "B"), np.zeros((2, 2))), {"current": {"A": [(0, 0)], "B": [(0, 0)]}}, "are both at"),
        ((("A", "B"), np.zeros((2, 2))), {"areas": {"A": 4}}, "need 5 cells and the floor has 3, 2 too few"),
    ],
)
def test_wrong_problems_are_refused(arguments, options, message):
    with pytest.raises(flp.InputError, match=message):
        flp.Problem(*arguments, ROW, **options)


def test_a_problem_cannot_be_changed_and_survives_pickling():
    weights = np.ones((2, 2))
    problem = numbered(weights, ROW, pins={"F0": [(0, 1)]})
    weights[0, 1] = 5
    assert problem.weights[0, 1] == 1
    with pytest.raises(ValueError, match="read-only"):
        problem.weights[0, 1] = 5
    with pytest.raises(TypeError):
        problem.pins["F1"] = ((0, 0),)
    assert pickle.loads(pickle.dumps(problem)).key == problem.key


def test_the_key_follows_what_decides_a_cost_and_not_the_names():
    problem = numbered(np.ones((2, 2)), ROW)
    assert replace(problem, names=("x", "y"), title="Other").key == problem.key
    assert replace(problem, pins={"F0": [(0, 0)]}).key != problem.key
    assert replace(problem, floor=replace(ROW, metric="euclidean")).key != problem.key


@pytest.mark.parametrize(
    ("name", "value"),
    [("chan-tansri-9", 1.94), ("el-baz-12", 1.67), ("nugent-30", 1.12), ("kazerooni-24", 3.41)],
)
def test_flow_dominance_of_the_published_problems(name, value):
    assert flow_dominance(flp.load(name)).value == pytest.approx(value, abs=0.005)


def test_flow_dominance_spans_the_papers_range_and_needs_flow():
    values = [flow_dominance(flp.load(name)).value for name in FAMILIES]
    assert (min(values), max(values)) == pytest.approx((2.09, 5.61), abs=0.005)
    assert flow_dominance(numbered(np.zeros((2, 2)), ROW)) is None


def test_made_up_samples_say_so():
    assert all("made up" in f"{sample(name).problem.title} {sample(name).source}".lower() for name in MADE_UP)


def test_mirror_images_and_turns_are_not_alternatives():
    problem = flp.load("chan-tansri-9")
    best = encode(problem, flp.solve(problem).layout).reshape(3, 3)
    images = [np.ascontiguousarray(each).ravel() for each in (best.T, best[::-1], np.rot90(best))]
    assert (
        distinct(problem, decode(problem, best.ravel()), [decode(problem, each) for each in images], 5) == []
    )

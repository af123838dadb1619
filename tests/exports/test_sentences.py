from dataclasses import replace

import pytest

import flp
from flp.exports.sentences import quality_in_words


@pytest.mark.parametrize(
    ("cost", "costs", "words"),
    [
        (100, (103, 100, 100.5), "of 3 runs, the next came within 0.5% of this cost, and all within 3.0%."),
        (-100, (-100, -98), "1 of 2 runs reached this cost."),
        (100, (100, 100.001, 100.002), "all 3 runs came within 0.1% of this cost."),
        (100, (100, 100, 120), "2 of 3 runs reached this cost."),
        (0, (0, 5), "1 of 2 runs reached this cost."),
        (100, (100,), "there was only one run."),
    ],
)
def test_searches_that_do_not_agree_are_said_to_be_so_near(cost, costs, words):
    result = flp.solve(problem := flp.load("grid-16"), method="craft", start="random", runs=1)
    result = replace(result, cost=cost, costs=costs, proof=None)
    assert f"not proved optimal: {words}" in quality_in_words(problem, result)

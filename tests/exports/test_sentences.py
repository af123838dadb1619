from dataclasses import replace

import pytest

import flp
from flp.exports.sentences import quality_in_words, rooms_in_words
from tests.plants import CLINIC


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


def test_a_plan_with_rooms_has_its_areas_dead_end_and_walk():
    """The corridor meets the stair at x = 15.5. The furthest door is 12.5 m west of that, and 1 m aside."""
    assert rooms_in_words(CLINIC, CLINIC.current) == (
        "The net area is 52 m² of a gross 200 m². Corridors take 20.0%, and 0.0% is waste. "
        "The longest dead end is 15.5 m. "
        "The longest walk from a room to a door or stair of the building is 13.5 m. "
        "No building code has been checked."
    )

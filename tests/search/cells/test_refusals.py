"""The figures are counted from the drawings. A ratio is perimeter / (4 √area): 8 / (4 √3) = 1.155."""

from dataclasses import replace

import numpy as np
import pytest

from flp.model.errors import InputError
from flp.model.grid.block_rules import block_faults
from flp.model.settings import ShapeRule
from flp.search.cells import BlockSearch

RECTANGLES = ShapeRule(rectangles=True)


@pytest.mark.parametrize(
    ("plan", "options", "message"),
    [
        ("AAA ...", {"shape": ShapeRule(limit=1.1)}, "ratio of 1.155. Raise the limit to at least 1.16"),
        ("AAAAAAAAA", {}, "Raise the limit to at least 1.67"),
        ("AAAA...... ..........", {"pins": {"A": [(0, 0), (0, 9)]}}, "move the pins closer"),
        ("AA=AA AA=A.", {}, "larger than 4, 3 too few"),
        ("AAA=B AAA=B ..B=B", {"areas": {"A": 6, "B": 5}}, "have 9, 2 too few"),
        ("AA=.. AA=..", {"pins": {"A": [(0, 1), (0, 3)]}}, "2 separate parts"),
        ("AA=. AA=.", {"pins": {"A": [(0, 3)]}}, "2 cells, 2 too few"),
        ("AAABB AABBB", {"shape": RECTANGLES}, "need 12 cells and the floor has 10 for them, 2 too few"),
        ("AAAAAAA AAAAAAA", {"shape": RECTANGLES}, "Raise the limit to at least 3.5"),
        ("AAA A#A AAA", {"shape": RECTANGLES}, "largest clear rectangle on the floor is 1 × 3"),
        ("AA. AA.", {"shape": RECTANGLES, "footprints": {"A": (1, 4)}}, "neither way round"),
        ("AA. AA.", {"shape": RECTANGLES, "pins": {"A": [(0, 0), (0, 2)]}}, "span 1 × 3 cells"),
    ],
)
def test_plain_impossibilities_are_refused_with_figures(drawn, plan, options, message):
    with pytest.raises(InputError, match=message):
        BlockSearch(drawn(plan, **options)[0])


def test_failure_names_a_limit_that_works(drawn):
    problem, _ = drawn("AAAB AAAB AABB", shape=ShapeRule(limit=1.1))
    search, rng = BlockSearch(problem), np.random.default_rng(0)
    assert all(plan is None for plan in search.search(0, rng))
    with pytest.raises(InputError, match=r"the limit is 1\.1.*Raise the shape limit to") as refusal:
        search.random_start(rng)
    limit = float(str(refusal.value).split("Raise the shape limit to ")[1].split(",")[0])
    looser = replace(problem, shape=ShapeRule(limit=limit))
    assert block_faults(looser, BlockSearch(looser).random_start(rng).owners) == []


def test_failure_lists_the_parts_of_a_divided_floor(drawn):
    problem, _ = drawn("AAC=BBC AAC=BBC")
    assert "the parts have 6, 6 cells" in str(BlockSearch(problem).failure())


def test_failure_counts_the_cells_for_which_rectangles_have_no_room(drawn):
    problem, _ = drawn("AAAB AAAB AAAB ..B.", shape=ShapeRule(rectangles=True, max_aspect=1))
    message = str(BlockSearch(problem).failure())
    assert "has no room for 1 of its" in message
    assert "not a rectangle" not in message

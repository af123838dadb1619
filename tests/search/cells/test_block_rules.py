"""The figures are counted from the drawings. A ratio is perimeter / (4 √area): 20 / (4 √9) = 1.67."""

import numpy as np
import pytest

from flp.model.grid.block_rules import block_faults
from flp.model.settings import ShapeRule

LOOSE, RECTANGLES = ShapeRule(limit=3), ShapeRule(rectangles=True)


def sentences(*arguments):
    return [fault.sentence for fault in block_faults(*arguments)]


@pytest.mark.parametrize(
    ("plan", "options", "breach"),
    [
        ("AA. AA.", {"areas": {"A": 5}}, "needs 5 cells, but covers 4"),
        ("AA.AA", {"shape": LOOSE}, "is in 2 separate pieces"),
        ("AA. AA.", {"pins": {"A": [(0, 2)]}}, "is pinned to row 1, column 3, but does not cover it"),
        ("AAAAAAAAA", {}, "has a shape ratio of 1.67, and the limit is 1.4"),
        ("AAA A.A AAA", {"shape": LOOSE}, "has a hole"),
        ("AAAA AAAA A...", {}, "has a tooth one cell wide"),
        ("AAAA AA..", {"shape": RECTANGLES}, "is not a rectangle"),
        ("AAAA ....", {"shape": RECTANGLES}, "has an aspect ratio of 4.00, and the limit is 3"),
        (
            "AA.. AA..",
            {"shape": RECTANGLES, "footprints": {"A": (1, 4)}},
            "is 2 × 2 cells, which is not its width and length",
        ),
    ],
)
def test_each_breach_is_named(drawn, plan, options, breach):
    assert sentences(*drawn(plan, **options)) == [f"“A” {breach}."]


@pytest.mark.parametrize(
    ("plan", "options"),
    [
        pytest.param("AAAAA AAAAA AA#AA AAAAA AAAAA", {}, id="a pillar is no hole"),
        pytest.param("AAAA AAAA A###", {}, id="a niche needs a tooth"),
        pytest.param("AAA AA.", {}, id="five cells need a tooth"),
        pytest.param("AAAAAAAAA .........", {"shape": LOOSE}, id="a strip has no teeth"),
        pytest.param("A.A", {"pins": {"A": [(0, 0), (0, 2)]}}, id="pins may draw any shape"),
        pytest.param("AAA AAA", {"shape": RECTANGLES, "areas": {"A": 5}}, id="a prime area grows"),
    ],
)
def test_exemptions(drawn, plan, options):
    assert sentences(*drawn(plan, **options)) == []


def test_missing_departments_are_reported(drawn):
    problem, _ = drawn("AABB")
    assert sentences(problem, np.array([0, 0, -1, -1])) == ["“B” needs 2 cells, but covers 0."]
    assert sentences(problem, np.array([0, 0, -1, -1]), [0]) == []

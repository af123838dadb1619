"""The stress test against the distributions that theory gives, and layouts under each case."""

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.engines.workers import threads
from flp.exports.worth_sentences import stress_in_words
from flp.model.forecast import Forecast, Stream
from flp.model.money import Money
from flp.model.settings import Settings
from flp.study.cases import case_costs, case_problems, solve_cases
from flp.study.stress import stress_test
from tests.support import numbered, optimum

TODAY = {"F0": ((0, 1),), "F1": ((0, 0),), "F2": ((0, 3),)}
SHIFTED = TODAY | {"F0": ((0, 2),)}  # a step towards F2, and away from F1
ROW = numbered([[0, 100, 110], [0, 0, 0], [0, 0, 0]], flp.GridFloor(("....",)), current=TODAY)


def test_flows_vary_each_by_itself():
    """The saving is 10 + U(−55, 55) + U(−50, 50): a trapezoid, with 95² / (2 · 110 · 100) of it below 0."""
    stress = stress_test(ROW, {"Proposal": SHIFTED, "Stay": TODAY}, 0.5, seed=1)
    assert stress.savings[0].mean() == pytest.approx(10, abs=4)
    assert stress.savings[0].std() == pytest.approx(np.sqrt((55**2 + 50**2) / 3), rel=0.06)
    assert stress.beats_today == pytest.approx(1000 * (1 - 95**2 / 22_000), abs=45)
    assert stress.leads == [stress.beats_today, 1000 - stress.beats_today]
    assert not stress.savings[1].any()
    assert f"still beats today's layout in {stress.beats_today} of 1,000 trials" in stress_in_words(
        ROW, stress
    )


def test_a_products_flows_vary_together():
    forecast = Forecast.of([(Stream(product="Axle"), {"F0": {"F1": 100, "F2": 110}})], {})
    problem = replace(ROW, forecast=forecast, money=Money(1, 10), needs={"F0": {"move_cost": 125}})
    stress = stress_test(problem, {"Proposal": SHIFTED}, 0.5, seed=1)
    assert (stress.products, stress.beats_today) == (1, 1000)
    assert stress.middle() == pytest.approx((5.5, 14.5), abs=0.25)  # of U(5, 15)
    assert stress.repays == pytest.approx(250, abs=45)  # above 12.5


def test_without_a_layout_today_the_proposal_is_the_baseline():
    stress = stress_test(replace(ROW, current={}), {"Proposal": SHIFTED, "Other": TODAY}, 0.01, seed=0)
    assert stress.leads == [1000, 0]
    assert stress.middle(1) == pytest.approx((-10, -10), abs=2.1)


def test_each_layout_stands_against_each_cases_own_best():
    streams = [(Stream("Left"), {"F0": {"F1": 200}}), (Stream("Right"), {"F0": {"F2": 220}})]
    problem = replace(ROW, forecast=Forecast.of(streams, {"Left": 1, "Right": 1}))
    with threads(1) as workers:
        solved = dict(solve_cases(workers, problem, Settings()))
    table, bests = case_costs(problem, {"Today": TODAY, "Proposal": SHIFTED}, solved, None)
    assert {case: best.cost for case, best in bests.items()} == {
        case: optimum(alone) for case, alone in case_problems(problem).items()
    }
    assert {name: [(each.cost, each.regret) for each in row.values()] for name, row in table.items()} == {
        "Today": [(200, 0), (440, 1)],
        "Proposal": [(400, 1), (220, 0)],
    }

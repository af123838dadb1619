"""Units, payback and the order of moves."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.analysis.appraisal import appraise
from flp.analysis.cost_units import cost_unit, periods
from flp.analysis.move_order import move_order
from flp.model.money import Money
from tests.support import numbered


def hall(unit="m", flow=50_000, **money):
    return numbered([[0, flow], [0, 0]], flp.GridFloor(("..",), unit=unit), money=Money(**money))


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (hall(flow_unit="trip", period="year"), "2,222 km a year"),
        (hall(flow=9, flow_unit="pallet", period="hour"), "2,221,975 pallet-m an hour"),
        (hall("ft", flow_unit="ton"), "420.8 ton-mi"),  # 5,280 ft to the mile
        (hall(), "2,222 flow × km"),
        (hall(""), "2,221,975 flow × cells"),
        (hall(rate=0.05, currency="€", period="year"), "€111,099 a year"),
        (hall(rate=0.05, currency="CHF"), "111,099 CHF a period"),
    ],
)
def test_a_cost_says_what_it_is(problem, words):
    assert cost_unit(problem)(2_221_975) == words


def test_a_minus_stands_before_the_currency():
    assert cost_unit(hall(rate=1, currency="$", period="day"))(-12.345) == "-$12.3 a day"


@pytest.mark.parametrize(
    ("count", "words"),
    [(0.01, "1 month"), (0.95, "1 year"), (1.21, "15 months"), (2.04, "2.1 years"), (3.46, "3.5 years")],
)
def test_a_payback_time_has_the_digits_that_matter(count, words):
    assert periods(Money(period="year"), count) == words


def test_saving_outlay_and_payback():
    today = {"F0": [(0, 0)], "F1": [(0, 3)], "F2": [(0, 1)]}
    needs = {"F0": {"move_cost": 1000}, "F1": {"move_cost": 60}}
    weights = [[0, 10, 0], [0, 0, 0], [0, 0, 0]]
    problem = numbered(weights, flp.GridFloor(("." * 5,)), current=today, needs=needs, money=Money(2, 5))
    closer = appraise(problem, problem.whole(today | {"F1": [(0, 2)]}, "It"))
    assert (closer.moved, closer.saving, closer.outlay, closer.payback, closer.gain) == (
        ("F1",),
        10,
        60,
        3,
        40,
    )
    assert appraise(problem, problem.whole(today | {"F1": [(0, 4)]}, "It")).payback is None
    assert (
        appraise(replace(problem, money=Money()), problem.whole(today | {"F1": [(0, 2)]}, "It")).payback
        is None
    )
    assert appraise(replace(problem, current={}), problem.current) is None


def scattered(rng, count):
    """Boxes of 2 × 2 in a row, none on another."""
    lefts = rng.permutation(np.sort(rng.uniform(0, 6, count)) + 2 * np.arange(count))
    return {f"F{k}": ((left, 0.0, 2.0, 2.0),) for k, left in enumerate(lefts.tolist())}


def can_be_done(today, layout, parked):
    standing = set(today) - set(parked)
    while free := {
        a for a in standing if all(abs(layout[a][0][0] - today[b][0][0]) >= 2 for b in standing - {a})
    }:
        standing -= free
    return not standing


@pytest.mark.parametrize("seed", range(20))
def test_each_new_place_is_free_in_its_turn_and_nothing_is_parked_needlessly(seed):
    rng = np.random.default_rng(seed)
    today, layout = scattered(rng, 7), scattered(rng, 7)
    sides = dict.fromkeys(today, (2, 2))
    problem = numbered(np.ones((7, 7)), flp.PlanFloor.rectangle(20, 2), footprints=sides, current=today)
    order, standing = move_order(problem, layout), {name: places[0][0] for name, places in today.items()}
    for move in order:
        assert move.from_parking == (standing.pop(move.name, None) is None)
        if not move.to_parking:
            standing[move.name] = layout[move.name][0][0]
        assert all(abs(a - b) >= 2 for a, b in itertools.combinations(standing.values(), 2))
    assert standing == {name: places[0][0] for name, places in layout.items()}
    parked = {move.name for move in order if move.to_parking}
    assert not any(can_be_done(today, layout, parked - {name}) for name in parked)


def test_of_a_ring_the_cheapest_is_parked():
    today, layout = ({f"F{k}": ((0, (k + turn) % 3),) for k in range(3)} for turn in (0, 1))
    needs = {f"F{k}": {"move_cost": cost} for k, cost in enumerate([9, 2, 5])}
    problem = numbered(np.ones((3, 3)), flp.GridFloor(("...",)), current=today, needs=needs)
    assert len(problem.moved(layout)) == 3
    steps = [(move.name, move.to_parking) for move in move_order(problem, layout)]
    assert steps == [("F1", True), ("F0", False), ("F2", False), ("F1", False)]

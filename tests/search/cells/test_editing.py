from dataclasses import replace

import numpy as np
import pytest

from flp.model.errors import InputError
from flp.model.grid.block_rules import block_faults
from flp.model.owners import encode, owners_cost
from flp.model.settings import ShapeRule
from flp.samples import load_sample
from flp.search.cells import BlockSearch


def changed(before, after):
    differs = before != after
    return {*before[differs].tolist(), *after[differs].tolist()} - {-1}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        pytest.param("AACCBB AACCBB", "BBCCAA BBCCAA", id="equal"),
        pytest.param("AABBBCC AABBBCC", "BBBAACC BBBAACC", id="adjacent"),
        pytest.param("AACCBBB AACCBBB", "BBBCCAA BBBCCAA", id="the one between gives way"),
        pytest.param(
            "AABBB#CCCCCCCCC AABBB#.........", "BBBAA#CCCCCCCCC BBBAA#.........", id="a bad shape stays"
        ),
    ],
)
def test_exchange(drawn, before, after):
    problem, today = drawn(before)
    assert np.array_equal(BlockSearch(problem).exchange(today, 0, 1), drawn(after)[1])


@pytest.mark.parametrize("seed", range(8))
def test_drags_on_random_plans_arrive_and_stay_valid(random_problem, seed):
    problem, rng = replace(random_problem(seed), pins={}, shape=ShapeRule()), np.random.default_rng(seed)
    search = BlockSearch(problem)
    before = search.random_start(rng).owners
    after = search.exchange(before, 2, 3)
    assert block_faults(problem, after) == []
    assert 2 in after[before == 3]
    assert 3 in after[before == 2]
    for place in np.flatnonzero(before == -1)[:1]:
        after = search.relocate(before, 2, place)
        assert block_faults(problem, after) == []
        assert after[place] == 2


def test_relocation_into_free_space_moves_nothing_else(drawn):
    problem, today = drawn("AABB... AABB... .......")
    after = BlockSearch(problem).relocate(today, 0, 20)
    assert (after[20], changed(today, after)) == (0, {0})


def test_impossible_drags_are_explained(drawn):
    problem, today = drawn("AAA=BB=. AAA=BB=.")
    with pytest.raises(InputError, match="“A” and “B” cannot change places"):
        BlockSearch(problem).exchange(today, 0, 1)
    with pytest.raises(InputError, match="“B” does not fit at row 1, column 8"):
        BlockSearch(problem).relocate(today, 1, 5)
    with pytest.raises(InputError, match="“B” is pinned"):
        BlockSearch(replace(problem, pins={"B": [(0, 4)]})).exchange(today, 0, 1)


def test_limited_moves_keep_their_allowance():
    problem = load_sample("tompkins-7")
    today = encode(problem, problem.current)
    *_, table = BlockSearch(problem).limited_moves(4, np.random.default_rng(0))
    assert sorted(table) == [0, 1, 2, 3, 4]
    for allowance, plan in table.items():
        assert len(changed(today, plan)) <= allowance
        assert block_faults(problem, plan, changed(today, plan)) == []
    costs = [owners_cost(problem, table[allowance]) for allowance in range(5)]
    assert costs == sorted(costs, reverse=True)
    assert costs[4] < 2833.5 < costs[0]  # CRAFT's result in Tompkins et al., Facilities Planning, example 6.1


def test_limited_moves_obey_pins_that_contradict_today(drawn):
    problem, _ = drawn("AABBCC AABBCC", pins={"C": [(0, 0), (0, 1), (1, 0), (1, 1)]})
    *_, table = BlockSearch(problem).limited_moves(2, np.random.default_rng(0))
    assert list(table) == [2]
    assert np.array_equal(table[2], drawn("CCBBAA CCBBAA")[1])


def test_limited_moves_need_todays_areas(drawn):
    problem, _ = drawn("AAB.", areas={"A": 3})
    with pytest.raises(InputError, match="covers 2 cells, but its area is 3"):
        BlockSearch(problem).limited_moves(1, np.random.default_rng(0))

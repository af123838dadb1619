"""The paper's procedure against known optima."""

import numpy as np
import pytest

import flp
from flp.model.owners import owners_cost
from flp.samples import FAMILIES

MEANS = {"grid-36": 66, "grid-64": 140}


@pytest.mark.parametrize("name", [name for name in FAMILIES if not name.startswith("line")])
def test_rotlinks_and_craft_reach_the_optimum(name):
    problem = flp.load(name)
    result = flp.solve(problem, method="craft", start="rotlinks", runs=100)
    assert result.cost == problem.link_count
    assert np.mean(result.costs) <= MEANS.get(name, 1.6 * problem.link_count)


@pytest.mark.parametrize("name", FAMILIES)
def test_spectral_and_craft_reach_the_optimum(name):
    problem = flp.load(name)
    assert flp.solve(problem, method="craft", start="spectral", runs=1).cost == problem.link_count


@pytest.mark.parametrize("name", FAMILIES)
def test_the_numbering_does_not_give_the_answer_away(name):
    problem = flp.load(name)
    assert owners_cost(problem, np.arange(len(problem.names))) > 2 * problem.link_count


@pytest.mark.parametrize(("method", "mean"), [("craft", 111.2), ("anneal", 84.6)])
def test_random_starts_average_what_another_implementation_gave(method, mean):
    result = flp.solve(flp.load("grid-36"), method=method, start="random", runs=100)
    assert np.mean(result.costs) == pytest.approx(mean, rel=0.05)

"""The paper's procedure against known optima, and against the paper's figures.

Where links and floor match, the optimum is the number of links: each spans at least one cell, and the
pattern itself spans exactly one. "The paper" is Grobelny and Michalski, cited in docs/method.md.
"""

import numpy as np
import pytest

import flp
from flp.exports.sentences import quality_in_words
from flp.model.owners import owners_cost
from flp.samples import FAMILIES
from flp.study.experiments import EXPERIMENTS

# A separate implementation of docs/method.md averaged 61.0, 128.7 and 88.7 on grid-36, grid-64 and loop-64,
# and within 2% of the optimum on the rest. The bounds leave room for chance.
MEANS = {"grid-36": 66, "grid-64": 140, "loop-64": 102}


@pytest.mark.parametrize("name", [name for name in FAMILIES if not name.startswith("line")])
def test_rotlinks_and_craft_reach_the_optimum(name):
    problem = flp.load(name)
    result = flp.solve(problem, method="craft", start="rotlinks", runs=100)
    assert result.cost == problem.link_count
    assert np.mean(result.costs) <= MEANS.get(name, 1.1 * problem.link_count)


def test_rotlinks_and_craft_reach_the_optimum_of_the_shortest_line():
    assert flp.solve(flp.load("line-16"), method="craft", runs=100).cost == 15


def test_crafts_gains_in_experiment_2_are_the_papers():
    """A gain in all 12 conditions (its section 4.2.2), 22% on Kazerooni and 1.4% on Nugent 30 (section 5)."""
    gains = {}
    for condition in EXPERIMENTS[2]:
        random, rotlinks = (
            np.mean(flp.solve(condition.problem(), method="craft", start=start, runs=400, workers=1).costs)
            for start in ("random", "rotlinks")
        )
        gains.setdefault(condition.sample, []).append(1 - rotlinks / random)
    assert np.min(list(gains.values())) > 0
    assert 0.18 <= max(gains["kazerooni-24"]) <= 0.26
    assert 0.009 <= max(gains["nugent-30"]) <= 0.02


@pytest.mark.parametrize("method", ["craft", "anneal", "auto"])
def test_runs_from_the_one_spectral_plot_are_not_counted_as_agreement(method):
    result = flp.solve(problem := flp.load("grid-16"), method=method, start="spectral", runs=20)
    assert (result.costs.count(result.cost), result.agreed) == (20, 1)
    assert "of 20" not in quality_in_words(problem, result)


def test_runs_from_plots_of_their_own_are():
    result = flp.solve(problem := flp.load("grid-16"), method="craft", start="rotlinks", runs=20)
    assert "20 of 20 runs reached this cost" in quality_in_words(problem, result)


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
    """The means are those of 100 runs of the same separate implementation."""
    result = flp.solve(flp.load("grid-36"), method=method, start="random", runs=100)
    assert np.mean(result.costs) == pytest.approx(mean, rel=0.05)

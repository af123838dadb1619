"""The Links page's animation, and problems that are made to a dominance."""

from itertools import pairwise

import numpy as np
import pytest

import flp
from flp.engines.kinds import methods_for
from flp.model.owners import decode
from flp.study.animation import later_frames
from flp.study.making import problem_with_dominance
from flp.study.stages import staged_run
from tests.support import neighbours, plain_cost, random_problem


def staged(problem):
    methods = methods_for(problem)
    return staged_run(methods, methods.plots.links_settings(), 0, None)


@pytest.mark.parametrize("problem", [flp.load("el-baz-12"), *map(random_problem, (0, 2, 4, 5, 6))])
def test_each_exchange_shown_is_the_best_of_all(problem):
    stages, places = staged(problem), problem.floor.places
    layouts = [decode(problem, owners) for owners in stages.descent]
    assert stages.is_traced
    assert (layouts[0], layouts[-1]) == (stages.start, stages.improved)
    for before, after in pairwise(layouts):
        placement = np.array([places.index(before[name][0]) for name in problem.names])
        others = [
            {name: (places[place],) for name, place in zip(problem.names, changed, strict=True)}
            for changed in neighbours(placement, len(places))
        ]
        allowed = [each for each in others if all(each[name] == pin for name, pin in problem.pins.items())]
        assert plain_cost(problem, after) == pytest.approx(min(plain_cost(problem, each) for each in allowed))


def test_the_animation_ends_at_crafts_layout():
    problem = flp.load("kazerooni-24")
    stages = staged(problem)
    frames = later_frames(problem, stages)
    assert f"Turned by {stages.snapped.angle:g}°" in [frame.label for frame in frames]
    last = frames[-1]
    assert last.label.endswith(f"cost {problem.cost(stages.improved):,.0f}")
    at = [problem.floor.index[stages.improved[name][0]] for name in problem.names]
    np.testing.assert_allclose(last.points, last.places[at])
    assert len(last.marked) in (1, 2)


@pytest.mark.parametrize("size", [9, 30, 64])
@pytest.mark.parametrize("dominance", [0.5, 2.0, 6.0])
def test_a_made_problem_has_the_chosen_size_and_dominance(size, dominance):
    links = problem_with_dominance(size, dominance, seed=1).links
    assert len(links) == size
    assert links.std(ddof=1) / links.mean() == pytest.approx(dominance, abs=0.05)


def test_a_dominance_out_of_reach_is_refused():
    with pytest.raises(flp.InputError, match=r"must be from 0\.36 to 6\.32"):
        problem_with_dominance(9, 7, seed=0)

from dataclasses import replace

import numpy as np
import pytest

import flp
from flp.model.settings import UNIT_FORCES, LinksSettings
from flp.samples import SAMPLE_NAMES
from flp.starts.links import Links
from tests.support import numbered


def by_the_formulas(problem, settings, seed):
    targets = np.random.default_rng(seed).random((2, len(problem.names))).T - 0.5
    wanted = np.linalg.norm(targets, axis=1, keepdims=True)
    points, weights = targets / wanted * 0.01 * 2**0.5, problem.links / problem.links.max()
    for number in range(settings.max_steps):
        radii = np.linalg.norm(points, axis=1, keepdims=True)
        push = (wanted - radii) * points / radii * (abs(wanted - radii) >= settings.buffer)
        towards = points[None] - points[:, None]
        pull = ((weights * (np.linalg.norm(towards, axis=2) > settings.buffer))[..., None] * towards).sum(1)
        forces = settings.alpha * push + (1 - settings.alpha) * pull
        if settings.unit_force == "strongest":
            forces *= (1 - number / settings.max_steps) / np.linalg.norm(forces, axis=1).max()
        points = points + settings.step * forces
        points -= points.mean(axis=0) * settings.recentre
    return points + 0.5


@pytest.mark.parametrize("recentre", [True, False])
@pytest.mark.parametrize("unit_force", UNIT_FORCES)
def test_the_kernel_follows_the_formulas(recentre, unit_force):
    problem = flp.load("el-baz-12")
    settings = LinksSettings(0.4, 0.05, 0.04, 40, recentre, unit_force=unit_force)
    scatter = Links(problem.on_cells).scatter(settings, np.random.default_rng(3))
    assert scatter.points == pytest.approx(by_the_formulas(problem, settings, 3), abs=1e-9)


def test_recording_the_path_does_not_change_the_plot():
    links, settings = Links(flp.load("grid-36")), LinksSettings()
    plain, recorded = (links.scatter(settings, np.random.default_rng(0), frames) for frames in (0, 20))
    assert np.array_equal(plain.points, recorded.points)
    assert recorded.frame_steps[0] == 0
    assert len(recorded.path) > 15


def test_a_step_that_would_explode_is_limited():
    scatter = Links(flp.load("nugent-30")).scatter(
        LinksSettings(step=1, unit_force="one"), np.random.default_rng(0)
    )
    stiffness = flp.load("nugent-30").links / flp.load("nugent-30").links.max()
    assert scatter.step_used * 0.8 * np.linalg.eigvalsh(np.diag(stiffness.sum(1)) - stiffness)[-1] < 2
    assert scatter.extent < 1


def test_a_collapse_is_noticed():
    links, rng = Links(flp.load("nugent-30")), np.random.default_rng(0)
    assert links.scatter(LinksSettings(alpha=0.2, step=0.05, buffer=0.02), rng).collapsed
    assert not links.scatter(LinksSettings(alpha=0.8, step=0.05), rng).collapsed


@pytest.mark.parametrize("unit_force", UNIT_FORCES)
def test_a_plot_that_is_cut_short_is_not_called_settled(unit_force):
    links, rng = Links(flp.load("grid-64")), np.random.default_rng(0)
    plots = (links.scatter(LinksSettings(max_steps=steps, unit_force=unit_force), rng) for steps in (5, 2000))
    assert [plot.settled for plot in plots] == [False, True]


def test_derived_parameters_follow_the_problems_unit_force_unless_one_is_given():
    problem = replace(flp.load("nugent-30"), links_settings=None)
    older = replace(problem, unit_force="one")
    assert [Links(each).derived_settings().unit_force for each in (problem, older)] == ["strongest", "one"]
    asked = flp.solve(problem, method="craft", runs=3, unit_force="one")
    assert asked.settings.links == Links(older).derived_settings()
    assert asked.costs == flp.solve(older, method="craft", runs=3).costs


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_derived_parameters_neither_collapse_nor_explode(name):
    links = Links(replace(flp.load(name).on_cells, links_settings=None))
    scatter = links.scatter(links.derived_settings(), np.random.default_rng(0))
    assert 0.1 < scatter.extent < 1.5


@pytest.mark.parametrize(("count", "density"), [(5, 1), (100, 1), (100, 0.02), (300, 0.3)])
def test_derived_parameters_suit_new_problems(count, density):
    rng = np.random.default_rng(count)
    weights = rng.integers(1, 9, (count, count)) * (rng.random((count, count)) < density)
    links = Links(numbered(weights, flp.GridFloor.rectangle(15, 20)))
    assert 0.1 < links.scatter(links.derived_settings(), rng).extent < 1.5

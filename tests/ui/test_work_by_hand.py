"""A layout that was edited by hand is never lost to a search."""

from dataclasses import replace

from flp.model.settings import Settings
from flp.project.file import read_project, write_project
from flp.project.project import BY_HAND, Project
from tests.search.fronts.test_plants import OVERLAPPING, TODAY, shop
from tests.solving import solved
from tests.ui.test_pages import opened, project, settled, widget

ONE_RUN = Settings(runs=1)


def test_the_switch_for_laid_aisles_and_a_reload_keep_it():
    app = opened(Project(shop("none"), ONE_RUN, layout=TODAY), "layout")
    settled(widget(app.toggle, "Let the solver lay aisles").set_value(True).run())
    stored = read_project(write_project(project(app)).encode(), "project.json")
    reloaded = project(opened(stored, "layout"))
    assert reloaded.problem.floor.aisle_width
    assert reloaded.layout == TODAY


def test_it_becomes_a_scenario_before_a_search_replaces_it():
    problem = shop()
    result = solved(problem)
    searched = Project(problem, layout=TODAY).with_result(result)
    assert (searched.layout, searched.scenarios) == (result.layout, {BY_HAND: TODAY})

    again = replace(searched, layout=OVERLAPPING).with_result(result)
    assert list(again.scenarios.values()) == [TODAY, OVERLAPPING]
    assert again.with_result(solved(problem, seed=1)).scenarios == again.scenarios

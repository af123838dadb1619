"""Undo takes back the last thing done, names it, and costs no result."""

from dataclasses import replace

import flp
from flp.model.background import Background
from flp.project.project import Project
from flp.study.log import Log
from flp.ui.session.undo import MAX_STEPS, Opening, Step, latest
from tests.ui.test_pages import go, opened, project, settled, tuning, widget


def press(app, label):
    widget(app.button, label).click()
    return settled(app)


def told(app):
    return app.info[0].value.replace("\\", "")


def test_undoing_the_winner_keeps_the_problem_and_the_tuning():
    app = opened(flp.load("grid-16"))
    widget(app.selectbox, "Sample").set_value("chan-tansri-9")
    before = project(press(go(settled(app), "tune"), "Tune for me"))
    assert project(press(app, "Use th")).settings.links == tuning(before).winner
    assert widget(app.button, "Undo").help.startswith("Undo the change of α")

    after = project(press(app, "Undo"))
    assert (after.problem, after.settings, tuning(after)) == (before.problem, before.settings, tuning(before))
    assert set(before.log.entries) <= set(after.log.entries)
    assert project(press(app, "Redo")).settings.links == tuning(before).winner


def test_steps_of_every_kind_are_undone_in_order_and_redone():
    app = opened(flp.load("grid-16"), "links")
    states = [project(app)]
    for page, kind, label, value in [
        ("links", "slider", "α", 0.35),
        ("links", "number_input", "Seed", 9),
        ("compare", "number_input", "Runs of each", 6),
        ("problem", "selectbox", "Sample", "line-16"),
    ]:
        widget(getattr(go(app, page), kind), label).set_value(value)
        states.append(project(settled(app)))
    names = ["the change of α", "the change of seed", "the change of number of runs"]
    names.append(f"opening “{states[-1].problem.title}”")

    def chosen(each):
        return each.problem, each.settings, each.studies

    assert widget(app.button, "Redo").disabled
    for name, state in zip(names[::-1], states[-2::-1], strict=True):
        assert (chosen(project(press(app, "Undo"))), told(app)) == (chosen(state), f"Undid {name}.")
    assert widget(app.button, "Undo").disabled
    for name, state in zip(names, states[1:], strict=True):
        assert (chosen(project(press(app, "Redo"))), told(app)) == (chosen(state), f"Redid {name}.")

    widget(press(app, "Undo").selectbox, "Sample").set_value("loop-16")
    assert widget(settled(app).button, "Redo").disabled


def test_results_that_came_after_a_step_outlast_its_undoing():
    app = opened(flp.load("chan-tansri-9"), "compare")
    widget(app.number_input, "Runs of each").set_value(6)
    later = project(go(press(go(settled(app), "tune"), "Tune for me"), "layout"))
    undone = project(press(go(app, "problem"), "Undo"))
    assert len(later.log.entries) == 4  # two comparisons, a sweep and a tuning
    assert (undone.log, undone.result, undone.layout) == (later.log, later.result, later.layout)
    assert project(press(app, "Redo")).log == later.log


def test_the_memory_limit_counts_each_problem_once():
    problem, opening = flp.load("grid-16"), Opening()
    room = 2.5 * (problem.weights.nbytes + 8 * problem.floor.figures)
    settings = [Step("a setting", Project(problem), opening) for _ in range(MAX_STEPS + 1)]
    edits = [Step("an edit", Project(replace(problem, title=title)), opening) for title in "abc"]
    assert latest(settings, room) == settings[1:]
    assert latest(settings + edits, room) == edits[1:]
    assert latest(edits, 1) == edits[2:]
    logged = [
        replace(settings[0], project=Project(problem, log=Log((), (each.project.problem,)))) for each in edits
    ]
    assert latest(logged, room) == logged[2:]
    drawn = replace(problem, background=Background((0, 0, 1, 1), lines="M0 0" * int(room)))
    assert latest([Step("a drawing", Project(drawn), opening), settings[0]], room) == [settings[0]]

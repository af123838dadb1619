"""What visitors share, what they do not, and a search on a busy server."""

import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

import flp
from flp.project.link import pack, unpack
from flp.project.project import Project
from flp.samples import load_sample
from flp.study.log import Log
from flp.ui.layout import proposal
from flp.ui.session import entries, searches, shared, shared_jobs
from flp.ui.session.jobs import Job, Jobs
from flp.ui.session.pool import MANY_WAITING, Lane
from flp.ui.session.undo import Opening
from tests.ui.test_pages import opened, project, settled, widget, words


def test_only_a_copy_that_is_equal_in_every_part_counts_as_the_sample():
    sample = load_sample("fabrication")
    copy = unpack(pack(Project(sample)), "The link").problem
    assert not shared.is_sample(copy)
    assert shared.as_sample(copy) is sample
    for own in (replace(sample, notes=("Ours",)), replace(sample, title="Ours")):
        assert own.key == sample.key
        assert shared.shared_key(shared.as_sample(own), "a study") is None


def test_the_values_that_were_last_asked_for_are_kept():
    values = shared.SharedValues()
    for number in range(2 * shared.MOST_KEPT):
        values.keep("name", [number], number)
        assert values.find("name", [0]) == 0
    kept = [number for number in range(2 * shared.MOST_KEPT) if values.find("name", [number]) is not None]
    assert kept == [0, *range(shared.MOST_KEPT + 1, 2 * shared.MOST_KEPT)]


def test_visitors_share_a_samples_comparison_but_not_that_of_a_renamed_copy():
    sample = load_sample("el-baz-12")
    renamed = replace(sample, names=tuple(f"Ours {name}" for name in sample.names))
    assert renamed.key == sample.key
    own, first, second = (project(opened(each, "compare")).comparison for each in (renamed, sample, sample))
    assert first is second
    assert set(first.routines[0].best) == set(sample.names)
    assert set(own.routines[0].best) == set(renamed.names)
    assert own.all_costs == first.all_costs


def test_shared_work_ends_only_with_its_last_follower_and_is_then_not_reused():
    runs, key = [], object()

    def work(job, workers):
        runs.append(job)
        job.value = "cut short" if len(runs) == 1 and job.cancel.wait(30) else "whole"

    def start():
        return shared_jobs.start_shared(Jobs(), "study", Job(key, None), work, (), key)

    first, second = start(), start()
    first.cancel.set()
    assert first.done.wait(30)
    assert not runs[0].cancel.is_set()
    second.cancel.set()
    assert second.done.wait(30)
    assert second.value == "cut short"
    for job in (start(), start()):
        assert job.done.wait(30)
        assert job.value == "whole"
    assert len(runs) == 2


@pytest.fixture
def busy(monkeypatch):
    """While it is set, the server is busy, and each search is overdue as soon as it has a layout."""
    is_busy, report = threading.Event(), shared_jobs.SharedJob.wait_for_follower

    def held_up(job):
        if is_busy.is_set() and job.preview:
            job.cancel.wait(2 * shared_jobs.RELAY_SECONDS)
        report(job)

    monkeypatch.setattr(searches, "BUSY_SECONDS", 0)
    monkeypatch.setattr(Lane, "was_held_up", property(lambda lane: is_busy.is_set()))
    monkeypatch.setattr(shared_jobs.SharedJob, "wait_for_follower", held_up)
    is_busy.set()
    return is_busy


def test_a_search_on_a_busy_server_gives_its_best_and_continues_to_the_usual_result(busy):
    problem = replace(load_sample("nugent-30"), title="Ours")
    app = opened(problem, "layout")
    early, source = project(app).result, app.session_state.visit.jobs.by_name["solve"].source
    assert "server was busy" in words(app)
    assert early.cost == problem.cost(early.layout)
    assert not source.done.is_set()

    busy.clear()
    widget(app.button, "Continue the search").click()
    result, usual = project(settled(app)).result, flp.solve(problem)
    assert app.session_state.visit.jobs.by_name["solve"].source is source
    assert (result.layout, result.costs) == (usual.layout, usual.costs)
    assert "server was busy" not in words(app)


def test_a_paused_search_ends_when_its_visitor_leaves(busy):
    jobs = opened(replace(load_sample("nugent-30"), title="Ours"), "layout").session_state.visit.jobs
    source = jobs.by_name["solve"].source
    jobs.cancel_all()
    assert source.done.wait(30)
    assert source.value.stopped == "cancelled"


def test_the_browsers_limit_counts_the_problems_of_the_study_log(monkeypatch):
    problem = load_sample("nugent-30")
    monkeypatch.setattr(entries, "MAX_FIGURES", problem.link_count + problem.floor.figures)
    assert entries.entry_for(Opening(), Project(problem, log=Log((), (problem,))), None)
    assert entries.entry_for(Opening(), Project(problem, log=Log((), (load_sample("shop"),))), None) is None


def test_the_start_imports_no_more_than_it_needs():
    code = """
import sys
import flp.cli, flp.ui.session.server
assert "flp.model.problem" not in sys.modules
import flp.ui.shell, flp.ui.problem.tabs
assert not {"pandas", "scipy.optimize", "flp.inputs"} & sys.modules.keys()
assert callable(flp.solve)
"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("head_start", [0.0, 0.3])
def test_a_pages_main_job_is_urgent_if_many_wait_for_it(head_start):
    lane = Jobs().lane(head_start)
    lane.used = 1.0
    assert not lane.is_urgent
    lane.served = MANY_WAITING
    assert lane.is_urgent == bool(head_start)


@pytest.mark.parametrize("is_crowded", [False, True])
def test_under_a_crowd_the_best_plan_so_far_is_a_still_picture(monkeypatch, is_crowded):
    def page():
        from flp.ui.layout.proposal import search_preview

        search_preview(None)

    monkeypatch.setattr(proposal, "is_crowded", lambda: is_crowded)
    app = AppTest.from_function(page).run(timeout=30)
    assert not app.exception
    assert len(app.get("image")) == is_crowded

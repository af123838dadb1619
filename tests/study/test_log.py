"""The study log, and its way through a link."""

import base64
import random
from dataclasses import replace

import pytest

import flp
from flp.engines.kinds import methods_for
from flp.engines.workers import threads
from flp.exports.studies import words
from flp.model.settings import Settings
from flp.project import link
from flp.study.compare import compare, comparison_trial
from flp.study.log import Log
from flp.study.recomputing import has_changed, recomputed, without_runs
from flp.study.sweep import Sweep
from tests.project.test_versions import opened
from tests.projects import full_project


def filled(log):
    with threads() as workers:
        for entry in recomputed(workers, log):
            log = log.with_entry(entry)
    return log


def studies(log):
    return [entry.study for entry in log.entries]


def with_comparison(project, runs):
    trial = comparison_trial(methods_for(project.problem), ("random", "rotlinks"), Settings(seed=4), runs)
    with threads() as workers:
        return project.with_study(compare(workers, trial))


def through_link(project):
    address = link.make_link("http://localhost/tune", project)
    assert len(address) <= link.MAX_LINK_LENGTH
    return link.content_of(address)


def test_runs_that_a_link_leaves_out_come_back_after_edits_of_the_problem(monkeypatch):
    monkeypatch.setattr(link, "MAX_LINK_LENGTH", 3_400)
    project = full_project()
    project = project.with_problem(replace(project.problem, weights=project.problem.weights + 0.37))
    project = with_comparison(project, 3).with_other_problem(flp.load("kazerooni-24"))
    project = with_comparison(project, 100)
    received = through_link(project).log
    assert len(received.pending) == 5
    assert studies(filled(received)) == studies(project.log)
    assert not any(map(has_changed, filled(received).entries))


def test_a_small_log_travels_with_its_runs():
    assert through_link(full_project()).log == full_project().log


@pytest.mark.parametrize("name", ["version-1.json", "version-2.json"])
def test_the_studies_of_older_files_follow_from_their_seeds(name):
    log = opened(name).log
    assert len(without_runs(log).pending) == 2  # the comparison and the sweep
    assert studies(filled(without_runs(log))) == studies(log)


def test_a_sweep_that_was_stopped_is_recomputed_as_far_as_it_went():
    problem = full_project().problem
    [sweep] = full_project().log.studies(Sweep, problem)
    log = Log().with_study(problem, replace(sweep, costs=sweep.costs[:3], fresh_costs=None))
    assert studies(filled(without_runs(log))) == studies(log)
    assert "stopped after 3 of 4 cells" in words.entry_outcome(log, log.entries[0])[-1]


def test_figures_that_come_out_otherwise_than_the_senders_are_marked():
    log = full_project().log
    entry = log.numbered(3)
    log = log.with_entry(replace(entry, study=replace(entry.study, paper_costs=(1.0, 2.0, 3.0))))
    again = filled(without_runs(log))
    assert [words.CHANGED in words.entry_outcome(again, each) for each in again.entries] == [
        False,
        False,
        True,
    ]


def test_a_log_too_long_for_a_link_keeps_its_latest_entries():
    project = full_project()
    notes = [base64.b64encode(random.Random(seed).randbytes(300)).decode() for seed in range(40)]
    entries = [
        replace(project.log.numbered(3), number=number, note=note) for number, note in enumerate(notes)
    ]
    received = through_link(replace(project, log=replace(project.log, entries=tuple(entries)))).log
    assert 5 < len(received.entries) < len(notes)
    assert [entry.note for entry in received.entries] == notes[-len(received.entries) :]


def test_a_study_that_is_run_again_keeps_its_number_and_note():
    project = full_project()
    noted = project.log.with_entry(replace(project.log.numbered(1), note="Keep"))
    assert noted.with_study(project.problem, project.comparison) == noted


def test_a_full_log_drops_its_oldest_study_without_a_note(monkeypatch):
    monkeypatch.setattr("flp.study.log.MAX_STUDIES", 2)
    project = full_project()
    noted = project.log.with_entry(replace(project.log.numbered(1), note="Keep"))
    longer = with_comparison(replace(project, log=noted), 2).log
    assert [entry.number for entry in longer.entries] == [1, 3, 4]


def test_a_problem_leaves_the_log_with_its_last_entry():
    log = with_comparison(full_project().with_other_problem(flp.load("grid-16")), 2).log
    assert [problem.key for problem in log.without(4).problems] == [full_project().problem.key]

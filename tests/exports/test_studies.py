"""Studies in words, tables and the study report."""

import base64
import io
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from lxml import html

import flp
from flp.charts.grids import gain_against_dominance, gain_heatmap
from flp.charts.studies import cost_against_time, expected_best
from flp.engines.kinds import methods_for
from flp.engines.workers import threads
from flp.exports.studies import tables, words
from flp.exports.studies.best_known import best_known_cost
from flp.exports.studies.latex import latex
from flp.exports.studies.report import write_study_report
from flp.model.settings import STARTS, LinksSettings, Settings
from flp.project.file import read_project
from flp.project.project import Project
from flp.study.compare import compare, comparison_trial
from flp.study.experiments import ExperimentDesign, flows_alone, run_experiment
from flp.study.plan_starts import PlanComparison
from flp.study.recomputing import without_runs
from flp.study.tables import difference_table
from flp.study.tuning import Tuned
from tests.projects import full_project

GRID = flp.load("grid-16")


def compared(problem, starts):
    with threads() as workers:
        return compare(workers, comparison_trial(methods_for(problem), starts, Settings(), 10))


def has_percentage(text):
    return re.search(r"(?<!95)%", text) is not None


def test_no_percentage_is_taken_of_a_cost_with_keep_apart_weights():
    problem = replace(flows_alone(flp.load("clinic")), links_settings=LinksSettings())
    assert problem.weights.min() < 0
    comparison = compared(problem, ("random", "rotlinks"))
    saving = np.mean(comparison.of("random", "craft").costs) - np.mean(
        comparison.of("rotlinks", "craft").costs
    )
    table = tables.study_table(problem, comparison)
    assert table.figures["Gain"][1] == pytest.approx(saving)

    costs = (1.0, 2.0, 3.0), (11.0, 13.0, 12.0)
    tuned = Tuned("", 0, LinksSettings(0.5), LinksSettings(), costs[0], costs[1], costs[1])
    design = ExperimentDesign((), ("square",), 5, (problem,))
    with threads() as workers:
        results = list(run_experiment(workers, design.conditions(), design.runs, 0))
    differences = difference_table(results)
    texts = [
        *words.outcome(problem, comparison),
        *table.shown["Below random"],
        *(sentence.partition("that is")[2] for sentence in words.outcome(problem, tuned)),
        *words.outcome(problem, PlanComparison("", Settings(), *costs)),
        tables.difference_table(results).shown.to_string(),
        *gain_heatmap(differences).data[0].text[0],
    ]
    assert [text for text in texts if has_percentage(text)] == []
    assert "that is 10 lower" in words.outcome(problem, tuned)[2]
    assert gain_against_dominance(differences).data == ()


def test_rotlinks_stays_in_the_headline_beside_other_starts():
    headline, *_ = words.outcome(GRID, compared(GRID, STARTS))
    assert re.findall(r"(\w+) \+ ", headline) == ["RotLinks", "RotLinks"]


@pytest.mark.parametrize(
    ("costs", "headline"),
    [((5, 6, 7, 5), "The winner is α 0.5"), ((9, 12, 10, 11), "No winner"), ((15, 16, 17, 15), "No winner")],
)
def test_a_winner_is_declared_only_if_it_is_significantly_better(costs, headline):
    paper = (10, 11, 12, 11)
    tuned = Tuned("", 0, LinksSettings(0.5), LinksSettings(), costs, paper, paper)
    assert words.outcome(GRID, tuned)[0].startswith(headline)


def test_no_difference_on_a_plan_is_said_plainly():
    comparison = PlanComparison("", Settings(), (10, 12, 11), (11, 10, 12))
    assert "show no difference" in words.outcome(flp.load("shop"), comparison)[0]


@pytest.mark.parametrize("count", range(1, 7))
def test_the_expected_best_is_the_mean_over_all_choices(count):
    costs = [7, 3, 3, 9, -1, 4.5]
    assert expected_best(costs, count) == pytest.approx(
        np.mean([min(each) for each in combinations(costs, count)])
    )


def test_each_curve_runs_from_one_runs_mean_to_the_best_of_all():
    comparison = full_project().comparison
    curves = cost_against_time(comparison).data
    assert curves[-1].name == "Default solver"
    for curve, runs in zip(curves, (*comparison.routines, comparison.solver), strict=True):
        assert (curve.y[0], curve.y[-1]) == pytest.approx((np.mean(runs.costs), min(runs.costs)))
        assert curve.x[-1] == pytest.approx(1000 * runs.seconds)


def test_latex_keeps_users_text_as_text():
    table = pd.DataFrame({"Name": ["[R&D] \\input{x}\n\n#1"], "Gain": ["5% ± 1%*"]})
    assert latex(table, "p < 0.05", 1).splitlines()[1:7] == [
        r"\caption{p \textless{} 0.05}",
        r"\begin{tabular}{lr}",
        r"\toprule",
        r"Name & Gain \\",
        r"\midrule",
        r"{[}R\&D] \textbackslash{}input\{x\} \#1 & 5\% $\pm$ 1\%{*} \\",
    ]


def test_the_best_known_cost_is_the_lowest_in_any_entry_on_that_problem():
    problem = flp.Problem(tuple("ABCD"), np.arange(16.0).reshape(4, 4), flp.GridFloor.rectangle(2, 2))
    links = LinksSettings()
    project = Project(problem)
    assert best_known_cost(project, problem.key) is None
    other = replace(problem, weights=2 * problem.weights)
    log = project.log.with_study(other, Tuned(other.key, 0, links, links, (1,), (2,), (3,)))
    for seed, costs in enumerate([(9, 7), (8, 8)]):
        log = log.with_study(problem, Tuned(problem.key, seed, links, links, (9, 9), costs, (9, 9)))
    assert best_known_cost(replace(project, log=log), problem.key) == 7


def test_the_report_needs_no_layout_and_holds_its_downloads():
    whole = full_project()
    noted = whole.log.with_entry(replace(whole.log.numbered(2), note="<b>Saw</b>"))
    studies = replace(whole.studies, experiment=ExperimentDesign(("chan-tansri-9",), ("row",), 2))
    problem = replace(whole.problem, current={})
    project = replace(
        whole, problem=problem, studies=studies, layout=None, result=None, log=without_runs(noted)
    )
    with threads() as workers:
        page = html.fromstring(write_study_report(workers, project), parser=html.HTMLParser(huge_tree=True))
    titles = [
        "The problem",
        "One run of Links",
        "The study log",
        "1. Comparison",
        "2. Sweep",
        "3. Tuning",
        "Experiments",
    ]
    assert page.xpath("//h2/text()") == titles
    assert page.xpath("//b | //i") == []
    assert "Note: <b>Saw</b>" in page.xpath("//p/text()")
    assert page.xpath("string(//h1/following-sibling::p[1])") == "Note on 2. Sweep: <b>Saw</b>"
    assert "flp tune project.json --entry 2" in page.xpath("//code/text()")

    files = {
        each.get("download"): base64.b64decode(each.get("href").split(",")[1]) for each in page.xpath("//a")
    }
    assert read_project(files["project.json"], "project.json").comparison == whole.comparison
    means = [np.mean(cell) for cell in whole.log.numbered(2).study.costs]
    assert pd.read_csv(io.BytesIO(files["sweep.csv"]))["Mean cost"].tolist() == pytest.approx(means)
    assert b"Condition & Statistic & Random + CRAFT & Links + CRAFT" in files["statistics.tex"]

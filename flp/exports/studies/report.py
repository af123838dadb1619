"""The study report: one HTML file that works offline and needs no layout. Its downloads are inside it."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from importlib.resources import files

import jinja2
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from flp.analysis.dominance import formula_in_words, outlook_in_words
from flp.charts.distributions import distribution_heatmap
from flp.charts.flows import flow_heatmap
from flp.charts.grids import gain_against_dominance, gain_heatmap, sweep_heatmap
from flp.charts.scatter import cost_by_angle, scatter_over_plan, scatter_plot
from flp.charts.studies import cost_against_time
from flp.engines.kinds import methods_for
from flp.engines.workers import Workers
from flp.exports.sentences import parameters_in_words
from flp.exports.studies import tables, words
from flp.exports.studies.best_known import best_known_cost
from flp.exports.studies.charts import study_chart
from flp.exports.studies.tables import Table
from flp.model.problem import Problem
from flp.model.words import counted, number
from flp.project.file import write_project
from flp.project.project import Project
from flp.study.compare import Comparison
from flp.study.findings import NOT_TESTED, findings
from flp.study.log import Attempt, Entry, Study
from flp.study.recomputing import recomputed
from flp.study.stages import scatter_on_plan, staged_run
from flp.study.sweep import MEASURES, Sweep
from flp.study.tables import difference_table


@dataclass(frozen=True)
class Section:
    title: str
    sentences: Sequence[str]  # the first is the headline
    details: Sequence[str] = ()
    charts: dict[str, go.Figure] = field(default_factory=dict)  # by caption
    tables: Sequence[Table] = ()
    command: str | None = None


def write_study_report(workers: Workers, project: Project) -> bytes:
    for entry in recomputed(workers, project.log):
        project = replace(project, log=project.log.with_entry(entry))
    sections = [_problem(project.problem), _plot(workers, project)]
    if project.log.entries:
        sections.append(Section("The study log", [], tables=[tables.log_table(project.log, project.problem)]))
    sections += [
        _entry(project, entry) for entry in project.log.entries if not isinstance(entry.study, Attempt)
    ]
    if experiments := _experiments(project):
        sections.append(experiments)

    environment = jinja2.Environment(autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.filters["chart"] = _chart_html
    environment.filters["address"] = _data_address
    template = environment.from_string(files(__package__).joinpath("report.html").read_text(encoding="utf-8"))
    return template.render(
        title=project.problem.title or "Untitled problem",
        notes={words.title(entry): entry.note for entry in project.log.entries if entry.note},
        sections=sections,
        project_file=write_project(project).encode(),
        script=get_plotlyjs(),
    ).encode()


def _problem(problem: Problem) -> Section:
    facilities = counted(len(problem.facilities), "facility", "facilities")
    sentences = [f"Flow dominance: {formula_in_words(problem)}", outlook_in_words(problem)]
    details = [
        f"{facilities} and {counted(problem.link_count, 'link')}. The floor: {problem.floor_in_words}."
    ]
    if problem.on_cells is not problem:
        details.append(
            "Except in a comparison on the plan, the studies use the flows alone, with one cell for each "
            "facility. Their costs are not the plan's."
        )
    return Section("The problem", sentences, details, {"The flows": flow_heatmap(problem)})


def _plot(workers: Workers, project: Project) -> Section:
    methods, seed = methods_for(project.problem), project.settings.seed
    links = methods.plots.links_settings(project.settings.links)
    stages = workers.call(staged_run, methods, links, seed, None)
    charts = {
        "The scatter plot": scatter_plot(methods.problem, stages.scatter, links.buffer, playable=False),
        "The cost of each rotation": cost_by_angle(
            stages.snapped.angles, stages.snapped.costs, playable=False
        ),
    }
    command: str | None = "flp solve project.json --method craft --start rotlinks --runs 1"
    if project.problem.floor.is_plan:
        command = None  # `flp solve` has no CRAFT for a plan
        scatter = workers.call(scatter_on_plan, project.problem, links, seed)
        charts["Spread over the hall, with doors and pins held"] = scatter_over_plan(
            project.problem, scatter, is_spread=True
        )
    return Section(
        "One run of Links",
        [
            f"The setting in use is {words.links_in_words(links)}.",
            f"After CRAFT, this run costs {number(methods.problem.cost(stages.improved))}.",
        ],
        [f"Seed {seed}; {parameters_in_words(vars(links))}."],
        charts,
        command=command,
    )


def _entry(project: Project, entry: Entry) -> Section:
    study, problem = entry.study, project.log.problem_of(entry)
    assert problem is not None
    assert not isinstance(study, Attempt)
    details = [
        f"Problem: {words.problem_in_words(project.log, entry, project.problem)}.",
        f"{words.settings_in_words(study)}.",
        f"Seed {words.seed_of(study)}; {words.all_parameters(study)}.",
    ]
    sentences = words.entry_outcome(project.log, entry)
    if entry.note:
        sentences.append(f"Note: {entry.note}")
    table = tables.study_table(problem, study)
    return Section(
        words.title(entry),
        sentences,
        details,
        _charts(project, problem, study),
        [table],
        words.command(entry),
    )


def _charts(project: Project, problem: Problem, study: Study) -> dict[str, go.Figure]:
    if isinstance(study, Sweep):
        marked = study.like_the_best()
        return {title: sweep_heatmap(study, measure, marked) for measure, title in MEASURES.items()}
    if isinstance(study, Comparison):
        return {
            "Where the runs end": distribution_heatmap(study.routines, best_known_cost(project, problem.key)),
            "Cost against time": cost_against_time(study),
        }
    return {"Where the runs end": study_chart(problem, study)}


def _experiments(project: Project) -> Section | None:
    design, seed = project.studies.experiment, project.settings.seed
    results = design.finished(project.experiments, seed)
    if not results:
        return None
    differences = difference_table(results)
    charts = {
        "The gain over random starts": gain_heatmap(differences),
        "Gain against flow dominance": gain_against_dominance(differences),
    }
    shown = [
        tables.findings_table([each for each in findings(results) if each.status != NOT_TESTED]),
        tables.descriptive_table(results),
        tables.difference_table(results),
        tables.reference_table(results),
    ]
    return Section(
        "Experiments",
        [f"{counted(len(results), 'condition')}, with {design.runs:,} runs of each routine and seed {seed}."],
        charts=charts,
        tables=[table for table in shown if not table.shown.empty],
        command="flp experiment --project project.json",
    )


def _chart_html(chart: go.Figure) -> str:
    chart.layout.template = {}  # Streamlit's own holds placeholder colours
    return chart.to_html(full_html=False, include_plotlyjs=False, config={"displaylogo": False})


def _data_address(content: bytes) -> str:
    return f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"

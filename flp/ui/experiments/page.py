"""The parts of the Experiments page."""

from dataclasses import replace
from functools import cache, partial
from typing import Any

import pandas as pd
import streamlit as st

from flp.charts.grids import gain_against_dominance, gain_heatmap
from flp.engines.workers import Workers
from flp.model.settings import UNIT_FORCES
from flp.model.words import counted, number
from flp.project.project import Project
from flp.samples import FAMILIES, PUBLISHED
from flp.study import tables
from flp.study.compare import METHODS
from flp.study.experiments import (
    EXPERIMENTS,
    Condition,
    ConditionRuns,
    check_chosen,
    experiment_trials,
    run_experiment,
)
from flp.study.findings import NOT_REPRODUCED, NOT_TESTED, REPRODUCED, TOO_FEW_RUNS, Finding, findings
from flp.ui.compare.page import SUMMARY_COLUMNS, distributions
from flp.ui.components.plan import plan_slots, show_plan, study_flows
from flp.ui.components.widgets import (
    FIGURE,
    PERCENT,
    bound,
    chart,
    csv_button,
    pickable_chart,
    run_or_offer,
    seed_input,
)
from flp.ui.session import state
from flp.ui.session.jobs import Job

PRESETS = {"Experiment 1": FAMILIES, "Experiment 2": PUBLISHED, "Both": (*FAMILIES, *PUBLISHED)}
TITLES = {1: "Experiment 1 (lines, grids and loops)", 2: "Experiment 2 (published problems)"}
FLOORS = {"row": "Row", "square": "Square or rectangle", "ring": "Ring"}
MARKS = {
    REPRODUCED: f":green-badge[:material/check: {REPRODUCED}]",
    NOT_REPRODUCED: f":orange-badge[:material/close: {NOT_REPRODUCED}]",
    TOO_FEW_RUNS: f":blue-badge[{TOO_FEW_RUNS}]",
    NOT_TESTED: f":gray-badge[{NOT_TESTED}]",
}
Results = tuple[ConditionRuns, ...]


def _change_plan(**changes: Any) -> None:
    state.update_studies(experiment=replace(state.project().studies.experiment, **changes))


def experiment_controls() -> None:
    plan = state.project().studies.experiment
    preset = next((name for name, samples in PRESETS.items() if set(samples) == set(plan.samples)), None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.segmented_control,
            "Study",
            preset,
            lambda name: _change_plan(samples=PRESETS.get(name, plan.samples)),
            key="study",
            options=list(PRESETS),
            help="Experiment 1 puts lines, grids and loops of links on three floors. "
            "Experiment 2 does so with four published problems.",
        )
        bound(
            st.number_input,
            "Runs of each routine",
            plan.runs,
            lambda runs: _change_plan(runs=runs),
            key="experiment runs",
            step=50,
            width=170,
        )
        seed_input(width=130)
        with st.popover("Choose a subset"):
            bound(
                st.pills,
                "Problems",
                list(plan.samples),
                lambda names: _change_plan(samples=tuple(names)),
                key="samples",
                options=PRESETS["Both"],
                selection_mode="multi",
            )
            bound(
                st.pills,
                "Floors",
                list(plan.floors),
                lambda names: _change_plan(floors=tuple(names)),
                key="floors",
                options=list(FLOORS),
                format_func=FLOORS.get,
                selection_mode="multi",
            )


@cache
def _seconds_per_run(condition: Condition) -> float:
    return experiment_trials([condition], 1, 0)[0].core_seconds


def current_results() -> Results:
    """The chosen conditions that have been run with these settings; and the button for the rest."""
    plan, seed = state.project().studies.experiment, state.project().settings.seed
    check_chosen(conditions := plan.conditions())

    def finished(unit_force: str = UNIT_FORCES[0]) -> Results:
        usable = {
            each.condition: each
            for each in state.project().experiments
            if each.comparison.settings == each.condition.settings(plan.runs, seed, unit_force)
        }
        return tuple(usable[condition] for condition in conditions if condition in usable)

    done = {each.condition for each in finished()}
    missing = [condition for condition in conditions if condition not in done]
    running = run_or_offer(
        state.visit().jobs.current("experiment", (conditions, plan.runs, seed)),
        partial(_start, missing, plan.runs, seed, key=(conditions, plan.runs, seed)),
        f"Run {counted(len(missing), 'condition')}, {6 * plan.runs * len(missing):,} runs",
        plan.runs * sum(map(_seconds_per_run, missing)),
        is_first=not state.project().experiments,
        is_done=lambda: len(finished()) == len(conditions),
        live=lambda job: st.caption(
            f"{counted(len(job.value or ()), 'condition')} finished. Cancel keeps them."
        ),
    )
    if running:
        return ()
    if not finished() and (older := finished("one")):
        st.info(
            "These saved runs were made with a unit force of 1, under which Links settles slowly. "
            "Run them again for the reading that was fitted to the paper.",
            icon=":material/history:",
        )
        return older
    return finished()


def _start(conditions: list[Condition], runs: int, seed: int, key: object) -> Job:
    def work(job: Job, workers: Workers) -> None:
        for result in run_experiment(workers, conditions, runs, seed, job.advanced):
            job.value = (*(job.value or ()), result)

    def keep(project: Project, results: Results) -> Project:
        redone = {each.condition for each in results}
        return replace(
            project,
            experiments=(*(each for each in project.experiments if each.condition not in redone), *results),
        )

    return state.visit().jobs.start("experiment", Job(key, None, keep), work, ("starts", *METHODS))


def claims(results: Results) -> None:
    """The findings of each experiment that has been run, or else of those that are chosen."""
    conditions = {each.condition for each in results} or {*state.project().studies.experiment.conditions()}
    found = state.memo("findings", results, lambda: findings(results))
    for experiment in sorted(TITLES, key=lambda number: conditions.isdisjoint(EXPERIMENTS[number])):
        title = TITLES[experiment]
        own = [finding for finding in found if finding.claim.experiment == experiment]
        if conditions.isdisjoint(EXPERIMENTS[experiment]):
            st.caption(f"{title} has {len(own)} more findings. Choose it above to test them.")
            continue
        columns = {
            title: [finding.claim.text for finding in own],
            "The paper": [finding.claim.paper for finding in own],
            "Here": [_figure(finding) for finding in own],
            "Verdict": [MARKS[finding.status] for finding in own],
        }
        st.table(columns, border="horizontal", hide_index=True)


def _figure(finding: Finding) -> str:
    caveat = f"  \n:gray[Our reading may be the cause. {finding.caveat}]" if finding.caveat else ""
    return finding.figure + caveat


def _table(make: Any, results: Results) -> pd.DataFrame:
    return state.memo(make.__name__, results, lambda: make(results))


def gains(results: Results) -> None:
    labels = [each.condition.label for each in results]
    chosen = st.session_state.get("condition")
    picked = labels.index(chosen) if chosen in labels else 0
    left, right = st.container(key="gains").columns(2, gap="medium")
    with left:
        st.caption(
            "How much lower the mean cost is than from random starts. A star marks a significant difference. "
            "Click a row to open it."
        )
        figure = gain_heatmap(_table(tables.difference_table, results), picked)
        pickable_chart(
            figure, "Gain by condition", lambda cell: st.session_state.update(condition=labels[cell // 4])
        )
    with right:
        st.selectbox("Condition", labels, key="condition")
        comparison, problem = results[picked].comparison, results[picked].condition.problem()
        distributions(comparison, "The condition's distributions", results[picked].condition.reference_cost())
        best = min(comparison.routines, key=lambda runs: min(runs.costs))
        st.markdown(
            f"**The best layout** · {number(comparison.best_cost)} flow × distance, by {best.routine.label}"
        )
        with plan_slots(problem, 1, across=1)[0]:
            show_plan(problem, best.best, "The condition's best layout", flows=study_flows(problem))


def dominance(results: Results) -> None:
    st.caption("The paper expects the start to matter more where a few links dominate.")
    chart(gain_against_dominance(_table(tables.difference_table, results)), "Gain against flow dominance")


def statistics(results: Results) -> None:
    st.caption("The counterpart of the paper's tables 2 and 4.")
    st.dataframe(
        _table(tables.descriptive_table, results),
        hide_index=True,
        column_config=SUMMARY_COLUMNS,
        alt="Descriptive statistics",
    )


def differences(results: Results) -> None:
    st.caption(
        "The counterpart of tables 3 and 5: paired t-tests with 95% intervals, "
        "corrected for the three pairs of starts."
    )
    config = {
        **dict.fromkeys(("Gain", "Low", "High"), PERCENT),
        "p": st.column_config.NumberColumn(format="%.4f"),
        "Flow dominance": FIGURE,
    }
    st.dataframe(
        _table(tables.difference_table, results),
        hide_index=True,
        column_config=config,
        alt="Relative differences",
    )


def references(results: Results) -> None:
    st.caption("The counterpart of table 6, for the conditions whose best cost is known.")
    st.dataframe(
        _table(tables.reference_table, results),
        hide_index=True,
        column_config={"Gap": PERCENT, "Lowest mean": FIGURE},
        alt="Best costs",
    )


def download(results: Results) -> None:
    csv_button("All runs", partial(tables.experiment_rows, results), "experiment.csv")


TABS = {
    "Gain by condition": gains,
    "Gain against flow dominance": dominance,
    "Statistics": statistics,
    "Differences": differences,
    "Best costs": references,
}

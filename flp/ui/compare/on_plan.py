"""Random against RotLinks starts under the Layout page's search, on a plan in real units."""

from dataclasses import replace
from functools import partial

import streamlit as st

from flp.engines.warmup import stages_for_solving
from flp.engines.workers import Workers
from flp.exports.studies.charts import study_chart
from flp.exports.studies.tables import study_table
from flp.exports.studies.words import outcome
from flp.model.settings import Settings
from flp.project.project import Project
from flp.study.plan_starts import PlanComparison, compare_on_plan
from flp.ui.components.widgets import action, bound, chart, follow
from flp.ui.session import state
from flp.ui.session.jobs import Job
from flp.ui.session.searches import ended_in_time
from flp.ui.studies.finding import logged
from flp.ui.studies.tables import show_outcome, show_table


def plan_comparison() -> None:
    project = state.project()
    problem, searches = project.problem, project.studies.searches
    settings = Settings(runs=searches, seed=project.settings.seed, links=state.links_settings())
    wanted = PlanComparison(problem.key, settings)

    st.subheader("On the plan", anchor=False)
    st.caption("The Layout page's search, from each start, with the real sizes and in the plan's own costs.")
    tools = st.container(horizontal=True, vertical_alignment="bottom")
    with st.container():
        running = follow(state.visit().jobs.current("compare on plan", wanted.inputs))
    found = logged(PlanComparison, wanted.inputs)
    with tools:
        bound(
            st.number_input,
            "Searches from each",
            searches,
            lambda count: state.update_studies(searches=count),
            key="searches",
            step=5,
            width=150,
        )
        action(
            "Compare on the plan",
            partial(_start, wanted),
            type="primary",
            icon=":material/play_arrow:",
            disabled=running or found is not None,
        )
    if found:
        with st.container(border=True):
            show_outcome(outcome(problem, found))
        chart(study_chart(problem, found), "The searches on the plan")
        show_table(study_table(problem, found))


def _start(wanted: PlanComparison) -> None:
    problem = state.problem()

    def work(job: Job, workers: Workers) -> None:
        with ended_in_time(job, searches=2):
            job.value = compare_on_plan(workers, problem, wanted.settings, job.advanced)

    job = Job(wanted.inputs, problem.key, Project.with_study)
    stages = stages_for_solving(problem, replace(wanted.settings, start="rotlinks"))
    state.start_study("compare on plan", job, work, stages)

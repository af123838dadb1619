"""The paper's findings, each with its verdict."""

import streamlit as st

from flp.exports.studies.tables import findings_table
from flp.study.experiments import (
    EXPERIMENTS,
    ROUTINES,
)
from flp.study.findings import NOT_REPRODUCED, NOT_TESTED, REPRODUCED, TOO_FEW_RUNS, Finding, findings
from flp.study.statistics import PLUS_MINUS
from flp.ui.experiments.running import Results
from flp.ui.session import state
from flp.ui.studies.tables import table_buttons

TITLES = {1: "Experiment 1 (lines, grids and loops)", 2: "Experiment 2 (published problems)"}
MARKS = {
    REPRODUCED: f":green-badge[:material/check: {REPRODUCED}]",
    NOT_REPRODUCED: f":orange-badge[:material/close: {NOT_REPRODUCED}]",
    TOO_FEW_RUNS: f":blue-badge[{TOO_FEW_RUNS}]",
    NOT_TESTED: f":gray-badge[{NOT_TESTED}]",
}


def claims(results: Results) -> None:
    """The findings of each experiment that has been run, or else of those that are chosen."""
    design = state.project().studies.experiment
    st.subheader("The paper's findings", anchor=False)
    if design.routines != ROUTINES:
        st.caption("They are tested only when all six of the paper's routines are chosen.")
        return
    st.caption(
        f"“Not reproduced” means that the runs contradict a finding significantly. {PLUS_MINUS} "
        "Our reading of Links was fitted to the paper's 22% and 1.4%, so those two are no independent check."
    )
    conditions = {each.condition for each in results} or set(design.conditions())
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
        with st.container(key=f"stacked-findings-{experiment}"):
            st.table(columns, border="horizontal", hide_index=True)
    with st.container(horizontal=True):
        table_buttons(findings_table(found))


def _figure(finding: Finding) -> str:
    caveat = f"  \n:gray[Our reading may be the cause. {finding.caveat}]" if finding.caveat else ""
    return finding.figure + caveat

"""The paper's findings, each with its verdict."""

import streamlit as st

from flp.study.experiments import (
    EXPERIMENTS,
)
from flp.study.findings import NOT_REPRODUCED, NOT_TESTED, REPRODUCED, TOO_FEW_RUNS, Finding, findings
from flp.ui.experiments.running import Results
from flp.ui.session import state

TITLES = {1: "Experiment 1 (lines, grids and loops)", 2: "Experiment 2 (published problems)"}
MARKS = {
    REPRODUCED: f":green-badge[:material/check: {REPRODUCED}]",
    NOT_REPRODUCED: f":orange-badge[:material/close: {NOT_REPRODUCED}]",
    TOO_FEW_RUNS: f":blue-badge[{TOO_FEW_RUNS}]",
    NOT_TESTED: f":gray-badge[{NOT_TESTED}]",
}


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

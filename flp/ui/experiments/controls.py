"""What the Experiments page is set to run."""

from dataclasses import replace
from typing import Any

import streamlit as st

from flp.samples import FAMILIES, PUBLISHED
from flp.ui.components.widgets import (
    bound,
    seed_input,
)
from flp.ui.session import state

PRESETS = {"Experiment 1": FAMILIES, "Experiment 2": PUBLISHED, "Both": (*FAMILIES, *PUBLISHED)}
FLOORS = {"row": "Row", "square": "Square or rectangle", "ring": "Ring"}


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

"""What the Experiments page is set to run."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from flp.charts.style import shortened
from flp.engines.runs import METHOD_LABELS, START_LABELS
from flp.model.problem import Problem
from flp.model.settings import LinksSettings
from flp.samples import FAMILIES, PUBLISHED
from flp.starts.plots import Plots
from flp.study.experiments import STARTS, flows_alone, own_label
from flp.ui.components.text import literal
from flp.ui.components.widgets import (
    action,
    bound,
    seed_input,
)
from flp.ui.session import state
from flp.ui.studies.dominance import problem_maker

PRESETS = {"Experiment 1": FAMILIES, "Experiment 2": PUBLISHED, "Both": (*FAMILIES, *PUBLISHED)}
FLOORS = {"row": "Row", "square": "Square or rectangle", "ring": "Ring"}
LABEL_LENGTH = 48  # of a button for one of the user's problems


def _change_design(**changes: Any) -> None:
    state.update_studies(experiment=replace(state.project().studies.experiment, **changes))


def experiment_controls() -> None:
    design = state.project().studies.experiment
    preset = next((name for name, samples in PRESETS.items() if set(samples) == set(design.samples)), None)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.segmented_control,
            "Study",
            preset,
            lambda name: _change_design(samples=PRESETS.get(name, design.samples)),
            key="study",
            options=list(PRESETS),
            help="Experiment 1 puts lines, grids and loops of links on three floors. "
            "Experiment 2 does so with four published problems.",
        )
        bound(
            st.number_input,
            "Runs of each routine",
            design.runs,
            lambda runs: _change_design(runs=runs),
            key="experiment runs",
            step=50,
            width=170,
        )
        seed_input(width=130)
        with st.popover("Problems, floors and routines"):
            _subset("The paper's problems", "samples", {name: name for name in PRESETS["Both"]})
            _subset("Floors", "floors", FLOORS)
            _subset(
                "Starts, beside random ones", "starts", {start: START_LABELS[start] for start in STARTS[1:]}
            )
            _subset("Methods", "methods", METHOD_LABELS)
    _own_problems()


def _subset(label: str, field: str, options: Mapping[str, str]) -> None:
    bound(
        st.pills,
        label,
        list(getattr(state.project().studies.experiment, field)),
        lambda chosen: _change_design(**{field: tuple(chosen)}),
        key=field,
        options=list(options),
        format_func=options.get,
        selection_mode="multi",
    )


def _own_problems() -> None:
    own = state.project().studies.experiment.own
    with st.container(horizontal=True, vertical_alignment="center"):
        action(
            "Add the open problem",
            lambda: _add(state.problem(), state.project().settings.links),
            icon=":material/add:",
            help="Its flows go on each floor, with one cell for each facility and your parameters of Links. "
            "To add another problem, open it on the Problem page and come back.",
        )
        problem_maker("Add it", lambda problem: _add(problem, None))
        for number, problem in enumerate(own, start=1):
            label = literal(shortened(own_label(number, problem), LABEL_LENGTH))
            action(
                label,
                partial(_remove, problem),
                icon=":material/close:",
                help="Take it out of the experiment.",
            )


def _add(problem: Problem, chosen: LinksSettings | None) -> None:
    flows = flows_alone(problem)
    links = Plots(flows).links_settings(chosen or problem.links_settings)
    design = state.project().studies.experiment
    others = [each for each in design.own if each.key != flows.key]
    _change_design(own=(*others, replace(flows, links_settings=links)))


def _remove(problem: Problem) -> None:
    _change_design(own=tuple(each for each in state.project().studies.experiment.own if each is not problem))

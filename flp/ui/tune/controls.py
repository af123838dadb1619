"""The ranges of the sweep, and its runs."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from flp.engines.runs import METHOD_LABELS
from flp.study.compare import METHODS
from flp.study.sweep import (
    PARAMETERS,
    Axis,
)
from flp.ui.components.widgets import (
    bound,
    seed_input,
)
from flp.ui.session import state

DECIMALS = 9  # of a range's ends: rounds off the noise of turning a share into a percentage


def _change_design(**changes: Any) -> None:
    state.update_studies(sweep=replace(state.project().studies.sweep, **changes))


def sweep_controls() -> None:
    design = state.project().studies.sweep
    with st.container(horizontal=True, gap="medium"):
        for side, label in (("x", "Across"), ("y", "Up")):
            with st.container(horizontal=True, width=550):
                _axis_controls(side, label, getattr(design, side))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.number_input,
            "Runs in each cell",
            design.runs,
            lambda runs: _change_design(runs=runs),
            key="cell runs",
            step=10,
            width=150,
        )
        bound(
            st.selectbox,
            "RotLinks followed by",
            design.routine.method,
            lambda method: _change_design(method=method),
            key="sweep method",
            options=METHODS,
            format_func=METHOD_LABELS.get,
            disabled=replace(design, method="craft").routine.method != "craft",
            width=170,
        )
        seed_input(width=130)


def _axis_controls(side: str, label: str, axis: Axis) -> None:
    def change(name: str, value: Any) -> None:
        now = getattr(state.project().studies.sweep, side)
        _change_design(
            **{side: Axis.usual(value, now.count) if name == "parameter" else replace(now, **{name: value})}
        )

    bound(
        st.selectbox,
        label,
        axis.parameter,
        partial(change, "parameter"),
        key=f"{side} parameter",
        options=list(PARAMETERS),
        format_func=lambda name: PARAMETERS[name].label,
        width=230,
    )
    scale, unit = (100, " (%)") if PARAMETERS[axis.parameter].is_share else (1, "")

    def change_end(name: str, value: float) -> None:
        change(name, round(value / scale, DECIMALS))

    for name, title in (("low", "From"), ("high", "To")):
        bound(
            st.number_input,
            title + unit,
            round(float(scale * getattr(axis, name)), DECIMALS),
            partial(change_end, name),
            key=f"{side} {name}",
            format="%g",
            width=90,
        )
    bound(
        st.number_input, "Values", axis.count, partial(change, "count"), key=f"{side} count", step=1, width=80
    )

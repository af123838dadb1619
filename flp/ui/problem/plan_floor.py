"""The Floor tab of a plan."""

import streamlit as st

from flp.ui import state
from flp.ui.plan import show_plan
from flp.ui.text import literal


def plan_floor_editor() -> None:
    problem = state.problem()
    show_plan(problem, problem.current or problem.pins, "floor editor", flows=0)
    st.caption(literal(f"{problem.floor_in_words}."))

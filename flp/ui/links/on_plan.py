"""The scatter plot over a plan in real units, and the way from it to the Layout page's search."""

from dataclasses import replace

import plotly.graph_objects as go
import streamlit as st

from flp.charts.scatter import scatter_over_plan
from flp.study.stages import scatter_on_plan
from flp.ui.components.widgets import shared_chart
from flp.ui.session import state
from flp.ui.session.compiling import compiler
from flp.ui.shell import page_of


def plot_over_hall() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(
            "Search from this plot",
            type="primary",
            icon=":material/arrow_forward:",
            icon_position="right",
            help="Each of the Layout page's searches then starts from a plot with these parameters.",
        ):
            _search()
        is_spread = st.toggle(
            "Spread over the floor",
            value=True,
            help="The search takes only the plot's order, from left to right and from bottom to top. "
            "Switch this off to see the plot as the forces leave it.",
        )
        st.caption("Doors and pinned machines, in orange, hold their places. Sizes play no part yet.")
    key = state.links_settings(), state.project().settings.seed, is_spread
    shared_chart("Scatter plot over the hall", state.problem(), key, lambda: _figure(is_spread))


def _figure(is_spread: bool) -> go.Figure:
    problem, seed = state.problem(), state.project().settings.seed
    compiler().wait("starts")
    scatter = state.visit().jobs.workers().call(scatter_on_plan, problem, state.links_settings(), seed)
    return scatter_over_plan(problem, scatter, is_spread)


def _search() -> None:
    """The proposal stays until the search replaces it. Its result goes, or no new search would start."""
    project = state.project()
    settings = replace(project.settings, start="rotlinks")
    state.commit(replace(project, settings=settings, result=None), "the start from the plot")
    st.session_state.search_wanted = True
    st.switch_page(page_of("layout"))

"""Each stage of the run on show, and advice on the parameters."""

import plotly.graph_objects as go
import streamlit as st

from flp.analysis.cost_units import cost_unit
from flp.charts.scatter import cost_by_angle, scatter_plot
from flp.study.animation import later_frames
from flp.study.stages import Stages
from flp.ui.components.plan import plan_slots, show_plan, study_flows
from flp.ui.components.text import literal
from flp.ui.components.widgets import shared_chart
from flp.ui.session import state


def diagnosis(stages: Stages) -> None:
    scatter, links = stages.scatter, state.study_problem().links
    steps, span = f"{scatter.frame_steps[-1]:,} steps", f"{scatter.extent:.0%} of the plane's side"
    advice = []
    if scatter.collapsed:
        advice.append(f"The plot has collapsed to {span}. Raise α, or widen the buffer zone.")
    elif not scatter.settled:
        advice.append(
            f"The plot has not settled after {steps}. It may still be a good start, which Compare tells. "
            "To let it settle, allow more steps in More options, or try another step."
        )
    if scatter.step_used < state.links_settings().step:
        advice.append(f"The step is held at {scatter.step_used:.1%}, or the plot would explode.")
    if (links < 0).any():
        advice.append("Links leaves out keep-apart weights, but every cost counts them.")
    if not (links > 0).any():
        advice.append("Nothing is linked, so the objects only spread out.")
    with st.container():
        if advice:
            st.warning(" ".join(advice), icon=":material/tips_and_updates:")
        else:
            st.success(f"The plot has settled within {steps}, and spans {span}.", icon=":material/check:")


def plots(stages: Stages) -> None:
    problem = state.study_problem()
    left, right = st.columns(2)
    with left:
        st.markdown("**1. The scatter plot.** Play goes on through rotation, snapping and CRAFT.")
        shared_chart("Scatter plot", problem, stages, lambda: _animation(stages))
    with right:
        st.markdown(f"**2. Each rotation, snapped.** The cheapest is {stages.snapped.angle:g}°.")
        snapped = stages.snapped
        shared_chart(
            "Cost against rotation", problem, stages, lambda: cost_by_angle(snapped.angles, snapped.costs)
        )


def _animation(stages: Stages) -> go.Figure:
    problem = state.study_problem()
    return scatter_plot(
        problem, stages.scatter, state.links_settings().buffer, later=later_frames(problem, stages)
    )


def layouts(stages: Stages) -> None:
    problem = state.study_problem()
    steps = ("3. After snapping", stages.start), ("4. After CRAFT", stages.improved)
    for slot, (title, layout) in zip(plan_slots(problem, 2), steps, strict=True):
        with slot:
            st.markdown(f"**{title}** · {literal(cost_unit(problem)(problem.cost(layout)))}")
            show_plan(problem, layout, title[3:], flows=study_flows(problem))

"""What was read, shown back before it replaces anything."""

import numpy as np
import pandas as pd
import streamlit as st

from flp.charts.plan import plan_svg
from flp.charts.view import View
from flp.inputs.tables import Reading
from flp.model.problem import Problem
from flp.ui.components.text import literal
from flp.ui.session import state

REVIEW_COLUMNS = (3, 2)  # the floor, and beside it the summary
HEIGHT = 420  # pixels, of the floor; the notes beside it scroll
_PREVIEW_SIZE = 10
_UNUSED = (
    "Nothing was read",
    "Left out",
    "Columns of",
    "The table in",
    "The chart in",
    "Not found",
)  # how such notes begin
_CORNER = "From \\ To"


def show_summary(reading: Reading) -> None:
    problem = reading.problem
    facilities, links, total = st.columns(3)
    facilities.metric("Facilities", f"{len(problem.facilities):,}")
    links.metric(
        "Links", f"{problem.link_count:,}", help="Pairs of facilities with a flow in either direction."
    )
    total.metric("Total flow", _rounded(problem.total_weight), help="After unit costs and REL weights.")
    unused = [note for note in problem.notes if note.startswith(_UNUSED)]
    assumed = [note for note in problem.notes if note not in unused]
    with st.container(height=HEIGHT if sum(map(len, problem.notes)) > HEIGHT else "content", border=False):
        st.text(f"Floor: {problem.floor_in_words}.")
        if unused:
            st.warning("\n- ".join(["**Not used**", *map(literal, unused)]))
        if assumed:
            st.caption("\n- ".join(["**Assumptions**", *map(literal, assumed)]))


def show_floor_or_flows(problem: Problem) -> None:
    """A plain hall with nothing in it says less than the flows do."""
    is_plain = not problem.floor.is_plan or (len(problem.scene({}).floor) == 1 and not problem.current)
    if is_plain and problem.link_count:
        st.dataframe(_preview(problem), placeholder="", height="content")
        if len(problem.names) > _PREVIEW_SIZE:
            st.caption(f"The first {_PREVIEW_SIZE} of {len(problem.names):,} rows and columns.")
        return

    def drawn() -> tuple[str, int]:
        view = View.of(problem, problem.scene({}))
        return plan_svg(problem, problem.current, flows=0), round(view.width * min(1, HEIGHT / view.height))

    svg, width = state.memo("floor as read", problem, drawn)
    st.image(svg, width=width, alt="The floor as it is read")


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 1e5 else f"{number:,.6g}"


def bullets(sentences: list[str]) -> None:
    st.markdown("\n".join(f"- {literal(sentence)}" for sentence in sentences))


def _preview(problem: Problem) -> pd.DataFrame:
    names = list(problem.names[:_PREVIEW_SIZE])
    weights = problem.weights[:_PREVIEW_SIZE, :_PREVIEW_SIZE]
    return pd.DataFrame(np.where(weights == 0, np.nan, weights), pd.Index(names, name=_CORNER), names)

"""What was read, shown back before it replaces anything."""

import numpy as np
import pandas as pd
import streamlit as st

from flp.inputs.tables import Reading
from flp.model.problem import Problem
from flp.ui.components.text import literal

_PREVIEW_SIZE = 12
_CORNER = "From \\ To"


def show_summary(reading: Reading) -> None:
    problem = reading.problem
    st.markdown("**What was read**")
    bullets([str(table) for table in reading.tables])
    facilities, links, total = st.columns(3)
    facilities.metric("Facilities", f"{len(problem.facilities):,}")
    links.metric(
        "Links", f"{problem.link_count:,}", help="Pairs of facilities with a flow in either direction."
    )
    total.metric("Total flow", _rounded(problem.total_weight), help="After unit costs and REL weights.")
    st.text(f"Floor: {problem.floor_in_words}.")
    if problem.notes:
        st.markdown("**Assumptions**")
        bullets(list(problem.notes))
    st.dataframe(_preview(problem), placeholder="", height="content")
    if len(problem.names) > _PREVIEW_SIZE:
        st.caption(f"The first {_PREVIEW_SIZE} of {len(problem.names):,} rows and columns.")


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if abs(number) >= 1e5 else f"{number:,.6g}"


def bullets(sentences: list[str]) -> None:
    st.markdown("\n".join(f"- {literal(sentence)}" for sentence in sentences))


def _preview(problem: Problem) -> pd.DataFrame:
    names = list(problem.names[:_PREVIEW_SIZE])
    weights = problem.weights[:_PREVIEW_SIZE, :_PREVIEW_SIZE]
    return pd.DataFrame(np.where(weights == 0, np.nan, weights), pd.Index(names, name=_CORNER), names)

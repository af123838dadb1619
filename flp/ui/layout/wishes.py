"""The tab that lists a REL chart's strong wishes, and whether the proposal meets them."""

import pandas as pd
import streamlit as st

from flp.model.layout import Layout
from flp.model.wishes import WISHES
from flp.model.words import titled
from flp.ui.session import state


def wish_list(layout: Layout) -> None:
    problem = state.problem()
    distance = titled("Distance", problem.floor.unit)
    table = pd.DataFrame(
        {
            "Letter": wish.letter,
            "Wish": f"{wish.first} and {wish.second} {WISHES[wish.letter]}",
            "Met": "Yes" if wish.is_met else "No",
            distance: round(wish.distance, 2),
        }
        for wish in problem.wishes(layout)
    )
    if problem.current_cost is not None:
        table["Met today"] = ["Yes" if wish.is_met else "No" for wish in problem.wishes(problem.current)]
    st.dataframe(table.sort_values("Met", kind="stable"), hide_index=True, height="content", alt="The wishes")
    st.caption("Unmet wishes come first. Two that face each other across an aisle are next to each other.")

"""The tab that lists a REL chart's strong wishes, and whether the proposal meets them."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from flp.exports.sentences import wish_rule_in_words
from flp.model.layout import Layout
from flp.model.wishes import WISHES
from flp.model.words import titled
from flp.ui.components.text import literal
from flp.ui.components.widgets import bound
from flp.ui.session import state

DISTANCE_LABELS = {"A": "A is met within", "E": "E is met within", "X": "X is met beyond"}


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
    st.markdown(f"**The wishes**, with the unmet ones first. {literal(wish_rule_in_words(problem))}")
    if problem.floor.by_vehicle:
        _distance_controls()
    st.dataframe(table.sort_values("Met", kind="stable"), hide_index=True, height="content", alt="The wishes")


def _distance_controls() -> None:
    problem = state.problem()
    with st.container(horizontal=True):
        for letter, label in DISTANCE_LABELS.items():
            bound(
                st.number_input,
                titled(label, literal(problem.floor.unit)),
                problem.wish_distances.of(letter, problem.floor.unit),
                partial(_set_distance, letter),
                key=f"wish distance {letter}",
                min_value=0.0,
                step=1.0,
                format="%g",
                width=190,
            )


def _set_distance(letter: str, distance: float) -> None:
    problem = state.problem()
    distances = replace(problem.wish_distances, **{letter.lower(): distance})
    state.edit_problem(replace(problem, wish_distances=distances), f"the distance for {letter}", "page")

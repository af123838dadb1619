"""The answer at the top of the Layout page: what the proposal saves, and over which horizon."""

from typing import Any

import streamlit as st

from flp.analysis.appraisal import reported_cost
from flp.analysis.cost_units import cost_unit
from flp.analysis.horizons import can_weigh_moves
from flp.exports.saving_sentences import headline_of
from flp.exports.sentences import quality_in_words, rooms_in_words
from flp.exports.worth_sentences import horizon_verdict
from flp.model.layout import Layout
from flp.model.words import joined
from flp.ui.components.text import literal
from flp.ui.layout.ideal import known_ideal
from flp.ui.layout.money import horizon_control, period_control, worth_figures
from flp.ui.layout.solving import page_settings, searched_problem
from flp.ui.session import state


def answer(layout: Layout) -> Any:
    """Returns the place beside it for the ideal layout, where the search has weighed move costs."""
    problem = state.problem()
    if not (problem.move_charges and state.project().result):
        _answer(layout)
        return None
    left, right = st.columns([5, 2], gap="medium")
    with left:
        _answer(layout)
    return right


def _answer(layout: Layout) -> None:
    problem = state.problem()
    headline = state.shared_memo("headline", problem, layout, lambda: headline_of(problem, layout))
    st.subheader(literal(headline.answer), anchor=False)
    rooms = state.shared_memo("rooms", problem, layout, lambda: rooms_in_words(problem, layout))
    if detail := joined(headline.detail, rooms):
        st.markdown(literal(detail))
    verdict = ""
    if state.project().proposal_result:
        verdict = state.shared_memo("verdict", problem, layout, lambda: horizon_verdict(problem, layout))
    if caveat := joined(verdict, headline.doubt):
        st.info(literal(caveat), icon=":material/info:")
    worth_figures(layout)
    if can_weigh_moves(problem) or problem.money.horizon is not None:
        _horizon()
    st.caption(_origin(layout))


def _horizon() -> None:
    money = searched_problem().money
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if money.horizon is not None:
            horizon_control(money.horizon)
            st.markdown("The search seeks the greatest gain over this time, after the moves are paid.")
        elif money.period:
            horizon_control(None)
            st.markdown("How soon must the moves pay back? Until you say, their costs are not weighed.")
        else:
            period_control("missing period")
            st.markdown("Which period are the flows for? Until you say, the move costs are not weighed.")


def _origin(layout: Layout) -> str:
    """Markdown that says where the proposal comes from."""
    problem, project = state.problem(), state.project()
    if result := project.proposal_result:
        found = f"Found in {result.seconds:.{2 if result.seconds < 1 else 1}f} s with seed {result.seed}"
        options = "seconds", "seed", "max_moves"
        if any(getattr(result.settings, name) != getattr(page_settings(), name) for name in options):
            found += ", before the options were changed"
        return literal(joined(quality_in_words(problem, result), f"{found}.", *result.notes))
    if layout == known_ideal():
        return "This is the ideal layout, for which the move costs were not weighed."
    if project.result:
        best = project.result.layout
        cost = cost_unit(problem)(
            state.memo("best cost", (problem, best), lambda: reported_cost(problem, best))
        )
        return literal(f"Chosen or changed by hand. The solver's best costs {cost}.")
    return "Not from a search of the problem as it stands. **Find the best layout** may do better."

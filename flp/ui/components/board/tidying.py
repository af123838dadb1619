"""The question that Tidy up asks where it cannot mend a layout nearby."""

import streamlit as st

from flp.analysis.tidying import changed_between, moves_in_words
from flp.ui.components.board.editing import Editing
from flp.ui.components.plan import show_plan
from flp.ui.components.text import literal
from flp.ui.components.widgets import action
from flp.ui.session import state


def tidying_question(editing: Editing) -> None:
    waiting = state.visit().tidyings
    if editing.where not in waiting:
        return
    before, after = waiting[editing.where]
    if before != editing.layout:  # the user has gone on editing
        del waiting[editing.where]
        return

    def accept() -> None:
        if waiting.pop(editing.where, None):
            editing.apply_tidying(after)

    problem = state.problem()
    with st.container(border=True):
        moves = literal(moves_in_words(problem, before, after))
        st.markdown(f"**Tidy up cannot mend this nearby.** It would move {moves}.")
        st.caption("The plan below shows the result, with a dot on all that moves.")
        with st.container(horizontal=True):
            action("Make these moves", accept, editing.where, type="primary")
            action("Leave it as it is", lambda: waiting.pop(editing.where, None), editing.where)
        show_plan(problem, after, f"{editing.where} tidied", marked=changed_between(problem, before, after))

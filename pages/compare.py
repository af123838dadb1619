import streamlit as st

from flp.ui.compare.controls import compare_controls
from flp.ui.compare.on_plan import plan_comparison
from flp.ui.compare.results import best_layouts, findings
from flp.ui.compare.running import current_comparison
from flp.ui.components.parameters import scope_note
from flp.ui.session import state
from flp.ui.studies.frame import study_page

with study_page(
    "Compare",
    "Does a RotLinks start beat a random one on this problem, and how surely? Each is run many times, "
    "under CRAFT and annealing.",
):
    if state.study_problem() is not state.problem():
        plan_comparison()
        st.subheader("On the flows alone", anchor=False)
    scope_note()
    compare_controls()
    if comparison := current_comparison():
        findings(state.study_problem(), comparison)
        best_layouts(state.study_problem(), comparison)

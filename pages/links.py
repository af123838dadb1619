import streamlit as st

from flp.ui.components.parameters import links_sliders, more_links_controls, scope_note
from flp.ui.components.widgets import seed_input
from flp.ui.links.on_plan import plot_over_hall
from flp.ui.links.running import current_stages
from flp.ui.links.stages import diagnosis, layouts, plots
from flp.ui.session import state
from flp.ui.studies.dominance import dominance_line, problem_maker
from flp.ui.studies.frame import study_page

with study_page(
    "Links",
    "The paper's start: linked objects pull together into a scatter plot, which is turned, "
    "snapped to the floor and improved by CRAFT.",
):
    with dominance_line():
        problem_maker("Open it", state.open_problem)
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        links_sliders()
        seed_input(width=130)
        with st.popover("More options"):
            more_links_controls()
    if state.problem().floor.is_plan:
        plot_over_hall()
        st.subheader("The flows alone, step by step", anchor=False)
        scope_note()
    if stages := current_stages():
        diagnosis(stages)
        plots(stages)
        layouts(stages)

import streamlit as st

from flp.ui.components.parameters import scope_note
from flp.ui.studies.frame import study_page
from flp.ui.tune.controls import sweep_controls
from flp.ui.tune.heatmaps import sweep_results
from flp.ui.tune.sweeping import current_sweep
from flp.ui.tune.tuning import tune_for_me

with study_page(
    "Tune", "Which parameters of Links suit this problem? Let the app search, or sweep two of them yourself."
):
    scope_note()
    tune_for_me()

    st.subheader("Sweep two parameters", anchor=False)
    sweep_controls()
    if sweep := current_sweep():
        sweep_results(sweep)

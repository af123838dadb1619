import streamlit as st

from flp.model.errors import InputError
from flp.ui.components.parameters import scope_note
from flp.ui.components.text import show_error
from flp.ui.shell import page
from flp.ui.tune.sweeping import current_sweep, sweep_controls, sweep_results
from flp.ui.tune.tuning import history, tune_for_me

with page(
    "Tune", "Which parameters of Links suit this problem? Let the app search, or sweep two of them yourself."
):
    scope_note()
    tune_for_me()

    st.subheader("Sweep two parameters", anchor=False)
    sweep_controls()
    with st.container():
        try:
            if sweep := current_sweep():
                sweep_results(sweep)
        except InputError as error:  # a wrong range should not hide the history
            show_error(error)

    st.subheader("Settings tried", anchor=False)
    history()

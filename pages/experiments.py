import streamlit as st

from flp.ui.experiments import TABS, claims, current_results, download, experiment_controls
from flp.ui.shell import page
from flp.ui.widgets import open_tab

with page(
    "Experiments",
    "Do the findings of Grobelny and Michalski hold? Rerun their study: six routines on their own problems, "
    "not on yours.",
):
    experiment_controls()
    results = current_results()

    st.subheader("The paper's findings", anchor=False)
    claims(results)
    if results:
        open_tab(TABS, "experiment_tab", results)
        download(results)

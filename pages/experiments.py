import streamlit as st

from flp.ui.components.widgets import open_tab
from flp.ui.experiments.claims import claims
from flp.ui.experiments.controls import experiment_controls
from flp.ui.experiments.results import TABS, download
from flp.ui.experiments.running import current_results
from flp.ui.shell import page

with page(
    "Experiments",
    "Do the findings of Grobelny and Michalski hold? Rerun their study: six routines on their own problems, "
    "not on yours.",
):
    experiment_controls()
    results = current_results()

    st.subheader("The paper's findings", anchor=False)
    st.caption(
        "“Not reproduced” means that the runs contradict a finding significantly; ± gives the 95% interval. "
        "Our reading of Links was fitted to the paper's 22% and 1.4%, so those two are no independent check."
    )
    claims(results)
    if results:
        open_tab(TABS, "experiment_tab", results)
        download(results)

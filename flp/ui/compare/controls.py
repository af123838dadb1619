"""What the Compare page is set to run."""

import streamlit as st

from flp.engines.runs import START_LABELS
from flp.exports.studies.words import links_in_words
from flp.ui.components.parameters import anneal_controls, links_sliders, more_links_controls
from flp.ui.components.widgets import (
    bound,
    seed_input,
)
from flp.ui.session import state


def compare_controls() -> None:
    studies = state.project().studies
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.number_input,
            "Runs of each",
            studies.runs,
            lambda runs: state.update_studies(runs=runs),
            key="runs",
            step=50,
            width=150,
        )
        seed_input(width=130)
        bound(
            st.pills,
            "Also compare",
            list(studies.extra_starts),
            lambda starts: state.update_studies(extra_starts=tuple(starts)),
            key="extra starts",
            options=["links", "spectral"],
            format_func=START_LABELS.get,
            selection_mode="multi",
        )
        with st.popover(f"Links: {links_in_words(state.links_settings())}"):
            links_sliders()
            more_links_controls()
        with st.popover("Annealing"):
            anneal_controls()

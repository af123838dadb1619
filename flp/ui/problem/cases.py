"""The cases that the flows are a mix of: their names and shares."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from flp.editing.edits import with_cases
from flp.ui.components.widgets import action, bound
from flp.ui.problem.drafts import WHERE
from flp.ui.session import state


def cases_editor() -> None:
    if (forecast := state.problem().forecast) is None:
        return
    if not forecast.cases:
        if forecast.products:
            st.caption(
                "These flows add up products' routings. "
                "Changing one changes its products' parts in proportion."
            )
        return
    shares = {case: (case, share) for case, share in forecast.shares.items()}
    for row, (case, part) in enumerate(forecast.cases.items()):
        labels = {"label_visibility": "collapsed" if row else "visible"}
        with st.container(horizontal=True, vertical_alignment="bottom"):
            rename = partial(_rename, shares, case)
            reweigh = partial(_reweigh, shares, case)
            bound(st.text_input, "Case", case, rename, key=f"case {row}", where=WHERE, width=280, **labels)
            figures = {"min_value": 0.0, "step": 1.0, "format": "%g", "width": 140, **labels}
            bound(
                st.number_input,
                "Share",
                forecast.shares[case],
                reweigh,
                key=f"share {row}",
                where=WHERE,
                **figures,
            )
            st.text(f"{part:.0%}", width=45)
            others = {other: each for other, each in shares.items() if other != case}
            if others:
                action("Remove", partial(_apply, others), WHERE, key=f"remove case {row}", type="tertiary")
    st.caption(
        "The flows below are the mix of these cases. Changing one changes it in every case, in proportion."
    )


def _rename(cases: Mapping[str, tuple[str, float]], case: str, name: str) -> None:
    _apply({**cases, case: (name.strip(), cases[case][1])})


def _reweigh(cases: Mapping[str, tuple[str, float]], case: str, share: float) -> None:
    _apply({**cases, case: (case, share)})


def _apply(cases: Mapping[str, tuple[str, float]]) -> None:
    state.edit_problem(with_cases(state.problem(), cases), "the change of cases", WHERE)

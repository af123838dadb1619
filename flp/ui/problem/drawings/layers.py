"""The role of each layer of a drawing, to correct."""

from functools import partial

import streamlit as st

from flp.inputs.cad import vocabulary
from flp.ui.components.widgets import bound
from flp.ui.problem.drawings.draft import DrawingDraft

ROLE_HELP = {
    vocabulary.OUTLINE: "The edge of the floor. With none, the outer walls are.",
    vocabulary.WALLS: "Nothing stands across these lines. The rooms between them stay floor.",
    vocabulary.OBSTACLES: "Nothing stands within these shapes: columns, pits, lifts.",
    vocabulary.STAIRS: "Obstacles that a corridor must meet.",
    vocabulary.DOORS: "They stay free, and flows may name them.",
    vocabulary.AISLES: "They stay free, and flows run along them.",
    vocabulary.ZONES: "Named parts of the floor, at which a facility may have to be.",
    vocabulary.FACILITIES: "Shapes with your facilities' names are today's layout; the rest are obstacles.",
}


def show_roles(draft: DrawingDraft, roles: dict[str, str]) -> None:
    def assign(role: str, layers: list[str]) -> None:
        dropped = {name: vocabulary.BACKGROUND for name, its in roles.items() if its == role}
        draft.roles = draft.roles | dropped | dict.fromkeys(layers, role)

    with st.expander("Correct the layers", icon=":material/layers:", key=draft.key("layers")):
        for slot, (role, explanation) in zip(
            [*st.columns(3), *st.columns(3), *st.columns(3)], ROLE_HELP.items(), strict=False
        ):
            with slot:
                bound(
                    st.multiselect,
                    role.capitalize(),
                    [name for name, its in roles.items() if its == role],
                    partial(assign, role),
                    key=draft.key(role),
                    options=list(roles),
                    placeholder="No layer",
                    help=explanation,
                )
        st.caption("Every other layer shows in the background only.")

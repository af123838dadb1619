"""The preview of a picture or of a PDF's page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from flp.inputs.cad.pictures import Picture, read_picture
from flp.inputs.tables import Context, Reading, ReadOptions, Source, read
from flp.model.plan.floor import plan_of
from flp.ui.components.widgets import bound
from flp.ui.problem.drawings.draft import DrawingDraft

WIDEST, TALLEST = 1000, 400  # pixels


def read_with_picture(
    draft: DrawingDraft, tables: Sequence[Source], options: ReadOptions, context: Context
) -> Reading:
    source = draft.source
    with st.spinner("Reading the picture…"):
        picture = draft.memo(
            "picture", draft.page, lambda: read_picture(source.name, source.data, draft.page)
        )
    if picture.pages > 1:
        bound(
            st.number_input,
            f"Page (of {picture.pages:,})",
            draft.page,
            partial(setattr, draft, "page"),
            key=draft.key("page"),
            min_value=1,
            max_value=picture.pages,
            width=160,
        )
    width, height = picture.size
    st.image(picture.url, width=max(1, min(WIDEST, TALLEST * width // height)), alt="The picture")
    st.caption("It will lie faintly beneath the plan. On the Floor tab, set its scale and then draw over it.")
    inputs = tables, options, context
    return draft.memo("reading", (picture, inputs), lambda: _beneath(picture, *inputs))


def _beneath(picture: Picture, tables: Sequence[Source], options: ReadOptions, context: Context) -> Reading:
    """A floor that is no plan yet becomes one."""
    if not tables and context.base and context.base.floor.is_plan:
        reading = Reading(context.base, (), extends_base=True, holds_flows=False)
    else:
        reading = read(tables, replace(options, building=options.building or "auto"), context)
    background = picture.within(plan_of(reading.problem).bounds)
    if earlier := reading.problem.background:  # the floor is still in that drawing's coordinates
        background = replace(background, unit=earlier.unit, turn=earlier.turn)
    return replace(reading, problem=replace(reading.problem, background=background))

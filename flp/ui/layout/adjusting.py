"""Changing the proposal by hand, with or without a mouse."""

from dataclasses import replace

import streamlit as st

from flp.editing.plan_edits import with_today
from flp.engines.kinds import editor_for
from flp.model.errors import InputError
from flp.model.layout import Cell, Layout, Place
from flp.model.owners import places_of
from flp.model.places import describe_place
from flp.ui.components.widgets import action, bound, start_stages
from flp.ui.session import state
from flp.ui.session.compiling import compiler

WHERE = "plan"


def propose(layout: Layout, step: str) -> None:
    state.visit().jobs.drop("solve")  # its result would overwrite what the user has just chosen
    state.commit(replace(state.project(), layout=layout), step)


def choose(layout: Layout, step: str) -> None:
    """Another layout in place of the proposal, whose edits by hand are kept as a scenario."""
    state.visit().jobs.drop("solve")
    state.commit(replace(state.project().with_edits_kept(), layout=layout.as_proposal()), step)


def make_today(layout: Layout) -> None:
    state.edit_problem(with_today(state.problem(), layout), "making it today's layout", WHERE)


def dragged(origin: Cell, destination: Cell) -> None:
    if (place := places_of(state.problem()).place_at(destination)) is None:
        raise InputError("Nothing can stand on a blocked cell or an aisle.")
    if name := _facility_at(origin):
        _move(name, place)


def toggle_pin(cell: Cell) -> None:
    if name := _facility_at(cell):
        _set_pins(sorted(state.problem().pins.keys() ^ {name}))


def _facility_at(cell: Cell) -> str | None:
    place = places_of(state.problem()).place_at(cell)
    return next(
        (name for name, places in (state.project().layout or Layout()).items() if place in places), None
    )


def _move(name: str, place: Place) -> None:
    compiler().wait(*start_stages())
    editor = editor_for(state.problem())
    layout = state.project().layout or Layout()
    propose(state.visit().jobs.workers().call(editor.drop, layout, name, place), "the move")


def _set_pins(names: list[str]) -> None:
    problem, layout = state.problem(), state.project().layout or Layout()
    pins = {name: problem.pins.get(name) or layout[name] for name in names}
    state.edit_problem(replace(problem, pins=Layout(pins)), "the change of pins", WHERE)


def adjust_controls(layout: Layout) -> None:
    problem = state.problem()
    taken = {place for places in layout.values() for place in places}
    targets = {places[0]: f"Exchange with {name}" for name, places in layout.items()}
    targets |= {
        place: f"Empty: {describe_place(place)}" for place in places_of(problem).places if place not in taken
    }
    free = [name for name in problem.names if name not in problem.pins]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        bound(
            st.multiselect,
            "Pinned where they stand",
            list(problem.pins),
            _set_pins,
            key="pinned",
            where=WHERE,
            options=problem.names,
            placeholder="Pin what is right, then solve again",
        )
        name = st.selectbox("Move", free, index=None, placeholder="A facility", key="moving", width=200)
        options = [place for place in targets if name is None or place not in layout[name]]
        place = st.selectbox(
            "To",
            options,
            index=None,
            format_func=targets.__getitem__,
            placeholder="Another, or an empty place",
            key="target",
            width=260,
        )
        action(
            "Move it", lambda: _move(name or "", place or ""), WHERE, disabled=name is None or place is None
        )

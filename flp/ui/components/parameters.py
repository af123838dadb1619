"""Controls for the parameters of Links, of annealing and of shapes, shared by the pages that use them."""

from dataclasses import replace
from typing import Any

import streamlit as st

from flp.editing.edits import with_shape
from flp.model.settings import SNAPPINGS, UNIT_FORCES, LinksSettings
from flp.ui.components.widgets import action, bound
from flp.ui.session import state

SNAPPING_LABELS = {"nearest": "Nearest empty cell (the paper)", "optimal": "Optimal assignment"}
UNIT_FORCE_LABELS = {"strongest": "The strongest of each step", "one": "A force of 1"}


def scope_note() -> None:
    """What the Links, Tune and Compare pages study, where that is not the problem itself."""
    if state.study_problem() is not state.problem():
        st.caption(
            "The paper's method takes your flows alone, with one cell for each facility, "
            "so its costs are not the plan's. For the best layout, go to Layout."
        )


def use_links(links: LinksSettings | None) -> None:
    state.update_settings(links=links)


def _links_control(widget: Any, label: str, name: str, scale: float = 1, **options: Any) -> None:
    def change(value: Any) -> None:
        use_links(replace(state.links_settings(), **{name: value if scale == 1 else round(value / scale, 6)}))

    value = getattr(state.links_settings(), name)
    value = float(round(value * scale, 4)) if isinstance(options.get("step"), float) else value
    if widget is st.slider:  # a file or a sweep may hold a value past the usual range
        options["max_value"] = max(options["max_value"], value)
    bound(widget, label, value, change, key=name, **options)


def _use_unit_force(unit_force: str) -> None:
    """Suggested parameters are suggested anew, as the step that suits one reading need not suit the other."""
    links = state.links_settings()
    derived = state.methods().plots.links.derived_settings
    is_suggested = links == derived(links.unit_force)
    use_links(derived(unit_force) if is_suggested else replace(links, unit_force=unit_force))


def links_sliders() -> None:
    _links_control(
        st.slider,
        "α, the push outwards",
        "alpha",
        min_value=0.0,
        max_value=1.0,
        step=0.01,
        help="The weight of the force that spreads the objects. "
        "The links pull them together with weight 1 − α.",
    )
    _links_control(
        st.slider,
        "Step",
        "step",
        100,
        min_value=0.1,
        max_value=50.0,
        step=0.1,
        format="%.1f%%",
        help="How far a unit force moves an object in one step, as a share of the plane's side.",
    )
    _links_control(
        st.slider,
        "Buffer zone",
        "buffer",
        100,
        min_value=0.0,
        max_value=25.0,
        step=0.1,
        format="%.1f%%",
        help="A link stops pulling once its objects are this close, as a share of the plane's side.",
    )


def more_links_controls() -> None:
    _links_control(st.number_input, "Step limit", "max_steps", min_value=1, max_value=100_000, step=100)
    _links_control(
        st.number_input,
        "Degrees between rotations",
        "angle",
        min_value=0.5,
        max_value=360.0,
        step=0.5,
        format="%g",
    )
    _links_control(st.selectbox, "Snapping", "snapping", options=SNAPPINGS, format_func=SNAPPING_LABELS.get)
    bound(
        st.selectbox,
        "Unit force",
        state.links_settings().unit_force,
        _use_unit_force,
        key="unit_force",
        options=UNIT_FORCES,
        format_func=UNIT_FORCE_LABELS.get,
        help="The force that moves an object by a whole step, which the paper leaves open. "
        "The strongest, with a step that falls to zero, was fitted to the paper's figures. "
        "Under a force of 1, light links settle slowly.",
    )
    _links_control(
        st.toggle,
        "Keep the plot centred",
        "recentre",
        help="Our reading of the paper. Switched off, the objects drift to one side as a clump.",
    )
    source = "the paper's" if state.problem().links_settings else "the suggested"
    action(
        f"Reset to {source} parameters",
        lambda: use_links(None),
        disabled=state.project().settings.links is None,
    )


def anneal_controls() -> None:
    anneal = state.project().settings.anneal
    controls: dict[str, tuple[str, dict[str, Any]]] = {
        "acceptance": (
            "First acceptance probability",
            {"min_value": 0.001, "max_value": 0.999, "step": 0.05, "format": "%g"},
        ),
        "cooling": ("Cooling factor", {"min_value": 0.01, "max_value": 0.9999, "step": 0.01, "format": "%g"}),
        "temperatures": ("Temperatures", {"min_value": 1, "max_value": 10_000, "step": 10}),
        "trials": ("Exchanges at each, per object", {"min_value": 1, "max_value": 1_000, "step": 1}),
    }
    for name, (label, options) in controls.items():

        def change(value: Any, name: str = name) -> None:
            state.update(settings=state.project().settings.with_parameters({name: value}))

        bound(st.number_input, label, getattr(anneal, name), change, key=name, **options)


def shape_controls(where: str) -> None:
    shape = state.problem().shape

    def control(widget: Any, label: str, name: str, value: Any, **options: Any) -> None:
        def change(new: Any) -> None:
            problem, notes = with_shape(state.problem(), replace(state.problem().shape, **{name: new}))
            state.edit_problem(problem, "the change of shapes", where, notes)

        bound(widget, label, value, change, key=f"shape {name}", where=where, **options)

    control(
        st.number_input,
        "Shape limit",
        "limit",
        float(shape.limit),
        min_value=1.0,
        max_value=10.0,
        step=0.05,
        help="The most that a block's perimeter may be, over that of a square of its area. "
        "A 4 × 1 rectangle has 1.25.",
    )
    control(
        st.toggle,
        "Rectangles only",
        "rectangles",
        shape.rectangles,
        help="Machines given as width × length then keep their size, and may turn.",
    )
    if shape.rectangles:
        control(
            st.number_input,
            "Longest side over shortest, at most",
            "max_aspect",
            float(shape.max_aspect),
            min_value=1.0,
            max_value=100.0,
            step=0.5,
        )

"""The drawing on the page: a drag marks the part to read, and a click picks an outline or a shape."""

from collections.abc import Callable, Sequence

import numpy as np
import shapely
import streamlit as st

from flp.inputs.cad import candidates, vocabulary
from flp.inputs.cad.drawing import Drawing, lines_of, turning
from flp.inputs.cad.dxf import scanned
from flp.inputs.cad.picks import Pick, shape_at, shapes_in
from flp.inputs.cad.roles import LEAST_BUILDING
from flp.inputs.cad.survey import Room
from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.model.units import METRES
from flp.ui.components.mounting import mount
from flp.ui.components.text import literal
from flp.ui.components.widgets import bound
from flp.ui.problem.drawings import preview
from flp.ui.problem.drawings.draft import DrawingDraft
from flp.ui.problem.drawings.preview import Viewport

CLICK_REACH = 4  # pixels
STRAY_SHARE = 0.002  # of a sketch's lines at each side, which may lie far from the rest
LONGEST_LINES = 50  # of a sketch, which are in view however far away they lie
SHAPE_ROLES = {
    "An obstacle": vocabulary.OBSTACLES,
    "A door": vocabulary.DOORS,
    "Nothing": vocabulary.BACKGROUND,
}


def show_sketch(draft: DrawingDraft) -> None:
    """Of a file that is too large to read whole."""

    def sketched() -> tuple[Viewport, str] | None:
        _, scan = scanned(draft.source.data)
        if scan is None or not len(lines := scan.sketch()):
            return None
        most = np.quantile(shapely.get_coordinates(lines), [STRAY_SHARE, 1 - STRAY_SHARE], axis=0)
        longest = lines[np.argsort(-shapely.length(lines))[:LONGEST_LINES]]
        extent = shapely.total_bounds([*shapely.points(most), *longest])
        view = Viewport.around(extent if draft.window is None else draft.window.bounds)
        return view, preview.picture(preview.original(view, lines))

    if sketch := draft.memo("sketch", draft.window, sketched):
        _mount(draft, *sketch, to_file=np.eye(2))
        st.caption("Drag round the part that is the plan. In this sketch, blocks and curves are dots.")


def show_original(draft: DrawingDraft, drawing: Drawing) -> None:
    """Of a drawing that gives no floor."""
    view = _whole_sheet(drawing)
    _mount(draft, view, preview.picture(_original(draft, view, drawing)), _to_file(drawing))
    st.caption("Drag round the part that is the plan.")


def ask_outline(
    draft: DrawingDraft, drawing: Drawing, doubt: str, outlines: Sequence[shapely.Geometry], unit: str
) -> None:
    def choose(rank: int) -> None:
        draft.choose_outline(outlines[rank] if rank else None)

    def click(point: shapely.Point) -> None:
        reach = CLICK_REACH / view.scale
        if around := [rank for rank, outline in enumerate(outlines) if outline.dwithin(point, reach)]:
            choose(min(around, key=lambda rank: outlines[rank].area))

    st.warning(
        literal(f"{doubt} Which is the building? Click it, or drag round the plan."), icon=":material/help:"
    )
    with st.container(horizontal=True):
        for rank, outline in enumerate(outlines):
            label = f"{rank + 1}: {candidates.size_in_words(outline, unit)}"
            st.button(literal(label), on_click=choose, args=(rank,), key=draft.key(f"outline {rank}"))
    view = _whole_sheet(drawing)
    svg = preview.picture(
        _original(draft, view, drawing),
        preview.texts(view, drawing.labels),
        *preview.numbered_outlines(view, outlines),
    )
    _mount(draft, view, svg, _to_file(drawing), click)


def show_floor(draft: DrawingDraft, drawing: Drawing, problem: Problem, rooms: Sequence[Room]) -> None:
    floor = plan_of(problem)
    outline = shapely.transform(floor.outline, lambda points: points / floor.metre)
    view = _whole_sheet(drawing) if draft.shows_sheet else Viewport.around(outline.bounds)

    def click(point: shapely.Point) -> None:
        shape = shape_at(
            draft.memo("shapes", drawing, lambda: shapes_in(drawing)), point, CLICK_REACH / view.scale
        )
        draft.selected = None if shape is draft.selected else shape

    svg = preview.picture(
        draft.memo("understood", (view, problem), lambda: preview.understood(view, problem, rooms)),
        _original(draft, view, drawing),
        "" if draft.selected is None else preview.highlighted(view, draft.selected),
        preview.size_label(candidates.size_in_words(outline, floor.unit)),
    )
    _mount(draft, view, svg, _to_file(drawing), click)
    with st.container(horizontal=True, vertical_alignment="center"):
        if draft.selected is None:
            st.caption(
                "Click a shape to say what it is. Drag round a part to read only that.", width="content"
            )
        else:
            _ask_role(draft, draft.selected, problem)
        if draft.picks and draft.selected is None:
            st.button(
                "Undo the last",
                on_click=setattr,
                args=(draft, "picks", draft.picks[:-1]),
                key=draft.key("unpick"),
            )


def _ask_role(draft: DrawingDraft, shape: shapely.Geometry, problem: Problem) -> None:
    def pick(role: str, name: str = "") -> None:
        draft.picks, draft.selected = (*draft.picks, Pick(shape, role, name)), None

    st.text(f"This shape, {candidates.size_in_words(shape, problem.floor.unit)}, is")
    if shape.area >= LEAST_BUILDING:
        st.button("The outline", on_click=draft.choose_outline, args=(shape,), key=draft.key("is outline"))
    for label, role in SHAPE_ROLES.items():
        st.button(label, on_click=pick, args=(role,), key=draft.key(f"is {role}"))
    if shape.area:
        bound(
            st.selectbox,
            "A machine",
            None,
            lambda name: pick(vocabulary.FACILITIES, name),
            key=draft.key("is machine"),
            options=list(problem.facilities),
            accept_new_options=not problem.link_count,
            placeholder="A machine…",
            label_visibility="collapsed",
            width=150,
        )


def _visible_lines(drawing: Drawing) -> np.ndarray:
    lines = lines_of(layer for layer in drawing.layers if not layer.is_hidden)
    return lines if len(lines) else lines_of(drawing.layers)


def _whole_sheet(drawing: Drawing) -> Viewport:
    return Viewport.around(shapely.total_bounds(_visible_lines(drawing)))


def _original(draft: DrawingDraft, view: Viewport, drawing: Drawing) -> str:
    return draft.memo("original", (view, drawing), lambda: preview.original(view, _visible_lines(drawing)))


def _to_file(drawing: Drawing) -> np.ndarray:
    """The matrix from metres, as the drawing is shown, to the file's own coordinates."""
    return turning(drawing.turn) / METRES[drawing.unit or "m"]


def _mount(
    draft: DrawingDraft,
    view: Viewport,
    svg: str,
    to_file: np.ndarray,
    click: Callable[[shapely.Point], None] | None = None,
) -> None:
    key = draft.key("picture")

    def clicked() -> None:
        if click and (pixels := st.session_state[key].get("point")):
            click(shapely.Point(view.points(pixels)))

    def dragged() -> None:
        if pixels := st.session_state[key].get("window"):
            box = shapely.multipoints(view.points(np.reshape(pixels, (2, 2)))).envelope
            draft.reframe("window", shapely.transform(box, lambda points: points @ to_file))

    mount("drawing", key=key, data={"svg": svg}, on_point_change=clicked, on_window_change=dragged)

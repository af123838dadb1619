"""The widgets that correct a reading. Each shows one of the draft's options and changes it at once."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from flp.inputs.tables import KINDS, ROLES, ReadOptions, Scoped
from flp.inputs.tables.storeys import ALL
from flp.model.units import METRES
from flp.ui.components.text import literal
from flp.ui.problem.upload.draft import Draft

_ENCODINGS = (
    "utf-8",
    "utf-16",
    "cp1252",
    "cp1250",
    "cp1251",
    "cp1254",
    "cp850",
    "mac-roman",
    "cp932",
    "gb18030",
)
_AUTOMATIC = "As found"


def show_weighting(draft: Draft) -> None:
    """The choices that change the weights, shown only where the files call for them."""
    options = draft.options
    if len(draft.storeys) > 1 and options.storey:
        storeys = [*draft.storeys, ALL]
        st.radio(
            "One storey is planned at a time",
            storeys,
            index=storeys.index(options.storey) if options.storey in storeys else None,
            format_func=lambda storey: "They are one floor" if storey == ALL else literal(storey),
            horizontal=True,
            **_bound(draft, "storey"),
        )
    if "symmetric" in draft.settings:
        is_list = all(table.kind not in ("chart", "bare-chart") for table in draft.tables)
        st.radio(
            "The same figure both ways counts",
            ("once", "both"),
            index=int((options.symmetric or ("both" if is_list else "once")) == "both"),
            format_func={"once": "Once for the pair", "both": "In both directions"}.__getitem__,
            horizontal=True,
            **_bound(draft, "symmetric"),
        )
    if "cases" in draft.settings:
        st.radio(
            "The flow tables are",
            (False, True),
            index=int(options.cases is not None),
            format_func={False: "Added up", True: "Cases, such as this year and next"}.__getitem__,
            horizontal=True,
            help="Cases start with equal shares. Change those, and their names, under Flows.",
            **_bound(draft, "cases", convert=lambda are_cases: () if are_cases else None),
        )
    if "rel_weights" in draft.settings:
        for column, (letter, weight) in zip(st.columns(6), options.rel_weights.items(), strict=True):
            binding = _bound(
                draft, "rel_weights", letter, lambda new, letter=letter: {**options.rel_weights, letter: new}
            )
            column.number_input(f"Weight of {letter}", value=float(weight), step=1.0, format="%g", **binding)
    if "rel_share" in draft.settings:
        binding = _bound(draft, "rel_share", convert=lambda percent: percent / 100)
        st.slider(
            "Share of the REL ratings", 0, 100, round(100 * options.rel_share), format="%d%%", **binding
        )


def show_corrections(draft: Draft) -> None:
    with st.expander("More corrections", icon=":material/tune:", key=f"upload_corrections_{id(draft)}"):
        for number, source in enumerate(draft.sources):
            st.markdown(f"**{literal(source.name)}**")
            _file_corrections(draft, number)
        _general_corrections(draft)
        st.button(
            "Undo all corrections",
            on_click=draft.use,
            args=(ReadOptions(),),
            disabled=draft.options == ReadOptions(),
        )


def _file_corrections(draft: Draft, number: int) -> None:
    source, options = draft.sources[number], draft.options
    scope = (source.name,)
    columns = iter(st.columns(3))
    if len(sheets := draft.sheets_of(source)) > 1:
        binding = _bound_within(draft, "sheet", scope, number, list)
        next(columns).multiselect(
            "Sheets", sheets, values_in(options.sheet, scope), placeholder="All", **binding
        )
    binding = _bound_within(draft, "range", scope, number, lambda text: text.replace(",", " ").split())
    ranges = ", ".join(values_in(options.range, scope))
    next(columns).text_input(
        "Range", ranges, placeholder=_AUTOMATIC, help="Such as B4:H10, with the headers.", **binding
    )
    if not any(table.file == source.name for table in draft.tables):
        kind_box(next(columns), draft, scope, f"file{number}", None)
        binding = _bound_within(draft, "columns", scope, number, _roles_in)
        roles = ", ".join(values_in(options.columns, scope))
        st.text_input(
            "Columns' roles", roles, placeholder="from=A, to=B, flow=Trips", help=", ".join(ROLES), **binding
        )


def kind_box(
    place: Any, draft: Draft, scope: tuple[str, ...], name: object, found: str | None, **options: Any
) -> None:
    kind = next(iter(values_in(draft.options.kind, scope)), found)
    place.selectbox(
        "Kind of table",
        list(KINDS),
        index=list(KINDS).index(kind) if kind else None,
        format_func=lambda kind: KINDS[kind][0].upper() + KINDS[kind][1:],
        placeholder=_AUTOMATIC,
        **_bound_within(draft, "kind", scope, name, lambda kind: [kind] if kind else []),
        **options,
    )


def _general_corrections(draft: Draft) -> None:
    options = draft.options
    first, second, third = st.columns(3)
    for place, label, option, choices in (
        (first, "Decimal mark", "decimal", ("point", "comma")),
        (second, "Encoding", "encoding", _ENCODINGS),
    ):
        index = choices.index(value) if (value := getattr(options, option)) else None
        place.selectbox(label, choices, index, placeholder=_AUTOMATIC, **_bound(draft, option))
    if "building" in draft.settings:
        units = list(METRES)
        index = units.index(options.unit) if options.unit else None
        third.selectbox(
            "Unit, where none is stated", units, index, placeholder=draft.unit, **_bound(draft, "unit")
        )
        binding = _bound(draft, "building", convert=lambda text: text.strip().lower() or None)
        first.text_input("Building", options.building or "", placeholder="Such as 42 x 24", **binding)
    if "cell_size" in draft.settings:
        binding = _bound(draft, "cell_size")
        third.number_input(
            "Cell size", value=options.cell_size, format="%g", placeholder=_AUTOMATIC, **binding
        )


def _bound(
    draft: Draft, option: str, name: object = "", convert: Callable[..., Any] = lambda value: value
) -> dict[str, Any]:
    """The arguments that make a widget set an option."""
    key = draft.key(f"{option}{name}")
    return {"key": key, "on_change": lambda: draft.correct(**{option: convert(st.session_state[key])})}


def _bound_within(
    draft: Draft, option: str, scope: tuple[str, ...], name: object, convert: Callable[[Any], list[str]]
) -> dict[str, Any]:
    """The same for an option that has values for each file or table."""
    return _bound(
        draft, option, name, lambda value: replaced(getattr(draft.options, option), scope, convert(value))
    )


def values_in(entries: Sequence[Scoped], scope: tuple[str, ...]) -> list[str]:
    return [entry.value for entry in entries if entry.scope == scope]


def replaced(entries: Sequence[Scoped], scope: tuple[str, ...], values: list[str]) -> tuple[Scoped, ...]:
    return (
        *(entry for entry in entries if entry.scope != scope),
        *(Scoped(value, scope) for value in values),
    )


def _roles_in(text: str) -> list[str]:
    return ["=".join(map(str.strip, part.split("=", 1))) for part in text.split(",") if part.strip()]

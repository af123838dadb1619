"""Pieces that several pages use."""

import time
from collections import Counter
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

import plotly.graph_objects as go
import streamlit as st

from flp.engines.estimate import check_affordable, duration
from flp.engines.warmup import stages_for
from flp.model.problem import Problem
from flp.ui.components.text import show_error
from flp.ui.session import limits, state
from flp.ui.session.compiling import MESSAGE, compiler
from flp.ui.session.jobs import Job, is_crowded
from flp.ui.session.turns import TURNS

if TYPE_CHECKING:
    import pandas as pd

POLL_SECONDS = 0.5
QUICK_SECONDS = 0.6  # work that ends within this shows no progress bar at all
# Under a crowd, each poll takes time from the work, and little work is quick enough to wait for.
CROWDED_POLL_SECONDS = 2.0
CROWDED_PREVIEW_POLL_SECONDS = 5.0  # where the page opens with a plan, which each poll draws again
CROWDED_QUICK_SECONDS = 0.15
# Studies estimated to take less run without a button; more is allowed where the page would be empty.
AUTOMATIC_SECONDS, FIRST_AUTOMATIC_SECONDS = 1.5, 15
PERCENT = st.column_config.NumberColumn(format="percent")


def bound(
    widget: Callable[..., Any],
    label: str,
    value: Any,
    change: Callable[[Any], object],
    *,
    key: str,
    where: str = "page",
    **options: Any,
) -> None:
    """A widget that shows `value` and hands the user's new one to `change`.

    The value is its default, and a widget that disagrees with it is made anew. So it is right after a
    page switch, an undo, a link and a refusal, and in a closed popover, which misses a set session state.
    """
    makes = st.session_state.setdefault("widget makes", Counter())
    if st.session_state.get(f"{key} {makes[key]}", value) != value:
        makes[key] += 1
    make = makes[key]

    def changed() -> None:
        # A browser that lags behind sends the values of widgets that have since been replaced.
        if make == makes[key] and (new := st.session_state[f"{key} {make}"]) != value:
            with state.refusals(where):
                change(new)

    if widget == st.selectbox:
        options["index"] = None if value is None else list(options["options"]).index(value)
    else:
        options["default" if "options" in options else "value"] = value
    widget(label, key=f"{key} {make}", on_change=changed, **options)


def action(label: str, do: Callable[[], object], where: str = "page", **options: Any) -> None:
    """A button whose work is done before the page is drawn again."""

    def clicked() -> None:
        with state.refusals(where):
            do()

    st.button(label, on_click=clicked, **options)


def seed_input(**options: Any) -> None:
    bound(
        st.number_input,
        "Seed",
        state.project().settings.seed,
        lambda seed: state.update_settings(seed=seed),
        key="seed",
        min_value=0,
        step=1,
        help="The same seed gives the same result. All pages share it.",
        **options,
    )


def chart(figure: go.Figure, name: str, **options: Any) -> Any:
    """`name` describes the chart to screen readers, and names its PNG."""
    config = {
        "displaylogo": False,
        "toImageButtonOptions": {"format": "png", "filename": name, "scale": 2},
        "modeBarButtons": [["toImage", "resetScale2d"]],
    }
    return st.plotly_chart(figure, config=config, alt=name, **{"key": name} | options)


class FinishedFigure(go.Figure):
    """Streamlit asks for a figure's content at each drawing, and Plotly would copy all of it each time."""

    def __init__(self, figure: go.Figure) -> None:
        super().__init__(_validate=False)
        self._content = figure.to_dict()

    def to_dict(self) -> dict[str, Any]:
        return self._content


def shared_chart(name: str, problem: Problem, key: object, make: Callable[[], go.Figure]) -> None:
    """A chart that is made once for each problem and key, as by `state.shared_memo`."""
    chart(state.shared_memo(f"chart {name}", problem, key, lambda: FinishedFigure(make())), name)


def pickable_chart(figure: go.Figure, name: str, pick: Callable[[int], object]) -> None:
    """`pick` gets the number of the cell that is clicked."""

    def picked() -> None:
        if points := st.session_state[name].selection.points:
            pick(int(points[0]["y"]) * len(figure.layout.xaxis.tickvals) + int(points[0]["x"]))

    chart(figure, name, on_select=picked, selection_mode="points")


def run_or_offer(
    job: Job | None,
    start: Callable[[], Job],
    label: str,
    core_seconds: float,
    *,
    is_first: bool,
    is_done: Callable[[], bool],
    live: Callable[[Job], object] | None = None,
    is_logged: bool = True,
) -> bool:
    """Start a quick study unasked, and offer a button for a long one. Returns whether it is running."""
    seconds = core_seconds / limits.workers()
    was_stopped = job is not None and (job.cancel.is_set() or job.error is not None)
    is_quick = seconds <= (FIRST_AUTOMATIC_SECONDS if is_first else AUTOMATIC_SECONDS)
    # Looking through a colleague's study log should add nothing to it.
    is_only_reading = is_logged and state.is_as_received() and bool(state.project().log.entries)
    with st.container():
        if not is_done() and (job is None or job.collected):
            check_affordable(core_seconds, limits.workers())
            if is_quick and not was_stopped and not is_only_reading:
                job = start()
        if follow(job, live):
            return True
        if not is_done():
            action(
                f"{label} (about {duration(seconds)})", start, type="primary", icon=":material/play_arrow:"
            )
    return False


def csv_button(label: str, table: Callable[[], "pd.DataFrame"], file_name: str) -> None:
    from flp.exports.coordinates import csv_bytes  # it brings pandas, which the first page does not need

    st.download_button(
        f"{label} (.csv)",
        lambda: csv_bytes(table()),
        file_name,
        "text/csv",
        on_click="ignore",
        icon=":material/download:",
    )


def follow(job: Job | None, live: Callable[[Job], object] | None = None) -> bool:
    """Show a job's progress and Cancel, or its error. Returns whether it is still running.

    `live` draws the results so far.
    """
    if job is None:
        return False
    quick = CROWDED_QUICK_SECONDS if is_crowded() else QUICK_SECONDS
    wait = job.began + quick - time.monotonic()
    if wait > 0 and not job.done.is_set():
        TURNS.give_way()
    if not job.collected and job.done.wait(max(0.0, wait)):
        state.collect_jobs()
    if job.collected:
        if job.error:
            show_error(job.error)
        return False

    @st.fragment(run_every=_poll_seconds(job))
    def poll() -> None:
        if job.done.is_set():
            st.rerun()
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            st.progress(min(1.0, job.share or 0.0), text=_status(job))
            st.button(
                "Cancel",
                on_click=job.cancel.set,
                icon=":material/stop:",
                disabled=job.cancel.is_set(),
                key=f"cancel {id(job)}",
            )
        if live:
            with TURNS.take():
                live(job)

    poll()
    return True


def _poll_seconds(job: Job) -> float:
    if not is_crowded():
        return POLL_SECONDS
    return CROWDED_PREVIEW_POLL_SECONDS if job.preview else CROWDED_POLL_SECONDS


def _status(job: Job) -> str:
    if job.share is None and not job.status:
        return MESSAGE if compiler().is_awaited() else "Working…"
    if job.status or not job.share:
        return job.status or "Running…"
    left = (time.monotonic() - job.began) * (1 - job.share) / job.share
    return f"{job.share:.0%} done, about {duration(left)} left"


def start_stages(*methods: str) -> tuple[str, ...]:
    """The stages of compiling that runs of these methods need on the visitor's problem."""
    return stages_for(state.problem(), *methods)


def open_tab(sections: Mapping[str, Callable[..., None]], key: str, *arguments: Any) -> None:
    """Tabs, of which only the open one is computed."""
    for tab, section in zip(
        st.tabs(list(sections), key=key, on_change="rerun"), sections.values(), strict=True
    ):
        if tab.open:
            with tab:
                section(*arguments)

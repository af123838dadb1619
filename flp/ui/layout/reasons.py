"""The tab that says why a layout saves: its vehicles, its main flows, and any flow on the plan."""

from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import streamlit as st

from flp.analysis.fleet import has_vehicles
from flp.analysis.reasons import routes_of
from flp.charts.costs import MAX_POINTS, distance_intensity, flows_by_cost
from flp.exports.saving_sentences import handling_in_words
from flp.exports.saving_tables import flow_sums, named_layouts, vehicle_table
from flp.exports.worth_sentences import price_sums
from flp.model.arrays import Floats
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import number
from flp.ui.components.board import show_board
from flp.ui.components.plan import plan_slots, show_plan
from flp.ui.components.text import literal
from flp.ui.components.widgets import FinishedFigure, bound, chart
from flp.ui.layout.wishes import wish_list
from flp.ui.session import state

CHART, CHOICE = "Distance and intensity", "flows on the plan"
VEHICLE, PRODUCT, FLOW = "Vehicle", "Product", "Flow"


class Choice(NamedTuple):
    """What is shown alone on the plan. Only a flow has a target."""

    kind: str
    name: str
    target: str = ""

    def __str__(self) -> str:
        return f"{self.name} → {self.target}" if self.kind == FLOW else f"{self.kind}: {self.name}"


NOTHING = Choice("", "")


def reasons(layout: Layout) -> None:
    problem = state.problem()
    if problem.has_flows:
        _vehicles(problem, layout)
        _sums(problem, layout)
        _every_flow(problem, layout)
    if problem.strong_ratings:
        wish_list(layout)
    elif not problem.has_flows:
        st.markdown("Nothing travels between the facilities, so there are no flows to show.")


def _vehicles(problem: Problem, layout: Layout) -> None:
    if has_vehicles(problem):
        words = state.shared_memo("handling", problem, layout, lambda: handling_in_words(problem, layout))
        st.markdown(f"**The vehicles.** {literal(words)}")
        table = state.shared_memo("vehicle table", problem, layout, lambda: vehicle_table(problem, layout))
        _show_table(table, "The vehicles", text_columns=2)


def _sums(problem: Problem, layout: Layout) -> None:
    sums = state.shared_memo("flow sums", problem, layout, lambda: flow_sums(problem, layout))
    st.markdown(f"**{sums.title}**")
    _show_table(sums.table, sums.title, text_columns=len(sums.table.columns) - 1)
    if prices := price_sums(problem):
        st.caption("  \n".join(map(literal, prices)))


def _show_table(table: pd.DataFrame, name: str, text_columns: int) -> None:
    figures = {
        column: st.column_config.TextColumn(alignment="right") for column in table.columns[text_columns:]
    }
    st.dataframe(table, hide_index=True, height="content", column_config=figures, alt=name)


def _every_flow(problem: Problem, layout: Layout) -> None:
    choices = state.shared_memo("flow choices", problem, layout, lambda: _choices(problem, layout))
    choice = st.session_state.get(CHOICE, NOTHING)
    if choice not in choices:
        choice = NOTHING
    trips = _trips_of(problem, choice)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.markdown(
            "**Every flow.** In a good layout no heavy flow goes far. Click one to see its way below."
        )
        bound(
            st.selectbox,
            "Show alone on the plan",
            choice,
            _choose,
            key="flow choice",
            options=[NOTHING, *choices],
            format_func=lambda each: (
                "Choose a flow, a product or a vehicle" if each == NOTHING else str(each)
            ),
            width=340,
        )
    pairs = {(i, j) for _, i, j in np.argwhere(trips).tolist()}
    figure = state.shared_memo(
        CHART, problem, (layout, pairs), lambda: FinishedFigure(distance_intensity(problem, layout, pairs))
    )
    chart(figure, CHART, on_select=partial(_clicked, problem.names), selection_mode="points")
    if choice != NOTHING:
        _plans(problem, layout, choice, trips)


def _choices(problem: Problem, layout: Layout) -> list[Choice]:
    vehicles = [each.name for each in problem.fleet] if len(problem.fleet) > 1 else []
    products = problem.forecast.products if problem.forecast else []
    return [
        *(Choice(VEHICLE, name) for name in vehicles),
        *(Choice(PRODUCT, name) for name in products),
        *(Choice(FLOW, each.source, each.target) for each in flows_by_cost(problem, layout, MAX_POINTS)),
    ]


def _trips_of(problem: Problem, choice: Choice) -> Floats:
    if choice.kind == PRODUCT:
        return problem.parts.trips_of(lambda stream: stream.product == choice.name)
    is_chosen = np.zeros(problem.parts.trips.shape, bool)
    if choice.kind == VEHICLE:
        is_chosen[[each.name for each in problem.fleet].index(choice.name)] = True
    elif choice.kind == FLOW:
        is_chosen[:, problem.index[choice.name], problem.index[choice.target]] = True
    return np.where(is_chosen, problem.parts.trips, 0.0)


def _choose(choice: Choice) -> None:
    st.session_state[CHOICE] = choice


def _clicked(names: tuple[str, ...]) -> None:
    if points := st.session_state[CHART].selection.points:
        source, target = points[0]["customdata"]
        _choose(Choice(FLOW, names[source], names[target]))


def _plans(problem: Problem, layout: Layout, choice: Choice, trips: Floats) -> None:
    layouts = named_layouts(problem, layout)
    slots = st.columns(len(layouts)) if problem.floor.is_plan else plan_slots(problem, len(layouts))
    each_trip = "a trip" if choice.kind == FLOW else "a trip, on average"
    for slot, (name, shown) in zip(slots, layouts.items(), strict=True):
        distance = (trips * problem.floor.trip_distances(problem, shown)).sum() / (trips.sum() or 1.0)
        length = f"{number(distance)} {problem.floor.length_unit}"
        routes = routes_of(problem, shown, trips)
        with slot:
            st.markdown(f"**{name}** · {literal(length)} {each_trip}")
            if problem.floor.is_plan:
                show_board(problem, shown, f"{name} routes", "view", routes=routes)
            else:
                show_plan(problem, shown, f"{name} routes", routes=routes)

"""The one place for money and units, and the figures that they give a proposal."""

from dataclasses import replace
from typing import Any

import streamlit as st

from flp.analysis.appraisal import appraise
from flp.analysis.cost_units import rate_unit
from flp.analysis.horizons import USUAL_HORIZONS, has_move_costs, with_usual_horizon, without_horizon
from flp.exports.worth_sentences import key_figures
from flp.model.layout import Layout
from flp.ui.components.text import literal
from flp.ui.components.widgets import bound
from flp.ui.session import state

PERIODS = ("year", "quarter", "month", "week", "day", "shift", "hour")
LONGEST_WORD = 20
WIDTH = 190


def money_controls() -> None:
    problem = state.problem()
    with st.popover("Money and units", icon=":material/payments:"):
        with st.container(horizontal=True):
            _word("One unit of flow is a", "flow_unit", "trip, pallet, tonne…")
            period_control("period")
        with st.container(horizontal=True):
            if not problem.parts.is_priced:
                label = f"Rate for one {literal(rate_unit(problem))}"
                _figure(label, "rate", problem.money.rate, "It turns every cost into money. 0 is none.")
            _word("Currency", "currency", "€, $, CHF…")
        if problem.parts.is_priced:
            st.caption("Costs come from the vehicles' speeds and costs per hour, on the Problem page.")
        if not has_move_costs(problem):
            st.caption(
                "For an outlay and a payback time, give move costs on the Problem page, under **Facilities**."
            )


def period_control(key: str) -> None:
    period = state.problem().money.period
    bound(
        st.selectbox,
        "Flows are for one",
        period,
        _set_period,
        key=key,
        width=WIDTH,
        options=list(dict.fromkeys(("", *PERIODS, period))),
        format_func=lambda each: each or "(not stated)",
    )


def horizon_control(horizon: float | None) -> None:
    label = f"Horizon, in {literal(state.problem().money.period or 'period')}s"
    _figure(label, "horizon", horizon, "The time over which the saving counts against the move costs.")


def _word(label: str, field: str, examples: str) -> None:
    bound(
        st.text_input,
        label,
        getattr(state.problem().money, field),
        lambda word: _change(field, {field: word.strip()}),
        key=field,
        width=WIDTH,
        max_chars=LONGEST_WORD,
        placeholder=examples,
    )


def _figure(label: str, field: str, value: float | None, meaning: str) -> None:
    """A field that starts with a number cannot be emptied, so 0 stands for none as well."""
    bound(
        st.number_input,
        label,
        value and float(value),
        lambda figure: _change(field, {field: figure or None}),
        key=field,
        width=WIDTH,
        step=value / 10 if value and field == "rate" else 1.0,
        format="%g",
        min_value=0.0,
        placeholder="None",
        help=meaning,
    )


def _set_period(period: str) -> None:
    """The usual horizon stays three years, in whatever period it is counted."""
    money = state.problem().money
    is_usual = money.horizon == USUAL_HORIZONS.get(money.period)
    _change("period", {"period": period, "horizon": None if is_usual else money.horizon})


def _change(field: str, changes: dict[str, Any]) -> None:
    problem = state.problem()
    edited = replace(problem, money=replace(problem.money, **changes))
    if edited.rate is None and problem.rate is not None:  # or flow × distance would count as money
        edited = without_horizon(edited)
    if field in ("period", "rate", "horizon"):
        edited = with_usual_horizon(edited)
    state.edit_problem(edited, f"the change of {field.replace('_', ' ')}", "page")


def worth_figures(layout: Layout) -> None:
    """Only where there is money to speak of: the headline has the rest."""
    problem = state.problem()
    worth = state.shared_memo("worth", problem, layout, lambda: appraise(problem, layout))
    if worth and worth.moved and problem.has_flows and (problem.rate is not None or has_move_costs(problem)):
        with st.container(horizontal=True, gap="large"):
            for label, figure in key_figures(problem, worth):
                st.metric(literal(label), literal(figure), width="content")

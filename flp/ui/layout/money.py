"""The one place for money and units, and the figures that they give a proposal."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from flp.analysis.appraisal import appraise
from flp.analysis.cost_units import rate_unit
from flp.exports.worth_sentences import has_move_costs, key_figures
from flp.model.layout import Layout
from flp.ui.components.text import literal
from flp.ui.components.widgets import bound
from flp.ui.session import state

PERIODS = ("year", "quarter", "month", "week", "day", "shift", "hour")
LONGEST_WORD = 20


def money_controls() -> None:
    problem = state.problem()
    money = problem.money

    def control(widget: Any, label: str, field: str, value: object, **options: Any) -> None:
        bound(widget, label, value, partial(_change, field), key=field, width=190, **options)

    word = partial(control, st.text_input, max_chars=LONGEST_WORD)
    figure = partial(_figure, control)
    with st.popover("Money and units", icon=":material/payments:"):
        with st.container(horizontal=True):
            word("One unit of flow is a", "flow_unit", money.flow_unit, placeholder="trip, pallet, tonne…")
            control(
                st.selectbox,
                "Flows are for one",
                "period",
                money.period,
                options=list(dict.fromkeys(("", *PERIODS, money.period))),
                format_func=lambda period: period or "(not stated)",
            )
        with st.container(horizontal=True):
            figure(
                f"Rate for one {literal(rate_unit(problem))}",
                "rate",
                money.rate,
                "It turns every cost into money.",
            )
            word("Currency", "currency", money.currency, placeholder="€, $, CHF…")
        figure(
            f"Horizon, in {literal(money.period or 'period')}s",
            "horizon",
            money.horizon,
            "The search then makes only the moves that pay back within it.",
        )
        if not has_move_costs(problem):
            st.caption(
                "For an outlay and a payback time, give move costs on the Problem page, under **Facilities**."
            )


def _figure(control: Any, label: str, field: str, value: float | None, meaning: str) -> None:
    """A field that starts with a number cannot be emptied, so 0 stands for none as well."""
    options = {"format": "%g", "min_value": 0.0, "placeholder": "None", "help": f"{meaning} 0 is none."}
    step = value / 10 if value and field == "rate" else 1.0
    control(st.number_input, label, field, value and float(value), step=step, **options)


def _change(field: str, value: Any) -> None:
    problem = state.problem()
    changes: dict[str, Any] = {field: value.strip() if isinstance(value, str) else value or None}
    edited = replace(problem, money=replace(problem.money, **changes))
    state.edit_problem(edited, f"the change of {field.replace('_', ' ')}", "page")


def worth_figures(layout: Layout) -> None:
    """Only where there is money to speak of: the headline has the rest."""
    problem = state.problem()
    worth = appraise(problem, layout)
    if worth and worth.moved and problem.has_flows and (problem.rate is not None or has_move_costs(problem)):
        with st.container(horizontal=True, gap="large"):
            for label, figure in key_figures(problem, worth):
                st.metric(literal(label), literal(figure), width="content")

"""The period and the currency that headers such as “Annual volume” and “Move cost ($)” state."""

from dataclasses import replace

from flp.inputs.tables.joining.state import JoinState
from flp.inputs.tables.sheet import listed, text_of
from flp.inputs.tables.travel_words import currency_in, period_in
from flp.model.money import Money


def joined_money(state: JoinState) -> Money:
    money = state.base.money if state.base else Money()
    periods = list(dict.fromkeys(filter(None, map(period_in, _texts(state, "flow")))))
    currencies = list(
        dict.fromkeys(filter(None, map(currency_in, _texts(state, "move-cost", "hourly-cost"))))
    )
    for noun, stated in (("periods", periods), ("currencies", currencies)):
        if len(stated) > 1:
            state.notes.append(f"The tables state different {noun}, {listed(stated)}. Nothing was converted.")
    if len(periods) == 1:
        money = replace(money, period=periods[0])
    if len(currencies) == 1:
        money = replace(money, currency=currencies[0])
    for period in filter(None, map(period_in, _texts(state, "hours"))):
        if money.period not in ("", period):
            state.notes.append(f"The vehicles' hours are for a {period}, but the flows for a {money.period}.")
    return money


def _texts(state: JoinState, *roles: str) -> list[str]:
    """The header and the first cell of each column with one of these roles."""
    return [
        f"{table.headers.get(column, '')} {text_of(table.texts(column)[0])}"
        for table in state.tables
        for column in table.columns_for(*roles)
    ]

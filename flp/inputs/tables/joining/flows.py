"""The flows and REL ratings of all the tables, between the roster's names."""

from itertools import product

import numpy as np

from flp.inputs.tables.joining.forecast import forecast_of
from flp.inputs.tables.joining.state import JoinState
from flp.inputs.tables.joining.weights import Blend, blend, read_pairs, with_unit_costs
from flp.model.errors import InputError


def joined_weights(state: JoinState) -> Blend:
    """The weights, and the cases and products that they are made of."""
    roster, weights, options = state.roster, state.weights, state.options
    names = tuple(roster.names)
    by_table = {pairs: roster.spread(pairs.values, numbers) for pairs, numbers in state.numbers.items()}
    nothing = np.zeros((len(names), len(names)))
    flows = sum((by_table[pairs] for pairs in weights.flows), nothing)
    forecast = forecast_of({pairs: state.numbers[pairs] for pairs in weights.flows}, names, options.cases)
    if state.base and not state.holds_flows:
        flows = roster.spread(state.base.weights, range(len(state.base.names)))
        new_names = {old: [new] for old, new in zip(state.base.names, names, strict=False)}
        forecast = state.base.forecast and state.base.forecast.regrouped(names, new_names)
    if len(weights.flows) > 1:
        state.settings.add("cases")
    if forecast and options.cases is not None:
        flows = forecast.weights()
        shares = zip(weights.flows, forecast.cases.items(), strict=True)
        mix = "; ".join(f"“{case}” {share:.0%}, from {pairs.table.title}" for pairs, (case, share) in shares)
        state.notes.append(f"The flow tables were read as cases: {mix}.")
    elif len(weights.flows) > 1:
        state.notes.append(f"The flows of {len(weights.flows)} tables were added up.")
    if costs := state.table_of("unit-costs"):
        if costed := [pairs.table for pairs in weights.flows if pairs.costed]:
            raise InputError(f"Both {costed[0].title} and {costs.title} give unit costs. Leave one out.")
        flows = with_unit_costs(flows, read_pairs(costs, options), roster)
    ratings = sum((by_table[pairs] for pairs in weights.ratings), nothing)
    blended = blend(flows, forecast, names, ratings, options.rel_share, state.notes)
    if state.base and not state.holds_flows:
        return blended._replace(flow_share=state.base.flow_share)
    return blended


def joined_letters(state: JoinState, copies: dict[str, list[str]]) -> tuple[tuple[str, str, str], ...]:
    """The REL letter of each rated pair, which holds for all copies of its two facilities."""
    names = state.roster.names
    rated = [
        (names[numbers[first]], names[numbers[second]], letter)
        for pairs, numbers in state.numbers.items()
        for first, second, letter in pairs.letters
    ]
    if state.base and not state.holds_flows:
        rated += state.base.ratings
    every = (
        (*pair, letter) for first, second, letter in rated for pair in product(copies[first], copies[second])
    )
    return tuple(dict.fromkeys(every))

"""What a move is worth, how sure that is, and what it rests on, in words."""

import numpy as np

from flp.analysis.appraisal import Appraisal, appraise
from flp.analysis.cost_units import cost_unit, money_unit, periods, rate_unit, significant, travel_unit
from flp.analysis.differences import faults_of_staying
from flp.analysis.horizons import has_move_costs
from flp.analysis.move_order import MoveStep
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import counted, joined, listed, number
from flp.study.stress import TRIALS, Stress

PRICE_DIGITS = 5


def key_figures(problem: Problem, worth: Appraisal, *, signed: bool = False) -> list[tuple[str, str]]:
    """The saving, and with move costs the outlay and what follows from it, as labels and figures.

    A loss has a label of its own, or if `signed` a minus, as a column of a table needs.
    """
    money, unit = problem.money, cost_unit(problem)
    if signed or worth.saving >= 0:
        figures = [("Saving", unit.difference(worth.today, worth.cost))]
    else:
        figures = [("Extra cost", unit.difference(worth.cost, worth.today))]
    if has_move_costs(problem):
        figures.append(("Outlay", money_unit(money)(worth.outlay)))
        if problem.price is not None:
            figures.append(("Payback", _payback(problem, worth)))
    if worth.gain is not None and money.horizon is not None:
        # From the figures as they are written, so that a reader's own sum comes out the same.
        saving = unit.rounded(worth.today) - unit.rounded(worth.cost) if problem.rate else worth.saving
        gain = money.horizon * saving - worth.outlay
        label, amount = ("Gain", gain) if signed or gain >= 0 else ("Loss", -gain)
        horizon = periods(money, money.horizon, exact=True)
        figures.append((f"{label} over {horizon}", money_unit(money, rounded=True)(amount)))
    return figures


def _payback(problem: Problem, worth: Appraisal) -> str:
    if not worth.moved:
        return ""
    if worth.payback is None:
        return "never"
    return "at once" if worth.payback == 0 else periods(problem.money, worth.payback)


def worth_in_words(problem: Problem, layout: Layout) -> str:
    """Empty where nothing moves, or where moves cost nothing."""
    if (worth := appraise(problem, layout)) is None or not worth.outlay:
        return ""
    outlay = f"The moves cost {money_unit(problem.money)(worth.outlay)}"
    if not problem.has_flows:
        return f"{outlay}. Ratings are not money, so there is no payback time."
    if problem.price is None:
        return f"{outlay}; a payback time needs a rate."
    if worth.payback is None:
        return f"{outlay}, and never pay back."
    saving = cost_unit(problem).difference(worth.today, worth.cost)
    return f"{outlay}, save {saving}, and pay back in {periods(problem.money, worth.payback)}."


def horizon_verdict(problem: Problem, layout: Layout) -> str:
    """Of the best layout that a search under a horizon has found. Empty where its moves pay."""
    worth, horizon = appraise(problem, layout), problem.money.horizon
    if worth is None or worth.gain is None or worth.gain > 0 or horizon is None or not problem.move_charges:
        return ""
    within = f"within {periods(problem.money, horizon, exact=True)}"
    if not worth.moved:
        return f"No move was found that pays back {within}, so everything stays."
    faults = faults_of_staying(problem)
    if faults and not problem.faults(layout):
        at_fault = {name for fault in faults for name in fault.names}
        mending = sum(problem.facilities[name].needs.move_cost for name in worth.moved if name in at_fault)
        return (
            f"No plan was found that keeps every rule and pays back {within}. "
            f"Today's layout breaks {counted(len(faults), 'rule')}, and these moves mend that. "
            f"Moving the facilities at fault takes {money_unit(problem.money)(mending)} of the outlay."
        )
    return f"No plan was found that pays back {within}."


def parking_in_words(order: list[MoveStep]) -> str:
    if parked := [move.name for move in order if move.to_parking]:
        return f"{listed(parked, 12)} must be parked meanwhile, to free a place for others."
    return "Nothing has to be parked meanwhile."


def stress_in_words(problem: Problem, stress: Stress) -> str:
    what = "flow" if problem.has_flows else "weight"
    if stress.products:
        what = "product's volume"
    opening = f"With each {what} up to {stress.variation:.0%} higher or lower, the proposal"
    leads = f"the best of the {len(stress.names)} layouts compared in {_trials(stress.leads[0])}."
    if not stress.against_today:
        return f"{opening} is {leads} It was compared with {listed(stress.names[1:])}."
    money, unit, (low, high) = problem.money, cost_unit(problem), stress.middle()
    parts = [f"{opening} still beats today's layout in {_trials(stress.beats_today)}."]
    if low > 0 and problem.has_flows:
        parts.append(f"In nine of ten it saves between {unit.short(low)} and {unit(high)}.")
    if stress.charges[0] and money.horizon is not None and problem.has_flows:
        parts.append(
            f"It pays back within {periods(money, money.horizon, exact=True)} in {_trials(stress.repays)}."
        )
    if len(stress.names) > 1:
        parts.append(f"{'After move costs, it' if stress.charges.any() else 'It'} is {leads}")
    return " ".join(parts)


def assumptions(problem: Problem, max_moves: int | None) -> list[str]:
    money, forecast = problem.money, problem.forecast
    said = [_flows_in_words(problem)]
    if forecast and forecast.cases:
        shares = ", ".join(f"“{case}” {share:.0%}" for case, share in forecast.cases.items())
        said.append(f"The flows are a mix of cases: {shares}.")
    if money.rate is not None and problem.has_flows and not problem.parts.is_priced:
        said.append(f"One {rate_unit(problem)} costs {money_unit(money)(money.rate)}.")
    said += price_sums(problem)
    if has_move_costs(problem) and problem.current_cost is not None:
        movable = (each for name, each in problem.facilities.items() if name not in problem.pins)
        free = [each.name for each in movable if not each.needs.move_cost]
        weighed = (
            "No horizon is set, so the search did not weigh the move costs."
            if money.horizon is None
            else f"Move costs are weighed against {periods(money, money.horizon, exact=True)} of flow."
        )
        unpriced = f" Moving {listed(free)} is taken to cost nothing." if free else ""
        said.append(f"{weighed} Each is paid once; parking and interest are not counted.{unpriced}")
    if max_moves is not None:
        said.append(f"At most {counted(max_moves, 'facility', 'facilities')} may move.")
    if problem.pins:
        said.append(f"Pinned: {listed(list(problem.pins), 8)}.")
    return [*said, f"Floor: {problem.floor_in_words}."]


def price_sums(problem: Problem) -> list[str]:
    """How each vehicle's price comes about. Empty unless vehicles are priced."""
    if not problem.parts.is_priced or not problem.has_flows:
        return []
    unit, money = problem.floor.length_unit, money_unit(problem.money)
    return [
        f"{each.name}: {money(each.cost_per_hour or 0.0)} an hour"
        f" × (1 + {each.empty_return:.0%} empty return)"
        f" ÷ ({number(each.speed or 0.0)} {unit}/min × 60) = {price_in_words(problem, each.price or 0.0)}"
        f" for each loaded {unit}."
        for each in problem.fleet
    ]


def price_in_words(problem: Problem, price: float) -> str:
    """With enough digits that a sum on a calculator comes out as it is written."""
    figure = np.format_float_positional(significant(price, PRICE_DIGITS), trim="-")
    return money_unit(problem.money).in_full(figure)


def _flows_in_words(problem: Problem) -> str:
    if not problem.has_flows:
        pairs = counted(problem.link_count, "pair")
        return f"{pairs} of facilities have a weight. The cost is each one's weight × its distance."
    flows = problem.parts.flows
    pairs = counted(int(np.triu(flows + flows.T, 1).astype(bool).sum()), "pair")
    words = (
        f"{pairs} of facilities have a flow, {joined(number(flows.sum()), travel_unit(problem).per)} in all"
    )
    if problem.forecast and problem.forecast.products:
        words += f", from the routings of {counted(len(problem.forecast.products), 'product')}"
    if problem.parts.is_priced:
        words += ". The cost is that of driving: each one's trips × its distance × its vehicle's price."
    else:
        words += ". The cost is each one's flow × its distance."
    if not problem.parts.is_all_flows:
        words += " Ratings and wishes to keep apart steer the search, and count in no cost or saving."
    return words


def _trials(count: int) -> str:
    return f"all {TRIALS:,} trials" if count == TRIALS else f"{count:,} of {TRIALS:,} trials"

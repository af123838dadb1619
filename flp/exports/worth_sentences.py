"""What a move is worth, how sure that is, and what it rests on, in words."""

from flp.analysis.appraisal import Appraisal, appraise
from flp.analysis.cost_units import cost_unit, money_unit, periods, rate_unit, travel_unit
from flp.analysis.move_order import Move
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import counted, listed, number
from flp.study.stress import TRIALS, Stress


def key_figures(problem: Problem, worth: Appraisal, *, signed: bool = False) -> list[tuple[str, str]]:
    """The saving, and with move costs the outlay and what follows from it, as labels and figures.

    A loss has a label of its own, or if `signed` a minus, as a column of a table needs.
    """
    money, unit, once = problem.money, cost_unit(problem), money_unit(problem.money)
    figures = [
        ("Saving", unit(worth.saving)) if signed or worth.saving >= 0 else ("Extra cost", unit(-worth.saving))
    ]
    if has_move_costs(problem):
        figures.append(("Outlay", once(worth.outlay)))
        if money.price is not None:
            payback = "never" if worth.payback is None else periods(money, worth.payback)
            figures.append(
                ("Payback", "" if not worth.moved else "at once" if worth.payback == 0 else payback)
            )
    if worth.gain is not None and money.horizon is not None:
        label, amount = ("Gain", worth.gain) if signed or worth.gain >= 0 else ("Loss", -worth.gain)
        horizon = periods(money, money.horizon, exact=True)
        figures.append((f"{label} over {horizon}", money_unit(money, rounded=True)(amount)))
    return figures


def has_move_costs(problem: Problem) -> bool:
    return any(needs.move_cost for needs in problem.needs.values())


def worth_in_words(problem: Problem, layout: Layout) -> str:
    """Empty where nothing moves, or where moves cost nothing."""
    if (worth := appraise(problem, layout)) is None or not worth.outlay:
        return ""
    outlay = f"The moves cost {money_unit(problem.money)(worth.outlay)}"
    if problem.money.price is None:
        return f"{outlay}; a payback time needs a rate."
    if worth.payback is None:
        return f"{outlay}, and never pay back."
    saving = cost_unit(problem)(worth.saving)
    return f"{outlay}, save {saving}, and pay back in {periods(problem.money, worth.payback)}."


def parking_in_words(order: list[Move]) -> str:
    if parked := [move.name for move in order if move.to_parking]:
        return f"{listed(parked, 12)} must be parked meanwhile, to free a place for others."
    return "Nothing has to be parked meanwhile."


def stress_in_words(problem: Problem, stress: Stress) -> str:
    what = "product's volume" if stress.products else "weight" if problem.ratings else "flow"
    opening = f"With each {what} up to {stress.variation:.0%} higher or lower, the proposal"
    leads = f"the best of the {len(stress.names)} layouts compared in {_trials(stress.leads[0])}."
    if not stress.against_today:
        return f"{opening} is {leads}"
    money, unit, (low, high) = problem.money, cost_unit(problem), stress.middle()
    parts = [f"{opening} still beats today's layout in {_trials(stress.beats_today)}."]
    if low > 0 and not problem.ratings:
        parts.append(f"In nine of ten it saves between {unit.short(low)} and {unit(high)}.")
    if stress.charges[0] and money.horizon is not None:
        parts.append(
            f"It pays back within {periods(money, money.horizon, exact=True)} in {_trials(stress.repays)}."
        )
    if len(stress.names) > 1:
        parts.append(f"{'After move costs, it' if stress.charges.any() else 'It'} is {leads}")
    return " ".join(parts)


def assumptions(problem: Problem, max_moves: int | None) -> list[str]:
    money, forecast = problem.money, problem.forecast
    total = " ".join(filter(None, [number(problem.total_weight), travel_unit(problem).per]))
    flows = f"{counted(problem.link_count, 'pair')} of facilities have a flow, {total} in all"
    if problem.ratings:
        flows = (
            f"{counted(problem.link_count, 'pair')} of facilities have a weight, as a REL chart rates them"
        )
    if forecast and forecast.products:
        flows += f", from the routings of {counted(len(forecast.products), 'product')}"
    said = [f"{flows}. The cost is each one's {'weight' if problem.ratings else 'flow'} × its distance."]
    if forecast and forecast.cases:
        shares = ", ".join(f"“{case}” {share:.0%}" for case, share in forecast.cases.items())
        said.append(f"The flows are a mix of cases: {shares}.")
    if money.rate is not None:
        said.append(f"One {rate_unit(problem)} costs {money_unit(money)(money.rate)}.")
    if has_move_costs(problem) and problem.current_cost is not None:
        free = [name for name, each in problem.facilities.items() if not each.needs.move_cost]
        weighed = (
            "No horizon is set, so the search did not weigh the move costs."
            if money.horizon is None
            else f"Move costs are weighed against {periods(money, money.horizon, exact=True)} of flow."
        )
        unpriced = f" Moving {listed(free)} is taken to cost nothing." * bool(free)
        said.append(f"{weighed} Each is paid once; parking and interest are not counted.{unpriced}")
    if max_moves is not None:
        said.append(f"At most {counted(max_moves, 'facility', 'facilities')} may move.")
    if problem.pins:
        said.append(f"Pinned: {listed(list(problem.pins), 8)}.")
    return [*said, f"Floor: {problem.floor_in_words}."]


def _trials(count: int) -> str:
    return f"all {TRIALS:,} trials" if count == TRIALS else f"{count:,} of {TRIALS:,} trials"

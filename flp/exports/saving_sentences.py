"""The saving as a headline, and how far it depends on the measure, in words."""

from typing import NamedTuple

from flp.analysis.appraisal import Appraisal, appraise, reported_cost
from flp.analysis.cost_units import cost_unit, periods
from flp.analysis.cross_check import Costs, CrossCheck, cross_check
from flp.analysis.fleet import loading_cost
from flp.exports.sentences import cost_in_words, wishes_in_words
from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.words import counted, joined


class Headline(NamedTuple):
    """`doubt` says why the answer is a range. It and `detail` may be empty."""

    answer: str
    detail: str = ""
    doubt: str = ""


def headline_of(problem: Problem, layout: Layout) -> Headline:
    """The saving leads where it is a range, or where vehicles are priced. With no flows, the wishes do."""
    cost, wishes = cost_in_words(problem, layout), wishes_in_words(problem, layout)
    if wishes and not problem.has_flows:
        return Headline(wishes, cost)
    worth = appraise(problem, layout)
    if worth is None or not worth.moved or worth.saving <= 0:
        return Headline(cost, wishes)
    measured = Costs(worth.today, worth.cost)
    check = cross_check(problem, layout)
    least, most = check.extremes if check else (measured, measured)
    doubt = _doubt(problem, worth, check) if check else ""
    loading = loading_cost(problem)
    is_range = _saving(problem, least) != _saving(problem, most)
    if not is_range and loading is None:
        return Headline(cost, wishes, doubt)

    unit = cost_unit(problem)
    answer = f"This layout saves {_saving(problem, most)}"
    if is_range:
        lowest = _saving(problem, least).removesuffix(unit.per).strip()
        answer = f"This layout saves between {lowest} and {_saving(problem, most)}"
    if loading is not None:
        shares = [f"{each.saving / (worth.today + loading):.1%}" for each in (least, most)]
        answer += f", which is {' to '.join(dict.fromkeys(shares))} of the whole cost of handling"
    return Headline(f"{answer}.", joined(cost.replace("This layout", "It", 1), wishes), doubt)


def _saving(problem: Problem, costs: Costs) -> str:
    return cost_unit(problem).difference(costs.today, costs.proposed)


def _doubt(problem: Problem, worth: Appraisal, check: CrossCheck) -> str:
    reasons = []
    if check.differs_much:
        reasons.append(
            f"The saving depends on how trips are measured: it is {_saving(problem, check.measured)} "
            f"along their routes, but {_saving(problem, check.along_axes)} along the axes "
            "between the same stops."
        )
    if check.blocked:
        reasons.append(_blocked_in_words(problem, check))
    least = check.extremes[0].saving
    if worth.payback and problem.price is not None and least < check.measured.saving:
        payback = "never pay back"
        if least > 0:
            payback = f"pay back in {periods(problem.money, worth.outlay / (least * problem.price))}"
        reasons.append(f"At the lower figure, the moves {payback}.")
    return joined(*reasons)


def _blocked_in_words(problem: Problem, check: CrossCheck) -> str:
    share = 1 - check.with_way.today / check.measured.today
    return (
        f"In today's layout a vehicle has no way for {counted(check.blocked, 'flow')}, "
        f"so {share:.1%} of today's cost is a guess. "
        f"The other flows save {_saving(problem, check.with_way)}."
    )


def plainer_measure_in_words(problem: Problem, layout: Layout) -> str:
    """Empty where flows have no routes, or nothing moves."""
    check = cross_check(problem, layout)
    if check is None:
        return ""
    unit, plain = cost_unit(problem), check.along_axes
    return (
        "Under a plainer measure, along the axes between the same stops and through whatever is in the way, "
        f"today's layout costs {unit.short(plain.today)} and this one {unit.short(plain.proposed)}. "
        f"That saves {_saving(problem, plain)}, against {_saving(problem, check.measured)} along the routes."
    )


def handling_in_words(problem: Problem, layout: Layout) -> str:
    """Empty unless vehicles are priced."""
    loading = loading_cost(problem)
    if loading is None:
        return ""
    unit = cost_unit(problem)
    words = (
        f"Loading and unloading cost {unit(loading)} in any layout. "
        f"With the driving, the whole cost of handling is {unit.short(whole_cost(problem, layout))}"
    )
    if problem.moved(layout):
        words += f", against {unit.short(whole_cost(problem, problem.current))} today"
    return f"{words}."


def whole_cost(problem: Problem, layout: Layout) -> float:
    """Of priced vehicles: driving and loading as they are written, so that the three figures add up."""
    unit = cost_unit(problem)
    return unit.rounded(reported_cost(problem, layout)) + unit.rounded(loading_cost(problem) or 0.0)

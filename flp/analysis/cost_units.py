"""What a cost is counted in, and how it is written. Every page, chart and export asks here."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal

from flp.model.money import Money
from flp.model.problem import Problem
from flp.model.units import METRES, symbol_of
from flp.model.words import joined, number

LONGER_UNITS = {"m": "km", "ft": "mi"}
LONGER_FROM = 10_000  # of total flow: over the tens of metres of any building, that is a hundred km or more
TRIPS = ("trip", "trips")  # trips × distance is just the distance travelled
MONEY_DIGITS, TRAVEL_DIGITS = 3, 4  # a rate is seldom known better, nor a forecast
MONTHS_UP_TO = 2  # years: a shorter time is written in months


@dataclass(frozen=True)
class CostUnit:
    """A cost of 1 is `factor` of this unit.

    `digits` rounds away decimals, but never whole units, so that figures which stand together add up.
    With no `digits`, figures are exact, as a benchmark needs.
    """

    name: str
    per: str = ""  # such as "a year"
    factor: float = 1.0
    digits: int | None = None
    is_prefix: bool = False  # as "€" is

    @property
    def label(self) -> str:
        return f"{self.name or 'money'} {self.per}".strip()

    def titled(self, what: str) -> str:
        """For an axis or a column."""
        return f"{what} ({self.label})"

    def rounded(self, cost: float) -> float:
        """The figure that is written for a cost."""
        return float(self.figure(cost).replace(",", ""))

    def figure(self, cost: float) -> str:
        value = cost * self.factor
        if self.digits is None or not math.isfinite(value):
            return number(value)
        if abs(value) >= 10 ** (self.digits - 1):
            return number(round(value))
        return number(significant(value, self.digits))

    def short(self, cost: float) -> str:
        """For a cost beside one that has been written in full."""
        return self._prefixed(self.figure(cost))

    def __call__(self, cost: float) -> str:
        return self.in_full(self.figure(cost))

    def difference(self, first: float, second: float) -> str:
        """In full: the first cost less the second, as a reader gets it from the two written figures."""
        return self.in_full(self.remainder(first, second))

    def remainder(self, whole: float, *parts: float) -> str:
        """The figure that makes the written parts add up to the written whole."""
        exact = Decimal(repr(self.rounded(whole))) - sum(Decimal(repr(self.rounded(each))) for each in parts)
        return f"{exact.normalize():,f}"

    def _prefixed(self, figure: str) -> str:
        if not self.is_prefix:
            return figure
        sign = "-" if figure.startswith("-") else ""
        return f"{sign}{self.name}{figure.removeprefix('-')}"

    def in_full(self, figure: str) -> str:
        return joined(self._prefixed(figure), "" if self.is_prefix else self.name, self.per)


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def cost_unit(problem: Problem) -> CostUnit:
    """Of `reported_cost`: money where the cost has a rate, and else travel."""
    if problem.rate is None:
        return travel_unit(problem)
    money = problem.money
    return replace(money_unit(money, rounded=True), per=_per(money.period or "period"), factor=problem.rate)


def money_unit(money: Money, *, rounded: bool = False) -> CostUnit:
    """For a sum that is paid once."""
    is_symbol = bool(money.currency) and not money.currency[-1].isalnum()
    return CostUnit(money.currency, digits=MONEY_DIGITS if rounded else None, is_prefix=is_symbol)


def travel_unit(problem: Problem, *, exact: bool = False) -> CostUnit:
    """Flow × distance. If `exact`, in the floor's own unit and with every digit."""
    floor, money = problem.floor, problem.money
    length = floor.length_unit
    factor = 1.0
    symbol = symbol_of(floor.unit)
    if symbol in LONGER_UNITS and problem.parts.flows.sum() >= LONGER_FROM and not exact:
        length = LONGER_UNITS[symbol]
        factor = METRES[symbol] / METRES[length]
    digits = TRAVEL_DIGITS if floor.unit and not exact else None
    if problem.ratings and not problem.has_flows:
        return CostUnit(f"weight × {length}", "", factor, digits)
    if not (money.flow_unit and floor.unit):
        name = f"{money.flow_unit or 'flow'} × {length}"
    elif money.flow_unit.lower() in TRIPS:
        name = length
    else:
        name = f"{money.flow_unit}-{length}"
    return CostUnit(name, _per(money.period), factor, digits)


def flow_label(problem: Problem) -> str:
    """For an axis or a column of flows."""
    return (
        "Weight"
        if problem.ratings and not problem.has_flows
        else f"Flow {_per(problem.money.period)}".strip()
    )


def rate_unit(problem: Problem) -> str:
    """What the rate is the price of."""
    return travel_unit(problem, exact=True).name


def periods(money: Money, count: float, *, exact: bool = False) -> str:
    """Such as "2.5 years".

    Unless `exact`, it is rounded up, so that a payback never looks shorter than it is.
    """
    period = money.period or "period"
    if not exact:
        count, period = _rounded_up(count, period)
    figure = number(count)
    return f"{figure} {period}" if figure == "1" else f"{figure} {period}s"


def _rounded_up(count: float, period: str) -> tuple[float, str]:
    if period == "year" and count < MONTHS_UP_TO:
        months = max(1, math.ceil(12 * count - 1e-9))
        return (months, "month") if months % 12 else (months // 12, "year")
    step = min(1.0, 10.0 ** (math.floor(math.log10(count)) - 1)) if count > 0 else 1.0  # two digits
    return math.ceil(count / step - 1e-9) * step, period


def _per(period: str) -> str:
    if not period:
        return ""
    return f"an {period}" if period.startswith((*"aeiou", "hour")) else f"a {period}"

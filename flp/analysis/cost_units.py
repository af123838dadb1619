"""What a cost is counted in, and how it is written. Every page, chart and export asks here."""

import math
from dataclasses import dataclass, replace

from flp.model.grid.floor import GridFloor
from flp.model.money import Money
from flp.model.problem import Problem
from flp.model.units import METRES, symbol_of
from flp.model.words import number

LONGER_UNITS = {"m": "km", "ft": "mi"}
LONGER_FROM = 10_000  # of total flow: over the tens of metres of any building, that is a hundred km or more
TRIPS = ("trip", "trips")  # trips × distance is just the distance travelled
MONEY_DIGITS, TRAVEL_DIGITS = 3, 4  # a rate is seldom known better, nor a forecast


@dataclass(frozen=True)
class CostUnit:
    """A cost of 1 is `factor` of this unit. With no `digits`, figures are exact, as a benchmark needs."""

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

    def figure(self, cost: float) -> str:
        value = cost * self.factor
        return number(value if self.digits is None else significant(value, self.digits))

    def short(self, cost: float) -> str:
        """For a cost beside one that has been written in full."""
        figure = self.figure(cost)
        return "-" * figure.startswith("-") + self.name * self.is_prefix + figure.lstrip("-")

    def __call__(self, cost: float) -> str:
        return " ".join(filter(None, [self.short(cost), self.name * (not self.is_prefix), self.per]))


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def cost_unit(problem: Problem) -> CostUnit:
    """Money where there is a rate, and else travel."""
    money = problem.money
    if money.rate is None:
        return travel_unit(problem)
    return replace(money_unit(money, rounded=True), per=_per(money.period or "period"), factor=money.rate)


def money_unit(money: Money, *, rounded: bool = False) -> CostUnit:
    """For a sum that is paid once."""
    is_symbol = bool(money.currency) and not money.currency[-1].isalnum()
    return CostUnit(money.currency, digits=MONEY_DIGITS if rounded else None, is_prefix=is_symbol)


def travel_unit(problem: Problem, *, exact: bool = False) -> CostUnit:
    """Flow × distance. If `exact`, in the floor's own unit and with every digit."""
    floor, money, factor = problem.floor, problem.money, 1.0
    in_cells = isinstance(floor, GridFloor) and floor.cell_size == 1
    length = floor.unit or ("cells" if in_cells else "distance")
    symbol = symbol_of(floor.unit)
    if symbol in LONGER_UNITS and problem.total_weight >= LONGER_FROM and not exact:
        length = LONGER_UNITS[symbol]
        factor = METRES[symbol] / METRES[length]
    if not (money.flow_unit and floor.unit):
        name = f"{money.flow_unit or ('weight' if problem.ratings else 'flow')} × {length}"
    else:
        name = length if money.flow_unit.lower() in TRIPS else f"{money.flow_unit}-{length}"
    return CostUnit(name, _per(money.period), factor, TRAVEL_DIGITS if floor.unit and not exact else None)


def flow_label(problem: Problem) -> str:
    """For an axis or a column of flows."""
    return "Weight" if problem.ratings else f"Flow {_per(problem.money.period)}".strip()


def rate_unit(problem: Problem) -> str:
    """What the rate is the price of."""
    return travel_unit(problem, exact=True).name


def periods(money: Money, count: float, *, exact: bool = False) -> str:
    """Such as "2.5 years". Unless `exact`, less than two years is counted in whole months."""
    period = money.period or "period"
    if period == "year" and count < 2 and not exact:
        if (months := max(1, math.ceil(12 * count - 1e-9))) % 12:
            count, period = months, "month"
        else:
            count = months // 12
    figure = number(count if exact else significant(count, 2) if count < 100 else round(count))
    return f"{figure} {period}" + "s" * (figure != "1")


def _per(period: str) -> str:
    return period and ("an " if period.startswith((*"aeiou", "hour")) else "a ") + period

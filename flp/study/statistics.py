"""Summaries of runs, and tests of their differences.

Run k of every routine has the same seed, so differences get a paired t-test. Where several pairs are
compared, Bonferroni's correction widens both the p-values and the intervals.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import scipy  # its special.stdtr is Student's t; scipy.stats takes half a second to import

from flp.engines.runs import Routine
from flp.model.arrays import Floats
from flp.model.problem import Problem
from flp.model.words import number
from flp.study.compare import Comparison

LEVEL = 0.05
LEAST_P_SHOWN = 0.001
ROUNDING = 1e-11  # a relative difference below this is noise of floating-point sums
PLUS_MINUS = "± gives the 95% confidence interval."
Costs = Sequence[float] | Floats


@dataclass(frozen=True)
class Summary:
    best: float
    mean: float
    error: float  # the standard error of the mean
    margin: float  # half the width of the mean's 95% interval
    share_at_best: float

    @property
    def with_margin(self) -> str:
        if math.isnan(self.margin):
            return number(self.mean)
        return f"{number(self.mean)} ± {number(self.margin)}"


@dataclass(frozen=True)
class Gain:
    """How much lower one mean cost is than a baseline's: as a share of the baseline's, or as a cost."""

    amount: float
    low: float
    high: float
    p_value: float
    is_share: bool = True

    @property
    def significant(self) -> bool:
        return self.p_value < LEVEL

    @property
    def is_proven(self) -> bool:
        """Whether the mean cost is significantly lower."""
        return self.significant and self.amount > 0

    @property
    def margin(self) -> float:
        """Half the width of the interval."""
        return self.high - self.amount

    @property
    def with_margin(self) -> str:
        if math.isinf(self.margin):
            return self.written(self.amount)
        return f"{self.written(self.amount)} ± {self.written(self.margin)}"

    @property
    def with_star(self) -> str:
        """A star marks a significant difference."""
        return f"{self.written(self.amount)}*" if self.significant else self.written(self.amount)

    @property
    def evidence(self) -> str:
        if math.isinf(self.low):
            return "too few runs for an interval"
        if self.low == self.high:
            return "the same difference in every run" if self.amount else "equal in every run"
        p_value = f"p < {LEAST_P_SHOWN}" if self.p_value < LEAST_P_SHOWN else f"p = {self.p_value:.3f}"
        return f"95% interval {self.written(self.low)} to {self.written(self.high)}, {p_value}"

    @property
    def in_words(self) -> str:
        """Such as "4.0% lower (95% interval …)"."""
        is_single_difference = math.isinf(self.low) and self.amount != 0
        if not self.significant and not is_single_difference:
            return f"not measurably different ({self.evidence})"
        if self.amount > 0:
            return f"{self.written(self.amount)} lower ({self.evidence})"
        loss = replace(self, amount=-self.amount, low=-self.high, high=-self.low)
        return f"{self.written(loss.amount)} higher ({loss.evidence})"

    def written(self, figure: float) -> str:
        return f"{figure:z.1%}" if self.is_share else number(figure)


def margin_of(error: float, runs: int, comparisons: int = 1) -> float:
    """Half the width of the 95% interval of a mean with this standard error."""
    return error * float(scipy.special.stdtrit(runs - 1, 1 - LEVEL / comparisons / 2))


def summarise(costs: Costs, best: float | None = None) -> Summary:
    """`best` is the cost that counts as reaching the best; by default, that of these runs."""
    values = np.asarray(costs)
    error = _standard_error(values) if len(values) > 1 else math.nan
    reached = np.isclose(values, values.min() if best is None else best, rtol=ROUNDING, atol=0)
    margin = margin_of(error, len(values))
    return Summary(float(values.min()), float(values.mean()), error, margin, float(reached.mean()))


def gain(baseline: Costs, other: Costs, comparisons: int = 1, *, as_share: bool = True) -> Gain:
    """A share needs `as_share`, and baseline costs that are all above zero. Otherwise the gain is a cost."""
    before, after = np.asarray(baseline), np.asarray(other)
    is_share = as_share and bool(before.min() > 0)
    scale = before.mean() if is_share else 1.0
    savings = (before - after) / scale
    amount = float(savings.mean())
    if len(savings) == 1:
        return Gain(amount, -math.inf, math.inf, 1.0, is_share)

    noise = ROUNDING * np.abs(before).mean() / scale
    if np.abs(savings).max() <= noise:
        return Gain(0, 0, 0, 1.0, is_share)
    if np.ptp(savings) <= noise:  # the test's limit as the spread vanishes
        return Gain(amount, amount, amount, 0.0, is_share)

    error = _standard_error(savings)
    margin = margin_of(error, len(savings), comparisons)
    p_value = 2 * float(scipy.special.stdtr(len(savings) - 1, -abs(amount) / error))
    return Gain(amount, amount - margin, amount + margin, min(1.0, p_value * comparisons), is_share)


def _standard_error(values: Floats) -> float:
    return float(values.std(ddof=1)) / math.sqrt(len(values))


def gains_over_random(problem: Problem, comparison: Comparison) -> dict[Routine, Gain]:
    others = [runs for runs in comparison.routines if runs.start != "random"]
    as_share = problem.is_cost_of_flows
    return {
        runs.routine: gain(
            comparison.of("random", runs.method).costs, runs.costs, len(others), as_share=as_share
        )
        for runs in others
    }


def verdict(problem: Problem, comparison: Comparison) -> str:
    """One sentence on RotLinks against random starts, under each method."""
    gains = gains_over_random(problem, comparison)
    craft = Routine("rotlinks", "craft")
    anneal = Routine("rotlinks", "anneal")
    return (
        f"Against random starts, the mean cost of {craft.label} is {gains[craft].in_words}, "
        f"and that of {anneal.label} is {gains[anneal].in_words}."
    )

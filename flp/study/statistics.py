"""Summaries of runs, and tests of their differences.

Run k of every routine has the same seed, so differences are tested in pairs, by SciPy's paired t-test.
Where several pairs are compared, Bonferroni's correction widens both the p-values and the intervals.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flp.engines.runs import METHOD_LABELS, START_LABELS
from flp.model.arrays import Floats
from flp.study.compare import METHODS, Comparison

LEVEL = 0.05
ROUNDING = 1e-11  # a relative difference below this is noise of floating-point sums
Costs = Sequence[float] | Floats


@dataclass(frozen=True)
class Summary:
    best: float
    mean: float
    deviation: float
    error: float  # the standard error of the mean
    share_at_best: float


@dataclass(frozen=True)
class Gain:
    """How much lower one mean cost is than a baseline's, as a share of the baseline's."""

    share: float
    low: float
    high: float
    p_value: float

    @property
    def significant(self) -> bool:
        return self.p_value < LEVEL

    @property
    def margin(self) -> float:
        """Half the width of the interval."""
        return self.high - self.share

    @property
    def with_margin(self) -> str:
        return f"{self.share:z.1%}" + (f" ± {self.margin:.1%}" if math.isfinite(self.margin) else "")

    @property
    def evidence(self) -> str:
        if not math.isfinite(self.low):
            return "too few runs for an interval"
        if self.low == self.high:
            return "the same difference in every run" if self.share else "equal in every run"
        p_value = "p < 0.001" if self.p_value < 0.001 else f"p = {self.p_value:.3f}"
        return f"95% interval {self.low:z.1%} to {self.high:z.1%}, {p_value}"

    @property
    def in_words(self) -> str:
        """Such as "4.0% lower (95% interval …)"; the interval is always that of the saving."""
        if not self.significant and (math.isfinite(self.low) or not self.share):
            return f"not measurably different ({self.evidence})"
        if self.share > 0:
            return f"{self.share:.1%} lower ({self.evidence})"
        return f"{-self.share:.1%} higher ({Gain(-self.share, -self.high, -self.low, self.p_value).evidence})"


def summarise(costs: Costs, best: float | None = None) -> Summary:
    """`best` is the cost that counts as reaching the best; by default, that of these runs."""
    values = np.asarray(costs)
    deviation = float(values.std(ddof=1)) if len(values) > 1 else math.nan
    reached = np.isclose(values, values.min() if best is None else best, rtol=ROUNDING, atol=0)
    return Summary(
        float(values.min()),
        float(values.mean()),
        deviation,
        deviation / len(values) ** 0.5,
        float(reached.mean()),
    )


def gain(baseline: Costs, other: Costs, comparisons: int = 1) -> Gain:
    from scipy.stats import ttest_1samp  # half a second to import, which the first page should not wait for

    scale = abs(float(np.mean(baseline))) or 1.0
    savings = (np.asarray(baseline) - np.asarray(other)) / scale
    share = float(savings.mean())
    if len(savings) < 2:
        return Gain(share, -math.inf, math.inf, 1.0)
    if np.ptp(savings) < ROUNDING:  # the test's limit as the spread vanishes
        return Gain(0, 0, 0, 1.0) if abs(share) < ROUNDING else Gain(share, share, share, 0.0)
    test = ttest_1samp(savings, 0)
    low, high = test.confidence_interval(1 - LEVEL / comparisons)
    return Gain(share, float(low), float(high), min(1.0, float(test.pvalue) * comparisons))


def gains_over_random(comparison: Comparison) -> dict[tuple[str, str], Gain]:
    """By start and method."""
    pairs = [runs for runs in comparison.routines if runs.start != "random"]
    return {
        runs.routine: gain(comparison.of("random", runs.method).costs, runs.costs, len(pairs))
        for runs in pairs
    }


def verdict(comparison: Comparison) -> str:
    """One sentence on the best start, other than random, under each method."""
    gains, clauses = gains_over_random(comparison), []
    for method in METHODS:
        start = max(
            (start for start, used in gains if used == method), key=lambda start: gains[start, method].share
        )
        clauses.append(f"{START_LABELS[start]} + {METHOD_LABELS[method]} is {gains[start, method].in_words}")
    return f"Against random starts, the mean cost of {clauses[0]}, and that of {clauses[1]}."

"""The paper's findings, each checked against the runs just made.

A finding is judged only on all of its conditions, and is "Not reproduced" only where the runs contradict
it significantly. docs/method.md gives the test for each.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flp.engines.repeating import PAPER_RUNS
from flp.samples import PUBLISHED
from flp.study.compare import Comparison
from flp.study.experiments import EXPERIMENTS, STARTS, Condition, ConditionRuns
from flp.study.statistics import LEVEL, Gain, gain

REPRODUCED, NOT_REPRODUCED = "Reproduced", "Not reproduced"
TOO_FEW_RUNS, NOT_TESTED = "Too few runs to tell", "Not tested"

LEAST_RUNS = 10  # fewer runs of whole-numbered costs often differ alike by chance, which misleads a t-test
ALMOST_ALWAYS = 0.85  # of the conditions: 23 of 27
MAX_NAMED = 3  # conditions in one figure
SCATTERS = ("links", "rotlinks")
GRIDS = (Condition("grid-36", "square"), Condition("grid-64", "square"))
LINE = Condition("line-64", "row")

Results = dict[Condition, Comparison]


class Evidence(NamedTuple):
    supports: bool
    contradicts: bool  # significantly
    figure: str


@dataclass(frozen=True)
class Claim:
    experiment: int
    text: str
    paper: str  # the paper's own figure
    conditions: Sequence[Condition]
    check: Callable[[Results], Evidence]
    reading: str = ""  # which reading of ours may be the cause, if the runs do not bear the claim out


@dataclass(frozen=True)
class Finding:
    claim: Claim
    status: str
    figure: str

    @property
    def caveat(self) -> str:
        return self.claim.reading if self.status in (NOT_REPRODUCED, TOO_FEW_RUNS) else ""


def findings(runs: Sequence[ConditionRuns]) -> list[Finding]:
    """Only conditions that were run with all of the paper's six routines count."""
    results = {each.condition: each.comparison for each in runs if each.has_all_routines}
    return [_judged(claim, results) for claim in CLAIMS]


def _judged(claim: Claim, results: Results) -> Finding:
    own = {condition: results[condition] for condition in claim.conditions if condition in results}
    if len(own) < len(claim.conditions):
        return Finding(claim, NOT_TESTED, f"{len(own)} of {len(claim.conditions)} conditions run")
    supports, contradicts, figure = claim.check(own)
    if min(comparison.runs for comparison in own.values()) < LEAST_RUNS or not (supports or contradicts):
        return Finding(claim, TOO_FEW_RUNS, figure)
    return Finding(claim, NOT_REPRODUCED if contradicts else REPRODUCED, figure)


def _start_gains(comparison: Comparison, method: str, comparisons: int = 1) -> list[Gain]:
    """Of Links and of RotLinks, over random starts."""
    baseline = comparison.of("random", method).costs
    return [gain(baseline, comparison.of(start, method).costs, comparisons) for start in SCATTERS]


def _largest(gains: Iterable[Gain]) -> Gain:
    return max(gains, key=lambda each: each.amount)


def _is_loss(found: Gain) -> bool:
    return found.significant and found.amount < 0


def _is_gain(found: Gain) -> bool:
    return found.is_proven


def _paper_range(found: Gain, runs: int) -> tuple[float, float]:
    """The prediction interval for the gain in the paper's runs, which are one draw too."""
    margin = found.margin * math.sqrt(1 + runs / PAPER_RUNS)
    return found.amount - margin, found.amount + margin


def _detectable(found: Gain, runs: int) -> float:
    """The least gain that would be significant in the paper's number of runs."""
    return found.margin * math.sqrt(runs / PAPER_RUNS)


def _few(items: Sequence[str]) -> str:
    named = ", ".join(items[:MAX_NAMED])
    if len(items) > MAX_NAMED:
        return f"{named} and {len(items) - MAX_NAMED} more"
    return named


def _tally(results: Results, missed: Sequence[Condition]) -> str:
    exceptions = f", not {_few([each.in_words for each in missed])}" if missed else ""
    return f"{len(results) - len(missed)} of {len(results)}{exceptions}"


def _in_every_condition(gains: dict[Condition, list[Gain]], results: Results) -> Evidence:
    missed = [condition for condition, own in gains.items() if min(each.amount for each in own) <= 0]
    return Evidence(
        not missed, any(_is_loss(each) for own in gains.values() for each in own), _tally(results, missed)
    )


def _scatter_helps_craft(results: Results) -> Evidence:
    tests = len(SCATTERS) * len(results)
    return _in_every_condition({key: _start_gains(c, "craft", tests) for key, c in results.items()}, results)


def _rotlinks_is_best(results: Results) -> Evidence:
    missed, beaten = [], 0
    for condition, c in results.items():
        gains = [
            gain(c.of(start, "craft").costs, c.of("rotlinks", "craft").costs, 2)
            for start in ("random", "links")
        ]
        if any(each.amount < 0 for each in gains):
            missed.append(condition)
        if any(map(_is_loss, gains)):
            beaten += 1
    allowed = (1 - ALMOST_ALWAYS) * len(results)
    return Evidence(len(missed) <= allowed, beaten > allowed, _tally(results, missed))


def _pooled_costs(comparison: Comparison, method: str) -> np.ndarray:
    """Each run's mean over the three starts."""
    return np.mean([comparison.of(start, method).costs for start in STARTS], axis=0)


def _annealing_wins_on_average(results: Results) -> Evidence:
    """Each condition's costs are divided by CRAFT's mean, so that all conditions weigh the same."""
    runs = min(comparison.runs for comparison in results.values())
    craft_costs, anneal_costs = [], []
    for comparison in results.values():
        craft = _pooled_costs(comparison, "craft")
        anneal = _pooled_costs(comparison, "anneal")
        craft_costs.append(craft[:runs] / craft.mean())
        anneal_costs.append(anneal[:runs] / craft.mean())
    found = gain(np.mean(craft_costs, axis=0), np.mean(anneal_costs, axis=0))
    return Evidence(_is_gain(found), _is_loss(found), f"By {found.with_margin}")


def _annealing_wins_everywhere(results: Results) -> Evidence:
    gains = {
        key: [gain(_pooled_costs(c, "craft"), _pooled_costs(c, "anneal"), len(results))]
        for key, c in results.items()
    }
    return _in_every_condition(gains, results)


def _start_helps_annealing(results: Results) -> Evidence:
    tests = len(SCATTERS) * len(results)
    gains = [(_largest(_start_gains(c, "anneal", tests)), c.runs) for c in results.values()]
    return Evidence(
        all(_is_gain(found) for found, _ in gains),
        any(_paper_range(found, runs)[1] < _detectable(found, runs) for found, runs in gains),
        " and ".join(found.with_margin for found, _ in gains),
    )


def _start_leaves_annealing_alone(results: Results) -> Evidence:
    """A gain counts if the paper's 100 runs would have shown it. To find none, we need 100 runs too."""
    tests = len(SCATTERS) * len(results)
    gains = {key: _largest(_start_gains(c, "anneal", tests)) for key, c in results.items()}
    helped = [
        f"{found.amount:.1%} on {key.in_words}"
        for key, found in gains.items()
        if _is_gain(found) and found.amount > _detectable(found, results[key].runs)
    ]
    is_enough = min(c.runs for c in results.values()) >= PAPER_RUNS
    return Evidence(is_enough, bool(helped), _few(helped) or f"No gain in {len(results)} conditions")


def _craft_beats_annealing(results: Results) -> Evidence:
    [c] = results.values()
    gains = [
        gain(c.of(start, "anneal").costs, c.of("rotlinks", "craft").costs, len(STARTS)) for start in STARTS
    ]
    least = min(gains, key=lambda each: each.amount)
    return Evidence(all(map(_is_gain, gains)), any(map(_is_loss, gains)), f"By {least.with_margin} or more")


def _largest_craft_gain(results: Results, paper: float, is_ceiling: bool) -> Evidence:
    """CRAFT's largest gain against the paper's. An interval wider than that figure supports nothing."""
    gains = {key: _largest(_start_gains(c, "craft")) for key, c in results.items()}
    condition = max(gains, key=lambda key: gains[key].amount)
    found = gains[condition]
    low, high = _paper_range(found, results[condition].runs)
    return Evidence(
        2 * found.margin < paper,
        low > paper if is_ceiling else high < paper,
        f"{found.with_margin}, on the {condition.floor}",
    )


def _reaches_best_known(results: Results) -> Evidence:
    """The paper reached each cost at least once. Fisher's exact test tells if we do so less often."""
    missed, is_contradicted = [], False
    for condition, c in results.items():
        known = condition.reference_cost()
        assert known is not None
        hits = sum(cost <= known for runs in c.routines for cost in runs.costs)
        p_value = 1 - (c.runs / (c.runs + PAPER_RUNS)) ** (hits + 1)
        if p_value < LEVEL:
            is_contradicted = True
        if not hits:
            missed.append(f"{condition.sample} ends at {c.best_cost:,.0f} against {known:,.0f}")
    return Evidence(
        not missed, is_contradicted, "; ".join([f"{len(results) - len(missed)} of {len(results)}", *missed])
    )


def _floors_of(sample: str) -> list[Condition]:
    return [condition for condition in EXPERIMENTS[2] if condition.sample == sample]


_CRAFT_GAINS = "CRAFT's mean cost is lower from Links and from RotLinks than from random starts"
_SNAPPING = "The paper leaves open how the plot is scaled and in which order objects are snapped."
_UNIT_FORCE = "The paper leaves the unit force open."
_EPOCH = "The paper's annealing may count accepted exchanges, where ours counts those tried."
CLAIMS = (
    Claim(1, _CRAFT_GAINS, "27 of 27 conditions", EXPERIMENTS[1], _scatter_helps_craft, _SNAPPING),
    Claim(
        1, "RotLinks is CRAFT's best start", "Almost every time", EXPERIMENTS[1], _rotlinks_is_best, _SNAPPING
    ),
    Claim(1, "Annealing beats CRAFT", "On average", EXPERIMENTS[1], _annealing_wins_on_average, _EPOCH),
    Claim(
        1,
        "The start helps annealing on grid-36 and grid-64 (square)",
        "A large gain",
        GRIDS,
        _start_helps_annealing,
        _EPOCH,
    ),
    Claim(
        1,
        "The start helps annealing on line-64 (row)",
        "A significant gain",
        [LINE],
        _start_helps_annealing,
        "Our plot of a line curls, and folds when it is snapped to a row.",
    ),
    Claim(
        1,
        "The start helps annealing nowhere else",
        "No gain in 24 conditions",
        [condition for condition in EXPERIMENTS[1] if condition not in (*GRIDS, LINE)],
        _start_leaves_annealing_alone,
        _EPOCH,
    ),
    Claim(
        1,
        "On grid-64 (square), RotLinks + CRAFT beats annealing from any start",
        "Significantly",
        GRIDS[1:],
        _craft_beats_annealing,
        _SNAPPING,
    ),
    Claim(2, _CRAFT_GAINS, "12 of 12 conditions", EXPERIMENTS[2], _scatter_helps_craft, _SNAPPING),
    Claim(
        2,
        "CRAFT gains much from the start on Kazerooni",
        "Up to 22%",
        _floors_of("kazerooni-24"),
        lambda results: _largest_craft_gain(results, 0.22, is_ceiling=False),
        _UNIT_FORCE,
    ),
    Claim(
        2,
        "CRAFT gains little from the start on Nugent 30",
        "At most 1.4%",
        _floors_of("nugent-30"),
        lambda results: _largest_craft_gain(results, 0.014, is_ceiling=True),
        _UNIT_FORCE,
    ),
    Claim(
        2, "Annealing beats CRAFT", "12 of 12 conditions", EXPERIMENTS[2], _annealing_wins_everywhere, _EPOCH
    ),
    Claim(
        2,
        "The start does not help annealing",
        "No gain in 12 conditions",
        EXPERIMENTS[2],
        _start_leaves_annealing_alone,
        _EPOCH,
    ),
    Claim(
        2,
        "The runs reach each problem's best known cost",
        "4 of 4",
        [Condition(name, "row" if name == "el-baz-12" else "rectangle") for name in PUBLISHED],
        _reaches_best_known,
        _EPOCH,
    ),
)

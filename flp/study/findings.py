"""The paper's findings, each checked against the runs just made."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from flp.samples import PUBLISHED
from flp.study.compare import Comparison
from flp.study.experiments import CONDITIONS, EXPERIMENTS, STARTS, Condition, ConditionRuns
from flp.study.statistics import gain

Results = dict[Condition, Comparison]
Check = tuple[bool, str] | None  # whether it holds, and the figure; None without the conditions to tell

SCATTERS = ("links", "rotlinks")
ALMOST_ALWAYS = 0.85
START_HELPS_ANNEALING = {
    Condition("grid-36", "square"),
    Condition("grid-64", "square"),
    Condition("line-64", "row"),
}


@dataclass(frozen=True)
class Finding:
    claim: str
    holds: bool | None
    figure: str

    @property
    def status(self) -> str:
        return "Not tested" if self.holds is None else "Holds" if self.holds else "Does not hold"


def findings(runs: Sequence[ConditionRuns]) -> list[Finding]:
    results = {each.condition: each.comparison for each in runs}
    checks = ((claim, check(results) if results else None) for claim, check in _CLAIMS)
    return [Finding(claim, *(check or (None, "Its conditions were not run."))) for claim, check in checks]


def _mean(comparison: Comparison, start: str, method: str) -> float:
    return float(np.mean(comparison.of(start, method).costs))


def _named(conditions: Sequence[Condition]) -> str:
    return ", ".join(f"{condition.sample} on the {condition.floor}" for condition in conditions)


def _count(results: Results, test: Callable[[Comparison], bool]) -> tuple[int, str]:
    failing = [condition for condition, comparison in results.items() if not test(comparison)]
    passing = len(results) - len(failing)
    return passing, f"In {passing} of {len(results)} conditions" + (
        f" (not {_named(failing)})." if failing else "."
    )


def _scatter_helps_craft(results: Results) -> Check:
    passing, figure = _count(
        results, lambda c: all(_mean(c, s, "craft") < _mean(c, "random", "craft") for s in SCATTERS)
    )
    return passing == len(results), figure


def _rotlinks_is_best(results: Results) -> Check:
    passing, figure = _count(
        results, lambda c: _mean(c, "rotlinks", "craft") == min(_mean(c, s, "craft") for s in STARTS)
    )
    return passing >= ALMOST_ALWAYS * len(results), figure


def _largest_gain(results: Results, sample: str, holds: Callable[[float, float], bool]) -> Check:
    """The paper's figure is one draw too, so it is compared with the interval of ours."""
    gains = {
        condition: max(
            (gain(c.of("random", "craft").costs, c.of(s, "craft").costs) for s in SCATTERS),
            key=lambda g: g.share,
        )
        for condition, c in results.items()
        if condition.sample == sample
    }
    if len(gains) < sum(condition.sample == sample for condition in CONDITIONS):
        return None
    condition = max(gains, key=lambda each: gains[each].share)
    top = gains[condition]
    return holds(top.low, top.high), f"At most {top.share:.1%}, on the {condition.floor} ({top.evidence})."


def _annealing_beats_craft(results: Results) -> Check:
    savings = [
        1 - sum(_mean(c, s, "anneal") for s in STARTS) / sum(_mean(c, s, "craft") for s in STARTS)
        for c in results.values()
    ]
    better = sum(saving > 0 for saving in savings)
    return bool(
        np.mean(savings) > 0
    ), f"Mean saving {np.mean(savings):.1%}; lower in {better} of {len(savings)} conditions."


def _start_helps_annealing(results: Results) -> Check:
    if not results.keys() >= START_HELPS_ANNEALING:
        return None
    helped = []
    for condition, c in results.items():
        gains = [
            gain(c.of("random", "anneal").costs, c.of(s, "anneal").costs, 2 * len(results)) for s in SCATTERS
        ]
        if any(each.significant and each.share > 0 for each in gains):
            helped.append(condition)
    return set(helped) == START_HELPS_ANNEALING, f"A significant gain in {_named(helped) or 'no condition'}."


def _craft_wins_on_grid_64(results: Results) -> Check:
    if (c := results.get(Condition("grid-64", "square"))) is None:
        return None
    gains = [gain(c.of(s, "anneal").costs, c.of("rotlinks", "craft").costs, len(STARTS)) for s in STARTS]
    annealing = min(_mean(c, s, "anneal") for s in STARTS)
    figure = f"Mean {_mean(c, 'rotlinks', 'craft'):.1f} against {annealing:.1f} for the best annealing."
    return all(each.significant and each.share > 0 for each in gains), figure


def _reaches_published(results: Results) -> Check:
    known = {c: cost for c in results if c in EXPERIMENTS[2] and (cost := c.reference_cost()) is not None}
    if not known:
        return None
    missed = [
        f"{c.sample} {results[c].best_cost:,.0f} against {cost:,.0f}"
        for c, cost in known.items()
        if results[c].best_cost > cost
    ]
    figure = f"Reached on {len(known) - len(missed)} of {len(known)}" + (
        f" ({'; '.join(missed)})." if missed else "."
    )
    return (not missed, figure) if missed or len(known) == len(PUBLISHED) else None


_CLAIMS: list[tuple[str, Callable[[Results], Check]]] = [
    (
        "CRAFT's mean is lower from Links and from RotLinks than from random starts, in every condition",
        _scatter_helps_craft,
    ),
    (
        f"RotLinks is almost always CRAFT's best start (taken as {ALMOST_ALWAYS:.0%} of conditions)",
        _rotlinks_is_best,
    ),
    (
        "CRAFT's gain reaches 22% on Kazerooni",
        lambda results: _largest_gain(results, "kazerooni-24", lambda low, high: high >= 0.22),
    ),
    (
        "CRAFT's gain stays within 1.4% on Nugent 30",
        lambda results: _largest_gain(results, "nugent-30", lambda low, high: low <= 0.014),
    ),
    ("Annealing beats CRAFT on average", _annealing_beats_craft),
    (
        "Annealing gains from the start only on grid-36 and grid-64 (square) and line-64 (row)",
        _start_helps_annealing,
    ),
    ("On grid-64, RotLinks + CRAFT beats annealing from any start", _craft_wins_on_grid_64),
    ("The runs reach the best known cost of each published problem", _reaches_published),
]

"""Studies as tables of figures, among them the counterparts of the paper's tables 2 to 6."""

from collections.abc import Sequence

import pandas as pd

from flp.analysis.dominance import flow_dominance
from flp.engines.runs import METHOD_LABELS, START_LABELS
from flp.samples import sample
from flp.study.compare import Comparison, RoutineRuns, SolverRuns
from flp.study.experiments import ConditionRuns
from flp.study.statistics import Gain, gain, summarise
from flp.study.sweep import MEASURES, Sweep

START_PAIRS = (("links", "random"), ("rotlinks", "random"), ("rotlinks", "links"))
SOLVER_LABEL = "Default solver"
REACHED = "Reached the lowest cost of these runs"
SHARE, COST = "share of the mean", "cost"  # the units of a gain


def run_rows(comparison: Comparison) -> pd.DataFrame:
    """A row for each run of the paper's routines, numbered from 1."""
    return pd.DataFrame(_runs(comparison), columns=["start", "method", "run", "cost", "seed"])


def experiment_rows(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    rows = [(each.sample, each.floor, *run) for each in results for run in _runs(each.comparison)]
    return pd.DataFrame(rows, columns=["problem", "floor", "start", "method", "run", "cost", "seed"])


def _runs(comparison: Comparison) -> list[tuple[object, ...]]:
    return [
        (runs.start, runs.method, number, cost, comparison.settings.seed)
        for runs in comparison.routines
        for number, cost in enumerate(runs.costs, start=1)
    ]


def labelled_runs(comparison: Comparison) -> dict[str, RoutineRuns | SolverRuns]:
    labelled: dict[str, RoutineRuns | SolverRuns] = {runs.routine.label: runs for runs in comparison.routines}
    if comparison.solver:
        labelled[SOLVER_LABEL] = comparison.solver
    return labelled


def summary_table(comparison: Comparison) -> pd.DataFrame:
    return pd.DataFrame(_summaries(comparison))


def descriptive_table(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    """Tables 2 and 4."""
    return pd.DataFrame(
        {"Condition": each.condition.label, **row} for each in results for row in _summaries(each.comparison)
    )


def _summaries(comparison: Comparison) -> list[dict[str, object]]:
    best = comparison.best_cost
    rows = []
    for label, runs in labelled_runs(comparison).items():
        summary = summarise(runs.costs, best)
        rows.append(
            {
                "Routine": label,
                "Runs": len(runs.costs),
                "Best": summary.best,
                "Mean": summary.mean,
                "Standard error": summary.error,
                REACHED: summary.share_at_best,
                "Seconds": runs.seconds,
            }
        )
    return rows


def sweep_table(sweep: Sweep) -> pd.DataFrame:
    """A row for each finished cell."""
    finished = len(sweep.costs)
    table = pd.DataFrame(sweep.design.cells()[:finished])
    for measure, title in MEASURES.items():
        table[title] = sweep.measure(measure).ravel()[:finished]
    return table


def difference_table(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    """Tables 3 and 5. The p-values are corrected for the pairs of starts under each method."""
    return pd.DataFrame(row for each in results for row in _differences(each))


def _differences(result: ConditionRuns) -> list[dict[str, object]]:
    comparison, problem = result.comparison, result.condition.problem()
    dominance = flow_dominance(problem)
    pairs = [pair for pair in START_PAIRS if set(pair) <= set(comparison.starts)]
    rows = []
    for method in comparison.methods:
        for start, baseline in pairs:
            before = comparison.of(baseline, method).costs
            after = comparison.of(start, method).costs
            found = gain(before, after, len(pairs), as_share=problem.is_cost_of_flows)
            rows.append(
                {
                    "Condition": result.condition.label,
                    "Yours": result.own is not None,
                    "Method": METHOD_LABELS[method],
                    "Start": START_LABELS[start],
                    "Against": START_LABELS[baseline],
                    "Gain": found.amount,
                    "Low": found.low,
                    "High": found.high,
                    "Unit": unit_of(found),
                    "p": found.p_value,
                    "Significant": found.significant,
                    "Written": found.with_star,
                    "Flow dominance": dominance.value if dominance else None,
                }
            )
    return rows


def unit_of(found: Gain) -> str:
    return SHARE if found.is_share else COST


def reference_table(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    """Table 6, for the conditions with a known cost."""
    rows = []
    for each in results:
        reference = each.condition.reference_cost()
        if reference is None:
            continue
        best, routines = each.comparison.best_cost, each.comparison.routines
        finders = ", ".join(runs.routine.label for runs in routines if min(runs.costs) == best)
        least_mean = min(summarise(runs.costs).mean for runs in routines)
        kind = sample(each.sample).reference
        rows.append((each.condition.label, reference, best, best / reference - 1, least_mean, finders, kind))
    return pd.DataFrame(
        rows, columns=["Condition", "Reference", "Best", "Gap", "Lowest mean", "Found by", "The reference is"]
    )

"""Studies as tables, among them the counterparts of the paper's tables 2 to 6."""

from collections.abc import Sequence

import pandas as pd

from flp.analysis.dominance import flow_dominance
from flp.engines.runs import METHOD_LABELS, START_LABELS
from flp.samples import sample
from flp.study.compare import METHODS, Comparison
from flp.study.experiments import ConditionRuns
from flp.study.statistics import gain, summarise
from flp.study.tuning import Attempt

START_PAIRS = (("links", "random"), ("rotlinks", "random"), ("rotlinks", "links"))


def run_rows(comparison: Comparison) -> pd.DataFrame:
    """A row for each run, numbered from 1."""
    rows = [
        (r.start, r.method, run, cost)
        for r in comparison.routines
        for run, cost in enumerate(r.costs, start=1)
    ]
    return pd.DataFrame(rows, columns=["start", "method", "run", "cost"]).assign(
        seed=comparison.settings.seed
    )


def experiment_rows(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    frames = {each.condition: run_rows(each.comparison) for each in results}
    return pd.concat(frames, names=["problem", "floor"]).reset_index(level=[0, 1]).reset_index(drop=True)


def summary_table(comparison: Comparison) -> pd.DataFrame:
    rows = []
    for runs in comparison.routines:
        summary = summarise(runs.costs, comparison.best_cost)
        rows.append(
            (
                runs.routine.label,
                summary.best,
                summary.mean,
                summary.error,
                summary.share_at_best,
                runs.seconds,
            )
        )
    return pd.DataFrame(
        rows, columns=["Routine", "Best", "Mean", "Standard error", "Reached the best", "Seconds"]
    )


def descriptive_table(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    """Tables 2 and 4."""
    frames = {each.condition.label: summary_table(each.comparison) for each in results}
    return pd.concat(frames, names=["Condition"]).reset_index(level=0).reset_index(drop=True)


def difference_table(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    """Tables 3 and 5. The p-values are corrected for the three pairs of starts under each method."""
    rows = []
    for each in results:
        dominance = flow_dominance(sample(each.sample).problem)
        for method in METHODS:
            for start, baseline in START_PAIRS:
                found = gain(
                    each.comparison.of(baseline, method).costs,
                    each.comparison.of(start, method).costs,
                    len(START_PAIRS),
                )
                rows.append(
                    {
                        "Condition": each.condition.label,
                        "Method": METHOD_LABELS[method],
                        "Start": START_LABELS[start],
                        "Against": START_LABELS[baseline],
                        "Gain": found.share,
                        "Low": found.low,
                        "High": found.high,
                        "p": found.p_value,
                        "Significant": found.significant,
                        "Flow dominance": dominance and dominance.value,
                    }
                )
    return pd.DataFrame(rows)


def reference_table(results: Sequence[ConditionRuns]) -> pd.DataFrame:
    """Table 6, for the conditions with a known cost."""
    rows = []
    for each in results:
        if (reference := each.condition.reference_cost()) is not None:
            best = each.comparison.best_cost
            finders = ", ".join(
                runs.routine.label for runs in each.comparison.routines if min(runs.costs) == best
            )
            least_mean = min(summarise(runs.costs).mean for runs in each.comparison.routines)
            rows.append(
                (
                    each.condition.label,
                    reference,
                    best,
                    best / reference - 1,
                    least_mean,
                    finders,
                    sample(each.sample).reference,
                )
            )
    return pd.DataFrame(
        rows, columns=["Condition", "Reference", "Best", "Gap", "Lowest mean", "Found by", "The reference is"]
    )


def history_table(attempts: Sequence[Attempt]) -> pd.DataFrame:
    rows = [
        {
            "From": each.origin,
            "Mean": each.mean,
            "Standard error": each.error,
            "Best": each.best,
            "Runs": each.runs,
        }
        | {"Method": METHOD_LABELS[each.method], **(vars(each.settings.links) if each.settings.links else {})}
        | (vars(each.settings.anneal) if each.method == "anneal" else {})
        | {"seed": each.settings.seed}
        for each in attempts
    ]
    return pd.DataFrame(rows)

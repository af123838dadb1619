"""The tables that a study shows, each with its figures for CSV and its shape for print."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from flp.exports.coordinates import csv_bytes
from flp.exports.studies import words
from flp.exports.studies.latex import latex
from flp.model.problem import Problem
from flp.model.words import number
from flp.study import tables
from flp.study.compare import Comparison
from flp.study.experiments import ConditionRuns
from flp.study.findings import Finding
from flp.study.log import Log, Study
from flp.study.plan_starts import PlanComparison
from flp.study.statistics import PLUS_MINUS, Costs, gains_over_random, summarise
from flp.study.sweep import MEASURES, Sweep
from flp.study.tuning import Tuned


@dataclass(frozen=True)
class Table:
    name: str  # of its files
    caption: str
    figures: pd.DataFrame  # unrounded
    shown: pd.DataFrame  # as text
    text_columns: int = 1  # of `shown`, before those of figures

    def csv(self) -> bytes:
        return csv_bytes(self.figures)

    def latex(self) -> bytes:
        return latex(self.shown, self.caption, self.text_columns).encode()


def study_table(problem: Problem, study: Study) -> Table:
    if isinstance(study, Comparison):
        return _comparison_table(problem, study)
    if isinstance(study, Sweep):
        return _sweep_table(study)
    rows = []
    for label, costs in labelled_costs(study).items():
        summary = summarise(costs)
        rows.append((label, len(costs), summary.best, summary.mean, summary.error))
    figures = pd.DataFrame(rows, columns=["Start", "Runs", "Best", "Mean", "Standard error"])
    if isinstance(study, Tuned):
        return Table("tuning", "CRAFT's costs on the fresh seeds.", figures, _as_text(figures))
    return Table("plan-comparison", "The costs of the searches on the plan.", figures, _as_text(figures))


def labelled_costs(study: Tuned | PlanComparison) -> dict[str, Costs]:
    if isinstance(study, PlanComparison):
        return {"Random": study.random_costs, "RotLinks": study.rotlinks_costs}
    return {
        "Random": study.random_costs,
        "RotLinks, the paper's setting": study.paper_costs,
        "RotLinks, the best candidate": study.winner_costs,
    }


def _comparison_table(problem: Problem, comparison: Comparison) -> Table:
    summaries = tables.summary_table(comparison)
    gains = {routine.label: found for routine, found in gains_over_random(problem, comparison).items()}
    lowest = number(comparison.best_cost)

    shown = _as_text(summaries).rename(columns={tables.REACHED: f"Reached {lowest}"})
    shown.insert(
        1, "Below random", [gains[label].with_margin if label in gains else "" for label in shown["Routine"]]
    )
    tests = pd.DataFrame(
        [
            (label, found.amount, found.low, found.high, tables.unit_of(found), found.p_value)
            for label, found in gains.items()
        ],
        columns=["Routine", "Gain", "Low", "High", "Unit", "p"],
    )
    caption = (
        f"{lowest} is the lowest cost in this table. Paired t-tests on {comparison.runs:,} runs, "
        f"with Bonferroni's correction for {len(gains)} comparisons. {PLUS_MINUS}"
    )
    if "spectral" in comparison.starts:
        caption += " Spectral runs all begin from one plot, so they do not confirm one another."
    return Table("comparison", caption, summaries.merge(tests, how="left", on="Routine"), shown)


def _sweep_table(sweep: Sweep) -> Table:
    across, up = sweep.design.x, sweep.design.y
    means = pd.DataFrame(sweep.measure("mean"), columns=[across.written(value) for value in across.values()])
    shown = _as_text(means)
    shown.insert(0, up.label, [up.written(value) for value in up.values()])
    caption = (
        f"{MEASURES['mean']} of {sweep.design.runs:,} runs, with a column for each {across.label.lower()}."
    )
    return Table("sweep", caption, tables.sweep_table(sweep), shown)


def log_table(log: Log, present: Problem) -> Table:
    rows = [
        (
            words.title(entry),
            words.problem_in_words(log, entry, present),
            words.settings_in_words(entry.study),
            words.seed_of(entry.study),
            " ".join(words.entry_outcome(log, entry)),
            entry.note,
        )
        for entry in log.entries
    ]
    table = pd.DataFrame(rows, columns=["Entry", "Problem", "Settings", "Seed", "Outcome", "Note"])
    return Table("study-log", f"The study log. {PLUS_MINUS}", table, table, len(table.columns))


def findings_table(findings: Sequence[Finding]) -> Table:
    rows = [
        (each.claim.experiment, each.claim.text, each.claim.paper, each.figure, each.status)
        for each in findings
    ]
    table = pd.DataFrame(rows, columns=["Experiment", "Finding", "The paper", "Here", "Verdict"])
    return Table("findings", f"The paper's findings. {PLUS_MINUS}", table, table, len(table.columns))


def descriptive_table(results: Sequence[ConditionRuns]) -> Table:
    """A column for each routine, and three rows for each condition."""
    figures = tables.descriptive_table(results)
    rows = []
    for condition, routines in figures.groupby("Condition", sort=False):
        for statistic in ("Best", "Mean", "Standard error"):
            by_routine = dict(zip(routines["Routine"], routines[statistic], strict=True))
            rows.append({"Condition": condition, "Statistic": statistic, **by_routine})
    caption = "The costs of each routine's runs: the counterpart of the paper's tables 2 and 4."
    return Table("statistics", caption, figures, _as_text(pd.DataFrame(rows)), text_columns=2)


def difference_table(results: Sequence[ConditionRuns]) -> Table:
    """A column for each pair of starts, and a row for each condition and method."""
    figures = tables.difference_table(results)
    rows = []
    for (condition, method), pairs in figures.groupby(["Condition", "Method"], sort=False):
        by_pair = {f"{pair.Start} against {pair.Against}": pair.Written for pair in pairs.itertuples()}
        rows.append({"Condition": condition, "Method": method, **by_pair})
    caption = (
        "How much lower the mean cost is: the counterpart of the paper's tables 3 and 5. A star marks "
        "p < 0.05 in a paired t-test, with Bonferroni's correction for the pairs of starts."
    )
    if (figures["Unit"] == tables.COST).any():
        caption += " Where a cost can be zero or negative, the difference is a cost and no percentage."
    return Table("differences", caption, figures.drop(columns="Written"), pd.DataFrame(rows), text_columns=2)


def reference_table(results: Sequence[ConditionRuns]) -> Table:
    figures = tables.reference_table(results)
    caption = "The conditions whose best cost is known: the counterpart of the paper's table 6."
    return Table("best-costs", caption, figures, _as_text(figures))


def _as_text(figures: pd.DataFrame) -> pd.DataFrame:
    def written(column: str, cell: object) -> str:
        if not isinstance(cell, int | float):
            return str(cell)
        if pd.isna(cell):
            return ""
        return f"{cell:.1%}" if column in (tables.REACHED, "Gap") else number(cell)

    return pd.DataFrame(
        {column: [written(column, cell) for cell in figures[column].tolist()] for column in figures}
    )

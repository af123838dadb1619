"""The verdicts on made-up runs whose truth is known. The paper's figures are from its sections 4 and 5."""

import numpy as np
import pytest

from flp.engines.runs import Routine
from flp.model.settings import Settings
from flp.study.compare import Comparison, RoutineRuns, routines_from
from flp.study.experiments import CONDITIONS, EXPERIMENTS, STARTS, Condition, ConditionRuns
from flp.study.findings import NOT_REPRODUCED, NOT_TESTED, REPRODUCED, TOO_FEW_RUNS, findings

CRAFT_GAINS = "CRAFT's mean cost is lower"
RING = Condition("el-baz-12", "ring")


def as_in_the_paper(condition, routine):
    """A mean cost as a share of that of random + CRAFT."""
    start, method = routine
    if method == "anneal":
        is_helped = condition[:2] in [("grid-36", "square"), ("grid-64", "square"), ("line-64", "row")]
        return 0.6 if is_helped and start != "random" else 0.7
    gain = {"kazerooni-24": 0.22, "nugent-30": 0.014, "grid-64": 0.5}.get(condition.sample, 0.1)
    return 1 - gain * {"random": 0, "links": 0.5, "rotlinks": 1}[start]


def made_up(conditions, runs=100, changed=()):
    """Runs with exactly the means asked for, and a deviation of about 2%."""
    rng, results = np.random.default_rng(0), []
    for condition in conditions:
        routines = []
        for routine in routines_from(STARTS):
            noise = rng.normal(0, 0.02, runs)
            shares = (
                dict(changed).get((condition, routine), as_in_the_paper(condition, routine))
                + noise
                - noise.mean()
            )
            routines.append(RoutineRuns(*routine, tuple(shares * (condition.reference_cost() or 100)), 0, {}))
        results.append(
            ConditionRuns(condition.sample, condition.floor, Comparison("", Settings(), tuple(routines)))
        )
    return results


def finding(results, experiment, words):
    [found] = (f for f in findings(results) if f.claim.experiment == experiment and words in f.claim.text)
    return found


def test_runs_like_the_papers_reproduce_every_finding():
    assert {(each.status, each.caveat) for each in findings(made_up(CONDITIONS))} == {(REPRODUCED, "")}


def test_a_few_runs_settle_nothing():
    assert {each.status for each in findings(made_up(CONDITIONS, runs=3))} == {TOO_FEW_RUNS}


def test_a_finding_is_judged_only_on_all_of_its_conditions():
    results = made_up(EXPERIMENTS[2][1:])
    assert {each.status for each in findings(results) if each.claim.experiment == 1} == {NOT_TESTED}
    assert finding(results, 2, CRAFT_GAINS).figure == "11 of 12 conditions run"
    assert finding(results, 2, "Kazerooni").status == REPRODUCED


@pytest.mark.parametrize(("mean", "status"), [(1.002, TOO_FEW_RUNS), (1.05, NOT_REPRODUCED)])
def test_a_worse_mean_contradicts_only_if_it_is_significant(mean, status):
    found = finding(
        made_up(EXPERIMENTS[2], changed={(RING, Routine("links", "craft")): mean}), 2, CRAFT_GAINS
    )
    assert (found.status, found.figure) == (status, "11 of 12, not el-baz-12 (ring)")
    assert "snapped" in found.caveat


@pytest.mark.parametrize(
    ("experiment", "words", "where", "routine", "mean"),
    [
        (1, "best start", "row", ("rotlinks", "craft"), 0.99),
        (1, "Annealing beats", "row", ("random", "anneal"), 4),
        (1, "grid-36 and grid-64", "grid-36", ("random", "anneal"), 0.55),
        (1, "line-64", "line-64", ("random", "anneal"), 0.55),
        (1, "nowhere else", "loop-16", ("rotlinks", "anneal"), 0.6),
        (1, "from any start", "grid-64", ("links", "anneal"), 0.4),
        (2, "Kazerooni", "kazerooni-24", ("rotlinks", "craft"), 0.9),
        (2, "Nugent", "nugent-30", ("rotlinks", "craft"), 0.95),
        (2, "Annealing beats", "el-baz-12", ("random", "anneal"), 2),
        (2, "does not help", "el-baz-12", ("links", "anneal"), 0.6),
    ],
)
def test_each_finding_can_be_contradicted(experiment, words, where, routine, mean):
    changed = {(condition, routine): mean for condition in CONDITIONS if where in condition}
    assert (
        finding(made_up(EXPERIMENTS[experiment], changed=changed), experiment, words).status == NOT_REPRODUCED
    )


@pytest.mark.parametrize(("runs", "status"), [(100, TOO_FEW_RUNS), (2000, NOT_REPRODUCED)])
def test_missing_a_best_known_cost_contradicts_only_in_far_more_runs_than_the_papers(runs, status):
    """One hit among 100 + n runs falls in the paper's 100 with a chance below 5% from n = 1,901."""
    changed = {(Condition("nugent-30", "rectangle"), routine): 1.2 for routine in routines_from(STARTS)}
    found = finding(made_up(EXPERIMENTS[2], runs, changed), 2, "best known")
    assert found.status == status
    assert found.figure.startswith("3 of 4; nugent-30")

"""Tune for me: successive halving over the three Links parameters, and a fair test of the best candidate."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from flp.engines.estimate import check_affordable
from flp.engines.interfaces import PaperMethods
from flp.engines.runs import Routine
from flp.engines.workers import Workers
from flp.model.problem import Problem
from flp.model.settings import LinksSettings, Settings
from flp.study.compare import Progress, Trial, ignore_progress, run_trials
from flp.study.statistics import Gain, gain

ROUTINE = Routine("rotlinks", "craft")
RANDOM_ROUTINE = Routine("random", "craft")
ROUNDS = ((64, 10), (16, 40), (4, 150))  # candidates, and the further runs of each: about equal work a round
SELECTION_RUNS = sum(runs for _, runs in ROUNDS)  # of a candidate that lasts to the end
CONFIRMATION_RUNS = 200  # enough to show a difference of a quarter of the runs' standard deviation
BUDGET_SECONDS = 20  # of one core, which a user will wait for; a slower problem gets fewer runs
LEAST_RUN_SHARE = 0.2  # leaves the first round two runs of each candidate


@dataclass(frozen=True)
class Tuned:
    """The best candidate, and its runs on seeds that played no part in choosing it.

    Format versions 1 and 2 recorded neither `start` nor `fresh_runs`.
    """

    problem_key: str
    seed: int
    winner: LinksSettings  # the best candidate; `has_winner` tells whether it beat the paper's setting
    paper: LinksSettings
    winner_costs: tuple[float, ...] = ()
    paper_costs: tuple[float, ...] = ()
    random_costs: tuple[float, ...] = ()
    start: LinksSettings | None = None  # the setting that was in use, from which the candidates were made
    fresh_runs: tuple[int, int] | None = None  # the number of the first run, and one past the last

    @property
    def inputs(self) -> object:
        """All that decides the outcome."""
        return self.problem_key, self.seed, self.paper, self.start

    @property
    def all_costs(self) -> list[float]:
        return [*self.winner_costs, *self.paper_costs, *self.random_costs]

    @property
    def has_winner(self) -> bool:
        return gain(self.paper_costs, self.winner_costs, comparisons=2).is_proven

    def over_paper(self, problem: Problem) -> Gain:
        return gain(self.paper_costs, self.winner_costs, comparisons=2, as_share=problem.is_cost_of_flows)

    def over_random(self, problem: Problem) -> Gain:
        return gain(self.random_costs, self.winner_costs, comparisons=2, as_share=problem.is_cost_of_flows)


def tune(
    workers: Workers, methods: PaperMethods, settings: Settings, advanced: Progress = ignore_progress
) -> Tuned | None:
    """Successive halving from a Sobol sample, with the same seeds for all candidates. None if cancelled."""
    seed = settings.seed
    present = methods.plots.links_settings(settings.links)
    derived = methods.plots.links.derived_settings(present.unit_force)
    published = methods.problem.links_settings or LinksSettings(angle=derived.angle)
    paper = replace(published, unit_force=present.unit_force)

    def trial(links: LinksSettings, runs: range) -> Trial:
        return Trial(methods, [ROUTINE], Settings(seed=seed, links=links), runs)

    planned = [count * runs for count, runs in (*ROUNDS, (2, CONFIRMATION_RUNS))]
    seconds = trial(present, range(sum(planned))).core_seconds
    run_share = float(np.clip(BUDGET_SECONDS / seconds, LEAST_RUN_SHARE, 1))
    check_affordable(seconds * run_share, workers.count)

    def report(round_number: int, share: float) -> None:
        advanced((sum(planned[:round_number]) + share * planned[round_number]) / sum(planned))

    totals = dict.fromkeys([present, paper, derived, *_sample(present, seed)], 0.0)
    first = 0
    for number, (count, runs) in enumerate(ROUNDS):
        survivors = sorted(totals, key=totals.__getitem__)[:count]
        end = first + round(runs * run_share)
        trials = [trial(links, range(first, end)) for links in survivors]
        batches = list(run_trials(workers, trials, partial(report, number)))
        if workers.cancelled:
            return None
        totals = {
            links: totals[links] + float(batch.costs.sum())
            for links, batch in zip(survivors, batches, strict=True)
        }
        first = end

    best = min(totals, key=totals.__getitem__)
    fresh_runs = first, first + round(CONFIRMATION_RUNS * run_share)
    chosen = Tuned(methods.problem.key, seed, best, paper, start=present, fresh_runs=fresh_runs)
    return confirmed(workers, methods, chosen, partial(report, len(ROUNDS)))


def confirmed(workers: Workers, methods: PaperMethods, tuned: Tuned, advanced: Progress) -> Tuned | None:
    """The tuning with the runs on its fresh seeds. None if cancelled."""
    assert tuned.fresh_runs is not None
    runs = range(*tuned.fresh_runs)
    trials = [
        Trial(methods, [ROUTINE], Settings(seed=tuned.seed, links=tuned.winner), runs),
        Trial(methods, [ROUTINE, RANDOM_ROUTINE], Settings(seed=tuned.seed, links=tuned.paper), runs),
    ]
    batches = list(run_trials(workers, trials, advanced))
    if workers.cancelled:
        return None
    winner, paper, random = np.vstack([batch.costs for batch in batches]).tolist()
    return replace(tuned, winner_costs=tuple(winner), paper_costs=tuple(paper), random_costs=tuple(random))


def _sample(present: LinksSettings, seed: int) -> list[LinksSettings]:
    """α from 0.05 to 0.98, the step from 1% to 40% on a log scale, and the buffer up to 20%, mostly small."""
    from scipy.stats import qmc  # half a second to import, which the first page should not wait for

    return [
        replace(
            present, alpha=round(0.05 + 0.93 * a, 2), step=round(0.01 * 40**s, 3), buffer=round(0.2 * b**2, 3)
        )
        for a, s, b in qmc.Sobol(3, rng=seed).random(ROUNDS[0][0]).tolist()
    ]

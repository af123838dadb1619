"""Tune for me: successive halving over the three Links parameters, and a fair test of its winner."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from flp.engines.estimate import check_affordable
from flp.engines.interfaces import PaperMethods
from flp.engines.runs import Routine
from flp.engines.workers import Workers
from flp.model.settings import LinksSettings, Settings
from flp.study.compare import Trial, run_trials
from flp.study.statistics import Costs, Gain, gain, summarise

ROUTINE = Routine("rotlinks", "craft")
ROUNDS = ((64, 10), (16, 40), (4, 150))  # candidates, and the further runs of each: about equal work a round
CONFIRMATION_RUNS = 200  # enough to show a difference of a quarter of the runs' standard deviation
BUDGET_SECONDS = 20  # of one core, which a user will wait for; a slower problem gets fewer runs
LEAST_RUN_SHARE = 0.2  # leaves the first round two runs of each candidate


@dataclass(frozen=True)
class Attempt:
    """A line of the tuning history."""

    problem_key: str
    origin: str
    settings: Settings
    method: str
    runs: int
    mean: float
    error: float
    best: float

    @classmethod
    def of(cls, problem_key: str, origin: str, settings: Settings, method: str, costs: Costs) -> "Attempt":
        summary = summarise(costs)
        return cls(
            problem_key, origin, settings, method, len(costs), summary.mean, summary.error, summary.best
        )


@dataclass(frozen=True)
class Tuned:
    """The winner, and its runs on seeds that played no part in choosing it."""

    problem_key: str
    seed: int
    winner: LinksSettings
    paper: LinksSettings
    winner_costs: tuple[float, ...]
    paper_costs: tuple[float, ...]
    random_costs: tuple[float, ...]

    @property
    def over_paper(self) -> Gain:
        return gain(self.paper_costs, self.winner_costs, comparisons=2)

    @property
    def over_random(self) -> Gain:
        return gain(self.random_costs, self.winner_costs, comparisons=2)

    def attempts(self) -> list[Attempt]:
        tried = (
            ("Paper's setting", self.paper, self.paper_costs),
            ("Tune for me", self.winner, self.winner_costs),
        )
        return [
            Attempt.of(self.problem_key, origin, Settings(seed=self.seed, links=links), ROUTINE.method, costs)
            for origin, links, costs in tried
        ]


def tune(
    workers: Workers,
    methods: PaperMethods,
    settings: Settings,
    advanced: Callable[[float], None] = lambda share: None,
) -> Tuned | None:
    """Successive halving from a Sobol sample, with the same seeds for all candidates. None if cancelled."""
    present = methods.plots.links_settings(settings.links)
    derived = methods.plots.links.derived_settings(present.unit_force)
    published = methods.problem.links_settings or LinksSettings(angle=derived.angle)
    paper = replace(published, unit_force=present.unit_force)

    def trial(links: LinksSettings, runs: range, routines: Sequence[Routine] = (ROUTINE,)) -> Trial:
        return Trial(methods, routines, Settings(seed=settings.seed, links=links), runs)

    planned = [count * runs for count, runs in (*ROUNDS, (2, CONFIRMATION_RUNS))]
    seconds = trial(present, range(sum(planned))).core_seconds
    run_share = float(np.clip(BUDGET_SECONDS / seconds, LEAST_RUN_SHARE, 1))
    check_affordable(seconds * run_share, workers.count)

    def run_round(number: int, trials: list[Trial]) -> list[np.ndarray]:
        def report(share: float) -> None:
            advanced((sum(planned[:number]) + share * planned[number]) / sum(planned))

        return [batch.costs for batch in run_trials(workers, trials, report)]

    totals = dict.fromkeys([present, paper, derived, *_sample(present, settings.seed)], 0.0)
    first = 0
    for number, (count, runs) in enumerate(ROUNDS):
        survivors = sorted(totals, key=totals.__getitem__)[:count]
        seeds = range(first, first := first + round(runs * run_share))
        costs = run_round(number, [trial(links, seeds) for links in survivors])
        if workers.cancelled:
            return None
        totals = {
            links: totals[links] + float(each.sum()) for links, each in zip(survivors, costs, strict=True)
        }

    winner, fresh = (
        min(totals, key=totals.__getitem__),
        range(first, first + round(CONFIRMATION_RUNS * run_share)),
    )
    costs = run_round(
        len(ROUNDS), [trial(winner, fresh), trial(paper, fresh, (ROUTINE, Routine("random", "craft")))]
    )
    if workers.cancelled:
        return None
    return Tuned(methods.problem.key, settings.seed, winner, paper, *map(tuple, np.vstack(costs).tolist()))


def _sample(present: LinksSettings, seed: int) -> list[LinksSettings]:
    """α from 0.05 to 0.98, the step from 1% to 40% on a log scale, and the buffer up to 20%, mostly small."""
    from scipy.stats import qmc  # slow to import, as in statistics.py

    return [
        replace(
            present, alpha=round(0.05 + 0.93 * a, 2), step=round(0.01 * 40**s, 3), buffer=round(0.2 * b**2, 3)
        )
        for a, s, b in qmc.Sobol(3, rng=seed).random(ROUNDS[0][0]).tolist()
    ]

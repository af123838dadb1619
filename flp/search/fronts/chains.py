"""From some poses to a plan that the model itself has checked and priced."""

import math
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from flp.analysis.differences import faults_of_staying
from flp.model.arrays import Floats, Ints
from flp.model.layout import Fault, Layout
from flp.search.fronts import regimes
from flp.search.fronts.annealing import NO_LIMIT, Annealer, Regime
from flp.search.fronts.setting import Setting
from flp.search.fronts.state import AWAY, HALF_DEPTH, HALF_WIDTH, Tables
from flp.search.ranking import rank_of

MENDINGS = 3  # cold spells with ever stiffer penalties, for a chain that has found no valid plan
MENDING_SHARE = 0.2  # of the chain's own length, for each


@dataclass(frozen=True, eq=False)
class Draft:
    """A plan that the kernels take to be valid. `estimate` is their cost for it, in their units."""

    chains: "Chains"
    poses: Floats
    estimate: float
    preferences: float  # the part of the estimate that prices what a planner would rather not see


@dataclass(frozen=True, eq=False)
class Candidate:
    """A layout that the solver may return. `rank` is the true measure, as `rank_of` gives it."""

    layout: Layout
    rank: float
    draft: Draft

    @property
    def score(self) -> float:
        """By which one search chooses among its own plans."""
        return self.rank + self.draft.preferences * self.draft.chains.setting.demand.cost_unit


Drafting: TypeAlias = Generator[None, None, Draft | None]
"""Pauses every few tens of milliseconds."""


class Chains:
    """Annealing chains on one setting. Threads may share it.

    homes:    where facilities may stay, for free. Without it only the pinned have a home.
    standing: today's faults that a plan may keep, where all the facilities in them stay.
    """

    def __init__(
        self,
        setting: Setting,
        tables: Tables | None = None,
        homes: Layout | None = None,
        standing: Sequence[Fault] = (),
        limit: int = NO_LIMIT,
    ) -> None:
        self.setting = setting
        self.tables = setting.tables if tables is None else tables
        self.has_homes = homes is not None
        self.homes = setting.problem.pins if homes is None else homes
        self.standing = standing
        self.limit = limit
        self.regime = regimes.from_scratch(self.tables, self.has_homes)

    @classmethod
    def from_today(cls, setting: Setting, lets_faults_stand: bool = False, limit: int = NO_LIMIT) -> "Chains":
        problem = setting.problem
        homes = problem.current.updated(problem.pins)
        laid = () if setting.imagined else setting.laid
        faults = problem.faults(Layout(homes, aisles=laid))
        standing = faults_of_staying(problem) if lets_faults_stand else []
        sentences = {fault.sentence for fault in standing}
        to_mend = [fault for fault in faults if fault.sentence not in sentences]
        return cls(
            setting, setting.tables_from(homes, to_mend, setting.demand.move_costs), homes, standing, limit
        )

    def within(self, limit: int) -> "Chains":
        return Chains(self.setting, self.tables, self.homes, self.standing, limit)

    def scattered(self, rng: np.random.Generator, plot: Floats | None = None) -> Floats:
        """Poses that follow a scatter plot, or else random ones."""
        demand = self.setting.demand
        shares = rng.random((demand.count, 2))
        if plot is not None:
            angle = 0.0 if demand.is_fixed.any() else 2 * math.pi * rng.random()  # doors and pins hold it
            turned = (plot[:, 0] + 1j * plot[:, 1]) * np.exp(1j * angle)
            ranks = np.argsort(np.argsort([turned.real, turned.imag], axis=1), axis=1).T
            shares = (ranks + 0.5) / demand.count
        poses = self.setting.tables.homes.copy()
        movable = demand.movable
        steps = np.round(shares[movable] * demand.floor.sides / demand.unit / demand.pitch)
        poses[movable, :2] = steps * demand.pitch + poses[movable, HALF_WIDTH : HALF_DEPTH + 1]
        poses[movable, AWAY] = 1
        return poses

    def annealed(
        self,
        poses: Floats,
        regime: Regime,
        moves: float,
        rng: np.random.Generator,
        movable: Ints | None = None,
    ) -> Drafting:
        """The cheapest valid plan that one chain meets.

        Only the `movable` move, or else all that are not pinned.
        """
        movable = self.setting.demand.movable if movable is None else movable
        annealer = Annealer(self.tables, poses, movable, rng, self.limit)
        yield from annealer.run(regime, moves)
        for attempt in range(1, MENDINGS + 1):
            if annealer.best_cost < math.inf:
                break
            yield from annealer.run(regimes.mending(regime, attempt), MENDING_SHARE * moves)
        if annealer.best_cost == math.inf:
            return None
        best = annealer.state.best_poses
        move_costs = float(self.tables.facilities["move_cost"] @ best[:, AWAY])
        return Draft(self, best, annealer.best_cost, annealer.best_cost - annealer.best_flows - move_costs)


def checked(draft: Draft | None) -> Candidate | None:
    """None if the model finds that it breaks a rule after all."""
    if draft is None:
        return None
    chains = draft.chains
    layout = chains.setting.layout(draft.poses, chains.homes)
    rank = rank_of(chains.setting.problem, layout, chains.standing)
    return None if rank is None else Candidate(layout, rank, draft)

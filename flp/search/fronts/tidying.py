"""Mending the rules that a layout breaks, with the least movement."""

import numpy as np

from flp.model.layout import Layout
from flp.search.fronts.chains import Chains, Draft, checked
from flp.search.fronts.setting import Setting
from flp.search.fronts.state import AWAY, OWN_COST

TOUCH = 0.3  # the length that it is worth to leave one more facility where it stands
SHARES = (0.3, 0.45, 0.6, 0.8, 1.0)  # of the regime: later chains start warmer, and reach farther
CHAINS_AFTER_FIRST_FIND = 2
MOVES = 1_500  # for each facility that is not pinned
MOST_MOVES = 100_000  # in one chain, since someone waits


def tidied(setting: Setting, layout: Layout) -> Layout | None:
    """None if no mending is found. The same layout is always mended alike."""
    problem, demand = setting.problem, setting.demand
    homes = layout.updated(problem.pins)
    tables = setting.tables_from(homes, problem.faults(homes), np.full(demand.count, TOUCH))
    facilities, flows = tables.facilities.copy(), tables.flows.copy()
    facilities["gathering"] = facilities["lane_price"] = 0
    flows["weight"] = flows["wish"] = 0
    tables = tables._replace(
        scalars=tables.scalars._replace(stay_pull=1.0), facilities=facilities, flows=flows
    )
    chains = Chains(setting, tables, homes)
    rng = np.random.default_rng(0)
    moves = min(MOVES * len(demand.movable), MOST_MOVES)
    found = []
    for share in SHARES:
        if candidate := checked(_run(chains, share, moves, rng)):
            found.append(candidate)
        if len(found) > CHAINS_AFTER_FIRST_FIND:
            break
    if not found:
        return None
    best = min(
        found, key=lambda candidate: candidate.draft.poses[:, OWN_COST] @ candidate.draft.poses[:, AWAY]
    )
    return Layout(best.layout, aisles=best.layout.aisles, is_today=layout.is_today)


def _run(chains: Chains, share: float, moves: float, rng: np.random.Generator) -> Draft | None:
    chain = chains.annealed(chains.tables.homes, chains.regime.tail(share), moves, rng)
    while True:
        try:
            next(chain)
        except StopIteration as end:
            return end.value

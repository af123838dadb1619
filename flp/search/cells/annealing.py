"""The annealing schedule of Grobelny and Michalski, with a representation's moves as its exchanges."""

import math

import numpy as np

from flp.model.owners import Owners
from flp.model.settings import AnnealSettings
from flp.search.cells.objective import Objective
from flp.search.cells.starts import Start
from flp.search.stopping import Checkpoint

PENALTY_GROWTH = 1.1  # the schedule is short, so the penalty must follow quickly


def anneal(
    start: Start,
    objective: Objective,
    settings: AnnealSettings,
    rng: np.random.Generator,
    checkpoint: Checkpoint,
) -> Owners:
    """T₀ = −mean|Δ| / ln(acceptance) over N² random moves; then `trials` · N moves at each temperature."""
    representation = start.representation
    if representation is None or start.encoding is None:
        return start.owners
    blocks = len(representation.instance.movers)
    probe = representation.chain(start.encoding, objective, rng)
    if not probe.anneal(np.array([math.inf]), blocks**2, checkpoint):
        return start.owners
    first = -probe.state["total_change"] / blocks**2 / math.log(settings.acceptance)

    chain = representation.chain(start.encoding, objective, rng)
    chain.state["penalty"], chain.state["penalty_growth"] = representation.paper_penalty, PENALTY_GROWTH
    temperatures = first * settings.cooling ** np.arange(settings.temperatures)
    chain.anneal(temperatures, settings.trials * blocks, checkpoint)
    end = Start.of(chain)
    return end.owners if end.cost < start.cost else start.owners

"""The annealing schedule of Grobelny and Michalski, with a representation's moves as its exchanges."""

import math

import numpy as np

from flp.model.owners import Owners
from flp.model.settings import AnnealSettings
from flp.search.cells.goal import Goal
from flp.search.cells.starts import Start

STIFFENING = 1.1  # the schedule is short, so the penalty must follow quickly


def anneal(start: Start, goal: Goal, settings: AnnealSettings, rng: np.random.Generator) -> Owners:
    """T₀ = −mean|Δ| / ln(acceptance) over N² random moves; then `trials` · N moves at each temperature."""
    if start.representation is None or start.genes is None:
        return start.owners
    blocks = len(start.representation.site.movers)
    probe = start.representation.walk(start.genes, goal, rng)
    probe.advance(np.array([math.inf]), blocks**2)
    first = -probe.gauge["movement"] / blocks**2 / math.log(settings.acceptance)

    walk = start.representation.walk(start.genes, goal, rng)
    walk.gauge["penalty"], walk.gauge["stiffening"] = start.representation.brief_penalty, STIFFENING
    walk.advance(first * settings.cooling ** np.arange(settings.temperatures), settings.trials * blocks)
    end = Start.of(walk)
    return end.owners if end.cost < start.cost else start.owners

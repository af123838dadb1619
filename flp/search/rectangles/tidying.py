"""Mending the rules that a layout breaks, with the least movement."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flp.model.arrays import Ints
from flp.model.layout import Layout
from flp.search.rectangles import schedules
from flp.search.rectangles.annealing import Annealer
from flp.search.rectangles.compaction import Compaction, with_exact_sides
from flp.search.rectangles.insertion import inserted
from flp.search.rectangles.instance import Placement, ScaledProblem
from flp.search.rectangles.moves import Move
from flp.search.rectangles.objectives import charge_displacement
from flp.search.rectangles.state import Tables, home_boxes, legs_of, new_tables, placement_of

TOUCH = 0.3  # the length that it is worth to leave one more facility where it stands
BYSTANDERS, BY_SIZE = 1.5, 0.01  # those that break no rule give way last, and of equals the larger
FREE_UP_TO, REACH = 100, 3.0  # facilities; with more, none slides farther, which keeps the programme small
LIFTINGS = 2  # starts after the first; lifting ignores legs, so along aisles as many chains are tried too
CHAINS, CHAIN_WORK = 12, 4_000  # tried where sliding and lifting fail; pricings for each facility
COOLEST = 0.1  # the share of the schedule that the first chain takes; later ones start warmer


def tidied(instance: ScaledProblem, layout: Layout) -> Layout | None:
    """None if no mending is found."""
    problem = instance.problem
    faults = problem.faults(layout)
    homes = instance.placement(layout.updated(problem.pins))
    named = {problem.index[name] for fault in faults for name in fault.names}
    offenders = np.array(sorted(i for i in named if not instance.is_fixed[i]), np.int64)
    tables = new_tables(instance)._replace(homes=home_boxes(instance, layout.updated(problem.pins)))
    best, least = None, np.inf
    for number, (placement, away) in enumerate(_starts(instance, tables, homes, offenders)):
        if best is not None and number > LIFTINGS * (2 if instance.aisles else 1):
            break
        if (slid := _slid(instance, tables, placement, away, homes)) is None:
            continue
        mended = layout.with_places(instance.layout(slid, layout.updated(problem.pins)))
        shifts = np.abs(slid - homes).sum(axis=1)
        if (movement := shifts.sum() + TOUCH * (shifts > 1e-6).sum()) < least and not problem.faults(mended):
            best, least = mended, movement
    return best


def _starts(
    instance: ScaledProblem, tables: Tables, homes: Placement, offenders: Ints
) -> Iterator[tuple[Placement, Ints]]:
    """Placements that sliding may make valid, and the facilities that have left their homes in each."""
    exact = with_exact_sides(instance, homes, instance.is_fixed)
    yield exact, offenders
    by_size = offenders[np.argsort(instance.quarter_areas[offenders], kind="stable")]
    for order in (by_size, by_size[::-1]):  # the first keep their places if they can
        lifted = inserted(instance, exact, order)
        yield exact if lifted is None else lifted, offenders
    rng = np.random.default_rng(0)  # the same layout is always mended alike
    tables = tables._replace(links=tables.links * 0, rules=tables.rules.copy())
    tables.rules["move_cost"] = TOUCH
    for number in range(CHAINS):
        schedule = schedules.tail(
            schedules.from_scratch(instance, rng), COOLEST + (1 - COOLEST) * number / CHAINS
        )
        schedule = replace(
            schedule, moves={**schedule.moves, Move.GO_HOME: schedules.HOMING, Move.JUMP: number / 4}
        )
        annealer = Annealer(tables, exact, offenders, rng)
        for _ in annealer.run(schedule, CHAIN_WORK * len(tables.movable)):
            pass
        yield placement_of(annealer.state, instance), annealer.away


def _slid(
    instance: ScaledProblem, tables: Tables, placement: Placement, away: Ints, homes: Placement
) -> Placement | None:
    legs = None
    if instance.aisles:
        legs = legs_of(Annealer(tables, placement, away, np.random.default_rng(0)).state, instance)
    reach = np.inf if instance.count <= FREE_UP_TO else REACH
    compaction = Compaction(instance, placement, instance.is_fixed, legs, reach)
    reluctance = np.where(np.isin(np.arange(instance.count), away), 1.0, BYSTANDERS)
    charge_displacement(compaction, homes, reluctance + BY_SIZE * instance.quarter_areas)
    return compaction.solve()

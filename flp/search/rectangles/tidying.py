"""Mending the rules that a layout breaks, with the least movement."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flp.model.arrays import Ints
from flp.model.errors import InputError
from flp.model.layout import Layout, laid_aisles, with_aisles
from flp.search.rectangles import schedules
from flp.search.rectangles.annealing import Annealer
from flp.search.rectangles.compaction import Compaction, with_exact_sides
from flp.search.rectangles.insertion import inserted
from flp.search.rectangles.instance import Instance, Placement
from flp.search.rectangles.moves import Move
from flp.search.rectangles.objectives import charge_displacement
from flp.search.rectangles.state import Hall, home_boxes, legs_of, new_hall, placement_of

TOUCH = 0.3  # the length that it is worth to leave one more facility where it stands
BYSTANDERS, BY_SIZE = 1.5, 0.01  # those that break no rule give way last, and of equals the larger
FREE_UP_TO, REACH = 100, 3.0  # facilities; with more, none slides farther, which keeps the programme small
LIFTINGS = 2  # starts after the first; lifting ignores legs, so along aisles as many walks are tried too
WALKS, WALK_WORK = 12, 4_000  # tried where sliding and lifting fail; pricings for each facility


def tidied(instance: Instance, layout: Layout) -> Layout:
    """Refuses a layout for which no mending is found."""
    problem = instance.problem
    if not (faults := problem.faults(layout)):
        return layout
    for fault in (fault for fault in faults if not fault.names):
        raise InputError(f"Moving facilities cannot mend this. {fault.sentence}")
    homes = instance.placement({**layout, **problem.pins})
    named = {problem.index[name] for fault in faults for name in fault.names}
    offenders = np.array(sorted(i for i in named if not instance.is_fixed[i]), np.int64)
    hall = new_hall(instance)._replace(homes=home_boxes(instance, {**layout, **problem.pins}))
    best, least = None, np.inf
    for number, (placement, away) in enumerate(_starts(instance, hall, homes, offenders)):
        if best is not None and number > LIFTINGS * (2 if instance.aisles else 1):
            break
        if (slid := _slid(instance, hall, placement, away, homes)) is None:
            continue
        mended = with_aisles(instance.layout(slid, {**layout, **problem.pins}), laid_aisles(layout))
        shifts = np.abs(slid - homes).sum(axis=1)
        if (movement := shifts.sum() + TOUCH * (shifts > 1e-6).sum()) < least and not problem.faults(mended):
            best, least = mended, movement
    if best is None:
        raise InputError(
            f"No small change was found that mends every rule. {faults[0].sentence} "
            "Unpin a facility, or solve again."
        )
    return best


def _starts(
    instance: Instance, hall: Hall, homes: Placement, offenders: Ints
) -> Iterator[tuple[Placement, Ints]]:
    """Placements that sliding may make valid, and the facilities that have left their homes in each."""
    exact = with_exact_sides(instance, homes, instance.is_fixed)
    yield exact, offenders
    by_size = offenders[np.argsort(instance.quarter_areas[offenders], kind="stable")]
    for order in (by_size, by_size[::-1]):  # the first keep their places if they can
        lifted = inserted(instance, exact, order)
        yield exact if lifted is None else lifted, offenders
    rng = np.random.default_rng(0)  # the same layout is always mended alike
    hall = hall._replace(links=hall.links * 0, rules=hall.rules.copy())
    hall.rules["move_cost"] = TOUCH
    for number in range(WALKS):
        schedule = schedules.tail(schedules.from_scratch(instance, rng), 0.1 + 0.9 * number / WALKS)
        schedule = replace(
            schedule, moves={**schedule.moves, Move.GO_HOME: schedules.HOMING, Move.JUMP: number / 4}
        )
        annealer = Annealer(hall, exact, offenders, rng)
        for _ in annealer.run(schedule, WALK_WORK * len(hall.movable)):
            pass
        yield (
            placement_of(annealer.state, instance),
            annealer.away,
        )


def _slid(
    instance: Instance, hall: Hall, placement: Placement, away: Ints, homes: Placement
) -> Placement | None:
    legs = None
    if instance.aisles:
        legs = legs_of(Annealer(hall, placement, away, np.random.default_rng(0)).state, instance)
    reach = np.inf if instance.count <= FREE_UP_TO else REACH
    compaction = Compaction(instance, placement, instance.is_fixed, legs, reach)
    reluctance = np.where(np.isin(np.arange(instance.count), away), 1.0, BYSTANDERS)
    charge_displacement(compaction, homes, reluctance + BY_SIZE * instance.quarter_areas)
    return compaction.solve()

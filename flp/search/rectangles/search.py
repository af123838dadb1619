"""One search on a floor whose aisles are given: several fresh walks, and then reheats of the best."""

import math
from collections.abc import Iterator, Sequence
from enum import Enum

import numpy as np

from flp.model.arrays import Floats
from flp.search.rectangles import schedules
from flp.search.rectangles.finishing import Plan, checked
from flp.search.rectangles.instance import Instance
from flp.search.rectangles.slicing import Slicing
from flp.search.rectangles.tuning import P
from flp.search.rectangles.walks import Walk, Walks


class Method(Enum):
    FREE = "free rectangles from a scatter"
    SLICING = "a slicing tree"
    PACKING = "bottom-left packing, then exchanges"
    TODAY = "free rectangles from today's layout"


# By the fill up to which each holds: the methods that successive walks take in turn.
PORTFOLIOS = {
    0.8: (Method.FREE,),
    0.93: (Method.FREE, Method.FREE, Method.FREE, Method.SLICING),
    schedules.FULL: (Method.SLICING, Method.FREE),
    math.inf: (Method.SLICING,),
}
PACKING_FROM = 0.8  # fill, if nearly all are machines
FURTHER_WALKS = 4  # made before a search gives up without a valid plan


def base_work(instance: Instance) -> float:
    """Pricings in a walk of the first search: about a tenth of a second for 20 facilities."""
    return 12_000 * float((~instance.is_fixed).sum()) * max(0.25, min(1.0, 60 / instance.count))


def search(
    walks: Walks, index: int, level: float, rng: np.random.Generator, plots: Sequence[Floats]
) -> Iterator[Plan | None]:
    """Yields None at each pause, and each plan that is the search's best so far."""
    instance, best = walks.instance, None
    if not len(walks.movable):
        yield checked(instance, instance.fixed, instance.is_fixed, None)
        return
    methods = _portfolio(walks)
    # Effort goes half into longer walks and half into more of them.
    work, count = base_work(instance) * 2 ** (level * P["long"]), round(2 ** (level * (1 - P["long"])) * 2)
    fresh = max(1, round(count * P["fresh"]))
    for number in range(count + FURTHER_WALKS):
        if best is not None and number >= count:
            return
        if best is None or number < fresh or instance.fill > schedules.FULL:
            plot = plots[number] if number < len(plots) else None
            walk = _fresh(
                walks,
                methods[(index + number) % len(methods)],
                work,
                rng,
                plot,
                best.cost if best else math.inf,
            )
        else:
            schedule = schedules.tail(schedules.from_scratch(instance, rng), rng.uniform(P["lo"], P["hi"]))
            walk = walks.reheated(best, schedule, work * 0.7, rng)
        plan = yield from walk
        if plan and (best is None or plan.cost < best.cost):
            yield (best := plan)


def may_slice(instance: Instance) -> bool:
    return instance.fill > min(PORTFOLIOS) and instance.aisles is None


def _portfolio(walks: Walks) -> tuple[Method, ...]:
    instance = walks.instance
    methods = next(methods for fill, methods in PORTFOLIOS.items() if instance.fill <= fill)
    if instance.aisles:
        methods = (Method.FREE,)
    elif instance.fill > PACKING_FROM and instance.is_room.mean() < 0.2:
        methods = (Method.PACKING, *methods)
    return (Method.TODAY, *methods) if walks.minds_moves else methods


def _fresh(
    walks: Walks, method: Method, work: float, rng: np.random.Generator, plot: Floats | None, rival: float
) -> Walk:
    instance = walks.instance
    schedule = schedules.from_scratch(instance, rng)
    if method is Method.TODAY:
        nobody = walks.movable[:0]
        return (
            yield from walks.annealed(
                instance.homes, schedules.tail(schedule, rng.uniform(0.4, 1)), work, rng, rival, nobody
            )
        )
    if method is Method.PACKING and (start := walks.packed(rng)) is not None:
        yield None
        return (yield from walks.annealed(start, schedules.PACKED, work, rng, rival))
    if method is not Method.FREE and len(walks.movable) > 1:
        spares = int(rng.integers(0, 5)) if instance.fill < schedules.FULL else 0
        return (
            yield from walks.sliced(
                Slicing(instance, spares, rng), schedules.SLICING_TEMPERATURES, work, rng, rival
            )
        )
    if plot is not None:
        schedule = schedules.tail(schedule, P["plot"])
    return (yield from walks.annealed(walks.scattered(rng, plot), schedule, work, rng, rival))

"""Explain why no valid plan was found: what the nearest one lacks, and a change that is tried and works."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flp.model.errors import InputError
from flp.model.floors.block_rules import block_faults
from flp.model.owners import EMPTY, Owners
from flp.model.settings import ShapeRule
from flp.search.cells.choice import representations
from flp.search.cells.feasibility import check_feasible
from flp.search.cells.goal import tether_goal
from flp.search.cells.mending import mend
from flp.search.cells.notes import listed
from flp.search.cells.site import Site
from flp.search.cells.walk import Walk, base_work, standing

WORK_SHARE = 0.3
SHOWN = 3


def diagnose(site: Site) -> InputError:
    nearest = _nearest(site)
    if nearest.is_valid:
        return InputError(
            "No valid plan was found in the time allowed, though there is one. Allow more time."
        )
    breaches = _breaches(site, nearest.owners())
    rest = f" (And {len(breaches) - SHOWN:,} more.)" if len(breaches) > SHOWN else ""
    return InputError(
        f"No valid plan was found. In the nearest one, {' '.join(breaches[:SHOWN])}{rest} {_remedy(site)}"
    )


def _breaches(site: Site, owners: Owners) -> list[str]:
    """A block that lacks cells has lost them to an overlap, so its shape tells nothing."""
    covered = np.bincount(owners[owners != EMPTY], minlength=len(site.problem.names))[site.movers]
    cramped = [
        f"“{site.problem.names[mover]}” has no room for {size - cells:,} of its {size:,} cells."
        for mover, size, cells in zip(site.movers, site.sizes, covered, strict=True)
        if cells < size
    ]
    return cramped + [
        fault.sentence for fault in block_faults(site.problem, owners, site.movers[covered >= site.sizes])
    ]


def _nearest(site: Site) -> Walk:
    """The first valid walk, or failing that the least faulty one of the surer representation.

    Faults of different representations are not on one scale.
    """
    rng, blocks, choices = np.random.default_rng(0), len(site.movers), representations(site)
    points = site.scattered(rng)
    goal = tether_goal(site, points, np.ones(blocks))
    walks = dict.fromkeys(mend(choices, goal, points, WORK_SHARE * base_work(blocks), rng))
    return min((walk for walk in walks if walk.is_valid or walk.representation is choices[0]), key=standing)


def _remedy(site: Site) -> str:
    spare = int(site.open.sum() - site.sizes.sum())
    enlarge = f"enlarge the floor, which has {spare:,} spare cell{'' if spare == 1 else 's'}"
    for shape, advice in _looser_rules(site.problem.shape):
        looser = Site.whole(replace(site.problem, shape=shape))
        try:
            check_feasible(looser)
        except InputError:
            continue
        if _nearest(looser).is_valid:
            return f"{advice}, which gives a plan, or {enlarge}."
    if len(site.zones) > 1:
        sizes = listed([f"{zone.size:,}" for zone in site.zones])
        return (
            f"Each department must lie within one part of the floor, and the parts have {sizes} cells. "
            f"Move an aisle or a pin, split a department, or {enlarge}."
        )
    return f"A looser shape rule did not help: remove pins or blocked cells, or {enlarge}."


def _looser_rules(shape: ShapeRule) -> Iterator[tuple[ShapeRule, str]]:
    if shape.rectangles:
        if (aspect := 2 * shape.max_aspect) <= 100:
            yield replace(shape, max_aspect=aspect), f"Raise the aspect ratio limit to {aspect:g}"
        yield replace(shape, rectangles=False), "Allow other shapes than rectangles"
    advice = "Allow other shapes with a shape limit of" if shape.rectangles else "Raise the shape limit to"
    for rise in (0.1, 0.3, 0.6, 1.5, 4):
        if (limit := round(shape.limit + rise, 2)) <= 10:
            yield ShapeRule(limit=limit), f"{advice} {limit:g}"

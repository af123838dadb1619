"""Explain why no valid plan was found: what the nearest one lacks, and a change that is tried and works."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flp.model.errors import InputError
from flp.model.grid.block_rules import block_faults
from flp.model.owners import EMPTY, Owners
from flp.model.settings import ShapeRule
from flp.search.cells.chain import Chain, base_work, rank
from flp.search.cells.choice import representations
from flp.search.cells.feasibility import check_feasible
from flp.search.cells.instance import Instance
from flp.search.cells.notes import listed
from flp.search.cells.objective import target_objective
from flp.search.cells.repair import repair

WORK_SHARE = 0.3  # of the base work, for each rule tried; more finds a stricter remedy, and later
SHOWN = 3  # breaches; a longer list hides the remedy
LIMIT_RISES = (0.1, 0.3, 0.6, 1.5, 4)  # few and growing, since each costs a search


def diagnose(instance: Instance) -> InputError:
    nearest = _nearest(instance)
    if nearest.is_valid:
        return InputError(
            "No valid plan was found in the time allowed, though there is one. Allow more time."
        )
    breaches = _breaches(instance, nearest.owners())
    rest = f" (And {len(breaches) - SHOWN:,} more.)" if len(breaches) > SHOWN else ""
    return InputError(
        f"No valid plan was found. In the nearest one, {' '.join(breaches[:SHOWN])}{rest} {_remedy(instance)}"
    )


def _breaches(instance: Instance, owners: Owners) -> list[str]:
    """A block that lacks cells has lost them to an overlap, so its shape tells nothing."""
    covered = np.bincount(owners[owners != EMPTY], minlength=len(instance.problem.names))[instance.movers]
    cramped = [
        f"“{instance.problem.names[mover]}” has no room for {size - cells:,} of its {size:,} cells."
        for mover, size, cells in zip(instance.movers, instance.sizes, covered, strict=True)
        if cells < size
    ]
    return cramped + [
        fault.sentence
        for fault in block_faults(instance.problem, owners, instance.movers[covered >= instance.sizes])
    ]


def _nearest(instance: Instance) -> Chain:
    """The first valid chain, or failing that the least faulty one of the surer representation.

    Faults of different representations are not on one scale.
    """
    rng, blocks, choices = np.random.default_rng(0), len(instance.movers), representations(instance)
    points = instance.scattered(rng)
    objective = target_objective(instance, points, np.ones(blocks))
    chains = dict.fromkeys(repair(choices, objective, points, WORK_SHARE * base_work(blocks), rng))
    return min((chain for chain in chains if chain.is_valid or chain.representation is choices[0]), key=rank)


def _remedy(instance: Instance) -> str:
    spare = int(instance.open.sum() - instance.sizes.sum())
    enlarge = f"enlarge the floor, which has {spare:,} spare cell{'' if spare == 1 else 's'}"
    for shape, advice in _looser_rules(instance.problem.shape):
        looser = Instance.whole(replace(instance.problem, shape=shape))
        try:
            check_feasible(looser)
        except InputError:
            continue
        if _nearest(looser).is_valid:
            return f"{advice}, which gives a plan, or {enlarge}."
    if len(instance.components) > 1:
        sizes = listed([f"{component.size:,}" for component in instance.components])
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
    for rise in LIMIT_RISES:
        if (limit := round(shape.limit + rise, 2)) <= 10:
            yield ShapeRule(limit=limit), f"{advice} {limit:g}"

"""Refuse, with figures, the problems that plainly have no valid plan."""

import math
from collections import Counter

import numpy as np
import scipy  # which imports its slow parts on their first use

from flp.model.errors import InputError
from flp.model.facilities import footprint_cells
from flp.model.grid import block_shapes as shapes
from flp.search.cells.instance import Instance
from flp.search.cells.variants import variants_for


def check_feasible(instance: Instance) -> None:
    check_shape = _check_rectangle if instance.problem.shape.rectangles else _check_perimeter
    for block in range(len(instance.movers)):
        check_shape(instance, block)
    labels = scipy.ndimage.label(instance.open)[0]
    room = np.bincount(labels[instance.open])
    _check_room(instance, room)
    _check_pinned_components(instance, labels, room)


def _check_perimeter(instance: Instance, block: int) -> None:
    limit, size = instance.problem.shape.limit, int(instance.sizes[block])
    if _least_perimeter(instance, block) <= shapes.most_perimeter(size, limit):
        return
    needed = max(
        shapes.shape_ratio(_least_perimeter(instance, other), instance.sizes[other])
        for other in range(len(instance.movers))
    )
    pinned = len(instance.pins[block]) > 1
    raise InputError(
        f"The shape limit of {limit:g} cannot be met: the most compact shape of “{_name(instance, block)}” "
        f"({size:,} cells) on this floor{' and over its pins' if pinned else ''} has a ratio of "
        f"{shapes.shape_ratio(_least_perimeter(instance, block), size):.3f}. "
        f"Raise the limit to at least {_rounded_up(needed)}"
        f"{', or move the pins closer together' if pinned else ''}."
    )


def _least_perimeter(instance: Instance, block: int) -> int:
    """That of the smallest box on the floor that holds the block's area and spans its pins."""
    rows, columns = instance.open.shape
    least_height, least_width = instance.pin_span(block)
    heights = np.arange(least_height, rows + 1)
    widths = np.maximum(-(-instance.sizes[block] // heights), least_width)
    return 2 * int((heights + widths)[widths <= columns].min())


def _check_rectangle(instance: Instance, block: int) -> None:
    problem, name, size = instance.problem, _name(instance, block), int(instance.sizes[block])
    if shapes.rectangles_for(problem, instance.movers[block]):
        if len(variants_for(instance, block)) == 0:
            height, width = instance.pin_span(block)
            raise InputError(
                f"The pins of “{name}” span {height} × {width} cells, and no allowed rectangle of its "
                f"{size:,} cells covers that. Move the pins closer together, or allow other shapes."
            )
        return
    clearings = shapes.widest_open_rectangles(problem).items()
    height, width = max(clearings, key=math.prod)
    advice = (
        f"The largest clear rectangle on the floor is {height:,} × {width:,} cells. "
        "Enlarge the floor, clear more of it, or allow other shapes than rectangles."
    )
    if name in problem.footprints:
        sides = footprint_cells(problem.footprints[name], instance.floor.cell_size)
        raise InputError(
            f"“{name}” is {sides[0]:,} × {sides[1]:,} cells, and fits neither way round. {advice}"
        )
    if height * width < size:
        raise InputError(f"“{name}” needs a rectangle of {size:,} cells. {advice}")
    holding = [(height, math.ceil(size / height)) for height, room in clearings if height * room >= size]
    needed = min(max(sides) / min(sides) for sides in holding)
    raise InputError(
        f"“{name}” ({size:,} cells) fits this floor in no rectangle within the aspect ratio limit of "
        f"{problem.shape.max_aspect:g}. Raise the limit to at least {_rounded_up(needed)}, "
        "or widen the floor."
    )


def _check_room(instance: Instance, room: np.ndarray) -> None:
    needed, total = int(instance.sizes.sum()), int(room.sum())
    if needed > total:
        raise InputError(
            f"As rectangles the departments need {needed:,} cells and the floor has {total:,} for them, "
            f"{needed - total:,} too few. Enlarge the floor, raise the aspect ratio limit, "
            "or allow other shapes."
        )
    largest = int(instance.sizes.argmax())
    if (excess := instance.sizes[largest] - room.max()) > 0:
        raise InputError(
            f"“{_name(instance, largest)}” needs {instance.sizes[largest]:,} connected cells, but aisles, "
            f"blocked cells and pins leave no part of the floor larger than {room.max():,}, "
            f"{excess:,} too few. "
            "Join two parts, or split the department."
        )
    for size in np.unique(instance.sizes):
        needed, usable = int(instance.sizes[instance.sizes >= size].sum()), int(room[room >= size].sum())
        if needed > usable:
            raise InputError(
                f"The departments of {size:,} cells or more need {needed:,} cells, but the parts of the "
                f"floor that are large enough for them have {usable:,}, {needed - usable:,} too few. "
                "Enlarge the floor, or join parts that aisles, blocked cells or pins divide."
            )


def _check_pinned_components(instance: Instance, labels: np.ndarray, room: np.ndarray) -> None:
    taken: Counter[int] = Counter()
    for block, pins in enumerate(instance.pins):
        components = set(labels[tuple(pins.T)].tolist())
        if len(components) > 1:
            raise InputError(
                f"The pins of “{_name(instance, block)}” lie in {len(components)} separate parts "
                "of the floor, so no connected block covers them. Keep the pins in one part."
            )
        for component in components:
            taken[component] += instance.sizes[block]
            if taken[component] > room[component]:
                raise InputError(
                    f"“{_name(instance, block)}” is pinned in a part of the floor with "
                    f"{room[component]:,} cells, {taken[component] - room[component]:,} too few "
                    "for what is pinned there. "
                    "Move a pin, or enlarge that part."
                )


def _rounded_up(limit: float) -> str:
    return f"{math.ceil(limit * 100 - 1e-9) / 100:g}"


def _name(instance: Instance, block: int) -> str:
    return instance.problem.names[instance.movers[block]]

"""Refuse, with figures, the problems that plainly have no valid plan."""

import math
from collections import Counter

import numpy as np
from scipy import ndimage

from flp.model.errors import InputError
from flp.model.facilities import footprint_cells
from flp.model.floors import block_shapes as shapes
from flp.search.cells.forms import forms_for
from flp.search.cells.site import Site


def check_feasible(site: Site) -> None:
    check_shape = _check_rectangle if site.problem.shape.rectangles else _check_perimeter
    for block in range(len(site.movers)):
        check_shape(site, block)
    labels = ndimage.label(site.open)[0]
    room = np.bincount(labels[site.open])
    _check_room(site, room)
    _check_pinned_zones(site, labels, room)


def _check_perimeter(site: Site, block: int) -> None:
    limit, size = site.problem.shape.limit, int(site.sizes[block])
    if _least_perimeter(site, block) <= shapes.most_perimeter(size, limit):
        return
    needed = max(
        shapes.shape_ratio(_least_perimeter(site, other), site.sizes[other])
        for other in range(len(site.movers))
    )
    pinned = len(site.pins[block]) > 1
    raise InputError(
        f"The shape limit of {limit:g} cannot be met: the most compact shape of “{_name(site, block)}” "
        f"({size:,} cells) on this floor{' and over its pins' if pinned else ''} has a ratio of "
        f"{shapes.shape_ratio(_least_perimeter(site, block), size):.3f}. "
        f"Raise the limit to at least {_rounded_up(needed)}"
        f"{', or move the pins closer together' if pinned else ''}."
    )


def _least_perimeter(site: Site, block: int) -> int:
    """That of the smallest box on the floor that holds the block's area and spans its pins."""
    rows, columns = site.open.shape
    least_height, least_width = site.pin_span(block)
    heights = np.arange(least_height, rows + 1)
    widths = np.maximum(-(-site.sizes[block] // heights), least_width)
    return 2 * int((heights + widths)[widths <= columns].min())


def _check_rectangle(site: Site, block: int) -> None:
    problem, name, size = site.problem, _name(site, block), int(site.sizes[block])
    if shapes.rectangles_for(problem, site.movers[block]):
        if len(forms_for(site, block)) == 0:
            height, width = site.pin_span(block)
            raise InputError(
                f"The pins of “{name}” span {height} × {width} cells, and no allowed rectangle of its "
                f"{size:,} cells covers that. Move the pins closer together, or allow other shapes."
            )
        return
    clearings = shapes.widest_clearings(problem).items()
    height, width = max(clearings, key=math.prod)
    advice = (
        f"The largest clear rectangle on the floor is {height:,} × {width:,} cells. "
        "Enlarge the floor, clear more of it, or allow other shapes than rectangles."
    )
    if name in problem.footprints:
        sides = footprint_cells(problem.footprints[name], site.floor.cell_size)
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


def _check_room(site: Site, room: np.ndarray) -> None:
    needed, total = int(site.sizes.sum()), int(room.sum())
    if needed > total:
        raise InputError(
            f"As rectangles the departments need {needed:,} cells and the floor has {total:,} for them, "
            f"{needed - total:,} too few. Enlarge the floor, raise the aspect ratio limit, "
            "or allow other shapes."
        )
    largest = int(site.sizes.argmax())
    if (excess := site.sizes[largest] - room.max()) > 0:
        raise InputError(
            f"“{_name(site, largest)}” needs {site.sizes[largest]:,} connected cells, but aisles, blocked "
            f"cells and pins leave no part of the floor larger than {room.max():,}, {excess:,} too few. "
            "Join two parts, or split the department."
        )
    for size in np.unique(site.sizes):
        needed, usable = int(site.sizes[site.sizes >= size].sum()), int(room[room >= size].sum())
        if needed > usable:
            raise InputError(
                f"The departments of {size:,} cells or more need {needed:,} cells, but the parts of the "
                f"floor that are large enough for them have {usable:,}, {needed - usable:,} too few. "
                "Enlarge the floor, or join parts that aisles, blocked cells or pins divide."
            )


def _check_pinned_zones(site: Site, labels: np.ndarray, room: np.ndarray) -> None:
    taken: Counter[int] = Counter()
    for block, pins in enumerate(site.pins):
        zones = set(labels[tuple(pins.T)].tolist())
        if len(zones) > 1:
            raise InputError(
                f"The pins of “{_name(site, block)}” lie in {len(zones)} separate parts of the floor, "
                "so no connected block covers them. Keep the pins in one part."
            )
        for zone in zones:
            taken[zone] += site.sizes[block]
            if taken[zone] > room[zone]:
                raise InputError(
                    f"“{_name(site, block)}” is pinned in a part of the floor with {room[zone]:,} cells, "
                    f"{taken[zone] - room[zone]:,} too few for what is pinned there. "
                    "Move a pin, or enlarge that part."
                )


def _rounded_up(limit: float) -> str:
    return f"{math.ceil(limit * 100 - 1e-9) / 100:g}"


def _name(site: Site, block: int) -> str:
    return site.problem.names[site.movers[block]]

"""A building for facilities that come without one."""

import math
from collections.abc import Iterable

import numpy as np

from flp.model.facilities import Facility
from flp.model.layout import Layout, Rectangle
from flp.model.plan.rectangles import boxes_of, grown
from flp.model.words import round_length

ROOM_TO_PACK = 1.45  # floor for each unit of facility with its clearance: rigid machines and aisles need it
HALL_ASPECT = 1.5


def suggested_building(facilities: Iterable[Facility], today: Layout) -> Rectangle:
    """With round sides. It holds today's layout, and has room to rearrange it."""
    facilities = list(facilities)
    needed = ROOM_TO_PACK * sum(
        (each.sides[0] + each.needs.clearance) * (each.sides[1] + each.needs.clearance) for each in facilities
    )
    # Wide enough for any machine whichever way it stands, so that one that may not turn fits too.
    least = np.max([np.add(each.sides, 2 * each.needs.clearance) for each in facilities], axis=0)
    corner = np.zeros(2)
    sides = np.sqrt(needed * np.array([HALL_ASPECT, 1 / HALL_ASPECT]))
    if placed := [each for each in facilities if each.name in today]:
        boxes = grown(
            boxes_of(today[each.name][0] for each in placed), np.array([e.needs.clearance for e in placed])
        )
        corner = boxes[:, :2].min(axis=0)
        sides = boxes[:, 2:].max(axis=0) - boxes[:, :2].min(axis=0)
        sides = sides * max(1.0, math.sqrt(needed / ROOM_TO_PACK**0.5 / sides.prod()))
    step = round_length(float(np.maximum(sides, least).max()) / 25)
    low = np.floor(corner / step + 1e-9) * step
    high = np.ceil((corner + np.maximum(sides, least)) / step - 1e-9) * step
    x, y, width, length = np.round([*low, *(high - low)], 9).tolist()
    return x, y, width, length

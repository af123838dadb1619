"""The patterns in which planners lay aisles, small changes to one, and the trimming of stubs."""

import math
from enum import Enum

import numpy as np
import shapely

from flp.model.arrays import Floats
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rectangles import DECIMALS, centres, gaps, grown, polygons
from flp.search.aisles.tracks import Line, Tracks


class Pattern(Enum):
    SPINE = "one main aisle"
    COMB = "a main aisle, and ribs across it"
    LOOP = "a ring round two rows that stand back to back"


TURNS = (Pattern.SPINE, Pattern.COMB, Pattern.SPINE, Pattern.SPINE, Pattern.LOOP, Pattern.COMB)
# The chances that the main aisle runs the short way, starts at a door, or is laid beside drawn ones.
CROSSWISE, FROM_A_DOOR, SECOND_SPINE = 0.2, 0.3, 0.3
ALONG_A_WALL = 0.9  # that rooms which need an outside wall get an aisle along it
WALL_FIRST = 0.5  # that this one stays, and the main aisle goes, if the two run too close
ADDING, REMOVING = 0.15, 0.15  # a line, when a pattern is varied; otherwise one is shifted
SHIFTS, ROW_DEPTHS = (0.15, 0.9), (0.8, 1.4)  # from and to, in sides of a typical facility
MOST_COVERING_LINES = 20
SERVED_DEPTH = 1.7  # of a typical facility: floor farther from an aisle is of little use
SERVED_MARGIN = 1.25  # the floor beside aisles, over that which the facilities need


class Patterns:
    """`floor` has only the drawn aisles, and says how wide the laid ones are.

    pinned:       the boxes that no aisle may cross, besides the floor's own obstacles.
    gates:        the boxes, such as doors, at which a main aisle may start.
    typical_side: of a facility, which is how deep a row along an aisle is.
    area:         that the facilities take with their clearances, and `frontage` the length of aisle.
    wall_depth:   of a row of rooms along an outside wall, which needs an aisle along its front.
    """

    def __init__(
        self,
        floor: PlanGeometry,
        *,
        pinned: Floats,
        gates: Floats,
        typical_side: float,
        area: float,
        frontage: float,
        wall_depth: float | None = None,
    ) -> None:
        self._floor = floor
        self.tracks = Tracks(floor, pinned, typical_side / 4, wall_depth)
        self._wall_depth = wall_depth
        self._gates = gates
        self._depth = typical_side
        self._width = self.tracks.width
        self._area = area
        self._frontage = frontage
        self._low = np.array(floor.bounds[:2])
        self._sides = np.array(floor.sides)

    def lines(self, pattern: Pattern, rng: np.random.Generator, is_plain: bool = False) -> list[Line]:
        """A plain one runs the building's long way, from a door if there is one."""
        axis = int(self._sides.argmax())
        if not is_plain and rng.random() < CROSSWISE:
            axis = 1 - axis
        middle = self._low + self._sides * (0.5 if is_plain else rng.uniform(0.25, 0.75, 2))
        doors = centres(self._gates)
        inside = np.minimum(doors - self._low, self._low + self._sides - doors)[:, 1 - axis] > self._depth / 2
        if inside.any() and (is_plain or rng.random() < FROM_A_DOOR):
            middle[1 - axis] = rng.choice(doors[inside, 1 - axis])
        pitch = self._width + 2 * self._depth * rng.uniform(*ROW_DEPTHS)
        along, across = np.eye(2)[axis], np.eye(2)[1 - axis]
        found = (
            [self.tracks.line(axis, middle)] if not self._floor.aisles or rng.random() < SECOND_SPINE else []
        )
        if pattern is Pattern.COMB:
            most = min(math.ceil(self._frontage / 2 / self._sides[1 - axis]) + 1, self._sides[axis] // pitch)
            ribs = int(rng.integers(max(1, most // 2), max(1, most) + 1))
            found += [
                self.tracks.line(1 - axis, middle + along * pitch * (k - (ribs - 1) / 2)) for k in range(ribs)
            ]
        elif pattern is Pattern.LOOP:
            length = np.clip(self._frontage / 4 - pitch, pitch, max(pitch, self._sides[axis] - pitch))
            side = 1 if middle[1 - axis] < (self._low + self._sides / 2)[1 - axis] else -1
            corners = middle - along * length / 2, middle + along * length / 2 + side * across * pitch
            found += [self.tracks.line(k, corner) for corner in corners for k in (0, 1)]
        if self._wall_depth is not None and rng.random() < ALONG_A_WALL:
            found.insert(0 if rng.random() < WALL_FIRST else 1, self._along_wall(self._wall_depth, rng))
        return self._covering(self._spaced(found))

    def _along_wall(self, depth: float, rng: np.random.Generator) -> Line | None:
        across = int(rng.integers(2))
        point = self._low + self._sides * rng.random(2)
        inset = depth + self._width / 2
        point[across] = self._low[across] + rng.choice([inset, self._sides[across] - inset])
        return self.tracks.line(1 - across, point)

    def varied(self, lines: list[Line], rng: np.random.Generator) -> list[Line]:
        """With one line shifted, or taken out, or with one more across it."""
        if not lines:
            return self.lines(Pattern.COMB, rng)
        others = list(lines)
        box = self.tracks.box(line := others.pop(rng.integers(len(others))))
        point = box[:2] + (box[2:] - box[:2]) * rng.uniform(0.25, 0.75)
        chance = rng.random()
        if chance < ADDING:
            return self._spaced([*lines, self.tracks.line(1 - line.axis, point)])
        if chance < ADDING + REMOVING and others:
            return others
        point[1 - line.axis] += rng.choice([-1, 1]) * rng.uniform(*SHIFTS) * self._depth
        return self._spaced([*others, self.tracks.line(line.axis, point)])

    def _spaced(self, found: list[Line | None]) -> list[Line]:
        """Without lines that run beside an earlier or a drawn one, with no room for a facility between."""
        kept: list[Line] = []
        for line in filter(None, found):
            strip = grown(self.tracks.box(line)[None], self._width / 2)
            others = np.vstack(
                [
                    self._floor.boxes["aisles"],
                    *(grown(self.tracks.box(k)[None], self._width / 2) for k in kept),
                ]
            )
            is_parallel = (others[:, 2:] - others[:, :2]).argmax(axis=1) == line.axis
            if gaps(strip, others[is_parallel]).min(initial=np.inf) > self._depth / 2:
                kept.append(line)
        return kept

    def _covering(self, lines: list[Line]) -> list[Line]:
        """With a line into each wing or corner that the facilities will need, and no aisle serves."""
        for _ in range(MOST_COVERING_LINES):
            strips = np.vstack(
                [
                    self._floor.boxes["aisles"],
                    *(grown(self.tracks.box(k)[None], self._width / 2) for k in lines),
                ]
            )
            unserved = self._floor.outline.difference(
                shapely.union_all(polygons(grown(strips, SERVED_DEPTH * self._depth)))
            )
            served = self._floor.outline.area - unserved.area - shapely.union_all(polygons(strips)).area
            if served >= SERVED_MARGIN * self._area or unserved.area < self._depth**2:
                break
            piece = max(shapely.get_parts(unserved), key=lambda part: part.area)
            point = np.array(piece.representative_point().coords[0])
            sides = np.ptp(np.reshape(piece.bounds, (2, 2)), axis=0)
            axis = int(sides.argmax()) if sides.max() > 4 * self._depth or not lines else 1 - lines[0].axis
            if len(more := self._spaced([*lines, self.tracks.line(axis, point)])) == len(lines):
                break
            lines = more
        return lines


def trimmed(floor: PlanGeometry, strips: Floats, feet: Floats) -> Floats:
    """Each laid strip cut back to its last foot, door or junction, and gone if it serves none."""
    assert floor.aisle_width is not None
    half, tolerance = floor.aisle_width / 2, floor.tolerance
    while True:
        kept: list[Floats] = []
        for k, strip in enumerate(strips):
            axis = int((strip[2:] - strip[:2]).argmax())
            low, high = strip[axis] + half, strip[axis + 2] - half
            others = np.vstack([*kept, strips[k + 1 :], floor.boxes["aisles"], floor.doorways])
            met = others[gaps(strip[None], others)[0] <= tolerance]
            middle = (strip[1 - axis] + strip[3 - axis]) / 2
            on_it = (np.abs(feet[:, 1 - axis] - middle) <= tolerance) & (
                np.abs(feet[:, axis] - (low + high) / 2) <= (high - low) / 2 + half + tolerance
            )
            stops = np.clip(np.append(feet[on_it, axis], centres(met)[:, axis]), low, high)
            if not on_it.any() and (len(stops) < 2 or np.ptp(stops) <= tolerance):
                continue
            spare = max(0.0, half / 10 - np.ptp(stops))  # a square strip would not know which way it runs
            cut = strip.copy()
            cut[axis::2] = max(low, stops.min() - spare) - half, min(high, stops.max() + spare) + half
            kept.append(cut.round(DECIMALS))
        if len(kept) == len(strips) and np.allclose(
            np.reshape(kept, (-1, 4)), strips, rtol=0, atol=tolerance
        ):
            return strips
        strips = np.reshape(kept, (-1, 4))

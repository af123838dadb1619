"""How a scene meets the page: its scale in pixels, and its colours."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from flp.charts.svg import pixels
from flp.model.layout import Point, Rectangle
from flp.model.owners import places_of
from flp.model.problem import Problem
from flp.model.scene import Ring, Scene

USUAL_WIDTH = 560  # pixels of half a page; a floor of cells gets more where its cells need more
LEAST_CELL, LARGEST_CELL = 34, 120
PLAN_WIDTH, PLAN_HEIGHT, WIDEST_PLAN = 900, 640, 2400  # pixels for a floor in real units
NAME_ROOM = 44  # pixels that a typical facility should span, for its name to fit
PLAN_MARGIN = 8

PAPER, INK, WALL, WALKWAY, FLOW = "#f8fafb", "#1c2733", "#59636e", "#d5dbe1", "#1e3a5f"
DOORWAY, ZONE_LINE, FAULT = "#2f9e6e", "#7c5cbf", "#dc2626"
LOADS_IN, LOADS_OUT, OPERATOR, DAYLIGHT = "#047857", "#d97706", "#d9a800", "#92400e"
# Light enough for dark text, and far enough apart that neighbours seldom match.
FILLS = (
    "#a6cee3", "#b2df8a", "#fdbf6f", "#cab2d6", "#fb9a99", "#8dd3c7", "#ffed8a", "#f7c6e0",
    "#bfc9f5", "#d9c3a0", "#ccebc5", "#ffd3b6", "#9fe0ee", "#e0d7f0", "#d4dd8f", "#e8b4b8",
)  # fmt: skip
# Where there are too many facilities to tell by colour, the flows matter more.
PALE_FILLS = tuple("#" + bytes((part + 255) // 2 for part in bytes.fromhex(fill[1:])).hex() for fill in FILLS)
UNGROUPED = "#e3e8ec"


def group_fills(problem: Problem) -> dict[str, str]:
    groups = dict.fromkeys(each.needs.group for each in problem.facilities.values() if each.needs.group)
    return {group: FILLS[number % len(FILLS)] for number, group in enumerate(groups)}


def fills_of(problem: Problem) -> dict[str, str]:
    """A colour for each facility: its group's, if there are groups."""
    if groups := group_fills(problem):
        return {name: groups.get(each.needs.group, UNGROUPED) for name, each in problem.facilities.items()}
    vivid = problem.has_blocks or problem.on_cells is not problem or len(problem.names) <= len(FILLS)
    fills = FILLS if vivid else PALE_FILLS
    return {name: fills[problem.index[name] % len(fills)] for name in problem.facilities}


@dataclass(frozen=True)
class View:
    """Pixels count from the top left corner, with y downwards."""

    bounds: Rectangle
    scale: float  # pixels for each unit of the floor
    margin: float = 0.0

    @classmethod
    def of(cls, problem: Problem, scene: Scene) -> "View":
        _, _, width, length = scene.bounds
        if scene.cell is not None:
            fitting = USUAL_WIDTH * scene.cell / max(width, length)
            least = _least_cell(problem)
            return cls(scene.bounds, float(np.clip(fitting, least, LARGEST_CELL)) / scene.cell)
        typical = float(np.median([each.floor_area for each in problem.facilities.values()])) ** 0.5
        fitting = min(PLAN_WIDTH / width, PLAN_HEIGHT / length)
        scale = min(max(fitting, NAME_ROOM / typical), WIDEST_PLAN / max(width, length))
        return cls(scene.bounds, scale, PLAN_MARGIN)

    @property
    def width(self) -> float:
        return self.bounds[2] * self.scale + 2 * self.margin

    @property
    def height(self) -> float:
        return self.bounds[3] * self.scale + 2 * self.margin

    def point(self, point: Point) -> Point:
        left, bottom, _, length = self.bounds
        x, y = point[0] - left, bottom + length - point[1]
        return x * self.scale + self.margin, y * self.scale + self.margin

    def box(self, rectangle: Rectangle) -> Rectangle:
        """Left, top, width and height."""
        x, y, width, length = rectangle
        return *self.point((x, y + length)), width * self.scale, length * self.scale

    def path(self, rings: Iterable[Ring]) -> str:
        return "".join(f"M{'L'.join(pixels(*self.point(point)) for point in ring)}Z" for ring in rings)


def _least_cell(problem: Problem) -> float:
    count = len(problem.names)
    if problem.has_blocks or len(places_of(problem).places) > max(400, 3 * count):
        return 4.0
    if max(map(len, problem.names)) > 4:
        return LEAST_CELL * (2 if count <= 200 else 1.3)
    return LEAST_CELL

"""What the routes add up to on each stretch of aisle."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise

from flp.model.layout import Point
from flp.model.scene import Route


def loads(routes: Iterable[Route]) -> dict[tuple[Point, Point], float]:
    """The flow from each point to the next. Routes that share a stretch share its points."""
    total: dict[tuple[Point, Point], float] = defaultdict(float)
    for route in routes:
        for step in pairwise(route.points) if route.weight > 0 else ():
            total[step] += route.weight
    return total

"""The one interface behind which every measure of distance on a plan stands."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from flp.model import geometry
from flp.model.arrays import Floats
from flp.model.layout import Fault, Point
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.rectangles import centres
from flp.model.scene import Route


class Travel(ABC):
    """The trips of one layout. Distances and routes need a whole layout, and faults do not."""

    def __init__(self, arrangement: Arrangement) -> None:
        self.arrangement = arrangement

    @property
    @abstractmethod
    def distances(self) -> Floats:
        """(vehicles, n, n): from where loads leave each of the problem's names, to where they
        arrive at each.
        """

    @property
    def routes(self) -> tuple[Route, ...] | None:
        """One for each flow and vehicle. None where flows go straight."""
        return None

    @property
    def landmarks(self) -> list[tuple[str, Point]]:
        """Where the way from each facility or door meets the aisles."""
        return []

    def faults(self) -> Iterator[Fault]:
        """What cannot be reached."""
        return iter(())

    @property
    def reaches_all(self) -> bool:
        """Whether there is no fault, which can be quicker to tell than to word."""
        return next(self.faults(), None) is None


class BetweenCentres(Travel):
    """Along the axes, or in a straight line, through whatever stands in the way."""

    @cached_property
    def distances(self) -> Floats:
        arrangement = self.arrangement
        points = centres(arrangement.floor.boxes_in(arrangement.problem.names, arrangement.layout))
        power = 2 if arrangement.floor.metric == "euclidean" else 1
        return geometry.minkowski(points, power)[np.newaxis]

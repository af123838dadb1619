"""The means of transport that carry the flows."""

from dataclasses import dataclass

from flp.model.errors import check_range
from flp.model.limits import MAX_LENGTH, MAX_MAGNITUDE

MINUTES_PER_HOUR = 60
PERSON_WIDTH = 0.8  # metres
USUAL_NAME = "Vehicle"  # of the one that there is without a table


@dataclass(frozen=True)
class Vehicle:
    """A square of its width, in the floor's unit.

    speed:           in the floor's unit a minute.
    handling:        the minutes that it takes to load and to unload, for each trip.
    hours_available: of one such vehicle, in the period of the flows.
    empty_return:    the distance that it drives empty, as a share of the distance that it drives loaded.
    """

    name: str
    width: float
    speed: float | None = None
    handling: float = 0.0
    cost_per_hour: float | None = None
    hours_available: float | None = None
    empty_return: float = 1.0

    def __post_init__(self) -> None:
        check_range(f"The width of “{self.name}”", self.width, 1e-3, MAX_LENGTH)
        check_range(f"The handling time of “{self.name}”", self.handling, 0, MAX_MAGNITUDE)
        check_range(f"The empty return of “{self.name}” (1 is 100%)", self.empty_return, 0, 10)
        optional = {
            "speed": self.speed,
            "cost per hour": self.cost_per_hour,
            "hours available": self.hours_available,
        }
        for label, value in optional.items():
            if value is not None:
                check_range(f"The {label} of “{self.name}”", value, 1e-6, MAX_MAGNITUDE)

    def driving_hours(self, loaded_distance: float) -> float | None:
        if self.speed is None:
            return None
        return loaded_distance * (1 + self.empty_return) / self.speed / MINUTES_PER_HOUR

    def handling_hours(self, trips: float) -> float:
        return trips * self.handling / MINUTES_PER_HOUR

    @property
    def price(self) -> float | None:
        """The money for driving one unit of distance loaded, with the empty return."""
        hours = self.driving_hours(1.0)
        if hours is None or self.cost_per_hour is None:
            return None
        return hours * self.cost_per_hour

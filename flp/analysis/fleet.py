"""The work that a layout gives each vehicle: trips, hours, the fleet that is needed, and money."""

from dataclasses import dataclass

from flp.model.layout import Layout
from flp.model.problem import Problem
from flp.model.vehicles import Vehicle

FIGURES = ("trips", "distance", "driving_hours", "handling_hours", "fleet", "cost")  # as they are exported


@dataclass(frozen=True)
class Workload:
    """Of one kind of vehicle, in one period. A figure is None where the vehicle lacks what it needs."""

    vehicle: Vehicle
    trips: float
    distance: float  # loaded

    @property
    def driving_hours(self) -> float | None:
        return self.vehicle.driving_hours(self.distance)

    @property
    def handling_hours(self) -> float:
        return self.vehicle.handling_hours(self.trips)

    @property
    def hours(self) -> float | None:
        return None if self.driving_hours is None else self.driving_hours + self.handling_hours

    @property
    def fleet(self) -> float | None:
        if self.hours is None or self.vehicle.hours_available is None:
            return None
        return self.hours / self.vehicle.hours_available

    @property
    def cost(self) -> float | None:
        if self.hours is None or self.vehicle.cost_per_hour is None:
            return None
        return self.hours * self.vehicle.cost_per_hour

    @property
    def figures(self) -> dict[str, float | None]:
        return {name: getattr(self, name) for name in FIGURES}


def has_vehicles(problem: Problem) -> bool:
    """Whether the user has listed vehicles, and trips are measured by them."""
    return bool(problem.vehicles) and problem.floor.by_vehicle


def workloads(problem: Problem, layout: Layout) -> list[Workload]:
    """One for each listed vehicle."""
    if not has_vehicles(problem):
        return []
    distances = problem.floor.trip_distances(problem, problem.whole(layout, "The layout"))
    return [
        Workload(vehicle, float(trips.sum()), float((trips * own).sum()))
        for vehicle, trips, own in zip(problem.fleet, problem.parts.trips, distances, strict=True)
    ]


def loading_cost(problem: Problem) -> float | None:
    """The money for loading and unloading, which no layout changes. None unless vehicles are priced."""
    if not problem.parts.is_priced or not problem.has_flows:
        return None
    return sum(
        vehicle.handling_hours(float(trips.sum())) * (vehicle.cost_per_hour or 0.0)
        for vehicle, trips in zip(problem.fleet, problem.parts.trips, strict=True)
    )

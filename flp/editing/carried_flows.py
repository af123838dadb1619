"""Flows as a list with a row for each pair and vehicle. An edit keeps each row's products and cases."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from flp.model.forecast import Forecast, Stream
from flp.model.problem import Problem

Trip = tuple[str, str, str]
"""A source, a target and a vehicle."""

Parts = list[tuple[Stream, float]]


class CarriedFlow(NamedTuple):
    source: str
    target: str
    vehicle: str
    weight: float

    @property
    def trip(self) -> Trip:
        return self.source, self.target, self.vehicle


def carried_flows(problem: Problem) -> list[CarriedFlow]:
    """In the order of the problem's names."""
    forecast = _forecast_of(problem)
    factors = dict(zip(forecast.streams, forecast.factors().tolist(), strict=True))
    flows = [
        CarriedFlow(*trip, sum(factors[stream] * amount for stream, amount in parts))
        for trip, parts in _parts_by_trip(problem).items()
    ]
    flows.sort(key=lambda flow: (problem.index[flow.source], problem.index[flow.target], flow.vehicle))
    return [flow for flow in flows if flow.weight]


def with_carried_flows(problem: Problem, rows: Iterable[tuple[CarriedFlow | None, CarriedFlow]]) -> Problem:
    """All flows anew. Each row has what it was among `carried_flows`, or None, and what it is now."""
    parts = _parts_by_trip(problem)
    listed = {flow.trip for flow in carried_flows(problem)}
    # A flow that is only in a case with no share has no row, and stays as it is.
    kept = [(trip, own) for trip, own in parts.items() if trip not in listed]
    kept += [(now.trip, _edited_parts(parts, was, now)) for was, now in rows]

    streams: dict[Stream, dict[str, dict[str, float]]] = defaultdict(lambda: defaultdict(dict))
    for (source, target, _), own in kept:
        for stream, amount in own:
            targets = streams[stream][source]
            targets[target] = targets.get(target, 0.0) + amount
    if not streams:
        return replace(problem, weights=0 * problem.weights, forecast=None)
    forecast = Forecast.of(streams.items(), _forecast_of(problem).shares)
    forecast = forecast.regrouped(problem.names, {name: [name] for name in problem.names})
    return replace(problem, weights=forecast.weights(), forecast=forecast)


def _edited_parts(parts: dict[Trip, Parts], was: CarriedFlow | None, now: CarriedFlow) -> Parts:
    """Scaled to the new weight. A new flow counts in every case, and belongs to no product."""
    if was is None or was.weight * now.weight < 0:
        return [(Stream(vehicle=now.vehicle), now.weight)]
    edited = []
    for stream, amount in parts[was.trip]:
        changes_vehicle = now.vehicle != was.vehicle and not stream.is_rating
        carried = stream._replace(vehicle=now.vehicle) if changes_vehicle else stream
        edited.append((carried, amount * (now.weight / was.weight)))
    return edited


def _parts_by_trip(problem: Problem) -> dict[Trip, Parts]:
    parts: dict[Trip, Parts] = defaultdict(list)
    for stream, flows in _forecast_of(problem).by_name():
        vehicle = stream.vehicle or problem.fleet[0].name
        for source, targets in flows.items():
            for target, amount in targets.items():
                parts[source, target, vehicle].append((stream, amount))
    return parts


def _forecast_of(problem: Problem) -> Forecast:
    return problem.forecast or Forecast.plain(problem.names, problem.weights)

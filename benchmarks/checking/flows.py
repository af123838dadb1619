"""What each vehicle's trips cost for a unit of distance, from a problem's plain data."""

from typing import Any, NamedTuple

import numpy as np

from benchmarks.checking.plan import Plan

SHARE_OF_AISLE = 2 / 3  # the width of a vehicle that is not given


class Load(NamedTuple):
    """A vehicle's width, and (n, n) weights."""

    width: float
    weights: np.ndarray


def loads(plan: Plan) -> list[Load]:
    """Of the flows alone. Where there are none, of the ratings but X, which the first vehicle walks."""
    problem = plan.problem
    widths = [vehicle.width for vehicle in problem.vehicles] or [_usual_width(plan)]
    trips = _trips(plan, len(widths))
    if not trips.any():
        pairs = np.triu(problem.weights + problem.weights.T, 1)
        return [Load(widths[0], np.maximum(pairs, 0))]
    if problem.vehicles and all(each.speed and each.cost_per_hour for each in problem.vehicles):
        trips *= np.array([_price(each) for each in problem.vehicles])[:, None, None]
    return [Load(width, weights) for width, weights in zip(widths, trips, strict=True)]


def _price(vehicle: Any) -> float:
    hours = (1 + vehicle.empty_return) / vehicle.speed / 60
    return hours * vehicle.cost_per_hour


def _usual_width(plan: Plan) -> float:
    floor = plan.floor
    if floor.vehicle_width:
        return floor.vehicle_width
    widths = [min(part.place[2:]) for part in floor.aisles]
    if floor.aisle_width:
        widths.append(floor.aisle_width)
    return SHARE_OF_AISLE * min(widths) if widths else plan.metre


def _trips(plan: Plan, vehicles: int) -> np.ndarray:
    """(vehicles, n, n)"""
    problem = plan.problem
    forecast = problem.forecast
    trips = np.zeros((vehicles, *problem.weights.shape))
    if forecast:
        numbers = {vehicle.name: number for number, vehicle in enumerate(problem.vehicles)}
        for row, stream in enumerate(forecast.streams):
            if stream.is_rating:
                continue
            share = forecast.shares[stream.case] / sum(forecast.shares.values()) if stream.case else 1
            flows = forecast.flows[[row]].toarray().reshape(problem.weights.shape)
            trips[numbers.get(stream.vehicle, 0)] += share * flows
    elif not _is_all_ratings(plan):
        trips[0] = problem.weights
    return np.maximum(trips, 0) / (problem.flow_share or 1)


def _is_all_ratings(plan: Plan) -> bool:
    names = plan.problem.names
    rated = {frozenset(rating[:2]) for rating in plan.problem.ratings}
    return all(frozenset((names[i], names[j])) in rated for i, j in np.argwhere(plan.problem.weights))

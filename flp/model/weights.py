"""A problem's weights taken apart: the flows that each vehicle carries, and what ratings add to them."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from scipy import sparse

from flp.model.arrays import Floats
from flp.model.forecast import Forecast, Stream
from flp.model.vehicles import Vehicle


class WeightParts:
    """weights = flow_share × flows + ratings. A negative weight is a wish to keep apart, and never a flow.

    `rated` lists each rated pair by its two numbers and its letter.
    """

    def __init__(
        self,
        weights: Floats,
        forecast: Forecast | None,
        flow_share: float,
        rated: Sequence[tuple[int, int, str]],
        fleet: Sequence[Vehicle],
    ) -> None:
        self._weights = weights
        self._forecast = forecast
        self._flow_share = flow_share
        self._rated = rated
        self._fleet = fleet

    @cached_property
    def ratings(self) -> Floats:
        """(n, n): the part of the weights that the letters give."""
        if self._forecast and self._forecast.has_ratings:
            return self._forecast.weights_of(lambda stream: stream.is_rating)
        if self._is_all_letters():
            return self._weights
        return np.broadcast_to(0.0, self._weights.shape)

    def _is_all_letters(self) -> bool:
        """Whether the letters account for every weight."""
        if not self._rated:
            return False
        links = self._weights + self._weights.T
        weighed = [(letter, links[i, j]) for i, j, letter in self._rated]
        if len(set(weighed)) > len(dict(weighed)):  # a letter's weights differ, as those of copies do
            weighed = [(letter, weight) for letter, weight in weighed if letter != "U"]
        linked_pairs = np.triu((self._weights != 0) | (self._weights.T != 0), 1).sum()
        return 0 < linked_pairs <= sum(bool(weight) for _, weight in weighed)

    @cached_property
    def is_all_flows(self) -> bool:
        return self._flow_share == 1 and self._weights.min() >= 0 and not self.ratings.any()

    @cached_property
    def flows(self) -> Floats:
        """(n, n)"""
        if self.is_all_flows:
            return self._weights
        if self._forecast and self._forecast.has_ratings:
            blended = self._forecast.weights_of(lambda stream: not stream.is_rating)
        else:
            blended = self._weights - self.ratings
        return np.maximum(blended, 0) / (self._flow_share or 1.0)

    @cached_property
    def has_flows(self) -> bool:
        return bool(self.flows.any())

    @cached_property
    def trips(self) -> Floats:
        """(vehicles, n, n): the flows that each carries."""
        if len(self._fleet) == 1:
            return self.flows[np.newaxis]
        if self._forecast is None:
            trips = np.zeros((len(self._fleet), *self.flows.shape))
            trips[0] = self.flows
            return trips
        return self.trips_of(lambda _: True)

    def trips_of(self, is_chosen: Callable[[Stream], bool]) -> Floats:
        """(vehicles, n, n): the part of the trips that some streams of the forecast make."""
        assert self._forecast is not None
        chosen = np.array([is_chosen(stream) for stream in self._forecast.streams], float)
        trips = (chosen @ self._stream_trips).reshape(len(self._fleet), *self._weights.shape)
        return np.where(self.flows > 0, np.maximum(trips, 0), 0)

    @cached_property
    def product_trips(self) -> sparse.csr_array:
        """(products, vehicles · n²)"""
        assert self._forecast is not None
        row_of = {product: row for row, product in enumerate(self._forecast.products)}
        streams = self._forecast.streams
        columns = [number for number, stream in enumerate(streams) if stream.product]
        rows = [row_of[streams[number].product] for number in columns]
        belongs = sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(row_of), len(streams)))
        trips = belongs @ self._stream_trips
        trips.sum_duplicates()  # or SciPy would sort it in place later, while threads share it
        return trips

    @cached_property
    def _stream_trips(self) -> sparse.csr_array:
        """(streams, vehicles · n²): each stream's flows at its case's share, under its own vehicle."""
        assert self._forecast is not None
        streams = self._forecast.streams
        number_of = {vehicle.name: number for number, vehicle in enumerate(self._fleet)}
        carriers = np.array([number_of.get(stream.vehicle, 0) for stream in streams], np.int64)
        factors = self._forecast.factors() / (self._flow_share or 1.0)
        factors[[stream.is_rating for stream in streams]] = 0
        entries = self._forecast.flows.tocoo()
        columns = carriers[entries.row] * self._weights.size + entries.col
        shape = len(streams), len(self._fleet) * self._weights.size
        return sparse.csr_array((entries.data * factors[entries.row], (entries.row, columns)), shape=shape)

    @cached_property
    def is_priced(self) -> bool:
        """Whether every vehicle has a speed and a cost, so that the cost is the money for driving."""
        return all(vehicle.price is not None for vehicle in self._fleet)

    @cached_property
    def prices(self) -> Floats:
        """(vehicles,): the cost of carrying one unit of flow over one unit of distance."""
        return np.array([vehicle.price if self.is_priced else 1.0 for vehicle in self._fleet])

    @cached_property
    def flow_weights(self) -> Floats:
        """(vehicles, n, n): what each distance is multiplied by in the cost of the flows."""
        return self.trips * self.prices[:, None, None] if self.is_priced else self.trips

    @cached_property
    def wish_weights(self) -> Floats:
        """(n, n), above the diagonal: the weight of each pair's rating, on the scale of `flow_weights`."""
        weights = np.triu(self.ratings + self.ratings.T, 1)
        if not self.has_flows:
            return weights
        mean_price = self.flow_weights.sum() / self.flows.sum()
        return weights * mean_price / (self._flow_share or 1.0)

    @cached_property
    def routed_weights(self) -> Floats:
        """(vehicles, n, n): the trips. With ratings alone, the first vehicle stands for people who walk."""
        if self.has_flows:
            return self.trips
        walks = np.zeros_like(self.trips)
        walks[0] = np.maximum(self.wish_weights, 0)
        return walks

    @cached_property
    def driven_pairs(self) -> np.ndarray:
        """(vehicles, n, n): the distances that the cost or a wish needs."""
        pairs = self.routed_weights > 0
        pairs[0] |= self.wish_weights != 0
        for i, j, letter in self._rated:
            pairs[0, min(i, j), max(i, j)] |= letter != "U"
        return pairs & ~np.eye(len(self._weights), dtype=bool)

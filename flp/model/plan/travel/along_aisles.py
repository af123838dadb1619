"""The metric `aisles`: two access legs, and the shortest way between them along the centre lines."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy.sparse import csgraph

from flp.model.arrays import Floats, Ints
from flp.model.layout import Fault, Point
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.travel.access_legs import access_legs
from flp.model.plan.travel.base import Travel
from flp.model.plan.travel.network import Graph
from flp.model.scene import Route


class AlongAisles(Travel):
    def __init__(self, arrangement: Arrangement) -> None:
        super().__init__(arrangement)
        floor, layout = arrangement.floor, arrangement.layout
        self.names = [name for name in arrangement.problem.names if name in layout or name in floor.ends]
        self.legs = access_legs(floor, self.names, layout)

    @cached_property
    def distances(self) -> Floats:
        """Across a gap in the aisles, the way is taken to run along the axes."""
        feet, lengths = self.legs.feet, self.legs.lengths
        along = self._shortest_ways[0][:, self._foot_nodes]
        along = np.where(np.isfinite(along), along, np.abs(feet[:, None] - feet).sum(axis=2))
        distances = along + lengths + lengths[:, None]
        np.fill_diagonal(distances, 0)
        return distances[np.newaxis]

    @cached_property
    def routes(self) -> tuple[Route, ...]:
        # A dense problem has tens of thousands of routes, which is slow through NumPy's scalars.
        nodes = [(x, y) for x, y in self._graph.nodes.tolist()]
        starts = [(x, y) for x, y in self.legs.starts.tolist()]
        foot_nodes = self._foot_nodes.tolist()
        predecessors = self._shortest_ways[1].tolist()
        weights = self.arrangement.problem.weights
        routes = []
        for source, target in np.argwhere(weights).tolist():
            if source == target:
                continue
            backwards = [starts[target]]
            node = foot_nodes[target]
            while node >= 0:
                backwards.append(nodes[node])
                node = predecessors[source][node]
            points = along_axes([starts[source], nodes[foot_nodes[source]], *reversed(backwards)])
            routes.append(
                Route(self.names[source], self.names[target], float(weights[source, target]), points)
            )
        return tuple(routes)

    @property
    def landmarks(self) -> list[tuple[str, Point]]:
        return [(name, (x, y)) for name, (x, y) in zip(self.names, self.legs.feet.tolist(), strict=True)]

    def faults(self) -> Iterator[Fault]:
        for name, is_clear in zip(self.names, self.legs.is_clear, strict=True):
            if not is_clear:
                yield Fault(f"“{name}” is walled in: no side has a clear, straight way to an aisle.", (name,))

    @cached_property
    def _graph(self) -> Graph:
        network = self.arrangement.floor.network
        assert network is not None
        return Graph.of(network.graph.segments, network.graph.is_centre_line, self.legs.feet)

    @cached_property
    def _foot_nodes(self) -> Ints:
        return np.asarray((self.legs.feet[:, None] == self._graph.nodes).all(axis=2).argmax(axis=1))

    @cached_property
    def _shortest_ways(self) -> tuple[Floats, Ints]:
        """From each foot: how far each node is, and which node comes before it."""
        return csgraph.dijkstra(self._graph.matrix(), False, self._foot_nodes, return_predecessors=True)


def along_axes(stops: list[Point]) -> tuple[Point, ...]:
    """The way through the stops that goes along x first, and then along y."""
    points = [stops[0]]
    for x, y in stops[1:]:
        if x != points[-1][0]:
            points.append((x, points[-1][1]))
        if y != points[-1][1]:
            points.append((x, y))
    return tuple(points)

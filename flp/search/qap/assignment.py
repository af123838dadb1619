"""A problem of equal sizes as the kernels see it: a quadratic assignment of the unpinned facilities.

With p(i) the place of facility i, and one or two terms t,

    cost = constant + Σᵢ linear[i, p(i)] + ½ Σₜ Σᵢⱼ weights[t, i, j] · distances[t, p(j), p(i)]

Pins, the matrices' diagonals and charges for moves go into `linear`. One term does if either matrix is
symmetric.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from flp.compiled import lean_kernel
from flp.model.arrays import Floats, Ints
from flp.model.owners import EMPTY, Owners, encode, places_of
from flp.model.problem import Problem

ROUNDING = 1e-13  # of the greatest sum: some hundred roundings of float64, as a running sum gathers them
NEGLIGIBLE = 1e-9  # of a cost: the most by which a layout that is called optimal may miss it


@dataclass(frozen=True, eq=False)
class Assignment:
    facilities: Ints  # the problem's number for each free facility
    places: Ints  # and for each free place
    pinned: Owners
    weights: Floats  # (terms, n, n)
    distances: Floats  # (terms, m, m)
    linear: Floats  # (n, m)
    constant: float
    cells: Ints | None  # (m, 2): the row and column of each free place, on a grid
    has_charges: bool = False  # then `linear` is no sum over a grid's two axes

    @classmethod
    def of(cls, problem: Problem, table: Floats | None = None) -> "Assignment":
        """`table` stands in for the floor's distances."""
        pinned, floor = encode(problem, problem.pins), places_of(problem)
        places = np.flatnonzero(pinned == EMPTY)
        taken = np.flatnonzero(pinned != EMPTY)
        fixed = pinned[taken]
        free = np.array([problem.index[name] for name in problem.names if name not in problem.pins], np.int64)
        # The cell size moves into the weights, which leaves the distances of a grid whole and shared.
        cells = None if floor.cell_coordinates is None else floor.cell_coordinates[places]
        d, scale = floor.scaled_distances() if table is None else (table, 1.0)
        w = problem.weights * scale

        linear = np.outer(w.diagonal()[free], d.diagonal()[places])
        constant = 0.0
        if len(fixed):
            linear += w[np.ix_(free, fixed)] @ d[np.ix_(places, taken)].T
            linear += w[np.ix_(fixed, free)].T @ d[np.ix_(taken, places)]
            constant = float((w[np.ix_(fixed, fixed)] * d[np.ix_(taken, taken)]).sum())
            w, d = w[np.ix_(free, free)], d[np.ix_(places, places)]
        w = w - np.diag(w.diagonal())
        if d.diagonal().any():
            d = d - np.diag(d.diagonal())

        if cells is not None or np.array_equal(d, d.T):
            weights, distances = (w + w.T)[None], d[None]
        elif np.array_equal(w, w.T):
            weights, distances = w[None], (d + d.T)[None]
        else:
            weights, distances = np.array([w, w.T]), np.array([d.T, d])
        distances = np.ascontiguousarray(distances)
        distances.flags.writeable = False  # always, or the kernels would compile for both kinds of array
        return cls(free, places, pinned, np.ascontiguousarray(weights), distances, linear, constant, cells)

    def charged(self, charges: Floats, today: Owners) -> "Assignment":
        """With a charge, by the problem's number, for each facility that stands elsewhere than today."""
        away = today[self.places] != self.facilities[:, None]
        pinned_away = self.pinned[(self.pinned != EMPTY) & (self.pinned != today)]
        linear, constant = self.linear + charges[self.facilities, None] * away, charges[pinned_away].sum()
        return replace(self, linear=linear, constant=self.constant + float(constant), has_charges=True)

    def restricted(self, kept: Ints) -> "Assignment":
        """The same with only some of the free places of a grid, given by their numbers here."""
        assert self.cells is not None
        distances = np.ascontiguousarray(self.distances[:, kept[:, None], kept])
        distances.flags.writeable = False
        linear = np.ascontiguousarray(self.linear[:, kept])
        return replace(
            self, places=self.places[kept], distances=distances, linear=linear, cells=self.cells[kept]
        )

    @property
    def size(self) -> tuple[int, int]:
        """The numbers of free facilities and of free places."""
        return len(self.facilities), len(self.places)

    @cached_property
    def reach(self) -> float:
        """A bound on what one facility can cost at any place."""
        pull = np.abs(self.weights).sum(axis=(0, 2)).max(initial=0) * self.distances.max(initial=0)
        return float(pull + np.abs(self.linear).max(initial=0))

    @property
    def tolerance(self) -> float:
        """A change of cost below this may be rounding noise."""
        return ROUNDING * self.reach

    def resolves(self, cost: float) -> bool:
        """Whether rounding is negligible beside this cost, or beside the step between any two costs."""
        steps = math.prod(self.scales) if self.scales else math.inf
        return self.tolerance <= max(NEGLIGIBLE * abs(cost), 0.01 / steps)

    @cached_property
    def scales(self) -> tuple[float, float] | None:
        """The least powers of ten that make the weights and the distances whole, and with them every cost."""
        weights = _whole_scale(self.weights)
        distances = _whole_scale(self.distances)
        if weights and distances and _is_whole(self.linear * (weights * distances)):
            return weights, distances
        return None

    @cached_property
    def symmetries(self) -> Ints:
        """(count, m): the mirrorings and turns of the free places that change no cost, the identity first."""
        found = [np.arange(len(self.places))]
        if self.cells is None or not len(self.cells):
            return np.array(found)
        rows, columns = (self.cells - self.cells.min(axis=0)).T
        grid = np.full((rows.max() + 1, columns.max() + 1), -1)
        grid[rows, columns] = found[0]
        turned = [grid, grid.T] if grid.shape == grid.T.shape else [grid]
        for view in [each[::down, ::across] for each in turned for down in (1, -1) for across in (1, -1)][1:]:
            image = view[rows, columns]
            if (
                image.min() >= 0
                and np.array_equal(self.linear[:, image], self.linear)
                and np.array_equal(self.distances[0][image][:, image], self.distances[0])
            ):
                found.append(image)
        return np.array(found)

    def table(self, placement: Ints) -> Floats:
        """(n, m): what each facility would cost at each place, with the others where they are."""
        return self.linear + (self.weights @ self.distances[:, placement]).sum(axis=0)

    @cached_property
    def _pairs(self) -> tuple[np.ndarray, ...]:
        return tuple(np.ascontiguousarray(part) for part in np.nonzero(np.triu(self.weights)))

    def costs(self, placements: Ints) -> Floats:
        """The cost of each row of (layouts, n) places."""
        costs = np.full(len(placements), self.constant)
        terms, first, second = self._pairs
        _add_costs(placements, terms, first, second, self.weights, self.distances, self.linear, costs)
        return costs

    def cost(self, placement: Ints) -> float:
        return float(self.costs(np.ascontiguousarray(placement, dtype=np.int64)[None])[0])

    def owners(self, placement: Ints) -> Owners:
        owners = self.pinned.copy()
        owners[self.places[placement]] = self.facilities
        return owners

    def placement(self, owners: Owners) -> Ints | None:
        """The free facilities' places in a whole layout, or None if it breaks a pin."""
        if ((self.pinned != EMPTY) & (self.pinned != owners)).any():
            return None
        return self.placements(owners[np.newaxis])[0]

    def placements(self, layouts: Ints) -> Ints:
        """The free facilities' places in each row of owners. All rows must keep the pins."""
        count, places = self.size
        by_owner = layouts.take(self.places, axis=1).argsort(axis=1)  # the empty places come first
        return np.ascontiguousarray(by_owner[:, places - count :])


def _is_whole(figures: Floats) -> bool:
    return bool((np.abs(figures - np.rint(figures)) <= 1e-15 * np.abs(figures)).all())


def _whole_scale(figures: Floats) -> float | None:
    if np.array_equal(figures, np.rint(figures)):
        return 1.0
    sample = figures.ravel()[:1000]  # settles most cases without a pass over a large table
    return next((s for s in (1e1, 1e2, 1e3, 1e4) if _is_whole(sample * s) and _is_whole(figures * s)), None)


@lean_kernel
def _add_costs(
    placements: Ints,
    terms: Ints,
    first: Ints,
    second: Ints,
    weights: Floats,
    distances: Floats,
    linear: Floats,
    costs: Floats,
) -> None:
    """Add to `costs`, (layouts,), the cost of each of the (layouts, n) `placements`.

    `terms`, `first` and `second`, each (links,), index the weights that are not zero.
    """
    for layout in range(len(placements)):
        total = 0.0
        for i in range(placements.shape[1]):
            total += linear[i, placements[layout, i]]
        for pair in range(len(terms)):
            t, i, j = terms[pair], first[pair], second[pair]
            total += weights[t, i, j] * distances[t, placements[layout, j], placements[layout, i]]
        costs[layout] += total

"""A linear programme that is built from arrays, many rows at a time, and solved by HiGHS."""

from typing import TypeAlias

import numpy as np
import scipy  # which imports its slow parts on their first use
from numpy.typing import ArrayLike
from scipy import sparse

from flp.model.arrays import Floats, Ints

Sums: TypeAlias = list[tuple[Ints, ArrayLike]]
"""Many linear expressions of one form. Each term gives, for each of them, a variable and its factor."""


def times(factors: ArrayLike, sums: Sums) -> Sums:
    return [(variables, np.multiply(factors, own)) for variables, own in sums]


def difference(first: Sums, second: Sums) -> Sums:
    return first + times(-1, second)


class Programme:
    def __init__(self, values: Floats) -> None:
        """Each variable is held at its value, until `lower` and `upper` free it."""
        self.lower = values.copy()
        self.upper = values.copy()
        self._costs = np.zeros(len(values))
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._limits: list[Floats] = []
        self._rows = 0

    def new_variables(self, costs: Floats) -> Sums:
        """They are not negative."""
        first = len(self._costs)
        self._costs = np.append(self._costs, costs)
        self.lower = np.append(self.lower, np.zeros(len(costs)))
        self.upper = np.append(self.upper, np.full(len(costs), np.inf))
        return [(np.arange(first, len(self._costs)), 1)]

    def at_most(self, sums: Sums, limits: ArrayLike) -> None:
        rows = self._rows + np.arange(len(sums[0][0]))
        self._entries += [(rows, variables, np.broadcast_to(own, rows.shape)) for variables, own in sums]
        self._limits.append(np.broadcast_to(limits, rows.shape))
        self._rows += len(rows)

    def at_least(self, sums: Sums, limits: ArrayLike) -> None:
        self.at_most(times(-1, sums), np.negative(limits))

    def charge(self, costs: ArrayLike, sums: Sums) -> None:
        for variables, factors in times(costs, sums):
            np.add.at(self._costs, variables, factors)

    def charge_distance(self, costs: Floats, sums: Sums, targets: ArrayLike = 0) -> None:
        """costs · |sums − targets|, for costs of 0 or more: the difference, and twice its part below 0."""
        self.charge(costs, sums)
        self.at_least(sums + self.new_variables(2 * costs), targets)

    def solve(self) -> Floats | None:
        """None if it is infeasible. `milp` takes no integers here: it has less overhead than `linprog`."""
        rows, variables, factors = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = sparse.csc_array((factors.astype(float), (rows, variables)), (self._rows, len(self._costs)))
        constraints = scipy.optimize.LinearConstraint(matrix, ub=np.concatenate(self._limits))
        bounds = scipy.optimize.Bounds(
            np.minimum(self.lower, self.upper), self.upper
        )  # a square room's may cross by rounding
        found = scipy.optimize.milp(self._costs, constraints=constraints, bounds=bounds)
        return found.x if found.success else None

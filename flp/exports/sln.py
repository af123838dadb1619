"""QAPLIB's .sln file, which holds n, the cost and a permutation."""

import numpy as np

from flp.model.layout import Layout
from flp.model.owners import EMPTY, encode
from flp.model.problem import Problem
from flp.project.jsontext import plain_number


def write_sln(problem: Problem, layout: Layout) -> str:
    """The permutation p for which cost = Σ A[i, j] · B[p(i), p(j)], with A and B in the file's order.

    For a problem from elsewhere A is the flows, and empty places go to added facilities without flow.
    """
    owners = encode(problem, layout)
    owners[owners == EMPTY] = np.arange(len(problem.names), len(owners))
    permutation = owners if problem.distances_first else np.argsort(owners)
    return f"{len(owners)} {plain_number(problem.cost(layout))}\n{' '.join(map(str, permutation + 1))}\n"

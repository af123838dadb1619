"""Lower bounds, and proofs of optimality where they are quick."""

from collections.abc import Generator

from flp.model.arrays import Ints
from flp.search.qap.assignment import Assignment
from flp.search.qap.exact import branching, rows


def prove(assignment: Assignment, incumbent: Ints) -> Generator[None, None, tuple[Ints, str | None]]:
    """Try for a proof in short steps. Returns the best placement, and the name of the proof if it is one."""
    if (positions := rows.positions_on_line(assignment)) is not None:
        best, complete = (yield from rows.solve_row(assignment, positions)), True
    else:
        best, complete = yield from branching.branch_and_bound(assignment, incumbent)
    if not complete or not assignment.resolves(assignment.cost(best)):
        return best, None
    return best, "branch and bound" if positions is None else "dynamic programming"

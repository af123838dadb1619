"""The plans on which the default solver starts from Links plots by itself.

On smaller ones a plot gains nothing measurable. docs/benchmarks.md has the figures.
"""

from flp.model.plan.floor import plan_of
from flp.model.problem import Problem
from flp.search.bays.schedule import suits_bays

DRIVEN_FROM = 50  # facilities, under the metric `travel`
OPEN_FROM = 90  # between centres; along the aisles, it gains nothing at any size that was tried


def gains_from_links(problem: Problem) -> bool:
    if not problem.floor.is_plan or problem.move_charges or suits_bays(problem):
        return False
    count = len(problem.facilities)
    if problem.floor.by_vehicle:
        return count >= DRIVEN_FROM
    return count >= OPEN_FROM and not plan_of(problem).has_aisles

"""The rules of a plan, one file for each kind.

They are checked plainly, and share nothing with the kernels.
"""

from flp.model.floor import ProblemData
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.rules.access import Access
from flp.model.plan.rules.base import Constraints, Rule
from flp.model.plan.rules.clearance import Clearance
from flp.model.plan.rules.corridors import Corridors
from flp.model.plan.rules.gaps import Gaps
from flp.model.plan.rules.kept_free import KeptFree
from flp.model.plan.rules.location import MustBeAt
from flp.model.plan.rules.pins import Pins
from flp.model.plan.rules.shape import Shape

# Access comes last, since it takes longest to check.
RULES: tuple[Rule, ...] = (
    Shape(),
    Clearance(),
    MustBeAt(),
    KeptFree(),
    Gaps(),
    Corridors(),
    Pins(),
    Access(),
)


def constraints_of(floor: PlanGeometry, problem: ProblemData) -> Constraints:
    constraints = Constraints(floor, problem)
    for rule in RULES:
        rule.constrain(constraints)
    return constraints

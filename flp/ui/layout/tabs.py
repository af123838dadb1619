"""Which tabs stand under the plan: the reasons for the answer first, and then the moves."""

from collections.abc import Callable

from flp.model.problem import Problem
from flp.ui.layout.aisles import traffic
from flp.ui.layout.details import moves, other_layouts
from flp.ui.layout.few_moves import few_moves
from flp.ui.layout.reasons import reasons
from flp.ui.layout.robustness import robustness


def layout_tabs(problem: Problem) -> dict[str, Callable[..., None]]:
    tabs: dict[str, Callable[..., None]] = {_reasons_title(problem): reasons, "How sure it is": robustness}
    if problem.floor.is_plan:
        tabs["Traffic and floor" if problem.has_flows else "Floor"] = traffic
    return tabs | {"Moves": moves, "Move only a few": few_moves, "Scenarios and alternatives": other_layouts}


def _reasons_title(problem: Problem) -> str:
    if problem.strong_ratings:
        return "Flows and wishes" if problem.has_flows else "Wishes"
    return "Where the cost comes from" if problem.current_cost is None else "Why it saves"

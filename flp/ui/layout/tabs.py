"""Which tabs stand under the plan."""

from collections.abc import Callable

from flp.model.problem import Problem
from flp.model.wishes import WISHES
from flp.ui.layout.aisles import traffic
from flp.ui.layout.details import costs, moves, other_layouts
from flp.ui.layout.few_moves import few_moves
from flp.ui.layout.robustness import robustness
from flp.ui.layout.wishes import wish_list


def layout_tabs(problem: Problem) -> dict[str, Callable[..., None]]:
    tabs: dict[str, Callable[..., None]] = {}
    if any(letter in WISHES for *_, letter in problem.ratings):
        tabs["Wishes"] = wish_list
    if problem.floor.is_plan:
        tabs["Traffic and floor"] = traffic
    return tabs | {
        "Moves": moves,
        "Move only a few": few_moves,
        "Will it hold?": robustness,
        "Where the cost comes from": costs,
        "Scenarios and alternatives": other_layouts,
    }

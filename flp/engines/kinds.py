"""Which engines serve a problem. A new kind of floor adds a line here."""

from typing import Any, NamedTuple

from flp.engines.cells import CellEditor, CellMethods, CellSearcher
from flp.engines.fronts import FrontEditor, FrontSearcher, needs_fronts
from flp.engines.interfaces import Editor, PaperMethods, Searcher
from flp.engines.plans import PlanEditor, PlanSearcher
from flp.engines.qap import QapEditor, QapMethods, QapSearcher
from flp.engines.rooms import RoomSearcher
from flp.model.problem import Problem
from flp.search.bays.schedule import suits_bays


class Kind(NamedTuple):
    name: str
    searcher: type[Searcher[Any]]
    methods: type[PaperMethods]
    editor: type[Editor]


QAP = Kind("qap", QapSearcher, QapMethods, QapEditor)
CELLS = Kind("cells", CellSearcher, CellMethods, CellEditor)
PLANS = Kind("plans", PlanSearcher, QapMethods, PlanEditor)
FRONTS = Kind("fronts", FrontSearcher, QapMethods, FrontEditor)
ROOMS = Kind("rooms", RoomSearcher, QapMethods, FrontEditor)


def kind_of(problem: Problem) -> Kind:
    if problem.floor.is_plan and suits_bays(problem):
        return ROOMS
    if problem.floor.is_plan:
        return FRONTS if needs_fronts(problem) else PLANS
    return CELLS if problem.has_blocks else QAP


def searcher_for(problem: Problem, max_moves: int | None = None) -> Searcher[Any]:
    if max_moves is None or max_moves >= len(problem.facilities):
        return kind_of(problem).searcher(problem)
    return kind_of(problem).searcher(problem, max_moves)


def methods_for(problem: Problem) -> PaperMethods:
    return kind_of(problem).methods(problem.on_cells)


def editor_for(problem: Problem) -> Editor:
    return kind_of(problem).editor(problem)

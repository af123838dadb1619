"""The first step of joining: which facilities the flows name, and what kind of problem they belong to."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from flp.inputs.tables.content.pairs import Pairs
from flp.inputs.tables.content.site import Site, read_site
from flp.inputs.tables.joining.context import Context
from flp.inputs.tables.joining.copies import stem_of
from flp.inputs.tables.joining.roster import Roster
from flp.inputs.tables.joining.updating import has_bare_grid, has_flows
from flp.inputs.tables.joining.weights import Weights, read_weights
from flp.inputs.tables.kinds import KINDS
from flp.inputs.tables.labels import Directory, key_of
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.table import Chart, Table
from flp.inputs.tables.vocabulary import DETAIL_ROLES
from flp.model.errors import InputError
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.problem import Problem


@dataclass(kw_only=True)
class JoinState:
    """What the steps of joining share. They add to `roster`, `settings` and `notes`."""

    tables: Sequence[Table]
    options: ReadOptions
    context: Context
    descriptions: list[Table]  # the tables that describe facilities
    sites: list[Site]
    weights: Weights
    roster: Roster
    numbers: dict[Pairs, list[int]]  # for each table of weights, the number of each name in the roster
    base: Problem | None  # the context's, if the tables update it
    adds_ratings: bool  # a REL chart is added to the base's flows
    settings: set[str]  # the options that have a bearing on the problem
    is_plan: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def holds_flows(self) -> bool:
        return bool(self.weights.flows or self.weights.ratings)

    @property
    def base_names(self) -> Sequence[str]:
        return self.base.names if self.base else ()

    @property
    def earlier_plan(self) -> PlanFloor | None:
        return plan_of(self.base) if self.base and self.base.floor.is_plan else None

    def table_of(self, kind: str) -> Table | None:
        """For the kinds of which a problem has one at most."""
        return next((table for table in self.tables if table.kind == kind), None)


def start_joining(tables: Sequence[Table], options: ReadOptions, context: Context) -> JoinState:
    descriptions = [table for table in tables if _describes_facilities(table)]
    described = {key for table in descriptions for key in table.keys("name", "code")}
    weights = read_weights(tables, described, options)
    if context.left_out:
        for pairs in (*weights.flows, *weights.ratings):
            pairs.keep_only(np.array([key_of(name) not in context.left_out for name in pairs.names]))
    holds_flows = bool(weights.flows or weights.ratings)
    adds_to_base = not holds_flows and not _lists_other_facilities(descriptions, described, context)
    roster = Roster(context.base.names if context.base and adds_to_base else ())
    numbers = {pairs: roster.add_pairs(pairs) for pairs in (*weights.flows, *weights.ratings)}
    may_add_ratings = bool(weights.ratings and not weights.flows and has_flows(context.base))
    is_update = adds_to_base or context.is_about([*roster.names, *described], may_add_ratings)
    sites = [read_site(table, options.decimal) for table in tables if table.kind == "floor"]
    state = JoinState(
        tables=tables,
        options=options,
        context=context,
        descriptions=descriptions,
        sites=[*sites, *context.sites],
        weights=weights,
        roster=roster,
        numbers=numbers,
        base=context.base if is_update else None,
        adds_ratings=may_add_ratings and is_update,
        settings=weights.settings,
    )
    state.is_plan = _is_plan(state)
    if not holds_flows and not state.base and not (state.is_plan and descriptions):
        raise InputError(
            f"{tables[0].title} is a {KINDS[tables[0].kind]}, and there are no flows. Add a file that holds "
            "them, or give a building to fit the facilities into."
        )
    return state


def _lists_other_facilities(descriptions: list[Table], described: set[str], context: Context) -> bool:
    """Whether tables without flows give the sizes of facilities, none of which the base has."""
    if not context.base or context.update or not any(map(_gives_sizes, descriptions)):
        return False
    return context.prefers_plan and not Directory([*map(stem_of, context.base.names)]).find_any(
        map(stem_of, described)
    )


def _describes_facilities(table: Table) -> bool:
    if isinstance(table, Chart):
        return table.kind != "distances" and bool(table.area_row or table.columns_for(*DETAIL_ROLES))
    return table.kind == "facilities"


def _is_plan(state: JoinState) -> bool:
    if state.sites or state.options.building or state.earlier_plan:
        return True
    has_sizes = any(map(_gives_sizes, state.descriptions))
    has_rows = any(table.columns_for("row") for table in state.descriptions)
    has_places = has_rows or state.table_of("distances") is not None
    needs_cells = state.options.cell_size is not None or bool(state.base and not has_bare_grid(state.base))
    return state.context.prefers_plan and has_sizes and not has_places and not needs_cells


def _gives_sizes(table: Table) -> bool:
    has_area_row = isinstance(table, Chart) and table.area_row is not None
    has_corners = len(table.columns_for("x")) == 2
    return bool(table.columns_for("area", "width", "sides")) or has_area_row or has_corners

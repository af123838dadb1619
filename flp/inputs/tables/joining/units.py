"""The one unit of length that all the tables are converted to."""

from collections.abc import Sequence
from typing import NamedTuple

from flp.inputs.tables.content.facilities import Facts
from flp.inputs.tables.content.site import Site, building_of
from flp.inputs.tables.joining.state import JoinState
from flp.inputs.tables.kinds import LENGTH_ROLES
from flp.inputs.tables.numbers import split_sides
from flp.model.units import plan_unit, symbol_of


class Units(NamedTuple):
    """Each is empty where nothing states it."""

    unit: str  # that lengths are converted to
    label: str  # that unit, as the floor spells it
    unstated: str  # of lengths that state none, as the user set it


def settle_units(state: JoinState, lists: Sequence[Facts], mentioned: Site | None) -> Units:
    """The unit of an existing floor, or else the first that is stated."""
    stated = [site.unit for site in state.sites] + [facts.unit for facts in lists]
    unstated = "" if state.context.sites else state.options.unit or ""
    own = state.base.floor.unit if state.base else ""
    candidates = [symbol_of(own), *stated, unstated]
    if state.is_plan:
        candidates += [site.unit for site in (asked_building(state), mentioned) if site]
    first = next(filter(None, candidates), "")
    is_new_plan = state.is_plan and not state.earlier_plan
    unit = plan_unit(first) if is_new_plan else first
    label = own if state.earlier_plan or not unit else unit
    if changed := sorted({*stated, unstated} - {unit, ""}):
        spelled = " and ".join("inches" if each == "in" else each for each in changed)
        state.notes.append(f"Sizes and positions in {spelled} were converted to {unit}.")
    if is_new_plan and (kept := symbol_of(own)):
        unit = label = kept  # the sizes that stay are in it
    if unit and not unstated:
        _note_missing_units(state, lists, unit)
    return Units(unit, label, unstated)


def asked_building(state: JoinState) -> Site | None:
    """The building whose sides the user gave as an option, if both are above 0."""
    sides = split_sides(state.options.building or "")
    return building_of(sides, ["", ""], "") if sides else None


def _note_missing_units(state: JoinState, lists: Sequence[Facts], unit: str) -> None:
    titles = [site.title for site in state.sites if not site.unit]
    titles += [each.table.title for each in lists if not each.unit and each.table.columns_for(*LENGTH_ROLES)]
    if titles:
        state.notes.append(
            f"No unit is stated in {', '.join(titles)}, so {unit} was taken; set the unit if not."
        )

"""What stays of an existing problem when files are applied to it: facilities, places and pins."""

from dataclasses import replace
from itertools import combinations, product

from flp.editing.edits import followed_gaps
from flp.editing.ratings import is_all_letters, letters_of, with_letters
from flp.inputs.tables.joining.copies import shared, stem_of
from flp.inputs.tables.joining.weights import blend
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import listed
from flp.model.facilities import Needs
from flp.model.floor import Floor
from flp.model.gaps import Gap
from flp.model.grid.cells import FREE
from flp.model.grid.floor import grid_of
from flp.model.layout import Layout
from flp.model.problem import Problem


def merged_names(base: Problem | None, given: list[str], is_listed: bool, keeps_all: bool) -> list[str]:
    """All the names. The base's stay in their order, except those that the new flows and lists drop."""
    held, stems = {*given}, set(map(stem_of, given))
    if base is None:
        return list(dict.fromkeys(given))

    def stays(name: str) -> bool:
        if name in held or stem_of(name) in stems:
            return name in held
        stands_there = name in base.areas or name in base.footprints or name in base.pins
        return keeps_all or not base.links[base.index[name]].any() or (stands_there and not is_listed)

    return list(dict.fromkeys([*filter(stays, base.names), *given]))


def remaining_gaps(base: Problem, needs: dict[str, Needs], floor: Floor, notes: list[str]) -> tuple[Gap, ...]:
    """The base's gaps whose two ends are still there. `needs` has an entry for each name."""
    ends = {*needs, *map(stem_of, needs), *(each.group for each in needs.values()), *floor.locations}
    return followed_gaps(base.gaps, {}, ends, notes)


def with_remaining_hosts(needs: dict[str, Needs], notes: list[str]) -> dict[str, Needs]:
    """“Entered from” goes with a room that the files no longer have."""
    remaining = dict(needs)
    for name, each in needs.items():
        if each.entered_from and each.entered_from not in needs:
            remaining[name] = replace(each, entered_from="")
            notes.append(f"“{name}” is now entered from a corridor, as “{each.entered_from}” is gone.")
    return remaining


def has_flows(problem: Problem | None) -> bool:
    return bool(problem and problem.link_count and not is_all_letters(problem))


def with_flows_of(
    base: Problem, rated: Problem, charted: list[str], options: ReadOptions, notes: list[str]
) -> Problem:
    """A REL chart by itself leaves the flows. Earlier ratings change as they do when they are edited."""
    names = rated.names
    new_names = {
        old: [old] if old in names else [n for n in names if stem_of(n) == stem_of(old)] for old in base.names
    }
    flows = shared(base.weights, new_names, names)
    forecast = base.forecast and base.forecast.regrouped(names, new_names)
    if not base.ratings:
        weights, forecast, flow_share = blend(flows, forecast, names, rated.weights, options.rel_share, notes)
        return replace(rated, weights=weights, forecast=forecast, flow_share=base.flow_share * flow_share)
    earlier = tuple(
        (*pair, x)
        for a, b, x in base.ratings
        for pair in product(new_names[a], new_names[b])
        if len(set(pair)) > 1
    )
    problem = replace(rated, weights=flows, forecast=forecast, flow_share=base.flow_share, ratings=earlier)
    old, new = letters_of(problem), letters_of(rated)
    letters = {pair: new.get(frozenset(pair), "U") for pair in combinations(charted, 2)}
    changes = {pair: letter for pair, letter in letters.items() if letter != old.get(frozenset(pair), "U")}
    return with_letters(problem, changes, options.rel_weights)


def placed(
    problem: Problem, base: Problem | None, given: Layout, fixed: dict[str, bool], notes: list[str]
) -> Problem:
    """The problem with today's places and the pins: the new ones, and those of the base that still hold."""
    floor = problem.floor
    current = floor.carried(problem, given, False) if floor.is_plan else given
    pins = Layout()
    if base and _has_same_places(base, problem):
        current = _joined(problem, base.current, current, False)
        pins = base.pins.only(name for name in base.pins if fixed.get(name, True))
    elif base:
        notes.append("The floor was replaced" + (", and the pins on it removed." if base.pins else "."))
    pins = _joined(problem, pins, current.only(name for name in current if fixed.get(name)), True)
    if loose := [name for name in fixed if fixed[name] and name not in {*pins, *floor.ends}]:
        notes.append(f"Not pinned, for want of a position: {listed(loose)}.")
    if current and (unplaced := [name for name in problem.facilities if name not in current]):
        notes.append(f"Today's layout has no cost yet, as it lacks {listed(unplaced)}.")
    if base and base.current and not current:
        notes.append("Today's layout no longer fits, and was removed.")
    if base and dict(current) == dict(base.current):
        current = base.current  # with the aisles that were laid for it
    return replace(problem, current=current, pins=pins)


def has_bare_grid(problem: Problem) -> bool:
    """Whether nothing would be lost with its floor."""
    is_bare = problem.floor.is_grid and set("".join(grid_of(problem).cells)) == {FREE}
    return is_bare and not (problem.areas or problem.footprints or problem.pins)


def _has_same_places(base: Problem, problem: Problem) -> bool:
    old, new = base.floor, problem.floor
    if old.is_grid and new.is_grid:
        before, after = grid_of(base), grid_of(problem)
        return before.cell_size == after.cell_size and set(before.places) <= set(after.places)
    return type(old) is type(new) and getattr(old, "places", None) == getattr(new, "places", None)


def _joined(problem: Problem, earlier: Layout, new: Layout, are_pins: bool) -> Layout:
    floor = problem.floor
    kept = floor.carried(
        problem, earlier.only(name for name in earlier if name in problem.facilities), are_pins
    )
    taken = set() if floor.is_plan else {place for places in new.values() for place in places}
    staying = {name: places for name, places in kept.items() if not taken.intersection(places)}
    return Layout({**staying, **new})

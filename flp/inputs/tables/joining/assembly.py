"""The chosen tables, read and put together: first who is there, then their flows, sizes and floor."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from pathlib import PurePath
from typing import Any

import numpy as np

from flp.inputs.tables.content.facilities import Details, Facts, read_facilities
from flp.inputs.tables.content.site import Site, building_of, mentioned_building, read_site
from flp.inputs.tables.joining import details as detailing
from flp.inputs.tables.joining.copies import copies_of, for_copies, shared, stem_of
from flp.inputs.tables.joining.floors import choose_floor
from flp.inputs.tables.joining.forecast import forecast_of
from flp.inputs.tables.joining.plan import (
    given_twice,
    plan_floor,
    suggestion,
    todays_places,
    with_known_places,
)
from flp.inputs.tables.joining.roster import Roster
from flp.inputs.tables.joining.updating import has_bare_grid, has_flows, merged_names, placed, with_flows_of
from flp.inputs.tables.joining.weights import blend, read_pairs, read_weights, with_unit_costs
from flp.inputs.tables.kinds import LENGTH_ROLES, PLAN_ROLES
from flp.inputs.tables.labels import key_of, near_twins
from flp.inputs.tables.numbers import split_sides
from flp.inputs.tables.options import ReadOptions
from flp.inputs.tables.sheet import Sheet, counted, listed
from flp.inputs.tables.table import Chart, Table
from flp.inputs.tables.vocabulary import DETAIL_ROLES, names_building
from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.facilities import Facility, Needs
from flp.model.floor import Floor
from flp.model.forecast import Forecast
from flp.model.grid.floor import GridFloor
from flp.model.grid.sizing import rounding_note
from flp.model.layout import Layout
from flp.model.plan.floor import PlanFloor
from flp.model.problem import Problem
from flp.model.units import plan_unit, symbol_of
from flp.model.words import number

APPLIED = "The files were applied to the current problem, and change only what they hold."


@dataclass(frozen=True)
class Context:
    """What the tables are read into.

    base:         a problem of which they change only what they hold.
    update:       whether that goes for flows too. By default, if they name most of its facilities.
    sites:        floors and today's places that come from elsewhere than tables.
    prefers_plan: sizes alone make the floor a plan, with no building given.
    """

    base: Problem | None = None
    update: bool | None = None
    sites: tuple[Site, ...] = ()
    prefers_plan: bool = False

    def is_about(self, names: Sequence[str], may_be_part: bool = False) -> bool:
        """With `may_be_part`, it is enough that most of the names are the base's."""
        if self.base is None or self.update is not None:
            return bool(self.base and self.update)
        own, others = ({key_of(stem_of(name)) for name in each} for each in (self.base.names, names))
        return 2 * len(own & others) > min(len(own), len(others) if may_be_part else len(own))


class Assembly:
    """`problem` is the result, and `settings` the names of the options that have a bearing on it."""

    def __init__(
        self, tables: Sequence[Table], sheets: Sequence[Sheet], options: ReadOptions, context: Context
    ) -> None:
        self.tables, self.sheets, self.options, self.context = tables, sheets, options, context
        self.notes: list[str] = []
        self.descriptions = [table for table in tables if _describes_facilities(table)]
        known = {key for table in self.descriptions for key in table.keys("name", "code")}
        self.weights = read_weights(tables, known, options)
        self.settings = self.weights.settings
        self.holds_flows = bool(self.weights.flows or self.weights.ratings)
        self.roster = Roster(context.base.names if context.base and not self.holds_flows else ())
        self.numbers = {p: self.roster.add_pairs(p) for p in (*self.weights.flows, *self.weights.ratings)}
        may_add = bool(self.weights.ratings and not self.weights.flows and has_flows(context.base))
        is_update = not self.holds_flows or context.is_about([*self.roster.names, *known], may_add)
        self.base = context.base if is_update else None
        self.adds_ratings = may_add and is_update
        self.earlier = self.base.floor if self.base and isinstance(self.base.floor, PlanFloor) else None
        self.sites = [read_site(table, options.decimal) for table in tables if table.kind == "floor"]
        self.sites += context.sites
        self.hall: Site | None = None  # a building's size that the files mention
        self.is_plan = self._is_plan()
        self.problem = self._problem()

    def _is_plan(self) -> bool:
        if self.sites or self.options.building or self.earlier:
            return True
        roles = {role for table in self.descriptions for role in table.roles.values()}
        has_sizes = roles & {"area", "width", "sides"} or any(
            getattr(table, "area_row", None) or len(table.columns_for("x")) == 2
            for table in self.descriptions
        )
        has_places = "row" in roles or any(table.kind == "distances" for table in self.tables)
        is_free = self.options.cell_size is None and (self.base is None or has_bare_grid(self.base))
        return self.context.prefers_plan and bool(has_sizes) and not has_places and is_free

    def _problem(self) -> Problem:
        details = self._details()
        known = [*details.points, *(self.base.names if self.base else ())]
        copies = copies_of(self.roster.names, details.quantity, known if self.is_plan else ())
        given = [name for group in copies.values() for name in group]
        names = merged_names(self.base, given, bool(self.descriptions), keeps_all=self.adds_ratings)
        if several := [name for name, group in copies.items() if len(group) > 1]:
            self.notes.append(f"Copies numbered #1, #2 and so on share the flows of {listed(several)}.")
        details = for_copies(details, names)
        if self.base:
            detailing.keep_sizes(details, self.base, names)
        needs = detailing.needs_of(details, self.base, names)
        floor: Floor
        if self.is_plan:
            floor, current = self._plan(names, details, needs)
            needs = with_known_places(needs, floor, self.notes)
        else:
            floor, current = self._places(names, details)
        weights, forecast = self._flows()
        fields: dict[str, Any] = {
            "names": tuple(names),
            "weights": shared(weights, copies, names),
            "forecast": forecast and forecast.regrouped(names, copies),
            "floor": floor,
            "areas": details.areas,
            "footprints": details.footprints,
            "needs": needs,
            "ratings": self._ratings(copies),
        }
        if self.base:
            problem = replace(self.base, pins={}, current={}, **fields)
        else:
            first = next(iter(self.numbers)).table
            problem = Problem(title=PurePath(first.sheet.file).stem, **fields)
        if self.base and self.adds_ratings:
            problem = with_flows_of(self.base, problem, given, self.options, self.notes)
            self.settings |= set() if self.base.ratings else {"rel_share"}
        return self._with_notes(placed(problem, self.base, current, details.fixed, self.notes))

    def _details(self) -> Details:
        """Of all the lists and drawings, by the roster's names. It settles the unit too."""
        options, roster = self.options, self.roster
        for table in self.descriptions if not self.is_plan else ():
            table.roles.update(dict.fromkeys(table.columns_for(*PLAN_ROLES), "ignore"))
        lists = self.lists = [
            read_facilities(table, options.decimal, self.is_plan) for table in self.descriptions
        ]
        for facts in lists:
            if not facts.table.sheet.is_export:
                self._take_out_sums(facts)
        enrolled = [(facts, detailing.enrol(facts, roster)) for facts in lists]
        doors = [door.name for site in self.sites for door in site.parts.get("doors", ())]
        roster.respell([*(map(stem_of, self.base.names) if self.base else ()), *doors])
        roster.respell(list(self.earlier.ends) if self.earlier else [])
        self.hall = self.hall or mentioned_building(self.sheets, self.tables)
        self._settle_unit([*filter(None, [site.unit for site in self.sites] + [each.unit for each in lists])])
        bare = [site.title for site in self.sites if not site.unit]
        bare += [
            each.table.title for each in lists if not each.unit and each.table.columns_for(*LENGTH_ROLES)
        ]
        if bare and self.unit and not self.unstated:
            self.notes.append(
                f"No unit is stated in {', '.join(bare)}, so {self.unit} was taken; set the unit if not."
            )
        details, schedules = Details(), []
        for facts, rows in enrolled:
            names = {label: row if isinstance(row, str) else roster.names[row] for label, row in rows.items()}
            own = detailing.in_unit(facts, names, self.unit, self.unstated)
            if facts.table.is_schedule:
                schedules.append(own)
            else:
                detailing.add(details, own, facts.table.title)
        detailing.settle_double_sizes(details, self.is_plan, self.notes)
        for schedule in (*map(self._drawn_places, self.sites), *schedules):
            detailing.override(details, schedule)
        return details

    def _take_out_sums(self, facts: Facts) -> None:
        """Rows that no flow names: a total, in whatever language, and a “Hall” larger than all the rest."""
        sides = facts.details.footprints
        areas = {name: math.prod(each) for name, each in sides.items()} | facts.details.areas
        for name in [name for name, area in areas.items() if 2.001 * area > sum(areas.values()) > area]:
            is_total = (
                name == facts.names[-1]
                and len(areas) > 3
                and math.isclose(2 * areas[name], sum(areas.values()))
            )
            is_hall = name in sides and names_building(name)
            if self.roster.find([name]) == [None] and (is_total or is_hall):
                if is_hall:
                    self.hall = building_of(
                        facts.details.extents[name], [f"({facts.unit})"] * 2, facts.table.title
                    )
                self.notes.append(f"In {facts.table.title}, “{name}” is the whole, and no facility.")
                facts.drop(name)

    def _settle_unit(self, stated: list[str]) -> None:
        """That of an existing floor, or else the first that is stated."""
        self.unstated = "" if self.context.sites else self.options.unit or ""
        own = self.base.floor.unit if self.base else ""
        asked = building_of(split_sides(self.options.building or "") or [0, 0], ["", ""], "")
        others = (self.unstated, *(site.unit for site in (asked, self.hall) if site and self.is_plan))
        first = next(filter(None, (symbol_of(own), *stated, *others)), "")
        self.unit = plan_unit(first) if self.is_plan and not self.earlier else first
        self.unit_label = own if self.earlier or not self.unit else self.unit
        if changed := sorted({*stated, self.unstated} - {self.unit, ""}):
            self.notes.append(
                f"Sizes and positions in {' and '.join(changed)} were converted to {self.unit}."
            )
        if self.is_plan and not self.earlier and symbol_of(own) not in (None, self.unit):
            self.unit = self.unit_label = symbol_of(own) or ""  # the sizes that stay are in it

    def _drawn_places(self, site: Site) -> Details:
        today, known = (
            site.in_unit(self.unit).today,
            [*self.roster.names, *(self.base.names if self.base else ())],
        )
        spelled = {key_of(name): name for name in known}
        places = {spelled.get(key_of(name), name): place for name, place in today.items()}
        if strangers := [name for name in places if name not in known and stem_of(name) not in known]:
            self.notes.append(f"In {site.title}, these are no facilities: {listed(strangers)}.")
        return detailing.of_places(places)

    def _flows(self) -> tuple[Floats, Forecast | None]:
        """Between the roster's names: the weights, and the cases and products that they are made of."""
        roster, weights = self.roster, self.weights
        by_table = {pairs: roster.spread(pairs.values, numbers) for pairs, numbers in self.numbers.items()}
        nothing = np.zeros((len(roster.names), len(roster.names)))
        flows = sum((by_table[pairs] for pairs in weights.flows), nothing)
        names = tuple(roster.names)
        forecast = forecast_of(
            {pairs: self.numbers[pairs] for pairs in weights.flows}, names, self.options.cases
        )
        if self.base and not self.holds_flows:
            flows = roster.spread(self.base.weights, range(len(self.base.names)))
            new_names = {old: [new] for old, new in zip(self.base.names, names, strict=False)}
            forecast = self.base.forecast and self.base.forecast.regrouped(names, new_names)
        self.settings |= {"cases"} if len(weights.flows) > 1 else set()
        if forecast and self.options.cases is not None:
            flows = forecast.weights()
            shares = zip(weights.flows, forecast.cases.items(), strict=True)
            mix = "; ".join(
                f"“{case}” {share:.0%}, from {pairs.table.title}" for pairs, (case, share) in shares
            )
            self.notes.append(f"The flow tables were read as cases: {mix}.")
        elif len(weights.flows) > 1:
            self.notes.append(f"The flows of {len(weights.flows)} tables were added up.")
        for table in (table for table in self.tables if table.kind == "unit-costs"):
            for pairs in (pairs for pairs in weights.flows if pairs.costed):
                raise InputError(
                    f"Both {pairs.table.title} and {table.title} give unit costs. Leave one out."
                )
            flows = with_unit_costs(flows, read_pairs(table, self.options), roster)
        ratings = sum((by_table[pairs] for pairs in weights.ratings), nothing)
        return blend(flows, forecast, names, ratings, self.options.rel_share, self.notes)

    def _ratings(self, copies: dict[str, list[str]]) -> tuple[tuple[str, str, str], ...]:
        names = self.roster.names
        rated = [
            (names[numbers[first]], names[numbers[second]], letter)
            for pairs, numbers in self.numbers.items()
            for first, second, letter in pairs.letters
        ]
        rated += self.base.ratings if self.base and not self.holds_flows else ()
        every = ((*pair, x) for first, second, x in rated for pair in product(copies[first], copies[second]))
        return tuple(dict.fromkeys(every))

    def _plan(self, names: list[str], details: Details, needs: dict[str, Needs]) -> tuple[PlanFloor, Layout]:
        options = self.options
        if options.cell_size is not None:
            raise InputError("A building in real units has no cells, so it takes no cell size.")
        for table in (table for table in self.tables if table.kind == "distances"):
            raise InputError(f"{table.title} is a floor of named places, so it cannot go with a building.")
        if self.base and isinstance(self.base.floor, GridFloor):
            blocks = {
                shape.name: shape.area.bounds for shape in self.base.scene(self.base.current).facilities
            }
            for name, (left, low, right, high) in blocks.items():
                details.points.setdefault(name, ((left + right) / 2, (low + high) / 2))
                details.extents.setdefault(name, (right - left, high - low))
        sites = [site.in_unit(self.unit, self.unstated) for site in self.sites]
        if twice := given_twice(sites):
            self.notes.append(
                f"Two floors put these in different places, and both were kept: {listed(twice)}."
            )
        doors = {door.name for site in sites for door in site.parts.get("doors", ())}
        doors.update(self.earlier.ends if self.earlier else ())
        facilities = [
            Facility(name, details.areas.get(name), details.footprints.get(name), needs[name])
            for name in names
            if name not in doors
        ]
        today = todays_places(facilities, details)
        if options.building not in (None, "auto"):
            if not (asked := building_of(split_sides(options.building or ""), ["", ""], "")):
                raise InputError(f"Both sides of the building must be above 0, not {options.building}.")
            sites = [asked.in_unit(self.unit), *(replace(site, building=[]) for site in sites)]
        elif not any(site.building for site in sites) and not self.earlier:
            if self.hall:
                sites.append(self.hall.in_unit(self.unit, self.unstated))
                size = " × ".join(map(number, sites[-1].building[0][2]))
                self.notes.append(f"The building is {size} {self.unit}, as {self.hall.title} says.")
            else:
                sites.append(suggestion(facilities or [Facility("")], today, sites, self.unit, self.notes))
        if unsized := [each.name for each in facilities if not (each.area or each.footprint)]:
            self.notes.append(f"Facilities with no size are taken as 1 × 1 {self.unit}: {listed(unsized)}.")
        if details.cells or details.places:
            self.notes.append("Rows, columns and places were not used: in a building, give x and y.")
        self.settings.add("building")
        return plan_floor(sites, self.earlier, self.unit, options.aisle_width), today

    def _places(self, names: list[str], details: Details) -> tuple[Floor, Layout]:
        if self.options.aisle_width is not None:
            raise InputError("An aisle width needs a building. Give a floor table, or --building.")
        sized = details.areas.keys() | details.footprints.keys()
        if sized and not self.base and (unsized := [name for name in names if name not in sized]):
            self.notes.append(f"Facilities with no area take one cell each: {listed(unsized)}.")
        if sized or details.points:
            self.settings.add("cell_size")
        if sized and self.descriptions and not self.context.prefers_plan:
            source = f", which takes its size from {self.hall.title}" if self.hall else " or WIDTHxLENGTH"
            self.notes.append(
                f"Sizes are counted in cells. For a plan in real units, add --building auto{source}."
            )
        table = next((table for table in self.tables if table.kind == "distances"), None)
        distances = read_pairs(table, self.options) if table else None
        return choose_floor(
            names,
            self.roster,
            details,
            self.unit_label,
            distances,
            self.base,
            self.options.cell_size,
            self.notes,
        )

    def _with_notes(self, problem: Problem) -> Problem:
        notes = self.notes
        if self.roster.numbered:
            notes.append(
                f"The facilities have no names, so they are numbered from 1 to {len(problem.names)}."
            )
        if self.holds_flows and (twins := near_twins(problem.names)):
            notes.append(
                f"Names that differ only in punctuation or accents are different facilities: {listed(twins)}."
            )
        if self.base and self.tables:
            notes.insert(0, APPLIED)
        own = [note for table in self.tables for note in (*table.notes, *_notes_on(table))]
        return replace(problem, notes=tuple(filter(None, [*own, *notes, rounding_note(problem)])))


def _notes_on(table: Table) -> Iterator[str]:
    if len(hidden := table.rows[np.isin(table.rows, table.sheet.hidden_rows)]):
        yield (
            f"In {table.title}, rows that are hidden or filtered out count like the others "
            f"({counted(len(hidden), 'row')}, first row {hidden[0] + 1}). Delete them to leave them out."
        )
    unused = [text for column, text in table.headers.items() if table.roles.get(column, "ignore") == "ignore"]
    if unused and not isinstance(table, Chart) and not table.is_schedule:
        yield f"Columns of {table.title} that were not used: {listed(unused)}."


def _describes_facilities(table: Table) -> bool:
    if isinstance(table, Chart):
        return table.kind != "distances" and bool(table.area_row or table.columns_for(*DETAIL_ROLES))
    return table.kind == "facilities"

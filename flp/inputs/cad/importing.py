"""All that a drawing gives a problem: its floor, today's places and the background."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from flp.editing import edits
from flp.inputs.cad.background import background_of
from flp.inputs.cad.details import with_details_apart
from flp.inputs.cad.drawing import Drawing, lines_of, name_key
from flp.inputs.cad.facilities import NamedShape
from flp.inputs.cad.floor import FloorMaker
from flp.inputs.cad.naming import NameFinder, numbered
from flp.inputs.cad.outline import slant
from flp.inputs.cad.shapes import is_box, refusing_bad_geometry
from flp.inputs.cad.survey import Survey
from flp.inputs.cad.units import area_in_words
from flp.inputs.cad.vocabulary import BACKGROUND, FACILITIES, OUTLINE, ROLES, WALLS, role_by_name
from flp.model.background import Background
from flp.model.errors import InputError
from flp.model.facilities import OUTSIDE_WALL, Facility, original_of
from flp.model.layout import Layout, Position
from flp.model.plan.floor import PlanFloor, plan_of
from flp.model.plan.orientation import QUARTER_TURN, is_crosswise, rotation_by_shape
from flp.model.plan.rectangles import rectangles_of
from flp.model.problem import Problem
from flp.model.scene import centre_of
from flp.model.units import METRES, metre_in, plan_unit, symbol_of
from flp.model.words import counted, listed, number

SIZE_TOLERANCE = 0.03  # by which a drawn facility may differ from its listed size without a word
SAME_BUILDING = 0.9  # the share of a layout that must lie on the floor; less would keep that of another hall
ROOMS_LISTED = 12


@dataclass(frozen=True, eq=False)
class ImportedPlan:
    floor: PlanFloor
    located: tuple[NamedShape, ...]  # in metres
    background: Background
    notes: tuple[str, ...]

    @property
    def today(self) -> Layout:
        boxes = np.reshape([each.shape.bounds for each in self.located], (-1, 4)) * self.floor.metre
        places = zip(self.located, rectangles_of(boxes), strict=True)
        return Layout({each.name: Position.turned([place], each.rotation) for each, place in places})

    def alone(self) -> edits.Edited:
        """A problem with no flows: the facilities that are drawn, or else some to start from."""
        names = tuple(self.today) or edits.blank_problem().names
        problem = Problem(
            names, np.zeros((len(names),) * 2), self.floor, title=self.background.name.rpartition(".")[0]
        )
        problem, notes = self.onto(problem)
        stand_ins = "" if self.today else " Until then, three facilities stand in for yours."
        return problem, [*notes, f"A drawing holds no flows, so add a table of them.{stand_ins}"]

    def onto(self, problem: Problem) -> edits.Edited:
        """The problem on this floor in place of its own, with all else that still holds."""
        notes, floor, earlier = list(self.notes), self.floor, problem.floor
        if earlier.is_plan:
            floor = _measured_like(floor, plan_of(problem))
        if lost := [name for name in earlier.ends if name in problem.index and name not in floor.ends]:
            notes.append(
                f"The drawing has no door called {listed(lost)}, so each is a facility of 1 × 1 {floor.unit} "
                "until a door has that name."
            )
        needs = dict(problem.needs)
        known = {"", OUTSIDE_WALL, *floor.ends, *(zone.name for zone in floor.zones)}
        if unmet := [name for name, each in needs.items() if each.at not in known]:
            notes.append(
                f"“Must be at” was cleared, as the drawing lacks that door or zone: {listed(unmet)}."
            )
            needs |= {name: replace(needs[name], at="") for name in unmet}
        areas, footprints = self._sizes(problem)
        groups = (each.group for each in needs.values())
        gap_ends = {*problem.names, *map(original_of, problem.names), *groups, *floor.locations}
        bare = replace(
            problem,
            floor=floor,
            areas=areas,
            footprints=footprints,
            needs=needs,
            gaps=edits.followed_gaps(problem.gaps, {}, gap_ends, notes),
            pins=Layout(),
            current=Layout(),
            background=self.background,
        )
        drawn = {name: each for name, each in self.today.items() if name in bare.facilities}
        today = Layout({name: _lying_as_drawn(bare.facilities[name], each) for name, each in drawn.items()})
        sized = floor.carried(bare, today, False)
        notes += self.misfits(replace(bare, current=sized))
        kept = floor.carried(bare, problem.current, False) if _lies_on(problem.current, floor) else {}
        if problem.current and not kept and not today:
            notes.append("Today's layout does not lie in this building, and was removed.")
        current = Layout({**kept, **sized})
        pins = {
            name: pin
            for name, pin in floor.carried(bare, problem.pins, True).items()
            if _lies_on(Layout({name: pin}), floor)
        }
        pins |= {name: sized[name] for name in problem.pins if name in sized}
        if unpinned := [name for name in problem.pins if name not in pins]:
            notes.append(f"No longer pinned, as the pin is not in this building: {listed(unpinned)}.")
        return replace(bare, current=current, pins=Layout(pins)), notes

    def misfits(self, placed: Problem) -> list[str]:
        """Where the drawing and the problem, once it is on this floor, disagree."""
        today, notes = {name: places for name, places in self.today.items() if name in placed.current}, []
        if off := [
            name
            for name, (place,) in today.items()
            if not np.allclose(place[2:], placed.current[name][0][2:], SIZE_TOLERANCE, 0)
        ]:
            notes.append(f"Drawn in another size than is listed, and given the listed one: {listed(off)}.")
        fronted = [name for name in today if placed.facilities[name].has_front]
        if unsure := [name for name in fronted if today[name].rotation != placed.current[name].rotation]:
            notes.append(
                f"The drawing does not say where their fronts face, so check them: {listed(unsure)}."
            )
        mirrored = {each.name for each in self.located if each.symbol and each.symbol.is_mirrored}
        if handed := [name for name in fronted if name in mirrored]:
            notes.append(f"Drawn mirrored, so check which of their sides is left: {listed(handed)}.")
        if today and (absent := [name for name in placed.facilities if name not in today]):
            notes.append(f"Not found in the drawing: {listed(absent)}.")
        return notes

    def _sizes(self, problem: Problem) -> tuple[dict[str, float], dict[str, tuple[float, float]]]:
        """A facility that has no size yet takes the one that is drawn."""
        areas, footprints, today = dict(problem.areas), dict(problem.footprints), self.today
        for name, _, mark, _ in self.located:
            if name in problem.index and name not in areas and name not in footprints:
                width, length = today[name][0][2:]
                if mark and mark.is_room:
                    areas[name] = float(f"{width * length:.8g}")
                else:
                    is_turned = is_crosswise(today[name].rotation or 0)
                    footprints[name] = (length, width) if is_turned else (width, length)
        return areas, footprints


def _lying_as_drawn(facility: Facility, drawn: Position) -> Position:
    """A block may be defined with the listed first side along y. Then its rotation is a quarter turn off."""
    [place] = drawn
    by_shape = rotation_by_shape(facility, place)
    if drawn.rotation is None or facility.is_room:
        return Position.turned(drawn, by_shape)
    shows_its_turn = facility.sides[0] != facility.sides[1] and place[2] != place[3]
    if shows_its_turn and is_crosswise(drawn.rotation) != is_crosswise(by_shape):
        return Position.turned(drawn, (drawn.rotation + QUARTER_TURN) % 360)
    return drawn


def _measured_like(floor: PlanFloor, earlier: PlanFloor) -> PlanFloor:
    """The floor with the earlier one's measure of distance, unless aisles are gained or lost with it."""
    if earlier.aisle_width or earlier.by_vehicle:
        return replace(
            floor, aisle_width=earlier.aisle_width, metric=earlier.metric, vehicle_width=earlier.vehicle_width
        )
    if floor.aisles or earlier.metric == "aisles":
        return floor
    return replace(floor, metric=earlier.metric)


def _lies_on(layout: Layout, floor: PlanFloor) -> bool:
    """Whether nearly all of the layout lies on the floor, and so is in this building's coordinates."""
    centres = [
        centre_of(places[0])
        for places in layout.values()
        if isinstance(places[0], tuple) and len(places[0]) == 4
    ]
    return shapely.intersects_xy(floor.outline, np.reshape(centres, (-1, 2))).sum() >= SAME_BUILDING * len(
        layout
    )


def in_metres(drawing: Drawing, unit: str, turn: float | None = None) -> Drawing:
    """The drawing in metres and turned straight. It remembers its unit and that turn, for the export."""
    turn = drawing.turn if turn is None else turn
    return with_details_apart(replace(drawing.transformed(METRES[unit], -turn), unit=unit, turn=turn))


def slant_of(survey: Survey) -> float:
    return slant(lines_of(survey.having(OUTLINE, WALLS)))


def floor_unit(problem: Problem | None, drawing_unit: str) -> str:
    """The unit of the problem's sizes, if it has any; otherwise metres or feet, as suits the drawing."""
    if problem and (problem.areas or problem.footprints) and symbol_of(problem.floor.unit):
        return problem.floor.unit
    return plan_unit(drawing_unit)


def shows_other_facilities(drawing: Drawing, problem: Problem) -> bool:
    """Whether it has a layer of labelled facilities, and none of the problem's names."""
    layers = [layer for layer in drawing.layers if role_by_name(layer.name) == FACILITIES]
    texts = [label.text for label in drawing.labels]
    texts += [name for layer in layers for symbol in layer.symbols for name in symbol.names]
    has_shapes = any(len(layer.lines) and not layer.is_hidden for layer in layers)
    return has_shapes and bool(texts) and not any(map(NameFinder([*problem.facilities]).copies, texts))


def wanted_by(problem: Problem | None, drawing_unit: str) -> dict[str, float | None]:
    """The names to look for in a drawing, each with its area in m² if that is known."""
    if problem is None:
        return {}
    square = metre_in(floor_unit(problem, drawing_unit)) ** 2
    sized = {
        name: each.floor_area / square
        for name, each in problem.facilities.items()
        if each.area or each.footprint
    }
    return {name: sized.get(name) for name in problem.names}


@refusing_bad_geometry()
def imported_plan(survey: Survey, unit: str, room: str | None = None) -> ImportedPlan:
    """The building, or one room of it, in that unit.

    If no names are wanted, each labelled shape on a layer of facilities is a facility.
    """
    drawing, area = survey.drawing, survey.building if room is None else _room(survey, room, unit)
    located, fixtures = survey.located, survey.unlisted
    if not survey.wanted:
        named = [each for each in fixtures if each.name]
        fixtures = [each for each in fixtures if not each.name]
        names = numbered([each.name for each in named])
        located = [each._replace(name=name) for each, name in zip(named, names, strict=True)]
    if room is not None:
        located = [each for each in located if area.covers(each.shape.centroid)]
    fixtures = [each._replace(name=each.name or "Equipment", mark=None) for each in fixtures]
    maker = FloorMaker(survey, area, located, fixtures)
    floor = maker.floor(unit)
    moving = {layer.name for layer in survey.having(FACILITIES)}
    background, lighter = background_of(drawing, area, floor.metre, moving, located)
    notes = [*_account(survey, floor, room), *drawing.notes, *(survey.notes(unit) if room is None else ())]
    if located:
        notes.append(f"Today's layout takes {counted(len(located), 'place')} from the drawing.")
    if boxed := [each.name for each in located if not is_box(each.shape)]:
        notes.append(f"Taken as the rectangle around what is drawn: {listed(boxed)}.")
    if unlisted := [each.name for each in fixtures if area.intersects(each.shape)]:
        notes.append(f"Named in no flow, so they stay where they are, as obstacles: {listed(unlisted)}.")
    background = replace(background, unit=drawing.unit or "", turn=drawing.turn)
    return ImportedPlan(floor, tuple(located), background, (*notes, *maker.notes, *lighter))


def _room(survey: Survey, asked: str, unit: str) -> shapely.Geometry:
    for room in survey.rooms:
        if room.name == asked:
            return room.area
    for room in survey.rooms:
        if name_key(room.name) == name_key(asked):
            return room.area
    rooms = ", ".join(
        f"“{room.name}” ({area_in_words(room.area.area, unit)})" for room in survey.rooms[:ROOMS_LISTED]
    )
    raise InputError(
        f"{survey.drawing.name} has no room “{asked}”. "
        + (f"The largest are {rooms}." if rooms else "No walls divide its floor.")
    )


def _account(survey: Survey, floor: PlanFloor, room: str | None) -> list[str]:
    drawing, size = survey.drawing, f"{' × '.join(map(number, floor.sides))} {floor.unit}"
    what = "a building" if room is None else f"the room “{room}”,"
    unit = "inches" if drawing.unit == "in" else drawing.unit  # not “in in”
    summary = f"{drawing.name}, in {unit}, gives {what} of {size}."
    if drawing.turn:
        summary += f" It is turned by {number(-drawing.turn)}°, and a DXF export turns back."
    uses = []
    for role in ROLES:
        if names := [name for name, its in survey.roles.items() if its == role]:
            use = "background only" if role == BACKGROUND else role
            uses.append(f"{use} {listed(names, 8)}")
    return [summary, f"Its layers: {'; '.join(uses)}."]

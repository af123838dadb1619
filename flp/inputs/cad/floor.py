"""A surveyed drawing as a plan floor."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from flp.inputs.cad import aisles, walls
from flp.inputs.cad.covering import filling
from flp.inputs.cad.doors import DEPTH
from flp.inputs.cad.drawing import Layer, name_key
from flp.inputs.cad.facilities import NamedShape
from flp.inputs.cad.naming import Labels, NameFinder, numbered
from flp.inputs.cad.obstacles import coverings, walls_in
from flp.inputs.cad.outline import THICKEST_WALL, rings_without_holes
from flp.inputs.cad.shapes import (
    TOLERANCE,
    array_of,
    enclosed,
    faces,
    grow,
    is_box,
    parts_of,
    sides_of,
    united,
)
from flp.inputs.cad.survey import Survey
from flp.inputs.cad.units import length_in_words
from flp.inputs.cad.vocabulary import AISLES, DOORS, OBSTACLES, STAIRS, ZONES, role_by_name
from flp.model.arrays import Floats
from flp.model.limits import MAX_AISLES, MAX_CORNERS, MAX_NAMED_PARTS
from flp.model.plan.arrangement import DOOR_WALL
from flp.model.plan.floor import PlanFloor
from flp.model.plan.parts import Part, directions_along
from flp.model.plan.rectangles import rectangles_of
from flp.model.units import metre_in
from flp.model.words import counted, listed

DOOR_LABEL_REACH = 2.5
NARROWEST_STAIR = 0.8  # a narrower shape is one tread, or a rail
GRAIN = 1e-6  # of the outline's corners, so that no later rounding makes it cross itself
MOST_CORNERS = 0.9 * MAX_CORNERS  # leaves room for those that cutting through a courtyard adds
SIMPLIFYING = 0.03  # of the outline's mean edge, in each round; more takes fewer rounds, and loses more shape
LEAST_REACH = 0.25  # the share of a door that must lie on the floor, or else it is deepened
NOTABLE_AREA = 1.0  # m² of floor or aisle, whose loss is worth a note
NOTABLE_AISLE_SHARE = 0.05  # of the aisles' area, beyond that
ZONE_COARSENESS = 2  # a floor holds few zones, so they get fewer and rougher rectangles than obstacles
LONGEST_ZONE_NAME = 100  # characters of a layer's name


class NamedBox(NamedTuple):
    name: str
    box: Floats
    one_way: str = ""

    @property
    def area(self) -> float:
        return float(np.prod(self.box[2:] - self.box[:2]))


class FloorMaker:
    """`area` is the building, or one of its rooms. `notes` gathers all that was assumed or left out."""

    def __init__(
        self,
        survey: Survey,
        area: shapely.Geometry,
        located: Sequence[NamedShape],
        fixtures: Sequence[NamedShape],
    ) -> None:
        self._survey, self._area, self._located, self._fixtures = survey, area, located, fixtures
        self._is_whole = area is survey.building
        self._outside: list[str] = []
        self.notes: list[str] = []
        shapely.prepare(area)

    def floor(self, unit: str) -> PlanFloor:
        scale, area = metre_in(unit), self._area
        while shapely.get_num_coordinates(area) > MOST_CORNERS:
            area = area.simplify(SIMPLIFYING * area.length / shapely.get_num_coordinates(area))

        def parts(named: Sequence[NamedBox]) -> tuple[Part, ...]:
            places = rectangles_of(np.reshape([each.box for each in named], (-1, 4)) * scale)
            return tuple(
                Part(each.name, p, each.one_way)
                for each, p in zip(named, places, strict=True)
                if min(p[2:]) > 0
            )

        doors, spare_doors = self._doors()
        ways = self._aisles(unit)
        stairs, other_stairs = self._stairs(ways)
        floor = PlanFloor(
            tuple(
                rings_without_holes(
                    shapely.set_precision(shapely.transform(area, lambda points: points * scale), GRAIN)
                )
            ),
            obstacles=parts(self._obstacles([*spare_doors, *other_stairs])),
            stairs=parts(stairs),
            aisles=parts(ways),
            doors=parts(doors),
            zones=parts(self._zones({door.name for door in doors})),
            unit=unit,
        )
        if self._outside and self._is_whole:
            counts = [counted(self._outside.count(noun), noun) for noun in dict.fromkeys(self._outside)]
            self.notes.append(f"Outside the building, and so only in the background: {', '.join(counts)}.")
        return floor

    def _on_floor(self, shapes: Iterable[NamedShape], noun: str, reach: float = 0.0) -> list[NamedShape]:
        """The shapes on the floor, or within reach of it. Those of our own export all stay."""
        kept = []
        for each in shapes:
            if reach:
                is_on_floor = shapely.dwithin(self._area, each.shape, reach)
            else:
                is_on_floor = self._area.intersects(each.shape) and not self._area.touches(each.shape)
            if is_on_floor or (each.mark and self._is_whole):
                kept.append(each)
            else:
                self._outside.append(noun)
        return kept

    def _closed_shapes(self, layer: Layer, by_any_label: bool) -> list[NamedShape]:
        own, closed = Labels(layer.labels), layer.only(layer.is_closed)
        return [
            NamedShape(
                own.name_of(shape, mark) or (self._survey.labels.name_of(shape) if by_any_label else ""),
                shape,
                mark,
            )
            for shape, mark in zip(enclosed(closed.lines), closed.marks, strict=True)
            if not shape.is_empty
        ]

    def _doors(self) -> tuple[list[NamedBox], list[NamedShape]]:
        """The doors that fit the model's limit, the outer ones first; and the rest, as obstacles."""
        survey = self._survey
        own = Labels(label for layer in survey.having(DOORS) for label in layer.labels)
        ends = NameFinder([name for name, size in survey.wanted.items() if size is None])
        taken = {name for name, size in survey.wanted.items() if size} | {each.name for each in self._located}
        found = self._on_floor((NamedShape("", d.patch, d.mark) for d in survey.doors), "door", THICKEST_WALL)
        found = list({(each.shape.bounds, each.mark): each for each in found}.values())
        names = [own.name_of(shape, mark, 0 if mark else DOOR_LABEL_REACH / 2) for _, shape, mark, _ in found]
        names = [ends.find(name) or name for name in names]
        patches = array_of(each.shape for each in found)
        # A text on another layer that stands by an inner door more likely names the room.
        is_outer = shapely.dwithin(self._area.boundary, patches, THICKEST_WALL)
        for text, point in zip(survey.labels.texts, survey.labels.points, strict=True):
            end = ends.find(text)
            name = end or (text if role_by_name(text) == DOORS else "")
            if not found or not name or name in (*names, *taken):
                continue
            away = np.where(is_outer, shapely.distance(point, patches), np.inf)
            nearest = int(away.argmin())
            # A name that flows use replaces any other name. Another text only fills a gap.
            keeps_its_name = ends.find(names[nearest]) if end else names[nearest]
            if away[nearest] <= DOOR_LABEL_REACH and not keeps_its_name:
                names[nearest] = name
        names = numbered([name or "Door" for name in names], taken)
        if in_use := [name for name in names if name in survey.wanted]:
            self.notes.append(f"Flows start or end at these doors: {listed(in_use, 8)}.")
        order = list(range(len(found)))
        if len(found) > MAX_NAMED_PARTS:
            order.sort(key=lambda k: (not ends.find(names[k]), self._area.boundary.distance(patches[k])))
            self.notes.append(f"A floor has at most {MAX_NAMED_PARTS} doors, so the innermost are obstacles.")
        doors = [NamedBox(names[k], self._reaching_in(found[k])) for k in order[:MAX_NAMED_PARTS]]
        return doors, [found[k]._replace(name="Door") for k in order[MAX_NAMED_PARTS:]]

    def _reaching_in(self, door: NamedShape) -> Floats:
        """A door within the wall, or one that opens outwards, keeps some floor free all the same."""
        box = np.array(door.shape.bounds)
        if door.mark or door.shape.intersection(self._area).area > LEAST_REACH * door.shape.area:
            return box
        reach = DEPTH + self._area.distance(door.shape)
        tried = box + reach * np.diag([-1, -1, 1, 1])
        return tried[shapely.area(shapely.intersection(shapely.box(*tried.T), self._area)).argmax()]

    def _solids(self, role: str) -> tuple[list[NamedShape], list[shapely.Geometry]]:
        """The shapes on the layers of this role, and the edges of those that are too large to be solid."""
        survey, shapes, hollow = self._survey, [], []
        for layer in survey.having(role):
            closed = self._closed_shapes(layer, by_any_label=False)
            is_solid = [bool(each.mark) or each.shape.area < survey.building.area / 2 for each in closed]
            large = [each.shape for each, solid in zip(closed, is_solid, strict=True) if not solid]
            hollow += list(parts_of(shapely.boundary(array_of(large)), 1))
            bodies, loose = walls.solids(layer.lines[~layer.is_closed], survey.building)
            own = [each for each, solid in zip(closed, is_solid, strict=True) if solid]
            own += [NamedShape("", body) for body in (*bodies, *parts_of(walls.thickened(loose)))]
            shapes += [each._replace(name=each.name or layer.name) for each in own]
        return shapes, hollow

    def _stairs(self, ways: Sequence[NamedBox]) -> tuple[list[NamedBox], list[NamedShape]]:
        """A corridor must meet a stair. So one that no drawn aisle meets, or no rectangle, is an obstacle."""
        drawn = united(shapely.box(*each.box) for each in ways)
        stairs: list[NamedShape] = []
        others = []
        for each in self._on_floor(_outermost(self._solids(STAIRS)[0]), "stair"):
            is_flight = is_box(each.shape) and sides_of(each.shape)[0, 0] >= NARROWEST_STAIR
            is_met = not ways or each.shape.boundary.intersection(drawn).length >= DOOR_WALL
            if each.mark or (is_flight and is_met and len(stairs) < MAX_NAMED_PARTS):
                stairs.append(each)
            else:
                others.append(each)
        return _numbered(
            [NamedBox(each.name, np.array(each.shape.bounds)) for each in stairs], stairs
        ), others

    def _obstacles(self, more: list[NamedShape]) -> list[NamedBox]:
        survey, area = self._survey, self._area
        solids, hollow = self._solids(OBSTACLES)
        shapes = [*self._fixtures, *more, *solids]
        shapes = self._on_floor(_outermost(shapes), "obstacle")
        exact = [NamedBox(each.name, np.array(each.shape.bounds)) for each in shapes if is_box(each.shape)]
        shaped = [(each.name, each.shape.intersection(area)) for each in shapes if not is_box(each.shape)]
        shaped += [("Wall", wall) for wall in walls_in(area, survey, array_of(hollow))]
        found = coverings([shape for _, shape in shaped], len(exact), survey.drawing.name)
        covered = [
            NamedBox(name, box) for (name, _), boxes in zip(shaped, found, strict=True) for box in boxes
        ]
        if sum(each.area for each in covered) > NOTABLE_AREA + sum(shape.area for _, shape in shaped):
            self.notes.append("Slanted and round obstacles are covered by rectangles, at some loss of floor.")
        if axes := int(survey.is_axis.sum()):
            self.notes.append(
                f"Taken for axes, not walls: {counted(axes, 'line')} right through the building."
            )
        return _numbered(exact + covered, shapes)

    def _aisles(self, unit: str) -> list[NamedBox]:
        exact, areas, lines = [], [], []
        for layer in self._survey.having(AISLES):
            lines += list(layer.lines[~layer.is_closed])
            closed = self._on_floor(self._closed_shapes(layer, by_any_label=False), "aisle")
            for each, is_edge in zip(
                closed, aisles.are_edges(array_of(e.shape for e in closed)), strict=True
            ):
                if is_edge and not each.mark:
                    lines += list(parts_of(each.shape.boundary, 1))
                elif is_box(each.shape):
                    exact.append(each)
                else:
                    areas.append(each.shape)
        between, single = aisles.between_edges(array_of(lines))
        width = aisles.usual_width(unit)
        if len(single):
            self.notes.append(
                f"An aisle that is drawn as one line is taken as {length_in_words(width, unit)} wide."
            )
        rest = united([*areas, between, aisles.along_centre_lines(single, width)]).intersection(self._area)
        exact = _outermost(exact)
        found = [_as_aisle(each) for each in exact]
        found += [NamedBox("Aisle", box) for box in aisles.strips(rest)]
        lost = rest.difference(united(shapely.box(*each.box) for each in found))
        if lost.area > NOTABLE_AREA + NOTABLE_AISLE_SHARE * rest.area:
            self.notes.append("Aisles run along the axes, so slanted or curved ones are only partly kept.")
        return _numbered(self._largest(found, MAX_AISLES, "aisles"), exact)

    def _zones(self, taken: set[str]) -> list[NamedBox]:
        found = []
        for layer in self._survey.having(ZONES):
            shapes = self._closed_shapes(layer, by_any_label=True)
            shapes += [
                NamedShape(self._survey.labels.name_of(cell), cell)
                for cell in faces(layer.lines[~layer.is_closed])
            ]
            for name, shape, *_ in self._on_floor(_outermost(shapes, only_twins=True), "zone"):
                name = name or " ".join(layer.name.split())[:LONGEST_ZONE_NAME]
                if name in taken:
                    name += " (zone)"
                found += [NamedBox(name, box) for box in filling(shape, ZONE_COARSENESS)]
        return self._largest(found, MAX_NAMED_PARTS, "zones")

    def _largest(self, parts: list[NamedBox], most: int, noun: str) -> list[NamedBox]:
        if len(parts) > most:
            self.notes.append(f"The {noun} take {len(parts):,} rectangles; only the {most} largest are kept.")
            return sorted(parts, key=lambda each: -each.area)[:most]
        return parts


def _as_aisle(shape: NamedShape) -> NamedBox:
    """It is one-way if our own export says so, or if its text does, such as “One way east”."""
    box = np.array(shape.shape.bounds)
    [place] = rectangles_of(box[None])
    words = name_key(shape.name).replace("-", " ")
    said = words if "one way" in words else ""
    if shape.mark:
        said = shape.mark.one_way
    one_way = next((each for each in directions_along(place) if each in said), "")
    return NamedBox(shape.name or "Aisle", box, one_way)


def _outermost(shapes: list[NamedShape], only_twins: bool = False) -> list[NamedShape]:
    """The shapes that lie in no other, as a hatch does in its outline. Those of our own export all stay."""
    areas = array_of(each.shape for each in shapes)
    sizes = shapely.area(areas).round(6)
    outer, inner = shapely.STRtree(areas).query(grow(areas, TOLERANCE), "covers")
    is_twin = (sizes[outer] == sizes[inner]) & (outer < inner)
    is_hidden = is_twin if only_twins else is_twin | (sizes[outer] > sizes[inner])
    hidden = set(inner[is_hidden].tolist())
    return [each for k, each in enumerate(shapes) if each.mark or k not in hidden]


def _numbered(parts: list[NamedBox], shapes: Sequence[NamedShape]) -> list[NamedBox]:
    """Names from our own export stay as they are, even if they are alike."""
    own = {each.name for each in shapes if each.mark}
    names = iter(numbered([each.name or "Obstacle" for each in parts if each.name not in own], own))
    return [each if each.name in own else each._replace(name=next(names)) for each in parts]

"""What a drawing shows, once its layers have roles: the building, what is in it, and its rooms."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from flp.inputs.cad import doors, facilities, outline, walls
from flp.inputs.cad.details import without_pattern
from flp.inputs.cad.doors import Door
from flp.inputs.cad.drawing import Drawing, Geometries, Layer, lines_of
from flp.inputs.cad.facilities import NamedShape
from flp.inputs.cad.naming import Labels, numbered
from flp.inputs.cad.shapes import TOLERANCE, array_of, grow, parts_of, refusing_bad_geometry, united
from flp.inputs.cad.units import area_in_words, bound_in_words, length_in_words
from flp.inputs.cad.vocabulary import DOORS, FACILITIES, OBSTACLES, OUTLINE, WALLS, role_by_name
from flp.model.errors import InputError

DOOR_SHRINK = 0.49  # of a door's depth on each side, which leaves a thin line that shuts the doorway


class Room(NamedTuple):
    name: str
    area: shapely.Geometry
    is_labelled: bool


class _Building(NamedTuple):
    """The floor within the outer walls, and what was assumed to find it."""

    area: shapely.Geometry
    is_bounding_box: bool = False  # no lines enclose it
    widest_opening: float = 0.0  # that was closed in its outline
    separate_parts: int = 1
    area_left_out: float = 0.0
    wall_thickness: float = 0.0


@dataclass(frozen=True, eq=False)
class Survey:
    """The drawing is in metres. Each answer is worked out when it is first asked for."""

    drawing: Drawing
    roles: Mapping[str, str]
    wanted: facilities.Wanted = field(default_factory=dict)
    chosen_outline: shapely.Geometry | None = None  # by the user

    @cached_property
    def labels(self) -> Labels:
        return Labels(self.drawing.labels)

    def having(self, *roles: str) -> list[Layer]:
        return [layer for layer in self._layers if self.roles.get(layer.name) in roles]

    @cached_property
    def located(self) -> list[NamedShape]:
        """The wanted facilities that are drawn."""
        shapes, layers = list(self._facility_shapes), self.drawing.layers
        labels = Labels(
            label
            for each in layers
            if not each.is_hidden and self.roles.get(each.name) != DOORS
            for label in each.labels
        )
        found = facilities.matched(shapes, labels, self.wanted)
        if self.wanted and not found:  # some drawings have all on one layer
            extent = shapely.multilinestrings(lines_of(layers)).envelope.area
            fixed = [layer for layer in layers if self.roles.get(layer.name) in (OUTLINE, WALLS, OBSTACLES)]
            if any(map(facilities.NameFinder(list(self.wanted)).copies, self._all_names(fixed))):
                shapes = [each for layer in fixed for each in facilities.free_standing(layer, extent)]
                found = facilities.matched([each for each in shapes if not each.mark], labels, self.wanted)
        return found

    @cached_property
    def unlisted(self) -> list[NamedShape]:
        """What else is drawn on the layers of facilities."""
        return facilities.others(self._facility_shapes, self.labels, self.located)

    @cached_property
    def doors(self) -> list[Door]:
        on_layers = [door for layer in self.having(DOORS) for door in doors.doors_on(layer)]
        return on_layers + doors.paired([door for found, _ in self._swings.values() for door in found])

    @cached_property
    def wall_lines(self) -> Geometries:
        return self._lines_of(OUTLINE, WALLS)

    @cached_property
    def wall_bodies(self) -> shapely.Geometry:
        return walls.wall_bodies(self.wall_lines)

    @cached_property
    def is_axis(self) -> np.ndarray:
        """Of each wall line: whether it runs straight through the building and out again."""
        lines, around = self.wall_lines, grow(self.building, outline.THICKEST_WALL)
        is_within = shapely.covers(around, [shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
        return (shapely.get_num_points(lines) == 2) & ~is_within.any(axis=0) & shapely.crosses(lines, around)

    @cached_property
    def single_walls(self) -> Geometries:
        return walls.lines_beyond(self.wall_lines[~self.is_axis], self.wall_bodies, TOLERANCE)

    @property
    def building(self) -> shapely.Geometry:
        return self._building.area

    def notes(self, unit: str) -> list[str]:
        """What was assumed about the building, with lengths in that unit."""
        building, notes = self._building, []
        if building.is_bounding_box:
            notes.append("No lines enclose a building, so the floor is the rectangle around them.")
        if building.widest_opening > outline.GAPS[0]:
            opening = bound_in_words(building.widest_opening, unit)
            notes.append(
                f"The outline has openings, which were closed with straight lines (up to {opening})."
            )
        if building.separate_parts > 1:
            notes.append(
                f"The floor has {building.separate_parts} separate parts. Pick a room to plan only one."
            )
        if building.area_left_out > outline.LEAST_ROOM:
            left_out = area_in_words(building.area_left_out, unit)
            notes.append(f"Small shapes that stand apart from the building are no floor ({left_out}).")
        if building.wall_thickness:
            thickness = length_in_words(building.wall_thickness, unit)
            notes.append(f"The floor ends at the inner face of the outer wall, which is {thickness} thick.")
        return notes

    @cached_property
    @refusing_bad_geometry()
    def rooms(self) -> list[Room]:
        """The rooms, the largest first; none if the building is one room."""
        shut = [door.patch for door in self.doors if not door.swings]
        thresholds = [
            grow(patch, -DOOR_SHRINK * float(min(np.ptp(patch.exterior.coords, axis=0)))) for patch in shut
        ]
        areas = outline.rooms_of(
            self.building, united([self.wall_bodies, *grow(self.single_walls, TOLERANCE), *thresholds])
        )
        labels = [self.labels.name_of(area) for area in areas]
        names = numbered([label or "Room" for label in labels])
        return list(map(Room, names, areas, map(bool, labels))) if len(areas) > 1 else []

    @cached_property
    def _facility_shapes(self) -> list[NamedShape]:
        layers = [layer for layer in self.drawing.layers if self.roles.get(layer.name) == FACILITIES]
        return [each for layer in layers for each in facilities.candidates(layer)]

    def _all_names(self, layers: list[Layer]) -> list[str]:
        return [
            *self.labels.texts,
            *(name for layer in layers for each in layer.symbols for name in each.names),
        ]

    @cached_property
    def _layers(self) -> list[Layer]:
        """The layers, without the lines of facilities that are drawn among the walls, or of tiles."""
        known = {id(each.shape) for each in self._facility_shapes}
        taken = shapely.STRtree(
            [grow(each.shape, TOLERANCE) for each in self.located if id(each.shape) not in known]
        )
        layers = []
        for layer in self.drawing.layers:
            is_kept = np.ones(len(layer.lines), bool)
            is_kept[taken.query(layer.lines, "covered_by")[0]] = False
            kept = layer if is_kept.all() else layer.only(is_kept)
            may_be_tiled = (
                self.roles.get(layer.name) in (OUTLINE, WALLS) and role_by_name(layer.name) != WALLS
            )
            layers.append(without_pattern(kept) if may_be_tiled else kept)
        return layers

    @cached_property
    def _swings(self) -> dict[str, tuple[list[Door], np.ndarray]]:
        return {layer.name: doors.swings_in(layer) for layer in self.having(OUTLINE, WALLS)}

    def _lines_of(self, *roles: str) -> Geometries:
        """The lines of these roles, without door swings, and without our own outline, which is no wall."""
        return lines_of(
            layer.only(~self._swings[layer.name][1] & np.array([not mark for mark in layer.marks], bool))
            for layer in self.having(*roles)
        )

    @cached_property
    def _building(self) -> _Building:
        if self.chosen_outline is not None:
            thickness = outline.wall_thickness(self.chosen_outline, self.wall_bodies)
            return _Building(_inner_face(self.chosen_outline, thickness), wall_thickness=thickness)
        exported = [
            line
            for layer in self.having(OUTLINE)
            for line, mark in zip(layer.lines, layer.marks, strict=True)
            if mark
        ]
        if exported and not len(self._lines_of(OUTLINE)):
            area = shapely.build_area(shapely.union_all(exported))
            if area.area:
                return _Building(area)
        lines = np.concatenate([self._lines_of(OUTLINE), array_of(exported)])
        whole, gap = outline.envelope(lines, self.drawing.labels)
        if whole.is_empty or gap > outline.GAPS[1]:  # walls may carry on where the outline stops
            lines = np.concatenate([self.wall_lines, array_of(exported)])
            whole, gap = outline.envelope(lines, self.drawing.labels)
        is_bounding_box = whole.is_empty
        if is_bounding_box:
            whole = self._box_around(lines)
        gross = outline.main_pieces(whole)
        bodies = self.wall_bodies if len(lines) == len(self.wall_lines) else walls.wall_bodies(lines)
        thickness = outline.wall_thickness(gross, bodies)
        area = _inner_face(gross, thickness)
        return _Building(area, is_bounding_box, gap, len(parts_of(gross)), whole.area - gross.area, thickness)

    def _box_around(self, lines: Geometries) -> shapely.Geometry:
        for each in (lines, lines_of(layer for layer in self.drawing.layers if not layer.is_hidden)):
            if len(each) and (box := shapely.multilinestrings(each).envelope).area:
                return box
        raise InputError(f"{self.drawing.name} has no lines that enclose any floor.")


def _inner_face(area: shapely.Geometry, thickness: float) -> shapely.Geometry:
    return shapely.set_precision(grow(area, -thickness), TOLERANCE / 10) if thickness else area

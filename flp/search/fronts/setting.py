"""A problem on one set of aisles: the kernels' tables, and the way from their poses to a layout and back."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from flp.model.arrays import Floats, Ints
from flp.model.layout import Fault, Layout, Position, Rectangle
from flp.model.plan.arrangement import Arrangement
from flp.model.plan.floor import plan_of
from flp.model.plan.geometry import PlanGeometry
from flp.model.plan.orientation import QUARTER_TURN, is_crosswise
from flp.model.plan.rectangles import DECIMALS, rectangles_of
from flp.model.plan.travel.roadmap import OFF_AISLE
from flp.model.wishes import MISSED_WISH
from flp.search.fronts import state
from flp.search.fronts.aisles import AisleNetwork
from flp.search.fronts.demand import Demand, starts_of
from flp.search.fronts.homes import home_faults, home_poses
from flp.search.fronts.state import AWAY, BODY, CENTRE_LINE, LANE, LANE_BOXES, TURN, VEHICLE, Scalars, Tables
from flp.search.wheel import partners_of

METRICS = {
    "rectilinear": state.RECTILINEAR,
    "euclidean": state.EUCLIDEAN,
    "aisles": state.ALONG_AISLES,
    "travel": state.BY_VEHICLE,
}
TOUCHING = 0.01  # of the floor's tolerance: an overlap of less is only rounding
OBSTACLES_PER_CELL, MOST_CELLS = 6, 40  # along a side; more cells shorten the lists, and take longer to pass
ONE_CELL_UP_TO = 30  # obstacles


class Setting:
    """The drawn aisles serve, and with them the `laid` ones.

    Aisles that are only `imagined` keep a way free on a floor that has none. They are not part of the layout.
    """

    def __init__(self, demand: Demand, laid: tuple[Rectangle, ...] = (), imagined: bool = False) -> None:
        self.demand = demand
        self.problem = demand.problem
        self.laid = laid
        self.imagined = imagined
        self.floor: PlanGeometry = plan_of(self.problem).under(Layout(aisles=laid))
        self.has_spurs = demand.floor.lays_aisles and bool(demand.constraints.door_walls.any())

    @cached_property
    def network(self) -> AisleNetwork | None:
        if self.floor.network is None:
            return None
        return AisleNetwork(self.arranged(self.problem.pins), self.demand.widths)

    def arranged(self, layout: Layout) -> Arrangement:
        return Arrangement(plan_of(self.problem), self.problem, Layout(layout, aisles=self.laid))

    @cached_property
    def tables(self) -> Tables:
        """Only the pinned have a home, and moving costs nothing."""
        demand, floor = self.demand, self.floor
        obstacles, cell_starts, cell_side, (columns, rows) = self._obstacles_by_cell()
        services = demand.services.copy()
        if self.has_spurs:
            services["lane_width"][demand.constraints.door_walls > 0] = (
                demand.floor.aisle_width or 0
            ) / demand.unit
        scalars = Scalars(
            metric=METRICS[floor.metric] if self.network else min(METRICS[floor.metric], state.EUCLIDEAN),
            touching=TOUCHING * floor.tolerance / demand.unit,
            pitch=demand.pitch,
            missed_wish=MISSED_WISH * floor.metre / demand.unit,
            stay_pull=0.0,
            has_spurs=self.has_spurs,
            cell_side=cell_side,
            cell_columns=columns,
            cell_rows=rows,
        )
        gap_starts, gaps, gap_boxes = demand.gaps
        return Tables(
            scalars,
            demand.facilities,
            demand.constraints.clearances / demand.unit,
            services,
            partners_of(demand.links),
            *demand.regions,
            demand.flows,
            *demand.flows_by_facility,
            gap_starts,
            gaps,
            gap_boxes,
            cell_starts,
            obstacles,
            *self._aisle_tables(),
            homes=home_poses(demand, self.arranged(self.problem.pins), self._scaled_lines()),
            home_faults=np.zeros((demand.count, demand.count)),
        )

    def tables_from(self, homes: Layout, faults: Sequence[Fault], move_costs: Floats) -> Tables:
        """Each facility may stay at its place in `homes`, but one of the `faults` there is a violation."""
        facilities = self.tables.facilities.copy()
        facilities["move_cost"] = move_costs
        return self.tables._replace(
            facilities=facilities,
            homes=home_poses(self.demand, self.arranged(homes), self._scaled_lines()),
            home_faults=home_faults(self.demand, faults),
        )

    def _scaled_lines(self) -> np.ndarray:
        if self.network is None:
            return np.zeros(1, CENTRE_LINE)
        demand, lines = self.demand, self.network.lines.copy()
        lines["level"] -= demand.origin[1 - lines["axis"]]
        lines["low"] -= demand.origin[lines["axis"]]
        lines["high"] -= demand.origin[lines["axis"]]
        for length in ("level", "low", "high", "half_width"):
            lines[length] /= demand.unit
        return lines

    def _aisle_tables(self) -> tuple[np.ndarray, np.ndarray, Floats]:
        """The centre lines, the vehicles, and the distances."""
        demand, network = self.demand, self.network
        vehicles = np.zeros(len(demand.widths), VEHICLE)
        if network is None:
            return self._scaled_lines(), vehicles, np.zeros((len(vehicles), 1, 1))
        vehicles["width"] = np.array(demand.widths) / demand.unit
        least_half = (np.array(demand.widths) - self.floor.tolerance) / demand.unit / 2
        vehicles["least_half_aisle"] = np.where(network.fits, least_half, 0)
        vehicles["off_aisle"] = 1 if self.imagined else np.where(network.fits, OFF_AISLE, 1)
        return self._scaled_lines(), vehicles, network.distances / demand.unit

    def _obstacles_by_cell(self) -> tuple[Floats, Ints, float, tuple[int, int]]:
        floor, demand = self.floor, self.demand
        kept_free = [floor.boxes["doors"], self.network.kept_free] if self.network else [floor.boxes["doors"]]
        kinds = {
            state.SOLID: np.vstack([floor.solids, floor.outside]),
            state.AISLE: floor.boxes["aisles"],
            state.KEPT_FREE: np.vstack(kept_free),
        }
        obstacles = np.vstack(
            [
                np.column_stack([demand.scaled(boxes), np.full(len(boxes), kind)])
                for kind, boxes in kinds.items()
            ]
        )
        sides = np.array(floor.sides) / demand.unit
        across = 1
        if len(obstacles) > ONE_CELL_UP_TO:
            across = min(
                MOST_CELLS,
                math.ceil(math.sqrt(len(obstacles) / OBSTACLES_PER_CELL * sides.max() / sides.min())),
            )
        side = float(sides.max()) / across
        columns, rows = np.maximum(np.ceil(sides / side - 1e-9), 1).astype(int).tolist()
        most = np.array([columns, rows]) - 1
        first = np.clip(obstacles[:, :2] // side, 0, most)
        last = np.clip(obstacles[:, 2:4] // side, 0, most)
        listed = [
            obstacles[((first <= (column, row)) & (last >= (column, row))).all(axis=1)]
            for row in range(rows)
            for column in range(columns)
        ]
        return np.vstack(listed), starts_of(listed), side, (columns, rows)

    def layout(self, poses: Floats, homes: Layout) -> Layout:
        """Those that have not left their place in `homes` get it back to the last digit."""
        demand, problem = self.demand, self.problem
        places = rectangles_of(self._real(poses[:, BODY : BODY + 4]))
        positions = {}
        for name, facility in problem.facilities.items():
            i = problem.index[name]
            x, y, width, length = places[i]
            rotation = int(poses[i, TURN]) * QUARTER_TURN
            if facility.is_room:
                rotation = 0
            else:
                width, length = facility.sides[::-1] if is_crosswise(rotation) else facility.sides
            if not facility.has_front:  # it looks the same after half a turn, or any turn if it is square
                rotation = QUARTER_TURN if is_crosswise(rotation) and width != length else 0
            position = Position.turned([(x, y, width, length)], rotation)
            compared = position if facility.has_front else tuple(position)
            is_home = name in homes and (
                not poses[i, AWAY] or problem.floor.is_same_place(homes[name], compared)
            )
            positions[name] = homes[name] if is_home else position
        if self.imagined:
            return Layout(positions)
        return Layout(
            positions, aisles=(*self.laid, *self._spurs(poses)) if demand.floor.lays_aisles else self.laid
        )

    def _spurs(self, poses: Floats) -> tuple[Rectangle, ...]:
        """The lanes of moved rooms that do not stand on an aisle, which become corridors."""
        lanes = [
            poses[room, LANE : LANE + 4 * int(poses[room, LANE_BOXES])]
            for room in np.flatnonzero((self.demand.constraints.door_walls > 0) & (poses[:, AWAY] > 0))
        ]
        boxes = self._real(np.concatenate([np.empty(0), *lanes]).reshape(-1, 4))
        aisles, tolerance = self.floor.boxes["aisles"], self.floor.tolerance
        sticks_out = np.maximum(aisles[:, :2] - boxes[:, None, :2], boxes[:, None, 2:] - aisles[:, 2:])
        return rectangles_of(boxes[sticks_out.max(axis=2).min(axis=1, initial=np.inf) > tolerance])

    def _real(self, boxes: Floats) -> Floats:
        return (boxes * self.demand.unit + np.tile(self.demand.origin, 2)).round(DECIMALS - 1)

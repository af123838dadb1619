"""A problem as plain data: the form in which samples, project files and links hold it."""

from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag

from flp.model.errors import InputError
from flp.model.floor import GridFloor, TableFloor
from flp.model.limits import MAX_FACILITIES
from flp.model.problem import Layout, Problem
from flp.model.settings import LinksSettings, ShapeRule


class Document(BaseModel):
    """A misspelt key is refused, since ignoring it would silently change the problem."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class TableDocument(Document):
    places: tuple[str, ...]
    distances: list[list[float]]
    unit: str = ""


def _floor_kind(floor: Any) -> str:
    is_table = "distances" in floor if isinstance(floor, dict) else isinstance(floor, TableDocument)
    return "table" if is_table else "grid"


class ProblemDocument(Document):
    title: str = ""
    notes: tuple[str, ...] = ()
    facilities: tuple[str, ...] = Field(max_length=MAX_FACILITIES)
    flows: dict[str, dict[str, float]]
    floor: Annotated[
        Annotated[GridFloor, Tag("grid")] | Annotated[TableDocument, Tag("table")], Discriminator(_floor_kind)
    ]
    areas: dict[str, float] = {}
    footprints: dict[str, tuple[float, float]] = {}
    pins: Layout = {}
    current: Layout = {}
    shape: ShapeRule = ShapeRule()
    links_settings: LinksSettings | None = None
    distances_first: bool = False

    @classmethod
    def of(cls, problem: Problem) -> "ProblemDocument":
        names, floor = problem.names, problem.floor
        flows = {
            name: {names[column]: float(row[column]) for column in np.flatnonzero(row)}
            for name, row in zip(names, problem.weights, strict=True)
            if row.any()
        }
        return cls(
            facilities=names,
            flows=flows,
            floor=floor
            if isinstance(floor, GridFloor)
            else TableDocument(places=floor.places, distances=floor.distances.tolist(), unit=floor.unit),
            **{name: getattr(problem, name) for name in _SHARED_FIELDS},
        )

    def problem(self) -> Problem:
        index = {name: number for number, name in enumerate(self.facilities)}
        weights = np.zeros((len(self.facilities),) * 2)
        for source, targets in self.flows.items():
            if unknown := [name for name in (source, *targets) if name not in index]:
                raise InputError(f"The flows name “{unknown[0]}”, which is not among the facilities.")
            weights[index[source], [index[name] for name in targets]] = list(targets.values())
        floor = self.floor if isinstance(self.floor, GridFloor) else TableFloor(**dict(self.floor))
        return Problem(
            self.facilities, weights, floor, **{name: getattr(self, name) for name in _SHARED_FIELDS}
        )


_SHARED_FIELDS = sorted(ProblemDocument.model_fields.keys() - {"facilities", "flows", "floor"})

"""Documents to the program's own objects and back. Only the keys that a schema lists cross over."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, is_dataclass
from typing import Any

import numpy as np

from flp.editing.ratings import with_ratings_separated
from flp.model.background import Background
from flp.model.errors import InputError
from flp.model.facilities import Needs
from flp.model.forecast import Forecast, Stream
from flp.model.gaps import Gap
from flp.model.grid.floor import GridFloor
from flp.model.layout import Layout
from flp.model.money import Money
from flp.model.plan.floor import PlanFloor
from flp.model.plan.parts import Part
from flp.model.problem import Problem
from flp.model.settings import AnnealSettings, LinksSettings, Settings, ShapeRule
from flp.model.table.floor import TableFloor
from flp.model.vehicles import Vehicle
from flp.model.wishes import WishDistances
from flp.schema import v2
from flp.schema.v1 import Document
from flp.schema.v3 import problem as v3

Flows = dict[str, dict[str, float]]

MODEL_CLASSES: dict[type[Document], type] = {
    v3.Problem: Problem,
    v2.Grid: GridFloor,
    v2.Table: TableFloor,
    v3.Plan: PlanFloor,
    v3.Part: Part,
    v2.Money: Money,
    v3.Needs: Needs,
    v3.Gap: Gap,
    v3.Vehicle: Vehicle,
    v3.WishDistances: WishDistances,
    v2.Background: Background,
    v2.Shape: ShapeRule,
    v2.Settings: Settings,
    v2.Links: LinksSettings,
    v2.Anneal: AnnealSettings,
}


class DamagedError(InputError):
    """A value that its class refuses, and the keys that lead to it."""

    def __init__(self, cause: str, path: tuple[str | int, ...]) -> None:
        super().__init__(cause)
        self.path = path


@dataclass(frozen=True)
class Binding:
    """`classes` pairs each document with the class that has fields of the same names."""

    classes: Mapping[type[Document], type]

    def restored(self, value: Any, path: tuple[str | int, ...] = ()) -> Any:
        if isinstance(value, tuple) and value and isinstance(value[0], Document | dict):
            return tuple(self.restored(each, (*path, number)) for number, each in enumerate(value))
        if isinstance(value, dict) and any(isinstance(each, Document) for each in value.values()):
            return {key: self.restored(each, (*path, key)) for key, each in value.items()}
        if not isinstance(value, Document):
            return value
        fields = {key: self.restored(each, (*path, key)) for key, each in value}
        try:
            return (_MAKERS.get(type(value)) or self.classes[type(value)])(**fields)
        except InputError as error:
            raise DamagedError(str(error), path) from None

    def stored(self, value: Any) -> Any:
        """Plain data. Defaults are written out, for those who read the file without its schema."""
        if isinstance(value, Layout):
            return self._stored_layout(value)
        if isinstance(value, Forecast):
            streams = [
                {key: name for key, name in stream._asdict().items() if name} | {"flows": flows}
                for stream, flows in value.by_name()
            ]
            return {"shares": dict(value.shares), "streams": streams}
        if isinstance(value, Mapping):
            return {key: self.stored(each) for key, each in value.items()}
        if isinstance(value, tuple | list):
            return [self.stored(each) for each in value]
        if isinstance(value, np.ndarray | np.generic):
            return value.tolist()
        if not is_dataclass(value):
            return value
        document = next(document for document, own in self.classes.items() if own is type(value))
        given = (
            {"facilities": list(value.names), "flows": _flows(value)} if isinstance(value, Problem) else {}
        )
        return {
            key: given[key] if key in given else self.stored(getattr(value, key))
            for key in document.model_fields
            if key in given or getattr(value, key) is not None
        }

    def _stored_layout(self, layout: Layout) -> dict[str, Any]:
        """Just the places, where they tell all. They show a quarter turn, unless the machine is square."""
        places = self.stored(dict(layout))
        rotations = {
            name: rotation
            for name, rotation in layout.rotations.items()
            if rotation > 90 or (rotation and layout[name][0][2] == layout[name][0][3])
        }
        if not layout.aisles and not rotations:
            return places
        return {"places": places, "aisles": self.stored(layout.aisles), "rotations": rotations}


def _flows(problem: Problem) -> Flows:
    return {
        name: {problem.names[column]: float(row[column]) for column in np.flatnonzero(row)}
        for name, row in zip(problem.names, problem.weights, strict=True)
        if row.any()
    }


def _problem(facilities: tuple[str, ...], flows: Flows, **fields: Any) -> Problem:
    index = {name: number for number, name in enumerate(facilities)}
    weights = np.zeros((len(facilities),) * 2)
    for source, targets in flows.items():
        if unknown := [name for name in (source, *targets) if name not in index]:
            raise InputError(f"The flows name “{unknown[0]}”, which is not among the facilities.")
        weights[index[source], [index[name] for name in targets]] = list(targets.values())
    return with_ratings_separated(Problem(facilities, weights, **fields))


_MAKERS: dict[type[Document], Callable[..., Any]] = {
    v3.Problem: _problem,
    v3.FullLayout: Layout,
    v3.Stream: lambda flows, **names: (Stream(**names), flows),
    v3.Forecast: Forecast.of,
}

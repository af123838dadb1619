"""What visitors have in common: the samples, and all that follows from one that nobody has changed.

A problem equals only itself. So a key that holds a sample is never that of a visitor's own problem.
"""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, Generic, TypeVar

from flp.analysis.horizons import with_usual_horizon, without_horizon
from flp.model.problem import Problem
from flp.project.file import BINDING
from flp.project.project import Project
from flp.samples import SAMPLE_NAMES, load_sample, sample_in_app

MOST_KEPT = 16  # values of each name; more serve more samples and seeds at once, and take more memory
# The layouts whose trips a sample keeps. With few, one visitor's search pushes out the others' plans.
SAMPLE_LAYOUTS = 100
Value = TypeVar("Value")


class SharedValues(Generic[Value]):
    """Under each name, the values that were last asked for. Keys are compared, and need no hash."""

    def __init__(self) -> None:
        self._kept: dict[str, list[tuple[object, Value]]] = {}
        self._lock = threading.Lock()

    def find(self, name: str, key: object) -> Value | None:
        with self._lock:
            kept = self._kept.get(name, [])
            for position, (known, value) in enumerate(kept):
                if known == key:
                    kept.append(kept.pop(position))
                    return value
        return None

    def keep(self, name: str, key: object, value: Value) -> None:
        with self._lock:
            others = [each for each in self._kept.get(name, []) if each[0] != key]
            self._kept[name] = [*others, (key, value)][-MOST_KEPT:]


_VALUES: SharedValues[Any] = SharedValues()


def shared_value(name: str, key: object, compute: Callable[[], Value]) -> Value:
    value = _VALUES.find(name, key)
    if value is None:
        value = compute()
        _VALUES.keep(name, key, value)
    return value


_sample_with_horizon = cache(with_usual_horizon)
_sample_without_horizon = cache(without_horizon)


def as_searched(problem: Problem) -> Problem:
    """With the usual horizon. A sample stays one."""
    return _sample_with_horizon(problem) if is_sample(problem) else with_usual_horizon(problem)


def with_free_moves(problem: Problem) -> Problem:
    """Without a horizon. For a sample, that is made once."""
    return _sample_without_horizon(problem) if is_sample(problem) else without_horizon(problem)


@cache
def _forms(name: str) -> list[Problem]:
    """A sample as it is opened, as a search leaves it, and as the study pages take these."""
    opened = [load_sample(name), sample_in_app(name)]
    whole = [*opened, *map(_sample_with_horizon, opened)]
    for problem in whole:
        problem.measured.most = SAMPLE_LAYOUTS
    return [*whole, *(each.on_cells for each in whole)]


def _samples_titled(title: str) -> list[Problem]:
    return [form for name in SAMPLE_NAMES if load_sample(name).title == title for form in _forms(name)]


def is_sample(problem: Problem) -> bool:
    return problem in _samples_titled(problem.title)


def shared_key(problem: Problem, key: object) -> object:
    """For work that follows from these two alone. None, unless the problem is a sample."""
    return (problem, key) if is_sample(problem) else None


def as_sample(problem: Problem) -> Problem:
    """The sample itself for a copy that is equal in every part, as after a reload. Any other stays."""
    if is_sample(problem):
        return problem
    for sample in _samples_titled(problem.title):
        if sample.key == problem.key and BINDING.stored(sample) == BINDING.stored(problem):
            return sample
    return problem


def with_sample(project: Project) -> Project:
    problem = as_sample(project.problem)
    return project if problem is project.problem else replace(project, problem=problem)

"""QAPLIB's .dat files, which hold n and two matrices."""

import re
from pathlib import PurePath

import numpy as np

from flp.model.arrays import Floats
from flp.model.errors import InputError
from flp.model.grid.floor import GridFloor
from flp.model.limits import MAX_FACILITIES
from flp.model.problem import Problem
from flp.model.table.floor import TableFloor


def without_comments(text: str) -> str:
    has_some = re.search(r"#|//|%", text[:1000])  # saves a pass over a large table
    return text if not has_some else re.sub(r"(?<![^\r\n])[ \t]*(?:#|//|%)[^\r\n]*", "", text)


def looks_like_dat(text: str) -> bool:
    """Whether text opens as no chart does: with a size alone, or with a cost, on its first line."""
    first = re.match(r"\s*(\d{1,4})(?:[ \t]+\d+)?[ \t]*[\r\n]", text)
    return first is not None and len(text.split()) - 2 * int(first[1]) ** 2 in (1, 2, 3) and int(first[1]) > 1


def opens_with_size(text: str) -> bool:
    return re.match(r"\s*[1-9]\d*(?:[ \t]+\d+)?[ \t]*(?:[\r\n]|$)", text) is not None


def read_dat(text: str, name: str) -> Problem:
    first, second = _matrices(text, name)
    grids = _grid_of(first), _grid_of(second)
    distances_first = bool(grids[0]) or (not grids[1] and _distance_score(first) >= _distance_score(second))
    distances, weights = (first, second) if distances_first else (second, first)
    labels = tuple(str(number + 1) for number in range(len(first)))
    grid = grids[0] or grids[1]
    kind = "those of a {} × {} grid".format(*grid.shape) if grid else "a table"
    notes = (
        f"The {'first' if distances_first else 'second'} matrix is read as the distances, which are {kind}.",
        "Both halves of the flow matrix count, as in QAPLIB's published costs.",
    )
    floor = grid or TableFloor(tuple(f"P{label}" for label in labels), distances)
    title = PurePath(name).stem
    return Problem(labels, weights, floor, title=title, notes=notes, distances_first=distances_first)


def _matrices(text: str, name: str) -> Floats:
    words = text.rstrip("\x1a").split()
    if not words or not re.fullmatch(r"[0-9]{1,9}", words[0]) or int(words[0]) == 0:
        raise InputError(f"{name}: a QAPLIB file starts with the number of facilities.")
    size = int(words[0])
    if size > MAX_FACILITIES:
        raise InputError(f"{name} has {size:,} facilities, and the limit is {MAX_FACILITIES:,}.")
    needed = 2 * size**2
    # Some files give the best cost after the size. It must share that line, or a number is astray.
    has_cost = len(re.split(r"[\r\n]", text.lstrip(), maxsplit=1)[0].split()) == 2 and len(words) > 3
    figures = words[2:] if has_cost else words[1:]
    last_line = re.split(r"[\r\n]", text.rstrip("\x1a").rstrip())[-1].split()
    if len(figures) == needed + 1 and len(last_line) == 1:  # others end with it, on a line of its own
        figures.pop()
    if len(figures) != needed:
        raise InputError(
            f"{name}: two matrices of {size} × {size} take {needed:,} numbers, "
            f"but the file has {len(figures):,}."
        )
    values = np.array([_number(word) for word in figures]).reshape(2, size, size)
    if not np.isfinite(values).all():
        matrix, row, column = np.argwhere(~np.isfinite(values))[0]
        word = figures[(matrix * size + row) * size + column]
        raise InputError(
            f"{name}: row {row + 1}, column {column + 1} of matrix {matrix + 1} is “{word[:30]}”, "
            "not a finite number."
        )
    return values


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        return np.nan


def _grid_of(matrix: Floats) -> GridFloor | None:
    """The rectangle whose rectilinear distances the matrix holds, if there is one."""
    size = len(matrix)
    side = float(matrix[0, 1]) if size > 1 else 0.0
    if not 1e-6 <= side <= 1e6:
        return None
    for columns in (count for count in range(size, 1, -1) if size % count == 0):
        rows = size // columns
        if matrix[0, -1] == (rows + columns - 2) * side:
            floor = GridFloor.rectangle(rows, columns, cell_size=side)
            if np.array_equal(floor.distances, matrix):
                return floor
    return None


def _distance_score(matrix: Floats) -> tuple[bool, float, bool]:
    """Distances are never negative, seldom zero between two places, and mostly symmetric."""
    apart = ~np.eye(len(matrix), dtype=bool)
    return bool((matrix >= 0).all()), float((matrix[apart] > 0).sum()), np.array_equal(matrix, matrix.T)

"""Array types, and the checks shared by weight and distance tables."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from flp.model.errors import InputError
from flp.model.limits import MAX_MAGNITUDE, MAX_NAME_LENGTH

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def frozen(array: Floats) -> Floats:
    array.flags.writeable = False
    return array


def checked_names(names: Sequence[str], noun: str) -> tuple[str, ...]:
    for position, name in enumerate(names, start=1):
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"{noun.capitalize()} number {position} needs a name.")
        if len(name) > MAX_NAME_LENGTH:
            raise InputError(
                f"The name of {noun} number {position} (“{name[:30]}…”) is longer than "
                f"{MAX_NAME_LENGTH} characters."
            )
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"The {noun} name “{name}” is used {count} times. Give each its own name.")
    return tuple(str(name) for name in names)


def checked_table(values: ArrayLike, names: Sequence[str], noun: str) -> Floats:
    """A read-only copy of a square table of finite numbers, one row and column for each name."""
    try:
        table = np.array(values, dtype=np.float64, order="C") + 0.0  # adding zero turns -0.0 into 0.0
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"The {noun} table must be a square table of numbers: {error}.") from None
    if table.shape != (len(names), len(names)):
        found = " × ".join(map(str, table.shape)) or "a single number"
        raise InputError(
            f"The {noun} table must be square, {len(names)} × {len(names)} for these names, "
            f"but it is {found}."
        )
    is_allowed = np.abs(table) <= MAX_MAGNITUDE
    if not is_allowed.all():
        row, column = np.argwhere(~is_allowed)[0]
        raise InputError(
            f"The {noun} from “{names[row]}” to “{names[column]}” is {table[row, column]:g}. "
            f"It must be a finite number of at most {MAX_MAGNITUDE:g}."
        )
    return frozen(table)

"""The one error that bad input raises, and the range check behind most of its messages."""

import math
from collections.abc import Collection
from numbers import Integral, Real


class InputError(ValueError):
    """Input that cannot be used. The message is plain text that names the cause and the place."""


def check_range(label: str, value: object, low: float, high: float, *, whole: bool = False) -> None:
    """Refuse anything but a number from `low` to `high`, both included."""
    kind = Integral if whole else Real
    if isinstance(value, kind) and not isinstance(value, bool) and low <= value <= high:  # type: ignore[operator]
        return
    noun = "a whole number" if whole else "a number"
    span = f"of at least {low:,.10g}" if math.isinf(high) else f"from {low:,.10g} to {high:,.10g}"
    raise InputError(f"{label} must be {noun} {span}, not {value}.")


def check_choice(label: str, value: object, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{label} must be one of {', '.join(choices)}, not “{value}”.")

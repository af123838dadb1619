"""Figures, counts and lists as they stand in a sentence."""

import math
from collections.abc import Sequence


def number(value: float) -> str:
    """Thousands separated, and no more decimals than tell something."""
    if value and abs(value) < 1:
        return f"{value:.3g}"
    return f"{value:z,.{1 if abs(value) >= 1000 else 2}f}".rstrip("0").rstrip(".")


def counted(count: int, one: str, several: str = "") -> str:
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(f"“{name}”" for name in names[:most]) + more


def round_length(most: float) -> float:
    """The largest of 1, 2 and 5 times a power of ten that is at most so long."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(factor * power for factor in (1, 2, 5) if factor * power <= most * (1 + 1e-9))

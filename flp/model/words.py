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


def with_unit(value: float, unit: str) -> str:
    return f"{number(value)} {unit}".strip()


def area_with_unit(area: float, unit: str) -> str:
    return f"{number(area)} {unit}²" if unit else number(area)


def sides_with_unit(sides: Sequence[float], unit: str) -> str:
    return f"{' × '.join(map(number, sides))} {unit}".strip()


def titled(label: str, unit: str) -> str:
    """A column's or an axis's title, such as "Length (m)"."""
    return f"{label} ({unit})" if unit else label


def joined(*sentences: str) -> str:
    """Those that are not empty, with a space between them."""
    return " ".join(each for each in sentences if each)

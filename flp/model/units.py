"""Units of length, by the names that people write."""

METRES = {"mm": 1e-3, "cm": 1e-2, "dm": 0.1, "m": 1.0, "km": 1e3}
METRES |= {"in": 0.0254, "ft": 0.3048, "yd": 0.9144, "mi": 1609.344}
IMPERIAL = ("in", "ft", "yd", "mi")

_PREFIXES = {"milli": "mm", "centi": "cm", "deci": "dm", "": "m", "kilo": "km"}
_SYMBOLS = {
    prefix + stem: symbol
    for prefix, symbol in _PREFIXES.items()
    for stem in ("metre", "metres", "meter", "meters")
}
_SYMBOLS |= {"inch": "in", "inches": "in", '"': "in", "foot": "ft", "feet": "ft", "'": "ft"}
_SYMBOLS |= {"yard": "yd", "yards": "yd", "yds": "yd", "mile": "mi", "miles": "mi"}


def symbol_of(unit: str) -> str | None:
    """A key of METRES, or None for what is no known unit."""
    unit = unit.strip().lower().rstrip(".")
    return unit if unit in METRES else _SYMBOLS.get(unit)


def plan_unit(symbol: str) -> str:
    """Metric lengths convert to metres, and imperial ones to feet."""
    return "ft" if symbol in IMPERIAL else "m"


def metre_in(unit: str) -> float:
    """A metre in that unit; 1 where the unit is unknown."""
    return 1 / METRES[symbol_of(unit) or "m"]


def round_length_in(unit: str, metres: float) -> float:
    """A default that is given in metres, as a planner would write it in that unit: 3 m is 10 ft."""
    length = metres * metre_in(unit)
    if symbol_of(unit) == "ft":
        return max(0.5, round(2 * length) / 2) if length < 6 else float(round(length))
    return float(f"{length:.2g}")

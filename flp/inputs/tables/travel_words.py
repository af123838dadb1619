"""Headers about how a plan is travelled: sides, vehicles, gaps, one-way aisles, storeys and money."""

import re

from flp.inputs.tables.sheet import Cell, text_of
from flp.inputs.tables.words import plain, without_unit, words

_CLEARANCE = words("clearances? clear clr space gap *abstand freiraum degagement holgura")
_CLEARANCE_SIDES = {
    "front-clearance": words("front operator vorne? avant frontal"),
    "back-clearance": words("back rear behind hinten arriere trasera"),
    "side-clearance": words("sides? left right lateral* seit*"),
    "ignore": words("top overhead above vertical head height"),
}
_NEED_HEADERS = {
    "loads-in": words(
        "(?:loads?_)?(?:in|input|infeed|inlet|entry)(?:_side|_end|_at)? load(?:ing)?_(?:side|end)"
    ),
    "loads-out": words(
        "(?:loads?_)?(?:out|output|outfeed|outlet|exit)(?:_side|_end|_at)? unload(?:ing)?_(?:side|end)"
    ),
    "entered-from": words("(?:enter|entered|entry|entrance|access|accessed)_(?:from|through|via) opens_off"),
    "daylight": words(
        "(?:needs_)?(?:daylight|natural_light|windows?|(?:outside|external|exterior)_wall|tageslicht)"
        "(?:_required|_needed)?"
    ),
}
_SIDES = {
    "front": words("front f vorne?"),
    "back": words("back rear b hinten"),
    "left": words("left l links"),
    "right": words("right r rechts"),
}
_DIRECTIONS = {
    "east": ("east", "e", "eastbound", "+x", "x+", "→"),
    "west": ("west", "w", "westbound", "-x", "x-", "−x", "←"),
    "north": ("north", "northbound", "+y", "y+", "↑"),  # “n” and “y” are no and yes
    "south": ("south", "s", "southbound", "-y", "y-", "−y", "↓"),
}
_GAP = "(?:gap|distance|dist|separation|spacing|abstand)"
_GAP_HEADERS = {
    "min-gap": words(f"(?:min|minimum|least|required|safety)_{_GAP} {_GAP}_min separation mindestabstand"),
    "max-gap": words(f"(?:max|maximum|greatest)_{_GAP} {_GAP}_max hochstabstand"),
}
_VEHICLE = words(
    "vehicles?(?:_type|_name)? (?:moved|carried)_by means_of_transport transport(?:_mode)? mhe fleet "
    "(?:material_)?handling(?:_equipment|_method|_device)? fahrzeug transportmittel vehicule vehiculo"
)
_KIND_OF_VEHICLE = words("(?:fork_?lift|(?:lift_)?truck|tugger|cart|agv)s?(?:_type|_name|_model)? stapler")
_VEHICLE_FIGURES = {  # the first that matches decides
    "empty-return": words("empty return leerfahrt*"),
    "speed": words("speed velocity geschwindigkeit vitesse velocidad"),
    "hourly-cost": words("costs? rate *kosten* stundensatz"),
    "handling": words("handling unload* load(?:ing)?_time pick* ladezeit"),
    "hours": words("hours availab* stunden"),
    "width": words(
        "width breite gangbreite largeur ancho "
        "(?:aisle|lane)_(?:needed|required) (?:min|minimum|required|working)_(?:aisle|lane)"
    ),
}
_ONE_WAY = words("one_?way(?:_direction)? direction richtung einbahn* sens sentido")
_STOREY = words("(?:storey|story|level|floor)(?:_no|_number|_level|_name)? etage geschoss stockwerk planta")
_STOREY_NAME = re.compile(
    r"(?:[lbf]|level |floor )?\d{1,2}(?:st|nd|rd|th|f| og)?|g|gf|lg|[eoud]g|.*\b(?:floor|storey|story)"
    r"|ground|first|second|third|upper|lower|basement|mezzanine"
)
_PERIODS = {
    "year": words("annual* year* yr p_a jahr* annuel* anual"),
    "quarter": words("quarter*"),
    "month": words("month* monat* mensuel* mensual"),
    "week": words("week* wk woche* semanal"),
    "day": words("day daily taglich"),
    "shift": words("shift schicht"),
    "hour": words("hour hourly hr"),
}
_CURRENCY = re.compile(r"(?:US|R)?[$€£¥₹]|\b(?:USD|EUR|GBP|CHF|PLN|CZK|SEK|CAD|AUD|INR)\b")


def travel_need_of(header: str) -> str | None:
    """The role of such a column in a list of facilities."""
    text = without_unit(header)
    if _CLEARANCE.search(text):
        return next((role for role, side in _CLEARANCE_SIDES.items() if side.search(plain(header))), None)
    return next((role for role, whole in _NEED_HEADERS.items() if whole.fullmatch(text)), None)


def machine_side(cell: Cell) -> str | None:
    text = re.sub(" (side|end)$", "", plain(text_of(cell)))
    return next((side for side, spellings in _SIDES.items() if spellings.fullmatch(text)), None)


def direction_of(cell: Cell) -> str | None:
    text = text_of(cell).casefold().replace(" ", "")
    return next((direction for direction, spellings in _DIRECTIONS.items() if text in spellings), None)


def gap_role(header: str) -> str | None:
    return next((role for role, whole in _GAP_HEADERS.items() if whole.fullmatch(without_unit(header))), None)


def names_vehicles(header: str) -> bool:
    return bool(_VEHICLE.fullmatch(without_unit(header)))


def heads_vehicles(header: str) -> bool:
    """Over the names in a table of vehicles. In a log of moves, “Truck” may head number plates."""
    return names_vehicles(header) or bool(_KIND_OF_VEHICLE.fullmatch(without_unit(header)))


def vehicle_role(header: str) -> str | None:
    """The role of a column of figures in a table of vehicles."""
    if _CURRENCY.search(header):
        return "hourly-cost"
    text = without_unit(header)
    return next((role for role, pattern in _VEHICLE_FIGURES.items() if pattern.search(text)), None)


def names_one_way(header: str) -> bool:
    return bool(_ONE_WAY.fullmatch(without_unit(header)))


def lists_storeys(header: str, cells: list[Cell]) -> bool:
    """“Floor” may head carpet and tiles too, and “Level” high and low."""
    return bool(_STOREY.fullmatch(plain(header))) and any(
        _STOREY_NAME.fullmatch(plain(text_of(cell))) for cell in cells
    )


def period_in(header: str) -> str:
    return next((period for period, pattern in _PERIODS.items() if pattern.search(plain(header))), "")


def currency_in(text: str) -> str:
    return match[0] if (match := _CURRENCY.search(text)) else ""

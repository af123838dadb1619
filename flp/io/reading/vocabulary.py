"""What headers and titles mean, in the languages that planners' files come in.

Words are written without accents and in lower case. One that ends in * also matches as a word's beginning,
and one that starts with * as its end, which covers plurals and German compounds.
"""

import re
import unicodedata

from flp.io.reading.sheet import Cell

DETAIL_ROLES = ("area", "width", "length", "x", "y", "row", "column", "place", "fixed")


def _words(text: str) -> re.Pattern[str]:
    options = (word.replace("*", r"\w*").replace("_", " ") for word in text.split())
    return re.compile(rf"\b(?:{'|'.join(options)})\b")


_FROM = _words(
    "from source src origin* origen origem orig sender von quell* herkunft depuis depart provenance desde "
    "zrodl* skad van fran odkud откуда из"
)
_TO = _words(
    "to target dest dst destin* receiver sink nach ziel* senke vers arrivee hacia hasta cel docelow* dokad "
    "naar till kam куда"
)
_COST = _words(
    "cost costs *kosten *kostensatz cout couts coste costes costo costos costi custo custos koszt* стоимость"
)
_DISTANCE = _words(
    "dist distan* *entfernung* *distanz* wegstrecke* odleglos* afstand* vzdalenost* расстояни*"
)
_FLOW = _words(
    "flow flows trip trips load loads move moves movements qty quantit* quantidade amount volume* volumen "
    "vol demand* frequen* freq count weight weights pallet* traffic intensit* throughput transfers units "
    "pieces pcs tons tonnes kg production output sales forecast usage produktion produccion produkcja "
    "*menge *mengen anzahl *fluss fahrten transporte bedarf *bedarf stuckzahl haufigkeit gewicht paletten "
    "flux trajets voyages poids qte flujo* viajes cantidad* frecuencia peso fluxo* viagens flusso flussi "
    "viaggi przeplyw* ilosc liczba popyt wolumen przejazdy kursy aantal antal mnozstvi pocet поток "
    "количество объем"
)
_FACILITY = _words(
    "name names label facility facilities department* departement* departamento* dept depts machine* "
    "station* workstation* work_cent* workcent* wc cost_cent* resource* activity activities team* object* "
    "node* process equipment *abteilung* maschine* *bereich arbeitsplatz* arbpl kostenstelle anlage "
    "bezeichnung nom poste* atelier* service nombre maquina* seccion centro* puesto nome reparto macchina "
    "setor nazwa dzial* wydzial* stanowisk* maszyn* gniazdo afdeling naam название цех участок"
)
_PRODUCT = _words(
    "product* part parts item* sku article* material* job jobs order family produkt* artikel* teil teile* "
    "bauteil sachnummer auftrag* erzeugnis produit* piece reference pieza* articulo produto* prodotto "
    "articolo wyrob* czesc detal indeks zlecenie изделие деталь"
)
_ROUTE = _words(
    "route routes routing* path process_flow process_sequence operations steps ablauf *folge arbeitsplan "
    "gamme* parcours ruta* recorrido roteiro rota percorso ciclo marszrut* trasa маршрут"
)
_SEQUENCE = _words(
    "op oper operation opno step seq sequence* stage stop vorgang* arbeitsgang avo schritt etape phase "
    "operacion paso secuencia etapa operacao operazione fase operacja krok kolejnosc stap операция"
)
_IDENTIFIER = _words(
    "id ids no nr num number nummer numero numer code codigo kod key index idx lp ref kurzel"
)
_TIME = _words(
    "date* valid* gultig time* datum *zeit* uhrzeit heure fecha hora data czas "
    "duration hours min minutes sec setup "
    "set_up run cycle"
)
_UNIT_COLUMN = _words("unit uom um unit_of_measure einheit mengeneinheit me unite unidad jednostka jm")
_PER_UNIT = _words("unit* per pro je par por rate factor stuck* *satz jednostkow*")
_PERIOD = _words("year week month day shift jahr woche kw monat tag annee semaine mois ano semana mes rok")
_TOTAL = _words(
    "total* totaux totaal totalt subtotal* sum sums summe* zwischensumme gesamt* insgesamt ergebnis somme "
    "suma soma somma summa razem ogolem lacznie celkem toplam итого всего σ 合計 合计"
)
_AREA = _words(
    "area areas space sq_ft sqft sq_m sqm m2 ft2 qm footprint *flache* *flaeche* *flachenbedarf platzbedarf "
    "surface* superfic* powierzchnia oppervlak* plocha площадь"
)
_PLACE = _words(
    "place room rooms location* site slot bay position raum standort ort platz salle emplacement lieu "
    "ubicacion sala pokoj lokalizacja miejsce"
)
_REL = _words("rel rating* closeness relation* adjacency beziehung* nahe proximite relacion cercania relacja")

_ASIDE = _words("notes? comments? remarks? bemerkung* description average avg mean max share rank")
_THINGS = _words(
    "(?:(?:no|number)_of_)?(?:parts|items|jobs|orders|products|teile|piezas)(?:_.*)? number nombre n"
)
_FILLER = _words(
    "of in per total required needed min floor sq m ft feet grids cells unit cent* work notes? comments? "
    "remarks? bemerkung* description average avg mean max share rank annual weekly daily monthly year week "
    "day month x y"
)

_WHOLE_HEADERS = {
    **dict.fromkeys(("de", "da", "z", "od", "start", "von"), "from"),
    **dict.fromkeys(("para", "do", "end", "an", "zu", "ende"), "to"),
    **dict.fromkeys(("value", "values", "wert", "valeur", "valor", "wartosc", "nombre de"), "flow"),
    **dict.fromkeys(("row", "grid row", "zeile", "reihe", "ligne", "fila", "wiersz"), "row"),
    **dict.fromkeys(("column", "col", "grid column", "spalte", "colonne", "columna", "kolumna"), "column"),
    **dict.fromkeys(("size", "grosse", "taille", "tamano"), "area"),
    "rate": "unit-cost",
}
_LOAD_SIZE = _words(
    "batch_size lot_size load_size unit_load transfer_batch losgro* taille_de_lot tamano_de_lote "
    "(?:units|pieces|parts|pcs|qty)_per_(?:load|trip|pallet|move|container|batch)"
)
_WIDTH = _words("width breite largeur ancho anchura largura larghezza szerokosc breedte ширина")
_LENGTH = _words(
    "length depth lange laenge tiefe longueur profondeur largo longitud comprimento lunghezza dlugosc "
    "lengte длина"
)
_IN_ORDER = (  # the first that matches decides: "cost per trip" is a cost, and "part quantity" a flow
    ("load-size", _LOAD_SIZE),
    ("name", _words("cost_cent* kostenstelle production_(?:line|cell|unit|area)")),
    ("product", _words("production_order sales_order")),
    ("unit-cost", _COST),
    ("distance", _DISTANCE),
    ("x", _words("x xpos posx")),
    ("y", _words("y ypos posy")),
    ("area", _AREA),
    ("width", _WIDTH),
    ("length", _LENGTH),
    ("fixed", _words("fixed pinned pin locked fest fix fixiert fixe fijo staly")),
    ("rel", _REL),
    ("route", _ROUTE),
    ("flow", _FLOW),
    ("sequence", _SEQUENCE),
    ("product", _PRODUCT),
    ("name", _FACILITY),
    ("place", _PLACE),
    ("code", _IDENTIFIER),
)
_QUALIFIERS = _words(
    "grand sub row rows column columns col in out from to of flow flows trips sent received general "
    "generale von nach koncowa"
)


_SUBJECTS = {
    "unit-costs": re.compile(rf"{_COST.pattern}|\bkosten(?:matrix|satze)|\bunitcost"),
    "distances": _DISTANCE,
    "flows": _FLOW,
}
_FLOW_AS_DETAIL = _words("(?:move|trip|load|flow|transporte?)_(?:cost*|distance*)")
_UNITS = {
    "mm": _words("mm mm2"),
    "cm": _words("cm cm2"),
    "km": _words("km"),
    "m": _words("m m2 sqm qm meter* metre* metros"),
    "ft": _words("ft ft2 sqft sf feet foot"),
    "yd": _words("yd yards"),
}
METRES = {"mm": 0.001, "cm": 0.01, "km": 1000.0, "m": 1.0, "ft": 0.3048, "yd": 0.9144}


def words_of(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200]).casefold().replace("ł", "l")
    plain = "".join(char for char in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(char))
    return re.findall(r"[^\W_]+", plain)


def _plain(text: str) -> str:
    return " ".join(words_of(text))


def role_of(header: Cell) -> str | None:
    if not isinstance(header, str) or not header or len(header) > 80 or header.endswith(":"):
        return None
    if header == "#":
        return "code"
    if header == "M2":  # a machine more often than square metres
        return None
    if re.search(r"[$€£] ?(/|per )", header):
        return "unit-cost"
    text = _plain(re.sub(r"[(\[].*?[)\]]", " ", header)) or _plain(header)
    if text in _WHOLE_HEADERS:
        return _WHOLE_HEADERS[text]
    if numbered := re.fullmatch(r"(.*?) ?\d{1,3}|\d{1,3} ?(?:st|nd|rd|th)? (.*)", text):
        stem = numbered[1] or numbered[2] or ""
        if _SEQUENCE.fullmatch(stem) or _FACILITY.fullmatch(stem) or _ROUTE.fullmatch(stem):
            return "step"
    role = next((role for role, pattern in _IN_ORDER if pattern.search(text)), None)
    start, end = _FROM.search(text), _TO.search(text)
    if _TIME.search(text) and role not in ("flow", "unit-cost"):
        return None
    if bool(start) != bool(end) and role not in ("flow", "unit-cost", "distance", "x", "y"):
        return "from" if start else "to"
    if (
        role == "flow"
        and _IDENTIFIER.search(text)
        and not re.search(r"\b(of|de)\b|^(no|num|nr|number) ", text)
    ):
        return "code"
    if role == "unit-cost" and _TOTAL.search(text):
        return None
    return role


def is_detail(header: Cell) -> bool:
    """True if every word is a heading's, as in “Area required (m²)” but not in “Packing area”."""
    if not isinstance(header, str) or not 1 < len(header) < 80:
        return header in ("#", "%", "x", "y")
    words = words_of(re.sub(r"[(\[].*?[)\]]", " ", header))
    return (
        bool(words)
        and header != "M2"
        and all(_FILLER.fullmatch(word) or (role_of(word) and word[1:]) for word in words)
    )


def is_aside(label: Cell) -> bool:
    """True of a chart's row or column that is about the facilities, such as “Area” or “Average”."""
    is_figure = role_of(label) in (*DETAIL_ROLES, "code", "flow", "unit-cost", "distance")
    return is_detail(label) and (is_figure or bool(_ASIDE.search(_plain(str(label)))) or label == "%")


def counts_things(header: str) -> bool:
    """True of a header that means an amount when it stands over numbers beside From and To."""
    return bool(_THINGS.fullmatch(_plain(header)))


def is_identifier(header: str) -> bool:
    return bool(_IDENTIFIER.search(_plain(header)))


def is_time(header: str) -> bool:
    return bool(_TIME.search(_plain(header)))


def is_unit_column(header: str) -> bool:
    return bool(_UNIT_COLUMN.fullmatch(_plain(header)))


def is_per_unit(header: str) -> bool:
    return "/" in header or bool(_PER_UNIT.search(_plain(header)))


def is_period(header: str) -> bool:
    return bool(_PERIOD.fullmatch(_plain(header)))


def is_total(cell: Cell) -> bool:
    """True of “Grand total”, but not of “Total quality lab”."""
    if not isinstance(cell, str):
        return False
    text = _plain(cell)
    return cell == "∑" or (
        bool(_TOTAL.search(text)) and not _QUALIFIERS.sub("", _TOTAL.sub("", text)).strip()
    )


def mentions_total(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_TOTAL.search(_plain(cell)))


def is_corner(cell: Cell) -> bool:
    """True of “From \\ To” and its kin."""
    text = _plain(cell) if isinstance(cell, str) else ""
    return bool(_FROM.search(text) and _TO.search(text)) or text in (
        "de a",
        "da a",
        "z do",
        "od do",
        "de para",
    )


def runs_to_from(corner: Cell) -> bool:
    """True of “To \\ From”, whose rows are the destinations."""
    text = _plain(corner) if isinstance(corner, str) else ""
    start, end = _FROM.search(text), _TO.search(text)
    return bool(start and end and end.start() < start.start())


def subject_of(caption: str) -> str | None:
    """What a title says that a chart holds: unit-costs, distances or flows."""
    text = _plain(re.sub(r"cost.cent\w+|kostenstelle\w*", "", caption, flags=re.IGNORECASE))
    found = [
        (match.start(), subject)
        for subject, pattern in _SUBJECTS.items()
        if (match := pattern.search(text)) and not (subject == "flows" and _FLOW_AS_DETAIL.search(text))
    ]
    subject = min(found)[1] if found else None
    return None if subject != "flows" and _TOTAL.search(text) else subject  # “Total cost” is a result


def length_unit(text: str) -> str:
    """The unit of length in a header such as “Area (sq ft)”."""
    plain = _plain(text)
    for unit, pattern in _UNITS.items():
        if pattern.search(plain):
            return unit
    return ""

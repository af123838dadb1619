"""What headers and titles mean, in the languages that planners' files come in."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from flp.inputs.tables.numbers import is_number
from flp.inputs.tables.sheet import Cell, text_of
from flp.inputs.tables.travel_words import gap_role, travel_need_of
from flp.inputs.tables.words import plain, without_unit, words, words_of

DETAIL_ROLES = ("area", "width", "length", "x", "y", "row", "column", "place", "fixed")
_PERIODS = "year yr week wk month day shift jahr woche kw monat tag annee semaine mois ano semana mes rok"
_LONGEST_HEADER = 80  # characters; more would find a role in every sentence of a note


_FROM = words(
    "from from(?:loc*|bin|wc|dept) source src origin* origen origem orig sender von quell* herkunft depuis "
    "depart provenance desde zrodl* skad van fran odkud nereden dari asal откуда из 起点 从"
)
_TO = words(
    "to to(?:loc*|bin|wc|dept) target dest dst destin* receiver sink nach ziel* senke vers arrivee hacia "
    "hasta cel docelow* dokad naar till kam nereye ke tujuan куда 终点 至"
)
_COST = words(
    "cost costs *kosten *kostensatz cout couts coste costes costo costos costi custo custos koszt* стоимость"
)
_DISTANCE = words(
    "dist distan* *entfernung* *distanz* wegstrecke* odleglos* afstand* vzdalenost* mesafe* uzakl* jarak "
    "расстояни* 距离"
)
_FLOW = words(
    "flow flows trip trips load loads move moves movements *qty quantit* quantidade amount volume* volumen "
    "vol demand* frequen* freq count weight weights pallet* traffic intensit* throughput transfers units "
    "pieces pcs tons tonnes kg production output sales forecast usage produktion produccion produkcja "
    "*menge *mengen anzahl *fluss fahrten transporte bedarf *bedarf stuckzahl haufigkeit gewicht paletten "
    "flux trajets voyages poids qte flujo* viajes cantidad* frecuencia peso fluxo* viagens flusso flussi "
    "viaggi przeplyw* ilosc liczba popyt wolumen przejazdy kursy aantal antal mnozstvi pocet поток "
    "ritten количество объем eau mgvrg miktar* adet frekuensi jumlah 物流量 流量 数量"
)
_FACILITY = words(
    "name names label facility facilities department* departemen* departamento* dept depts machine* "
    "station* workstation* work_cent* workcent* wc cost_cent* resource* activity activities task team* "
    "object* node* process equipment *abteilung* maschine* *bereich arbeitsplatz* arbpl kostenstelle anlage "
    "bezeichnung nom poste* atelier* service nombre maquina* seccion centro* puesto nome reparto macchina "
    "setor nazwa dzial* wydzial* stanowisk* maszyn* gniazdo afdeling naam название цех участок"
)
_PRODUCT = words(
    "product* model component part parts item* sku article* material* job jobs order family produkt* "
    "artikel* teil teile* bauteil sachnummer auftrag* erzeugnis produit* piece reference pieza* articulo "
    "produto* prodotto articolo wyrob* czesc detal indeks zlecenie изделие деталь"
)
_ROUTE = words(
    "route routes routing* path pathway process_flow process_sequence operations steps ablauf *folge "
    "arbeitsplan gamme* parcours ruta* recorrido roteiro rota percorso ciclo marszrut* trasa маршрут"
)
_SEQUENCE = words(
    "op oper operation opno step seq sequence* stage stop vorgang* arbeitsgang avo schritt etape phase "
    "operacion paso secuencia etapa operacao operazione fase operacja krok kolejnosc stap vornr операция"
)
_IDENTIFIER = words(
    "id ids no nr num number nummer numero numer code codigo kod key index idx lp sıra ref kurzel"
)
_TIME = words(
    "date* valid* gultig time* datum *zeit* uhrzeit heure fecha hora data czas "
    "duration hours min minutes sec setup "
    "set_up run cycle"
)
_DURATION = words("duration dauer run setup set_up cycle proc* std standard lead wait* due valid* gultig")
_OTHER_MEASURES = words(
    "power kw kwh volt* capacity uptime utili* availab* efficien* oee speed year age price value staff* "
    "operators? workers employees people occupan* crew shifts? height hohe noise priority level floor "
    "rate hourly cost* weight kg"
)
_BILL = words("bom bill_of_materials? stuckliste parent (?:qty|quantity)_per$ per_(?:finished|assembly)")
_UNIT_COLUMN = words("unit uom um unit_of_measure einheit mengeneinheit me unite unidad jednostka jm")
_PER_UNIT = words("unit* per pro je par por rate factor stuck* *satz jednostkow*")
_PERIOD = words(_PERIODS)
_RATE = re.compile(rf"\w (?:per|pro|par|por) {_PERIOD.pattern}$|s {_PERIOD.pattern}$")  # “Patients/week”
_TIME_TAKEN = words("time duration minutes hours seconds date datum *zeit *dauer")
_QUANTITY = words("qty quantit* count *menge")
_HOURLY = words("hr hour h min minute std")
_TRIPS = words("trips? loads moves movements pallets fahrten transporte trajets viajes")
_MAKING = words(
    "setup set_up material labou?r standard std overhead purchas* machine hourly processing operation "
    "production manufactur* tooling herstell* rust* materialkosten lohn*"
)
_HANDLING = words("handling mov* trip* transport* travel distance m ft met(?:er|re) foot")
_NEEDED = words("requir* needed soll* *bedarf*")
_CANCELLED = words("cancell?ed void(?:ed)? storniert annule anulado")
_HALVES = words("above below upper lower")
_NO_VOLUME = words("base scrap* reject* defect* on_hand in_stock cumul* basis* ausschuss*")
_TRACKED = words(
    "(?:pallet|case|lot|batch|serial|container|tag|patient|routing|route)_(?:id|no|nr|number|code) "
    "wo lpn matnr case caseid trace"
)
_ALSO_FACILITIES = words(
    "output sales production traffic pallets? weight forecast transfers? .*_room office_space"
)
_HEADCOUNT = words("(?:no|number)_of_.* employees headcount workers people persons mitarbeiter")
_STATIONS = (  # the surest first
    words("work_cent* workcent* wc arbeitsplatz* arbpl poste* centro*"),
    words("machine* maschine* maquina* station* workstation* resource* equipment"),
    words("department* dept *abteilung* facility"),
)
_ABOUT_STATIONS = words("type required count hours rate desc* text")
_GATES = words(
    "ship* dispatch* despatch* scrap waste exit outside store* warehouse* stock dock* supplier* vendor* "
    "customer* receiving goods versand *lager wareneingang expedi* almacen"
)
_PAIR = words("pairs? pairing link arc edge between paar* paire pareja")
_POINT = words("centroids? cent(?:er|re) coord* position location x_y koordinaten")
_TOTAL = words(
    "total* totaux totaal totalt subtotal* sum sums summe* zwischensumme gesamt* insgesamt ergebnis somme "
    "suma soma somma summa razem ogolem lacznie celkem toplam итого всего σ 合計 合计"
)
_AREA = words(
    "area areas space sq_ft sqft sq_m sqm m2 ft2 qm footprint *flache* *flaeche* *flachenbedarf platzbedarf "
    "surface* superfic* powierzchnia oppervlak* plocha площадь"
)
_AREA_UNIT = words("m2 ft2 sqm sqft sq_m sq_ft qm")
_PLACE = words(
    "place room rooms location* site slot bay position raum standort ort platz salle emplacement lieu "
    "ubicacion sala pokoj lokalizacja miejsce"
)
_REL = words("rel rating* closeness relation* adjacency beziehung* nahe proximite relacion cercania relacja")

_ASIDE = words("notes? comments? remarks? bemerkung* description average avg mean max share rank")
_THINGS = words(
    "(?:(?:no|number)_of_)?(?:parts|items|jobs|orders|products|teile|piezas)(?:_.*)? number nombre n"
)
_FILLER = words(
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
    **dict.fromkeys(("metres", "meters", "feet", "meter", "metros"), "distance"),
    **dict.fromkeys(("asset", "asset tag", "tag"), "code"),
    "rate": "unit-cost",
}
_LOAD_SIZE = words(
    "batch_size lot_size load_size unit_load transfer_batch losgro* taille_de_lot tamano_de_lote "
    "(?:units|pieces|parts|pcs|qty)_per_(?:load|trip|pallet|move|container|batch)"
)
_WIDTH = words("width breite largeur ancho anchura largura larghezza szerokosc breedte ширина")
_LENGTH = words(
    "length depth lange laenge tiefe longueur profondeur largo longitud comprimento lunghezza dlugosc "
    "lengte длина"
)
_IN_ORDER = (  # the first that matches decides: "cost per trip" is a cost, and "part quantity" a flow
    ("load-size", _LOAD_SIZE),
    ("name", words("cost_cent* kostenstelle production_(?:line|cell|unit|area)")),
    ("product", words("production_order sales_order")),
    ("product", _TRACKED),
    ("unit-cost", _COST),
    ("distance", _DISTANCE),
    ("x", words("x xpos posx easting")),
    ("y", words("y ypos posy northing")),
    ("area", _AREA),
    ("width", _WIDTH),
    ("length", _LENGTH),
    ("fixed", words("fixed pinned pin locked fest fix fixiert fixe fijo staly")),
    ("rel", _REL),
    ("route", _ROUTE),
    ("flow", _FLOW),
    ("sequence", _SEQUENCE),
    ("product", _PRODUCT),
    ("name", _FACILITY),
    ("place", _PLACE),
    ("code", _IDENTIFIER),
)
_QUALIFIERS = words(
    "grand sub row rows column columns col in out from to of flow flows trips sent received general "
    "generale von nach koncowa incoming outgoing inbound outbound loads moves pallets"
)


_SUBJECTS = {
    "unit-costs": re.compile(rf"{_COST.pattern}|\bkosten(?:matrix|satze)|\bunitcost"),
    "distances": re.compile(rf"{_DISTANCE.pattern}|\b(?:travel|walk)\w* times?\b"),
    "flows": _FLOW,
}
_FLOW_AS_DETAIL = words("(?:move|trip|load|flow|transporte?)_(?:cost*|distance*)")
_PROSE = words("study analysis project problem exercise reduc* minimi* optimi* notes? assum* method")
_PRODUCT_OF = words("(?:load|flow)s?_(?:x_|times_)?distances?")
_CHART = words("matrix table chart")
_UNITS = {
    "mm": words("mm mm2"),
    "cm": words("cm cm2"),
    "dm": words("dm dm2"),
    "km": words("km"),
    "m": words("m m2 sqm qm meter* metre* metros"),
    "ft": words("ft ft2 sqft sf feet foot"),
    "yd": words("yd yd2 yards"),
    "in": re.compile(r"\b(?:inch(?:es)?|in2)\b|\bin$"),
    "mi": words("mi miles"),
}
_NEEDS = {  # these hold only in a list of facilities: elsewhere a quantity is a flow
    "neighbours": words("adjacen* neighbo* next_to near close_to connect* *nachbar* voisin* vecin*"),
    "max-aspect": words("aspect seitenverh*"),
    "min-side": words("(?:min|minimum|least|shortest)_(?:side|width|length|dimension) mindestbreite"),
    "clearance": words("clearances? clear gap spacing *abstand freiraum degagement holgura odstep"),
    "at": words("must_be* required_(?:location|zone)"),
    "move-cost": words("(?:mov|reloc|rearrang)*_costs? cost_(?:to|of)_(?:mov|reloc)* umzugskosten"),
    "rotation": words("rotation rotated angle orientation drehung winkel"),
    "rotate": words("rotate rotatable turn drehbar"),
    "quantity": re.compile(r"^(?:quantit\w+|qty|count|copies|anzahl|cantidad|(?:no|number) of machines)$"),
    "group": re.compile(r"^(?:\w+ )?(?:group|category|cluster|gruppe|groupe|grupo|grupa)$"),
}
# Whole headers only, since one more word can turn the meaning round.
_MOVING = {
    "movable": words(
        "(?:can|may)_(?:it_)?(?:be_)?(?:moved?|relocated?) move?able relocatable verschiebbar beweglich"
    ),
    "fixed": words(
        "(?:im|un|non_?|not_)move?able monument (?:cannot|can_t|do_not|must_not|may_not)_(?:be_)?moved?"
    ),
}
_ACCESS = words("(?:maintenance|service)_access")
_BUILDING = words("building hall floor plant factory site shop *halle gebaude batiment edificio nave hala")
_WHOLE = words("the main whole total overall production size outline \\d+ [a-z]")
_FLOOR_PARTS = {
    "building": words("building hall outline wing halle gebaude batiment edificio nave hala budynek gebouw"),
    "obstacles": words(
        "obsta[ck]* ostacolo [ck]ol[uo][mn]* pil+a* post wall hindernis saule stutze wand poteau slup"
    ),
    "stairs": words("stairs? stair(?:case|well|way) treppe* escalier escalera schody"),
    "aisles": words("aisle corri* gangway walkway gang weg allee couloir pasillo corredor korytarz"),
    "doors": words("door gate tur tor port[ae] puerta deur drzwi brama"),
    "zones": words("zone zona strefa"),
}
_OUTSIDE = words("(?:outside|outer|exterior|external)(?:_walls?)? windows? daylight facade aussenwand")
_YES = words("yes y x 1 true fixed pinned ja j wahr oui vrai si sim tak")
_NO = words("no n 0 false nein falsch non faux nao nie free")


def role_of(header: Cell) -> str | None:
    if not isinstance(header, str) or not header or len(header) > _LONGEST_HEADER or header.endswith(":"):
        return None
    return _role_of(header)


@lru_cache(maxsize=4096)
def _role_of(header: str) -> str | None:
    if header == "#":
        return "code"
    if header == "M2":  # a machine more often than square metres
        return None
    if gap := gap_role(header):
        return gap
    if travel_need_of(header) == "entered-from":
        return None
    if re.search(r"[$€£] ?(/|per )", header):
        return "unit-cost"
    text = without_unit(re.sub(r"#$", " no", header)) or plain(header)
    if _AREA_UNIT.search(plain(header)) and text != plain(header) and not is_per_unit(header):
        text += " m2"  # “Diện tích (m²)” is an area by its unit
    if text in _WHOLE_HEADERS:
        return _WHOLE_HEADERS[text]
    if numbered := re.fullmatch(r"(.*?) ?\d{1,3}(?:st|nd|rd|th)?|\d{1,3} ?(?:st|nd|rd|th)? (.*)", text):
        stem = numbered[1] or numbered[2] or ""
        if _SEQUENCE.fullmatch(stem) or _FACILITY.fullmatch(stem) or _ROUTE.fullmatch(stem):
            return "step"
    role = next((role for role, pattern in _IN_ORDER if pattern.search(text)), None)
    if role in (None, "product") and _RATE.search(text) and not _TIME.search(text):
        role = "flow"
    return None if _is_false_friend(header, text, role) else _qualified(role, text)


def _qualified(role: str | None, text: str) -> str | None:
    """The role once the header's other words are heard, as in “From machine”, “Trip no” or “Total cost”."""
    start, end = _FROM.search(text), _TO.search(text)
    if _TIME.search(text) and role not in ("flow", "unit-cost"):
        return None
    if bool(start) != bool(end) and role not in ("flow", "unit-cost", "distance", "x", "y"):
        return "from" if start else "to"
    is_count = re.search(r"\b(of|de)\b|^(no|num|nr|number) ", text)  # “Number of trips”
    if role == "flow" and _IDENTIFIER.search(text) and not is_count:
        return "code"
    if role == "unit-cost" and _TOTAL.search(text):
        return None
    return role


def _is_false_friend(header: str, text: str, role: str | None) -> bool:
    """“Scrap qty” and “Minutes per trip” are no flows, and “Setup cost” is not the cost of a move."""
    if role == "flow":
        if "%" in header and re.search(r"(?i)\bof\b", header):
            return True
        measured = plain(re.split(r"(?i)/|\(| per | pro ", header)[0])
        return bool(
            _NO_VOLUME.search(text) or (_TIME_TAKEN.search(measured) and not _QUANTITY.search(measured))
        )
    if role == "unit-cost":
        return bool(_MAKING.search(text)) and not is_handling(header)
    return role == "area" and "%" in header


def is_hourly(header: str) -> bool:
    return is_per_unit(header) and bool(_HOURLY.search(plain(header)))


def mixes_halves(caption: str) -> bool:
    """True of “Flows above the diagonal, distances below”."""
    text = plain(caption)
    is_halved = _HALVES.search(text) and re.search("diagonal|triang|half", text)
    return bool(is_halved and _FLOW.search(text) and (_DISTANCE.search(text) or _COST.search(text)))


def is_detail(header: Cell) -> bool:
    """True if every word is a heading's, as in “Area required (m²)” but not in “Packing area”."""
    if not isinstance(header, str) or not 1 < len(header) < _LONGEST_HEADER:
        return header in ("#", "%", "x", "y")
    parts = without_unit(header).split()
    return (
        bool(parts)
        and header != "M2"
        and all(_FILLER.fullmatch(word) or (role_of(word) and word[1:]) for word in parts)
    )


def is_aside(label: Cell) -> bool:
    """True of a chart's row or column that is about the facilities, such as “Area” or “Average”."""
    if _ALSO_FACILITIES.fullmatch(plain(str(label))) and role_of(label) != "fixed":
        return False
    if _HEADCOUNT.fullmatch(plain(str(label))):
        return True
    is_figure = role_of(label) in (*DETAIL_ROLES, "code", "flow", "unit-cost", "distance")
    return is_detail(label) and (is_figure or bool(_ASIDE.search(plain(str(label)))) or label == "%")


def are_products(labels: Sequence[Cell]) -> bool:
    """True of “Product A”, “Product B”."""
    pattern = rf"{_PRODUCT.pattern} (?:[a-z]|\d+)"
    return len(labels) > 1 and all(re.fullmatch(pattern, plain(str(label))) for label in labels)


def station_rank(header: str, is_log: bool) -> tuple[int, bool]:
    """Lowest for the header that most surely names where an operation is done."""
    text = plain(header)
    if is_log and "resource" in text:  # in an event log, most often a person
        return len(_STATIONS) + 1, False
    rank = next((rank for rank, pattern in enumerate(_STATIONS) if pattern.search(text)), len(_STATIONS))
    return rank, bool(_ABOUT_STATIONS.search(text))


def names_pairs(header: str) -> bool:
    """True of a header over cells such as “Saw - Mill”."""
    return is_corner(header) or bool(_PAIR.search(plain(header)))


def is_setting(label: Cell) -> bool:
    """True of “Cost per metre” and “Working days”, which stand under a chart with a figure each."""
    parts = words_of(str(label))
    is_timed = any(_PERIOD.fullmatch(word.removesuffix("s")) or _TIME.fullmatch(word) for word in parts)
    return is_timed or str(label).endswith((":", "=")) or role_of(label) in ("flow", "unit-cost", "distance")


def is_per_unit(header: str) -> bool:
    return "/" in header or bool(_PER_UNIT.search(plain(header)))


def is_total(cell: Cell) -> bool:
    """True of “Grand total”, but not of “Total quality lab”."""
    if not isinstance(cell, str):
        return False
    text = plain(cell)
    return cell == "∑" or (
        bool(_TOTAL.search(text)) and not _QUALIFIERS.sub("", _TOTAL.sub("", text)).strip()
    )


def is_corner(cell: Cell) -> bool:
    """True of “From \\ To” and its kin."""
    text = plain(cell) if isinstance(cell, str) else ""
    is_spelled_out = bool(_FROM.search(text) and _TO.search(text))
    return is_spelled_out or text in ("de a", "da a", "z do", "od do", "de para")


def runs_to_from(corner: Cell) -> bool:
    """True of “To \\ From”, whose rows are the destinations."""
    text = plain(corner) if isinstance(corner, str) else ""
    start, end = _FROM.search(text), _TO.search(text)
    return bool(start and end and end.start() < start.start())


def subject_of(caption: str) -> str | None:
    """What a title says that a chart holds: unit-costs, distances or flows."""
    text = plain(re.sub(r"cost.cent\w+|kostenstelle\w*|\d", " ", caption, flags=re.IGNORECASE))
    if _PRODUCT_OF.search(text):
        return None
    if _PROSE.search(text) and not _CHART.search(text):  # about the whole piece of work
        return "flows" if _FLOW.search(text) and not _FLOW_AS_DETAIL.search(text) else None
    if _WHOLE_HEADERS.get(text.removeprefix("in ")) == "distance":
        return "distances"
    found = [
        (match.start(), subject)
        for subject, pattern in _SUBJECTS.items()
        if (match := pattern.search(text)) and not (subject == "flows" and _FLOW_AS_DETAIL.search(text))
    ]
    subject = min(found)[1] if found else None
    return None if subject != "flows" and _TOTAL.search(text) else subject  # “Total cost” is a result


def length_unit(text: str) -> str:
    """The unit of length in a header such as “Area (sq ft)”."""
    bare = plain(text.replace('(")', "(in)"))
    for unit, pattern in _UNITS.items():
        if pattern.search(bare):
            return unit
    return ""


def unit_in_title(title: str) -> str:
    """The unit in “Machines (mm)” or “All sizes in feet”."""
    stated = re.search(r"[(\[](\w+)[)\]]|\b(?:in|en) (\w+)", title)
    return length_unit(stated[1] or stated[2]) if stated else ""


def need_of(header: str) -> str | None:
    if travel_need_of(header):  # “Rear clearance” is not the clearance all round
        return None
    text = without_unit(header)
    if moving := next((role for role, whole in _MOVING.items() if whole.fullmatch(text)), None):
        return moving
    if _ACCESS.search(text) and length_unit(header):
        return "clearance"
    return next((role for role, pattern in _NEEDS.items() if pattern.search(text)), None)


def side_of(header: str) -> str | None:
    """The role of “Width (m)”, and of “w[mm]”."""
    by_letter = {"w": "width", "b": "width", "l": "length", "h": "length", "d": "length"}
    role = by_letter.get(without_unit(header)) or role_of(header.rstrip(":"))
    return role if role in ("width", "length") else None


def names_building(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and bool(_BUILDING.search(plain(cell)))


def is_building(name: str) -> bool:
    """True of “Main hall”, but not of “Paint shop”, which is a department."""
    return names_building(name) and all(_BUILDING.fullmatch(w) or _WHOLE.fullmatch(w) for w in words_of(name))


def part_of_floor(cell: Cell) -> str | None:
    text = plain(str(cell))
    return next((kind for kind, pattern in _FLOOR_PARTS.items() if pattern.fullmatch(text)), None)


def yes_or_no(cell: Cell) -> bool | None:
    text = plain(text_of(cell))
    if _YES.fullmatch(text):
        return True
    return False if _NO.fullmatch(text) else None


def _test(match: Callable[[str], object]) -> Callable[[Cell], bool]:
    return lambda cell: isinstance(cell, str) and bool(match(plain(cell)))


says_pinned_or_free = _test(words("fixed pinned free").fullmatch)
is_handling = _test(_HANDLING.search)
counts_trips = _test(_TRIPS.search)
is_needed = _test(_NEEDED.search)
is_cancelled = _test(_CANCELLED.fullmatch)
counts_things = _test(_THINGS.fullmatch)  # an amount, over numbers beside From and To
is_gate = _test(_GATES.search)  # where goods only arrive or only leave
names_points = _test(_POINT.search)
names_corner = _test(words("corner left bottom min ecke").search)
names_sizes = _test(words("size sizes dim* abmessung* masse? l_?x_?[wb] [wb]_?x_?[ldh]").search)
names_equipment = _test(words("equipment machine* furniture maschine*").search)
names_predecessors = _test(words("predecessors? preceded_by follows after vorganger").fullmatch)
is_identifier = _test(_IDENTIFIER.search)
is_time = _test(_TIME.search)
is_unit_column = _test(_UNIT_COLUMN.fullmatch)
is_period = _test(_PERIOD.fullmatch)
mentions_total = _test(_TOTAL.search)
is_outside_wall = _test(_OUTSIDE.fullmatch)
is_timestamp = _test(words("timestamp date* datum epoch start*").search)
is_ending = _test(words("end* finish* complet* stop out exit").search)
is_duration = _test(_DURATION.search)
is_other_measure = _test(_OTHER_MEASURES.search)
is_bill_of_materials = _test(_BILL.search)

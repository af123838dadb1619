import pytest

import flp
from flp.inputs.cad.files import MAX_BYTES
from tests.inputs.cad import drafting
from tests.inputs.cad.drafting import Sheet


@pytest.mark.parametrize(
    ("drawn", "stated", "doubt"),
    [
        ("cm", None, "does not state its unit"),
        ("mm", "m", "it would be 40,000 m across"),
        ("m", "mm", "it would be 0.04 m across"),
        ("mm", "in", "states the unit in"),
    ],
)
def test_a_missing_or_implausible_unit_is_asked_for(load, drawn, stated, doubt):
    data = drafting.tidy().saved(drawn, stated)
    with pytest.raises(flp.InputError, match=rf"{doubt}.*such as --unit {drawn} \(40 m across\)"):
        load(data)
    assert load(data, unit=drawn).floor.sides == (40, 20)


def test_doors_give_a_wrong_unit_away(load):
    with pytest.raises(flp.InputError, match="its doors would be 10 m wide"):
        load(drafting.architects().saved("mm", "cm"))


def nested(depth, each):
    sheet = Sheet()
    sheet.box("0", 0, 0, 40, 20, sheet.document.blocks.new("0"))
    for level in range(1, depth + 1):
        block = sheet.document.blocks.new(str(level))
        for _ in range(each):
            block.add_blockref(str(level - 1), (0, 0))
    sheet.space.add_blockref(str(depth), (0, 0))
    return sheet


def in_itself():
    sheet = nested(1, 1)
    sheet.document.blocks.get("0").add_blockref("1", (0, 0))
    return sheet.saved()


def hatched():
    sheet = Sheet()
    for k in range(600):
        sheet.lines("Walls", (k / 15, 0), (k / 15, 40))
        sheet.lines("Walls", (0, k / 15), (40, k / 15))
    return sheet.saved()


REFUSED = {
    "a DWG file.*Save As.*DXF": lambda: b"AC1032\x00\x00\x00",
    "limit for a drawing is 20 MB": lambda: bytes(MAX_BYTES + 1),
    "more than 100,000 entities, which": lambda: b"0\nSECTION\n2\nENTITIES" + b"\n0\nPOINT" * 130_000,
    "once its blocks are expanded": lambda: nested(12, 10).saved(),
    "contains itself": in_itself,
    "lines and crossings": hatched,
    "damaged, cut off": lambda: drafting.tidy().saved()[:-3000],
    "or no DXF file": lambda: b"From,To,Flow\nA,B,1\n",
    "no lines in its model space": lambda: Sheet().saved(),
    "is a picture.*app": lambda: b"\x89PNG\r\n",
}


@pytest.mark.parametrize("message", REFUSED)
def test_a_refusal_names_its_cause(load, message):
    with pytest.raises(flp.InputError, match=message):
        load(REFUSED[message]())


def test_what_cannot_be_read_is_counted(load):
    sheet = drafting.tidy()
    sheet.space.add_point((0, 0))
    sheet.space.add_blockref("Structure", (0, 0))
    sheet.document.add_xref_def("structure.dwg", "Structure")
    notes = " ".join(load(sheet.saved().replace(b"\nPOINT\n", b"\nAEC_WALL\n")).notes)
    assert "1 entity could not be read as lines (1 AEC_WALL)" in notes
    assert "refers to others, which are not in it: “Structure”" in notes

"""A job in feet shows no metres."""

import re

import pytest

import flp
from tests.inputs.cad import drafting

METRIC = re.compile(r"\d m\b|m²")


def test_notes_are_in_feet(load):
    sheet = drafting.architects()
    sheet.lines("Aisles", (0, 10), (40, 10))
    sheet.box("A_Außenwände", 60, 0, 4, 4)
    problem = load(sheet.saved("in"))
    notes = " ".join(problem.notes)
    assert not METRIC.search(notes)
    for figure in ("0.984 ft thick", "in inches", "up to 22 ft", "(172 ft²)", "taken as 6 ft wide"):
        assert figure in notes
    assert min(problem.floor.aisles[0].place[2:]) == pytest.approx(6)


def test_refusals_are_in_feet(load):
    with pytest.raises(flp.InputError, match=r"“Büro” \(323 ft²\)"):
        load(drafting.architects().saved("ft"), room="Attic")
    sheet = drafting.tidy()
    sheet.space.add_arc((5, 5), 6.096, 0, 90, dxfattribs={"layer": "Doors"})
    with pytest.raises(flp.InputError, match="its doors would be 20 ft wide"):
        load(sheet.saved("ft"))

"""A drawing carries its unit, however that is written."""

import io

import dxfgrabber
import numpy as np
import pytest

import flp
from flp.exports import export
from flp.project.project import Project
from tests.support import numbered

# The values of $INSUNITS, from the header variables in Autodesk's DXF Reference. 0 is no unit.
CODES = {"in": 1, "feet": 2, "ft": 2, "mm": 4, "cm": 5, "m": 6, "metres": 6, "Meters": 6, "km": 7, "paces": 0}


@pytest.mark.parametrize("unit", CODES)
def test_the_unit_of_the_floor_is_in_the_header(unit):
    problem = numbered(np.ones((2, 2)), flp.GridFloor(("..",), unit=unit))
    drawing = export(Project(problem, layout={"F0": ((0, 0),), "F1": ((0, 1),)}), ".dxf")
    assert dxfgrabber.read(io.StringIO(drawing.decode())).header["$INSUNITS"] == CODES[unit]

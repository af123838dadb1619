"""A DXF file read by dxfgrabber, which had no part in writing it."""

import io

import dxfgrabber
import shapely


def dxf_entities(text):
    return [
        {"layer": each.layer}
        | ({"text": each.text} if each.dxftype == "TEXT" else {"area": shapely.Polygon(each.points).area})
        for each in dxfgrabber.read(io.StringIO(text)).entities
    ]

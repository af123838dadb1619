import io
from dataclasses import replace

import dxfgrabber
import ezdxf
import numpy as np
import pytest
import shapely

import flp
from flp.exports import export
from flp.inputs.cad.drawing import turning
from flp.inputs.cad.dxf import read_dxf
from flp.inputs.cad.importing import imported_plan, in_metres, slant_of
from flp.inputs.cad.roles import suggested_roles
from flp.inputs.cad.survey import Survey
from flp.project.file import write_project
from flp.project.project import Project
from tests.inputs.cad import drafting

NAMES = ("<b>Saw</b> & *co*", "50%%d ^J \\P {x} \\U+00E6", "Łódź 倉庫", "Ü" * 200, "2 x 3")


def whole_plan(unit="m"):
    floor = flp.PlanFloor(
        [
            (-5, 0, 45, 8),
            (-5, 8, 20, 6),
            (25, 8, 15, 6),
            [(-5, 14), (40, 14), (40, 20), (0, 24)],
        ],  # round a yard
        obstacles={
            "Pillar ^1": (10, 3, 0.4, 0.4),
            "Within the pillar": (10.1, 3.1, 0.1, 0.1),
            "Out": (50, 0, 1, 1),
        },
        aisles={"Main %%u": (-5, 5, 45, 2.5), "Side": (8, 5, 2, 14)},
        doors={"Gate <1>": (-5, 5, 0.05, 2.5), "Next to it": (-5, 7.5, 0.05, 1)},
        zones={"Bay": (0, 0, 20, 4), "Bay's middle": (5, 1, 10, 2)},
        unit=unit,
    )
    names = (*NAMES, "Gate <1>")
    sides = (3 * 2**0.5, 2 * 2**0.5)
    places = [(0, 0.5, 4, 2), (12, 0.5, 2, 3), (20, 0.5, *sides), (30, 9, 2, 2), (30.5, 9.5, 1, 1)]
    return flp.Problem(
        names,
        np.eye(6, k=1) + np.eye(6, k=-5),
        floor,
        footprints={NAMES[0]: (4, 2), NAMES[1]: (3, 2), NAMES[3]: (2, 2), NAMES[4]: (1, 1)},
        areas={NAMES[2]: 12},
        current={name: [place] for name, place in zip(NAMES, places, strict=True)},
    )


def assert_alike(read, problem):
    assert read.floor.outline.symmetric_difference(problem.floor.outline).area < 1e-6
    for kind in ("obstacles", "aisles", "doors", "zones"):
        assert [(p.name, pytest.approx(p.place)) for p in getattr(problem.floor, kind)] == [
            (p.name, p.place) for p in getattr(read.floor, kind)
        ]
    assert {name: pytest.approx(place) for name, (place,) in problem.current.items()} == {
        name: place for name, (place,) in read.current.items()
    }
    assert read.areas == problem.areas
    assert read.footprints == {name: pytest.approx(sides) for name, sides in problem.footprints.items()}


@pytest.mark.parametrize("unit", ["m", "ft"])
@pytest.mark.parametrize("beside", ["nothing", "flows", "sizes"])
def test_our_own_drawing_reads_back_whole(load, tmp_path, unit, beside):
    problem = whole_plan(unit)
    bare = replace(problem, floor=flp.PlanFloor.rectangle(9, 9, unit=unit), current={})
    if beside == "flows":
        rows = [f'"{problem.names[i]}","{problem.names[j]}",1' for i, j in np.argwhere(problem.weights)]
        (other := tmp_path / "links.csv").write_text("\n".join(["From,To,Flow", *rows]), "utf-8")
    else:
        (other := tmp_path / "bare.json").write_text(write_project(Project(bare)), "utf-8")
    read = load(export(Project(problem), ".dxf"), *[other] * (beside != "nothing"))
    assert_alike(read, problem)
    assert read.floor.unit == unit
    assert read.current_cost == pytest.approx(0 if beside == "nothing" else problem.current_cost)


def test_what_is_moved_and_renamed_in_a_cad_program_is_read_as_it_is_now(load):
    document = ezdxf.read(io.StringIO(export(Project(whole_plan()), ".dxf").decode()))
    shape, text = (document.query(f'*[layer=="{layer}"]').first for layer in ("FACILITIES", "NAMES"))
    shape.translate(1, 0, 0), text.translate(1, 0, 0)
    text.dxf.text = "Press"
    document.write(file := io.StringIO())
    assert load(file.getvalue().encode()).current["Press"] == ((1, 0.5, 4, 2),)


def drawn_on(layer, data):
    drawing = dxfgrabber.read(io.StringIO(data.decode()))
    shapes = [
        shapely.Polygon([p[:2] for p in each.points]) for each in drawing.entities if each.layer == layer
    ]
    return drawing.header["$INSUNITS"], shapes


def test_the_export_lands_on_the_originals_coordinates_and_unit(load):
    problem = load(drafting.tidy().saved("mm", shift=(1200, -300)), "flows")
    assert problem.floor.bounds == (1200, -300, 40, 20)
    code, [outline] = drawn_on("FLOOR", export(Project(problem), ".dxf"))
    assert (code, outline.bounds) == (4, (1_200_000, -300_000, 1_240_000, -280_000))


def test_a_slanted_building_is_turned_to_the_axes_and_its_export_turns_back(load):
    data = drafting.tidy().saved("cm", turn=17, shift=(500_000, 5_600_000))
    assert "The walls run at 17° to the axes" in " ".join(load(data).notes)
    drawing = read_dxf("plan.dxf", data)
    straight = in_metres(drawing, "cm", slant_of(Survey(in_metres(drawing, "cm"), {"Outline": "outline"})))
    problem, _ = imported_plan(Survey(straight, suggested_roles(straight, {})), "m").alone()
    assert problem.floor.sides == pytest.approx((40, 20))
    _, [outline] = drawn_on("FLOOR", exported := export(Project(problem), ".dxf"))
    original = np.array([(0, 0), (40, 0), (40, 20), (0, 20)]) @ turning(17) + (500_000, 5_600_000)
    assert outline.hausdorff_distance(shapely.Polygon(100 * original)) < 0.01
    assert_alike(load(exported), problem)

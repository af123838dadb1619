"""Made-up files laid out as planners keep them. Each case in `layouts/` states its right reading."""

import tomllib
from pathlib import Path

import pytest

from flp.inputs.tables import Source
from tests.inputs.tables.support import answers, excel_workbook, flows, load, refusal, rows_of, saved

CASES = {
    f"{path.stem}: {title}": case
    for path in sorted((Path(__file__).parent / "layouts").glob("*.toml"))
    for title, case in tomllib.loads(path.read_text(encoding="utf-8")).items()
}
GIVEN = ("files", "sheets", "merged", "flags", "answer")
CHART = ",Saw,Mill,Paint,Pack\nSaw,,5,,\nMill,,,7,\nPaint,,,,2\nPack,,,,\n"


def files_of(case):
    files = [Source(name, text.encode()) for name, text in case.get("files", {}).items()]
    if "sheets" in case:
        workbook = excel_workbook(**{name: rows_of(text) for name, text in case["sheets"].items()})
        for cells in case.get("merged", ()):
            workbook.worksheets[0].merge_cells(cells)
        files.append(Source("book.xlsx", saved(workbook)))
    return files


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_layout(case):
    if "refusal" in case:
        assert case["refusal"] in refusal(*files_of(case))
        return
    files = files_of(case)
    problem = answers(*files)[case["answer"]] if "answer" in case else load(*files, **case.get("flags", {}))
    start, end, _ = case["flow"]  # one way only, so that a transposed reading fails
    found = {
        "flow": [start, end, problem.weights[problem.index[start], problem.index[end]]],
        "facilities": len(problem.names),
        "links": problem.link_count,
        "total": problem.total_weight,
        "area": sum(problem.areas.values()) + sum(a * b for a, b in problem.footprints.values()),
        "current_cost": problem.current_cost,
        "pins": len(problem.pins),
        "places": len(getattr(problem.floor, "places", ())),
    }
    expected = {key: value for key, value in case.items() if key not in GIVEN}
    assert {key: found[key] for key in expected} == expected


@pytest.mark.parametrize(("header", "figure"), [("Pallet", 1000), ("Ticket", 1000), ("Distance (m)", 10)])
def test_numbers_in_a_log_that_are_no_amounts(header, figure):
    moves = "".join(f"2025-01-{day + 1:02},Saw,Mill,{figure + day}\n" for day in range(12))
    assert flows(f"Date,From,To,{header}\n{moves}") == {("Saw", "Mill"): 12}


def test_numbered_steps_in_one_cell():
    routes = 'Part,Qty,Route\nA,5,"1. Saw\n2. Pack"\nB,7,"1. Mill\n2. Saw\n3. Pack"'
    assert flows(routes) == {("Saw", "Pack"): 12, ("Mill", "Saw"): 7}


def test_list_of_facilities_picks_the_level_of_the_routings():
    routings = "Part,Op,Department,Machine\nA,10,Cutting,Saw\nA,20,Cutting,Laser\nA,30,Finishing,Booth"
    assert flows(routings) == {("Saw", "Laser"): 1, ("Laser", "Booth"): 1}
    assert flows(routings, "Department,Area\nCutting,20\nFinishing,20") == {("Cutting", "Finishing"): 1}


def test_full_column_beside_a_sparse_chart_is_a_question():
    crews = zip(CHART.splitlines(), ["Crew", 3, 4, 1, 2], strict=True)
    problems = answers("\n".join(f"{line},{crew}" for line, crew in crews))
    assert [problem.total_weight for problem in problems.values()] == [24, 14, 14]


def test_name_and_figure_under_a_chart_is_a_question():
    assert answers(CHART + "Forklifts,3")["It is a facility"].total_weight == 17
    assert load(CHART + "Forklifts,3", range="A1:E5").total_weight == 14


def test_names_on_the_right_keep_the_column_that_has_no_row():
    chart = "Pack,Paint,Mill,From/To\n,,5,Saw\n,7,,Mill\n2,,,Paint"
    assert flows(chart) == {("Saw", "Mill"): 5, ("Mill", "Paint"): 7, ("Paint", "Pack"): 2}


def test_group_headings_above_the_header():
    assert flows("Details,,Values,\nFrom,To,Trips,Line_ID\nSaw,Mill,5,1\nSaw,Pack,7,2")[("Saw", "Pack")] == 7


def test_fault_in_a_turned_table_has_its_true_address():
    assert "cell C2" in refusal("Product,A,B,C\nVolume,1,many,3\nStep 1,Saw,Saw,Saw\nStep 2,Mill,Pack,Mill")


def test_control_character_is_located():
    assert "Line 3" in refusal(CHART.replace("\nMill", "\n\x1bMill"))


@pytest.mark.parametrize(
    "cell", ['<td colspan="999999">1</td>', '<td rowspan="9">1</td><td colspan="20000">']
)
def test_markup_past_the_limits(cell):
    assert "limit" in refusal(f"<table><tr>{cell}</tr></table>")


@pytest.mark.parametrize("first", ["Operations", "Station 2", "Day room", "Parts store"])
def test_links_without_a_header_whose_names_sound_like_headings(first):
    links = {(first, "Dept 2"): 5, (first, "Sales"): 3, ("Dept 2", "Sales"): 7, ("Sales", first): 2}
    assert flows("\n".join(f"{a},{b},{amount}" for (a, b), amount in links.items())) == links

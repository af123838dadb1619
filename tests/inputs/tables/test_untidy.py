"""Untidy files: guesses that must be doubted, sheets that must not matter, and formats with traps.

The right readings in fixtures/untidy/expected.json, and those here, follow from how each file was made up.
"""

import json
from datetime import datetime

import pytest
from click.testing import CliRunner

import flp
from flp.cli.inspect import inspect
from flp.inputs.tables import AmbiguityError, ReadOptions, read
from tests.inputs.tables.support import (
    FIXTURES,
    answers,
    excel_workbook,
    fixture,
    flows,
    flows_of,
    load,
    notes,
    ods,
    refusal,
    repacked,
    rows_of,
    saved,
    sources,
    xlsx,
)

UNTIDY = FIXTURES / "untidy"
CASES = json.loads((UNTIDY / "expected.json").read_text(encoding="utf-8"))
LINKS = "From,To,Trips\nDock,Press,40\nDock,Oven,5\nPress,Oven,30\nOven,Pack,25\n"
CHART = ",Dock,Press,Oven,Pack\nDock,0,40,5,0\nPress,0,0,30,0\nOven,0,0,0,25\nPack,0,0,0,0\n"
FLOWS = {("Dock", "Press"): 40, ("Dock", "Oven"): 5, ("Press", "Oven"): 30, ("Oven", "Pack"): 25}
ROUTES = "Part,Qty,Route\nAxle,10,Dock>Press>Pack\nBolt,5,Dock>Pack\n"
ROUTED = {("Dock", "Press"): 10, ("Press", "Pack"): 10, ("Dock", "Pack"): 5}


def book(**sheets):
    return xlsx(**{name: rows_of(text) for name, text in sheets.items()})


def totals(problem):
    return len(problem.names), problem.link_count, problem.total_weight


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["files"][-1])
def test_example(case):
    paths, flags = [UNTIDY / name for name in case["files"]], case.get("flags", [])
    options = {flag.lstrip("-"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    if case.get("refused"):
        with pytest.raises(flp.InputError) as caught:
            flp.load(*paths, **options)
        assert case.get("names", "") in str(caught.value)
        return
    expected = case["facilities"], case["links"], case["total_weight"]
    try:
        problem = flp.load(*paths, **options)
    except AmbiguityError:  # then one of the answers must give the right reading
        assert case.get("may_ask")
        assert expected in map(
            totals, answers(*(fixture(f"untidy/{name}") for name in case["files"])).values()
        )
        return
    assert totals(problem) == expected
    assert case.get("note", "") in " ".join(problem.notes)
    if "total_area" in case:
        assert sum(problem.areas.values()) == case["total_area"]
    if "flows" in case:
        assert {">".join(pair): flow for pair, flow in flows_of(problem).items()} == case["flows"]


SIDE_SHEETS = {
    "staff": "Name,Department,Phone\nAnn,Press,123\nBo,Oven,124\nCy,Oven,125\nDi,Pack,126",
    "repairs": "Machine,Last service,Hours,By\nPress,2026-01-02,120,Al\n"
    "Oven,2026-02-02,30,Bo\nPack,2026-03-02,2,Al",
    "power": "Machine,Power (kW),Hourly rate\nPress,12,1\nOven,30,2\nCrane,2,1",
    "versions": "Date,From,To,Author\n2026-01-01,v1,v2,Al\n2026-02-01,v2,v3,Al",
    "shifts": "Shift,Start,End,Staff\nEarly,6,14,20\nLate,14,22,18\nNight,22,6,4",
    "towns": "Distance,Leeds,York,Hull\nLeeds,,25,\nYork,,,40\nHull,,,",
    "freight": "From,To,Cost\nLeeds,York,25\nYork,Hull,40",
    "carriers": ",Dock,Press,Oven,Pack\nDock,,truck,cart,\nPress,,,belt,cart\nOven,,,,belt\nPack,,,,",
    "runs": "Run,Cost,Time\n1,1210,3\n2,1190,4\n3,1300,2",
    "prices": "Machine,Purchase cost,MTBF\nDock,400,30\nPress,300,50\nOven,200,10",
    "template": ",Dock,Press,Oven,Pack\nDock,,,,\nPress,,,,\nOven,,,,\nPack,,,,",
    "equipment": "From,To,Equipment\nDock,Press,truck\nPress,Oven,belt",
}


@pytest.mark.parametrize("sheet", SIDE_SHEETS)
def test_a_sheet_about_something_else_changes_nothing_and_hides_no_fault(sheet):
    side = SIDE_SHEETS[sheet]
    for data in (book(Flows=CHART, Side=side), book(Side=side, Flows=CHART)):
        problem = load(data)
        assert (flows_of(problem), len(problem.names)) == (FLOWS, 4)
        assert "Side" in " ".join(problem.notes)
    assert "“tbd”" in refusal(book(Side=side, Flows=CHART.replace("40", "tbd")))


@pytest.mark.parametrize(
    "side",
    [
        "Part,Dock,Press,Pack\nAxle,3,4,2\nBolt,1,0,2",
        "Part,Weight (kg)\nAxle,9\nBolt,3",
        "Product,Material,Quantity\nAxle,Steel,4\nAxle,Paint,1\nBolt,Steel,2",
    ],
)
def test_other_figures_about_products_are_no_volumes(side):
    assert flows(book(Routes=ROUTES, Side=side)) == ROUTED


def test_numbers_on_another_sheet_are_no_numbered_facilities():
    assert load(book(Flows=",1,2,3\n1,0,4,5\n2,0,0,3\n3,0,0,0", Runs=SIDE_SHEETS["runs"])).total_weight == 12


def test_a_table_that_cannot_be_read_stops_the_reading_only_if_it_is_needed():
    broken = CHART.replace("40", "tbd")
    assert "cannot be read. a [Old], cell C2" in notes(book(Flows=CHART, Old=broken))
    assert "more than one table of flows" in refusal(book(Flows=broken, Workings=CHART))
    assert "cell B2" in refusal(book(Flows=CHART, Sizes="Name,Area\nDock,tbd\nOven,4\nPack,5"))
    assert "has no volume" in refusal(book(Routes="Part,Route\nP-1,Dock>Pack", Demand="Part,Demand\nP1,9"))
    assert "cell C2" in refusal(book(Flows=CHART, Old=broken), sheet=["Flows", "Old"])


@pytest.mark.parametrize(
    "sizes",
    [
        "序号,设备,长(m),宽(m),备注\n1,Dock,4,3,\n2,Press,2,2,新\n3,Oven,3,1,\n4,Pack,2,1,",
        "Item,Description,Width,Length\nDock,Goods inwards,4,3\nPress,200 t,2,2",
        "Department,Machine,Width,Length\nFront,Dock,4,3\nBack,Press,2,2\nBack,Oven,3,1",
        "Machine,Dimensions\nDock,4 x 3 x 1 m\nPress,2 x 2 x 2 m",
        "Machine,Size (cm),,Weight\n,Width,Length,\nDock,400,300,9\nPress,200,200,8",
        "Machine,Width,Length\n,mm,mm\nDock,4000,3000\nPress,2000,2000",
        "Details,Values,\nname,w[mm],h[mm]\nDock,4000,3000\nPress,2000,2000",
    ],
)
def test_sides_by_names_and_units(sizes):
    problem = load(LINKS, sizes, building="auto")
    assert (problem.footprints["Dock"], len(problem.names)) == ((4, 3), 4)


def test_areas_by_their_unit_without_their_total():
    problem = load(
        LINKS, "Tila;Huom.;Koko (m²)\nDock;vanha;20\nPress;;16,5\nOven;;9\nPack;;12\nYhteensä;;57,5"
    )
    assert problem.areas == {"Dock": 20, "Press": 16.5, "Oven": 9, "Pack": 12}


def test_unknown_headers_over_figures_are_a_question():
    sized = answers(LINKS, "Kone,Koko\nDock,20\nPress,16")
    assert [dict(problem.areas) for problem in sized.values()] == [{"Dock": 20, "Press": 16}, {}]
    routed = answers("Part,Route\nAxle,Dock>Pack\nBolt,Dock>Pack", "Mã,Sản lượng\nAxle,9\nBolt,3")
    assert [problem.total_weight for problem in routed.values()] == [12, 2]


@pytest.mark.parametrize(
    "header",
    [
        "Product,Demand,Routing,,\n,per year,1st,2nd,3rd",
        "Product,Demand,Operation sequence,,\n,,Op1,Op2,Op3",
        ",,Process,,\nProduct,Demand,1,2,3",
        "Product,Demand,Op 1,Op 2,Op 3\n,,Machine,Machine,Machine",
    ],
)
def test_header_of_two_rows(header):
    assert flows(f"{header}\nAxle,10,Dock,Press,Pack\nBolt,5,Dock,Pack,") == ROUTED


EVENTS = {
    "case:concept:name,concept:name,time:timestamp,org:resource": "c{0},{1},2026-01-0{0}T{2}:00:00Z,N{3}",
    "Case ID,Activity,Resource,Start,End": "{0},{1},Nurse {3},2026/01/0{0} {2}:00,2026/01/0{0} {2}:30",
    "Tapaus;Vaihe;Alku;Loppu": "T{0};{1};0{0}.03.2026 {2}:00;0{0}.03.2026 {2}:30",
    "Date,Time,Lot,Station": "03/1{0}/2026,{2}:00,Lot {0},{1}",
    "End time,Start time,Case,Activity": "2026-01-09 0{3}:00,2026-01-01 {2}:00,{0},{1}",
    "When,Job,Station": "{0} Apr 2026 {2}:00,J{0},{1}",
    "timestamp,case_id,activity": "170{0}0000{2},{0},{1}",
}
VISITS = [(1, "Ward", 14), (1, "Triage", 10), (1, "Scan", 11), (2, "Ward", 12), (2, "Triage", 11)]
VISITED = {("Triage", "Scan"): 1, ("Scan", "Ward"): 1, ("Triage", "Ward"): 1}


@pytest.mark.parametrize("header", EVENTS)
def test_event_log(header):
    assert (
        flows("\n".join([header, *(EVENTS[header].format(*visit, visit[2] % 2) for visit in VISITS)]))
        == VISITED
    )


def test_event_log_in_a_workbook():
    rows = [[f"O{case}", step, datetime(2026, 1, case, hour)] for case, step, hour in VISITS]
    assert flows(xlsx(Log=[["Order", "Operation", "Start"], *rows])) == VISITED


def test_day_or_month_first():
    def log(*days):
        return "Time,Job,Station\n" + "".join(f"{day} 09:00,J1,S{k}\n" for k, day in enumerate(days))

    assert flows(log("13/03/2026", "02/04/2026", "01/03/2026")) == {("S2", "S0"): 1, ("S0", "S1"): 1}
    assert "month first, as the rows" in notes(log("02/04/2026", "03/03/2026"))
    assert "cell A2" in refusal(log("02/04/2026", "03/03/2026", "01/01/2026"))
    assert "cell A3: “31/02/2026 09:00” is no time" in refusal(log("13/02/2026", "31/02/2026"))


def test_durations_do_not_order_operations():
    assert flows("Part,Machine,Time\nA,Saw,00:09:00\nA,Mill,00:02:00") == {("Saw", "Mill"): 1}


@pytest.mark.parametrize(
    "rooms",
    [
        'Room,Area,Next to\nFoyer,30,"Desk, Cafe"\nDesk,8,Cafe\nCafe,24,Foyer',
        "Huone;Ala (m2);Viereiset\nFoyer;30;Desk, Cafe\nDesk;8;Cafe\nCafe;24;Foyer",
        "ID,Name,Neighbours\n1,Foyer,2 3\n2,Desk,3\n3,Cafe,",
        '{"adjacency": {"Foyer": ["Desk", "Cafe"], "Desk": ["Cafe"], "Cafe": []}}',
    ],
)
def test_neighbours(rooms):
    assert flows(rooms) == {("Foyer", "Desk"): 1, ("Foyer", "Cafe"): 1, ("Desk", "Cafe"): 1}


def test_rows_that_were_commented_out():
    assert flows(LINKS + "#Dock,Pack,5000\n// Oven,Dock,70\n# old, do not use, 3") == FLOWS
    assert flows(CHART.replace("Oven,0", "#Old,9,9,9,9\nOven,0")) == FLOWS
    assert flows(LINKS + "#2 Press,Pack,3")["#2 Press", "Pack"] == 3
    assert flows(f"```csv\n{LINKS}```\n") == FLOWS


def test_a_web_page_as_a_browser_reads_it():
    page = (
        '<!-- x --><h2>Trips</h2><table><tr><th>From<th>To<th>Trips<tr><td rowspan=2>Saw<td title="a>b">'
        'R&amp;D<td>90<tr><td>Pack<td><b>1</b>0<script>a="<td>5"</script>'
        '<tr style="display: none"><td>Pack<td>Saw<td>3'
    )
    assert flows(page) == {("Saw", "R&D"): 90, ("Saw", "Pack"): 10, ("Pack", "Saw"): 3}
    assert "hidden" in notes(page)


def test_hidden_rows_and_merged_amounts():
    workbook = excel_workbook(Flows=rows_of(LINKS))
    workbook["Flows"].merge_cells("C2:C3")
    assert load(saved(workbook)).total_weight == 95  # a merged amount counts once
    hidden = b'<table:table-row table:visibility="filter">'
    data = repacked(
        ods(Flows=rows_of(LINKS)), "content.xml", lambda xml: hidden.join(xml.rsplit(b"<table:table-row>", 1))
    )
    assert "first row 5" in notes(data)


@pytest.mark.parametrize(
    ("files", "doubt", "total"),
    [
        (["Start,End,Count\n1.5,2.25,3\n2.25,7.75,4"], "look like dates or figures", 7),
        (["Ann,Leeds,30\nBo,York,41\nCy,Hull,22\nDi,Bath,35"], "4 rows name 8 facilities", 128),
        (["1,20,30\n2,11,4\n3,9,8\n4,1,2\n5,3,9\n6,20,4"], "6 rows name 9 facilities", 57),
        (["a,b,c\nP,Q,3\nP,R,4\nP,S,6\nQ,R,2\nQ,S,4\nR,S,3"], "look like distances", 22),
        ([LINKS, "Name,Width,Length\nDock,4,3\nPress,2200,2\nOven,3,1"], "B3 is “2200”", 100),
        ([LINKS, "Name,Width,Length\nDock,4000,3000\nPress,2.2,2000\nOven,3000,1000"], "B3 is “2.2”", 100),
        ([CHART + "Kapasiteetti,200,300,150,100"], "the row “Kapasiteetti”", 850),
        (["Op,Machine\n" + "".join(f"{k},M{k % 2}\n" for k in range(6))], "products or cases apart", 5),
    ],
)
def test_a_doubt_is_a_question_whose_first_answer_reads_on(files, doubt, total):
    with pytest.raises(AmbiguityError, match=doubt) as caught:
        load(*files)
    options = caught.value.answered(ReadOptions(), next(iter(caught.value.choices)))
    assert read(sources(*files), options).problem.total_weight == total


def test_no_doubt_about_what_is_plainly_said():
    dense = ",P,Q,R,S\nP,,3,4,6\nQ,,,2,4\nR,,,,3\nS,,,,"
    assert load(f"Trips{dense}").total_weight == 22
    assert load(
        LINKS, "Name,x,y\nDock,500010,20\nPress,500020,20\nOven,500030,30\nPack,500040,30"
    ).current_cost


def test_a_column_may_hold_the_buildings_sides():
    source = fixture("untidy/building-column.xlsx")
    assert load(source, columns="building=G", building="auto").floor.sides == (9, 16.5)


def test_explain_gives_the_readings_that_were_weighed_even_of_a_refused_file():
    def run(*names):
        return CliRunner().invoke(inspect, ["--explain", *(str(UNTIDY / name) for name in names)])

    said = run("flows.csv", "sizes-vi.xlsx").output
    for line in (
        "Taken: a list whose values say",
        "Does not fit: the same names",
        "“Trips”: flow, by its header",
    ):
        assert line in said
    refused = run("walk_times.csv")
    assert refused.exception
    assert "speaks of distances" in refused.output

"""Every name, flag and JSON key that the first release offered in docs/reference.md.

Programs depend on these. This file imports only the public package, and later changes leave it alone.
"""

import csv
import dataclasses
import json
import socket
import statistics
import subprocess
import sys
import threading
import time
import urllib.request

import pytest

import flp

COMMAND = [sys.executable, "-c", "from flp.cli import main; main()"]
SAMPLES = [
    *("furniture-plant", "workshop", "office", "control-panel"),
    *("chan-tansri-9", "el-baz-12", "kazerooni-24", "nugent-30", "tompkins-7"),
    *(f"{pattern}-{count}" for pattern in ("line", "grid", "loop") for count in (16, 36, 64)),
]
CHAN_TANSRI_OPTIMUM = 4818  # Chan and Tansri, 1994
LINKS = {"alpha": 0.3, "step": 0.05, "buffer": 0.04, "max_steps": 50, "angle": 30, "snapping": "optimal"}
ANNEALING = {"acceptance": 0.5, "cooling": 0.8, "temperatures": 20, "trials": 5}


def run(*arguments):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8")


@pytest.fixture
def call(monkeypatch, capsys):
    """The command in this process, which spares each case the imports. Gives what it prints."""

    def called(*arguments):
        from flp.cli import main

        monkeypatch.setattr(sys, "argv", ["flp", *map(str, arguments)])
        main()
        printed = capsys.readouterr().out
        return json.loads(printed) if "--json" in arguments else printed

    return called


@pytest.fixture
def flows(tmp_path):
    (path := tmp_path / "flows.csv").write_text("From,To,Flow\nDock,Saw,12\nSaw,Paint,9\nPaint,Dock,4\n")
    return path


@pytest.fixture
def areas(tmp_path):
    (path := tmp_path / "areas.csv").write_text("Department,Area\nDock,4\nSaw,6\nPaint,9\n")
    return path


def flags(parameters):
    return [part for name, value in parameters.items() for part in (f"--{name.replace('_', '-')}", value)]


def test_the_app_takes_a_host_a_port_and_a_base_path():
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    arguments = "--host", "127.0.0.1", "--port", str(port), "--base-path", "plans"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("STREAMLIT_SERVER_HEADLESS", "true")
        server = subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.DEVNULL)
    direct, answer = urllib.request.build_opener(urllib.request.ProxyHandler({})), None
    try:
        for _ in range(600):
            try:
                answer = direct.open(f"http://127.0.0.1:{port}/plans/_stcore/health").read()
                break
            except OSError:
                time.sleep(0.1)
    finally:
        server.kill()
        server.wait()
    assert answer == b"ok"


def test_inspect(call, flows, areas):
    found = call("inspect", flows, areas, "--floor", "5x6", "--metric", "euclidean", "--json")
    assert (found["facilities"], found["links"], found["total_weight"]) == (["Dock", "Saw", "Paint"], 3, 25)
    cells = [0, 12, 4, 12, 0, 9, 4, 9, 0]
    assert found["flow_dominance"] == pytest.approx(statistics.stdev(cells) / statistics.mean(cells))
    assert all(isinstance(note, str) for note in found["notes"])
    assert "Dock" in call("inspect", flows)


def test_solve(call):
    found = call("solve", "chan-tansri-9", "--seed", 3, "--workers", 1, "--json")
    assert (found["cost"], found["optimal"], found["lower_bound"]) == (
        CHAN_TANSRI_OPTIMUM,
        True,
        found["cost"],
    )
    assert (found["seed"], found["current_cost"]) == (3, None)
    assert found["agreed"] == found["costs"].count(found["cost"])
    assert found["seconds"] > 0
    assert isinstance(found["notes"], list)
    assert sorted(found["layout"].values()) == [[[row, column]] for row in range(3) for column in range(3)]


@pytest.mark.parametrize(("floor", "rows"), [("row", 1), ("square", 3), ("ring", 3), ("2x5", 2)])
def test_floors(call, floor, rows):
    layout = call("solve", "chan-tansri-9", "--floor", floor, "--runs", 1, "--json")["layout"]
    assert len({row for [(row, _)] in layout.values()}) == rows


@pytest.mark.parametrize(
    ("metric", "diagonal"),
    [("rectilinear", 2), ("euclidean", 2**0.5), ("chebyshev", 1), ("walking", 2), ("3", 2 ** (1 / 3))],
)
def test_metrics(call, flows, metric, diagonal):
    found = call("solve", flows, "--floor", "2x2", "--metric", metric, "--json")
    assert found["cost"] == pytest.approx(12 + 9 + 4 * diagonal)


@pytest.mark.parametrize("method", ["auto", "craft", "anneal"])
@pytest.mark.parametrize("start", ["random", "links", "rotlinks", "spectral"])
def test_flags_and_arguments_mean_the_same(call, method, start):
    chosen = {"method": method, "start": start, "runs": 3, "seed": 5, **LINKS, **ANNEALING}
    found = call("solve", "el-baz-12", *flags(chosen), "--no-recentre", "--json")
    result = flp.solve(flp.load("el-baz-12"), recentre=False, workers=2, **chosen)
    assert found["costs"] == list(result.costs)
    assert (result.settings.method, result.settings.links.alpha, result.settings.anneal.trials) == (
        method,
        0.3,
        5,
    )


def test_seconds_and_target(call):
    assert call("solve", "nugent-30", "--seconds", 30, "--target", 3300, "--json")["cost"] <= 3300


def test_blocks(call, flows, areas):
    layout = call("solve", flows, areas, "--runs", 1, "--shape-limit", 1.2, "--json")["layout"]
    assert [len(cells) for cells in layout.values()] == [4, 6, 9]
    for cells in call("solve", flows, areas, "--runs", 1, "--rectangles", 2, "--json")["layout"].values():
        rows, columns = map(set, zip(*cells, strict=True))
        assert len(rows) * len(columns) == len(cells)


@pytest.mark.parametrize(
    ("extension", "mark"),
    [
        ("json", b'"flp-project"'),
        ("html", b"<svg"),
        ("xlsx", b"PK"),
        ("csv", b"facility,row,column,x,y"),
        ("svg", b"<svg"),
        ("dxf", b"FACILITIES"),
        ("sln", b"4 29"),
    ],
)
def test_out(call, flows, tmp_path, extension, mark):
    call("solve", flows, "--out", path := tmp_path / f"plan.{extension}")
    assert mark in path.read_bytes()


def test_a_project_file_brings_its_settings_and_flags_override_them(call, tmp_path):
    first = call(
        "solve", "el-baz-12", *flags({"method": "craft", "runs": 4, "out": tmp_path / "p.json"}), "--json"
    )
    assert call("solve", tmp_path / "p.json", "--json")["costs"] == first["costs"]
    assert call("solve", tmp_path / "p.json", "--runs", 2, "--json")["costs"] == first["costs"][:2]


def test_a_qaplib_file_counts_both_halves(call, tmp_path):
    (path := tmp_path / "three.dat").write_text("3\n\n0 1 2\n1 0 1\n2 1 0\n\n0 5 2\n5 0 3\n2 3 0\n")
    assert call("solve", path, "--json")["cost"] == 2 * (5 + 3 + 2 * 2)


def test_experiment_on_threads_and_on_a_cluster(call, tmp_path):
    from distributed import LocalCluster

    def costs(*where):
        chosen = "--runs", 2, "--seed", 1, "--only", "chan-tansri-9", "--out", tmp_path / "runs.csv"
        call("experiment", 1, 2, *chosen, *where)
        with (tmp_path / "runs.csv").open() as file:
            return [row["cost"] for row in csv.DictReader(file)]

    with LocalCluster(
        n_workers=1, processes=False, host="127.0.0.1", protocol="tcp", dashboard_address=None
    ) as dask:
        remote = costs("--scheduler", dask.scheduler_address)
    assert len(remote) == 3 * 6 * 2
    assert remote == costs("--workers", 1)


def test_bad_input_ends_with_status_2_and_one_message():
    ended = run("solve", "no-such-file.csv")
    assert (ended.returncode, ended.stdout, len(ended.stderr.splitlines())) == (2, "", 1)


@pytest.mark.parametrize("name", SAMPLES)
def test_samples(name):
    assert flp.load(name).weights.any()


def test_load_takes_a_floor_a_metric_and_corrections(tmp_path):
    (path := tmp_path / "log.csv").write_bytes(
        "a;b;c\nPiła;Lakiernia;1,5\nLakiernia;Rampa;2\n".encode("cp1250")
    )
    corrections = {"kind": "links", "columns": "from=a,to=b,flow=c", "decimal": "comma", "encoding": "cp1250"}
    problem = flp.load(path, floor="row", metric="chebyshev", range="A1:C3", cell_size=2, **corrections)
    assert (problem.names[0], problem.weights[0, 1]) == ("Piła", 1.5)
    assert (problem.floor.cells, problem.floor.metric, problem.floor.cell_size) == (("...",), "chebyshev", 2)


def test_problem_and_result():
    today = {"Dock": [(1, 0)], "Saw": [(0, 2)], "Paint": [(0, 0)]}
    floor = flp.GridFloor(("...", ".#="), cell_size=5, unit="m", metric="walking", power=2)
    weights = [[0, 12, 0], [0, 0, 9], [4, 0, 0]]
    sizes = {"areas": {"Saw": 25}, "footprints": {"Paint": (5, 4)}}
    problem = flp.Problem(
        ("Dock", "Saw", "Paint"),
        weights,
        floor,
        pins={"Dock": [(1, 0)]},
        current=today,
        title="Shop",
        **sizes,
    )
    assert (problem.names, problem.weights.tolist(), problem.floor) == (
        ("Dock", "Saw", "Paint"),
        weights,
        floor,
    )
    assert (problem.areas, problem.footprints, problem.pins) == (*sizes.values(), {"Dock": ((1, 0),)})
    assert (problem.title, problem.notes, problem.current["Saw"]) == ("Shop", (), ((0, 2),))
    assert problem.current_cost == problem.cost(today) == 5 * (12 * 3 + 9 * 2 + 4)
    with pytest.raises(dataclasses.FrozenInstanceError):
        problem.title = "Other"

    heard = []
    result = flp.solve(
        problem, seed=2, progress=lambda cost, runs: heard.append(cost), cancel=threading.Event()
    )
    assert result.layout == {"Dock": ((1, 0),), "Saw": ((0, 0),), "Paint": ((0, 1),)}
    assert result.cost == result.lower_bound == min(result.costs) == min(heard) == 5 * (12 + 9 + 4 * 2)
    assert (result.optimal, result.seed, result.settings.seed, result.notes) == (True, 2, 2, ())
    assert result.agreed >= 1
    assert result.seconds > 0
    assert all(problem.cost(layout) >= result.cost for layout in result.alternatives)
    assert isinstance(result, flp.Result)


def test_solve_stops_for_a_target_a_clock_and_cancel():
    problem, cancel = flp.load("nugent-30"), threading.Event()
    cancel.set()
    assert flp.solve(problem, seconds=3600, target=3300).cost <= 3300
    assert len(flp.solve(problem, method="craft", runs=10**5, seconds=0.05, cancel=cancel).costs) < 10**5


def test_floors_from_python():
    assert flp.GridFloor.rectangle(2, 3).cells == ("...", "...")
    assert flp.GridFloor.ring(3, 3).cells == ("...", ".#.", "...")
    floor = flp.TableFloor(places=("East", "West"), distances=[[0, 1], [7, 0]], unit="min")
    result = flp.solve(flp.Problem(names=("A", "B"), weights=[[0, 0], [3, 0]], floor=floor))
    assert (result.layout, result.cost) == ({"A": ("West",), "B": ("East",)}, 3)


def test_input_error_is_a_value_error():
    with pytest.raises(ValueError, match="no file or sample") as caught:
        flp.load("no-such-sample")
    assert isinstance(caught.value, flp.InputError)

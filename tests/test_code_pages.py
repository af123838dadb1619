"""Every command, where standard output and error lack some characters."""

import io
import json
import shlex
import sys

import pytest

from flp.cli import main
from flp.cli.terminal import progress_bar

COMMANDS = ("", "inspect", "solve", "experiment")


class Terminal(io.TextIOWrapper):
    """Progress bars are drawn on it."""

    def isatty(self):
        return True


@pytest.fixture(params=["cp1252", "cp437", "cp932", "latin-1"])
def run(request, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "flows.csv").write_text("From,To,Qty\nPiła,Piļa,3\nPiļa,Saw,2", encoding="utf-8")

    def run(line, then=lambda: None):
        streams = [Terminal(io.BytesIO(), request.param, write_through=True) for _ in range(2)]
        with monkeypatch.context() as patch:
            patch.setattr(sys, "argv", ["flp", *shlex.split(line)])
            patch.setattr(sys, "stdout", streams[0])
            patch.setattr(sys, "stderr", streams[1])
            try:
                main()
            except SystemExit as end:
                assert end.code == 2
            then()
        return [each.buffer.getvalue().decode(request.param) for each in streams]

    return run


def test_help(run):
    for command in COMMANDS:
        text, _ = run(f"{command} --help")
        assert text.startswith("Usage:")
        assert "\\u" not in text  # each of our own signs has a plain spelling


def test_names_stay_apart(run):
    for command in ("inspect", "solve"):
        text, _ = run(f"{command} flows.csv")
        assert "Pi\\u0142a" in text
        assert "Pi\\u013ca" in text
        assert text.count("\\u") == text.count("Pi\\u")
    assert set(json.loads(run("solve flows.csv --json")[0])["layout"]) == {"Piła", "Piļa", "Saw"}


def test_a_refusal_and_a_progress_bar(run):
    def half_a_bar():
        with progress_bar("{desc} |{bar}|", "Piła") as bar:
            bar.update(0.5)
            bar.refresh()

    _, text = run("solve Piła.csv", then=half_a_bar)
    assert text.startswith("flp: There is no file or sample called")
    assert "Pi\\u0142a.csv" in text
    assert "Pi\\u0142a |#" in text

"""Moving to another port, and links that reach nobody else."""

import socket
import sys

import pytest

import flp
from flp.ui.session import server
from flp.ui.sharing import is_loopback
from tests.driving import free_port
from tests.ui.test_pages import opened, settled, widget, words


@pytest.fixture
def serve(monkeypatch, tmp_path):
    """Returns the arguments with which Streamlit would start."""
    monkeypatch.setattr(server, "moved", None)
    monkeypatch.setattr(sys, "argv", [])

    (tmp_path / ".streamlit").mkdir()

    def serve(usual, port=None):
        (tmp_path / ".streamlit" / "config.toml").write_text(f"[server]\nport = {usual}")
        with monkeypatch.context() as patch:
            patch.setattr(server.runpy, "run_module", lambda *_, **__: None)
            patch.setattr(server, "import_ahead", lambda: None)
            patch.chdir(tmp_path)
            server.serve("127.0.0.1", port, None)
        return dict(flag.split("=") for flag in sys.argv[3:])

    return serve


def test_a_move_to_another_port_is_told_in_the_terminal_and_on_the_page(serve, capsys):
    with socket.create_server(("127.0.0.1", 0)) as other:
        usual = other.getsockname()[1]
        port = int(serve(usual)["--server.port"])
    assert port > usual
    app = opened(flp.load("grid-16"))
    for text in (capsys.readouterr().err, words(app).replace("\\", "")):
        assert f"Port {usual} is taken, perhaps by another flp, so this one runs on port {port}." in text
        assert f"shows in flp on port {usual}" in text
    widget(app.button, "Got it").click()
    assert "is taken" not in words(settled(app))


def test_a_free_or_a_chosen_port_is_no_move(serve, capsys):
    assert "--server.port" not in serve(free_port())
    with socket.create_server(("127.0.0.1", 0)) as other:
        assert serve(other.getsockname()[1], port := free_port())["--server.port"] == str(port)
    assert (server.moved, capsys.readouterr().err) == (None, "")


def test_which_addresses_mean_this_computer():
    local = ["127.0.0.1:8501", "127.1.2.3", "localhost:8501", "plans.LOCALHOST", "[::1]:8501", "0.0.0.0"]
    shared = ["192.0.2.7:8501", "plans.example.org", "localhost.example.org", "[2001:db8::1]", "notlocalhost"]
    assert [host for host in local + shared if is_loopback(f"http://{host}/layout")] == local

"""The app in a real server and a real Chromium, for the browser tests and the benchmarks."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import expect, sync_playwright

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
PATIENCE = 60_000
expect.set_options(timeout=PATIENCE)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    def __init__(self, command=None, cwd=None, port=None, base="", **environment):
        self.port = port or free_port()
        self.url = f"http://127.0.0.1:{self.port}{base}"
        self._command = [
            *(command or [sys.executable, "-c", "from flp.cli import main; main()"]),
            "--port",
            str(self.port),
        ]
        self._options = {"cwd": cwd, "env": os.environ | {"STREAMLIT_SERVER_HEADLESS": "true"} | environment}

    def __enter__(self):
        self.process = subprocess.Popen(self._command, stdout=subprocess.DEVNULL, **self._options)
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(1200):
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=1).close()
                return self
            except OSError:
                if self.process.poll() is not None:
                    break
                time.sleep(0.05)
        self.__exit__()
        raise RuntimeError("The server did not start.")

    def __exit__(self, *_):
        self.process.terminate()
        try:
            self.process.wait(10)
        except subprocess.TimeoutExpired:
            self.process.kill()

    def restart(self):
        self.__exit__()
        self.__enter__()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield browser
        browser.close()


class Visitor:
    """One browser profile with one tab."""

    def __init__(self, browser, url, width=1400, height=1000, **options):
        self.url = url
        self.context = browser.new_context(viewport={"width": width, "height": height}, **options)
        self.page = self.context.new_page()
        self.page.set_default_timeout(PATIENCE)
        self.requests = []
        self.context.on("request", lambda request: self.requests.append(request.url))

    def open(self, address="/"):
        self.page.goto(address if address.startswith("http") else self.url + address)
        return self.settle()

    def settle(self):
        """Wait until the page is drawn and nothing is running, and check that it raised nothing."""
        self.page.get_by_role("button", name="Undo").first.wait_for(timeout=60_000)
        for _ in range(2):  # a rerun may follow at once on the last
            self.page.wait_for_timeout(250)
            expect(self.page.get_by_test_id("stProgress")).to_have_count(0, timeout=120_000)
            expect(self.page.get_by_test_id("stApp")).to_have_attribute(
                "data-test-script-state", "notRunning"
            )
        assert self.page.get_by_test_id("stException").all_inner_texts() == []
        return self

    def go(self, title):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=title).locator("visible=true").first.click()
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)
        return self.settle()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).locator("visible=true").first.click()
        return self.settle()

    def choose(self, label, text):
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        takes_several = box.evaluate("(box) => box.closest('[data-testid=stMultiSelect]') !== null")
        box.fill(text)
        self.page.get_by_role("option").filter(has_text=text).first.click()
        if takes_several:  # its list stays open; in another box, Escape may clear the choice
            self.page.keyboard.press("Escape")
        return self.settle()

    def fill(self, label, value):
        box = (
            self.page.get_by_label(label, exact=True)
            .and_(self.page.locator("input"))
            .locator("visible=true")
            .first
        )
        box.fill(str(value))
        box.press("Enter")
        return self.settle()

    def upload(self, *paths):
        self.page.get_by_text("Upload or paste your own data").click()
        self.settle().page.locator("input[type=file]").set_input_files(paths)
        self.page.wait_for_timeout(500)
        return self.settle()

    def download(self, name):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=name).locator("visible=true").first.click()
        return started.value.path()

    def export(self, name):
        self.page.locator(".st-key-downloads button").click()
        path = self.settle().download(name)
        self.page.keyboard.press("Escape")
        self.settle()
        return path

    def project(self):
        return json.loads(self.export("Project file").read_text())

    def link(self):
        address = (
            self.click("Share")
            .page.get_by_test_id("stPopoverBody")
            .get_by_test_id("stCode")
            .inner_text()
            .strip()
        )
        self.page.keyboard.press("Escape")
        self.settle()
        return address

    def reload(self):
        self.page.reload()
        return self.settle()

    def type_in_table(self, cell, text):
        """Into the (row, column) of the editor on show, which is a canvas and so is walked by keys."""
        canvas = self.page.get_by_test_id("stDataFrame").locator("visible=true").first
        canvas.click(position={"x": 90, "y": 33 * (cell[0] + 1.5)})
        self.settle()
        editor = self.page.locator(".gdg-clip-region").locator("input, textarea")
        if cell[1] and editor.count():  # a second click on a cell opens it
            self.page.keyboard.press("Escape")
            self.settle()
        if not editor.count():
            for key in ["ArrowRight"] * cell[1] + ["Enter"]:
                self.page.keyboard.press(key, delay=50)
        editor.fill(text)
        editor.press("Enter", delay=50)
        self.page.wait_for_timeout(300)
        return self.settle()

    def click_chart(self, name, across, down):
        """At shares of the plotting area's width and height."""
        area = self.page.locator(f".st-key-{name.replace(' ', '-')} .nsewdrag")
        area.scroll_into_view_if_needed()
        box = area.bounding_box()
        self.page.mouse.move(box["x"] + across * box["width"], box["y"] + down * box["height"], steps=3)
        self.page.wait_for_timeout(200)
        self.page.mouse.down()
        self.page.mouse.up()
        return self.settle()

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()
        return self

    def plan(self, name):
        return self.page.locator(f".st-key-{name.replace(' ', '-')} svg")

    def drag(self, name, start, end, columns):
        """From one (row, column) of a plan to another."""
        plan = self.plan(name)
        plan.scroll_into_view_if_needed()
        box = plan.bounding_box()
        side = box["width"] / columns
        for (row, column), act in ((start, self.page.mouse.down), (end, self.page.mouse.up)):
            self.page.mouse.move(box["x"] + (column + 0.5) * side, box["y"] + (row + 0.5) * side, steps=3)
            act()
        return self.settle()

    def cells_of(self, name, facility, columns):
        """The cells that a facility's outline covers on a plan."""
        found = self.plan(name).evaluate(
            """(svg, [facility, columns]) => {
                const block = [...svg.querySelectorAll(".block")].find((b) => b.textContent === facility);
                const side = svg.viewBox.baseVal.width / columns, cells = [];
                for (let row = 0; row * side < svg.viewBox.baseVal.height; row++)
                    for (let column = 0; column < columns; column++)
                        if (block.isPointInFill(new DOMPoint((column + 0.5) * side, (row + 0.5) * side)))
                            cells.push([row, column]);
                return cells;
            }""",
            [facility, columns],
        )
        return [tuple(cell) for cell in found]

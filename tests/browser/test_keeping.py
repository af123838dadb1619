"""Work outlives reloads and restarts, and travels by link."""

import base64
import random
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

import flp
from flp.model.background import Background
from flp.project.file import write_project
from flp.project.link import PARAMETER, unpack
from flp.project.project import Project
from flp.ui.shell import ICONS

VERSION_1 = Path(__file__).parents[1] / "project" / "fixtures" / "version-1.link"
NEARLY_FULL = """() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, ...key) {
        if (JSON.stringify(value).length > 1e6) throw new DOMException("", "QuotaExceededError");
        return put.call(this, value, ...key);
    };
}"""


def open_title(visitor):
    return visitor.page.locator(".st-key-projects button p").inner_text().removeprefix("Project: ")


def open_menu(visitor):
    visitor.page.locator(".st-key-projects button").click()
    expect(visitor.page.locator("li.open")).to_have_count(1)
    return visitor


def listed(visitor):
    titles = open_menu(visitor).page.locator("li .project b").all_inner_texts()
    visitor.page.keyboard.press("Escape")
    visitor.settle()
    return titles


def reopen(visitor, title):
    open_menu(visitor).page.locator("li .project:enabled", has_text=title).first.click()
    return visitor.settle()


def seed(visitor):
    return visitor.page.get_by_label("Seed", exact=True).input_value()


def test_a_link_opens_in_a_second_browser_after_a_restart_and_spares_its_work(server, new_visitor):
    sender, receiver = new_visitor().open(), new_visitor().open().choose("Sample", "grid-16")
    sender.choose("Sample", "chan-tansri-9").go("Links").fill("Seed", 42).go("Layout")
    link, sent = sender.drag("proposal", (0, 0), (1, 1), columns=3).link(), sender.project()
    server.restart()

    receiver.open(link).sees("This project came from a link")
    assert receiver.page.get_by_role("heading", level=1).inner_text() == "Layout"
    receiver.click("Share").sees("This link works on this computer only")
    assert sent["problem"]["title"] in receiver.download("Report").read_text()
    receiver.page.keyboard.press("Escape")
    for _ in range(2):
        received = receiver.project()
        assert all(received[part] == sent[part] for part in ("problem", "settings", "layout"))
        receiver.reload()
    assert len(reopen(receiver, "16 facilities").project()["problem"]["facilities"]) == 16

    receiver.open(link[:-40]).sees("The link is cut off or damaged.")
    assert len(receiver.project()["problem"]["facilities"]) == 16


def test_a_reload_in_the_middle_of_editing_loses_nothing_until_it_is_removed(server, visitor, new_visitor):
    opening = visitor.project()
    visitor.click("Start from nothing").type_in_table((0, 0), "Saw")
    edited = visitor.click("Floor", "tab").drag("floor editor", (0, 1), (1, 2), columns=4).project()
    assert (edited["problem"]["facilities"][0], edited["problem"]["floor"]["cells"][1]) == ("Saw", ".##.")
    assert visitor.reload().project() == edited
    assert new_visitor().open().project() == opening

    server.restart()
    assert visitor.reload().project() == edited
    open_menu(visitor).page.locator("li.open .remove").click()
    assert visitor.click("Remove for good").reload().project() == opening
    assert listed(visitor) == [opening["problem"]["title"]]


def test_projects_outlast_other_projects_other_tabs_and_version_1(new_visitor):
    text = VERSION_1.read_text().strip().rpartition(f"{PARAMETER}=")[2]
    earlier, visitor = unpack(text, "The fixture"), new_visitor(width=768)
    visitor.page.goto(f"{visitor.url}/_stcore/health")
    visitor.page.evaluate("(text) => localStorage.setItem('flp:', text)", text)
    assert seed(visitor.open("/links")) == str(earlier.settings.seed)
    first, title = visitor.fill("Seed", 41).page, open_title(visitor)

    visitor.page = visitor.context.new_page()  # it starts on the same project
    assert seed(visitor.open("/links")) == "41"
    second, visitor.page = visitor.fill("Seed", 42).page, first
    assert seed(visitor.reload()) == "41"
    visitor.fill("Seed", 43).page = second
    assert seed(visitor.reload()) == "42"
    second.close()

    visitor.page = first
    samples = ["line-16", "grid-16", "loop-16", "el-baz-12", "chan-tansri-9", "tompkins-7"]
    visitor.open()
    for name in samples:
        visitor.choose("Sample", name)
    newest = [flp.load(name).title for name in samples[:0:-1]]
    assert listed(visitor.open("/links")) == [*newest, title, f"{title} (copy 2)"]
    assert seed(reopen(visitor, title)) == "43"

    heading = visitor.page.locator(".st-key-heading")
    boxes = [each.bounding_box() for each in heading.locator("button:visible").all()]
    assert len(boxes) == 5
    assert max(box["y"] for box in boxes) - min(box["y"] for box in boxes) < 5
    assert max(box["x"] + box["width"] for box in boxes) <= 768


def test_a_large_background_is_kept_and_does_not_travel_with_each_change(new_visitor, tmp_path):
    picture = "data:image/png;base64," + base64.b64encode(random.Random(0).randbytes(2_900_000)).decode()
    problem = replace(flp.load("shop"), background=Background((0, 0, 60, 40), picture=picture))
    (path := tmp_path / "shop.json").write_text(write_project(Project(problem)), encoding="utf-8")
    visitor, frames = new_visitor(), []
    visitor.page.on(
        "websocket", lambda socket: socket.on("framereceived", lambda each: frames.append(len(each)))
    )
    visitor.open().upload(path).click("Open it").go("Links")
    assert sum(frames) > len(picture) / 2
    frames.clear()
    visitor.fill("Seed", 7)
    assert sum(frames) < len(picture) / 2
    kept = visitor.reload().project()
    assert (kept["settings"]["seed"], kept["problem"]["background"]["picture"] == picture) == (7, True)

    visitor.page.evaluate(NEARLY_FULL)
    kept = visitor.fill("Seed", 8).sees("only it is left out").reload().project()
    assert (kept["settings"]["seed"], kept["problem"]["background"]["picture"]) == (8, "")


@pytest.mark.parametrize("page", ["compare", "links"])
def test_a_direct_link_works_on_a_fresh_server(server, new_visitor, page):
    server.restart()
    visitor = new_visitor().open(f"/{page}")
    assert visitor.page.get_by_role("heading", level=1).inner_text() == page.capitalize()
    assert visitor.page.get_by_test_id("stTopNavLink").locator("visible=true").count() == len(ICONS)
    assert visitor.page.get_by_test_id("stSidebar").count() == 0


def test_work_stops_when_its_tab_is_gone(server, visitor):
    visitor.choose("Sample", "nugent-30").go("Layout").click("Options").choose("Search", "For 600 s")
    visitor.page.keyboard.press("Escape")
    visitor.page.get_by_role("button", name="Find the best layout").click()
    visitor.sees("Cancel keeps it")
    process = psutil.Process(server.process.pid)
    assert process.cpu_percent(0.5) > 10
    visitor.page.close()
    assert any(process.cpu_percent(0.5) < 5 for _ in range(60))


def test_work_that_the_browser_will_not_hold_is_announced(new_visitor):
    visitor = new_visitor()
    visitor.context.add_init_script(
        """IDBObjectStore.prototype.put = () => { throw new DOMException("full", "QuotaExceededError"); };"""
    )
    visitor.open().choose("Sample", "grid-16").sees("This work cannot be saved in the browser")

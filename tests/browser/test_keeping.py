"""Work outlives reloads and restarts, and travels by link."""

import psutil
import pytest

from flp.ui.shell import ICONS


def test_a_link_opens_in_a_second_browser_after_a_restart_and_spares_its_work(server, new_visitor):
    sender, receiver = new_visitor().open(), new_visitor().open().choose("Sample", "grid-16")
    sender.choose("Sample", "chan-tansri-9").go("Links").fill("Seed", 42).go("Layout")
    link, sent = sender.drag("proposal", (0, 0), (1, 1), columns=3).link(), sender.project()
    server.restart()

    receiver.open(link).sees("You are looking at a shared link")
    assert receiver.page.get_by_role("heading", level=1).inner_text() == "Layout"
    for _ in range(2):
        received = receiver.project()
        assert all(received[part] == sent[part] for part in ("problem", "settings", "layout"))
        receiver.reload()
    assert len(receiver.click("Back to my work").project()["problem"]["facilities"]) == 16

    receiver.open(link[:-40]).sees("The link is cut off or damaged.")
    assert len(receiver.project()["problem"]["facilities"]) == 16


def test_a_reload_in_the_middle_of_editing_loses_nothing_until_start_over(server, visitor, new_visitor):
    opening = visitor.project()
    visitor.click("Start from nothing").type_in_table((0, 0), "Saw")
    edited = visitor.click("Floor", "tab").drag("floor editor", (0, 1), (1, 2), columns=4).project()
    assert (edited["problem"]["facilities"][0], edited["problem"]["floor"]["cells"][1]) == ("Saw", ".##.")
    assert visitor.reload().project() == edited
    assert new_visitor().open().project() == opening

    server.restart()
    assert visitor.reload().project() == edited
    assert visitor.click("Start over").click("Clear my work").reload().project() == opening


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
        """const store = Storage.prototype.setItem;
        Storage.prototype.setItem = function (key, text) {
            if (key.startsWith("flp")) throw new DOMException("full", "QuotaExceededError");
            store.call(this, key, text);
        };"""
    )
    visitor.open().choose("Sample", "grid-16").sees("This work cannot be saved in the browser")

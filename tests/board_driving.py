"""Gestures on the drawing board, in the floor's own coordinates: in the app, or on a bare page."""

import json
import re

from playwright.sync_api import expect

from flp.ui.components.board import ROLES
from flp.ui.components.board.data import board_data
from flp.ui.components.mounting import script_of, style_of

NEXT_FRAME = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Board:
    def __init__(self, root):
        self.root, self.page = root, root.page
        self.canvas = root.locator("canvas")
        expect(self.canvas).to_have_attribute("data-view", re.compile("."))

    def drawn(self):
        self.page.evaluate(NEXT_FRAME)
        return self

    def answered(self):
        """Wait until the server has acknowledged every edit."""
        expect(self.drawn().root.locator(".board")).to_have_attribute("aria-busy", "false")
        return self

    @property
    def view(self):
        """The scale, and the pixel of the origin."""
        return tuple(map(float, self.drawn().canvas.get_attribute("data-view").split(",")))

    def pixels(self, *points):
        self.canvas.scroll_into_view_if_needed()
        (scale, left, top), box = self.view, self.canvas.bounding_box()
        return [(box["x"] + left + x * scale, box["y"] + top - y * scale) for x, y in points]

    def hold(self, start, end, **options):
        first, last = self.pixels(start, end)
        self.page.mouse.move(*first)
        self.page.mouse.down(**options)
        self.page.mouse.move(*last, steps=2)
        return self.drawn()

    def drag(self, start, end, **options):
        self.hold(start, end, **options).page.mouse.up(**options)
        return self.drawn()

    def click(self, *points, **options):
        for pixel in self.pixels(*points):
            self.page.mouse.click(*pixel, **options)
        return self.drawn()

    def press(self, *keys):
        self.canvas.focus()
        for key in keys:
            self.page.keyboard.press(key)
        return self.drawn()

    def button(self, name):
        self.root.get_by_role("button", name=name, exact=True).click()
        return self.drawn()

    def field(self, label):
        return self.root.locator(f'input[aria-label="{label}"]')

    def type(self, label, value):
        self.field(label).fill(str(value))
        self.field(label).press("Enter")
        return self.drawn()

    def text(self, part):
        return self.drawn().root.locator(f".{part}").inner_text()

    def colours(self, *points):
        """The red, green and blue that the canvas has at each."""
        scale, left, top = self.view
        return self.canvas.evaluate(
            """(canvas, pixels) => pixels.map(
                ([x, y]) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data].slice(0, 3))""",
            [(left + x * scale, top - y * scale) for x, y in points],
        )

    def touch(self, *strokes):
        """Each stroke is a finger's first and last point."""
        session, paths = (
            self.page.context.new_cdp_session(self.page),
            [self.pixels(*each) for each in strokes],
        )
        for kind, share in (("touchStart", 0), ("touchMove", 0.5), ("touchMove", 1)):
            fingers = [
                {"id": k, "x": x + share * (to_x - x), "y": y + share * (to_y - y)}
                for k, ((x, y), (to_x, to_y)) in enumerate(paths)
            ]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        session.detach()
        return self.drawn()


def board_in(visitor, name):
    return Board(visitor.page.locator(f".st-key-{name.replace(' ', '-')}"))


class BareBoard(Board):
    """The app's own script on an empty page, where no server answers: `edits` are those that it has sent."""

    def __init__(self, page, problem, layout, role="today"):
        load_script(page)
        self.page, self.role = page, role
        page.evaluate(
            """(style) => {
                document.body.innerHTML = "<div id=host></div>";
                const shadow = document.getElementById("host").attachShadow({ mode: "open" });
                shadow.append(Object.assign(document.createElement("style"), { textContent: style }));
                window.sent = { board: "", edits: [] };
            }""",
            style_of("board"),
        )
        self.show(problem, layout)
        super().__init__(page.locator("#host"))

    def show(self, problem, layout, done=0, refusal=""):
        encoded = json.dumps(board_data(problem, layout))
        data = ROLES[self.role] | {"encoded": encoded, "name": "plan", "spotlight": [], "refusal": refusal}
        self.page.evaluate(
            """([data, number]) => void script.default({
                parentElement: document.getElementById("host").shadowRoot,
                data: { ...JSON.parse(data), done: { board: sent.board, number } },
                setTriggerValue: (_, value) => { window.sent = structuredClone(value); },
            })""",
            [json.dumps(data), done],
        )
        return self

    @property
    def edits(self):
        return self.page.evaluate("sent.edits")


def load_script(page):
    """As `script` in the page, with its scoring laid open."""
    page.evaluate(
        """async (source) => {
            const blob = new Blob([source], { type: "text/javascript" });
            window.script ??= await import(URL.createObjectURL(blob));
        }""",
        script_of("board") + "\nexport { scoreOf, bandsFor, fitName, number };",
    )

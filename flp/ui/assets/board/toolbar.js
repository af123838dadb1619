// The row of tools above the board.

import { button, element, refiller } from "./dom.js";
import { KEY_HELP, ZOOM_STEP } from "./keys.js";
import { TOOLS } from "./tools.js";

const ICONS = {
  undo: "M7 4 3 8l4 4M3 8h9a4 4 0 0 1 0 8H8",
  redo: "m13 4 4 4-4 4M17 8H8a4 4 0 0 0 0 8h4",
  snap: "M4 3v7a6 6 0 0 0 12 0V3h-4v7a2 2 0 0 1-4 0V3zM4 6.5h4M12 6.5h4",
  flows: "M2 6h14l-3-3M18 14H4l3 3",
  out: "M4 10h12",
  in: "M4 10h12M10 4v12",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M7 7h6v6H7z",
  picture: "M10 3v10M6 9l4 4 4-4M3 16.5h14",
};

function helpMenu() {
  const rows = KEY_HELP.flatMap(([keys, does]) => [element("dt", {}, keys), element("dd", {}, does)]);
  const summary = element("summary", { title: "Mouse and keys", ariaLabel: "Mouse and keys" }, "?");
  return element("details", { className: "help" }, summary, element("dl", {}, ...rows));
}

// Returns the element, and the function that brings it up to date.
export function toolbar(board, canvas, download) {
  const act = (action) => () => {
    action();
    canvas.focus({ preventScroll: true });
    board.redraw();
  };
  const toggle = (property) => act(() => Object.assign(board, { [property]: !board[property] }));
  const history = ["Undo", "Redo"].map((label) => {
    const name = label.toLowerCase();
    return button(
      `${label} on the board`,
      ICONS[name],
      act(() => board.ask(name)),
      { key: `Ctrl + ${name === "undo" ? "Z" : "Y"}` },
    );
  });
  const [snap, flows] = [
    button("Snap", ICONS.snap, toggle("snaps")),
    button("Show flows", ICONS.flows, toggle("showsFlows")),
  ];
  const tools = element("div", { className: "group tools" });
  const others = element(
    "div",
    { className: "group" },
    ...history,
    snap,
    flows,
    button(
      "Zoom out",
      ICONS.out,
      act(() => board.view.zoom(1 / ZOOM_STEP)),
      { key: "−" },
    ),
    button(
      "Zoom in",
      ICONS.in,
      act(() => board.view.zoom(ZOOM_STEP)),
      { key: "+" },
    ),
    button(
      "Show it all",
      ICONS.fit,
      act(() => board.view.fit(board.data.bounds)),
      { key: "0" },
    ),
    button("Download as PNG", ICONS.picture, download),
    helpMenu(),
  );
  const refill = refiller(tools);
  const toolButton = (name) => {
    const { label, icon, key } = TOOLS[name];
    return button(
      label,
      icon,
      act(() => board.setTool(name)),
      { isNamed: true, key: key.toUpperCase() },
    );
  };

  function update() {
    const { data } = board;
    refill(String(data.tools), () => data.tools.map(toolButton));
    for (const [k, name] of data.tools.entries()) tools.children[k].ariaPressed = name === board.tool;
    for (const each of [...history, snap]) each.hidden = !data.editable.length;
    [snap.ariaPressed, flows.ariaPressed] = [board.snaps, board.showsFlows];
  }
  return [element("div", { className: "bar toolbar", role: "toolbar", ariaLabel: "Board" }, tools, others), update];
}

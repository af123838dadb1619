// The keyboard. All that the pointer does on the canvas can be done with these keys and the fields above it.

import { centreOf, rounded } from "./geometry.js";
import { itemsOf, placeOfItem } from "./plan.js";
import { COARSE_GRID } from "./snapping.js";
import { TOOLS } from "./tools.js";

export const ZOOM_STEP = 1.4;
const PAN_STEP = 60; // pixels
const ARROW_KEYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export const KEY_HELP = [
  ["Drag", "Move. With Alt, nothing snaps"],
  ["Shift + click", "Select several"],
  ["Wheel, + and −, 0", "Zoom, once the board is clicked; show it all"],
  ["Right button, two fingers", "Pan"],
  ["N, Shift + N, Ctrl + A", "Select the next; add the next; select all"],
  ["Arrow keys", "Nudge, or aim a tool, or pan. With Shift, ten times as far"],
  ["Enter", "Set a point"],
  ["R, P, Delete", "Turn by a quarter, pin, remove"],
  ["Double click", "Pin a facility; add or remove a corner of the outline"],
  ["Ctrl + Z, Ctrl + Y", "Undo, redo"],
  ["Escape", "Cancel"],
];

const placedItems = (board, kinds) =>
  kinds.flatMap((kind) => itemsOf(board.base, kind)).filter((item) => placeOfItem(board.base, item));

function selectNext(board, adds) {
  const [items, last] = [placedItems(board, board.selectableKinds), board.selection.at(-1)];
  const next =
    items[(items.findIndex((item) => item.kind === last?.kind && item.index === last.index) + 1) % items.length];
  if (next && !board.isSelected(next)) board.select(adds ? [...board.selection, next] : [next]);
  board.reveal();
}

// By steps of the grid, with no snapping, which would hold the cursor at each line.
function moveCursor(board, direction, isLarge) {
  const step = board.view.step(COARSE_GRID);
  const from = board.cursor ?? centreOf(board.view.visible).map((value) => Math.round(value / step) * step);
  const point = from.map((value, axis) => rounded(value + direction[axis] * step * (isLarge ? 10 : 1)));
  board.aim(point, true);
  board.reveal([...point, ...point]);
}

function commandFor(board, { key, shiftKey, ctrlKey, metaKey, altKey }) {
  const [letter, direction, { view }] = [key.toLowerCase(), ARROW_KEYS[key], board];
  const isAiming = TOOLS[board.tool].make || board.unplaced;
  if (altKey) return null;
  if (ctrlKey || metaKey)
    return {
      z: () => board.ask(shiftKey ? "redo" : "undo"),
      y: () => board.ask("redo"),
      a: () => board.select(placedItems(board, ["facility"])),
    }[letter];
  if (direction && isAiming) return () => moveCursor(board, direction, shiftKey);
  if (direction && board.selection.length) return () => board.nudge(direction, shiftKey);
  if (direction) return () => view.carry([0, 0], [-direction[0] * PAN_STEP, direction[1] * PAN_STEP]);
  if (key === "Enter" && isAiming)
    return () => {
      if (!board.cursor || !board.draft) moveCursor(board, [0, 0], false);
      board.addPoint();
    };
  const tool = board.data.tools.find((name) => TOOLS[name].key === letter);
  if (tool) return () => board.setTool(tool);
  return {
    escape: () => board.cancel(),
    delete: () => board.remove(),
    backspace: () => board.remove(),
    r: () => board.turn(),
    p: () => board.togglePins(),
    n: () => selectNext(board, shiftKey),
    "+": () => view.zoom(ZOOM_STEP),
    "=": () => view.zoom(ZOOM_STEP),
    "-": () => view.zoom(1 / ZOOM_STEP),
    0: () => view.fit(board.data.bounds),
  }[letter];
}

export function listenToKeys(board, canvas) {
  canvas.onkeydown = (event) => {
    const command = commandFor(board, event);
    if (!command) return;
    event.preventDefault();
    event.stopPropagation(); // Streamlit has its own use for R and C
    command();
    board.redraw();
  };
  canvas.onblur = () => board.finishNudging();
}

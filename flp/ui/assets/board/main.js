// The drawing board for a plan floor, as a Streamlit component. flp/ui/components/board/ is its other half.

import { backdrop, downloadPng } from "./backdrop.js";
import { Board } from "./board.js";
import { element } from "./dom.js";
import { clamp } from "./geometry.js";
import { inspector } from "./inspector.js";
import { listenToKeys } from "./keys.js";
import { paintGrid, paintOverlays, paintRulers } from "./overlays.js";
import { paintPlan } from "./painting.js";
import { Pen } from "./pen.js";
import { listenToPointer } from "./pointer.js";
import { statusPanel } from "./status.js";
import { toolbar } from "./toolbar.js";

const HEIGHTS = [320, 760]; // of the canvas, the least and the most
const HEIGHT_OF_BARS = 230; // pixels of the window that are left for the bars and the page's header
const mounted = new WeakMap();

function themeOf(node) {
  const style = getComputedStyle(node);
  const read = (name, otherwise) => style.getPropertyValue(`--st-${name}`).trim() || otherwise;
  return {
    accent: read("primary-color", "#0f766e"),
    text: read("text-color", "#31333f"),
    panel: read("secondary-background-color", "#f0f2f6"),
    font: style.fontFamily,
  };
}

function build(parent) {
  let isDue = false;
  const board = new Board(() => {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  });
  const canvas = element("canvas", { tabIndex: 0, role: "application", ariaLabel: "Floor plan" });
  const [pen, { view }] = [new Pen(canvas, board.view), board];
  const [beneath, updateBackdrop] = backdrop(board);
  const download = () => downloadPng(beneath, canvas, board.data.colours.paper, board.data.name);
  const [tools, updateTools] = toolbar(board, canvas, download);
  const [fields, updateFields] = inspector(board, canvas);
  const sheet = element("div", { className: "sheet" }, beneath, canvas);
  const [status, updateStatus] = statusPanel(board, canvas);
  const frame = element("div", { className: "board" }, tools, fields, sheet, status);
  let fittedTo = "";

  function layOut() {
    const { bounds, colours } = board.data;
    const wanted = `${bounds} ${sheet.clientWidth} ${innerHeight}`;
    if (wanted === fittedTo) return;
    fittedTo = wanted;
    view.width = sheet.clientWidth;
    const room = clamp(innerHeight - HEIGHT_OF_BARS, ...HEIGHTS);
    view.height = Math.round(clamp(view.heightFor(bounds), HEIGHTS[0], room));
    Object.assign(sheet.style, { height: `${view.height}px`, background: colours.paper });
    if (view.isFitted || board.data.problem !== canvas.dataset.problem) view.fit(bounds);
    canvas.dataset.problem = board.data.problem;
  }

  function draw() {
    isDue = false;
    if (!sheet.clientWidth) return;
    const theme = themeOf(frame);
    layOut();
    pen.clear(theme.font);
    paintGrid(pen, board);
    const numbered = paintPlan(pen, board);
    paintOverlays(pen, board, theme);
    paintRulers(pen, board, theme);
    for (const update of [updateBackdrop, updateTools, updateFields, updateStatus]) update(numbered);
    canvas.classList.toggle("idle", !board.data.editable.length && board.tool === "select");
    canvas.dataset.view = [view.scale, ...view.origin]; // for scripts that drive the board
    frame.ariaBusy = board.pending.length > 0 || Boolean(board.nudging);
  }

  parent.append(frame);
  listenToPointer(board, canvas);
  listenToKeys(board, canvas);
  new ResizeObserver(board.redraw).observe(sheet);
  return board;
}

export default function ({ parentElement, data, setTriggerValue }) {
  if (!mounted.has(parentElement)) mounted.set(parentElement, build(parentElement));
  const board = mounted.get(parentElement);
  const { encoded, ...extras } = data;
  board.receive({ ...JSON.parse(encoded), ...extras }, (edits) => {
    if (parentElement.isConnected) setTriggerValue("edits", edits);
    return parentElement.isConnected;
  });
  addEventListener("flp-background", board.redraw);
  return () => removeEventListener("flp-background", board.redraw);
}

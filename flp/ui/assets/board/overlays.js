// What the board adds to the plan: the grid, rulers and scale bar, the selection, and what is being drawn.

import { AXES, boxAround, boxOf, centreOf, clamp, grown, rounded, sidesOf, straight } from "./geometry.js";
import { placeOfItem } from "./plan.js";
import { RULER } from "./view.js";
import { counted, fullCost, number, shortCost, sidesWithUnit, withUnit } from "./words.js";

const LABEL_SPACING = 130; // pixels at most, between the figures of a ruler
const TAG_LINE = 17;
const FAULTS_IN_TAG = 2;
const SPOT_MARGIN = 16;

function multiples(low, high, step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => rounded((first + k) * step));
}

function acrossView(view, axis, value) {
  const { visible } = view;
  return [visible.slice(0, 2).with(axis, value), visible.slice(2).with(axis, value)];
}

export function paintGrid(pen, { plan, data: { background, colours } }) {
  const [{ view }, { visible }] = [pen, pen.view];
  if (!background) pen.paths(plan.floor.walls, { fill: "white", rule: "evenodd" }, true);
  const lines = AXES.flatMap((axis) =>
    multiples(visible[axis], visible[axis + 2], view.step(LABEL_SPACING / 2)).map((at) => acrossView(view, axis, at)),
  );
  pen.paths(lines, { stroke: colours.wall, alpha: 0.08 });
}

export function paintRulers(pen, board, theme) {
  const [{ view }, { visible }, step] = [pen, pen.view, pen.view.step(LABEL_SPACING)];
  const [selected, { unit }, { wall }] = [board.selectionBox(board.plan), board.plan.floor, board.data.colours];
  const strip = (axis, from, length) => (axis ? [0, from, RULER, length] : [from, 0, length, RULER]);
  for (const axis of AXES) {
    const pixelAt = (value, depth) => view.pixel([value, value]).with(1 - axis, depth);
    pen.frames([strip(axis, 0, axis ? view.height : view.width)], { fill: theme.panel });
    if (selected) {
      const frame = view.frame(selected);
      pen.frames([strip(axis, frame[axis], frame[axis + 2])], { fill: theme.accent, alpha: 0.25 });
    }
    const ticks = multiples(visible[axis], visible[axis + 2], step / 5);
    const marks = ticks.map((value) => [pixelAt(value, RULER - 4), pixelAt(value, RULER)]);
    const figures = multiples(visible[axis], visible[axis + 2], step);
    marks.push(...figures.map((value) => [pixelAt(value, RULER - 8), pixelAt(value, RULER)]));
    pen.pixelPaths(marks, { stroke: theme.text, alpha: 0.5 });
    for (const value of figures)
      pen.text(String(value), pixelAt(value, 8), { fill: theme.text, weight: 400, isTurned: axis === 1 });
  }
  pen.frames([[0, 0, RULER, RULER]], { fill: theme.panel });
  pen.text(unit, [RULER / 2, RULER / 2], { fill: theme.text });
  const [right, y] = [view.width - 14, view.height - 9];
  const left = right - step * view.scale;
  const bar = [left, left, right, right].map((x, k) => [x, k % 3 ? y : y - 5]);
  pen.pixelPaths([bar], { stroke: wall, width: 1.5 });
  pen.text(withUnit(step, unit), [left - 6, y - 2], { fill: wall, align: "right", halo: "white" });
}

// Lines of [words, colour], above a pixel and within the canvas.
function paintTag(pen, lines, [x, y], paper) {
  const [width, height] = [
    12 * Math.max(...lines.map(([words]) => pen.measure(words))) + 14,
    lines.length * TAG_LINE + 6,
  ];
  const left = clamp(x - width / 2, RULER + 2, pen.view.width - width - 2);
  const top = clamp(y - height - 12, RULER + 2, pen.view.height - height - 2);
  pen.context.beginPath();
  pen.context.roundRect(left, top, width, height, 5);
  pen.finish({ fill: paper, alpha: 0.92 });
  for (const [k, [words, fill]] of lines.entries())
    pen.text(words, [left + width / 2, top + 3.5 + (k + 0.5) * TAG_LINE], { fill, size: 12 });
}

function costLine({ score, data }) {
  const change = score.cost - data.score.cost;
  const difference = (change > 0 ? "+" : "−") + shortCost(Math.abs(change), data.costUnit);
  const label = score.isEstimate ? "Estimated cost" : "Cost";
  return [`${label} ${fullCost(score.cost, data.costUnit)} (${difference})`, change > 0 ? "#ffd3b6" : "#b2f0c8"];
}

// What the gesture comes to, beside it, so that the eye need not leave it.
function paintOutcome(pen, board) {
  const { data, score, chosenFacilities: chosen } = board;
  const box = board.selectionBox(board.plan);
  const [x, y] = centreOf(box).map(number);
  const sizes = chosen.size ? "" : ` · ${sidesWithUnit(sidesOf(box), board.plan.floor.unit)}`;
  const lines = [[`x ${x}, y ${y}${sizes}`, "white"]];
  const hasCosts = data.hasFlows && score.cost !== null && data.score.cost !== null;
  if (chosen.size && hasCosts) lines.push(costLine(board));
  const own = score.faults.filter((fault) => fault.facilities.some((k) => chosen.has(k)));
  lines.push(...own.slice(0, FAULTS_IN_TAG).map((fault) => [fault.sentence, "#ffb4b4"]));
  paintTag(pen, lines, pen.view.pixel([centreOf(box)[0], box[3]]), data.colours.ink);
}

function sketchInWords({ draft, tool, plan: { floor } }, [start, end]) {
  const sides = sidesOf(boxAround([start, end]));
  if (tool === "measure") {
    const parts = sides.every(Boolean) ? ` (${number(sides[0])} in x, ${number(sides[1])} in y)` : "";
    return withUnit(straight(start, end), floor.unit) + parts;
  }
  if (draft?.noun) return counted(draft.places.length, "column");
  return `${(draft?.places[0].slice(2) ?? sides).filter(Boolean).map(number).join(" × ") || 0} ${floor.unit}`;
}

function paintSketch(pen, board, accent) {
  const { cursor, measured, tool, data } = board;
  const points = measured ?? [...board.points, ...(cursor ? [cursor] : [])];
  if (!points.length) return;
  if (tool === "outline" && points.length === 2) pen.boxes([boxAround(points)], { stroke: accent, dash: [5, 4] });
  if (tool === "outline" || tool === "measure") pen.paths([points], { stroke: accent, width: 2 });
  if (board.draft?.places) pen.boxes(board.draft.places.map(boxOf), { stroke: accent, width: 2 });
  for (const point of points) pen.dot(pen.view.pixel(point), 3.5, { fill: "white", stroke: accent, width: 2 });
  const [x, y] = points.at(-1).map(number);
  const lines = [
    ...(points.length > 1 ? [sketchInWords(board, points.slice(-2))] : []),
    ...(measured ? [] : [`x ${x}, y ${y}`]),
  ];
  const tag = lines.map((words) => [words, "white"]);
  paintTag(pen, tag, pen.view.pixel(measured ? centreOf(measured.flat()) : points.at(-1)), data.colours.ink);
}

export function paintOverlays(pen, board, { accent }) {
  const { plan, selection, marquee } = board;
  const placed = selection.filter((item) => placeOfItem(plan, item));
  const pieces = placed.filter((item) => item.kind === "building").map((item) => plan.floor.building[item.index]);
  const boxes = placed.filter((item) => item.kind !== "building").map((item) => boxOf(placeOfItem(plan, item)));
  const frames = boxes.map((box) => pen.view.frame(box)).map(([x, y, w, h]) => [x - 2, y - 2, w + 4, h + 4]);
  pen.frames(frames, { stroke: accent, width: 2 });
  pen.paths(pieces, { stroke: accent, width: 3 }, true);
  const spots = board.data.spotlight.map((line) => grown(boxAround(line), SPOT_MARGIN / pen.view.scale));
  pen.boxes(spots, { stroke: board.data.colours.warning, width: 3 });
  const guides = board.guides.map(([axis, value]) => acrossView(pen.view, axis, value));
  pen.paths(guides, { stroke: accent, dash: [3, 3] });
  const handles = board.handles.map(({ at }) => [...pen.view.pixel(at).map((value) => value - 4), 8, 8]);
  pen.frames(handles, { fill: "white", stroke: accent, width: 1.5 });
  if (marquee) {
    pen.boxes([marquee], { fill: accent, alpha: 0.1 });
    pen.boxes([marquee], { stroke: accent });
  }
  if (board.draft?.do === "change" && placed.length) paintOutcome(pen, board);
  else if (board.tool !== "select") paintSketch(pen, board, accent);
}

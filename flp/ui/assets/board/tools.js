// The tools. One that draws has `make`, which turns its points into an edit, or null while they make none.
// Its `lengths` and `switches` are the labels of its options. The server gives the usual lengths.

import { AXES, boxAround, centreOf, cornersOf, isInside, least, nearestOn, placeAt, placeOf } from "./geometry.js";
import { rounded, sidesOf, straight } from "./geometry.js";
import { surveyOf } from "./plan.js";

const MAX_COLUMNS = 5000;

const adding = (kind, boxes) =>
  boxes.every((box) => Math.min(...sidesOf(box)) > 0) ? { do: "add", kind, places: boxes.map(placeOf) } : null;

const longerAxis = ([start, end]) => (Math.abs(end[0] - start[0]) >= Math.abs(end[1] - start[1]) ? 0 : 1);

function outline(points, { adds = false }) {
  const box = boxAround(points);
  if (Math.min(...sidesOf(box)) === 0) return null;
  return { do: "outline", ring: points.length > 2 ? points : cornersOf(box), adds };
}

function aisle(points, { aisleWidth: width }) {
  const across = 1 - longerAxis(points);
  const middle = points[0][across];
  const box = boxAround(points).with(across, middle - width / 2);
  return adding("aisles", [box.with(across + 2, middle + width / 2)]);
}

// It lies against the nearest wall, on the inside, unless it is drawn as a patch or far from any.
function door(points, { doorDepth: depth }, floor) {
  const box = boxAround(points);
  const across = 1 - longerAxis(points);
  if (sidesOf(box)[across] > 2 * depth) return adding("doors", [box]);
  const [{ walls }, middle] = [surveyOf(floor), centreOf(box)];
  const feet = walls.map((wall) => nearestOn(wall, middle));
  const foot = least(feet, (each) => straight(each, middle));
  const edge = (straight(foot, middle) <= 2 * depth ? foot : middle)[across];
  const low = isInside(walls, middle.with(across, edge + depth / 2)) ? edge : edge - depth;
  return adding("doors", [box.with(across, low).with(across + 2, low + depth)]);
}

function columns([first, last], { columnSide: side, spacingX, spacingY }, floor) {
  const steps = [spacingX, spacingY].map((spacing, axis) => (last[axis] < first[axis] ? -spacing : spacing));
  const counts = AXES.map((axis) => Math.round((last[axis] - first[axis]) / steps[axis]) + 1);
  if (counts[0] * counts[1] > MAX_COLUMNS) return null;
  const [xs, ys] = AXES.map((axis) => Array.from({ length: counts[axis] }, (_, k) => first[axis] + k * steps[axis]));
  const centres = ys.flatMap((y) => xs.map((x) => [rounded(x), rounded(y)]));
  const inside = centres.filter((centre) => isInside(surveyOf(floor).tolerantWalls, centre));
  const places = inside.map((centre) => placeAt(centre, [side, side]));
  return places.length ? { do: "add", kind: "obstacles", noun: "Column", places } : null;
}

// `icon` is a path in a square of 20.
export const TOOLS = {
  select: {
    label: "Select",
    key: "v",
    icon: "M5 3v13l3.5-3 2.2 4.5 2-1-2.2-4.3H15z",
    hint: "Drag a facility to move it. Drag over empty floor to select several.",
  },
  pan: {
    label: "Pan",
    key: "h",
    icon: "M10 2v16M2 10h16M7.5 4.5 10 2l2.5 2.5M7.5 15.5 10 18l2.5-2.5M4.5 7.5 2 10l2.5 2.5M15.5 7.5 18 10l-2.5 2.5",
    hint: "Drag to move the view. The right mouse button and two fingers do so in any tool.",
  },
  outline: {
    label: "Outline",
    key: "w",
    icon: "M3 3h8v6h6v8H3z",
    hint: "Drag a rectangle, or click each corner and then the first again.",
    switches: { adds: "Add as a wing" },
    make: outline,
  },
  obstacle: {
    label: "Obstacle",
    key: "o",
    icon: "M4 4h12v12H4zM4 10l6-6M4 16 16 4M10 16l6-6",
    hint: "Drag over a pit, a shaft or an inner wall.",
    make: (points) => adding("obstacles", [boxAround(points)]),
  },
  columns: {
    label: "Columns",
    key: "c",
    icon: "M4 4h3v3H4zM13 4h3v3h-3zM4 13h3v3H4zM13 13h3v3h-3z",
    hint: "Drag from the first column to the last, along a row or across a grid.",
    lengths: { columnSide: "Side", spacingX: "Spacing in x", spacingY: "Spacing in y" },
    make: columns,
  },
  stair: {
    label: "Stair",
    key: "s",
    icon: "M3 17v-4h4.5V8.5H12V4h5v13z",
    hint: "Drag over a stair. Nothing stands on it, and a corridor must meet it.",
    make: (points) => adding("stairs", [boxAround(points)]),
  },
  door: {
    label: "Door",
    key: "d",
    icon: "M2 16h4V5a11 11 0 0 1 9 11h3",
    hint: "Drag along a wall, from one side of the door to the other. Give it a name from your flows, and they end there.",
    make: door,
  },
  aisle: {
    label: "Aisle",
    key: "a",
    icon: "M2 5h16M2 15h16M2 10h3M8.5 10h3M15 10h3",
    hint: "Drag along the aisle's centre line.",
    lengths: { aisleWidth: "Aisle width" },
    make: aisle,
  },
  zone: {
    label: "Zone",
    key: "z",
    icon: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4M9 3h2M9 17h2M3 9v2M17 9v2",
    hint: "Drag over an area, such as a crane bay, in which some facilities must stand.",
    make: (points) => adding("zones", [boxAround(points)]),
  },
  measure: {
    label: "Measure",
    key: "m",
    icon: "M2 13 13 2l5 5L7 18zM6 9l2 2M9 6l2 2",
    hint: "Drag between two points, or click one and then the other.",
    make: (points) => (straight(...points) > 0 ? { do: "measure", points } : null),
  },
};

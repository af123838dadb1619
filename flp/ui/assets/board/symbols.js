// The symbols on a plan, as flp/charts/plan_symbols.py draws them: fronts, arrows for loads, doors, daylight,
// stairs and one-way aisles.

import { centreOf, middleOfEdge, oppositeEdge, sidesOf, stripBeside } from "./geometry.js";
import { DIRECTIONS, directionsAlong, surveyOf } from "./plan.js";
import { roomDoorsIn } from "./rule-corridors.js";

const TREAD = 0.3; // metres
const SUN_RAYS = 8;

// In pixels.
const LOAD_ARROW = 5; // half its length, and half its width
const LEAST_WITH_ARROWS = 18; // of a machine's longer side; on a smaller one they would hide it
const SUN_RADIUS = 2.6;
const SUN_INSET = 9;
const LEAST_TREAD = 4;
const ONE_WAY_SPACING = 70;
const ONE_WAY_ARROW = 6; // half its width

// On the screen, whose y runs downwards.
const HEADINGS = [
  [-1, 0],
  [0, 1],
  [1, 0],
  [0, -1],
];

// For one who stands at a pixel and faces an edge's way: the pixel so far ahead, and so far to the right.
function facing([x, y], edge) {
  const [dx, dy] = HEADINGS[edge];
  return (ahead, right) => [x + ahead * dx - right * dy, y + ahead * dy + right * dx];
}

function treadsOf(view, box, metre) {
  const foot = sidesOf(box)[0] >= sidesOf(box)[1] ? 0 : 1;
  const run = Math.max(...sidesOf(box)) * view.scale;
  const half = (Math.min(...sidesOf(box)) * view.scale) / 2;
  const count = Math.max(2, Math.round(run / Math.max(TREAD * metre * view.scale, LEAST_TREAD)));
  const at = facing(view.pixel(middleOfEdge(box, foot)), oppositeEdge(foot));
  const steps = Array.from({ length: count - 1 }, (_, k) => (run * (k + 1)) / count);
  return steps.map((step) => [at(step, -half), at(step, half)]);
}

export function paintStairs(pen, floor, colours) {
  const { stairs } = surveyOf(floor);
  pen.boxes(stairs, { fill: "white", stroke: colours.wall });
  const treads = stairs.flatMap((box) => treadsOf(pen.view, box, floor.metre));
  pen.pixelPaths(treads, { stroke: colours.wall, width: 0.6 });
}

// Traffic is drawn on the right of the centre line, so the arrows keep to the left.
function chevronsOf(view, box, direction) {
  const width = Math.min(...sidesOf(box)) * view.scale;
  const length = Math.max(...sidesOf(box)) * view.scale;
  const count = Math.max(1, Math.round(length / ONE_WAY_SPACING));
  const size = Math.min(ONE_WAY_ARROW, width / 5);
  const side = -width / 4;
  const at = facing(view.pixel(centreOf(box)), DIRECTIONS.indexOf(direction));
  const tips = Array.from({ length: count }, (_, k) => length * ((k + 0.5) / count - 0.5));
  return tips.map((tip) => [at(tip - size, side - size), at(tip, side), at(tip - size, side + size)]);
}

export function paintOneWayArrows(pen, floor, colours) {
  floor.aisles.forEach(({ place, oneWay }, k) => {
    if (!directionsAlong(place).includes(oneWay)) return;
    pen.pixelPaths(chevronsOf(pen.view, surveyOf(floor).aisles[k], oneWay), { stroke: colours.wall, width: 1.8 });
  });
}

export function paintOperatorPlaces(pen, standings, colours) {
  const places = standings.map((each) => each.operatorPlace).filter(Boolean);
  pen.boxes(places, { fill: colours.operator, alpha: 0.2 });
  pen.boxes(places, { stroke: colours.operator, dash: [3, 2] });
}

// `sign` is -1 for loads that arrive, and 1 for those that leave. On one side, the two arrows stand apart.
function loadArrow(view, { box, edgesIn, edgesOut }, sign) {
  const edges = sign < 0 ? edgesIn : edgesOut;
  if (edges.length > 1) return null;
  const side = String(edgesIn) === String(edgesOut) ? sign * LOAD_ARROW : 0;
  const at = facing(view.pixel(middleOfEdge(box, edges[0])), edges[0]);
  const tip = LOAD_ARROW / 2 + sign * LOAD_ARROW;
  const base = LOAD_ARROW / 2 - sign * LOAD_ARROW;
  return [at(tip, side), at(base, side - LOAD_ARROW), at(base, side + LOAD_ARROW)];
}

function paintFronts(pen, standings, colours) {
  const machines = standings.filter((each) => each.facility.hasFront);
  const fronts = machines.map(({ box, front }) => stripBeside(box, front, 0));
  const lines = fronts.map((front) => [front.slice(0, 2), front.slice(2)]);
  pen.paths(lines, { stroke: colours.ink, width: 3 });
  const large = machines.filter(({ box }) => Math.max(...sidesOf(box)) * pen.view.scale >= LEAST_WITH_ARROWS);
  const arrows = (sign) => large.map((each) => loadArrow(pen.view, each, sign)).filter(Boolean);
  pen.pixelPaths(arrows(-1), { fill: colours.loadsIn, stroke: "white", width: 0.8 }, true);
  pen.pixelPaths(arrows(1), { fill: colours.loadsOut, stroke: "white", width: 0.8 }, true);
}

// Each is an opening in the wall, the leaf, and its swing into the room.
function paintRoomDoors(pen, plan, colours) {
  const { doorWall, doorLeaf } = plan.floor;
  const openings = [];
  const swings = [];
  const angles = [0, 1, 2, 3, 4, 5, 6].map((sixths) => (sixths * Math.PI) / 12);
  for (const { edge, length, centre } of roomDoorsIn(plan).values()) {
    const width = doorLeaf * Math.min(length, doorWall) * pen.view.scale;
    const at = facing(pen.view.pixel(centre), oppositeEdge(edge));
    const hinge = at(0, -width / 2);
    openings.push([hinge, at(0, width / 2)]);
    swings.push([hinge, ...angles.map((angle) => at(width * Math.cos(angle), width * (Math.sin(angle) - 0.5)))]);
  }
  pen.pixelPaths(openings, { stroke: "white", width: 2.5 });
  pen.pixelPaths(swings, { stroke: colours.wall, width: 0.8 });
}

function paintSun(pen, box, colours) {
  const [x, y] = pen.view.pixel([box[2], box[1]]).map((value) => value - SUN_INSET);
  const at = (angle, radii) => [x + radii * SUN_RADIUS * Math.cos(angle), y + radii * SUN_RADIUS * Math.sin(angle)];
  const angles = Array.from({ length: SUN_RAYS }, (_, k) => (2 * Math.PI * k) / SUN_RAYS);
  const rays = angles.map((angle) => [at(angle, 1.5), at(angle, 2.3)]);
  pen.dot([x, y], SUN_RADIUS, { fill: "white", stroke: colours.daylight });
  pen.pixelPaths(rays, { stroke: colours.daylight });
}

export function paintFacilitySymbols(pen, plan, standings, colours) {
  paintFronts(pen, standings, colours);
  paintRoomDoors(pen, plan, colours);
  for (const { facility, box } of standings) {
    const hasRoom = Math.min(...sidesOf(box)) * pen.view.scale >= 2 * SUN_INSET;
    if (facility.needsDaylight && hasRoom) paintSun(pen, box, colours);
  }
}

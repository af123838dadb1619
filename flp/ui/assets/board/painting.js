// The plan itself: the floor, the facilities and their names, and what is wrong with them.

import { paintLines } from "./flows.js";
import { boxAround, boxOf, centreOf, gapBetween, remembered, sidesOf } from "./geometry.js";
import { fitName, LINE_HEIGHT } from "./lettering.js";
import { surveyOf } from "./plan.js";
import { endBoxes } from "./scoring.js";
import { standingsIn } from "./standing.js";
import { paintFacilitySymbols, paintOneWayArrows, paintOperatorPlaces, paintStairs } from "./symbols.js";
import { paintTraffic } from "./traffic.js";
import { number } from "./words.js";

const DETAIL_SIZE = 10;
const FEW_DOORS = 12; // of more, each is named only once the zoom makes it as wide as its name
const HALO_FROM = 12; // font size; a halo keeps flows from crossing a name, but hundreds slow a drag
const NUMBER_SIZE = 9;
const LEAST_NAMED = 24; // pixels, below which an obstacle goes without its name
const LEAST_NUMBERED = 9; // pixels, below which even a number has no room

function paintFloor(pen, { plan: { floor }, data }) {
  const survey = surveyOf(floor);
  const { colours } = data;
  pen.boxes(survey.zones, { fill: colours.zone, alpha: 0.07 });
  pen.boxes(survey.zones, { stroke: colours.zone, dash: [6, 4] });
  pen.boxes(survey.aisles, { fill: colours.aisle, alpha: data.background ? 0.6 : 1 });
  paintOneWayArrows(pen, floor, colours);
}

// Over the facilities, so that none hides a wall or a column that it stands on.
function paintWalls(pen, { plan: { floor }, data: { colours } }) {
  const survey = surveyOf(floor);
  pen.boxes(survey.obstacles, { fill: colours.wall });
  paintStairs(pen, floor, colours);
  pen.paths(floor.walls, { stroke: colours.wall, width: 2.5 }, true);
  pen.boxes(survey.doors, { fill: colours.door, stroke: colours.door, width: 3 });
}

function paintPlainName(pen, { lines, size: largest, isTurned }, centre, fill, halo) {
  const size = Math.min(largest, 12);
  lines.forEach((line, row) => {
    const down = (row + 0.5 - lines.length / 2) * size * LINE_HEIGHT;
    pen.text(line, pen.view.pixel(centre), { fill, halo, size, weight: 400, isTurned, down });
  });
}

// A door's name stands outside the building, where nothing covers it.
function paintPartNames(pen, { plan: { floor }, data: { colours } }) {
  const [survey, middle] = [surveyOf(floor), pen.view.pixel(centreOf(boxAround(floor.walls.flat())))];
  survey.zones.forEach((box, k) => {
    const [left, top] = pen.view.frame(box);
    pen.text(floor.zones[k].name, [left + 5, top + 9], { fill: colours.zone, align: "left", halo: "white" });
  });
  survey.obstacles.forEach((box, k) => {
    if (Math.min(...sidesOf(box)) * pen.view.scale < LEAST_NAMED) return;
    const fitted = fitName(floor.obstacles[k].name, ...pen.view.frame(box).slice(2), pen.measure);
    if (fitted) paintPlainName(pen, fitted, centreOf(box), "white");
  });
  survey.stairs.forEach((box, k) => {
    const fitted = fitName(floor.stairs[k].name, ...pen.view.frame(box).slice(2), pen.measure);
    if (fitted) paintPlainName(pen, fitted, centreOf(box), colours.ink, "white");
  });
  survey.doors.forEach((box, k) => {
    const [[, , ...sides], pixel] = [pen.view.frame(box), pen.view.pixel(centreOf(box))];
    if (survey.doors.length > FEW_DOORS && Math.max(...sides) < 12 * pen.measure(floor.doors[k].name)) return;
    const axis = sides[1] > sides[0] ? 0 : 1;
    pixel[axis] += (pixel[axis] < middle[axis] ? -1 : 1) * (sides[axis] / 2 + 11);
    pen.text(floor.doors[k].name, pixel, { fill: colours.door, halo: colours.paper, isTurned: axis === 0 });
  });
}

const sidesInWords = remembered((place) => `${number(place[2])} × ${number(place[3])}`);

// Returns false if the name has no room.
function paintName(pen, facility, place, ink) {
  const [, , width, height] = pen.view.frame(boxOf(place));
  const [fitted, centre] = [fitName(facility.name, width, height, pen.measure), pen.view.pixel(centreOf(boxOf(place)))];
  if (!fitted) return false;
  const { lines, size, isTurned } = fitted;
  const [along, across] = isTurned ? [height, width] : [width, height];
  const [detail, used] = [sidesInWords(place), lines.length * size * LINE_HEIGHT];
  const hasDetail = across - used >= DETAIL_SIZE + 8 && pen.measure(detail) * DETAIL_SIZE <= along - 4;
  const top = -(used + (hasDetail ? DETAIL_SIZE + 2 : 0)) / 2;
  const style = { fill: ink, isTurned, halo: size >= HALO_FROM && facility.fill };
  for (const [k, line] of lines.entries())
    pen.text(line, centre, { ...style, size, down: top + (k + 0.55) * size * LINE_HEIGHT });
  if (hasDetail) pen.text(detail, centre, { ...style, size: DETAIL_SIZE, weight: 400, down: top + used + 7 });
  return true;
}

// On a white label, so that it is not taken for a name.
function paintNumber(pen, digits, [x, y], ink) {
  const width = NUMBER_SIZE * pen.measure(digits) + 3;
  pen.frames([[x - width / 2, y - NUMBER_SIZE / 2, width, NUMBER_SIZE]], { fill: "white", alpha: 0.85 });
  pen.text(digits, [x, y], { fill: ink, size: NUMBER_SIZE, down: 0.5 });
}

function paintPin(pen, [left, top], ink) {
  const tip = [
    [left + 4, top + 9],
    [left + 8, top + 16],
    [left + 12, top + 9],
  ];
  pen.pixelPaths([tip], { fill: ink }, true);
  pen.dot([left + 8, top + 7.5], 4.3, { fill: ink });
  pen.dot([left + 8, top + 7.5], 1.7, { fill: "white" });
}

function paintToday(pen, { plan, data: { today, colours }, chosenFacilities: chosen }) {
  const shown = [...today.places.keys()].filter((k) => today.places[k] && (today.isBeneath || chosen.has(k)));
  const outlines = shown.map((k) => boxOf(today.places[k]));
  pen.boxes(outlines, { stroke: colours.wall, dash: [4, 3], alpha: 0.8 });
  for (const k of shown.filter((each) => today.isBeneath && plan.places[each])) {
    const [from, to] = [today.places[k], plan.places[k]].map((place) => centreOf(boxOf(place)));
    const [, , width, height] = pen.view.frame(boxOf(today.places[k]));
    const fitted = fitName(plan.facilities[k].name, width, height, pen.measure);
    if (chosen.has(k)) pen.paths([[from, to]], { stroke: colours.wall, dash: [2, 4], width: 1.5 });
    if (fitted) paintPlainName(pen, fitted, from, colours.wall);
  }
}

// The exclamation mark stands on the corner, so that a narrow gap stays in sight.
function paintMark(pen, where, colour) {
  const box = boxOf(where);
  const corner = pen.view.pixel(box.slice(2));
  pen.boxes([box], { fill: colour, alpha: 0.25 });
  pen.boxes([box], { stroke: colour, width: 2, dash: [5, 3] });
  pen.dot(corner, 8, { fill: colour });
  pen.text("!", corner, { fill: "white", size: 12, down: 0.5 });
}

function paintFaults(pen, { plan, score, data: { colours, remarks } }) {
  const faulty = [...new Set(score.faults.flatMap((fault) => fault.facilities))].map((k) => endBoxes(plan)[k]);
  pen.boxes(faulty, { fill: colours.fault, alpha: 0.16 });
  pen.boxes(faulty, { stroke: colours.fault, width: 2.5 });
  for (const { where, isFault = true } of [...remarks, ...score.faults]) {
    if (where) paintMark(pen, where, isFault ? colours.fault : colours.warning);
  }
}

// Returns the indices of the facilities that show a number in place of their name.
function paintLabels(pen, standings, ink) {
  const numbered = [];
  for (const { facility, place, box, index } of standings) {
    const frame = pen.view.frame(box);
    if (facility.pin) paintPin(pen, frame, ink);
    const isNamed = paintName(pen, facility, place, ink);
    if (isNamed || Math.max(frame[2], frame[3]) < LEAST_NUMBERED) continue;
    paintNumber(pen, String(index + 1), pen.view.pixel(centreOf(box)), ink);
    numbered.push(index);
  }
  return numbered;
}

// Returns what `paintLabels` does.
export function paintPlan(pen, board) {
  const { plan, data } = board;
  const { colours } = data;
  const { visible } = pen.view;
  const shown = [...standingsIn(plan).values()].filter(({ clearZone }) => gapBetween(clearZone, visible) < 0);
  paintFloor(pen, board);
  for (const { facility, clearZone, clearances } of shown) {
    if (clearances.some(Boolean)) pen.boxes([clearZone], { fill: facility.fill, alpha: 0.2 });
  }
  paintOperatorPlaces(pen, shown, colours);
  if (data.today) paintToday(pen, board);
  if (board.showsFlows) paintTraffic(pen, board);
  for (const { facility, box } of shown) pen.boxes([box], { fill: facility.fill, stroke: colours.wall });
  paintWalls(pen, board);
  if (board.showsFlows) paintLines(pen, board);
  paintFaults(pen, board);
  paintFacilitySymbols(pen, plan, shown, colours);
  paintPartNames(pen, board);
  return paintLabels(pen, shown, colours.ink);
}

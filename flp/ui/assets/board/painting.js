// The plan itself: the floor, the facilities and their names, and what is wrong with them.

import { paintLines } from "./flows.js";
import { boxAround, boxOf, centreOf, gapBetween, grown, remembered, sidesOf } from "./geometry.js";
import { fitName, LINE_HEIGHT } from "./lettering.js";
import { surveyOf } from "./plan.js";
import { endBoxes } from "./scoring.js";
import { paintTraffic } from "./traffic.js";
import { number } from "./words.js";

const DETAIL_SIZE = 10;
const FEW_DOORS = 12; // of more, each is named only once the zoom makes it as wide as its name
const HALO_FROM = 12; // font size; a halo keeps flows from crossing a name, but hundreds slow a drag
const NUMBER_SIZE = 9;
const LEAST_NAMED = 24; // pixels, below which an obstacle goes without its name
const LEAST_NUMBERED = 9; // pixels, below which even a number has no room

function paintFloor(pen, { plan: { floor }, data }) {
  const [survey, { colours }, alpha] = [surveyOf(floor), data, data.background ? 0.6 : 1];
  pen.boxes(survey.zones, { fill: colours.zone, alpha: 0.07 });
  pen.boxes(survey.zones, { stroke: colours.zone, dash: [6, 4] });
  pen.boxes(survey.aisles, { fill: colours.aisle, alpha });
}

// Over the facilities, so that none hides a wall or a column that it stands on.
function paintWalls(pen, { plan: { floor }, data: { colours } }) {
  const survey = surveyOf(floor);
  pen.boxes(survey.obstacles, { fill: colours.wall });
  pen.paths(floor.walls, { stroke: colours.wall, width: 2.5 }, true);
  pen.boxes(survey.doors, { fill: colours.door, stroke: colours.door, width: 3 });
}

function paintPlainName(pen, { lines, size: largest, isTurned }, centre, fill) {
  const size = Math.min(largest, 12);
  lines.forEach((line, row) => {
    const down = (row + 0.5 - lines.length / 2) * size * LINE_HEIGHT;
    pen.text(line, pen.view.pixel(centre), { fill, size, weight: 400, isTurned, down });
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

function paintFaults(pen, { plan, score, data: { colours, remarks } }) {
  const faulty = [...new Set(score.faults.flatMap((fault) => fault.facilities))].map((k) => endBoxes(plan)[k]);
  pen.boxes(faulty, { fill: colours.fault, alpha: 0.16 });
  pen.boxes(faulty, { stroke: colours.fault, width: 2.5 });
  for (const { where, isFault } of remarks.filter((remark) => remark.where)) {
    const [box, colour] = [boxOf(where), isFault ? colours.fault : colours.warning];
    pen.boxes([box], { stroke: colour, width: 2, dash: [5, 3] });
    pen.dot(pen.view.pixel(centreOf(box)), 8, { fill: colour });
    pen.text("!", pen.view.pixel(centreOf(box)), { fill: "white", size: 12, down: 0.5 });
  }
}

// Returns the indices of the facilities that show a number in place of their name.
export function paintPlan(pen, board) {
  const [{ plan, data }, { visible }] = [board, pen.view];
  const [{ facilities, places }, { colours }, boxes] = [plan, data, endBoxes(plan)];
  const shown = [...places.keys()].filter((k) => boxes[k] && gapBetween(boxes[k], visible) < facilities[k].clearance);
  paintFloor(pen, board);
  for (const k of shown.filter((each) => facilities[each].clearance))
    pen.boxes([grown(boxes[k], facilities[k].clearance)], { fill: facilities[k].fill, alpha: 0.2 });
  if (data.today) paintToday(pen, board);
  if (board.showsFlows) paintTraffic(pen, board);
  for (const k of shown) pen.boxes([boxes[k]], { fill: facilities[k].fill, stroke: colours.wall });
  paintWalls(pen, board);
  if (board.showsFlows) paintLines(pen, board);
  paintFaults(pen, board);
  paintPartNames(pen, board);
  return shown.filter((k) => {
    const frame = pen.view.frame(boxes[k]);
    if (facilities[k].pin) paintPin(pen, frame, colours.ink);
    if (paintName(pen, facilities[k], places[k], colours.ink) || Math.max(frame[2], frame[3]) < LEAST_NUMBERED)
      return false;
    paintNumber(pen, String(k + 1), pen.view.pixel(centreOf(boxes[k])), colours.ink);
    return true;
  });
}

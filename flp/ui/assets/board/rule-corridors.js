// Where there are corridors, each room has a door, and a corridor meets each stair.

import { clamp, middleOfEdge, OUTWARD, remembered } from "./geometry.js";
import { surveyOf } from "./plan.js";
import { faultOf, standingsIn } from "./standing.js";
import { quoted, withUnit } from "./words.js";

const DOOR_EDGES = [1, 3, 0, 2]; // of equal walls, the first gets the door

function unitedSpans(spans, tolerance) {
  const united = [];
  for (const [low, high] of spans.toSorted((a, b) => a[0] - b[0])) {
    const last = united.at(-1);
    if (last && low <= last[1] + tolerance) last[1] = Math.max(last[1], high);
    else united.push([low, high]);
  }
  return united;
}

// The longest unbroken stretch of the box's edges that the others lie against, as { edge, length, centre }.
function longestSharedWall(box, others, tolerance) {
  let longest = { length: 0 };
  for (const edge of DOOR_EDGES) {
    const across = edge % 2;
    const along = 1 - across;
    const justOutside = box[edge] + OUTWARD[edge] * tolerance;
    const against = others.filter((other) => other[across] <= justOutside && justOutside <= other[across + 2]);
    const onEdge = (value) => clamp(value, box[along], box[along + 2]);
    const spans = against.map((other) => [onEdge(other[along]), onEdge(other[along + 2])]);
    for (const [low, high] of unitedSpans(spans, tolerance)) {
      if (high - low <= longest.length + tolerance) continue;
      longest = { edge, length: high - low, centre: middleOfEdge(box, edge).with(along, (low + high) / 2) };
    }
  }
  return longest;
}

// The wall that holds each room's door, by the room's index. A room that can have none is left out.
export const roomDoorsIn = remembered((plan) => {
  const { floor } = plan;
  const doors = new Map();
  for (const { facility, box, index } of standingsIn(plan).values()) {
    if (!facility.doorWall) continue;
    const host = standingsIn(plan).get(facility.enteredFrom);
    const wall = longestSharedWall(box, host ? [host.box] : surveyOf(floor).aisles, floor.tolerance);
    if (wall.length >= facility.doorWall - floor.tolerance) doors.set(index, wall);
  }
  return doors;
});

function* doorFaults(plan) {
  for (const room of standingsIn(plan).values()) {
    const { doorWall, enteredFrom } = room.facility;
    if (!doorWall || roomDoorsIn(plan).has(room.index)) continue;
    const lack = `has no door: it needs ${withUnit(doorWall, plan.floor.unit)} of wall on`;
    const host = standingsIn(plan).get(enteredFrom);
    if (host) yield faultOf(`${lack} ${quoted(enteredFrom)}`, room, host);
    else if (!enteredFrom) yield faultOf(`${lack} a corridor`, room);
  }
}

function* stairFaults(floor) {
  const { stairs, aisles } = surveyOf(floor);
  for (const [k, { name, place }] of floor.stairs.entries()) {
    const needed = Math.min(floor.doorWall, ...place.slice(2));
    if (longestSharedWall(stairs[k], aisles, floor.tolerance).length >= needed - floor.tolerance) continue;
    const sentence = `No corridor meets the stair ${quoted(name)} over ${withUnit(needed, floor.unit)}.`;
    yield { sentence, facilities: [], where: place };
  }
}

export function* corridorFaults(plan) {
  if (!plan.floor.doorWall || !plan.floor.aisles.length) return;
  yield* doorFaults(plan);
  yield* stairFaults(plan.floor);
}

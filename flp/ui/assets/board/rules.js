// The rules of a plan, as flp/model/plan/plan_rules.py checks them, and in its words.

import {
  axisGap,
  boxAround,
  boxesCover,
  centreOf,
  covers,
  gapBetween,
  grown,
  remembered,
  sidesOf,
} from "./geometry.js";
import { surveyOf } from "./plan.js";
import { quoted, withUnit } from "./words.js";

function* shapeBreaches({ tolerance, unit, areaTolerance }, facility, sides) {
  const matches = (wanted) => sides.every((side, k) => Math.abs(side - wanted[k]) <= tolerance);
  const [short, long] = [Math.min(...sides), Math.max(...sides)];
  const { area, maxAspect, minSide } = facility;
  if (area) {
    if (Math.abs((short * long) / area - 1) > areaTolerance)
      yield `has an area of ${+(short * long).toPrecision(7)}, and needs ${+area.toPrecision(7)}`;
    if (long > maxAspect * short + tolerance)
      yield `is ${(long / short).toFixed(2)} times as long as wide, and the limit is ${maxAspect}`;
    if (short < minSide - tolerance) yield `is ${withUnit(short, unit)} wide, and needs ${withUnit(minSide, unit)}`;
  } else if (!matches(facility.sides)) {
    if (!matches(facility.sides.toReversed()))
      yield `is ${sides.join(" × ")}, but its sides are ${facility.sides.join(" × ")}`;
    else if (!facility.rotate) yield "is turned, which it may not be";
  }
}

function isAlongWall(floor, box, clearZone) {
  const walls = surveyOf(floor)
    .walls.map(boxAround)
    .filter((wall) => Math.min(...sidesOf(wall)) <= floor.tolerance)
    .map((wall) => grown(wall, floor.tolerance));
  const sideAt = (edge) => box.with(edge, clearZone[edge]).with((edge + 2) % 4, clearZone[edge]);
  const isCovered = (side) => {
    const touching = walls.filter((wall) => gapBetween(wall, side) <= 0);
    return boxesCover(touching, side);
  };
  return [0, 1, 2, 3].map(sideAt).some(isCovered);
}

function* positionBreaches(floor, { clearance, at }, box) {
  const [{ tolerance, unit }, survey, clearZone] = [floor, surveyOf(floor), grown(box, clearance)];
  if (!covers(survey.tolerantWalls, clearZone))
    yield covers(survey.tolerantWalls, box)
      ? `is nearer than ${withUnit(clearance, unit)} to a wall`
      : "is not inside the building";
  if (!at) return;
  const named = (kind) => survey[kind].filter((_, k) => floor[kind][k].name === at);
  const [[door], zones] = [named("doors"), named("zones").map((zone) => grown(zone, tolerance))];
  if (door) {
    const [gap, reach] = [gapBetween(box, door), clearance + floor.doorReach];
    if (gap > reach + tolerance)
      yield `is ${withUnit(gap, unit)} from ${quoted(at)}, and must be within ${withUnit(reach, unit)}`;
  } else if (zones.length) {
    if (!boxesCover(zones, box)) yield `is not inside ${quoted(at)}`;
  } else if (!isAlongWall(floor, box, clearZone)) yield "has no side along an outside wall";
}

function tooNear({ tolerance, unit }, other, gap, needed) {
  if (gap < -tolerance) return `overlaps ${quoted(other)}`;
  return `is ${withUnit(Math.max(gap, 0), unit)} from ${quoted(other)}, and needs ${withUnit(needed, unit)}`;
}

function* partBreaches(floor, facility, box) {
  for (const kind of ["obstacles", "aisles", "doors"]) {
    const [needed, parts] = [kind === "obstacles" ? facility.clearance : 0, surveyOf(floor)[kind]];
    for (let k = 0; k < parts.length; k++) {
      const gap = gapBetween(box, parts[k]);
      if (gap < needed - floor.tolerance) yield tooNear(floor, floor[kind][k].name, gap, needed);
    }
  }
}

// Those that no other facility has a part in, and which a drag of another need not check again.
const ownBreaches = remembered((floor) =>
  remembered((place, facility, box) => [
    ...shapeBreaches(floor, facility, place.slice(2)),
    ...positionBreaches(floor, facility, box),
    ...partBreaches(floor, facility, box),
  ]),
);

// Each as { sentence, facilities }. `boxes` has a gap where a facility has no place; `legs` may be null.
export function faultsOf({ floor, facilities, places }, boxes, legs) {
  const faults = [];
  const add = (breach, ...involved) =>
    faults.push({ sentence: `${quoted(facilities[involved[0]].name)} ${breach}.`, facilities: involved });
  facilities.forEach((facility, i) => {
    if (!boxes[i]) return;
    for (const breach of ownBreaches(floor)(places[i], facility, boxes[i])) add(breach, i);
    for (let j = i + 1; j < facilities.length; j++) {
      if (!boxes[j]) continue;
      const gap = gapBetween(boxes[i], boxes[j]);
      const needed = Math.max(facility.clearance, facilities[j].clearance);
      if (gap < needed - floor.tolerance) add(tooNear(floor, facilities[j].name, gap, needed), i, j);
    }
    if (legs && !legs[i].isClear) add("is walled in: no side has a clear, straight way to an aisle", i);
    if (facility.pin?.some((figure, k) => Math.abs(figure - places[i][k]) > floor.tolerance))
      add("is pinned, but stands elsewhere", i);
  });
  return faults;
}

// Whether two face each other across no more than their clearance, or across an aisle.
export function areNeighbours(floor, boxes, clearances) {
  const apart = [axisGap(...boxes, 0), axisGap(...boxes, 1)];
  const wall = Math.min(floor.sharedWall, ...boxes.flatMap(sidesOf)) - floor.tolerance;
  const [gap, reach] = [Math.max(...apart), Math.max(...clearances) + floor.neighbourReach];
  const liesBetween = (strip) => {
    const sides = sidesOf(strip);
    const axis = sides[0] <= sides[1] ? 0 : 1;
    const [one, other] = boxes.map((box) => centreOf(box)[axis] > centreOf(strip)[axis]);
    const isBeside = (box, k) => gapBetween(box, strip) <= clearances[k] + floor.neighbourReach;
    return one !== other && boxes.every(isBeside) && Math.abs(gap - sides[axis]) <= 2 * reach;
  };
  return -Math.min(...apart) >= wall && (gap <= reach || surveyOf(floor).aisles.some(liesBetween));
}

// A facility, grown by its clearances, holds no other facility, no obstacle and no wall.

import { axisGap, centreOf, covers, gapBetween, grown, meets, oppositeEdge, stripBeside } from "./geometry.js";
import { surveyOf } from "./plan.js";
import { isDock } from "./rule-pins.js";
import { faultOf, standingsIn } from "./standing.js";
import { quoted, withUnit } from "./words.js";

// The box's edge from which the larger of the two gaps is measured.
function edgeTowards(box, other) {
  const axis = axisGap(box, other, 0) >= axisGap(box, other, 1) ? 0 : 1;
  return centreOf(other)[axis] > centreOf(box)[axis] ? axis + 2 : axis;
}

function tooNear({ tolerance, unit }, other, gap, needed) {
  if (gap < -tolerance) return `overlaps ${quoted(other)}`;
  return `is ${withUnit(Math.max(gap, 0), unit)} from ${quoted(other)}, and needs ${withUnit(needed, unit)}`;
}

export function* wallBreaches(floor, standing) {
  const { box, clearZone, clearances } = standing;
  const walls = surveyOf(floor).tolerantWalls;
  if (covers(walls, clearZone) || isDock(floor, standing)) return;
  if (!covers(walls, box)) {
    yield "is not inside the building";
    return;
  }
  const missed = clearances.filter((clearance, edge) => !covers(walls, stripBeside(box, edge, clearance)));
  const needed = Math.max(...(missed.length ? missed : clearances));
  yield `is nearer than ${withUnit(needed, floor.unit)} to a wall`;
}

// Whether an obstacle lies along the outline, or has a door in it.
function isPartOfWall(floor, solid) {
  const { walls, doors } = surveyOf(floor);
  const reach = grown(solid, floor.tolerance);
  return walls.some((wall) => meets(wall, reach)) || doors.some((door) => gapBetween(reach, door) <= 0);
}

export function* obstacleBreaches(floor, standing) {
  const { box, clearZone, clearances } = standing;
  const { solids, solidNames } = surveyOf(floor);
  for (let k = 0; k < solids.length; k++) {
    if (gapBetween(clearZone, solids[k]) >= -floor.tolerance) continue;
    if (isDock(floor, standing) && isPartOfWall(floor, solids[k])) continue;
    yield tooNear(floor, solidNames[k], gapBetween(box, solids[k]), clearances[edgeTowards(box, solids[k])]);
  }
}

function pairFault(floor, one, other) {
  const isInOwnZone = gapBetween(one.clearZone, other.box) < -floor.tolerance;
  const isInOthersZone = gapBetween(other.clearZone, one.box) < -floor.tolerance;
  if (!isInOwnZone && !isInOthersZone) return null;
  const edge = edgeTowards(one.box, other.box);
  const own = isInOwnZone ? one.clearances[edge] : 0;
  const others = isInOthersZone ? other.clearances[oppositeEdge(edge)] : 0;
  const gap = gapBetween(one.box, other.box);
  return faultOf(tooNear(floor, other.facility.name, gap, Math.max(own, others)), one, other);
}

export function pairFaults(plan) {
  const standings = [...standingsIn(plan).values()];
  const zones = standings.map((each) => each.clearZone);
  const faults = [];
  for (let i = 0; i < zones.length; i++) {
    for (let j = i + 1; j < zones.length; j++) {
      if (gapBetween(zones[i], zones[j]) < 0) faults.push(pairFault(plan.floor, standings[i], standings[j]));
    }
  }
  return faults.filter(Boolean);
}

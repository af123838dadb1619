// “Must be at”: inside a zone, beside a door, or along an outside wall.

import { boxAround, boxesCover, EDGES, gapBetween, grown, oppositeEdge, sidesOf } from "./geometry.js";
import { surveyOf } from "./plan.js";
import { isDock } from "./rule-pins.js";
import { quoted, withUnit } from "./words.js";

function isAlongWall(floor, { box, clearZone }) {
  const walls = surveyOf(floor)
    .walls.map(boxAround)
    .filter((wall) => Math.min(...sidesOf(wall)) <= floor.tolerance)
    .map((wall) => grown(wall, floor.tolerance));
  return EDGES.some((edge) => {
    const side = box.with(edge, clearZone[edge]).with(oppositeEdge(edge), clearZone[edge]);
    const touching = walls.filter((wall) => gapBetween(wall, side) <= 0);
    return boxesCover(touching, side);
  });
}

function* doorBreaches({ doorReach, tolerance, unit }, { facility, box, clearZone }, door) {
  const excess = gapBetween(clearZone, door) - doorReach;
  if (excess <= tolerance) return;
  const gap = gapBetween(box, door);
  yield `is ${withUnit(gap, unit)} from ${quoted(facility.at)}, and must be within ${withUnit(gap - excess, unit)}`;
}

export function* locationBreaches(floor, standing) {
  const { at } = standing.facility;
  if (!at) return;
  const named = (kind) => surveyOf(floor)[kind].filter((_, k) => floor[kind][k].name === at);
  const [door] = named("doors");
  const zones = named("zones").map((zone) => grown(zone, floor.tolerance));
  if (door) {
    yield* doorBreaches(floor, standing, door);
  } else if (zones.length) {
    if (!boxesCover(zones, standing.box)) yield `is not inside ${quoted(at)}`;
  } else if (!isDock(floor, standing) && !isAlongWall(floor, standing)) {
    yield "has no side along an outside wall";
  }
}

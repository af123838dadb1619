// What lies under the pointer, and the handles by which a selected room, part or outline is reshaped.

import { AXES, boxOf, centreOf, clamp, contains, edgesOf, gapBetween, grown, least, nearestOn } from "./geometry.js";
import { placeOf, rounded, sidesOf, straight } from "./geometry.js";
import { itemsOf, placeOfItem } from "./plan.js";

// The smallest item at a point. A zone and the outline are picked by their edges. `reach` is a length.
export function itemAt(plan, kinds, point, reach) {
  const dot = [...point, ...point];
  const isHit = (item, margin) => {
    if (item.kind === "building")
      return edgesOf(plan.floor.building[item.index]).some((wall) => straight(nearestOn(wall, point), point) <= margin);
    const place = placeOfItem(plan, item);
    if (!place || gapBetween(boxOf(place), dot) > margin) return false;
    return item.kind !== "zones" || !contains(grown(boxOf(place), -reach), dot);
  };
  const items = kinds.flatMap((kind) => itemsOf(plan, kind));
  const smallest = (margin) =>
    least(
      items.filter((item) => isHit(item, margin)),
      (item) => placeOfItem(plan, item)[2] * placeOfItem(plan, item)[3],
    );
  return smallest(0) ?? smallest(reach);
}

// The sides of a room whose side along `axis` is given. Its other side stays, if its area may be what results.
export function roomSides(floor, { area }, sides, axis, side) {
  const other = clamp(sides[1 - axis], area / side, (area * (1 + floor.mostGrowth)) / side);
  return axis ? [other, side] : [side, other];
}

// `pulls` is -1, 0 or 1 for each axis: the edge that the handle moves. The opposite one stays.
function pulledRoom(floor, room, box, pulls, point) {
  const { area, maxAspect, minSide } = room;
  const wanted = AXES.map((k) => Math.max(pulls[k] > 0 ? point[k] - box[k] : box[k + 2] - point[k], 1e-9));
  const axis = pulls[0] ? 0 : 1;
  const side = pulls[0] && pulls[1] ? Math.sqrt((area * wanted[0]) / wanted[1]) : wanted[axis];
  const shortest = Math.max(minSide, Math.sqrt(area / maxAspect));
  const sides = roomSides(floor, room, sidesOf(box), axis, clamp(side, shortest, area / shortest));
  const lowEdge = (k) => {
    if (pulls[k] > 0) return box[k];
    if (pulls[k] < 0) return box[k + 2] - sides[k];
    return centreOf(box)[k] - sides[k] / 2;
  };
  return [...AXES.map(lowEdge).map(rounded), ...sides];
}

function pulledPart(box, pulls, point) {
  const pulled = [...box];
  for (const axis of AXES.filter((k) => pulls[k])) pulled[pulls[axis] > 0 ? axis + 2 : axis] = point[axis];
  return pulled[0] < pulled[2] && pulled[1] < pulled[3] ? placeOf(pulled) : null;
}

function resizingCursor([x, y]) {
  if (!x) return "ns-resize";
  if (!y) return "ew-resize";
  return x === y ? "nesw-resize" : "nwse-resize";
}

function boxHandles(box, pulled) {
  const all = [-1, 0, 1].flatMap((x) => [-1, 0, 1].map((y) => [x, y])).filter(([x, y]) => x || y);
  return all.map((pulls) => ({
    at: AXES.map((k) => [box[k], centreOf(box)[k], box[k + 2]][pulls[k] + 1]),
    cursor: resizingCursor(pulls),
    shapeFor: (point) => pulled(box, pulls, point),
  }));
}

// Square corners stay square, unless the corner is pulled `freely`.
function ringHandles(ring) {
  const count = ring.length;
  const corners = ring.map((at, k) => {
    const follows = (other, axis) =>
      [1, count - 1].includes((other - k + count) % count) && ring[other][axis] === at[axis];
    const shapeFor = (point, freely) =>
      ring.map((old, j) => (j === k ? point : AXES.map((axis) => (!freely && follows(j, axis) ? point : old)[axis])));
    return { at, corner: k, cursor: "move", shapeFor };
  });
  const walls = edgesOf(ring).map(([start, end], k) => {
    const at = centreOf([...start, ...end]);
    const isFixed = (axis) => start[1 - axis] === end[1 - axis];
    const moved = (old, point) =>
      AXES.map((axis) => (isFixed(axis) ? old[axis] : rounded(old[axis] + point[axis] - at[axis])));
    const shapeFor = (point) => ring.map((old, j) => (j === k || j === (k + 1) % count ? moved(old, point) : old));
    const pulls = AXES.map((axis) => (isFixed(axis) ? 0 : 1));
    return { at, wall: k, cursor: pulls.every(Boolean) ? "move" : resizingCursor(pulls), shapeFor };
  });
  return [...corners, ...walls];
}

// Each is { at, cursor, shapeFor(point) }. A machine keeps its sides, and so has none.
export function handlesOf(plan, item) {
  const place = placeOfItem(plan, item);
  if (!place) return [];
  if (item.kind === "building") return ringHandles(plan.floor.building[item.index]);
  if (item.kind !== "facility") return boxHandles(boxOf(place), pulledPart);
  const facility = plan.facilities[item.index];
  if (!facility.area || facility.pin) return [];
  return boxHandles(boxOf(place), (...pull) => pulledRoom(plan.floor, facility, ...pull));
}

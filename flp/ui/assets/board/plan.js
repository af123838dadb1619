// What the board shows: the server's plan, with the edits that it has not answered yet laid over it.
// A plan and its parts are never changed in place. An item is { kind, index }, where the kind is
// "facility", "building" (a piece of the outline) or one of PART_KINDS.

import { boxAround, boxOf, edgesOf, placeOf, remembered, rounded } from "./geometry.js";

export const PART_KINDS = ["zones", "aisles", "obstacles", "doors"];

export const isSameItem = (one, other) => one.kind === other.kind && one.index === other.index;

// Boxes and edges, worked out once for each floor.
export const surveyOf = remembered((floor) => ({
  ...Object.fromEntries(PART_KINDS.map((kind) => [kind, floor[kind].map((part) => boxOf(part.place))])),
  walls: floor.walls.flatMap(edgesOf),
  tolerantWalls: floor.tolerantWalls.flatMap(edgesOf),
}));

export function itemsOf(plan, kind) {
  return (kind === "facility" ? plan.places : plan.floor[kind]).map((_, index) => ({ kind, index }));
}

// Undefined for what is gone, or has no place yet.
export function placeOfItem(plan, { kind, index }) {
  if (kind === "facility") return plan.places[index] ?? undefined;
  const part = plan.floor[kind][index];
  return part && (kind === "building" ? placeOf(boxAround(part)) : part.place);
}

export function nameOfItem(plan, { kind, index }) {
  if (kind === "building") return plan.floor.building.length > 1 ? `Outline, piece ${index + 1}` : "Outline";
  return (kind === "facility" ? plan.facilities : plan.floor[kind])[index].name;
}

// The entry of a "change" edit that gives an item a new shape; null removes it.
export const reshaping = (plan, item, shape) => ({ ...item, name: nameOfItem(plan, item), shape });

// As `reshaping`, from a place. A piece of the outline is stretched to fill it.
export function placing(plan, item, place) {
  if (item.kind !== "building") return reshaping(plan, item, place);
  const before = placeOfItem(plan, item);
  const stretched = (value, k) => rounded(place[k] + ((value - before[k]) * place[k + 2]) / before[k + 2]);
  const ring = plan.floor.building[item.index].map((corner) => corner.map(stretched));
  return reshaping(plan, item, ring);
}

const withPieces = (floor, building) => ({ ...floor, building, walls: building });

function withChanges(plan, { changes }) {
  let { floor, places } = plan;
  for (const kind of new Set(changes.map((change) => change.kind))) {
    const shapes = new Map(changes.filter((each) => each.kind === kind).map((each) => [each.index, each.shape]));
    const changed = (list, make) => list.map((old, k) => (shapes.has(k) ? make(shapes.get(k), old) : old));
    if (kind === "facility") places = changed(places, (place) => place);
    else if (kind === "building") floor = withPieces(floor, changed(floor.building, (ring) => ring).filter(Boolean));
    else floor = { ...floor, [kind]: changed(floor[kind], (place, old) => place && { ...old, place }).filter(Boolean) };
  }
  return { ...plan, floor, places };
}

function withAdded(plan, { kind, places }) {
  const parts = [...plan.floor[kind], ...places.map((place) => ({ name: "", place }))];
  return { ...plan, floor: { ...plan.floor, [kind]: parts } };
}

function withOutline(plan, { ring, adds }) {
  return { ...plan, floor: withPieces(plan.floor, adds ? [...plan.floor.building, ring] : [ring]) };
}

function withPins(plan, { names, pinned }) {
  const pin = (each, k) => (names.includes(each.name) ? { ...each, pin: pinned ? plan.places[k] : null } : each);
  return { ...plan, facilities: plan.facilities.map(pin) };
}

const FORESEEN = { change: withChanges, add: withAdded, outline: withOutline, pin: withPins };

export const withEdit = (plan, edit) => FORESEEN[edit.do]?.(plan, edit) ?? plan;

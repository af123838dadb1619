// What the board shows: the server's plan, with the edits that it has not answered yet laid over it.
// A plan and its parts are never changed in place. An item is { kind, index }, where the kind is
// "facility", "building" (a piece of the outline) or one of PART_KINDS.

import { boxAround, boxOf, edgesOf, placeOf, remembered, rounded } from "./geometry.js";

export const PART_KINDS = ["zones", "aisles", "obstacles", "stairs", "doors"];
export const DIRECTIONS = ["west", "south", "east", "north"]; // in the order of a box's edges

// The two in which an aisle of that shape can run.
export const directionsAlong = ([, , width, length]) => (width >= length ? ["east", "west"] : ["north", "south"]);

export const isSameItem = (one, other) => one.kind === other.kind && one.index === other.index;

// Boxes and edges, worked out once for each floor.
export const surveyOf = remembered((floor) => ({
  ...Object.fromEntries(PART_KINDS.map((kind) => [kind, floor[kind].map((part) => boxOf(part.place))])),
  solids: [...floor.obstacles, ...floor.stairs].map((part) => boxOf(part.place)),
  solidNames: [...floor.obstacles, ...floor.stairs].map((part) => part.name),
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

// The entry of a "change" edit that gives an item a new shape; null removes it. A facility keeps its rotation.
export function reshaping(plan, item, shape) {
  const change = { ...item, name: nameOfItem(plan, item), shape };
  return item.kind === "facility" ? { ...change, rotation: plan.rotations[item.index] } : change;
}

// As `reshaping`, from a place. A piece of the outline is stretched to fill it.
export function placing(plan, item, place) {
  if (item.kind !== "building") return reshaping(plan, item, place);
  const before = placeOfItem(plan, item);
  const stretched = (value, k) => rounded(place[k] + ((value - before[k]) * place[k + 2]) / before[k + 2]);
  const ring = plan.floor.building[item.index].map((corner) => corner.map(stretched));
  return reshaping(plan, item, ring);
}

const withPieces = (floor, building) => ({ ...floor, building, walls: building });

// `make` gets an entry's change, and the entry.
function changedList(list, changes, make) {
  const changeAt = new Map(changes.map((change) => [change.index, change]));
  return list.map((old, index) => (changeAt.has(index) ? make(changeAt.get(index), old) : old));
}

function withKindChanged(plan, kind, changes) {
  const { floor } = plan;
  if (kind === "facility") {
    const places = changedList(plan.places, changes, ({ shape }) => shape);
    const rotations = changedList(plan.rotations, changes, ({ shape, rotation }) => (shape ? rotation : 0));
    return { ...plan, places, rotations };
  }
  if (kind === "building") {
    const pieces = changedList(floor.building, changes, ({ shape }) => shape);
    return { ...plan, floor: withPieces(floor, pieces.filter(Boolean)) };
  }
  const parts = changedList(floor[kind], changes, ({ shape }, old) => shape && { ...old, place: shape });
  return { ...plan, floor: { ...floor, [kind]: parts.filter(Boolean) } };
}

function withChanges(plan, { changes }) {
  let changed = plan;
  for (const kind of new Set(changes.map((change) => change.kind))) {
    const own = changes.filter((change) => change.kind === kind);
    changed = withKindChanged(changed, kind, own);
  }
  return changed;
}

function withOneWay(plan, { index, to }) {
  const aisles = changedList(plan.floor.aisles, [{ index }], (_, aisle) => ({ ...aisle, oneWay: to }));
  return { ...plan, floor: { ...plan.floor, aisles } };
}

function withAdded(plan, { kind, places }) {
  const parts = [...plan.floor[kind], ...places.map((place) => ({ name: "", place }))];
  return { ...plan, floor: { ...plan.floor, [kind]: parts } };
}

function withOutline(plan, { ring, adds }) {
  return { ...plan, floor: withPieces(plan.floor, adds ? [...plan.floor.building, ring] : [ring]) };
}

function withPins(plan, { names, pinned }) {
  const facilities = plan.facilities.map((facility, k) => {
    if (!names.includes(facility.name)) return facility;
    return { ...facility, pin: pinned ? plan.places[k] : null, pinRotation: plan.rotations[k] };
  });
  return { ...plan, facilities };
}

const FORESEEN = { change: withChanges, add: withAdded, outline: withOutline, pin: withPins, one_way: withOneWay };

export const withEdit = (plan, edit) => FORESEEN[edit.do]?.(plan, edit) ?? plan;

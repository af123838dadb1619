// A pinned facility stands on its pin, and is turned as that is.

import { gapBetween, meets } from "./geometry.js";
import { surveyOf } from "./plan.js";
import { number, sidesWithUnit } from "./words.js";

function isOnPin({ tolerance }, { facility: { pin }, place }) {
  return Boolean(pin) && pin.every((figure, k) => Math.abs(figure - place[k]) <= tolerance);
}

// What is pinned through an outside wall, or over a door, belongs to the building.
export function isDock(floor, standing) {
  if (!isOnPin(floor, standing)) return false;
  const { tolerantWalls, doors } = surveyOf(floor);
  const isInWall = tolerantWalls.some((wall) => meets(wall, standing.box));
  return isInWall || doors.some((door) => gapBetween(standing.box, door) < -floor.tolerance);
}

export function* pinBreaches(floor, standing) {
  const { pin, pinRotation } = standing.facility;
  if (!pin || (isOnPin(floor, standing) && pinRotation === standing.rotation)) return;
  const [x, y, width, length] = pin;
  const centre = `x = ${number(x + width / 2)}, y = ${number(y + length / 2)}`;
  const turned = pinRotation ? `, turned ${pinRotation}°` : "";
  yield `is pinned to ${centre} (${sidesWithUnit([width, length], floor.unit)}${turned}), but stands elsewhere`;
}

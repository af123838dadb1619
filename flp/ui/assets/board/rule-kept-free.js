// Nothing stands on an aisle or a door, and no aisle runs through an operator's place.

import { gapBetween } from "./geometry.js";
import { surveyOf } from "./plan.js";
import { isDock } from "./rule-pins.js";
import { quoted } from "./words.js";

export function* keptFreeBreaches(floor, standing) {
  const { box, operatorPlace } = standing;
  const { aisles, doors } = surveyOf(floor);
  const overlap = (one, other) => gapBetween(one, other) < -floor.tolerance;
  for (const [k, aisle] of aisles.entries()) {
    if (overlap(box, aisle)) {
      yield `overlaps ${quoted(floor.aisles[k].name)}`;
    } else if (operatorPlace && overlap(operatorPlace, aisle)) {
      yield `has its operator's place in ${quoted(floor.aisles[k].name)}`;
    }
  }
  for (const [k, door] of doors.entries()) {
    if (overlap(box, door) && !isDock(floor, standing)) yield `overlaps ${quoted(floor.doors[k].name)}`;
  }
}

// Which facilities are next to each other, as flp/model/plan/neighbours.py has it.

import { axisGap, centreOf, gapBetween, sidesOf } from "./geometry.js";
import { surveyOf } from "./plan.js";

// Whether two face each other across no more than their clearance, or across an aisle.
export function areNeighbours(floor, boxes, clearances) {
  const apart = [axisGap(...boxes, 0), axisGap(...boxes, 1)];
  const wall = Math.min(floor.sharedWall, ...boxes.flatMap(sidesOf)) - floor.tolerance;
  const gap = Math.max(...apart);
  const reach = Math.max(...clearances) + floor.neighbourReach;
  const liesBetween = (strip) => {
    const sides = sidesOf(strip);
    const axis = sides[0] <= sides[1] ? 0 : 1;
    const [one, other] = boxes.map((box) => centreOf(box)[axis] > centreOf(strip)[axis]);
    const isBeside = (box, k) => gapBetween(box, strip) <= clearances[k] + floor.neighbourReach;
    return one !== other && boxes.every(isBeside) && Math.abs(gap - sides[axis]) <= 2 * reach;
  };
  const areOpposite = -Math.min(...apart) >= wall;
  return areOpposite && (gap <= reach || surveyOf(floor).aisles.some(liesBetween));
}

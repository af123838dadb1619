// The rules of a plan, as flp/model/plan/rules/ checks them, and in its words. Each kind has a file.

import { remembered } from "./geometry.js";
import { obstacleBreaches, pairFaults, wallBreaches } from "./rule-clearance.js";
import { corridorFaults } from "./rule-corridors.js";
import { gapFaults } from "./rule-gaps.js";
import { keptFreeBreaches } from "./rule-kept-free.js";
import { locationBreaches } from "./rule-location.js";
import { pinBreaches } from "./rule-pins.js";
import { copyFaults, shapeBreaches } from "./rule-shape.js";
import { faultOf, standingsIn } from "./standing.js";

// No other facility has a part in these, so a drag of another need not check them again.
const OWN_RULES = [shapeBreaches, wallBreaches, obstacleBreaches, locationBreaches, keptFreeBreaches, pinBreaches];
const SHARED_RULES = [copyFaults, pairFaults, gapFaults, corridorFaults];

const ownFaultsOn = remembered((floor) =>
  remembered((standing) => {
    const breaches = OWN_RULES.flatMap((rule) => [...rule(floor, standing)]);
    return breaches.map((breach) => faultOf(breach, standing));
  }),
);

// Each as { sentence, facilities, where }. Whether there is a way to each facility is not among them.
export function faultsOf(plan) {
  const own = [...standingsIn(plan).values()].flatMap((standing) => ownFaultsOn(plan.floor)(standing));
  return [...own, ...SHARED_RULES.flatMap((rule) => [...rule(plan)])];
}

// A machine keeps its sides. A room keeps its area, within its limits on shape, and its copies' sides.

import { faultOf, standingsIn } from "./standing.js";
import { quoted, sidesWithUnit, withDecimals, withDigits, withUnit } from "./words.js";

const AREA_DIGITS = 7;
const SIDE_DIGITS = 6;

const sidesMatch = (sides, wanted, tolerance) => sides.every((side, k) => Math.abs(side - wanted[k]) <= tolerance);
const shortAndLong = ([, , width, length]) => [Math.min(width, length), Math.max(width, length)];

function* roomBreaches({ tolerance, unit, areaTolerance, mostGrowth }, { facility, place }) {
  const [short, long] = shortAndLong(place);
  const growth = (short * long) / facility.area - 1;
  const isTooLarge = growth > mostGrowth + areaTolerance;
  const hasArea = () => `has an area of ${withDigits(short * long, AREA_DIGITS)}`;
  if (isTooLarge && mostGrowth) {
    yield `${hasArea()}, and may have ${withDigits(facility.area * (1 + mostGrowth), AREA_DIGITS)} at most`;
  } else if (isTooLarge || growth < -areaTolerance) {
    yield `${hasArea()}, and needs ${withDigits(facility.area, AREA_DIGITS)}`;
  }
  if (long > facility.maxAspect * short + tolerance) {
    const limit = withDigits(facility.maxAspect, SIDE_DIGITS);
    yield `is ${withDecimals(long / short, 2)} times as long as wide, and the limit is ${limit}`;
  }
  if (short < facility.minSide - tolerance) {
    yield `is ${withUnit(short, unit)} wide, and needs ${withUnit(facility.minSide, unit)}`;
  }
}

function* machineBreaches({ tolerance }, { facility, place }) {
  const sides = place.slice(2);
  if (sidesMatch(sides, facility.sides, tolerance)) return;
  const inWords = (both) => both.map((side) => withDigits(side, SIDE_DIGITS)).join(" × ");
  if (!sidesMatch(sides, facility.sides.toReversed(), tolerance)) {
    yield `is ${inWords(sides)}, but its sides are ${inWords(facility.sides)}`;
  } else if (!facility.rotate) {
    yield "is turned, which it may not be";
  }
}

export function shapeBreaches(floor, standing) {
  return standing.facility.area ? roomBreaches(floor, standing) : machineBreaches(floor, standing);
}

export function* copyFaults(plan) {
  const { copies, tolerance, unit } = plan.floor;
  for (const names of copies) {
    const [first, ...others] = names.map((name) => standingsIn(plan).get(name)).filter(Boolean);
    for (const copy of others) {
      const sides = shortAndLong(copy.place);
      const wanted = shortAndLong(first.place);
      if (sidesMatch(sides, wanted, tolerance)) continue;
      const other = `its copy ${quoted(first.facility.name)} is ${sidesWithUnit(wanted, unit)}`;
      yield faultOf(`is ${sidesWithUnit(sides, unit)}, but ${other}`, copy, first);
    }
  }
}

// Least and greatest gaps. The far end of one is a facility, or the fixed `boxes` of a door or a zone.

import { axisGap } from "./geometry.js";
import { faultOf, standingsIn } from "./standing.js";
import { quoted, withUnit } from "./words.js";

const straightGap = (a, b) => Math.hypot(Math.max(axisGap(a, b, 0), 0), Math.max(axisGap(a, b, 1), 0));

// Empty where the length is within its bounds.
function missedBound({ tolerance, unit }, gap, length) {
  if (length < gap.least - tolerance) return `at least ${withUnit(gap.least, unit)} away`;
  if (gap.most !== null && length > gap.most + tolerance) return `within ${withUnit(gap.most, unit)}`;
  return "";
}

export function* gapFaults(plan) {
  const { floor } = plan;
  for (const gap of floor.gaps) {
    const names = gap.boxes ? [gap.facility] : [gap.facility, gap.other];
    const ends = names.map((name) => standingsIn(plan).get(name));
    if (!ends.every(Boolean)) continue;
    const farBoxes = gap.boxes ?? [ends[1].box];
    const length = Math.min(...farBoxes.map((box) => straightGap(ends[0].box, box)));
    const bound = missedBound(floor, gap, length);
    if (!bound) continue;
    yield faultOf(`is ${withUnit(length, floor.unit)} from ${quoted(gap.other)}, and must be ${bound}`, ...ends);
  }
}

// The cost under the metric `travel`, estimated while the server has not seen a plan. A trip goes from side
// to side, directly or along the aisles, and through whatever stands in its way.

import { boxOf, centreOf, manhattan, middleOfEdge, remembered } from "./geometry.js";
import { networkOf } from "./routes.js";
import { standingsIn } from "./standing.js";

function stopAt(floor, point) {
  return floor.network ? networkOf(floor.network).nearestLeg([...point, ...point]) : { start: point };
}

const stopsOn = remembered((floor) =>
  remembered(({ box, edgesIn, edgesOut }) => {
    const stopsAt = (edges) => edges.map((edge) => stopAt(floor, middleOfEdge(box, edge)));
    return { arriving: stopsAt(edgesIn), leaving: stopsAt(edgesOut) };
  }),
);

function stopsOf(plan, end) {
  const facility = plan.facilities[end];
  if (facility) return stopsOn(plan.floor)(standingsIn(plan).get(facility.name));
  const door = plan.ends[end - plan.facilities.length];
  const stops = [stopAt(plan.floor, centreOf(boxOf(door)))];
  return { arriving: stops, leaving: stops };
}

// The length of the way that a driver prefers, for whom a metre off the aisles counts several times.
function tripLength(plan, source, target) {
  const { network, offAisleFactor } = plan.floor;
  let best = { effort: Infinity };
  const consider = (offAisles, onAisles) => {
    const effort = offAisleFactor * offAisles + onAisles;
    if (effort < best.effort) best = { effort, length: offAisles + onAisles };
  };
  for (const from of stopsOf(plan, source).leaving) {
    for (const to of stopsOf(plan, target).arriving) {
      consider(manhattan(from.start, to.start), 0);
      if (!network) continue;
      const legs = manhattan(from.start, from.foot) + manhattan(to.foot, to.start);
      consider(legs, networkOf(network).between(from, to).length);
    }
  }
  return best.length;
}

const roughCost = remembered((plan) =>
  plan.flows.reduce((sum, [source, target, weight]) => sum + weight * tripLength(plan, source, target), 0),
);

// The server's cost of the plan that it has `measured`, with the estimated change from that one to this.
export function estimatedCost(plan, measured) {
  if (measured.score.cost === null) return roughCost(plan);
  return Math.max(0, measured.score.cost + roughCost(plan) - roughCost(measured.plan));
}

// A plan's cost, broken rules and wishes, worked out in the browser while the server has not seen it.
// Flows and wishes number their ends: the facilities first, and then the doors of `plan.ends`.

import { boxOf, centreOf, manhattan, remembered, straight } from "./geometry.js";
import { bandsOf, legOf, networkOf } from "./routes.js";
import { areNeighbours, faultsOf } from "./rules.js";

const knownBox = remembered(boxOf); // the same box for the same place, so that its legs are remembered too

export const endBoxes = remembered((plan) => [...plan.places, ...plan.ends].map((place) => place && knownBox(place)));

const legsOf = remembered((plan) => {
  const [{ floor, places }, boxes] = [plan, endBoxes(plan)];
  if (!floor.network) return null;
  const standing = boxes.slice(0, places.length).filter(Boolean);
  const doorLeg = (box) => networkOf(floor.network).nearestLeg([...centreOf(box), ...centreOf(box)]);
  return boxes.map((box, k) => box && (k < places.length ? legOf(floor, box, standing) : doorLeg(box)));
});

function costOf(plan) {
  const legs = legsOf(plan);
  const ends = legs ?? endBoxes(plan).map(centreOf);
  const network = legs && networkOf(plan.floor.network);
  const direct = plan.floor.metric === "euclidean" ? straight : manhattan;
  const distance = network ? network.distance.bind(network) : direct;
  return plan.flows.reduce((sum, [from, to, weight]) => sum + weight * distance(ends[from], ends[to]), 0);
}

function isMet(plan, [first, second, letter]) {
  const boxes = [first, second].map((end) => endBoxes(plan)[end]);
  const clearances = [first, second].map((end) => plan.facilities[end]?.clearance ?? 0);
  return areNeighbours(plan.floor, boxes, clearances) !== (letter === "X");
}

// As the server's `score`: the cost is null, and no wish is judged, until every facility has a place.
export const scoreOf = remembered((plan) => {
  const isWhole = plan.places.every(Boolean);
  return {
    cost: isWhole ? costOf(plan) : null,
    faults: faultsOf(plan, endBoxes(plan), legsOf(plan)),
    met: isWhole ? plan.wishes.map((wish) => isMet(plan, wish)) : [],
  };
});

// The traffic to and from a set of facilities alone.
export function bandsFor(plan, chosen) {
  const [legs, network] = [legsOf(plan), networkOf(plan.floor.network)];
  const counts = ([from, to, weight]) => weight > 0 && legs[from] && legs[to] && (chosen.has(from) || chosen.has(to));
  const routeOf = ([from, to, weight]) => ({ points: network.route(legs[from], legs[to]), weight });
  return bandsOf(plan.flows.filter(counts).map(routeOf));
}

// A plan's cost, broken rules and wishes, worked out in the browser while the server has not seen it.
// Flows and wishes number their ends: the facilities first, and then the doors of `plan.ends`.

import { estimatedCost } from "./estimate.js";
import { centreOf, manhattan, remembered, straight } from "./geometry.js";
import { areNeighbours } from "./neighbours.js";
import { bandsOf, legOf, networkOf } from "./routes.js";
import { faultsOf } from "./rules.js";
import { faultOf, knownBox, standingsIn } from "./standing.js";

const WALLED_IN = "is walled in: no side has a clear, straight way to an aisle";

export const endBoxes = remembered((plan) => [...plan.places, ...plan.ends].map((place) => place && knownBox(place)));

const legsOf = remembered((plan) => {
  const { floor, places } = plan;
  const facilities = endBoxes(plan).slice(0, places.length);
  const doors = endBoxes(plan).slice(places.length).map(centreOf);
  const placed = facilities.filter(Boolean);
  return [
    ...facilities.map((box) => box && legOf(floor, box, placed)),
    ...doors.map((centre) => networkOf(floor.network).nearestLeg([...centre, ...centre])),
  ];
});

// A function of two ends.
function distancesIn(plan) {
  if (plan.floor.network) {
    const network = networkOf(plan.floor.network);
    const legs = legsOf(plan);
    return (from, to) => network.distance(legs[from], legs[to]);
  }
  const centres = endBoxes(plan).map(centreOf);
  const measure = plan.floor.metric === "euclidean" ? straight : manhattan;
  return (from, to) => measure(centres[from], centres[to]);
}

function costOf(plan) {
  const distance = distancesIn(plan);
  return plan.flows.reduce((sum, [from, to, weight]) => sum + weight * distance(from, to), 0);
}

function walledInFaults(plan) {
  if (!plan.floor.network) return [];
  const walledIn = [...standingsIn(plan).values()].filter(({ index }) => !legsOf(plan)[index].isClear);
  return walledIn.map((standing) => faultOf(WALLED_IN, standing));
}

function isMet(plan, [first, second, letter]) {
  const boxes = [first, second].map((end) => endBoxes(plan)[end]);
  const clearances = [first, second].map((end) => plan.facilities[end]?.clearance ?? 0);
  return areNeighbours(plan.floor, boxes, clearances) !== (letter === "X");
}

// As the server's `score`: the cost is null, and no wish is judged, until every facility has a place.
// `measured` is the server's last plan and score. Only the server finds a vehicle's way, or a walk.
export const scoreOf = remembered((plan, measured) => {
  const isWhole = plan.places.every(Boolean);
  if (plan.floor.metric === "travel") {
    return {
      cost: isWhole ? estimatedCost(plan, measured) : null,
      faults: faultsOf(plan),
      met: isWhole ? measured.score.met : [],
      isEstimate: true,
    };
  }
  return {
    cost: isWhole ? costOf(plan) : null,
    faults: [...faultsOf(plan), ...walledInFaults(plan)],
    met: isWhole ? plan.wishes.map((wish) => isMet(plan, wish)) : [],
  };
});

// Along the aisles: the traffic to and from a set of facilities alone.
export function bandsFor(plan, chosen) {
  const legs = legsOf(plan);
  const network = networkOf(plan.floor.network);
  const counts = ([from, to, weight]) => weight > 0 && legs[from] && legs[to] && (chosen.has(from) || chosen.has(to));
  const routeOf = ([from, to, weight]) => ({ points: network.route(legs[from], legs[to]), weight });
  return bandsOf(plan.flows.filter(counts).map(routeOf));
}

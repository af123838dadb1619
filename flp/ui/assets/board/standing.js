// How each facility stands, as flp/model/plan/arrangement.py works it out: what rules and symbols start from.
// An edge is 0 for west, 1 for south, 2 for east and 3 for north. A machine's own sides have the same numbers
// at a rotation of 0.

import { boxOf, EDGES, OUTWARD, remembered, stripBeside } from "./geometry.js";

export const ROTATIONS = [0, 90, 180, 270];
const QUARTER_TURN = 90;
const HALF_TURN = 180;
const FULL_TURN = 360;
const FRONT = 1;

const edgeOf = (side, rotation) => (side + rotation / QUARTER_TURN) % 4;
export const frontEdge = (rotation) => edgeOf(FRONT, rotation);
export const isCrosswise = (rotation) => rotation % HALF_TURN !== 0;

// After a quarter turn. Without a front, a second one brings a machine back, so that it does not count as moved.
export function nextRotation(facility, rotation) {
  if (facility.area) return 0;
  if (!facility.hasFront && isCrosswise(rotation)) return rotation - QUARTER_TURN;
  return (rotation + QUARTER_TURN) % FULL_TURN;
}

// The same box for the same place, so that all that follows from it is remembered too.
export const knownBox = remembered(boxOf);

// A turn always makes a new place, so the rotation needs no key of its own.
const standingOf = remembered((facility, index) =>
  remembered((place, rotation) => {
    const box = knownBox(place);
    const clearances = EDGES.map((edge) => facility.clearances[edgeOf(edge, FULL_TURN - rotation)]);
    const front = frontEdge(rotation);
    return {
      index,
      facility,
      place,
      rotation,
      box,
      clearances,
      clearZone: box.map((value, edge) => value + OUTWARD[edge] * clearances[edge]),
      front,
      operatorPlace: facility.operatorDepth ? stripBeside(box, front, facility.operatorDepth) : null,
      edgesIn: facility.sidesIn.map((side) => edgeOf(side, rotation)),
      edgesOut: facility.sidesOut.map((side) => edgeOf(side, rotation)),
    };
  }),
);

// By the name of each facility that has a place.
export const standingsIn = remembered(({ facilities, places, rotations }) => {
  const standings = new Map();
  facilities.forEach((facility, index) => {
    if (places[index]) standings.set(facility.name, standingOf(facility, index)(places[index], rotations[index]));
  });
  return standings;
});

// A broken rule. `breach` completes a sentence whose subject is the first facility.
export function faultOf(breach, ...standings) {
  const sentence = `“${standings[0].facility.name}” ${breach}.`;
  return { sentence, facilities: standings.map((each) => each.index), where: null };
}

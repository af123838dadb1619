// Access legs and shortest ways along the aisles, as flp/model/plan/travel/ defines them.
// The server sends the network of centre lines, since moving a facility does not change it.

import { axisGap, boxAround, centreOf, covers, least, manhattan, nearestIn, remembered } from "./geometry.js";
import { surveyOf } from "./plan.js";

// The axis and direction of each side's leg. Of equal legs, the first counts.
const LEG_SIDES = [
  [1, -1],
  [1, 1],
  [0, -1],
  [0, 1],
];

// How far a ray runs to the first box, and which that is. Boxes count as larger by `slack`.
function castRay(start, axis, direction, boxes, slack) {
  const [along, across] = [start[axis], start[1 - axis]];
  const [near, far] = direction > 0 ? [axis, axis + 2] : [axis + 2, axis];
  const hit = { length: Infinity, index: 0 };
  for (let index = 0; index < boxes.length; index++) {
    const box = boxes[index];
    if (across < box[1 - axis] - slack || across > box[3 - axis] + slack) continue;
    if (direction * (box[far] - along) < -slack) continue;
    const length = Math.max(direction * (box[near] - along) - Math.min(slack, 0), 0);
    if (length < hit.length) Object.assign(hit, { length, index });
  }
  return hit;
}

// Whether a leg runs between two boxes that touch: one on its left, and one on its right.
function passesSeam({ start, foot, axis }, boxes, tolerance) {
  const [low, high] = [Math.min(start[axis], foot[axis]), Math.max(start[axis], foot[axis])];
  const abreast = boxes.filter((box) => box[axis] < high - tolerance && box[axis + 2] > low + tolerance);
  const withEdgeOnLeg = (edge) => abreast.filter((box) => Math.abs(box[edge] - start[1 - axis]) <= tolerance);
  const [oneSide, otherSide] = [withEdgeOnLeg(3 - axis), withEdgeOnLeg(1 - axis)];
  return oneSide.some((one) => otherSide.some((other) => axisGap(one, other, axis) <= tolerance));
}

class Network {
  constructor({ nodes, edges, isCentreLine }) {
    this.nodes = nodes;
    this.edges = edges.filter((_, k) => isCentreLine[k]);
    this.lines = this.edges.map(([first, second]) => [...nodes[first], ...nodes[second]]);
    this.neighbours = nodes.map(() => []);
    for (const [first, second] of edges) {
      this.neighbours[first].push(second);
      this.neighbours[second].push(first);
    }
    this.trees = [];
  }

  // Shortest ways from one node, by label correcting: each node's distance, and the node before it.
  treeFrom(source) {
    if (this.trees[source]) return this.trees[source];
    const lengths = new Float64Array(this.nodes.length).fill(Infinity);
    const before = new Int32Array(this.nodes.length).fill(-1);
    const queue = new Set([source]);
    lengths[source] = 0;
    for (const node of queue) {
      queue.delete(node);
      for (const next of this.neighbours[node]) {
        const length = lengths[node] + manhattan(this.nodes[node], this.nodes[next]);
        if (length >= lengths[next] - 1e-10) continue;
        [lengths[next], before[next]] = [length, node];
        queue.add(next);
      }
    }
    this.trees[source] = { lengths, before };
    return this.trees[source];
  }

  // The leg of a door's centre, or of a box none of whose sides faces an aisle.
  nearestLeg(box) {
    const centre = centreOf(box);
    const line = least(this.lines.keys(), (k) => manhattan(nearestIn(this.lines[k], centre), centre));
    const foot = nearestIn(this.lines[line], centre);
    return { start: nearestIn(box, foot), foot, line, isClear: false };
  }

  // From foot to foot: the length, and the first and last node. Across a gap it runs along the axes.
  between(from, to) {
    const way = { length: Infinity, first: -1, last: -1 };
    for (const first of from.line === to.line ? [] : this.edges[from.line]) {
      const [{ lengths }, lead] = [this.treeFrom(first), manhattan(from.foot, this.nodes[first])];
      for (const last of this.edges[to.line]) {
        const length = lead + lengths[last] + manhattan(this.nodes[last], to.foot);
        if (length < way.length) [way.length, way.first, way.last] = [length, first, last];
      }
    }
    if (way.first < 0) way.length = manhattan(from.foot, to.foot);
    return way;
  }

  distance(from, to) {
    return manhattan(from.start, from.foot) + this.between(from, to).length + manhattan(to.foot, to.start);
  }

  route(from, to) {
    const { first, last } = this.between(from, to);
    const nodes = [];
    for (let node = last; node >= 0; node = this.treeFrom(first).before[node]) nodes.unshift(this.nodes[node]);
    const stops = [from.start, from.foot, ...nodes, to.foot, to.start];
    return stops.flatMap((stop, k) => (k ? [[stop[0], stops[k - 1][1]], stop] : [stop]));
  }
}

export const networkOf = remembered((graph) => new Network(graph));

// For a box, each side's leg as far as the floor itself decides it.
const sideLegsOn = remembered((floor) =>
  remembered((box) => {
    const [{ lines }, { solids, tolerantWalls }] = [networkOf(floor.network), surveyOf(floor)];
    return LEG_SIDES.map(([axis, direction]) => {
      const start = centreOf(box).with(axis, box[direction > 0 ? axis + 2 : axis]);
      const { length, index: line } = castRay(start, axis, direction, lines, floor.tolerance);
      const foot = nearestIn(lines[line], start);
      const isClear =
        length < Infinity &&
        length <= castRay(start, axis, direction, solids, -floor.tolerance).length &&
        (length === 0 || covers(tolerantWalls, boxAround([start, foot])));
      return { axis, direction, start, foot, line, length, isClear };
    });
  }),
);

const seamSidesOf = remembered((boxes, floor) => [...boxes, ...surveyOf(floor).solids, ...floor.wallStrips]);

// The shortest leg of `box` that crosses none of `boxes`, no obstacle and no wall.
export function legOf(floor, box, boxes) {
  const sides = sideLegsOn(floor)(box);
  const isOpen = ({ start, axis, direction, length }) =>
    length <= castRay(start, axis, direction, boxes, -floor.tolerance).length;
  const seamSides = seamSidesOf(boxes, floor);
  const clear = sides.filter((side) => side.isClear && isOpen(side) && !passesSeam(side, seamSides, floor.tolerance));
  const allowed = clear.length ? clear : sides;
  const shortest = Math.min(...allowed.map((side) => side.length));
  if (shortest === Infinity) return networkOf(floor.network).nearestLeg(box);
  return { ...allowed.find((side) => side.length <= shortest + floor.tolerance), isClear: clear.length > 0 };
}

// What routes of { points, weight } add up to: [x1, y1, x2, y2, flow] for each stretch and direction.
export function bandsOf(routes) {
  const lanes = new Map();
  for (const { points, weight } of routes) {
    points.slice(1).forEach((end, k) => {
      const start = points[k];
      const axis = Math.abs(end[0] - start[0]) > Math.abs(end[1] - start[1]) ? 0 : 1;
      const key = `${axis} ${start[1 - axis].toFixed(6)} ${end[axis] > start[axis]}`;
      if (!lanes.has(key)) lanes.set(key, { axis, start, isForward: end[axis] > start[axis], steps: [] });
      const [low, high] = [Math.min(start[axis], end[axis]), Math.max(start[axis], end[axis])];
      lanes.get(key).steps.push([low, weight], [high, -weight]);
    });
  }
  const bands = [];
  for (const { axis, start, isForward, steps } of lanes.values()) {
    let flow = 0;
    steps.sort((a, b) => a[0] - b[0]);
    for (const [k, [at, change]] of steps.slice(0, -1).entries()) {
      flow += change;
      const ends = [start.with(axis, at), start.with(axis, steps[k + 1][0])];
      if (flow > 1e-9 && manhattan(...ends) > 1e-9) bands.push([...(isForward ? ends : ends.reverse()).flat(), flow]);
    }
  }
  return bands;
}

// A place is [x, y, width, length] from its lower left corner, and a box is [left, bottom, right, top].
// An axis is 0 for x and 1 for y. An edge is the index of a figure in a box: west, south, east or north.

export const AXES = [0, 1];
export const EDGES = [0, 1, 2, 3];
export const OUTWARD = [-1, -1, 1, 1]; // the way in which each edge moves when a box grows

// As many decimals as the server keeps, so that sums of sides meet exactly.
export const rounded = (value) => Math.round(value * 1e9) / 1e9;
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export const boxOf = ([x, y, width, length]) => [x, y, x + width, y + length].map(rounded);
export const placeOf = ([left, bottom, right, top]) => [left, bottom, right - left, top - bottom].map(rounded);
export const placeAt = ([x, y], [width, length]) => [rounded(x - width / 2), rounded(y - length / 2), width, length];
export const shifted = ([x, y, ...sides], [dx, dy]) => [rounded(x + dx), rounded(y + dy), ...sides];
export const centreOf = (box) => [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2];
export const sidesOf = (box) => [box[2] - box[0], box[3] - box[1]];
export const grown = (box, margin) => [box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin];
export const nearestIn = (box, [x, y]) => [clamp(x, box[0], box[2]), clamp(y, box[1], box[3])];
export const manhattan = (a, b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
export const straight = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const contains = (outer, inner) => AXES.every((k) => outer[k] <= inner[k] && inner[k + 2] <= outer[k + 2]);

// Negative by as much as the two overlap along that axis.
export const axisGap = (a, b, axis) => Math.max(a[axis], b[axis]) - Math.min(a[axis + 2], b[axis + 2]);
export const gapBetween = (a, b) => Math.max(axisGap(a, b, 0), axisGap(a, b, 1));

export const oppositeEdge = (edge) => (edge + 2) % 4;
export const middleOfEdge = (box, edge) => centreOf(box).with(edge % 2, box[edge]);

// The box of that depth which lies against an edge. With no depth, it is the edge itself.
export function stripBeside(box, edge, depth) {
  return box.with(oppositeEdge(edge), box[edge]).with(edge, box[edge] + OUTWARD[edge] * depth);
}

export const cornersOf = ([left, bottom, right, top]) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

export function boxAround(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (const axis of AXES) {
      box[axis] = Math.min(box[axis], point[axis]);
      box[axis + 2] = Math.max(box[axis + 2], point[axis]);
    }
  }
  return box;
}

export const unionOf = (boxes) => boxAround(boxes.flatMap(cornersOf));
export const edgesOf = (ring) => ring.map((corner, k) => [corner, ring[(k + 1) % ring.length]]);

export function nearestOn([start, end], point) {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const share = clamp(((point[0] - start[0]) * dx + (point[1] - start[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return [start[0] + share * dx, start[1] + share * dy];
}

// `edges` are those of an area's rings, of which one within another is a hole.
export function isInside(edges, [x, y]) {
  const isCrossed = ([a, b]) => a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
  return edges.filter(isCrossed).length % 2 === 1;
}

export function meets([start, end], box) {
  let [from, to] = [0, 1];
  for (const axis of AXES) {
    const step = end[axis] - start[axis];
    const [low, high] = [box[axis] - start[axis], box[axis + 2] - start[axis]];
    if (step === 0 && (low > 0 || high < 0)) return false;
    if (step === 0) continue;
    from = Math.max(from, Math.min(low / step, high / step));
    to = Math.min(to, Math.max(low / step, high / step));
  }
  return from <= to;
}

export const covers = (edges, box) => !edges.some((edge) => meets(edge, box)) && isInside(edges, centreOf(box));

// Whether the boxes together cover the target, which may be a mere line.
export function boxesCover(boxes, target) {
  const middles = (axis) => {
    const cuts = boxes.flatMap((box) => [box[axis], box[axis + 2]]);
    const [low, high] = [target[axis], target[axis + 2]];
    const stops = [low, ...cuts.filter((cut) => low < cut && cut < high).sort((a, b) => a - b), high];
    return stops.slice(1).map((stop, k) => (stop + stops[k]) / 2);
  };
  return middles(0).every((x) => middles(1).every((y) => boxes.some((box) => contains(box, [x, y, x, y]))));
}

export function least(items, measure) {
  let [best, lowest] = [undefined, Infinity];
  for (const item of items) {
    const value = measure(item);
    if (value < lowest) [best, lowest] = [item, value];
  }
  return best;
}

// A function that is computed once for each object that it gets first, which must never change.
export function remembered(compute) {
  const known = new WeakMap();
  return (key, ...rest) => {
    if (!known.has(key)) known.set(key, compute(key, ...rest));
    return known.get(key);
  };
}

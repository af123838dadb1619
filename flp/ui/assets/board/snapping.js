// Where a dragged box or a drawn point comes to rest. Each axis snaps by itself: to the nearest line that
// means something, or else to a round grid. The result has `guides`, the lines to show, as [axis, value].

import { AXES, boxAround, centreOf, EDGES, gapBetween, least, oppositeEdge, rounded } from "./geometry.js";
import { isSameItem, PART_KINDS, surveyOf } from "./plan.js";
import { standingsIn } from "./standing.js";

// All in pixels. A longer reach makes edges easier to hit, and small moves harder to make.
const REACH = 6;
const NEARBY = 90; // only what is so near offers its lines, or a full hall would snap everywhere
export const FINE_GRID = 6; // for moving
export const COARSE_GRID = 26; // for drawing

const NO_MARGINS = [0, 0, 0, 0];
const SOLID_KINDS = ["wall", "obstacles", "stairs", "facility"];
const CENTRED_KINDS = ["aisles", "doors", "obstacles"]; // a drawn point snaps to their middles too

// By edge, how far some facilities keep from what is `solid`, and from an `aisle`.
export function marginsOf(plan, chosen) {
  const standings = [...standingsIn(plan).values()].filter(({ index }) => chosen.has(index));
  const largest = (margin) => EDGES.map((edge) => Math.max(0, ...standings.map((each) => margin(each, edge))));
  return {
    solid: largest(({ clearances }, edge) => clearances[edge]),
    aisle: largest(({ facility, front }, edge) => (edge === front ? facility.operatorDepth : 0)),
  };
}

// All that stands on the floor but `ignored`, as { box, kind, clearances }.
function surroundings(plan, ignored) {
  const survey = surveyOf(plan.floor);
  const found = PART_KINDS.flatMap((kind) => survey[kind].map((box, index) => ({ box, kind, index })));
  for (const { box, index, clearances } of standingsIn(plan).values()) {
    found.push({ box, kind: "facility", index, clearances });
  }
  const walls = ignored.some((item) => item.kind === "building") ? [] : survey.walls;
  return [
    ...walls.map((wall) => ({ box: boxAround(wall), kind: "wall" })),
    ...found.filter((each) => !ignored.some((item) => isSameItem(item, each))),
  ];
}

// The gap to keep between an edge of the moving box and the edge of the other that faces it.
function gapToKeep(margins, other, edge) {
  if (other.kind === "aisles") return margins.aisle[edge];
  if (!SOLID_KINDS.includes(other.kind)) return 0;
  return Math.max(margins.solid[edge], (other.clearances ?? NO_MARGINS)[oppositeEdge(edge)]);
}

// Pairs of a line of the moving box and the line that it may land on.
function* pairings(box, margins, other, axis) {
  const [low, high] = [box[axis], box[axis + 2]];
  const [otherLow, otherHigh] = [other.box[axis], other.box[axis + 2]];
  if (other.kind === "wall" && otherLow !== otherHigh) return;
  yield [low, otherHigh + gapToKeep(margins, other, axis)];
  yield [high, otherLow - gapToKeep(margins, other, axis + 2)];
  if (other.kind === "wall" || (other.kind === "obstacles" && margins.solid.some(Boolean))) return;
  yield [low, otherLow];
  yield [high, otherHigh];
  yield [(low + high) / 2, (otherLow + otherHigh) / 2];
}

const onGrid = (value, step) => rounded(Math.round(value / step) * step);

export class Snapper {
  constructor(plan, view, ignored = []) {
    this.view = view;
    this.others = surroundings(plan, ignored);
  }

  nearest(pairs) {
    const best = least(pairs, ([from, to]) => Math.abs(to - from));
    return best && Math.abs(best[1] - best[0]) * this.view.scale <= REACH ? best : null;
  }

  // The shift to make in place of `shift`. The point `held` lands on the grid, or on `home`.
  box(start, shift, { margins, held = centreOf(start), home }) {
    const box = start.map((value, k) => value + shift[k % 2]);
    const widestMargin = (other) => Math.max(...margins.solid, ...(other.clearances ?? NO_MARGINS));
    const isNear = (other) => gapBetween(box, other.box) <= NEARBY / this.view.scale + widestMargin(other);
    const near = this.others.filter(isNear);
    const guides = [];
    const snapped = AXES.map((axis) => {
      if (Math.abs(shift[axis]) * this.view.scale < REACH / 2) return 0; // a straight drag stays straight
      const reached = held[axis] + shift[axis];
      const pair = this.nearest([
        ...(home ? [[reached, home[axis]]] : []),
        ...near.flatMap((other) => [...pairings(box, margins, other, axis)]),
      ]);
      if (pair) guides.push([axis, pair[1]]);
      const [from, to] = pair ?? [reached, onGrid(reached, this.view.step(FINE_GRID))];
      return shift[axis] + to - from;
    });
    return { shift: snapped, guides };
  }

  // `grid` is in pixels, or 0 for none. The point lines up with `earlier` points however far they are.
  point(point, grid, earlier = []) {
    const isNear = ({ box, kind }) =>
      kind === "doors" || gapBetween([...point, ...point], box) <= NEARBY / this.view.scale;
    const near = this.others.filter(isNear);
    const guides = [];
    const snapped = AXES.map((axis) => {
      const lines = near.flatMap(({ box, kind }) => [
        ...[box[axis], box[axis + 2]],
        ...(CENTRED_KINDS.includes(kind) ? [centreOf(box)[axis]] : []),
      ]);
      const pair = this.nearest([...earlier.map((each) => each[axis]), ...lines].map((line) => [point[axis], line]));
      if (!pair) return grid ? onGrid(point[axis], this.view.step(grid)) : point[axis];
      guides.push([axis, pair[1]]);
      return rounded(pair[1]);
    });
    return { point: snapped, guides };
  }
}

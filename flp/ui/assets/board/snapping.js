// Where a dragged box or a drawn point comes to rest. Each axis snaps by itself: to the nearest line that
// means something, or else to a round grid. The result has `guides`, the lines to show, as [axis, value].

import { AXES, boxAround, boxOf, centreOf, gapBetween, least, rounded } from "./geometry.js";
import { isSameItem, PART_KINDS, surveyOf } from "./plan.js";

// All in pixels. A longer reach makes edges easier to hit, and small moves harder to make.
const REACH = 6;
const NEARBY = 90; // only what is so near offers its lines, or a full hall would snap everywhere
export const FINE_GRID = 6; // for moving
export const COARSE_GRID = 26; // for drawing

// All that stands on the floor but `ignored`, as { box, kind, clearance }.
function surroundings(plan, ignored) {
  const survey = surveyOf(plan.floor);
  const found = PART_KINDS.flatMap((kind) => survey[kind].map((box, index) => ({ box, kind, index })));
  plan.places.forEach((place, index) => {
    if (place) found.push({ box: boxOf(place), kind: "facility", index, clearance: plan.facilities[index].clearance });
  });
  const walls = ignored.some((item) => item.kind === "building") ? [] : survey.walls;
  return [
    ...walls.map((wall) => ({ box: boxAround(wall), kind: "wall" })),
    ...found.filter((each) => !ignored.some((item) => isSameItem(item, each))),
  ];
}

// Pairs of a line of the moving box and the line that it may land on.
function* pairings(box, clearance, other, axis) {
  const [low, high, otherLow, otherHigh] = [box[axis], box[axis + 2], other.box[axis], other.box[axis + 2]];
  const keepsClear = ["wall", "obstacles", "facility"].includes(other.kind);
  const gap = keepsClear ? Math.max(clearance, other.clearance ?? 0) : 0;
  if (other.kind === "wall" && otherLow !== otherHigh) return;
  yield [low, otherHigh + gap];
  yield [high, otherLow - gap];
  if (other.kind === "wall" || (other.kind === "obstacles" && clearance)) return;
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
  box(start, shift, { clearance, held = centreOf(start), home }) {
    const box = start.map((value, k) => value + shift[k % 2]);
    const near = this.others.filter(
      (other) => gapBetween(box, other.box) <= NEARBY / this.view.scale + Math.max(clearance, other.clearance ?? 0),
    );
    const guides = [];
    const snapped = AXES.map((axis) => {
      if (Math.abs(shift[axis]) * this.view.scale < REACH / 2) return 0; // a straight drag stays straight
      const reached = held[axis] + shift[axis];
      const pair = this.nearest([
        ...(home ? [[reached, home[axis]]] : []),
        ...near.flatMap((other) => [...pairings(box, clearance, other, axis)]),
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
        ...(["aisles", "doors", "obstacles"].includes(kind) ? [centreOf(box)[axis]] : []),
      ]);
      const pair = this.nearest([...earlier.map((each) => each[axis]), ...lines].map((line) => [point[axis], line]));
      if (pair) guides.push([axis, pair[1]]);
      return pair ? rounded(pair[1]) : grid ? onGrid(point[axis], this.view.step(grid)) : point[axis];
    });
    return { point: snapped, guides };
  }
}

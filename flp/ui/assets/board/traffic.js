// Flows along their routes: bands as wide as the traffic, lanes as wide as the vehicle, and trips with no way.

import { clamp, straight } from "./geometry.js";
import { bandsOf } from "./routes.js";
import { bandsFor } from "./scoring.js";

// In pixels, for one direction. A band is a metre wide at most, so that both fit in an aisle.
const THINNEST_BAND = 1.2;
const WIDEST_BANDS = [8, 22]; // the least and the most, whatever the zoom
const BAND_IN_LANE = 4; // so that the lane shows on both sides
const ARROW_FROM = 24; // on a shorter band an arrow would only blot
const ARROW_SIZES = [2.5, 5];
const ARROW_LEAD = 5; // past the arrow of the opposite direction

const MOST_EXCESS = 1.5; // times the widest band
const LEAST_OWN_SHARE = 0.4; // of the widest band, to which a selection's light traffic is enlarged
const NO_TRAFFIC = { bands: [], routes: [] };

const heaviestOf = (bands) => bands.reduce((most, band) => Math.max(most, band[4]), 0);

// Each direction keeps to the right of the centre line.
function paintBands(pen, bands, heaviest, widest, colours) {
  const strips = [];
  const arrows = [];
  for (const [x1, y1, x2, y2, flow] of bands) {
    const start = pen.view.pixel([x1, y1]);
    const end = pen.view.pixel([x2, y2]);
    const length = straight(start, end);
    const width = clamp((widest * flow) / heaviest, THINNEST_BAND, MOST_EXCESS * widest);
    const dx = (end[0] - start[0]) / length;
    const dy = (end[1] - start[1]) / length;
    const at = (ahead, aside) => [start[0] + ahead * dx - aside * dy, start[1] + ahead * dy + aside * dx];
    strips.push([at(0, 0), at(length, 0), at(length, width), at(0, width)]);
    if (length < ARROW_FROM) continue;
    const middle = length / 2 + ARROW_LEAD;
    const side = width / 2;
    const half = clamp(0.4 * width, ...ARROW_SIZES);
    arrows.push([at(middle + half, side), at(middle - half, side + half), at(middle - half, side - half)]);
  }
  pen.pixelPaths(strips, { fill: colours.band, alpha: 0.55 }, true);
  pen.pixelPaths(arrows, { fill: colours.flow }, true);
}

// The lanes of one vehicle are one shape, so that they are no darker where they overlap.
function paintLanes(pen, routes, colours) {
  for (const width of new Set(routes.map((route) => route.width))) {
    const lanes = routes.filter((route) => route.width === width).map((route) => route.lane);
    const style = { stroke: colours.band, alpha: 0.22, join: "miter", cap: "square" };
    pen.paths(lanes, { ...style, width: width * pen.view.scale });
  }
}

// The flow between two selected facilities, if there is one; or else all flows of the selection.
function routesOfSelection(routes, chosen) {
  const between = routes.filter(({ ends }) => ends.every((end) => chosen.has(end)));
  if (chosen.size === 2 && between.length) return between;
  return routes.filter(({ ends }) => ends.some((end) => chosen.has(end)));
}

// The server's routes are true only of the places that it has seen. Along aisles, the browser finds its own.
function shownTraffic({ plan, data, chosenFacilities: chosen }) {
  const isMeasured = plan.places === data.plan.places;
  if (data.chosenTraffic) return isMeasured ? data.chosenTraffic : NO_TRAFFIC;
  if (!data.hasFlows) return NO_TRAFFIC;
  if (!chosen.size) return isMeasured ? data.traffic : NO_TRAFFIC;
  if (plan.floor.metric !== "travel") return { bands: plan.floor.network ? bandsFor(plan, chosen) : [], routes: [] };
  if (!isMeasured) return NO_TRAFFIC;
  const routes = routesOfSelection(data.traffic.routes, chosen);
  return { bands: bandsOf(routes.filter((route) => route.hasWay)), routes };
}

// Beneath the facilities, which a wide band would otherwise overlap.
export function paintTraffic(pen, board) {
  const { plan, data } = board;
  const { bands, routes } = shownTraffic(board);
  const isChoice = Boolean(data.chosenTraffic) || board.chosenFacilities.size > 0;
  const driven = routes.filter((route) => route.hasWay && route.lane.length);
  if (isChoice && driven.length && routes.length <= data.fewLanes) {
    paintLanes(pen, driven, data.colours);
    paintBands(pen, bands, heaviestOf(bands), BAND_IN_LANE, data.colours);
  } else {
    const heaviestOfAll = Math.max(heaviestOf(data.traffic.bands), data.heaviestToday) || Infinity;
    const heaviest = Math.min(heaviestOfAll, heaviestOf(bands) / LEAST_OWN_SHARE);
    paintBands(pen, bands, heaviest, clamp(plan.floor.metre * pen.view.scale, ...WIDEST_BANDS), data.colours);
  }
  const blocked = routes.filter((route) => !route.hasWay).map((route) => route.points);
  pen.paths(blocked, { stroke: data.colours.fault, width: 1.6, dash: [4, 3] });
}

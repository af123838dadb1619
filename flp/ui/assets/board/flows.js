// Flows on the board: bands along their routes, or lines between centres, and a REL chart's wishes.

import { centreOf, clamp, remembered, straight } from "./geometry.js";
import { bandsFor, endBoxes } from "./scoring.js";

// In pixels, for one direction. A band is a metre wide at most, so that both fit in an aisle.
const BAND_WIDTHS = [1.2, 22];
const ARROW_FROM = 24; // on a shorter band an arrow would only blot
const LEAST_OWN_SHARE = 0.4; // of the widest band, to which a selection's light traffic is enlarged
const LINES_SHOWN = 30;
const MOST_CHOSEN_LINES = 200;

// Each direction keeps to the right of the centre line.
function paintStrips(pen, bands, heaviest, metre, colours) {
  const widest = clamp(metre * pen.view.scale, 8, BAND_WIDTHS[1]);
  const [strips, arrows] = [[], []];
  for (const [x1, y1, x2, y2, flow] of bands) {
    const [start, end] = [pen.view.pixel([x1, y1]), pen.view.pixel([x2, y2])];
    const [length, width] = [straight(start, end), clamp((widest * flow) / heaviest, BAND_WIDTHS[0], 1.5 * widest)];
    const [dx, dy] = [(end[0] - start[0]) / length, (end[1] - start[1]) / length];
    const at = (ahead, aside) => [start[0] + ahead * dx - aside * dy, start[1] + ahead * dy + aside * dx];
    strips.push([at(0, 0), at(length, 0), at(length, width), at(0, width)]);
    const [middle, side, half] = [length / 2 + 5, width / 2, clamp(0.4 * width, 2.5, 5)]; // past the opposite one
    if (length >= ARROW_FROM)
      arrows.push([at(middle + half, side), at(middle - half, side + half), at(middle - half, side - half)]);
  }
  pen.pixelPaths(strips, { fill: colours.band, alpha: 0.55 }, true);
  pen.pixelPaths(arrows, { fill: colours.flow }, true);
}

// [first, second, weight both ways], the heaviest first.
const linksOf = remembered((flows) => {
  const links = new Map();
  for (const [from, to, weight] of flows) {
    const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
    links.set(key, [from, to, weight + (links.get(key)?.[2] ?? 0)]);
  }
  return [...links.values()].sort((a, b) => Math.abs(b[2]) - Math.abs(a[2]));
});

const isShown = (boxes, chosen, [first, second]) =>
  boxes[first] && boxes[second] && (!chosen.size || chosen.has(first) || chosen.has(second));

function paintLinks(pen, plan, chosen, colours) {
  const [boxes, links] = [endBoxes(plan), linksOf(plan.flows)];
  const shown = links.filter((link) => isShown(boxes, chosen, link) && (!plan.floor.network || link[2] < 0));
  for (const [first, second, weight] of shown.slice(0, chosen.size ? MOST_CHOSEN_LINES : LINES_SHOWN)) {
    const style = weight < 0 ? { stroke: colours.warning, dash: [4, 8] } : { stroke: colours.flow };
    const width = 0.8 + 7 * Math.abs(weight / links[0][2]);
    pen.paths([[centreOf(boxes[first]), centreOf(boxes[second])]], { ...style, width, alpha: 0.33 });
  }
}

// An X that is met needs no line, unless its facility is selected.
function paintWishes(pen, plan, met, chosen, colours) {
  const boxes = endBoxes(plan);
  plan.wishes.forEach((wish, k) => {
    const [first, second, letter] = wish;
    if (!isShown(boxes, chosen, wish) || (letter === "X" && met[k] && !chosen.size)) return;
    const [ends, colour] = [[centreOf(boxes[first]), centreOf(boxes[second])], met[k] ? colours.door : colours.warning];
    pen.paths([ends], { stroke: colour, width: letter === "E" ? 1.5 : 3, dash: met[k] ? [] : [6, 5], alpha: 0.6 });
    const middle = pen.view.pixel(centreOf(ends.flat()));
    pen.dot(middle, 7, { fill: colour });
    pen.text(letter, middle, { fill: "white", size: 10, down: 0.5 });
  });
}

// Beneath the facilities, which a wide band would otherwise overlap. A selection shows its own routes alone.
export function paintBands(pen, { plan, data, chosenFacilities: chosen }) {
  if (!plan.floor.network) return;
  const bands = chosen.size ? bandsFor(plan, chosen) : plan.places === data.plan.places ? data.bands : [];
  const [own, all] = [bands, data.bands].map((each) => each.reduce((most, band) => Math.max(most, band[4]), 0));
  const heaviest = Math.min(Math.max(all, data.heaviestToday) || Infinity, own / LEAST_OWN_SHARE);
  paintStrips(pen, bands, heaviest, plan.floor.metre, data.colours);
}

export function paintLines(pen, { plan, data, chosenFacilities: chosen, score }) {
  if (score.met.length) paintWishes(pen, plan, score.met, chosen, data.colours);
  if (!score.met.length || data.hasFlows) paintLinks(pen, plan, chosen, data.colours);
}

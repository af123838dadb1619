// Lines between centres: flows that have no route, wishes to keep apart, and a REL chart's wishes.

import { centreOf, remembered } from "./geometry.js";
import { endBoxes } from "./scoring.js";

const LINES_SHOWN = 30;
const MOST_CHOSEN_LINES = 200;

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

export function paintLines(pen, { plan, data, chosenFacilities: chosen, score }) {
  if (data.chosenTraffic) return;
  if (score.met.length) paintWishes(pen, plan, score.met, chosen, data.colours);
  if (!score.met.length || data.hasFlows) paintLinks(pen, plan, chosen, data.colours);
}

// Lines between centres: flows that have no route, pairs to keep apart, and a REL chart's wishes.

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
  return [...links.values()].sort((a, b) => b[2] - a[2]);
});

function isShown(plan, chosen, [first, second]) {
  const arePlaced = endBoxes(plan)[first] && endBoxes(plan)[second];
  return arePlaced && (!chosen.size || chosen.has(first) || chosen.has(second));
}

function shownPairs(plan, chosen, pairs) {
  const most = chosen.size ? MOST_CHOSEN_LINES : LINES_SHOWN;
  return pairs.filter((pair) => isShown(plan, chosen, pair)).slice(0, most);
}

const lineOf = (plan, [first, second]) => [centreOf(endBoxes(plan)[first]), centreOf(endBoxes(plan)[second])];

function paintLinks(pen, { plan, data, chosenFacilities: chosen }) {
  const links = linksOf(plan.flows);
  for (const link of shownPairs(plan, chosen, links)) {
    const width = 0.8 + (7 * link[2]) / links[0][2];
    pen.paths([lineOf(plan, link)], { stroke: data.colours.flow, width, alpha: 0.33 });
  }
}

// Lines for all wishes would cover the plan. One that is met is drawn only for a selection, or as an X beside flows.
function paintWishes(pen, { plan, data, score, chosenFacilities: chosen }) {
  score.met.forEach((isMet, k) => {
    const wish = plan.wishes[k];
    const letter = wish[2];
    const isWanted = !isMet || chosen.size > 0 || (letter === "X" && data.hasFlows);
    if (!isWanted || !isShown(plan, chosen, wish)) return;
    const line = lineOf(plan, wish);
    const colour = isMet ? data.colours.door : data.colours.warning;
    pen.paths([line], { stroke: colour, width: letter === "E" ? 1.5 : 3, dash: isMet ? [] : [6, 5], alpha: 0.6 });
    const middle = pen.view.pixel(centreOf(line.flat()));
    pen.dot(middle, 7, { fill: colour });
    pen.text(letter, middle, { fill: "white", size: 10, down: 0.5 });
  });
}

// Under `travel`, flows go straight for as long as the server has not found their routes.
function hasRoutes({ plan, data }) {
  if (plan.floor.metric !== "travel") return Boolean(plan.floor.network);
  return plan.places === data.plan.places && data.score.cost !== null;
}

export function paintLines(pen, board) {
  const { plan, data, chosenFacilities: chosen } = board;
  if (data.chosenTraffic) return;
  paintWishes(pen, board);
  if (data.hasFlows && !hasRoutes(board)) paintLinks(pen, board);
  const apart = shownPairs(plan, chosen, plan.apart).map((pair) => lineOf(plan, pair));
  pen.paths(apart, { stroke: data.colours.warning, width: 2, dash: [4, 8], alpha: 0.5 });
}

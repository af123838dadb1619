// Under the board: the cost, the broken rules, and the legend.

import { button, element, refiller, svgElement } from "./dom.js";
import { boxOf } from "./geometry.js";
import { counted, fullCost, withDecimals } from "./words.js";

const MOST_FAULTS = 50;
const LEAST_SHARE = 0.05; // per cent; less would be written as 0.0

// A percentage is taken only of a cost of flows.
function againstToday(cost, { today, hasFlows }) {
  if (!hasFlows || !today?.cost) return "";
  const share = (100 * (today.cost - cost)) / today.cost;
  if (Math.abs(share) < LEAST_SHARE) return "";
  return `, ${withDecimals(Math.abs(share), 1)}% ${share > 0 ? "less" : "more"} than today`;
}

function costInWords({ cost, isEstimate }, data) {
  const label = data.isToday ? "Today's cost" : "Cost";
  const words = `${label} ${fullCost(cost, data.costUnit)}${againstToday(cost, data)}`;
  return isEstimate ? `${words} (estimate)` : words;
}

function wishesInWords({ met, isEstimate }) {
  const share = `${met.filter(Boolean).length} of ${met.length} wishes`;
  return isEstimate ? `Met ${share} before this change` : `Meets ${share}`;
}

function scoreInWords({ score, plan, data }) {
  if (score.cost === null) {
    const placed = plan.places.filter(Boolean).length;
    return data.isToday ? `${placed} of ${plan.places.length} facilities placed today` : "";
  }
  const parts = [];
  if (data.hasFlows || !score.met.length) parts.push(costInWords(score, data));
  if (score.met.length) parts.push(wishesInWords(score));
  return parts.join(" · ");
}

function verdictInWords({ score, plan }, broken) {
  if (broken) return counted(broken, "broken rule");
  if (!plan.places.some(Boolean)) return "";
  return score.isEstimate ? "Ways are not checked yet" : "Keeps every rule";
}

function faultEntry(board, { sentence, facilities = [], where, isFault = true }) {
  const show = () => {
    board.select(facilities.map((index) => ({ kind: "facility", index })));
    board.reveal(where ? boxOf(where) : undefined);
  };
  return element(
    "li",
    { className: isFault ? "fault" : "remark" },
    element("button", { type: "button", onclick: show }, sentence),
  );
}

// The symbol is markup that the server has drawn, and holds no user's text.
function symbolEntry([symbol, meaning]) {
  const picture = svgElement("svg", { viewBox: "-7 -7 14 14", "aria-hidden": true });
  picture.innerHTML = symbol;
  return element("span", {}, picture, meaning);
}

function legendEntries({ data, plan }, numbered) {
  const swatch = ([group, fill]) => element("span", {}, element("i", { style: `background: ${fill}` }), group);
  const entry = (k) => element("span", {}, element("b", {}, String(k + 1)), plan.facilities[k].name);
  return [...data.symbols.map(symbolEntry), ...data.groups.map(swatch), ...numbered.map(entry)];
}

// Returns the element, and the function that brings it up to date with the facilities that show a number.
export function statusPanel(board, canvas) {
  const [cost, verdict, notice] = ["cost", "verdict", "notice"].map((className) => element("span", { className }));
  const tidyUp = () => {
    canvas.focus({ preventScroll: true });
    board.ask("tidy");
  };
  const tidy = button("Tidy up", "", tidyUp, { isNamed: true });
  Object.assign(tidy, { className: "primary", title: "Mend the broken rules with the least movement" });
  const placeNext = () => {
    board.setTool("select");
    board.select([{ kind: "facility", index: board.base.places.indexOf(null) }]);
    canvas.focus({ preventScroll: true });
  };
  const place = button("Place them", "", placeNext, { isNamed: true });
  place.className = "outlined";
  notice.role = "alert";
  canvas.after(notice); // over the plan, where the eye is
  const [list, legend] = [element("ul", { className: "faults" }), element("div", { className: "legend" })];
  const [refillList, refillLegend] = [refiller(list), refiller(legend)];
  const write = (target, words) => {
    if (target.textContent !== words) target.textContent = words;
  };

  function update(numbered) {
    const { score, data, plan } = board;
    const broken = score.faults.length + data.remarks.filter((remark) => remark.isFault).length;
    write(cost, scoreInWords(board));
    write(verdict, verdictInWords(board, broken));
    const isTidying = board.pending.some((edit) => edit.do === "tidy");
    write(notice, isTidying ? "Tidying up…" : board.notice);
    verdict.classList.toggle("broken", broken > 0);
    const canBeTidied = score.cost !== null && score.faults.some((fault) => fault.facilities.length);
    tidy.hidden = isTidying || !data.editable.length || !canBeTidied;
    place.hidden = !data.editable.length || score.cost !== null;
    if (board.draft) return; // the tag beside the gesture says enough, and the page keeps still
    const entries = [...data.remarks, ...score.faults].slice(0, MOST_FAULTS);
    refillList(JSON.stringify(entries), () => entries.map((entry) => faultEntry(board, entry)));
    refillLegend(`${data.symbols} ${data.groups} ${numbered.map((k) => k + plan.facilities[k].name)}`, () =>
      legendEntries(board, numbered),
    );
  }
  const line = element("div", { className: "bar status", role: "status" }, cost, place, verdict, tidy);
  return [element("div", {}, line, list, legend), update];
}

// Under the board: the cost, the broken rules, and the legend.

import { button, element, refiller } from "./dom.js";
import { boxOf } from "./geometry.js";
import { counted, fullCost } from "./words.js";

const MOST_FAULTS = 50;

function costInWords({ score: { cost, met }, plan, data }) {
  if (cost === null && !data.isToday) return "";
  if (cost === null) return `${plan.places.filter(Boolean).length} of ${plan.places.length} facilities placed today`;
  if (met.length) return `Meets ${met.filter(Boolean).length} of ${met.length} wishes`;
  const today = data.today?.cost;
  const share = today ? (100 * (today - cost)) / Math.abs(today) : 0;
  const against =
    Math.abs(share) < 0.05 ? "" : `, ${Math.abs(share).toFixed(1)}% ${share > 0 ? "less" : "more"} than today`;
  return `${data.isToday ? "Today's cost" : "Cost"} ${fullCost(cost, data.costUnit)}${against}`;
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

function legendEntries({ data, plan }, numbered) {
  const swatch = ([group, fill]) => element("span", {}, element("i", { style: `background: ${fill}` }), group);
  const entry = (k) => element("span", {}, element("b", {}, String(k + 1)), plan.facilities[k].name);
  return [...data.groups.map(swatch), ...numbered.map(entry)];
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
    write(cost, costInWords(board));
    write(verdict, broken ? counted(broken, "broken rule") : plan.places.some(Boolean) ? "Keeps every rule" : "");
    const isTidying = board.pending.some((edit) => edit.do === "tidy");
    write(notice, isTidying ? "Tidying up…" : board.notice);
    verdict.classList.toggle("broken", broken > 0);
    tidy.hidden = isTidying || !data.editable.length || !score.faults.length || score.cost === null;
    place.hidden = !data.editable.length || score.cost !== null;
    if (board.draft) return; // the tag beside the gesture says enough, and the page keeps still
    const entries = [...data.remarks, ...score.faults].slice(0, MOST_FAULTS);
    refillList(JSON.stringify(entries), () => entries.map((entry) => faultEntry(board, entry)));
    refillLegend(`${data.groups} ${numbered.map((k) => k + plan.facilities[k].name)}`, () =>
      legendEntries(board, numbered),
    );
  }
  const line = element("div", { className: "bar status", role: "status" }, cost, place, verdict, tidy);
  return [element("div", {}, line, list, legend), update];
}

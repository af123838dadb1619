// The board's state, and all that the pointer, the keys and the buttons can do to it.
//
// An edit shows at once and goes to the server, numbered. Until the server has acknowledged it, it is sent
// again with each later one, because Streamlit may merge quick events and keep only the last.

import { boxOf, centreOf, contains, placeAt, shifted, straight, unionOf } from "./geometry.js";
import { handlesOf } from "./handles.js";
import { isSameItem, itemsOf, nameOfItem, placeOfItem, placing, reshaping, withEdit } from "./plan.js";
import { scoreOf } from "./scoring.js";
import { COARSE_GRID, FINE_GRID, marginsOf, Snapper } from "./snapping.js";
import { isCrosswise, nextRotation } from "./standing.js";
import { TOOLS } from "./tools.js";
import { View } from "./view.js";
import { quoted } from "./words.js";

const NUDGE_PAUSE = 450; // milliseconds within which arrow keys add up to one step of Undo
const LARGE_NUDGE = 10; // steps, with Shift
const REPEAT_REACH = 8; // pixels within which a click repeats a point
const RESEND_AFTER = 5000; // milliseconds without an answer, as when the connection has dropped
const LEAST_HANDLED = 22; // pixels; on a smaller item, handles would leave nothing to move it by

export class Board {
  id = Math.random().toString(36).slice(2);
  view = new View();
  sent = 0;
  pending = [];
  draft = null; // the edit of a gesture that has not ended
  selection = [];
  tool = "select";
  options = {}; // those of the tools that the user has set
  snaps = true;
  showsFlows = true;
  points = []; // of what is being drawn
  cursor = null; // where the next point would go
  guides = [];
  marquee = null;
  measured = null;
  notice = ""; // why the last gesture did nothing

  // `redraw` is called after each change.
  constructor(redraw) {
    this.redraw = redraw;
  }

  receive(data, send) {
    const before = this.base;
    if (data.refusal && data.done.number !== this.data?.done.number) this.notice = data.refusal;
    if (!data.refusal && this.notice === this.data?.refusal) this.notice = "";
    // A picture that is scaled, moved or replaced is no longer what was measured.
    if (JSON.stringify(data.background) !== JSON.stringify(this.data?.background)) this.measured = null;
    if (data.plan.floor.unit !== before?.floor.unit) this.options = {};
    Object.assign(this, { data, send });
    this.pending = this.pending.filter((edit) => data.done.board !== this.id || edit.number > data.done.number);
    this.rebuild();
    // Undo, or a table, may have put another item at the same index.
    const isKept = (item) =>
      !placeOfItem(before, item) === !placeOfItem(this.base, item) &&
      itemsOf(before, item.kind).length === itemsOf(this.base, item.kind).length;
    this.selection = this.selection.filter(isKept);
    if (!data.tools.includes(this.tool)) this.setTool("select");
  }

  tell(notice) {
    this.notice = notice;
    this.redraw();
  }

  rebuild() {
    this.base = this.pending.reduce(withEdit, this.data.plan);
    this.show(this.draft);
  }

  show(draft, guides = []) {
    Object.assign(this, { draft, guides, plan: draft ? withEdit(this.base, draft) : this.base });
    this.redraw();
  }

  commit(edit) {
    clearTimeout(this.nudging);
    this.nudging = this.draft = null;
    this.notice = "";
    if (edit) {
      this.pending.push({ ...edit, number: ++this.sent });
      this.transmit();
    }
    this.rebuild();
  }

  // `send` returns false once the board has left the page.
  transmit() {
    clearTimeout(this.resending);
    if (this.pending.length && this.send({ board: this.id, edits: this.pending }))
      this.resending = setTimeout(() => this.transmit(), RESEND_AFTER);
  }

  finishNudging() {
    if (this.nudging) this.commit(this.draft);
  }

  ask(request) {
    this.finishNudging();
    if (this.data.editable.length) this.commit({ do: request });
  }

  get isLive() {
    return this.plan !== this.data.plan;
  }

  get score() {
    return this.isLive ? scoreOf(this.plan, this.data) : this.data.score;
  }

  get selectableKinds() {
    return [...new Set(["facility", ...this.data.editable])];
  }

  get chosenFacilities() {
    return new Set(this.selection.filter((item) => item.kind === "facility").map((item) => item.index));
  }

  // A facility that has been chosen and has no place yet.
  get unplaced() {
    return this.selection.find((item) => item.kind === "facility" && !this.base.places[item.index]);
  }

  get handles() {
    const [item, another] = this.selection;
    if (!item || another || this.unplaced || this.tool !== "select" || !this.data.editable.includes(item.kind))
      return [];
    const sides = placeOfItem(this.plan, item)?.slice(2) ?? [0];
    return Math.max(...sides) * this.view.scale < LEAST_HANDLED ? [] : handlesOf(this.plan, item);
  }

  selectionBox(plan = this.base) {
    const places = this.selection.map((item) => placeOfItem(plan, item)).filter(Boolean);
    return places.length ? unionOf(places.map(boxOf)) : null;
  }

  isSelected(item) {
    return this.selection.some((each) => isSameItem(each, item));
  }

  select(items) {
    this.finishNudging();
    Object.assign(this, { selection: items, notice: "" });
    this.show(null);
  }

  reveal(box = this.selectionBox()) {
    if (box && !contains(this.view.visible, box)) this.view.centreOn(centreOf(box));
    this.redraw();
  }

  setTool(tool) {
    Object.assign(this, { tool, points: [], cursor: null, measured: null });
    this.select(tool === "select" || tool === "pan" ? this.selection : []);
  }

  get toolOptions() {
    return { ...this.base.floor.usual, ...this.options };
  }

  cancel() {
    clearTimeout(this.nudging);
    if (!this.draft && !this.points.length) {
      if (this.tool === "select") this.selection = [];
      else this.setTool("select");
    }
    if (this.unplaced) this.selection = [];
    Object.assign(this, { points: [], marquee: null, nudging: null, cursor: null });
    this.show(null);
  }

  // Whether the selection may be changed; if a pin is in the way, the notice says so.
  mayChange() {
    const pinned = [...this.chosenFacilities].map((k) => this.base.facilities[k]).find((each) => each.pin);
    if (pinned && this.data.editable.length) this.notice = `${quoted(pinned.name)} is pinned. Unpin it first.`;
    this.redraw();
    const isEditable = (item) => this.data.editable.includes(item.kind) && placeOfItem(this.base, item);
    return !pinned && this.selection.length > 0 && this.selection.every(isEditable);
  }

  // The edit that gives each selected item the place that `change` makes of its present one.
  changing(change, plan = this.base) {
    return {
      do: "change",
      changes: this.selection.map((item) => placing(plan, item, change(placeOfItem(plan, item)))),
    };
  }

  change(change) {
    this.finishNudging();
    if (this.mayChange()) this.commit(this.changing(change));
  }

  nudge(direction, isLarge) {
    if (!this.mayChange()) return;
    const step = this.base.floor.usual.nudge * (isLarge ? LARGE_NUDGE : 1);
    const shift = direction.map((sign) => sign * step);
    this.show(this.changing((place) => shifted(place, shift), this.plan));
    clearTimeout(this.nudging);
    this.nudging = setTimeout(() => this.finishNudging(), NUDGE_PAUSE);
  }

  // A quarter turn anticlockwise, of several as one.
  turn() {
    this.finishNudging();
    if (this.selection.some((item) => item.kind === "building") || !this.mayChange()) return;
    const [x, y] = centreOf(this.selectionBox());
    const { changes } = this.changing((place) => {
      const centre = centreOf(boxOf(place));
      return placeAt([x + y - centre[1], y - x + centre[0]], [place[3], place[2]]);
    });
    for (const change of changes.filter(({ kind }) => kind === "facility")) {
      change.rotation = nextRotation(this.base.facilities[change.index], change.rotation);
    }
    this.commit({ do: "change", changes });
  }

  // Of the one machine that is selected.
  rotateTo(rotation) {
    this.finishNudging();
    if (!this.mayChange()) return;
    const [item] = this.selection;
    const place = placeOfItem(this.base, item);
    const sides = place.slice(2);
    if (isCrosswise(rotation) !== isCrosswise(this.base.rotations[item.index])) sides.reverse();
    const change = reshaping(this.base, item, placeAt(centreOf(boxOf(place)), sides));
    this.commit({ do: "change", changes: [{ ...change, rotation }] });
  }

  get mayRemove() {
    const isRemovable = ({ kind }) =>
      kind === "facility" ? this.data.isToday : kind !== "building" || this.base.floor.building.length > 1;
    return this.selection.length > 0 && this.selection.every(isRemovable);
  }

  remove() {
    this.finishNudging();
    if (!this.mayRemove || !this.mayChange()) return;
    const changes = this.selection.map((item) => reshaping(this.base, item, null));
    this.selection = [];
    this.commit({ do: "change", changes });
  }

  rename(name) {
    const [item] = this.selection;
    this.commit({ do: "rename", ...item, name: nameOfItem(this.base, item), to: name });
  }

  setOneWay(direction) {
    this.finishNudging();
    const [item] = this.selection;
    this.commit({ do: "one_way", ...item, name: nameOfItem(this.base, item), to: direction });
  }

  togglePins() {
    this.finishNudging();
    const chosen = [...this.chosenFacilities].map((k) => this.base.facilities[k]);
    if (!chosen.length || this.unplaced || !this.data.editable.length) return;
    this.commit({ do: "pin", names: chosen.map((each) => each.name), pinned: !chosen.every((each) => each.pin) });
  }

  // Move the cursor of a drawing tool, or of a facility that is being placed.
  aim(point, freely) {
    const snaps = this.snaps && !freely;
    if (this.unplaced) {
      this.aimFacility(point, snaps);
      return;
    }
    const snapped = snaps ? new Snapper(this.base, this.view).point(point, this.grid, this.points) : { point };
    this.cursor = snapped.point;
    const isSketching = this.points.length > 0 && this.tool !== "outline";
    this.show(isSketching ? this.sketch([...this.points, this.cursor]) : null, snapped.guides);
  }

  aimFacility(point, snaps) {
    const item = this.unplaced;
    const start = placeAt([0, 0], this.base.facilities[item.index].sides);
    const editAt = (shift) => ({ do: "change", changes: [reshaping(this.base, item, shifted(start, shift))] });
    let snapped = { shift: point };
    if (snaps) {
      const margins = marginsOf(withEdit(this.base, editAt(point)), new Set([item.index]));
      snapped = new Snapper(this.base, this.view).box(boxOf(start), point, { margins });
    }
    this.cursor = point;
    this.show(editAt(snapped.shift), snapped.guides);
  }

  // In pixels. A grid would spoil the measuring of a picture.
  get grid() {
    if (this.tool !== "measure") return COARSE_GRID;
    return this.data.background ? 0 : FINE_GRID;
  }

  sketch(points) {
    return TOOLS[this.tool].make(points, this.toolOptions, this.base.floor);
  }

  // Take the cursor as the next point. An outline goes on until a point is repeated, or `isLast`.
  addPoint(isLast = false) {
    if (this.unplaced) return this.place();
    const isRepeated = (point) => point && straight(point, this.cursor) * this.view.scale < REPEAT_REACH;
    const closes = this.tool === "outline" && [this.points[0], this.points.at(-1)].some(isRepeated);
    if (!closes) this.points.push(this.cursor);
    this.measured = null;
    if (this.points.length < 2 || (this.tool === "outline" && !closes && !isLast)) return this.redraw();
    const edit = this.sketch(this.points);
    this.points = [];
    this.commit(edit);
    if (!edit) this.notice = "That has no size, or lies outside the building, so nothing was drawn.";
    else if (edit.do === "measure") this.measured = edit.points;
    else {
      this.setTool("select");
      this.select(itemsOf(this.base, edit.kind ?? "building").slice(-(edit.places?.length ?? 1)));
    }
  }

  // Put down the facility that has no place, and take up the next.
  place() {
    this.commit(this.draft);
    const next = this.base.places.indexOf(null);
    if (next >= 0) this.select([{ kind: "facility", index: next }]);
  }
}

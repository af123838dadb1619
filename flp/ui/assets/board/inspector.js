// The row under the tools: the selection's figures to type, or the options of the tool.

import { button, element, refiller } from "./dom.js";
import { centreOf, placeAt, placeOf, shifted } from "./geometry.js";
import { roomSides } from "./handles.js";
import { itemsOf, nameOfItem, placeOfItem } from "./plan.js";
import { TOOLS } from "./tools.js";
import { quoted } from "./words.js";

const KIND_LABELS = {
  facility: "Facilities",
  building: "Building",
  doors: "Doors",
  aisles: "Aisles",
  zones: "Zones",
  obstacles: "Obstacles",
};
const MOST_LISTED = 600; // of one kind; thousands of columns are found on the plan or in the table
const SELECTION_ICONS = {
  turn: "M4 4v4h4M4 8a6.5 6.5 0 1 1-.4 3.5",
  pin: "M10 18c-4-5-5.5-7.5-5.5-10a5.5 5.5 0 0 1 11 0c0 2.5-1.5 5-5.5 10zM10 7.5v.5",
  remove: "M4 6h12M8 6V3.5h4V6M5.5 6l1 11h7l1-11",
};

// An input that shows `read()` unless the user is typing, and hands what they enter to `write`.
function field(board, label, read, write, { isLength = false, unit = "", ...properties } = {}) {
  const input = element("input", { type: "number", step: "any", ariaLabel: label, ...properties });
  const shown = () => (input.type === "number" ? +read().toFixed(3) : read());
  const property = input.type === "checkbox" ? "checked" : "value";
  let isTyping = false;
  input.oninput = () => {
    isTyping = true;
  };
  input.onchange = () => {
    const value = input.type === "number" ? input.valueAsNumber : input[property];
    isTyping = false;
    if (input.type !== "number" || (Number.isFinite(value) && (value > 0 || !isLength))) {
      board.tell("");
      write(value);
    } else board.tell(`${label} must be a number${isLength ? " above 0" : ""}, so it stays ${shown()}.`);
    input[property] = shown();
  };
  const update = () => {
    if (!isTyping && String(input[property]) !== String(shown())) input[property] = shown();
  };
  return Object.assign(element("label", {}, unit ? `${label} (${unit})` : label, input), { update });
}

function figureFields(board) {
  const [item, another] = board.selection;
  const [facility, isOutline] = [
    item.kind === "facility" && board.base.facilities[item.index],
    item.kind === "building",
  ];
  const box = () => board.selectionBox(board.plan);
  const disabled = !board.data.editable.includes(item.kind);
  const anchor = () => (isOutline ? box() : centreOf(box()));
  const position = (label, axis) => {
    const move = (value) => {
      const shift = [0, 0].with(axis, value - anchor()[axis]);
      board.change((place) => shifted(place, shift));
    };
    return field(board, label, () => anchor()[axis], move, { disabled });
  };
  const side = (label, axis) => {
    const resized = (place, value) => {
      const sides = facility ? roomSides(facility.area, axis, value) : place.slice(2).with(axis, value);
      return isOutline ? [place[0], place[1], ...sides] : placeAt(centreOf(box()), sides);
    };
    const resize = (value) => board.change((place) => resized(place, value));
    return field(board, label, () => placeOf(box())[axis + 2], resize, {
      isLength: true,
      disabled: disabled || (facility && !facility.area),
    });
  };
  const name = () =>
    field(
      board,
      "Name",
      () => nameOfItem(board.plan, item),
      (to) => board.rename(to),
      { type: "text", maxLength: 200 },
    );
  return [
    !another && !facility && !isOutline && name(),
    ...(isOutline ? ["Left x", "Bottom y"] : ["Centre x", "Centre y"]).map(position),
    ...(another ? [] : ["Size x", "Size y"].map(side)),
  ];
}

function selectionButtons(board, canvas) {
  const make = (label, icon, key, action) => {
    const onclick = () => {
      canvas.focus({ preventScroll: true });
      action();
    };
    return button(label, icon, onclick, { isNamed: true, key });
  };
  const pin = make("Pin", SELECTION_ICONS.pin, "P", () => board.togglePins());
  pin.update = () => {
    pin.ariaPressed = [...board.chosenFacilities].every((k) => board.plan.facilities[k].pin);
  };
  return [
    board.selection.every((item) => item.kind !== "building") &&
      make("Turn", SELECTION_ICONS.turn, "R", () => board.turn()),
    board.chosenFacilities.size > 0 && pin,
    board.mayRemove && make("Remove", SELECTION_ICONS.remove, "Delete", () => board.remove()),
  ];
}

function optionFields(board) {
  const values = board.optionsOf(board.tool);
  return Object.entries(TOOLS[board.tool].options ?? {}).map(([name, [label, first]]) => {
    const kind = typeof first === "number" ? { isLength: true, unit: board.base.floor.unit } : { type: "checkbox" };
    return field(
      board,
      label,
      () => values[name],
      (value) => Object.assign(values, { [name]: value }),
      kind,
    );
  });
}

function contents(board, canvas) {
  const hint = (words) => element("span", { className: "hint" }, words);
  if (board.unplaced)
    return [hint(`Click where ${quoted(nameOfItem(board.base, board.unplaced))} stands today. Escape stops.`)];
  if (board.tool !== "select") return [...optionFields(board), hint(TOOLS[board.tool].hint)];
  if (!board.selection.length) return [hint(board.data.hint)];
  return [...figureFields(board), ...(board.data.editable.length ? selectionButtons(board, canvas) : [])];
}

function choices(board) {
  const groups = Object.keys(KIND_LABELS).filter((kind) => board.selectableKinds.includes(kind));
  const option = (item) => {
    const words = nameOfItem(board.base, item) + (placeOfItem(board.base, item) ? "" : " (not placed)");
    return new Option(words, `${item.kind} ${item.index}`);
  };
  const group = (kind) =>
    element("optgroup", { label: KIND_LABELS[kind] }, ...itemsOf(board.base, kind).slice(0, MOST_LISTED).map(option));
  return [new Option("", ""), ...groups.map(group).filter((each) => each.children.length)];
}

// Returns the element, and the function that brings it up to date.
export function inspector(board, canvas) {
  const [chooser, fields] = [element("select", { ariaLabel: "Selected" }), element("div", { className: "group" })];
  const [refillChooser, refillFields] = [refiller(chooser), refiller(fields)];
  fields.onkeydown = chooser.onkeydown = (event) => event.stopPropagation(); // Streamlit has its own use for R
  chooser.onchange = () => {
    const [kind, index] = chooser.value.split(" ");
    board.setTool("select");
    board.select(kind ? [{ kind, index: Number(index) }] : []);
    board.reveal();
  };

  function update() {
    const { selection, tool } = board;
    const keys = selection.map((item) => `${item.kind} ${item.index}`);
    refillChooser(board.base, () => choices(board));
    chooser.hidden = tool !== "select";
    chooser.options[0].text = keys.length > 1 ? `${keys.length} selected` : "Find…";
    chooser.value = keys.length === 1 ? keys[0] : "";
    refillFields(`${tool} ${keys} ${Boolean(board.unplaced)} ${board.data.hint}`, () => contents(board, canvas));
    for (const each of fields.children) each.update?.();
  }
  return [element("div", { className: "bar inspector" }, chooser, fields), update];
}

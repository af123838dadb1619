// The row under the tools: the selection's figures to type, or the options of the tool.

import { button, element, refiller } from "./dom.js";
import { choiceField, numberField, switchField, textField } from "./fields.js";
import { boxOf, centreOf, placeAt, shifted } from "./geometry.js";
import { roomSides } from "./handles.js";
import { DIRECTIONS, directionsAlong, itemsOf, nameOfItem, PART_KINDS, placeOfItem } from "./plan.js";
import { frontEdge, ROTATIONS } from "./standing.js";
import { TOOLS } from "./tools.js";
import { quoted } from "./words.js";

const KIND_LABELS = {
  facility: "Facilities",
  building: "Building",
  doors: "Doors",
  aisles: "Aisles",
  zones: "Zones",
  stairs: "Stairs",
  obstacles: "Obstacles",
};
const MOST_LISTED = 600; // of one kind; thousands of columns are found on the plan or in the table
const SELECTION_ICONS = {
  turn: "M4 4v4h4M4 8a6.5 6.5 0 1 1-.4 3.5",
  pin: "M10 18c-4-5-5.5-7.5-5.5-10a5.5 5.5 0 0 1 11 0c0 2.5-1.5 5-5.5 10zM10 7.5v.5",
  remove: "M4 6h12M8 6V3.5h4V6M5.5 6l1 11h7l1-11",
};

// A piece of the outline is placed by its lower left corner, and all else by its centre.
function positionFields(board, item, disabled) {
  const isOutline = item.kind === "building";
  const anchor = () => (isOutline ? board.selectionBox(board.plan) : centreOf(board.selectionBox(board.plan)));
  const labels = isOutline ? ["Left x", "Bottom y"] : ["Centre x", "Centre y"];
  return labels.map((label, axis) => {
    const move = (value) => {
      const shift = [0, 0].with(axis, value - anchor()[axis]);
      board.change((place) => shifted(place, shift));
    };
    return numberField(board, label, () => anchor()[axis], move, { disabled });
  });
}

function resizedPlace(plan, item, place, axis, side) {
  let sides = place.slice(2).with(axis, side);
  if (item.kind === "building") return [place[0], place[1], ...sides];
  if (item.kind === "facility") sides = roomSides(plan.floor, plan.facilities[item.index], sides, axis, side);
  return placeAt(centreOf(boxOf(place)), sides);
}

function sizeFields(board, item, disabled) {
  return ["Size x", "Size y"].map((label, axis) => {
    const read = () => placeOfItem(board.plan, item)[axis + 2];
    const resize = (side) => board.change((place) => resizedPlace(board.base, item, place, axis, side));
    return numberField(board, label, read, resize, { isLength: true, disabled });
  });
}

function rotationField(board, { index }, disabled) {
  const { hasFront } = board.base.facilities[index];
  const inWords = (rotation) => (hasFront ? `${rotation}°, faces ${DIRECTIONS[frontEdge(rotation)]}` : `${rotation}°`);
  const options = ROTATIONS.map((rotation) => [rotation, inWords(rotation)]);
  const read = () => board.plan.rotations[index];
  return choiceField("Rotation", options, read, (rotation) => board.rotateTo(rotation), disabled);
}

// Empty unless one aisle is selected.
function directionsOffered({ selection, base }) {
  const isOneAisle = selection.length === 1 && selection[0].kind === "aisles";
  return isOneAisle && base.floor.metric === "travel" ? directionsAlong(placeOfItem(base, selection[0])) : [];
}

function oneWayField(board, { index }) {
  const directions = directionsOffered(board);
  const options = [["", "No"], ...directions.map((direction) => [direction, `To the ${direction}`])];
  const read = () => directions.find((direction) => direction === board.base.floor.aisles[index].oneWay) ?? "";
  return choiceField("One way", options, read, (direction) => board.setOneWay(direction));
}

function figureFields(board) {
  const [item, another] = board.selection;
  const disabled = !board.data.editable.includes(item.kind);
  const fields = positionFields(board, item, disabled);
  if (another) return fields;
  const isMachine = item.kind === "facility" && !board.base.facilities[item.index].area;
  fields.push(...sizeFields(board, item, disabled || isMachine));
  if (isMachine) fields.push(rotationField(board, item, disabled));
  if (directionsOffered(board).length) fields.push(oneWayField(board, item));
  if (PART_KINDS.includes(item.kind)) {
    const read = () => nameOfItem(board.plan, item);
    fields.unshift(textField("Name", read, (name) => board.rename(name)));
  }
  return fields;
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
  const { lengths = {}, switches = {} } = TOOLS[board.tool];
  const { unit } = board.base.floor;
  const reader = (name) => () => board.toolOptions[name];
  const writer = (name) => (value) => Object.assign(board.options, { [name]: value });
  const lengthField = ([name, label]) =>
    numberField(board, label, reader(name), writer(name), { isLength: true, unit });
  return [
    ...Object.entries(lengths).map(lengthField),
    ...Object.entries(switches).map(([name, label]) => switchField(label, reader(name), writer(name))),
  ];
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
    const { metric, unit } = board.base.floor;
    const form = [tool, keys, Boolean(board.unplaced), board.data.hint, metric, unit, directionsOffered(board)];
    refillFields(form.join(" "), () => contents(board, canvas));
    for (const each of fields.children) each.update?.();
  }
  return [element("div", { className: "bar inspector" }, chooser, fields), update];
}

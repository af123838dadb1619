// Mouse, pen and touch. A press begins a gesture: { move(point, event), end(hasMoved) }.

import { boxAround, boxOf, centreOf, contains, least, shifted, straight } from "./geometry.js";
import { itemAt } from "./handles.js";
import { isSameItem, itemsOf, nameOfItem, placeOfItem, reshaping } from "./plan.js";
import { COARSE_GRID, FINE_GRID, marginsOf, Snapper } from "./snapping.js";
import { TOOLS } from "./tools.js";

// In pixels, and twice as many for a finger.
const PICK_REACH = 6;
const LEAST_DRAG = 3;
const WHEEL_ZOOM = 0.0015; // for each pixel of scrolling

const coarseness = (event) => (event.pointerType === "touch" ? 2 : 1);
const reachOf = (board, event) => (PICK_REACH * coarseness(event)) / board.view.scale;
const isAiming = (board) => Boolean(TOOLS[board.tool].make || board.unplaced);

function handleAt(board, point, event) {
  const handle = least(board.handles, (each) => straight(each.at, point));
  if (!handle) return null;
  const distance = straight(handle.at, point);
  const isNearerMiddle = straight(centreOf(board.selectionBox()), point) < distance; // a thin item can be moved
  return distance <= 1.3 * reachOf(board, event) && !isNearerMiddle ? handle : null;
}

function panning(board, start) {
  const move = (point) => board.view.carry(board.view.pixel(start), board.view.pixel(point));
  return { move, end() {} };
}

function sketching(board, start, event) {
  const isFirst = !board.points.length && !board.unplaced;
  board.aim(start, event.altKey);
  if (isFirst) board.addPoint();
  return {
    move: (point, { altKey }) => board.aim(point, altKey),
    end: (hasMoved) => (hasMoved || !isFirst) && board.addPoint(isFirst),
  };
}

function pulling(board, handle) {
  const [item] = board.selection;
  const snapper = new Snapper(board.base, board.view, [item]);
  const grid = item.kind === "facility" ? FINE_GRID : COARSE_GRID;
  const corners = item.kind === "building" ? board.base.floor.building[item.index] : [];
  return {
    move(point, { altKey, shiftKey }) {
      const snapped = board.snaps && !altKey ? snapper.point(point, grid, corners) : { point };
      const shape = handle.shapeFor(snapped.point, shiftKey);
      if (shape) board.show({ do: "change", changes: [reshaping(board.base, item, shape)] }, snapped.guides);
    },
    end: () => board.commit(board.draft),
  };
}

function carrying(board, item, start, event) {
  const [wasSelected, others] = [board.isSelected(item), board.selection.filter((each) => !isSameItem(each, item))];
  if (!wasSelected) board.select(event.shiftKey ? [...others, item] : [item]);
  const [snapper, box] = [new Snapper(board.base, board.view, board.selection), board.selectionBox()];
  const margins = marginsOf(board.base, board.chosenFacilities);
  const today = item.kind === "facility" && board.selection.length === 1 && board.data.today?.places[item.index];
  const held = centreOf(boxOf(placeOfItem(board.base, item)));
  const how = { margins, held, home: today && centreOf(boxOf(today)) };
  return {
    move(point, { altKey }) {
      if (!board.mayChange()) return;
      const wanted = [point[0] - start[0], point[1] - start[1]];
      const { shift, guides } = board.snaps && !altKey ? snapper.box(box, wanted, how) : { shift: wanted };
      board.show(shift.some(Boolean) ? board.changing((place) => shifted(place, shift)) : null, guides);
    },
    end(hasMoved) {
      if (board.draft) board.commit(board.draft);
      else if (!hasMoved && wasSelected) board.select(event.shiftKey ? others : [item]);
    },
  };
}

// It takes the facilities that lie wholly inside, or the parts if there are none. A click takes `clicked`.
function sweeping(board, clicked, start, event) {
  const kept = event.shiftKey ? board.selection : [];
  const isSwept = (item) =>
    placeOfItem(board.base, item) && contains(board.marquee, boxOf(placeOfItem(board.base, item)));
  return {
    move(point) {
      board.marquee = boxAround([start, point]);
    },
    end(hasMoved) {
      const kinds = hasMoved ? board.selectableKinds.filter((kind) => kind !== "building") : [];
      const swept = kinds.flatMap((kind) => itemsOf(board.base, kind)).filter(isSwept);
      const facilities = swept.filter((item) => item.kind === "facility");
      let taken = facilities.length ? facilities : swept;
      if (clicked && !hasMoved) taken = [clicked];
      board.marquee = null;
      board.select([...kept, ...taken.filter((item) => !kept.some((each) => isSameItem(each, item)))]);
    },
  };
}

function begin(board, point, event) {
  board.finishNudging();
  if (event.button !== 0 || board.tool === "pan") return panning(board, point);
  if (isAiming(board)) return sketching(board, point, event);
  const handle = handleAt(board, point, event);
  if (handle) return pulling(board, handle);
  const item = itemAt(board.base, board.selectableKinds, point, reachOf(board, event));
  // The outline, and an aisle under a proposal, move only once they are selected: a sweep often starts there.
  const isLoose = item && (item.kind === "facility" || (board.data.isToday && item.kind !== "building"));
  return item && (isLoose || board.isSelected(item))
    ? carrying(board, item, point, event)
    : sweeping(board, item, point, event);
}

function cursorOver(board, item) {
  if (board.tool === "pan") return "grab";
  if (isAiming(board)) return "crosshair";
  if (!item) return "default";
  return board.data.editable.includes(item.kind) && item.kind !== "building" ? "move" : "pointer";
}

function hover(board, canvas, point, event) {
  if (isAiming(board)) board.aim(point, event.altKey);
  const isPicking = board.tool === "select" && !isAiming(board);
  const item = isPicking && itemAt(board.base, board.selectableKinds, point, reachOf(board, event));
  canvas.style.cursor = handleAt(board, point, event)?.cursor ?? cursorOver(board, item);
  canvas.title = item ? nameOfItem(board.base, item) : "";
}

// On the outline, it takes a corner out, or gives a wall a new one. On a facility, it pins.
function doubleClick(board, point, event) {
  const [handle, [item]] = [handleAt(board, point, event), board.selection];
  if (item?.kind === "facility" && !handle) board.togglePins();
  if (item?.kind !== "building" || !handle) return;
  const ring = board.base.floor.building[item.index];
  const changed = "wall" in handle ? ring.toSpliced(handle.wall + 1, 0, handle.at) : ring.toSpliced(handle.corner, 1);
  if (changed.length > 2) board.commit({ do: "change", changes: [reshaping(board.base, item, changed)] });
}

export function listenToPointer(board, canvas) {
  const fingers = new Map(); // the pixel of each pointer that is down
  let gesture = null;
  let picks = 0; // presses in a row that drew nothing: the double click that ends an outline edits nothing

  const pixelOf = (event) => {
    const { left, top } = canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const pointOf = (event) => board.view.point(pixelOf(event));

  function abandon() {
    const points = board.points.length > 1 ? board.points : []; // an outline outlasts a pinch
    if (gesture) Object.assign(board, { points, marquee: null }).show(null);
    gesture = null;
  }

  canvas.onpointerdown = (event) => {
    canvas.focus({ preventScroll: true });
    canvas.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, pixelOf(event));
    picks = isAiming(board) ? 0 : picks + 1;
    if (fingers.size > 1) abandon();
    else gesture = { ...begin(board, pointOf(event), event), from: pixelOf(event), hasMoved: false };
  };
  canvas.onpointermove = (event) => {
    const [before, now] = [fingers.get(event.pointerId), pixelOf(event)];
    if (!before) return hover(board, canvas, pointOf(event), event);
    fingers.set(event.pointerId, now);
    if (fingers.size === 2) {
      const other = [...fingers.values()].find((pixel) => pixel !== now);
      const [from, to] = [before, now].map((pixel) => centreOf([...other, ...pixel]));
      board.view.carry(from, to, straight(now, other) / (straight(before, other) || 1));
    } else if (gesture) {
      gesture.hasMoved ||= straight(gesture.from, now) >= LEAST_DRAG * coarseness(event);
      if (gesture.hasMoved) gesture.move(pointOf(event), event);
    }
    board.redraw();
  };
  canvas.onpointerup = (event) => {
    fingers.delete(event.pointerId);
    gesture?.end(gesture.hasMoved);
    gesture = null;
  };
  canvas.onpointercancel = (event) => {
    fingers.delete(event.pointerId);
    abandon();
  };
  canvas.ondblclick = (event) => picks > 1 && doubleClick(board, pointOf(event), event);
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") gesture = null;
  });
  // The wheel scrolls the page past a board that has not been clicked.
  canvas.onwheel = (event) => {
    if (!event.ctrlKey && !canvas.matches(":focus")) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    board.view.zoom(Math.exp(-WHEEL_ZOOM * pixels * (event.ctrlKey && Math.abs(pixels) < 50 ? 6 : 1)), pixelOf(event));
    board.redraw();
  };
}

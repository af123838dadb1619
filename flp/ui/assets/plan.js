// Shows a floor plan, and reports gestures on it as a pair of cells: where one began and where it ended.
// In "drag" mode a facility is carried, and in "paint" mode a rectangle of cells is swept.
// Without a mouse, the arrow keys move a cursor and Enter begins and ends a gesture.

const SVG = "http://www.w3.org/2000/svg";
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
const shown = new WeakMap();

export default function ({ parentElement, data, setTriggerValue }) {
  const before = shown.get(parentElement);
  const report = (name, value) => setTriggerValue(name, value);
  if (before?.svg === data.svg && before.mode === data.mode) {
    before.report = report;
    return;
  }
  const hadFocus = Boolean(parentElement.activeElement);
  const view = { svg: data.svg, mode: data.mode, report, cursor: before?.cursor ?? [0, 0] };
  shown.set(parentElement, view);

  const frame = document.createElement("div");
  frame.className = "frame";
  frame.innerHTML = `<div class="scroller">${data.svg}</div><button type="button" title="Download as PNG">PNG</button>`;
  const svg = frame.querySelector("svg");
  svg.style.minWidth = `${data.least}px`;
  svg.style.maxWidth = `${data.width * data.zoom}px`;
  frame.style.maxWidth = svg.style.maxWidth;
  frame.querySelector("button").onclick = () => downloadPng(data.svg, data.name);
  parentElement.querySelector(".frame")?.remove();
  parentElement.append(frame);
  const scroller = frame.querySelector(".scroller");
  new ResizeObserver(() => frame.classList.toggle("wide", scroller.scrollWidth > scroller.clientWidth + 1)).observe(scroller);
  if (data.mode) {
    frame.classList.add("editable");
    listen(svg, data, view);
    if (hadFocus) svg.focus({ preventScroll: true });
  }
}

function listen(svg, { rows, columns, scale, mode, owners }, view) {
  const dragging = mode === "drag";
  const mark = svg.appendChild(document.createElementNS(SVG, "rect"));
  mark.setAttribute("class", "mark");
  svg.classList.add("editable");
  svg.classList.toggle("dragging", dragging);
  svg.setAttribute("tabindex", "0");
  svg.setAttribute("role", "application");
  let start = null;
  let ghost = null;

  const ownerAt = ([row, column]) => owners[row * columns + column];
  const clamp = ([row, column]) => [Math.min(rows - 1, Math.max(0, row)), Math.min(columns - 1, Math.max(0, column))];
  const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  const cellOf = (point) => [Math.floor(point.y / scale), Math.floor(point.x / scale)];

  function showMark(corner, opposite = corner) {
    const [[top, bottom], [left, right]] = [0, 1].map((axis) => [corner[axis], opposite[axis]].sort((a, b) => a - b));
    const box = { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
    for (const [name, cells] of Object.entries(box)) mark.setAttribute(name, cells * scale);
  }

  function begin(cell) {
    if (dragging && !(ownerAt(cell) >= 0)) return;
    start = cell;
    showMark(cell);
    if (!dragging) return;
    ghost = svg.appendChild(svg.querySelector(`.block[data-facility="${ownerAt(cell)}"]`).cloneNode());
    ghost.setAttribute("class", "ghost");
  }

  function carry(cell) {
    showMark(cell, start && !dragging ? start : cell);
    ghost?.setAttribute("transform", `translate(${(cell[1] - start[1]) * scale} ${(cell[0] - start[0]) * scale})`);
  }

  function end(cell) {
    if (start && cell && !(dragging && ownerAt(cell) === ownerAt(start))) view.report("gesture", [start, cell]);
    ghost?.remove();
    mark.setAttribute("width", 0);
    start = ghost = null;
  }

  svg.onpointerdown = (event) => {
    if (event.button !== 0) return;
    end(null);
    svg.setPointerCapture(event.pointerId);
    begin(clamp(cellOf(pointOf(event))));
  };
  svg.onpointermove = (event) => start && event.buttons && carry(clamp(cellOf(pointOf(event))));
  svg.onpointerup = (event) => {
    const cell = cellOf(pointOf(event));
    const outside = String(cell) !== String(clamp(cell));
    end(dragging && outside ? null : clamp(cell));
  };
  svg.onpointercancel = () => end(null);
  svg.ondblclick = (event) => dragging && view.report("pin", clamp(cellOf(pointOf(event))));
  svg.onkeydown = (event) => {
    const step = ARROWS[event.key];
    if (step) carry((view.cursor = clamp([view.cursor[0] + step[0], view.cursor[1] + step[1]])));
    else if (event.key === "Enter" || event.key === " ") (start ? end : begin)(clamp(view.cursor));
    else if (event.key === "Escape") end(null);
    else return;
    event.preventDefault();
  };
}

async function downloadPng(svgText, name) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svgText)}`;
  await image.decode();
  const zoom = Math.min(3, 8000 / Math.max(image.width, image.height));
  const canvas = Object.assign(document.createElement("canvas"), { width: zoom * image.width, height: zoom * image.height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  Object.assign(document.createElement("a"), { href: canvas.toDataURL("image/png"), download: `${name}.png` }).click();
}

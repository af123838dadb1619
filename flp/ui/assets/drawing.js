// Shows a drawing. Reports a click as [x, y], and a drag as [x1, y1, x2, y2], in the units of its SVG.

const LEAST_DRAG = 8; // pixels; a shorter one is a click

export default function ({ parentElement, data, setTriggerValue }) {
  const frame = parentElement.querySelector(".frame") ?? parentElement.appendChild(document.createElement("div"));
  frame.className = "frame";
  frame.report = setTriggerValue;
  if (frame.shown === data.svg) return;
  frame.shown = data.svg;
  frame.innerHTML = data.svg;

  const svg = frame.querySelector("svg");
  const mark = svg.appendChild(document.createElementNS(svg.namespaceURI, "rect"));
  mark.setAttribute("class", "mark");
  const pointOf = (event) => new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  let start = null;

  function stop() {
    start = null;
    mark.setAttribute("width", 0);
  }

  svg.onpointerdown = (event) => {
    if (event.button !== 0) return;
    svg.setPointerCapture(event.pointerId);
    start = pointOf(event);
  };
  svg.onpointermove = (event) => {
    if (!start) return;
    const end = pointOf(event);
    mark.setAttribute("x", Math.min(start.x, end.x));
    mark.setAttribute("y", Math.min(start.y, end.y));
    mark.setAttribute("width", Math.abs(end.x - start.x));
    mark.setAttribute("height", Math.abs(end.y - start.y));
  };
  svg.onpointerup = (event) => {
    if (!start) return;
    const end = pointOf(event);
    const sides = [Math.abs(end.x - start.x), Math.abs(end.y - start.y)];
    if (Math.min(...sides) >= LEAST_DRAG) frame.report("window", [start.x, start.y, end.x, end.y]);
    else if (Math.max(...sides) < LEAST_DRAG) frame.report("point", [end.x, end.y]);
    stop();
  };
  svg.onpointercancel = stop;
}

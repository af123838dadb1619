// The user's own drawing beneath the canvas, and the PNG of both. It comes by assets/background.js.

import { element, svgElement } from "./dom.js";

export function backdrop(board) {
  const svg = svgElement("svg", { class: "backdrop", "aria-hidden": true });
  let shown = "";

  function update() {
    const [{ background }, { view }] = [board.data, board];
    const markup = (background && globalThis.flpBackgrounds?.get(background.key)) || "";
    if (markup !== shown) svg.innerHTML = shown = markup; // the model vouches for this markup
    if (!markup) return;
    const [x, y] = view.point([0, 0]);
    const box = [
      x - background.corner[0],
      background.corner[1] - y,
      view.width / view.scale,
      view.height / view.scale,
    ].join(" ");
    if (svg.getAttribute("viewBox") !== box) svg.setAttribute("viewBox", box);
  }
  return [svg, update];
}

export async function downloadPng(svg, canvas, paper, name) {
  const { width, height } = canvas;
  const copy = svg.cloneNode(true);
  for (const [side, pixels] of Object.entries({ width, height })) copy.setAttribute(side, pixels);
  const beneath = element("img", {
    src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(copy))}`,
  });
  await beneath.decode();
  const whole = element("canvas", { width, height });
  const context = Object.assign(whole.getContext("2d"), { fillStyle: paper });
  context.fillRect(0, 0, width, height);
  for (const layer of [beneath, canvas]) context.drawImage(layer, 0, 0);
  element("a", { href: whole.toDataURL("image/png"), download: `${name}.png` }).click();
}

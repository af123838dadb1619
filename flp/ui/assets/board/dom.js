// Making the board's few HTML elements. Users' text only ever becomes text nodes.

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter(Boolean));
  return made;
}

export function svgElement(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// `icon` is a path in a square of 20. The label shows beside it if `isNamed`.
export function button(label, icon, onclick, { isNamed = false, key = "" } = {}) {
  const picture =
    icon && svgElement("svg", { viewBox: "0 0 20 20", "aria-hidden": true }, svgElement("path", { d: icon }));
  const title = key ? `${label} (${key})` : label;
  return element(
    "button",
    { type: "button", ariaLabel: label, title, onclick },
    picture,
    isNamed && element("span", {}, label),
  );
}

// A function that fills a container anew only when its key differs, so that focus and scrolling survive.
export function refiller(container) {
  let shown;
  return (key, make) => {
    if (key !== shown) container.replaceChildren(...make().filter(Boolean));
    shown = key;
  };
}

// The inspector's inputs. Each shows `read()`, hands what the user enters to `write`, and has an `update`.

import { element } from "./dom.js";

const SHOWN_DECIMALS = 3;
const LONGEST_NAME = 200;

function labelled(words, input, update) {
  return Object.assign(element("label", {}, words, input), { update });
}

// It is left alone while the user is typing.
function typedField(words, input, read, entered) {
  let isTyping = false;
  input.oninput = () => {
    isTyping = true;
  };
  input.onchange = () => {
    isTyping = false;
    entered();
    input.value = read();
  };
  return labelled(words, input, () => {
    if (!isTyping && input.value !== String(read())) input.value = read();
  });
}

export function numberField(board, label, read, write, { isLength = false, unit = "", disabled = false } = {}) {
  const input = element("input", { type: "number", step: "any", ariaLabel: label, disabled });
  const shown = () => Number(read().toFixed(SHOWN_DECIMALS));
  return typedField(unit ? `${label} (${unit})` : label, input, shown, () => {
    const value = input.valueAsNumber;
    if (Number.isFinite(value) && (value > 0 || !isLength)) {
      board.tell("");
      write(value);
    } else {
      const wanted = isLength ? "a number above 0" : "a number";
      board.tell(`${label} must be ${wanted}, so it stays ${shown()}.`);
    }
  });
}

export function textField(label, read, write) {
  const input = element("input", { type: "text", ariaLabel: label, maxLength: LONGEST_NAME });
  return typedField(label, input, read, () => write(input.value));
}

export function switchField(label, read, write) {
  const input = element("input", { type: "checkbox", ariaLabel: label });
  input.onchange = () => write(input.checked);
  return labelled(label, input, () => {
    input.checked = read();
  });
}

// `options` are pairs of a value and its words.
export function choiceField(label, options, read, write, disabled = false) {
  const entries = options.map(([value, words]) => new Option(words, value));
  const select = element("select", { ariaLabel: label, disabled }, ...entries);
  select.onchange = () => write(options[select.selectedIndex][0]);
  return labelled(label, select, () => {
    if (select.value !== String(read())) select.value = read();
  });
}

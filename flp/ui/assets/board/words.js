// Figures as they stand in a sentence, written as flp/model/words.py writes them.

const EXACT_DIGITS = 30; // enough to tell a true half from a figure just below it
const NOISE = 1e-9;
const numberFormats = new Map();

// Rounded as Python does it: from the exact binary value, and a true half to the even digit.
function formatted(value, options) {
  const key = JSON.stringify(options);
  if (!numberFormats.has(key)) {
    numberFormats.set(key, new Intl.NumberFormat("en-US", { ...options, roundingMode: "halfEven" }));
  }
  return numberFormats.get(key).format(value.toPrecision(EXACT_DIGITS));
}

export const withDigits = (value, digits) => formatted(value, { maximumSignificantDigits: digits, useGrouping: false });

export function withDecimals(value, decimals) {
  return formatted(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals, useGrouping: false });
}

export function number(value) {
  const size = Math.abs(value);
  if (size < NOISE) return "0";
  if (size < 1) return withDigits(value, 3);
  return formatted(value, { maximumFractionDigits: size < 1000 ? 2 : 1 });
}

// As CostUnit.figure in flp/analysis/cost_units.py.
function costFigure(size, digits) {
  if (!digits) return number(size);
  const rounded = size >= 10 ** (digits - 1) ? withDecimals(size, 0) : withDigits(size, digits);
  return number(Number(rounded));
}

// For a cost beside one that is written in full.
export function shortCost(cost, { name, factor, digits, is_prefix: isPrefix }) {
  const sign = cost < 0 ? "-" : "";
  const prefix = isPrefix ? name : "";
  return sign + prefix + costFigure(Math.abs(cost * factor), digits);
}

export const fullCost = (cost, unit) =>
  [shortCost(cost, unit), unit.is_prefix ? "" : unit.name, unit.per].filter(Boolean).join(" ");

export const withUnit = (length, unit) => `${number(length)} ${unit}`.trim();
export const sidesWithUnit = (sides, unit) => `${sides.map(number).join(" × ")} ${unit}`.trim();
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const quoted = (name) => `“${name}”`;

// The largest of 1, 2 and 5 times a power of ten that is at most so long.
export function roundLength(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((factor) => factor * power <= most * (1 + NOISE));
}

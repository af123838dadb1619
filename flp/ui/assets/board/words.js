// Figures as they stand in a sentence, written as flp/model/words.py writes them.

const FORMATS = [{ maximumSignificantDigits: 3 }, { maximumFractionDigits: 2 }, { maximumFractionDigits: 1 }].map(
  (digits) => new Intl.NumberFormat("en-US", digits),
);

export function number(value) {
  const size = Math.abs(value);
  return FORMATS[size < 1 ? 0 : size < 1000 ? 1 : 2].format(size < 1e-9 ? 0 : value);
}

// As CostUnit in flp/analysis/cost_units.py: `shortCost` stands beside a cost that is written in full.
export function shortCost(cost, { name, factor, digits, is_prefix: isPrefix }) {
  const size = Math.abs(cost * factor);
  let written = size;
  if (digits) written = size >= 10 ** (digits - 1) ? Math.round(size) : Number(size.toPrecision(digits));
  return `${cost < 0 ? "-" : ""}${isPrefix ? name : ""}${number(written)}`;
}
export const fullCost = (cost, unit) =>
  [shortCost(cost, unit), unit.is_prefix ? "" : unit.name, unit.per].filter(Boolean).join(" ");

export const withUnit = (length, unit) => `${number(length)} ${unit}`.trim();
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const quoted = (name) => `“${name}”`;

// The largest of 1, 2 and 5 times a power of ten that is at most so long.
export function roundLength(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((factor) => factor * power <= most * (1 + 1e-9));
}

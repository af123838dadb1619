// Fitting a name into a box. Lines break between words only; a name with no room gives way to a number.

const FONT_SIZES = [14, 13, 12, 11, 10, 9];
const UPRIGHT_FROM = 10; // a name that is this large upright is not turned
export const LINE_HEIGHT = 1.12;

function wrapped(words, width, measure) {
  const lines = [];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && measure(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.every((line) => measure(line) <= width) ? lines : null;
}

// { lines, size, isTurned }, or null. `measure` gives a text's width at a font size of 1.
export function fitName(name, width, height, measure) {
  const words = name.trim().split(/\s+/);
  const largest = (along, across, isTurned) => {
    for (const size of FONT_SIZES) {
      const lines = wrapped(words, (along - 4) / size, measure);
      if (lines && lines.length * size * LINE_HEIGHT <= across - 2) return { lines, size, isTurned };
    }
    return null;
  };
  const upright = largest(width, height, false);
  const turned = height > width && !(upright?.size >= UPRIGHT_FROM) && largest(height, width, true);
  return turned && turned.size > (upright?.size ?? 0) ? turned : upright;
}

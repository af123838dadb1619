// Which part of the floor is on the screen. Pixels count from the canvas's top left corner.

import { centreOf, clamp, sidesOf } from "./geometry.js";
import { roundLength } from "./words.js";

export const RULER = 22; // pixels, along the top and the left
const FIT_MARGIN = 30;
const ZOOM_RANGE = [1 / 20, 200]; // of the scale that fits

export class View {
  width = 0;
  height = 0;
  scale = 1; // pixels for a unit of the floor
  origin = [0, 0]; // the pixel of x = 0, y = 0
  isFitted = true; // until the user zooms or pans

  pixel([x, y]) {
    return [this.origin[0] + x * this.scale, this.origin[1] - y * this.scale];
  }

  point([left, top]) {
    return [(left - this.origin[0]) / this.scale, (this.origin[1] - top) / this.scale];
  }

  // Left, top, width and height in pixels.
  frame(box) {
    return [...this.pixel([box[0], box[3]]), (box[2] - box[0]) * this.scale, (box[3] - box[1]) * this.scale];
  }

  get middle() {
    return [(this.width + RULER) / 2, (this.height + RULER) / 2];
  }

  get visible() {
    return [...this.point([RULER, this.height]), ...this.point([this.width, RULER])];
  }

  // The longest round length that takes at most so many pixels.
  step(pixels) {
    return roundLength(pixels / this.scale);
  }

  // The height at which a box fills the width.
  heightFor(box) {
    const [[width, length], rim] = [sidesOf(box), RULER + 2 * FIT_MARGIN];
    return ((this.width - rim) * length) / width + rim;
  }

  fit(box) {
    const [[width, length], rim] = [sidesOf(box), RULER + 2 * FIT_MARGIN];
    this.fittedScale = Math.min(Math.max(this.width - rim, 1) / width, Math.max(this.height - rim, 1) / length);
    this.scale = this.fittedScale;
    this.centreOn(centreOf(box));
    this.isFitted = true;
  }

  centreOn(point) {
    this.carry(this.pixel(point), this.middle);
  }

  // Move what is at one pixel to another, and zoom about it.
  carry(from, to, factor = 1) {
    const [x, y] = this.point(from);
    this.scale = clamp(this.scale * factor, ...ZOOM_RANGE.map((share) => share * this.fittedScale));
    this.origin = [to[0] - x * this.scale, to[1] + y * this.scale];
    this.isFitted = false;
  }

  zoom(factor, about = this.middle) {
    this.carry(about, about, factor);
  }
}

// Drawing on the canvas in the floor's coordinates. Line widths and font sizes are in pixels.

const MAX_WIDTHS = 5000; // of texts that are remembered

export class Pen {
  widths = new Map();

  constructor(canvas, view) {
    Object.assign(this, { canvas, view, context: canvas.getContext("2d") });
  }

  clear(font) {
    const [{ canvas, view }, ratio] = [this, devicePixelRatio];
    const [width, height] = [view.width, view.height].map((side) => Math.round(side * ratio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    if (font !== this.font || this.widths.size > MAX_WIDTHS) this.widths.clear();
    Object.assign(this, { font, inUse: "" });
    this.context.setTransform(ratio, 0, 0, ratio, 0, 0);
    this.context.clearRect(0, 0, view.width, view.height);
  }

  // The canvas parses a font each time that it is set.
  use(font) {
    if (font !== this.inUse) this.context.font = font;
    this.inUse = font;
  }

  // Of bold text at a font size of 1.
  measure = (text) => {
    if (!this.widths.has(text)) {
      this.use(`600 100px ${this.font}`);
      this.widths.set(text, this.context.measureText(text).width / 100);
    }
    return this.widths.get(text);
  };

  finish({ fill, stroke, width = 1, dash = [], alpha = 1, rule = "nonzero", join = "round", cap = "butt" }) {
    const { context } = this;
    context.globalAlpha = alpha;
    if (fill) Object.assign(context, { fillStyle: fill }).fill(rule);
    if (stroke) {
      context.setLineDash(dash);
      Object.assign(context, { strokeStyle: stroke, lineWidth: width, lineJoin: join, lineCap: cap }).stroke();
    }
    context.globalAlpha = 1;
  }

  // Each is left, top, width and height in pixels.
  frames(frames, style) {
    this.context.beginPath();
    for (const frame of frames) this.context.rect(...frame);
    this.finish(style);
  }

  boxes(boxes, style) {
    const frames = boxes.map((box) => this.view.frame(box));
    this.frames(frames, style);
  }

  pixelPaths(paths, style, isClosed = false) {
    this.context.beginPath();
    for (const [first, ...rest] of paths) {
      this.context.moveTo(...first);
      for (const pixel of rest) this.context.lineTo(...pixel);
      if (isClosed) this.context.closePath();
    }
    this.finish(style);
  }

  paths(paths, style, isClosed = false) {
    const inPixels = paths.map((path) => path.map((point) => this.view.pixel(point)));
    this.pixelPaths(inPixels, style, isClosed);
  }

  dot(pixel, radius, style) {
    this.context.beginPath();
    this.context.arc(...pixel, radius, 0, 2 * Math.PI);
    this.finish(style);
  }

  // `down` shifts it across its own direction.
  text(words, pixel, { fill, size = 11, weight = 600, align = "center", halo, isTurned = false, down = 0 }) {
    const { context } = this;
    const font = `${weight} ${size}px ${this.font}`;
    this.use(font);
    Object.assign(context, { textAlign: align, textBaseline: "middle", fillStyle: fill });
    const before = isTurned && context.getTransform();
    if (isTurned) context.transform(0, -1, 1, 0, ...pixel);
    const [x, y] = isTurned ? [0, down] : [pixel[0], pixel[1] + down];
    if (halo) {
      context.setLineDash([]);
      Object.assign(context, { strokeStyle: halo, lineWidth: 3 }).strokeText(words, x, y);
    }
    context.fillText(words, x, y);
    if (isTurned) context.setTransform(before);
  }
}

// Drawing on a canvas, in CSS pixels and the page's own colours.

/** Corners and the angle of the first, in turns. @type {Record<string, [number, number]>} */
const MARKS = {
  square: [4, 1 / 8],
  diamond: [4, 0],
  "triangle-up": [3, -1 / 4],
  "triangle-down": [3, 1 / 4],
  "triangle-left": [3, 1 / 2],
  "triangle-right": [3, 0],
  pentagon: [5, -1 / 4],
  hexagon: [6, -1 / 4],
};

// Colours with a meaning. They are apart from every learner's own.
export const GAIN = "#8a6fe8";
export const LOSS = "#c9930a";
export const FAINT = 0.72; // the palest ink in which text is still legible

/** @param {string} colour as #rrggbb */
export const channels = (colour) => [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));

export class Canvas {
  /** @param {CanvasRenderingContext2D} context @param {Theme} theme @param {number} width @param {number} height */
  constructor(context, theme, width, height) {
    this.context = context;
    this.theme = theme;
    this.size = theme.size;
    this.width = width;
    this.height = height;
    this.currentFont = "";
    context.lineCap = context.lineJoin = "round";
    context.textBaseline = "middle";
  }

  clear() {
    this.ink(this.theme.paper).context.fillRect(0, 0, this.width, this.height);
  }

  ink(colour = this.theme.ink, opacity = 1) {
    this.context.fillStyle = this.context.strokeStyle = colour;
    this.context.globalAlpha = opacity;
    return this;
  }

  grey(opacity = FAINT) {
    return this.ink(this.theme.ink, opacity);
  }

  /** A colour moved towards the text's, so that small letters in it stay legible. @param {string} colour */
  lettering(colour) {
    const ink = this.theme.ink.match(/[\d.]+/g) ?? [];
    return this.ink(`rgb(${channels(colour).map((channel, i) => Math.round(0.72 * channel + 0.28 * Number(ink[i])))})`);
  }

  font(scale = 1, weight = 400) {
    const font = `${weight} ${this.size * scale}px ${this.theme.font}`;
    if (font !== this.currentFont) this.context.font = this.currentFont = font;
    return this;
  }

  /** @param {string} words */
  measure(words) {
    return this.context.measureText(words).width;
  }

  /**
   * @param {string} words @param {number} x @param {number} y @param {CanvasTextAlign} align @param {number} [widest]
   */
  text(words, x, y, align = "center", widest) {
    this.context.textAlign = align;
    this.context.fillText(words, x, y, widest);
  }

  /**
   * Text on a patch of paper, for use over a picture. `anchor` is the share of it that lies left of x.
   * @param {string} words @param {number} x @param {number} y
   */
  tag(words, x, y, anchor = 1, opacity = 1) {
    const width = this.measure(words) + 0.5 * this.size;
    this.ink(this.theme.paper, 0.85)
      .box(x - anchor * width, y - 0.55 * this.size, width, 1.1 * this.size, 4)
      .fill();
    this.grey(opacity).text(words, x + (0.5 - anchor) * width, y);
  }

  /** @param {number} x @param {number} y @param {number} toX @param {number} toY */
  segment(x, y, toX, toY) {
    this.context.beginPath();
    this.context.moveTo(x, y);
    this.context.lineTo(toX, toY);
    return this;
  }

  /** @param {Point[]} points */
  trace(points) {
    this.context.beginPath();
    for (const [x, y] of points) this.context.lineTo(x, y);
    return this;
  }

  /** @param {number} x @param {number} y @param {number} width @param {number} height */
  box(x, y, width, height, radius = 0) {
    this.context.beginPath();
    this.context.roundRect(x, y, width, height, radius);
    return this;
  }

  /** @param {string} shape @param {number} x @param {number} y @param {number} radius */
  mark(shape, x, y, radius) {
    if (shape === "cross") {
      const arm = 1.2 * radius;
      const waist = 0.4 * radius;
      this.box(x - arm, y - waist, 2 * arm, 2 * waist).context.rect(x - waist, y - arm, 2 * waist, 2 * arm);
      return this;
    }
    if (shape in MARKS) {
      const [corners, turn] = MARKS[shape];
      return this.around(x, y, Array(corners).fill(radius * (1 + 1.1 / corners)), turn);
    }
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    return this;
  }

  /** @param {number} x @param {number} y @param {number} radius */
  star(x, y, radius) {
    return this.around(
      x,
      y,
      Array.from({ length: 10 }, (_, i) => (i % 2 ? 0.42 : 1) * radius),
      -1 / 4,
    );
  }

  /** @param {number} x @param {number} y @param {number[]} radii @param {number} turn */
  around(x, y, radii, turn) {
    const angles = radii.map((_, i) => 2 * Math.PI * (turn + i / radii.length));
    this.trace(radii.map((radius, i) => [x + radius * Math.cos(angles[i]), y + radius * Math.sin(angles[i])]));
    this.context.closePath();
    return this;
  }

  fill() {
    this.context.fill();
    return this;
  }

  /** @param {number} width @param {number[]} [dashes] */
  stroke(width, dashes) {
    this.context.lineWidth = width;
    if (dashes) this.context.setLineDash(dashes);
    this.context.stroke();
    if (dashes) this.context.setLineDash([]);
    return this;
  }

  /** @param {Box} box @param {() => void} draw */
  within({ left, top, width, height }, draw) {
    this.context.save();
    this.box(left, top, width, height).context.clip();
    draw();
    this.context.restore();
    this.currentFont = "";
  }
}

/** @param {Element} root @returns {Theme} */
export function themeOf(root) {
  const style = getComputedStyle(root);
  return {
    ink: style.color,
    paper: style.backgroundColor,
    font: style.fontFamily,
    size: 0.92 * parseFloat(style.fontSize),
  };
}

// The five parts of SMB's final regret against η, under the proof's bound.

import { clamp, compact, nearest, precise, ticksBetween } from "../lib/numbers.js";
import { across, linear, logarithmic, upwards } from "../lib/scales.js";
import { Surface } from "../lib/surface.js";
import { DASHED, DOTTED, drawGrid, plotBox } from "../marks/axes.js";
import { drawPile, extentOf } from "../marks/pile.js";

const FARTHEST_BOUND = 4; // in heights of the pile, which a higher bound would flatten

export class PartsOverRates {
  /** With `change`, dragging it sets η. @param {ParentNode} parent @param {Change} [change] */
  constructor(parent, change) {
    this.surface = new Surface(parent, change ? "rates draggable" : "rates", (canvas) => this.paint(canvas));
    this.surface.explain = (x) => this.explain(x);
    if (change) this.surface.onDrag(() => this.drag(change));
    /** @type {(ProofPicture & {rates: ProofRates}) | null} */
    this.picture = null;
    this.x = linear([0, 1], [0, 1]);
  }

  /** @param {ProofPicture} picture @param {ProofRates} rates */
  show(picture, rates) {
    this.picture = { ...picture, rates };
    this.surface.draw(`The same parts against η, which is now ${precise(picture.scale)}×. ${rates.sentence}`);
  }

  /** The number of the nearest stop. @param {number} x */
  stopAt(x) {
    return nearest(this.picture?.rates.stops.map(this.x) ?? [], x);
  }

  /** @param {Change} change @returns {import("../lib/surface.js").Drag | null} */
  drag(change) {
    if (!this.picture) return null;
    const { stops } = this.picture.rates;
    let scale = NaN;
    /** @param {number} x */
    const move = (x) => {
      if (stops[this.stopAt(x)] === scale) return;
      scale = stops[this.stopAt(x)];
      change({ eta_scale: scale }, false);
    };
    return { taps: true, move, end: () => change({ eta_scale: scale }, true) };
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.picture) return;
    const { rates, parts, scale } = this.picture;
    const { stops, readings, means, bound, boundScales } = rates;
    const layers = parts.map(({ name, colour }) => ({ colour, values: means[name] }));
    const box = plotBox(canvas);
    box.width = canvas.width - box.left - 1.4 * canvas.size;
    const [low, top] = extentOf(layers);
    const leastBound = Math.min(...bound);
    const high = leastBound < FARTHEST_BOUND * top ? Math.max(1.25 * top, 1.35 * leastBound) : 1.35 * top || 1;
    const x = (this.x = logarithmic([stops[0], stops[stops.length - 1]], across(box)));
    const y = linear([low, high], upwards(box));
    const every = box.width < 38 * canvas.size ? 2 : 1;
    canvas.clear();
    drawGrid(
      canvas,
      box,
      ticksBetween(low, high, box.height / (2.4 * canvas.size)).map((value) => [y(value), compact(value)]),
      stops.flatMap((stop, i) => (i % every ? [] : [[x(stop), readings[i]]])),
    );
    const xs = stops.slice(0, means.regret.length).map(x);
    canvas.within(box, () => {
      this.paintStall(canvas, box, x(rates.stallsAbove));
      drawPile(canvas, { xs, y, layers, sum: means.regret, opacity: 1 });
      canvas.trace(Array.from(bound, (value, i) => [x(boundScales[i]), y(value)]));
      canvas.grey().stroke(1.3, DASHED);
    });
    const cursor = clamp(x(scale), box.left, box.left + box.width);
    canvas.ink().segment(cursor, box.top, cursor, box.top + box.height);
    canvas.stroke(1);
    canvas.mark("triangle-up", cursor, box.top + box.height + 0.2 * canvas.size, 0.3 * canvas.size).fill();
    const upper = y(leastBound);
    const lower = y(Math.min(...means.regret));
    this.paintLeast(canvas, box, rates.leastBound, upper, -1);
    this.paintLeast(
      canvas,
      box,
      rates.leastRegret,
      lower,
      lower - Math.max(upper, box.top) < 2.4 * canvas.size ? 1 : -1,
    );
  }

  /** @param {Canvas} canvas @param {Box} box @param {number} from */
  paintStall(canvas, { left, top, width, height }, from) {
    const start = Math.max(left, from);
    const room = left + width - start;
    if (room <= 0) return;
    canvas.grey(0.08).box(start, top, room, height).fill();
    if (room < 3 * canvas.size) return;
    ["SMB", "never", "learns"].forEach((word, i) =>
      canvas.grey().text(word, start + room / 2, top + height / 2 + 1.1 * (i - 1) * canvas.size),
    );
  }

  /**
   * One that is above the chart is marked at its top.
   * @param {Canvas} canvas @param {Box} box @param {Least} least @param {number} y
   * @param {number} side of the mark on which its label stands: −1 is above
   */
  paintLeast(canvas, box, { scale, label }, y, side) {
    const x = this.x(scale);
    const inside = y >= box.top;
    const words = inside ? label : `↑ ${label}`;
    if (inside)
      canvas
        .ink()
        .mark("circle", x, y, 0.3 * canvas.size)
        .fill();
    canvas.segment(x, Math.max(y, box.top), x, box.top + box.height);
    canvas.grey().stroke(1.3, DOTTED);
    const half = canvas.font().measure(words) / 2 + 0.25 * canvas.size;
    const height = Math.max(y + side * 1.1 * canvas.size, box.top + 0.2 * canvas.size);
    canvas.tag(words, clamp(x, box.left + half, canvas.width - half), height, 0.5);
  }

  /** @param {number} x */
  explain(x) {
    if (!this.picture) return null;
    const { rates, parts, regret } = this.picture;
    const i = this.stopAt(x);
    if (i >= rates.means.regret.length) return `η = ${rates.readings[i]}\nEvery round is truncated.`;
    const lines = [...parts, regret].map(
      ({ name, label }) => `${label} ${precise(Number(rates.means[name][i].toPrecision(3)))}`,
    );
    return [`η = ${rates.readings[i]}`, ...lines].join("\n");
  }
}

// The five parts of SMB's regret, piled up over the run.

import { Glide } from "../lib/animation.js";
import { capitalised, clamp, compact, grouped, nearest, precise, ticksBetween } from "../lib/numbers.js";
import { across, linear, upwards } from "../lib/scales.js";
import { Surface } from "../lib/surface.js";
import { drawEndLabels, drawGrid, plotBox } from "../marks/axes.js";
import { bandsOf, drawPile, extentOf } from "../marks/pile.js";

export class PartsOverTime {
  /** @param {ParentNode} parent @param {Clock} [clock] */
  constructor(parent, clock) {
    this.surface = new Surface(parent, clock ? "pile regret" : "pile", (canvas) => this.paint(canvas));
    this.surface.explain = (x) => this.explain(x);
    if (clock)
      this.surface.onDrag(() => ({
        taps: true,
        move: (x) => clock.scrub(clamp(Math.round(this.x.invert(x)), 1, clock.total) - 1),
        end: () => clock.release(),
      }));
    this.range = new Glide(() => this.surface.draw());
    /** @type {ProofPicture | null} */
    this.picture = null;
    this.index = 0;
    this.x = linear([0, 1], [0, 1]);
  }

  /** @param {ProofPicture} picture @param {ProofMoment} moment */
  show(picture, { index, values }) {
    this.picture = picture;
    this.index = index;
    const said = [...picture.parts, picture.regret].map(({ label }, i) => `${label} ${values[i]}`);
    this.surface.draw(`The parts of the proof by round ${grouped(picture.times[index])}: ${said.join(", ")}.`);
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.picture) return;
    const { times, parts, regret } = this.picture;
    const total = times[times.length - 1];
    const layers = parts.map(({ colour, mean }) => ({ colour, values: [0, ...mean] }));
    const box = plotBox(canvas);
    const [least, most] = extentOf(layers);
    const [low, high] = this.range.towards(most - least > 1e-7 ? [least, most + 0.03 * (most - least)] : [0, 1]);
    const x = (this.x = linear([0, total], across(box)));
    const y = linear([low, high], upwards(box));
    canvas.clear();
    drawGrid(
      canvas,
      box,
      ticksBetween(low, high, box.height / (2.4 * canvas.size)).map((value) => [y(value), compact(value)]),
      ticksBetween(0, total, box.width / (3.6 * canvas.size), 1).map((value) => [x(value), compact(value)]),
    );
    const pile = { xs: [0, ...times].map(x), y, layers, sum: [0, ...regret.mean] };
    const cursor = x(times[this.index]);
    const past = { ...box, width: cursor - box.left };
    const future = { ...box, left: cursor, width: box.width - past.width };
    canvas.within(past, () => drawPile(canvas, { ...pile, opacity: 1 }));
    canvas.within(future, () => drawPile(canvas, { ...pile, opacity: 0.25 }));
    canvas.ink().segment(cursor, box.top, cursor, box.top + box.height);
    canvas.stroke(1);

    const last = times.length;
    /** @type {EndLabel[]} */
    const labels = bandsOf(layers).map(({ above, below }, i) => {
      const [near, far] = layers[i].values[last] < 0 ? below : above;
      return { text: capitalised(parts[i].name), y: y((near[last] + far[last]) / 2), colour: parts[i].colour };
    });
    drawEndLabels(canvas, box, [{ text: regret.label, y: y(pile.sum[last]), mark: "line" }, ...labels]);
  }

  /** @param {number} x */
  explain(x) {
    if (!this.picture) return null;
    const { times, parts, regret } = this.picture;
    const i = nearest(times, this.x.invert(x));
    const lines = [...parts, regret].map(({ label, mean }) => `${label} ${precise(Number(mean[i].toPrecision(4)))}`);
    return [`Round ${grouped(times[i])}`, ...lines].join("\n");
  }
}

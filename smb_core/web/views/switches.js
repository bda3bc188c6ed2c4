// How often each learner has changed its subtree so far, level by level.

import { clamp, grouped, precise } from "../lib/numbers.js";
import { DASHED, DOTTED, drawEndLabels, drawGrid, plotBox } from "../marks/axes.js";
import { Glide } from "../lib/animation.js";
import { across, linear, logarithmic, upwards } from "../lib/scales.js";
import { Surface } from "../lib/surface.js";
import { countedBy } from "../lib/frame.js";

export class Switches {
  /** @param {ParentNode} parent */
  constructor(parent) {
    this.surface = new Surface(parent, "switches", (canvas) => this.paint(canvas));
    this.surface.explain = (x) => this.explain(x);
    this.range = new Glide(() => this.surface.draw());
    /** @type {Moment | null} */
    this.moment = null;
    this.x = linear([0, 1], [0, 1]);
    this.levels = 1;
  }

  /** @param {Moment} moment */
  show(moment) {
    const { run, time } = (this.moment = moment);
    const rates = run.scores.learners.map(({ label, rates: { mean } }) => {
      const rounded = Array.from(countedBy(run.scores, mean, time), (rate) => Number(rate.toPrecision(2)));
      return `${label} ${rounded.join(", ")}`;
    });
    this.surface.draw(
      `How often each learner has switched by ${run.unit} ${grouped(time + 1)}, from level 0 up: ${rates.join("; ")}.`,
    );
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.moment) return;
    const { run, pinned, time, preview } = this.moment;
    const box = plotBox(canvas);
    const all = [...run.scores.learners, ...(pinned?.learners ?? [])];
    const levels = (this.levels = Math.max(...all.map((learner) => learner.levels)));
    let least = Math.min(0.1, ...run.switchBounds.flatMap(({ rates }) => [...rates]));
    for (const { rates } of all) for (const rate of rates.mean) if (rate > 0 && rate < least) least = rate;
    const [lowest] = this.range.towards([Math.floor(Math.log10(least))]);
    const x = (this.x = linear([-0.5, levels - 0.5], across(box)));
    const height = logarithmic([10 ** lowest, 1], upwards(box));
    /** @param {number} rate */
    const y = (rate) => height(clamp(rate, 10 ** lowest, 1));
    /** A level with no switch has no point. @param {Numbers} rates @returns {Point[]} */
    const points = (rates) =>
      Array.from(rates)
        .filter((rate) => rate > 0)
        .map((rate, level) => [x(level), y(rate)]);

    /** One level is drawn as a short dash. @param {Numbers} rates @returns {Point[]} */
    const boundLine = (rates) => (rates.length > 1 ? points(rates) : [-0.3, 0.3].map((at) => [x(at), y(rates[0])]));

    this.surface.backdrop(canvas, [run, levels, lowest], (behind) => {
      const every = Math.ceil((-lowest * 1.4 * canvas.size) / box.height);
      const powers = Array.from({ length: Math.floor((1e-6 - lowest) / every) + 1 }, (_, i) => i * every);
      const spacing = Math.ceil((levels * 1.3 * canvas.size) / box.width);
      drawGrid(
        behind,
        box,
        powers.map((power) => [y(10 ** -power), power < 5 ? (10 ** -power).toFixed(power) : `1e−${power}`]),
        Array.from({ length: Math.ceil(levels / spacing) }, (_, i) => [x(i * spacing), String(i * spacing)]),
      );
      behind
        .grey()
        .text("level", box.left + box.width + 0.55 * canvas.size, box.top + box.height + 1.1 * canvas.size, "left");
      for (const { rates } of run.switchBounds) behind.trace(boundLine(rates)).stroke(1.3, DASHED);
    });
    /** @type {EndLabel[]} */
    const labels = run.switchBounds.map(({ label, rates }) => ({ text: label, y: y(rates[rates.length - 1]) }));
    for (const { colour, mark, rates } of pinned?.learners ?? []) {
      const line = pinned ? points(countedBy(pinned, rates.mean, time)) : [];
      canvas.ink(colour).trace(line).stroke(2, DOTTED);
      for (const point of line) canvas.mark(mark, ...point, 0.2 * canvas.size).stroke(1);
    }
    for (const { label, colour, mark, rates } of [...run.scores.learners].reverse()) {
      const [mean, reach] = [rates.mean, rates.reach].map((table) => countedBy(run.scores, table, time));
      const line = points(mean);
      canvas.ink(colour).trace(line).stroke(1.8);
      line.forEach(([atX, atY], level) => {
        if (!preview) canvas.segment(atX, y(mean[level] + reach[level]), atX, y(mean[level] - reach[level])).stroke(1);
        canvas.mark(mark, atX, atY, 0.27 * canvas.size).fill();
      });
      if (line.length) labels.push({ text: label, y: line[line.length - 1][1], colour, mark });
    }
    drawEndLabels(canvas, box, labels);
  }

  /** @param {number} x */
  explain(x) {
    if (!this.moment) return null;
    const { run, time } = this.moment;
    const level = clamp(Math.round(this.x.invert(x)), 0, this.levels - 1);
    const lines = run.scores.learners
      .filter((learner) => level < learner.levels)
      .map(({ label, rates }) => `${label} ${precise(countedBy(run.scores, rates.mean, time)[level])}`);
    const group = run.map ? "group" : `group of ${2 ** level} leaves`;
    const meaning = level ? `leaves its ${group}` : `changes ${run.action}`;
    return [`Level ${level}: ${meaning}`, ...lines, `SMB's bound 1/${2 ** (level + 1)}`].join("\n");
  }
}

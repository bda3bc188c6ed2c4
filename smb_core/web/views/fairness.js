// Is each arm played as often as its probability says?
// The mean of 1{played}/p so far, which a fair learner keeps near 1.

import { countedBy } from "../lib/frame.js";
import { clamp, grouped, lastAtMost, nearest, precise } from "../lib/numbers.js";
import { across, linear, upwards } from "../lib/scales.js";
import { Surface } from "../lib/surface.js";
import { DASHED, drawEndLabels, drawGrid, plotBox } from "../marks/axes.js";

const TOP = 3; // anything higher is drawn at the edge, as an arrowhead

/** @param {number} ratio */
const rounded = (ratio) => (ratio > 1000 ? "over 1,000" : precise(Number(ratio.toPrecision(3))));

/** The learners whose fairness is known by now, with their numbers. @param {Moment} moment */
function measured({ run, pair, fairness, time }) {
  return pair.flatMap((learner) => {
    const found = fairness?.[learner.name];
    if (!found || time + 1 < run.scores.times[0]) return [];
    const [mean, reach] = [found.ratios.mean, found.ratios.reach].map((table) => countedBy(run.scores, table, time));
    return Number.isNaN(mean[0]) ? [] : [{ ...learner, ...found, mean: Array.from(mean), reach: Array.from(reach) }];
  });
}

export class FairnessChart {
  /** @param {ParentNode} parent */
  constructor(parent) {
    this.surface = new Surface(parent, "fairness", (canvas) => this.paint(canvas));
    this.surface.explain = (x) => this.explain(x);
    /** @type {Moment | null} */
    this.moment = null;
    this.x = linear([0, 1], [0, 1]);
  }

  /** Gives a sentence about it, if anything is known yet. @param {Moment} moment */
  show(moment) {
    const { run, time } = (this.moment = moment);
    const point = lastAtMost(run.scores.times, time + 1);
    const counts = measured(moment).map(({ label, ranges }) => `${label} ${ranges[point]} times`);
    const when = `By ${run.unit} ${grouped(time + 1)}`;
    let sentence = `A fair learner counts each ${run.action}'s loss once on average. ${when}: ${counts.join("; ")}.`;
    if (measured(moment).some(({ wrong }) => wrong))
      sentence += " A broken SMB can still have low regret, but it has lost the guarantee.";
    else sentence += ` Rarely played ${run.action}s are noisy.`;
    this.surface.draw(`How fair the sampling is. ${counts.length ? sentence : `${when}, nothing is known.`}`);
    return counts.length ? sentence : null;
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.moment) return;
    const { run, pair, fairness } = this.moment;
    const found = measured(this.moment);
    const { size } = canvas;
    const box = plotBox(canvas);
    const x = (this.x = linear([0, 1], across(box)));
    const height = linear([0, TOP], upwards(box));
    /** @param {number} ratio */
    const y = (ratio) => height(clamp(ratio, 0, TOP));
    const { labels = [], positions = [] } = pair.map(({ name }) => fairness?.[name]).find(Boolean) ?? {};
    const ticks = [...new Set([0, labels.length >> 1, labels.length - 1])].filter((i) => labels[i]);
    canvas.clear();
    drawGrid(
      canvas,
      box,
      Array.from({ length: TOP + 1 }, (_, ratio) => [y(ratio), ratio < TOP ? String(ratio) : `≥ ${TOP}`]),
      ticks.map((i) => [x(positions[i]), labels[i].split(" to ")[0].slice(0, 8)]),
    );
    canvas.text(run.action, box.left + box.width + 1.6 * size, box.top + box.height + 1.1 * size, "left");
    canvas.segment(x(0), y(1), x(1), y(1)).stroke(1.3, DASHED);
    /** @type {EndLabel[]} */
    const ends = [{ text: "fair", y: y(1) }];
    for (const { label, colour, mark, positions, mean, reach } of [...found].reverse()) {
      /** @type {Point[]} */
      const line = mean.map((ratio, i) => [x(positions[i]), y(ratio)]);
      canvas.ink(colour).trace(line).stroke(1.5);
      line.forEach(([atX, atY], i) => {
        if (mean[i] > TOP) return canvas.mark("triangle-up", atX, atY, 0.3 * size).fill();
        canvas
          .ink(colour, 0.6)
          .segment(atX, y(mean[i] - reach[i]), atX, y(mean[i] + reach[i]))
          .stroke(1);
        canvas
          .ink(colour)
          .mark(mark, atX, atY, 0.18 * size)
          .fill();
      });
      ends.push({ text: label, y: y(mean[mean.length - 1]), colour, mark });
    }
    drawEndLabels(canvas, box, ends);
    pair
      .filter(({ name }) => fairness?.[name] === null)
      .forEach(({ label }, row) =>
        canvas.font().tag(`${label} states no chances to check`, x(0), y(TOP) + (row + 0.8) * 1.2 * size, 0),
      );
  }

  /** @param {number} x */
  explain(x) {
    if (!this.moment) return null;
    const { run } = this.moment;
    const lines = measured(this.moment).map(({ label, positions, labels, mean, reach }) => {
      const i = nearest(positions, this.x.invert(x));
      const spread = reach[i] && mean[i] <= 1000 ? ` ± ${rounded(reach[i])}` : "";
      return `${label}, ${run.action} ${labels[i]}: ${rounded(mean[i])}${spread}`;
    });
    return lines.join("\n") || null;
  }
}

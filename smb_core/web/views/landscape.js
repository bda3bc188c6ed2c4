// A learner's tree over the landscape of losses, with its trail below.

import { FAINT } from "../lib/canvas.js";
import { landscapeOf, landscapesOf } from "../lib/frame.js";
import { lastAtMost, nearest } from "../lib/numbers.js";
import { rowOf } from "../lib/unpack.js";
import { drawActions, drawBars, drawLandscape, drawStars, drawTrail } from "../marks/landscape.js";
import { drawLearnersTree, TreeLayout } from "../marks/tree.js";

/** @typedef {import("./learner.js").LearnerMoment} LearnerMoment */

export class LandscapeView {
  /** @param {import("../lib/surface.js").Surface} surface the tree's, which it shares */
  constructor(surface) {
    this.surface = surface;
    /** @type {LearnerMoment | null} */
    this.shown = null;
    this.layout = TreeLayout.empty();
    this.band = { top: 0, bottom: 0 };
  }

  /** @param {LearnerMoment} shown */
  show(shown) {
    this.shown = shown;
  }

  hide() {
    this.shown = null;
  }

  /** @param {Canvas} canvas */
  paintTree(canvas) {
    if (!this.shown) return;
    const { moment, learner, frame } = this.shown;
    const { run, timeWindow, index } = moment;
    const { size } = canvas;
    const axis = run.axes[learner.name];
    const width = (canvas.width - 1.6 * size) / (1 - axis.left);
    const box = {
      left: 1.2 * size - axis.left * width,
      top: 0.9 * size,
      width,
      height: 0.45 * canvas.height - 0.9 * size,
    };
    const layout = (this.layout = new TreeLayout(box, frame));
    const band = (this.band = { top: 0.45 * canvas.height + 2 * size, bottom: 0.73 * canvas.height });

    const { row, shift, top } = landscapesOf(moment, learner.name);
    const first = learner === moment.pair[0];
    const landscape = landscapeOf(moment, learner.name).map((height) => height / top);
    this.surface.backdrop(
      canvas,
      [timeWindow, learner, moment.drawn, moment.phase, row[index], shift[index]],
      (behind) => {
        drawLandscape(behind, layout, band, axis, landscape);
        if (!moment.drawn) drawStars(behind, layout, band.top - 0.6 * size, axis);
        drawActions(behind, layout, band.bottom, axis, run.discrete);
        const several = axis.stars.filter(({ best }) => best).length > 1;
        const grey = `grey: ${run.landscapeLabel}`;
        const stars = `★ best ${run.action}${several ? "s" : ""}`;
        let labels = [`bars: probability · ${stars}`, stars];
        if (!axis.stars.length) labels = ["bars: probability"];
        if (first) labels = [grey, run.landscapeLabel];
        if (first && moment.phases) labels.unshift(`${grey} (drag it)`);
        this.label(behind, axis, labels);
      },
    );
    drawLearnersTree(canvas, layout, frame, learner, () => drawBars(canvas, layout, band, frame, learner.colour));
    const trail = rowOf(timeWindow.framesOf[learner.name].trails, timeWindow.times.length, index);
    drawTrail(canvas, layout, { top: band.bottom + 2 * size, bottom: canvas.height - 4 }, trail, learner.colour);
    if (!first) return; // said once, for both trees
    const endsLeft = layout.x(0, trail[trail.length - 1]) < canvas.width / 2;
    const side = endsLeft && axis.stars.some(({ position }) => position < 0.15) ? 1 : 0;
    canvas.font();
    canvas.tag(`last ${trail.length} ${run.draw}s`, side * canvas.width, canvas.height - 0.7 * size, side, FAINT);
  }

  /**
   * The first label that fits the widest gap between the stars, where the bars will not grow.
   * @param {Canvas} canvas @param {Axis} axis @param {string[]} labels
   */
  label(canvas, axis, labels) {
    const stars = axis.stars.map(({ position }) => this.layout.across(position)).sort((a, b) => a - b);
    const stops = [0, ...stars, canvas.width];
    const gaps = stops.slice(1).map((stop, i) => stop - stops[i]);
    const widest = gaps.indexOf(Math.max(...gaps));
    const middle = stops[widest] + gaps[widest] / 2;
    canvas.grey().font();
    const label = labels.find((one) => gaps[widest] > canvas.measure(one) + 2 * canvas.size);
    if (label) canvas.text(label, middle, this.band.top - 0.6 * canvas.size);
  }

  /** @param {string[]} shares of the root's children */
  describeRoot([left, right]) {
    return `${left} on its left half and ${right} on its right`;
  }

  /** @param {{action: string, first: string, last: string}} leaves */
  nameSeveral({ action, first, last }) {
    return `${action}s ${first} to ${last}`;
  }

  /** None over the trail. @param {number} x @param {number} y */
  nodeInTreeAt(x, y) {
    return y <= this.band.bottom + 16 ? this.layout.nodeAt(x, y) : null;
  }

  /** Which of the landscape's heights is under one of the lowest nodes. @param {TreeNode} node */
  columnUnder({ level, index }) {
    return this.columnAt(this.layout.x(level, index));
  }

  /** @param {number} x */
  columnAt(x) {
    if (!this.shown) return 0;
    const { run, timeWindow } = this.shown.moment;
    const { landscape } = run.axes[this.shown.learner.name];
    const position = this.layout.positionAt(x);
    if (!run.discrete) return nearest(landscape, position);
    return Math.min(lastAtMost(landscape, position), timeWindow.landscape.width - 1);
  }
}

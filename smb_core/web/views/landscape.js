// A learner's tree over the landscape of losses, with its trail below. Dragging the landscape reshapes it.

import { FAINT } from "../lib/canvas.js";
import { landscapeOf } from "../lib/frame.js";
import { clamp, lastAtMost, nearest } from "../lib/numbers.js";
import { rowOf } from "../lib/unpack.js";
import { drawActions, drawBars, drawLandscape, drawStars, drawTrail } from "../marks/landscape.js";
import { drawLearnersTree, TreeLayout } from "../marks/tree.js";

/** @typedef {import("./learner.js").LearnerMoment} LearnerMoment */
/** @typedef {(losses: number[], done: boolean) => void} Reshape */

export class LandscapeView {
  /** @param {import("../lib/surface.js").Surface} surface the tree's, which it shares @param {Reshape} reshape */
  constructor(surface, reshape) {
    this.surface = surface;
    surface.onDrag((x, y) => (this.canDragAt(y) ? this.drag(x, y, reshape) : null));
    surface.element.addEventListener("pointermove", ({ offsetY }) => {
      surface.element.style.cursor = this.canDragAt(offsetY) ? "ns-resize" : "";
    });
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
    const { moment, learner, frame, editable } = this.shown;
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

    const { row, shift, top } = timeWindow.landscape;
    const first = learner === moment.pair[0];
    const landscape = landscapeOf(moment).map((height) => height / top);
    this.surface.backdrop(
      canvas,
      [timeWindow, learner, moment.shaped, row[index], shift[index], editable],
      (behind) => {
        drawLandscape(behind, layout, band, axis, landscape);
        if (!moment.shaped) drawStars(behind, layout, band.top - 0.6 * size, axis);
        drawActions(behind, layout, band.bottom, axis, run.discrete);
        const several = axis.stars.filter(({ best }) => best).length > 1;
        const grey = `grey: ${run.landscapeLabel}`;
        const stars = `★ best ${run.action}${several ? "s" : ""}`;
        const labels = first ? [grey, run.landscapeLabel] : [`bars: probability · ${stars}`, stars];
        if (first && editable) labels.unshift(`${grey} (drag it)`);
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
    const position = (x - this.layout.box.left) / this.layout.box.width;
    if (!run.discrete) return nearest(landscape, position);
    return Math.min(lastAtMost(landscape, position), timeWindow.landscape.width - 1);
  }

  /** @param {number} y */
  canDragAt(y) {
    return this.shown?.editable && y >= this.band.top - 8 && y <= this.band.bottom + 4;
  }

  /** @param {number} startX @param {number} startY @param {Reshape} reshape */
  drag(startX, startY, reshape) {
    if (!this.shown) return null;
    const losses = [...landscapeOf(this.shown.moment, false)];
    /** @param {number} y */
    const lossAt = (y) => clamp((this.band.bottom - y) / (this.band.bottom - this.band.top), 0, 1);
    let from = this.columnAt(startX);
    let fromLoss = lossAt(startY);
    /** A quick hand skips arms, which get the losses in between. @param {number} x @param {number} y */
    const move = (x, y) => {
      const to = this.columnAt(x);
      const toLoss = lossAt(y);
      for (let arm = Math.min(from, to); arm <= Math.max(from, to); arm++) {
        const loss = from === to ? toLoss : fromLoss + ((toLoss - fromLoss) * (arm - from)) / (to - from);
        losses[arm] = Math.round(100 * loss) / 100;
      }
      from = to;
      fromLoss = toLoss;
      reshape([...losses], false);
    };
    return { move, end: () => reshape(losses, true) };
  }
}

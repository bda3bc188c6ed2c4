// A tree of subtree marginals: wider edges carry more probability.

import { GAIN, LOSS } from "../lib/canvas.js";
import { changeAt, leavesOf, nodeOver } from "../lib/frame.js";
import { clamp } from "../lib/numbers.js";

const LEAST_LABELLED = 0.025;

export class TreeLayout {
  /** The root is at the top of `box`, and the lowest level at its bottom. @param {Box} box @param {TreeShape} tree */
  constructor(box, { depth, fold, groups }) {
    this.box = box;
    this.depth = depth;
    this.fold = fold;
    this.groups = groups;
    this.leaves = groups ? groups[0].length - 1 : 2 ** depth;
    this.rowHeight = box.height / (depth - fold);
  }

  /** For a view that has drawn nothing yet. */
  static empty() {
    return new TreeLayout({ left: 0, top: 0, width: 1, height: 1 }, { depth: 1, fold: 0, groups: null });
  }

  /** @param {number} level */
  cellWidth(level, index = 0) {
    const [start, stop] = leavesOf(this, level, index);
    return (this.box.width * (stop - start)) / this.leaves;
  }

  /** @param {number} position from 0 to 1 across the leaves */
  across(position) {
    return this.box.left + position * this.box.width;
  }

  /** The inverse of `across`. @param {number} x */
  positionAt(x) {
    return (x - this.box.left) / this.box.width;
  }

  /** @param {number} level @param {number} index */
  x(level, index) {
    const [start, stop] = leavesOf(this, level, index);
    return this.across((start + stop) / 2 / this.leaves);
  }

  /** @param {number} level */
  y(level) {
    return this.box.top + (this.depth - level) * this.rowHeight;
  }

  /**
   * Around the subtree at a level over a leaf.
   * @param {number} leaf @param {number} level @param {number} size of a letter @returns {Box}
   */
  around(leaf, level, size) {
    const shown = Math.max(level, this.fold);
    const index = nodeOver(this, leaf, shown);
    const width = Math.max(this.cellWidth(shown, index), 7);
    const top = Math.max(1, this.y(shown) - 0.9 * size);
    return { left: this.x(shown, index) - width / 2, top, width, height: this.y(this.fold) + 0.8 * size - top };
  }

  /** @param {number} x @param {number} y */
  nodeAt(x, y) {
    if (x < this.box.left || x >= this.across(1)) return null;
    const level = clamp(this.depth - Math.round((y - this.box.top) / this.rowHeight), this.fold, this.depth);
    return { level, index: nodeOver(this, Math.floor(this.positionAt(x) * this.leaves), level) };
  }
}

/**
 * The levels that the update leaves alone, and the subtree of the next draw.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {Frame} frame @param {string} colour
 */
export function drawLaziness(canvas, layout, frame, colour, label = "frozen") {
  if (frame.level === null || frame.leaf === null) return;
  const level = Math.max(frame.level, frame.fold);
  const { size } = canvas;
  if (label) {
    canvas.box(0, 0, canvas.width, layout.y(level) + Math.min(layout.rowHeight / 2, size), 6);
    canvas.grey(0.075).fill().grey().font();
    canvas.text(label, canvas.width - 6, 0.85 * size, "right");
  }
  canvas.grey().font(0.9);
  for (let each = frame.fold; each <= frame.depth; each++) {
    if (layout.rowHeight >= 0.9 * size || each === level) canvas.text(String(each), 0.5 * size, layout.y(each));
  }
  const { left, top, width, height } = layout.around(frame.leaf, level, size);
  canvas.box(left, top, width, height, 6);
  canvas.ink(colour, 0.12).fill().ink(colour).stroke(1.2, [4, 4]);
}

/** @param {Canvas} canvas @param {TreeLayout} layout @param {Frame} frame @param {string} colour */
export function drawTree(canvas, layout, frame, colour) {
  drawEdges(canvas, layout, frame, colour);
  for (let level = frame.fold; level <= frame.depth; level++) {
    const played = frame.leaf === null ? null : nodeOver(frame, frame.leaf, level);
    frame.rows[level].forEach((p, index) => {
      const cell = layout.cellWidth(level, index);
      const roomy = cell >= 2.9 * canvas.size && layout.rowHeight >= 1.35 * canvas.size;
      const x = layout.x(level, index);
      const y = layout.y(level);
      const change = changeAt(frame, level, index);
      const labelled = roomy && p >= LEAST_LABELLED;
      if (labelled) drawLabel(canvas, x, y, p, index === played ? null : colour);
      if (!change) return;
      const beside = labelled && cell >= 3.9 * canvas.size;
      const shape = change > 0 ? "triangle-up" : "triangle-down";
      const radius = clamp(0.3 * cell, 1.5, 0.28 * canvas.size);
      canvas.ink(change > 0 ? GAIN : LOSS);
      canvas
        .mark(shape, x + (beside ? 1.8 * canvas.size : 0), y + (labelled && !beside ? canvas.size : 0), radius)
        .fill();
    });
  }
}

/**
 * With its laziness. A learner that has no probabilities gets a note instead.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {Frame} frame @param {Learner} learner
 */
export function drawLearnersTree(canvas, layout, frame, { colour, wrong }, drawUnder = () => {}) {
  drawLaziness(canvas, layout, frame, colour, wrong ? "frozen in a right SMB" : "frozen");
  if (frame.rows.length) {
    drawUnder();
    drawTree(canvas, layout, frame, colour);
  } else {
    const middle = layout.box.top + layout.box.height / 2;
    canvas.grey().font();
    canvas.text("No tree, since it has no “probabilities”.", canvas.width / 2, middle, "center", canvas.width);
  }
}

/** @param {Canvas} canvas @param {TreeLayout} layout @param {Frame} frame @param {string} colour */
function drawEdges(canvas, layout, frame, colour) {
  const { context } = canvas;
  /** @param {number} level @param {number} index @param {number} width */
  const edge = (level, index, width) => {
    const x = layout.x(level, index);
    const y = layout.y(level);
    const parent = nodeOver(frame, leavesOf(frame, level, index)[0], level + 1);
    const parentX = layout.x(level + 1, parent);
    const parentY = layout.y(level + 1);
    context.beginPath();
    context.moveTo(parentX, parentY);
    // Straight where edges are too short for a curve to show, which is most of a wide tree.
    if (layout.cellWidth(level, index) < 8) context.lineTo(x, y);
    else context.bezierCurveTo(parentX, (y + parentY) / 2, x, (y + parentY) / 2, x, y);
    canvas.stroke(width);
  };
  const boldest = Math.min(0.9 * canvas.size, layout.box.width / 30);
  canvas.ink(colour, 0.55);
  context.lineCap = "butt";
  for (let level = frame.fold; level < frame.depth; level++) {
    frame.rows[level].forEach((p, index) => edge(level, index, 0.3 + boldest * p ** 0.7));
  }
  if (frame.leaf === null) return;
  canvas.ink();
  for (let level = frame.fold; level < frame.depth; level++) edge(level, nodeOver(frame, frame.leaf, level), 1.6);
}

/**
 * Outlined in a colour, or solid on the path played.
 * @param {Canvas} canvas @param {number} x @param {number} y @param {number} p @param {string | null} colour
 */
function drawLabel(canvas, x, y, p, colour) {
  const { ink, paper } = canvas.theme;
  canvas.box(x - 1.35 * canvas.size, y - 0.62 * canvas.size, 2.7 * canvas.size, 1.24 * canvas.size, 4);
  canvas
    .ink(colour ? paper : ink)
    .fill()
    .ink(colour ?? ink)
    .stroke(1);
  canvas
    .ink(colour ? ink : paper)
    .font(1, 600)
    .text(`${Math.round(100 * p)}%`, x, y + 0.5, "center", 2.5 * canvas.size);
}

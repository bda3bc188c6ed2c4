// Under a tree's leaves: the problem itself, each leaf's probability, the best actions, and the actions' names.

import { shortened } from "../lib/numbers.js";

/** @typedef {import("./tree.js").TreeLayout} TreeLayout */
/** @typedef {{top: number, bottom: number}} Band */

/**
 * @param {Canvas} canvas @param {TreeLayout} layout @param {Band} band @param {Axis} axis
 * @param {number[]} shares of the band's height
 */
export function drawLandscape(canvas, layout, { top, bottom }, axis, shares) {
  const stepped = axis.landscape.length > shares.length; // then it holds the edges of the arms
  /** @type {Point[]} */
  const outline = [];
  shares.forEach((share, i) => {
    const y = bottom - share * (bottom - top);
    outline.push([layout.across(axis.landscape[i]), y]);
    if (stepped) outline.push([layout.across(axis.landscape[i + 1]), y]);
  });
  canvas
    .grey(0.15)
    .trace([[outline[0][0], bottom], ...outline, [outline[outline.length - 1][0], bottom]])
    .fill();
  canvas.grey(0.6).trace(outline).stroke(1.2);
}

/**
 * Gives the height of a probability of 1.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {Band} band @param {Frame} frame @param {string} colour
 */
export function drawBars(canvas, layout, { top, bottom }, { rows, fold, leaf }, colour) {
  const width = Math.max(1, Math.min(0.7 * layout.cellWidth(fold), 3 * canvas.size));
  const fullScale = Math.max(...rows[fold], Math.min(1, 5 / rows[fold].length));
  rows[fold].forEach((p, index) => {
    const height = (p / fullScale) * (bottom - top);
    const played = leaf !== null && index === leaf >> fold;
    canvas.ink(played ? canvas.theme.ink : colour, 0.78); // the landscape shows through
    canvas.context.fillRect(layout.x(fold, index) - width / 2, bottom - height, width, height);
  });
  return (bottom - top) / fullScale;
}

/** @param {Canvas} canvas @param {TreeLayout} layout @param {number} y @param {Axis} axis */
export function drawStars(canvas, layout, y, { stars }) {
  const radius = Math.max(2.5, Math.min(0.48 * canvas.size, (0.6 * layout.box.width) / stars.length));
  canvas.ink();
  for (const { position, best } of stars) {
    canvas.star(layout.across(position), y, radius);
    if (best) canvas.fill();
    else canvas.stroke(1);
  }
}

/**
 * A bracket under each arm's leaves where some share an arm, and as many names as fit.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {number} y @param {Axis} axis @param {boolean} fromFirst
 */
export function drawActions(canvas, layout, y, { shared, ticks }, fromFirst) {
  canvas.grey().font();
  if (shared && layout.box.width / shared.length >= 4) {
    for (let arm = 1; arm < shared.length; arm++) {
      const from = layout.across(shared[arm - 1]) + 1.5;
      const to = layout.across(shared[arm]) - 1.5;
      canvas
        .trace([
          [from, y + 1],
          [from, y + 3],
          [to, y + 3],
          [to, y + 1],
        ])
        .stroke(1);
    }
  }
  const count = ticks.labels.length;
  /** @param {number} i */
  const label = (i) => shortened(ticks.labels[i], 9);
  const widest = Math.max(
    2.6 * canvas.size,
    ...[0, count >> 1, count - 1].map((i) => canvas.measure(label(i)) + canvas.size),
  );
  const step = 2 ** Math.max(0, Math.ceil(Math.log2((widest * count) / layout.box.width)));
  let free = 0;
  for (let i = fromFirst ? 0 : step - 1; i < count; i += step) {
    const half = canvas.measure(label(i)) / 2;
    const x = Math.max(half, Math.min(layout.across(ticks.positions[i]), canvas.width - half));
    if (x - half < free) continue;
    canvas.text(label(i), x, y + 0.95 * canvas.size);
    free = x + half + 3;
  }
}

/**
 * The last leaves played, newest on top.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {Band} band @param {ArrayLike<number>} trail
 * @param {string} colour
 */
export function drawTrail(canvas, layout, { top, bottom }, trail, colour) {
  const step = (bottom - top) / Math.max(1, trail.length - 1);
  /** @type {Point[]} */
  const points = Array.from(trail)
    .filter((leaf) => leaf >= 0)
    .map((leaf, age) => [layout.x(0, leaf), top + age * step]);
  canvas.ink(colour, 0.75).trace(points).stroke(1);
  canvas.ink(colour);
  const side = 0.22 * canvas.size;
  for (const [x, y] of points) canvas.context.fillRect(x - side / 2, y - side / 2, side, side);
}

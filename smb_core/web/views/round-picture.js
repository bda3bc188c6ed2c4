// One step of a round: the stage's own tree, and below it a close-up of the leaves that matter.

import { eased } from "../lib/animation.js";
import { GAIN, LOSS } from "../lib/canvas.js";
import { levelsOver, nodeOver } from "../lib/frame.js";
import { drawCoins } from "../marks/coin.js";
import { drawActions, drawBars } from "../marks/landscape.js";
import { drawLaziness, drawTree, TreeLayout } from "../marks/tree.js";
import { drawChances, drawColumns, drawTerms, drawUpdate } from "./round-closeup.js";

const DRAW = 0;
const TOSS = 1;
const BALANCE = 2;
const GIVE_BACK = 4;

/** @param {RoundMoment} moment */
export const updateOf = ({ round, rebalancing }) => (rebalancing ? round.withRebalancing : round.withoutRebalancing);

/** @param {Canvas} canvas @returns {Box} */
export function treeBox({ size, width, height }) {
  return { left: 1.2 * size, top: 0.9 * size, width: width - 6 * size, height: 0.34 * height - 0.9 * size };
}

/** @param {RoundMoment} moment @returns {Frame} */
function frameAt(moment) {
  const { round, step, progress } = moment;
  const { depth, fold, groups } = round.axis;
  const updated = step === GIVE_BACK && progress === 1;
  const rows = levelsOver(updated ? updateOf(moment).after : round.before, round.axis);
  const frame = { depth, fold, groups, rows, after: null };
  if (step === DRAW)
    return {
      ...frame,
      leaf: progress > 0.8 ? round.leaf : (round.previousLeaf ?? round.leaf),
      level: round.previousLevel,
    };
  const landed = Math.floor(progress * Math.min(round.level + 1, depth));
  return { ...frame, leaf: round.leaf, level: step === TOSS ? Math.min(landed, round.level) : round.level };
}

/**
 * The draw climbs from the last leaf to the top of the free subtree, and falls to the new one.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {RoundMoment} moment
 */
function drawBall(canvas, layout, { round: { leaf, previousLeaf, previousLevel }, progress }) {
  const climb = Array.from({ length: Math.max(0, previousLevel - layout.fold) + 1 }, (_, i) => layout.fold + i);
  /** @param {number} over */
  const nodes = (over) => climb.map((level) => [layout.x(level, nodeOver(layout, over, level)), layout.y(level)]);
  const route = [...(previousLeaf === null ? [] : nodes(previousLeaf).slice(0, -1)), ...nodes(leaf).reverse()];
  const along = eased(Math.min(1, progress / 0.8)) * (route.length - 1);
  const from = route[Math.floor(along)];
  const to = route[Math.ceil(along)];
  const [x, y] = from.map((start, i) => start + (to[i] - start) * (along % 1));
  if (progress < 1)
    canvas
      .ink()
      .mark("circle", x, y, 0.45 * canvas.size)
      .fill();
}

/**
 * In the margin, what the update did to the subtree over the leaf played, level by level.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {RoundMoment} moment
 */
function drawPathChanges(canvas, layout, moment) {
  const { size } = canvas;
  const left = layout.across(1) + 4;
  const width = canvas.width - left - 2;
  const height = Math.min(1.2 * size, layout.rowHeight - 1);
  canvas.font(Math.min(1, height / size), 600);
  updateOf(moment).pathChanges.forEach((change, level) => {
    if (level < layout.fold || level === layout.depth) return;
    const y = layout.y(level);
    canvas.box(left, y - height / 2, width, height, 4);
    (change === "same" ? canvas.grey(0.14) : canvas.ink(change.startsWith("+") ? GAIN : LOSS, 0.45)).fill();
    canvas.ink().text(change, left + width / 2, y, "center", width - 4);
  });
}

/**
 * From the leaves of a subtree to their columns.
 * @param {Canvas} canvas @param {TreeLayout} layout @param {import("./round-closeup.js").Column[]} columns
 * @param {Box} subtree @param {number[]} ends @param {string} colour
 */
function drawFunnels(canvas, layout, columns, subtree, [top, bottom], colour) {
  for (const { part, left, width } of columns) {
    const [from, to] = [part.start, part.stop].map((leaf) => layout.across(leaf / layout.leaves));
    if (to <= subtree.left + 1e-6 || from >= subtree.left + subtree.width - 1e-6) continue;
    canvas.trace([
      [from, top],
      [to, top],
      [left + width, bottom],
      [left, bottom],
    ]);
    canvas.ink(colour, 0.14).fill();
  }
}

/**
 * @param {Canvas} canvas @param {RoundMoment} moment @param {Box} box of the tree
 * @returns {{regions: Regions, columns: import("./round-closeup.js").Column[]}}
 */
export function drawRound(canvas, moment, box) {
  const { round, step, rebalancing, progress } = moment;
  const { size } = canvas;
  const frame = frameAt(moment);
  const layout = new TreeLayout(box, frame);
  const band = {
    top: layout.y(frame.fold) + 1.1 * size,
    bottom: layout.y(frame.fold) + 1.1 * size + 0.08 * canvas.height,
  };
  canvas.clear();
  drawLaziness(canvas, layout, frame, round.colour, rebalancing && step >= BALANCE ? "frozen" : "");
  const unit = drawBars(canvas, layout, band, { ...frame, rows: levelsOver(round.before, frame) }, round.colour);
  drawActions(canvas, layout, band.bottom, round.axis, round.discrete);
  drawTree(canvas, layout, frame, round.colour);
  if (step === DRAW) drawBall(canvas, layout, moment);
  if (step === GIVE_BACK && progress === 1) drawPathChanges(canvas, layout, moment);

  const [leaf, level, free] = [0, round.level, round.previousLevel].map((each) => [
    layout.around(round.leaf, each, size),
  ]);
  const bar = [{ ...leaf[0], top: band.top, height: band.bottom - band.top }];
  const path = Array.from({ length: frame.depth }, (_, each) => ({
    ...layout.around(round.leaf, each, size),
    height: 1.8 * size,
  }));
  /** @type {Regions} */
  const regions = {
    arm: leaf,
    probability: bar,
    next: bar,
    free,
    level,
    subtree: level,
    nextSubtree: level,
    truncation: path,
  };
  const funnelTop = band.bottom + 1.7 * size;
  const closeUp = {
    left: 0,
    width: canvas.width,
    top: funnelTop + 1.5 * size,
    height: canvas.height - funnelTop - 2.9 * size,
  };
  /** @type {import("./round-closeup.js").Column[]} */
  let columns = [];
  let title = "A coin for each level, until the first tails";
  if (step === TOSS) {
    drawCoins(canvas, closeUp, frame.depth, round.level, progress).forEach(
      (coin, d) => (regions[`coin-${d}`] = [coin]),
    );
  } else {
    columns = drawColumns(canvas, closeUp, step === DRAW ? round.chances : round.parts, round);
    drawFunnels(canvas, layout, columns, (step === DRAW ? free : level)[0], [funnelTop, closeUp.top - 2], round.colour);
    if (step === DRAW) {
      title = "The chances in this draw";
      Object.assign(regions, drawChances(canvas, columns, moment));
    } else if (step === BALANCE) {
      title = "The terms of the estimate: gold takes probability, and violet gives it back";
      Object.assign(regions, drawTerms(canvas, columns, updateOf(moment), moment));
    } else {
      const drawn = drawUpdate(canvas, columns, updateOf(moment), moment, unit);
      title = drawn.title;
      Object.assign(regions, drawn.regions);
    }
  }
  canvas.ink().font(1, 600);
  canvas.text(title, canvas.width / 2, canvas.height - 0.7 * size, "center", canvas.width);
  return { regions, columns };
}

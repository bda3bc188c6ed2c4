// Reading one moment out of a window of time.

import { clamp, lastAtMost } from "./numbers.js";
import { rowOf } from "./unpack.js";

/** Which of a level's subtrees holds a leaf. @param {TreeShape} tree @param {number} leaf @param {number} level */
export const nodeOver = ({ groups }, leaf, level) => (groups ? lastAtMost(groups[level], leaf) : leaf >> level);

/**
 * A subtree's first leaf, and the one after its last.
 * @param {TreeShape} tree @param {number} level @param {number} index
 */
export const leavesOf = ({ groups }, level, index) =>
  groups ? [groups[level][index], groups[level][index + 1]] : [index << level, (index + 1) << level];

/** Each level's marginals, from the fold up. @param {Numbers} lowest @param {TreeShape} tree */
export function levelsOver(lowest, tree) {
  /** @type {Numbers[]} */
  const rows = [];
  rows[tree.fold] = lowest;
  for (let level = tree.fold + 1; level <= tree.depth; level++) {
    const row = new Float64Array(tree.groups ? tree.groups[level].length - 1 : 1 << (tree.depth - level));
    rows[level - 1].forEach((p, index) => (row[nodeOver(tree, leavesOf(tree, level - 1, index)[0], level)] += p));
    rows[level] = row;
  }
  return rows;
}

/** @param {Moment} moment @param {string} name @returns {Frame} */
export function frameOf({ run, timeWindow, index, blurred }, name) {
  const axis = run.axes[name];
  const frames = timeWindow.framesOf[name];
  const count = timeWindow.times.length;
  const level = frames.lazy?.levels[index] ?? -1;
  const repeated = frames.rounds[index] === frames.rounds[index - 1];
  return {
    depth: axis.depth,
    fold: axis.fold,
    groups: axis.groups,
    rows: frames.before ? levelsOver(rowOf(frames.before, count, index), axis) : [],
    after: frames.after && !repeated ? levelsOver(rowOf(frames.after, count, index), axis) : null,
    leaf: blurred ? null : rowOf(frames.trails, count, index)[0],
    level: blurred || level < 0 ? null : level,
  };
}

/**
 * By how much the round's update moves a node; 0 for what is only rounding.
 * @param {Frame} frame @param {number} level @param {number} index
 */
export function changeAt({ rows, after }, level, index) {
  const change = after ? after[level][index] - rows[level][index] : 0;
  return Math.abs(change) <= 1e-13 * rows[level][index] ? 0 : change;
}

/**
 * A table's row as last counted by a time; zeros before the first count.
 * @param {Scores} scores @param {Numbers} table @param {number} time
 */
export function countedBy({ times }, table, time) {
  const row = rowOf(table, times.length, lastAtMost(times, time + 1));
  return time + 1 < times[0] ? row.map(() => 0) : row;
}

/** Against an adversary that reacts, each learner has its own. @param {Moment} moment @param {string} name */
export const landscapesOf = ({ timeWindow }, name) => timeWindow.framesOf[name].landscape ?? timeWindow.landscape;

/** Each action's loss or revenue now, from left to right. @param {Moment} moment @param {string} name */
export function landscapeOf(moment, name) {
  const { run, index, drawn, phase } = moment;
  if (drawn && run.discrete) return run.map?.arms.map((arm) => drawn.rows[phase][arm]) ?? drawn.rows[phase];
  const { heights, width, row, shift, top } = landscapesOf(moment, name);
  const now = heights.subarray(row[index] * width, (row[index] + 1) * width);
  return Array.from(now, (height) => clamp(height + shift[index], 0, top));
}

// Reading one moment out of a reel.

import { clamp } from "./numbers.js";
import { rowOf } from "./unpack.js";

/** Each level's marginals, from the fold up. @param {Numbers} lowest @param {number} fold */
export function levelsOver(lowest, fold) {
  /** @type {Numbers[]} */
  const rows = [];
  rows[fold] = lowest;
  for (let row = lowest; row.length > 1; rows.push(row)) {
    const below = row;
    row = Float64Array.from({ length: below.length / 2 }, (_, i) => below[2 * i] + below[2 * i + 1]);
  }
  return rows;
}

/** @param {Moment} moment @param {string} name @returns {Frame} */
export function frameOf({ scene, reel, index, blurred }, name) {
  const [{ depth, fold }, film, count] = [scene.axes[name], reel.films[name], reel.times.length];
  const level = film.lazy?.levels[index] ?? -1;
  const repeated = film.rounds[index] === film.rounds[index - 1];
  return {
    depth,
    fold,
    rows: film.before ? levelsOver(rowOf(film.before, count, index), fold) : [],
    after: film.after && !repeated ? levelsOver(rowOf(film.after, count, index), fold) : null,
    leaf: blurred ? null : rowOf(film.trails, count, index)[0],
    level: blurred || level < 0 ? null : level,
  };
}

/** By how much the round's update moves a node; 0 for what is only rounding. @param {Frame} frame @param {number} level @param {number} index */
export function changeAt({ rows, after }, level, index) {
  const change = after ? after[level][index] - rows[level][index] : 0;
  return Math.abs(change) <= 1e-13 * rows[level][index] ? 0 : change;
}

/** Each action's loss or revenue now. @param {Moment} moment */
export function groundOf({ reel: { ground }, index, shaped }, withNoise = true) {
  const row = ground.heights.subarray(ground.row[index] * ground.width, (ground.row[index] + 1) * ground.width);
  return shaped ?? Array.from(row, (height) => clamp(height + (withNoise ? ground.shift[index] : 0), 0, ground.top));
}

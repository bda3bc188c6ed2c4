// Under the tree of one round: a column for each part of the leaves, and what the step does to it.

import { eased } from "../lib/animation.js";
import { GAIN, LOSS } from "../lib/canvas.js";
import { nodeOver } from "../lib/frame.js";
import { grouped, sum } from "../lib/numbers.js";
import { linear } from "../lib/scales.js";
import { drawFlow } from "../marks/flow.js";

/** @typedef {Box & {part: Part, middle: number}} Column */

/** @param {Part} part @param {number} leaf */
const holds = ({ start, stop }, leaf) => start <= leaf && leaf < stop;

/**
 * Whether it lies in the subtree at a level over the leaf played.
 * @param {Part} part @param {RoundData} round @param {number} level
 */
const within = ({ start, stop }, { axis, leaf }, level) =>
  [start, stop - 1].every((end) => nodeOver(axis, end, level) === nodeOver(axis, leaf, level));

/**
 * Equal columns, named underneath.
 * @param {Canvas} canvas @param {Box} box @param {Part[]} parts @param {RoundData} round @returns {Column[]}
 */
export function drawColumns(canvas, box, parts, { leaf }) {
  const { size } = canvas;
  const cell = Math.min(box.width / parts.length, 13 * size);
  const left = box.left + (box.width - cell * parts.length) / 2;
  const height = box.height - 2.5 * size;
  return parts.map((part, i) => {
    const middle = left + (i + 0.5) * cell;
    const played = holds(part, leaf);
    canvas.ink().font(1, played ? 700 : 400);
    canvas.text(
      canvas.measure(part.label) < cell - 4 ? part.label : part.shortLabel,
      middle,
      box.top + height + 0.8 * size,
      "center",
      cell - 4,
    );
    canvas.grey().font();
    canvas.text(part.text, middle, box.top + height + 1.9 * size, "center", cell - 4);
    return { part, middle, left: middle - 0.44 * cell, width: 0.88 * cell, top: box.top, height };
  });
}

/** @param {Canvas} canvas @param {Column[]} columns @param {RoundMoment} moment @returns {Regions} */
export function drawChances(canvas, columns, { round, progress }) {
  const most = Math.max(...columns.map(({ part }) => part.probability));
  const bars = columns.map(({ part, left, top, width, height }) => {
    const high = Math.max(1, (part.probability / most) * (height - 4));
    canvas.ink(holds(part, round.leaf) && progress > 0.8 ? undefined : round.colour, 0.78);
    canvas.context.fillRect(left, top + height - high, width, high);
    return { left, top: top + height - high, width, height: high };
  });
  return { chance: bars.filter((_, i) => holds(columns[i].part, round.leaf)) };
}

/**
 * A bar for each term of the estimate, over the leaves that it is on.
 * @param {Canvas} canvas @param {Column[]} columns @param {UpdateData} update @param {RoundMoment} moment
 * @returns {Regions}
 */
export function drawTerms(canvas, columns, { balancing }, { round, rebalancing, progress }) {
  const terms = [{ level: 0, name: "loss", words: "the loss" }];
  if (rebalancing)
    terms.push(
      ...balancing.map((_, level) => ({
        level,
        name: `balancing-${level}`,
        words: level < round.level ? "heads" : "tails",
      })),
    );
  const [{ top, height }] = columns;
  const step = Math.min(height / terms.length, 2.6 * canvas.size);
  /** @type {Regions} */
  const regions = {};
  terms.forEach(({ level, name, words }, row) => {
    const under = columns.filter(({ part }) => within(part, round, level));
    const { left } = under[0];
    const last = under[under.length - 1];
    const gives = words === "tails";
    const bar = {
      left,
      width: last.left + last.width - left,
      top: top + height - (row + 1) * step + 2,
      height: step - 3,
    };
    regions[name] = [bar];
    if (row > progress * terms.length) return;
    canvas.ink(gives ? GAIN : LOSS, 0.4).context.fillRect(bar.left, bar.top, bar.width, bar.height);
    const label = `${words}: ${gives ? "−" : "+"}${balancing[level]}`;
    canvas.ink().font(Math.min(1, bar.height / canvas.size), 600);
    canvas.text(label, bar.left + bar.width / 2, bar.top + bar.height / 2, "center", bar.width - 4);
  });
  regions["balancing-0"] = [...regions.loss, ...(regions["balancing-0"] ?? [])];
  return regions;
}

/** The largest of 1, 2, 5, 10, 20 and so on that is at most a value. @param {number} value */
function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((factor) => factor * power <= value) ?? 1);
}

/**
 * Each column is filled to one line, its probability before the update. What is taken gathers above, and flows back.
 * @param {Canvas} canvas @param {Column[]} columns @param {UpdateData} update @param {RoundMoment} moment
 * @param {number} unit the height of a probability of 1 in the tree's own bars
 * @returns {{regions: Regions, title: string}}
 */
export function drawUpdate(canvas, columns, update, { round, step, progress }, unit) {
  const { size } = canvas;
  const [{ top, height }] = columns;
  const giving = step === 4;
  const line = top + 0.62 * height;
  const largest = Math.max(...update.flows.map(({ taken, given }) => Math.max(taken, 1.3 * (given - taken))));
  const factor = largest ? roundDown((0.37 * height) / (largest * unit)) : 1;
  const y = linear([0, 1], [line, line - factor * unit]);
  const total = sum(update.flows.map(({ taken }) => taken));
  const [takenShare, givenShare] = giving ? [1, eased(progress)] : [eased(progress), 0];
  const inside = columns.filter(({ part }) => within(part, round, round.level));
  /** @type {Point} */
  const pool = [(inside[0].middle + inside[inside.length - 1].middle) / 2, top + 0.9 * size];

  /** @type {Regions} */
  const regions = { taken: [], given: [] };
  columns.forEach((column, i) => {
    const { left, width, middle } = column;
    const flow = update.flows[i];
    const outside = !inside.includes(column);
    const lowest = -flow.taken * takenShare;
    const level = -flow.taken * takenShare + flow.given * givenShare;
    (outside ? canvas.grey(0.16) : canvas.ink(round.colour, 0.35)).context.fillRect(
      left,
      y(lowest),
      width,
      top + height - y(lowest),
    );
    if (level < 0)
      canvas
        .ink(LOSS, 0.3)
        .box(left, line, width, y(level) - line)
        .fill()
        .ink(LOSS)
        .stroke(1.2);
    if (level > lowest) canvas.ink(GAIN, 0.85).context.fillRect(left, y(level), width, y(lowest) - y(level));
    if (flow.taken) regions.taken.push({ left, width, top: line, height: y(-flow.taken) - line });
    if (!outside)
      regions.given.push({ left, width, top: y(Math.max(0, level)), height: top + height - y(Math.max(0, level)) });
    if (holds(column.part, round.leaf)) regions.estimate = regions.given.slice(-1);

    const surface = y(Math.max(0, level));
    const [amount, words] = giving ? [flow.given, flow.netText] : [flow.taken, flow.takenText];
    /** @type {Point[]} */
    const ends = [
      [middle, surface - 1.3 * size],
      [pool[0], pool[1] + 0.7 * size],
    ];
    if (amount > 0 && giving) drawFlow(canvas, ends[1], ends[0], amount / total, GAIN, progress);
    else if (amount > 0) drawFlow(canvas, ends[0], ends[1], amount / total, LOSS, progress);
    const leaks = giving && outside && amount > 0;
    const prefix = leaks ? "leak " : giving && flow.taken && words !== "same" ? "net " : "";
    canvas.ink().font(1, 600);
    if (progress === 1) canvas.text(prefix + words, middle, surface - 0.65 * size, "center", width);
  });
  const last = columns[columns.length - 1];
  canvas.ink().segment(columns[0].left, line, last.left + last.width, line);
  canvas.stroke(1, [4, 4]);
  if (!total) return { regions, title: "Nothing moves" };

  const label = `${update.taken} ${giving ? "given back" : "taken"}`;
  const wide = canvas.font(1, 600).measure(label) + size;
  canvas.box(pool[0] - wide / 2, pool[1] - 0.7 * size, wide, 1.4 * size, 0.7 * size);
  canvas
    .ink(canvas.theme.paper)
    .fill()
    .ink(giving ? GAIN : LOSS)
    .stroke(1.5);
  canvas.ink(giving ? GAIN : LOSS, 0.5 * (takenShare - givenShare)).fill();
  canvas.ink().text(label, ...pool);
  const scale = factor < 1 ? `shrunk to ${factor.toPrecision(1)}×` : `magnified ${grouped(factor)}×`;
  return { regions, title: `Changes in probability, ${scale} against the bars above` };
}

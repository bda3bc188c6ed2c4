// Coins: the student tosses SMB's coins, and sees how far it may move.

import { button, element } from "../../lib/dom.js";
import { levelsOver } from "../../lib/frame.js";
import { capitalised, grouped, sum } from "../../lib/numbers.js";
import { drawCoins } from "../../marks/coin.js";
import { drawLaziness, drawTree, TreeLayout } from "../../marks/tree.js";

const TOSS_MILLISECONDS = 500;
const SINGLE_TOSSES = 3; // of a presenter, before the rest at once
const PRESENTED_ROUNDS = 1000;
const PRESENTERS_SEED = 20_734_504; // a talk has the tosses of its rehearsal, which reach levels 1, 0 and 2
const MODULUS = 2 ** 31 - 1; // of Park and Miller's generator

/**
 * `cue` counts the rounds, and `counts` those that had each level. `level` is the last round's, which led from the
 * leaf `before` to `leaf`. It is `single` if it was tossed by itself.
 * @typedef {{cue: number, counts: number[], seed: number, single: boolean} & LastRound} Tosses
 * @typedef {Pick<TossedTree, "before" | "leaf" | "level">} LastRound
 */

/** @param {Canvas} canvas @param {Box} box @param {TossedTree} panel */
export function drawTossedTree(canvas, box, { p, colour, before, leaf, level, progress }) {
  const { size } = canvas;
  const depth = Math.log2(p.length);
  const width = box.width > 1.3 * box.height && box.width > 32 * size ? 0.68 * box.width : box.width;
  const height = width < box.width ? box.height : 0.62 * box.height;
  const tree = { depth, fold: 0, groups: null };
  const layout = new TreeLayout(
    { left: box.left + 1.3 * size, top: box.top + size, width: width - 1.6 * size, height: height - 3.4 * size },
    tree,
  );
  const reached = level === null ? null : Math.min(level, Math.floor(progress * Math.min(level + 1, depth)));
  const frame = {
    ...tree,
    rows: levelsOver(Float64Array.from(p), tree),
    after: null,
    leaf: progress < 1 ? before : leaf,
    level: reached,
  };
  drawLaziness(canvas, layout, frame, colour, "");
  drawTree(canvas, layout, frame, colour);
  canvas.grey().font();
  p.forEach((_, arm) =>
    canvas.text(
      layout.cellWidth(0) > 3.4 * size ? `arm ${arm}` : String(arm),
      layout.x(0, arm),
      layout.y(0) + 1.7 * size,
    ),
  );
  const beside = { ...box, left: box.left + width, width: box.width - width };
  drawCoins(
    canvas,
    beside.width ? beside : { ...box, top: box.top + height, height: box.height - height },
    depth,
    level ?? 0,
    level === null ? 0 : progress,
  );
}

export class CoinsGame {
  /** @param {CoinsContent} content */
  constructor(content) {
    const { start, chances } = content;
    const counts = chances.map(() => 0);
    this.content = content;
    this.depth = chances.length - 1;
    /** @type {Tosses} */
    this.first = { cue: 0, counts, seed: PRESENTERS_SEED, single: false, before: start, leaf: start, level: null };
  }

  /** @param {Tosses} state @param {number} rounds @returns {Tosses} */
  tossed(state, rounds, seed = state.seed) {
    const random = () => {
      seed = (seed * 48_271) % MODULUS;
      return seed / MODULUS;
    };
    const counts = [...state.counts];
    let { before, leaf } = state;
    let level = 0;
    for (let round = 0; round < rounds; round++) {
      level = 0;
      while (level < this.depth && random() < 0.5) level++;
      counts[level]++;
      before = leaf;
      const inside = this.content.p.map((chance, arm) => (arm >> level === before >> level ? chance : 0));
      let target = random() * sum(inside);
      leaf = inside.findIndex((chance) => (target -= chance) < 0);
    }
    return { cue: state.cue + rounds, counts, seed, single: rounds === 1, before, leaf, level };
  }

  /** @param {Tosses} state */
  after(state) {
    if (state.cue >= PRESENTED_ROUNDS) return null;
    return this.tossed(state, state.cue < SINGLE_TOSSES ? 1 : PRESENTED_ROUNDS - state.cue);
  }

  /** @type {Activity<Tosses>["resumed"]} */
  resumed(scripted, _parameters, kept) {
    return kept ?? scripted;
  }

  /** @param {Tosses} state */
  millisecondsTo({ single, level }) {
    return single ? TOSS_MILLISECONDS * Math.min((level ?? 0) + 1, this.depth) : 0;
  }

  /** @param {Tosses} state @param {number} progress */
  answer({ cue, single, before, leaf, level }, progress) {
    if (level === null) return "Toss the coins to begin.";
    if (!single) {
      return (
        `After ${grouped(cue)} rounds: twice as far is half as likely, up to the root, which has no coin. ` +
        "The shortest move costs 2/k, so each level costs about 1/k a round, " +
        "and all moves together about T/k in T rounds."
      );
    }
    if (progress < 1) return "Tossing…";
    const coins = capitalised([...Array(level).fill("heads"), ...(level < this.depth ? ["tails"] : [])].join(", "));
    if (!level) return `${coins}: level 0. SMB stays at arm ${leaf}.`;
    const goes = leaf === before ? "stays at" : "moves to";
    return `${coins}: level ${level}. SMB redraws among ${2 ** level} arms, and ${goes} arm ${leaf}.`;
  }

  /** @param {Tosses} state @param {number} progress @returns {StepView} */
  view(state, progress) {
    const { p, colour, chances } = this.content;
    const { cue: rounds, counts, before, leaf, level } = state;
    const rows = counts.map((count, d) => ({
      label: d ? `level ${d}: ${2 ** d} arms` : "level 0: stays",
      colour,
      parts: [count / (rounds || 1)],
      target: chances[d],
      text: `${rounds ? `${Math.round((100 * count) / rounds)}% → ` : ""}1/${1 / chances[d]}`,
    }));
    const title = `Share of ${rounds > 1 ? `your ${grouped(rounds)} ` : ""}rounds at each level`;
    return {
      answer: this.answer(state, progress),
      panels: [
        { kind: "coins", weight: 1.7, p, colour, before, leaf, level, progress },
        { kind: "bars", weight: 1, title, rows, full: 0.7 },
      ],
    };
  }

  /** @type {Activity<Tosses>["addControls"]} */
  addControls({ beside }, change) {
    /** @param {number} rounds */
    const toss = (rounds) =>
      change((state) => this.tossed(state, rounds, 1 + Math.floor(Math.random() * (MODULUS - 1))));
    const row = element("div", "row", beside);
    button(row, "Toss the coins", () => toss(1)).classList.add("primary");
    button(row, "100 rounds", () => toss(100));
    return () => {};
  }
}

// Chase: the first step's game, against an adversary that reacts.

import { sum } from "../../lib/numbers.js";
import { drawPath, pulled, totalsPaid } from "./arms-game.js";
import { BEST_COLOUR, ByTurns, YOU } from "./by-turns.js";

/** A presenter stays, flees, and then tries both. @param {number} arms @param {number} rounds */
function demonstrationsOn(arms, rounds) {
  const left = arms / 4 - 1;
  const right = arms - arms / 4;
  const staying = Array(5).fill(left);
  const fleeing = [right, left, right, left, right];
  const both = Array.from({ length: rounds - 10 }, (_, i) => (i % 4 < 2 ? right : left));
  return [staying, fleeing, both];
}

export class ChaseGame extends ByTurns {
  /** @param {ChaseContent} content */
  constructor(content) {
    const labels = content.first.map((_, arm) => `Arm ${arm}`);
    super(labels, demonstrationsOn(labels.length, content.rounds));
    this.content = content;
  }

  /** @param {import("./by-turns.js").Turns} state @returns {StepView} */
  view({ choices: arms }) {
    const { rounds, first, after, costs, scores, link } = this.content;
    const dealt = [first, ...arms.map((arm) => after[arm])].slice(0, rounds);
    const { pulls, lost, moved } = pulled(arms, dealt, costs);
    /** @type {ChasedPulls} */
    const picture = { kind: "chased", weight: 1.9, rounds, pulls, dealt };
    const soFar = `${lost} for being caught and ${moved} for moving`;
    const last = pulls.at(-1);
    if (!last) return { answer: "Pull an arm to begin. The first round is free.", panels: [picture] };
    if (arms.length < rounds) {
      const fate = last.loss ? "you are caught" : last.cost ? "you pay to flee" : "it has seen you";
      return { answer: `Round ${pulls.length} of ${rounds}: ${fate}. So far: ${soFar}.`, panels: [picture] };
    }
    const totals = first.map((_, arm) => sum(dealt.map((losses) => losses[arm])));
    const least = Math.min(...totals);
    const best = { label: "Your best arm", colour: BEST_COLOUR, parts: [least, 0] };
    const answer =
      `You paid ${soFar}, while the best arm lost ${least}. Every learner must be caught or pay to flee, ` +
      "though half of the arms lose nothing in each round. So its regret grows like T, and no theorem can help.";
    return { answer, panels: [picture, totalsPaid([{ ...YOU, parts: [lost, moved] }, ...scores, best])], link };
  }
}

/**
 * The pulls in order, over the losses that were dealt, and those that wait for the next.
 * @param {Canvas} canvas @param {Box} box @param {ChasedPulls} panel
 */
export function drawChase(canvas, box, { rounds, pulls, dealt }) {
  const { size } = canvas;
  const cell = box.width / dealt[0].length;
  const top = box.top + 1.4 * size;
  const step = (box.top + box.height - top) / rounds;
  canvas.grey().font(0.9);
  canvas.text("Your pulls, from the top down. Grey arms lose 1.", box.left, box.top + 0.6 * size, "left", box.width);
  canvas.grey(0.04).context.fillRect(box.left, top, box.width, rounds * step);
  canvas.grey(0.28);
  dealt.forEach((losses, round) => {
    for (const [arm, loss] of losses.entries()) {
      if (loss) canvas.context.fillRect(box.left + arm * cell, top + round * step, cell, step - 1);
    }
  });
  const x = (/** @type {number} */ arm) => box.left + (arm + 0.5) * cell;
  const y = (/** @type {number} */ round) => top + (round + 0.5) * step;
  drawPath(canvas, { x, y }, pulls);
}

// Play: the student pulls the arms.

import { LOSS } from "../../lib/canvas.js";
import { sum } from "../../lib/numbers.js";
import { BEST_COLOUR, ByTurns, YOU } from "./by-turns.js";

/** A presenter tries every arm once, hops between the two that looked best, and settles. @param {number[][]} losses */
function demonstrationsOn(losses) {
  const tried = losses[0].map((_, arm) => arm);
  const [first, second] = [...tried].sort((a, b) => losses[a][a] - losses[b][b]);
  const hops = [first, second, first, second, first, second];
  return [tried, hops, Array(losses.length - tried.length - hops.length).fill(first)];
}

/** @param {number[]} arms @param {number[][]} losses by round @param {number[][]} costs of moving between two arms */
export function pulled(arms, losses, costs) {
  const pulls = arms.map((arm, round) => ({
    arm,
    loss: losses[round][arm],
    cost: costs[arms[Math.max(0, round - 1)]][arm],
  }));
  return { pulls, lost: sum(pulls.map(({ loss }) => loss)), moved: sum(pulls.map(({ cost }) => cost)) };
}

/** @param {Omit<BarRow, "text">[]} players @returns {BarsPanel} */
export function totalsPaid(players) {
  // The parts are rounded first, so that what is printed adds up.
  const rows = players.map((row) => ({
    ...row,
    text: sum(row.parts.map((part) => Number(part.toFixed(2)))).toFixed(2),
  }));
  return { kind: "bars", weight: 1, title: "Total paid: losses on the left, and then moving", rows };
}

export class ArmsGame extends ByTurns {
  /** @param {ArmsContent} content */
  constructor(content) {
    const labels = content.means.map((_, arm) => `Arm ${arm}`);
    super(labels, demonstrationsOn(content.losses));
    this.content = content;
  }

  /** @param {import("./by-turns.js").Turns} state @returns {StepView} */
  view({ choices: arms }) {
    const { losses, means, costs, best, scores } = this.content;
    const { pulls, lost, moved } = pulled(arms, losses, costs);
    const over = arms.length === losses.length;
    /** @type {PulledArms} */
    const picture = {
      kind: "pulls",
      weight: 1.9,
      count: means.length,
      rounds: losses.length,
      pulls,
      means: over ? means : null,
      best: best.action,
    };
    const soFar = `${lost.toFixed(2)} in losses and ${moved.toFixed(2)} for moving`;
    const last = pulls.at(-1);
    if (!last) return { answer: "Pull an arm to begin.", panels: [picture] };
    if (!over) {
      const round = `arm ${last.arm} lost ${last.loss.toFixed(2)}, and the move cost ${last.cost}`;
      return { answer: `Round ${pulls.length} of ${losses.length}: ${round}. So far: ${soFar}.`, panels: [picture] };
    }
    const always = { label: `Arm ${best.action} always`, colour: BEST_COLOUR, parts: [best.total, 0] };
    const totals = totalsPaid([{ ...YOU, parts: [lost, moved] }, ...scores, always]);
    const [you, smb, exp3] = totals.rows;
    const moral = scores.every((score) => lost + moved < sum(score.parts))
      ? "You beat both: they guard against losses that change, and need thousands of rounds."
      : "Both need thousands of rounds to do well.";
    const answer =
      `You paid ${you.text}: ${soFar}. On average the classic learner, Exp3, pays ${exp3.text}, ` +
      `and the Slowly Moving Bandit, SMB, ${smb.text}. ${moral}`;
    return { answer, panels: [picture, totals] };
  }
}

/**
 * Above, the losses seen at each arm; below, the pulls in order, with each move's cost.
 * @param {Canvas} canvas @param {Box} box @param {PulledArms} panel
 */
export function drawPulls(canvas, box, { count, rounds, pulls, means, best }) {
  const { size } = canvas;
  const cell = box.width / count;
  const top = box.top + 1.4 * size;
  const floor = box.top + (means ? 0.56 : 0.42) * box.height;
  /** @param {number} arm */
  const x = (arm) => box.left + (arm + 0.5) * cell;
  /** @param {number} loss */
  const y = (loss) => floor - loss * (floor - top);
  for (let arm = 0; arm < count; arm++) {
    canvas.grey(0.05).context.fillRect(x(arm) - 0.47 * cell, top, 0.94 * cell, floor - top);
    if (means)
      canvas.grey(0.22).context.fillRect(x(arm) - 0.47 * cell, y(means[arm]), 0.94 * cell, floor - y(means[arm]));
    else if (!pulls.some((pull) => pull.arm === arm))
      canvas
        .grey(0.5)
        .font(1.6)
        .text("?", x(arm), (top + floor) / 2);
  }
  if (means)
    canvas
      .ink()
      .star(x(best), top + size, 0.7 * size)
      .fill();
  canvas.grey().font(0.9);
  canvas.text(
    means ? "Each arm's mean loss (★ is best), and those that you saw" : "The losses that you have seen, from 0 to 1",
    box.left,
    box.top + 0.6 * size,
    "left",
    box.width,
  );
  canvas.text("Your pulls, and what each move cost", box.left, floor + size, "left", box.width);
  const step = (box.top + box.height - floor - 2.6 * size) / (rounds - 1);
  /** @param {number} round */
  const down = (round) => floor + 2.1 * size + round * step;
  drawPath(canvas, { x, y: down }, pulls);
  pulls.forEach(({ arm, loss, cost }, round) => {
    const last = round === pulls.length - 1 && !means;
    const earlier = pulls.slice(0, round).filter((pull) => pull.arm === arm).length;
    const spot = x(arm) + cell * 0.1 * (((earlier + 3) % 7) - 3);
    canvas
      .ink(undefined, last ? 1 : 0.6)
      .mark("circle", spot, y(loss), (last ? 0.36 : 0.22) * size)
      .fill();
    if (last) canvas.font(1, 600).text(loss.toFixed(2), spot, y(loss) - size);
    if (!cost || !last) return;
    const middle = (x(pulls[round - 1].arm) + x(arm)) / 2;
    canvas.font(1, 600).tag(`+${cost}`, middle, Math.min(down(round) + size, box.top + box.height - 0.6 * size), 0.5);
  });
}

/**
 * A dot for each pull, and a line for each move.
 * @param {Canvas} canvas @param {{x: (arm: number) => number, y: (round: number) => number}} scales
 * @param {Pull[]} pulls
 */
export function drawPath(canvas, { x, y }, pulls) {
  const { size } = canvas;
  const step = y(1) - y(0);
  pulls.forEach(({ arm, cost }, round) => {
    if (cost)
      canvas
        .ink(LOSS)
        .segment(x(pulls[round - 1].arm), y(round), x(arm), y(round))
        .stroke(Math.min(0.3 * size, 0.7 * step));
    canvas
      .ink()
      .mark("circle", x(arm), y(round), Math.min(0.24 * size, 0.48 * step))
      .fill();
  });
}

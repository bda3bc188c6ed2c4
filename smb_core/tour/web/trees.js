// The stage's own tree, and the arms that a student pulls.

import { levelsOver } from "../../stage/web/frame.js";
import { drawLaziness, drawTree, FALL, TreeLayout } from "../../stage/web/tree.js";

/** @typedef {import("../../stage/web/pen.js").Pen} Pen */

/** @param {Pen} pen @param {Box} box @param {TreePanel} panel @param {boolean} revealed */
export function drawTreePanel(pen, box, { p, after, leaf, level, target, note, colour }, revealed) {
  const [{ size }, depth] = [pen, Math.log2(p.length)];
  const below = (target === null ? 4 : 7.8) * size;
  const layout = new TreeLayout(
    {
      left: box.left + 1.3 * size,
      top: box.top + 1.2 * size,
      width: box.width - 1.6 * size,
      height: box.height - 1.2 * size - below,
    },
    depth,
    0,
  );
  // Once revealed, the nodes show the updated numbers. The same change taken once more gives their marks.
  const now = revealed && after ? after : p;
  const onward = after && now.map((chance, arm) => 2 * chance - p[arm]);
  const rows = [now, onward].map((leaves) => leaves && levelsOver(Float64Array.from(leaves), 0));
  /** @type {Frame} */
  const frame = {
    depth,
    fold: 0,
    rows: rows[0] ?? [],
    after: revealed ? rows[1] : null,
    leaf,
    level: revealed || after ? level : null,
  };
  drawLaziness(pen, layout, frame, colour, "");
  drawTree(pen, layout, frame, colour);
  const floor = layout.y(0) + 2 * size;
  pen.grey().font();
  p.forEach((_, arm) =>
    pen.text(layout.cellWidth(0) > 3.4 * size ? `arm ${arm}` : String(arm), layout.x(0, arm), floor),
  );
  if (target === null) return pen.text(note, box.left + box.width / 2, floor + 1.3 * size);

  const [from, to] = [layout.x(0, leaf), layout.x(0, target)];
  pen
    .ink()
    .segment(from, floor + 1.3 * size, to, floor + 1.3 * size)
    .stroke(2);
  pen.mark("circle", from, floor + 1.3 * size, 0.3 * size).fill();
  if (target !== leaf)
    pen.mark(to > from ? "triangle-right" : "triangle-left", to, floor + 1.3 * size, 0.4 * size).fill();
  if (!revealed) return;
  const [middle, width] = [layout.x(level, leaf >> level), level ? layout.cellWidth(level) : 0];
  pen.ink(FALL).context.fillRect(middle - width / 2, floor + 2.4 * size, width, 1.1 * size);
  pen
    .ink()
    .font(1.2, 600)
    .text(note, middle, floor + 4.6 * size);
}

/** Above, the losses seen at each arm; below, the pulls in order, with each move's cost. @param {Pen} pen @param {Box} box @param {PullsPanel} panel */
export function drawPulls(pen, box, { count, rounds, pulls, means, best }) {
  const [{ size }, cell] = [pen, box.width / count];
  const [top, floor] = [box.top + 1.4 * size, box.top + (means ? 0.56 : 0.42) * box.height];
  /** @param {number} arm */
  const x = (arm) => box.left + (arm + 0.5) * cell;
  /** @param {number} loss */
  const y = (loss) => floor - loss * (floor - top);
  for (let arm = 0; arm < count; arm++) {
    pen.grey(0.05).context.fillRect(x(arm) - 0.47 * cell, top, 0.94 * cell, floor - top);
    if (means) pen.grey(0.22).context.fillRect(x(arm) - 0.47 * cell, y(means[arm]), 0.94 * cell, floor - y(means[arm]));
    else if (!pulls.some((pull) => pull.arm === arm))
      pen
        .grey(0.5)
        .font(1.6)
        .text("?", x(arm), (top + floor) / 2);
  }
  if (means)
    pen
      .ink()
      .star(x(best), top + size, 0.7 * size)
      .fill();
  pen.grey().font(0.9);
  pen.text(
    means ? "Each arm's mean loss (★ is best), and those that you saw" : "The losses that you have seen, from 0 to 1",
    box.left,
    box.top + 0.6 * size,
    "left",
    box.width,
  );
  pen.text("Your pulls, and what each move cost", box.left, floor + size, "left", box.width);
  const step = (box.top + box.height - floor - 2.6 * size) / (rounds - 1);
  pulls.forEach(({ arm, loss, cost }, round) => {
    const [down, last] = [floor + 2.1 * size + round * step, round === pulls.length - 1 && !means];
    const earlier = pulls.slice(0, round).filter((pull) => pull.arm === arm).length;
    const spot = x(arm) + cell * 0.1 * (((earlier + 3) % 7) - 3);
    pen
      .ink(undefined, last ? 1 : 0.6)
      .mark("circle", spot, y(loss), (last ? 0.36 : 0.22) * size)
      .fill();
    if (last) pen.font(1, 600).text(loss.toFixed(2), spot, y(loss) - size);
    const from = x(pulls[Math.max(0, round - 1)].arm);
    if (cost)
      pen
        .ink(FALL)
        .segment(from, down, x(arm), down)
        .stroke(Math.min(0.3 * size, 0.7 * step));
    pen
      .ink()
      .mark("circle", x(arm), down, Math.min(0.24 * size, 0.48 * step))
      .fill();
    if (cost && last)
      pen
        .font(1, 600)
        .tag(`+${cost}`, (from + x(arm)) / 2, Math.min(down + size, box.top + box.height - 0.6 * size), 0.5);
  });
}

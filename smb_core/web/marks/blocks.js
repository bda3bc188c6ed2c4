// A seller's schedule under its prices: blocks with their coins, epochs, or laps. Lessons are filled.

import { drawCoin } from "./coin.js";

/** @param {Canvas} canvas @param {Scale} x @param {Box} box @param {BlockData[]} blocks @param {string} colour */
export function drawBlocks(canvas, x, { left, top, width, height }, blocks, colour) {
  const { size } = canvas;
  const middle = top + height / 2;
  blocks.forEach(({ start, stop, heads, teaches, redraws, lap }, i) => {
    const from = x(start - 0.5);
    const to = x(stop - 0.5);
    if (to < left || from > left + width) return;
    (teaches ? canvas.ink(colour, 0.3) : canvas.grey(0.08)).box(from + 0.5, top, to - from - 1, height, 3).fill();
    if (redraws || (lap !== null && lap !== (blocks[i - 1] ?? { lap }).lap)) {
      canvas.ink(colour).mark("triangle-up", from, top - 0.15 * size, 0.32 * size);
      canvas.fill();
    }
    const radius = heads === null ? 0 : Math.min(0.38 * height, 0.42 * (to - from));
    const first = Math.max(from, left);
    const last = Math.min(to, left + width);
    let words = teaches ? "lesson" : redraws ? "new draw" : "";
    if (lap !== null) words = teaches ? `lap ${lap}` : "rest";
    const needed = canvas.font(0.9).measure(words) + 0.7 * size;
    const written = words && needed + 2 * radius + 6 < last - first ? needed : 0;
    const centre = written ? (first + last) / 2 : (from + to) / 2;
    if (written) canvas.ink().text(words, centre + radius, middle);
    if (heads !== null) drawCoin(canvas, centre - written / 2, middle, radius, heads);
  });
}

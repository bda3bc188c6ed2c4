// A coin: heads is solid, and tails is hollow.

/**
 * `toss` runs from 0 to 1 while it spins in the air.
 * @param {Canvas} canvas @param {number} x @param {number} y @param {number} radius @param {boolean} heads
 */
export function drawCoin(canvas, x, y, radius, heads, toss = 1) {
  const { ink, paper } = canvas.theme;
  const turn = Math.cos(3 * Math.PI * (1 - toss));
  const solid = turn > 0 === heads;
  const height = y - 0.9 * radius * Math.sin(Math.PI * toss);
  canvas.context.beginPath();
  canvas.context.ellipse(x, height, radius, radius * Math.abs(turn), 0, 0, 2 * Math.PI);
  canvas.ink(solid ? ink : paper).fill();
  canvas.ink().stroke(Math.max(1, radius / 12));
  if (radius < 5.5 || Math.abs(turn) < 0.6) return;
  canvas.ink(solid ? paper : ink).font((1.25 * radius) / canvas.size, 700);
  canvas.text(solid ? "H" : "T", x, height + 0.06 * radius);
}

/**
 * A coin for each level, tossed in turn until the first tails. Those that are never needed stay dashed.
 * @param {Canvas} canvas @param {Box} box @param {number} depth @param {number} level @param {number} progress
 * @returns {Box[]} where each is
 */
export function drawCoins(canvas, box, depth, level, progress) {
  const { size } = canvas;
  const cell = Math.min(box.width / depth, 9 * size);
  const radius = Math.min(0.36 * cell, (box.height - 2.6 * size) / 3, 2.4 * size);
  const y = box.top + (box.height - 2.6 * size + 0.9 * radius) / 2;
  const tossed = progress * Math.min(level + 1, depth);
  return Array.from({ length: depth }, (_, d) => {
    const x = box.left + box.width / 2 + (d + 0.5 - depth / 2) * cell;
    if (d < tossed) drawCoin(canvas, x, y, radius, d < level, Math.min(1, tossed - d));
    else canvas.grey(0.35).mark("circle", x, y, radius).stroke(1, [3, 4]);
    canvas.grey().font();
    canvas.text(`level ${d}`, x, y + radius + 0.9 * size, "center", 0.95 * cell);
    canvas.ink().font(1, 600);
    if (d + 1 <= tossed) canvas.text(d < level ? "climb" : "stop", x, y + radius + 2 * size, "center", 0.95 * cell);
    return { left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius };
  });
}

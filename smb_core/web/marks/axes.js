// What charts share: their frame, their grid, and labels at the ends of lines.

export const DOTTED = [0.5, 4];
export const DASHED = [5, 5];

/** @param {Canvas} canvas @returns {Box} */
export function plotBox({ size, width, height }) {
  return { left: 3.1 * size, top: 0.7 * size, width: width - 9.7 * size, height: height - 2.5 * size };
}

/** @param {Canvas} canvas @param {Box} box @param {[number, string][]} rows @param {[number, string][]} columns */
export function drawGrid(canvas, { left, top, width, height }, rows, columns) {
  canvas.font();
  for (const [y, label] of rows) {
    canvas
      .grey(0.12)
      .trace([
        [left, y],
        [left + width, y],
      ])
      .stroke(1);
    canvas.grey().text(label, left - 0.45 * canvas.size, y, "right", left - 0.45 * canvas.size);
  }
  for (const [x, label] of columns) canvas.grey().text(label, x, top + height + 1.1 * canvas.size);
}

/**
 * Each as near its line's end as the others allow.
 * @param {Canvas} canvas @param {Box} box @param {EndLabel[]} labels
 */
export function drawEndLabels(canvas, box, labels) {
  const x = box.left + box.width + 0.55 * canvas.size;
  const gap = 1.08 * canvas.size;
  const sorted = labels.map((label) => ({ ...label })).sort((a, b) => a.y - b.y);
  sorted.forEach((label, i) => (label.y = Math.max(label.y, i ? sorted[i - 1].y + gap : box.top)));
  sorted
    .reverse()
    .forEach((label, i) => (label.y = Math.min(label.y, i ? sorted[i - 1].y - gap : box.top + box.height)));
  for (const { text, y, colour, mark } of sorted) {
    (colour ? canvas.lettering(colour) : canvas.grey())
      .font(1, mark ? 600 : 400)
      .text(text, x, y, "left", canvas.width - x);
  }
}

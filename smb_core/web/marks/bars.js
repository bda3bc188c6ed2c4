// Rows of labelled bars.

import { sum } from "../lib/numbers.js";
import { linear } from "../lib/scales.js";
import { DASHED } from "./axes.js";

/**
 * A second part is stacked on the first, which is then paler.
 * @param {Canvas} canvas @param {Box} box @param {Pick<BarsPanel, "rows" | "full">} bars
 */
export function drawBarRows(canvas, box, { rows, full }, revealed = true) {
  const { size } = canvas;
  const totals = rows.map(({ parts }) => sum(parts));
  const low = Math.min(0, ...totals);
  const high = Math.max(full ?? 1e-9, ...totals);
  canvas.font(1, 600);
  const named = Math.min(0.4 * box.width, Math.max(...rows.map(({ label }) => canvas.measure(label)))) + 0.6 * size;
  const valued = Math.max(4 * size, ...rows.map(({ text }) => canvas.measure(text) + size));
  const x = linear([low, high], [box.left + named, box.left + box.width - valued]);
  const step = box.height / rows.length;
  const thickness = Math.min(0.72 * step, 4.5 * size);
  rows.forEach((row, i) => {
    const y = box.top + (i + 0.5) * step;
    canvas.lettering(row.colour).text(row.label, box.left + named - 0.6 * size, y, "right", named - 0.6 * size);
    let from = 0;
    for (const [n, part] of revealed ? row.parts.entries() : []) {
      canvas.ink(row.colour, n < row.parts.length - 1 ? 0.45 : 1);
      canvas.context.fillRect(x(from), y - thickness / 2, x(from + part) - x(from), thickness);
      from += part;
    }
    const aim = row.target ?? 0;
    if (aim)
      canvas
        .ink()
        .segment(x(aim), y - step / 2, x(aim), y + step / 2)
        .stroke(1.3, DASHED);
    canvas.ink().text(revealed ? row.text : "?", x(Math.max(from, aim)) + 0.5 * size, y, "left");
  });
  canvas.segment(x(0), box.top, x(0), box.top + box.height);
  canvas.grey(0.5).stroke(1);
}

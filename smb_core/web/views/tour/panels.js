// Lays a step's panels out on one canvas. While a class is predicting, only the question's part of each is drawn.

import { sum } from "../../lib/numbers.js";
import { drawBarRows } from "../../marks/bars.js";
import { drawPulls } from "./arms-game.js";
import { drawLines, drawMaps, drawMarket, drawPathRows } from "./charts.js";
import { drawChase } from "./chase-game.js";
import { drawTossedTree } from "./coins-game.js";

/** @param {Canvas} canvas @param {StepView} view @param {boolean} revealed */
export function drawPanels(canvas, { panels: all, beside }, revealed) {
  const panels = all.filter((panel) => "weight" in panel); // the others have views of their own
  const across = beside && canvas.width > 1.2 * canvas.height;
  const gap = 1.1 * canvas.size;
  const room = (across ? canvas.width : canvas.height) - gap * (panels.length - 1);
  const total = sum(panels.map(({ weight }) => weight));
  let start = 0;
  canvas.clear();
  for (const panel of panels) {
    const length = (room * panel.weight) / total;
    const box = across
      ? { left: start, top: 0, width: length, height: canvas.height }
      : { left: 0, top: start, width: canvas.width, height: length };
    start += length + gap;
    if ("title" in panel) {
      canvas
        .ink()
        .font(1, 600)
        .text(panel.title, box.left, box.top + 0.7 * canvas.size, "left", box.width);
      box.top = box.top + 1.7 * canvas.size;
      box.height = box.height - 1.7 * canvas.size;
    }
    if (panel.kind === "bars") drawBarRows(canvas, box, panel, revealed);
    else if (panel.kind === "paths") drawPathRows(canvas, box, panel, revealed);
    else if (panel.kind === "lines") drawLines(canvas, box, panel, revealed);
    else if (panel.kind === "market") drawMarket(canvas, box, panel, revealed);
    else if (panel.kind === "maps") drawMaps(canvas, box, panel, revealed);
    else if (panel.kind === "coins") drawTossedTree(canvas, box, panel);
    else if (panel.kind === "chased") drawChase(canvas, box, panel);
    else drawPulls(canvas, box, panel);
  }
}

// Lays a step's panels out on one canvas. While a class is predicting, only the question's part of each is drawn.

import { drawBarRows, drawLines, drawPathRows } from "./charts.js";
import { drawMarket } from "./market.js";
import { drawPulls, drawTreePanel } from "./trees.js";

/** @param {import("../../stage/web/pen.js").Pen} pen @param {Shown} shown @param {boolean} revealed */
export function drawPanels(pen, { panels, beside }, revealed) {
  const across = beside && pen.width > 1.2 * pen.height;
  const gap = 1.1 * pen.size;
  const room = (across ? pen.width : pen.height) - gap * (panels.length - 1);
  const total = panels.reduce((sum, { weight }) => sum + weight, 0);
  let start = 0;
  pen.clear();
  for (const panel of panels) {
    const length = (room * panel.weight) / total;
    const box = across
      ? { left: start, top: 0, width: length, height: pen.height }
      : { left: 0, top: start, width: pen.width, height: length };
    start += length + gap;
    if ("title" in panel) {
      pen
        .ink()
        .font(1, 600)
        .text(panel.title, box.left, box.top + 0.7 * pen.size, "left", box.width);
      [box.top, box.height] = [box.top + 1.7 * pen.size, box.height - 1.7 * pen.size];
    }
    if (panel.kind === "bars") drawBarRows(pen, box, panel, revealed);
    else if (panel.kind === "paths") drawPathRows(pen, box, panel, revealed);
    else if (panel.kind === "lines") drawLines(pen, box, panel, revealed);
    else if (panel.kind === "market") drawMarket(pen, box, panel, revealed);
    else if (panel.kind === "tree") drawTreePanel(pen, box, panel, revealed);
    else drawPulls(pen, box, panel);
  }
}

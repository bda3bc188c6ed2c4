// Prices day by day, and each buyer: where she arrives, how long she waits, and what she pays.

import { precise } from "../../stage/web/numbers.js";
import { drawGrid } from "../../stage/web/plot.js";
import { FALL } from "../../stage/web/tree.js";

/** @param {import("../../stage/web/pen.js").Pen} pen @param {Box} outer @param {MarketPanel} panel @param {boolean} revealed */
export function drawMarket(pen, outer, { label, colour, prices, buyers, days, top, money, arriving = 1 }, revealed) {
  const { size } = pen;
  const box = {
    left: outer.left + 2.6 * size,
    top: outer.top + 1.9 * size,
    width: outer.width - 2.8 * size,
    height: outer.height - 2.3 * size,
  };
  /** @param {number} day */
  const x = (day) => box.left + ((day + 0.5) / days) * box.width;
  /** @param {number} price */
  const y = (price) => box.top + (1 - price / top) * box.height;
  const radius = Math.max(2, Math.min(0.36 * size, (0.3 * box.width) / days));
  /** @param {"bought" | "waited" | "left"} how @param {number} atX @param {number} atY */
  const buyer = (how, atX, atY) => {
    pen.ink(how === "waited" ? FALL : undefined, how === "left" ? 0.5 : 1).mark("circle", atX, atY, radius);
    if (how === "left") pen.stroke(1.2);
    else pen.fill();
  };

  drawGrid(
    pen,
    box,
    [0, top / 2, top].map((price) => [y(price), precise(price, money)]),
    [],
  );
  pen
    .lettering(colour)
    .font(1, 600)
    .text(label, outer.left, outer.top + 0.7 * size, "left");
  if (!revealed) {
    pen
      .grey()
      .font(0.9)
      .text("each buyer's value", outer.left + outer.width, outer.top + 0.7 * size, "right");
    return buyers.forEach(({ value }, day) => pen.mark("circle", x(day), y(value), radius).fill());
  }
  let right = outer.left + outer.width;
  pen.font(outer.width < 30 * size ? 0.72 : 0.9);
  for (const [how, words] of /** @type {const} */ ([
    ["left", "left"],
    ["waited", "waited for a drop"],
    ["bought", "paid at once"],
  ])) {
    pen.grey().text(words, right, outer.top + 0.7 * size, "right");
    right -= pen.measure(words) + 0.6 * size;
    buyer(how, right, outer.top + 0.7 * size);
    right -= size;
  }

  /** @param {number} first @param {number} stop @returns {Point[]} */
  const stepsOf = (first, stop) =>
    prices
      .slice(first, stop)
      .flatMap((price, i) => [-0.5, 0.5].map((side) => /** @type {Point} */ ([x(first + i + side), y(price)])));
  pen
    .ink(colour)
    .trace(stepsOf(0, buyers.length))
    .stroke(0.16 * size);
  pen.trace(stepsOf(Math.max(0, buyers.length - 1), prices.length)).stroke(0.12 * size, [2, 5]);
  buyers.forEach(({ value, paid, on }, day) => {
    if (paid !== null && on !== null) {
      const share = day === buyers.length - 1 ? arriving : 1;
      /** @type {Point} */
      const end = [x(day + share * (on - day)), y(value + share * (paid - value))];
      pen
        .ink(on > day ? FALL : undefined, 0.6)
        .segment(x(day), y(value), ...end)
        .stroke(1.2);
      pen.mark("diamond", ...end, 0.6 * radius).fill();
    }
    buyer(on === null ? "left" : on > day ? "waited" : "bought", x(day), y(value));
  });
}

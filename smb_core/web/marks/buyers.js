// Prices day by day, and buyers: each stands at her day and her value, and walks to the day on which she pays.
// Day d fills the time from d − ½ to d + ½.

import { GAIN, LOSS } from "../lib/canvas.js";
import { sum } from "../lib/numbers.js";

/** @type {Record<Buyer["kind"], {words: string, colour?: string}>} */
const KINDS = {
  bought: { words: "paid at once" },
  discount: { words: "discount given", colour: LOSS },
  won: { words: "sale won by waiting", colour: GAIN },
  left: { words: "left" },
};

/** @param {Canvas} canvas @param {Scale} x */
const radiusOn = (canvas, x) => Math.max(1.8, Math.min(0.36 * canvas.size, 0.32 * (x(1) - x(0))));

/** @param {Canvas} canvas @param {Buyer["kind"]} kind @param {number} x @param {number} y @param {number} radius */
function drawBuyer(canvas, kind, x, y, radius) {
  canvas.ink(KINDS[kind].colour, kind === "left" ? 0.5 : 1).mark("circle", x, y, radius);
  if (kind === "left") canvas.stroke(1.2);
  else canvas.fill();
}

/**
 * Solid up to `today`, and dotted for the days that are only announced. `prices` start on the day `first`.
 * @param {Canvas} canvas @param {Scales} scales @param {number[]} prices @param {number} first @param {number} today
 * @param {string} colour
 */
export function drawPrices(canvas, { x, y }, prices, first, today, colour) {
  /** @type {Point[]} */
  const corners = [];
  prices.forEach((price, i) => {
    if (price === prices[i - 1]) corners.pop();
    else corners.push([x(first + i - 0.5), y(price)]);
    corners.push([x(first + i + 0.5), y(price)]);
  });
  const now = x(today + 0.5);
  const { width, height } = canvas;
  canvas.ink(colour);
  canvas.within({ left: 0, top: 0, width: now, height }, () => canvas.trace(corners).stroke(0.16 * canvas.size));
  canvas.within({ left: now, top: 0, width, height }, () => canvas.trace(corners).stroke(0.11 * canvas.size, [2, 4]));
}

/**
 * A gold bar is the discount, from the price asked down to the price paid. A violet bar is the whole of a sale that
 * only waiting made possible. Both are pale until she has paid.
 * @param {Canvas} canvas @param {Scales} scales @param {Buyer[]} buyers
 * @param {(buyer: Buyer) => number} walked from 0 to 1
 */
export function drawTakings(canvas, { x, y }, buyers, walked) {
  for (const buyer of buyers) {
    const { day, kind, asked, paid } = buyer;
    if (paid === null || kind === "bought") continue;
    const [high, low] = kind === "discount" ? [asked, paid] : [paid, 0];
    canvas.ink(KINDS[kind].colour, walked(buyer) < 1 ? 0.2 : 0.5);
    canvas.context.fillRect(x(day - 0.42), y(high), x(0.84) - x(0), y(low) - y(high));
  }
}

/** @param {Canvas} canvas @param {Scales} scales @param {Buyer[]} buyers @param {(buyer: Buyer) => number} walked */
export function drawBuyers(canvas, { x, y }, buyers, walked) {
  const radius = radiusOn(canvas, x);
  for (const buyer of buyers) {
    const { day, value, kind, on, paid } = buyer;
    const share = walked(buyer);
    if (on !== null && paid !== null) {
      /** @type {Point} */
      const at = [x(day + share * (on - day)), y(value + share * (paid - value))];
      canvas.ink(KINDS[kind].colour, share < 1 ? 0.55 : 0.25).segment(x(day), y(value), ...at);
      canvas.stroke(1);
      if (share < 1) {
        canvas.mark("circle", x(day), y(value), 0.45 * radius).fill();
        drawBuyer(canvas, kind, ...at, radius);
        continue;
      }
      canvas.ink(KINDS[kind].colour).mark("diamond", ...at, 0.6 * radius);
      canvas.fill();
    }
    drawBuyer(canvas, kind, x(day), y(value), radius);
  }
}

/**
 * The days that a buyer can see, at the prices that she could pay.
 * @param {Canvas} canvas @param {Scales} scales @param {Buyer} buyer
 */
export function drawLookAhead(canvas, { x, y }, { day, until, value }) {
  canvas.grey(0.08).box(x(day - 0.5), y(value), x(until + 0.5) - x(day - 0.5), y(0) - y(value));
  canvas.fill();
  canvas.grey(0.6).segment(x(day), y(value), x(until + 0.5), y(value));
  canvas.stroke(1);
  canvas.ink().mark("circle", x(day), y(value), radiusOn(canvas, x) + 3);
  canvas.stroke(1.2);
}

/**
 * From the right, in no more than `width`.
 * @param {Canvas} canvas @param {number} right @param {number} y @param {number} width
 */
export function drawBuyerLegend(canvas, right, y, width) {
  const kinds = /** @type {Buyer["kind"][]} */ (Object.keys(KINDS));
  const needed = sum(kinds.map((kind) => canvas.font().measure(KINDS[kind].words) + 1.7 * canvas.size));
  const scale = Math.min(0.95, width / needed);
  canvas.font(scale);
  for (const kind of kinds.reverse()) {
    canvas.grey().text(KINDS[kind].words, right, y, "right");
    right -= canvas.measure(KINDS[kind].words) + 0.6 * scale * canvas.size;
    drawBuyer(canvas, kind, right, y, 0.34 * scale * canvas.size);
    right -= 1.1 * scale * canvas.size;
  }
}

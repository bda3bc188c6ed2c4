// What price drops cost each seller and won it, over the whole run.

import { GAIN, LOSS } from "../lib/canvas.js";
import { Surface } from "../lib/surface.js";
import { drawBarRows } from "../marks/bars.js";

export class TakingsChart {
  /** @param {ParentNode} parent */
  constructor(parent) {
    this.surface = new Surface(parent, "takings", (canvas) => {
      canvas.clear();
      drawBarRows(canvas, { left: 0, top: 2, width: canvas.width, height: canvas.height - 4 }, { rows: this.rows });
    });
    /** @type {BarRow[]} */
    this.rows = [];
  }

  /** @param {MarketDays} days @param {Learner[]} pair */
  show({ sellers }, pair) {
    /** @param {string} label @param {string} colour @param {Takings} takings */
    const row = (label, colour, { amount, text }) => ({ label, colour, parts: [amount], text });
    this.rows = pair.flatMap(({ name, label }) => [
      row(`${label}: discounts given`, LOSS, sellers[name].discounts),
      row(`${label}: sales won`, GAIN, sellers[name].won),
    ]);
    this.surface.draw(
      `What waiting buyers do in the whole run. ${this.rows.map(({ label, text }) => `${label} ${text}`).join(". ")}.`,
    );
  }
}

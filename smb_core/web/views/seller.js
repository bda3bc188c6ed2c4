// One seller in the market: its prices, the buyers who meet them, and its schedule underneath.

import { setText } from "../lib/dom.js";
import { clamp, grouped, precise, ticksBetween } from "../lib/numbers.js";
import { across, linear, upwards } from "../lib/scales.js";
import { Surface } from "../lib/surface.js";
import { DASHED, drawGrid } from "../marks/axes.js";
import { drawBlocks } from "../marks/blocks.js";
import { drawBuyerLegend, drawBuyers, drawLookAhead, drawPrices, drawTakings } from "../marks/buyers.js";
import { drawVaryingLaps } from "../marks/laps.js";
import { Panel } from "./panel.js";

const LAPS_HEIGHT = 2.5; // in letters' heights

/** `now` is `today`, give or take the half of a day that playback is before or past its middle.
 * @typedef {{run: RunData, days: MarketDays, learner: Learner, today: number, now: number}} MarketMoment */

/** Where the whole run's laps go, along the bottom. @param {Canvas} canvas @param {number} total */
function wholeRunOn({ size, width, height }, total) {
  const left = 4.6 * size;
  const high = (LAPS_HEIGHT - 0.3) * size;
  const box = { left, top: height - high - 1, width: width - left, height: high };
  return { box, x: linear([0, total], across(box)) };
}

/** @param {Canvas} canvas @param {VaryingLaps} laps @param {number} total */
function drawWholeRun(canvas, laps, total) {
  const { box, x } = wholeRunOn(canvas, total);
  canvas.grey().font(0.9);
  ["laps of the", "whole run"].forEach((words, row) =>
    canvas.text(words, 0, box.top + box.height / 2 + (row - 0.5) * canvas.size, "left", box.left - 4),
  );
  drawVaryingLaps(canvas, x, box, laps);
}

export class SellerView extends Panel {
  /** @param {ParentNode} parent */
  constructor(parent) {
    super(parent);
    this.surface = new Surface(this.root, "buyers", (canvas) => this.paint(canvas));
    this.surface.explain = (x) => this.explain(x);
    /** @type {MarketMoment | null} */
    this.moment = null;
    this.x = linear([0, 1], [0, 1]);
  }

  /** @param {MarketMoment} moment */
  show(moment) {
    const { days, learner, today } = (this.moment = moment);
    const { stories, readouts, laps } = days.sellers[learner.name];
    const story = stories[today - days.first].replace("\n", " ");
    const whole = laps?.varying ? ` The whole run has ${laps.varying.summary}.` : "";
    this.surface.draw(
      `${learner.label}'s buyers at day ${grouped(today + 1)}. ${story} The ${readouts[today - days.start]}.${whole}`,
    );
  }

  caption() {
    if (!this.moment) return;
    const { days, learner, today } = this.moment;
    const { readouts, schedule } = days.sellers[learner.name];
    this.mark(learner);
    setText(this.name, learner.label);
    setText(this.readout, readouts[today - days.start]);
    setText(this.state, schedule);
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.moment) return;
    const { run, days, learner, today, now } = this.moment;
    const { size } = canvas;
    const explains = learner === run.scores.learners[0]; // once, for both sides
    const seller = days.sellers[learner.name];
    const laps = seller.laps?.varying;
    const prices = ticksBetween(0, days.top, 5).map(
      (price) => /** @type {const} */ ([price, precise(price, run.money)]),
    );
    const left = Math.max(...prices.map(([, label]) => canvas.font().measure(label))) + 0.7 * size;
    // Both sides leave room for either's laps, so that their prices stay level.
    const under = Object.values(days.sellers).some((one) => one.laps) ? 5.6 + LAPS_HEIGHT : 5.6;
    const box = { left, top: 1.7 * size, width: canvas.width - left, height: canvas.height - under * size };
    const strip = { ...box, top: box.top + box.height + 0.6 * size, height: 1.7 * size };
    const x = (this.x = linear([now - days.behind - 0.5, now + days.ahead + 0.5], across(box)));
    const scales = { x, y: linear([0, days.top], upwards(box)) };

    this.surface.backdrop(canvas, [run, days.top, days.best, under, laps], (behind) => {
      drawGrid(
        behind,
        box,
        prices.map(([price, label]) => [scales.y(price), label]),
        [],
      );
      if (explains) drawBuyerLegend(behind, canvas.width, 0.7 * size, box.width);
      behind.grey(0.5).segment(box.left, scales.y(days.best), canvas.width, scales.y(days.best));
      behind.stroke(1, DASHED);
      if (laps) drawWholeRun(behind, laps, run.total);
    });
    const first = Math.max(days.first, today - days.behind - 1);
    const announced = seller.announced[today - days.start];
    const buyers = seller.buyers.slice(first - days.first, today + 1 - days.first);
    /** @param {Buyer} buyer */
    const walked = ({ day, on }) => (on === null || on === day ? 1 : clamp((now - day) / (on - day), 0, 1));
    canvas.within({ ...box, top: box.top - 0.5 * size, height: canvas.height }, () => {
      drawLookAhead(canvas, scales, buyers[buyers.length - 1]);
      drawTakings(canvas, scales, buyers, walked);
      const posted = seller.prices.slice(
        first - days.first,
        Math.min(announced, today + days.ahead + 1) + 1 - days.first,
      );
      drawPrices(canvas, scales, posted, first, now, learner.colour);
      drawBuyers(canvas, scales, buyers, walked);
      drawBlocks(
        canvas,
        x,
        strip,
        seller.blocks.filter(({ start }) => start <= announced),
        learner.colour,
      );
    });
    if (explains) canvas.font().tag("★ best fixed price", canvas.width, scales.y(days.best) - 0.7 * size, 1, 0.72);
    this.drawDays(canvas, strip, this.moment);
    if (!laps) return;
    const { box: whole, x: wholeX } = wholeRunOn(canvas, run.total);
    canvas.ink(learner.colour).segment(wholeX(now), whole.top + 1.1 * size, wholeX(now), whole.top + whole.height);
    canvas.stroke(3);
  }

  /** @param {Canvas} canvas @param {Box} strip @param {MarketMoment} moment */
  drawDays(canvas, strip, { run, days, learner, now }) {
    const { size } = canvas;
    const { x } = this;
    const y = strip.top + strip.height + 0.9 * size;
    canvas.grey().font();
    if (!days.sellers[learner.name].blocks.length)
      canvas.text("no blocks: a price can change on any day", strip.left, strip.top + strip.height / 2, "left");
    const [first, last] = across(strip).map((edge) => clamp(x.invert(edge) + 1, 1, run.total));
    for (const day of ticksBetween(first, last, strip.width / (7 * size), 1)) {
      const half = canvas.measure(grouped(day)) / 2;
      if (Math.abs(x(day - 1) - x(now)) > half + 1.8 * size && x(day - 1) + half < canvas.width)
        canvas.text(grouped(day), x(day - 1), y);
    }
    canvas.ink().font(1, 600).text("today", x(now), y);
    canvas.grey(0.5).segment(x(now), 1.7 * size, x(now), strip.top);
    canvas.stroke(1);
  }

  /** @param {number} x */
  explain(x) {
    if (!this.moment) return null;
    const { run, days, learner, today } = this.moment;
    const day = Math.round(this.x.invert(x));
    const { stories, prices, announced } = days.sellers[learner.name];
    if (day <= today) return stories[day - days.first] ?? null;
    if (day > announced[today - days.start]) return null;
    return `Day ${grouped(day + 1)}: ${precise(prices[day - days.first], run.money)} is announced.`;
  }
}

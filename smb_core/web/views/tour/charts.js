// The tour's paths, markets, lines and maps.

import { compact, logTicks, precise, ticksBetween } from "../../lib/numbers.js";
import { across, linear, logarithmic, upwards } from "../../lib/scales.js";
import { DASHED, drawEndLabels, drawGrid } from "../../marks/axes.js";
import { drawBlocks } from "../../marks/blocks.js";
import { drawBuyerLegend, drawBuyers, drawPrices, drawTakings } from "../../marks/buyers.js";
import {
  drawBackground,
  drawGroups,
  drawMoves,
  drawPlaces,
  drawTraveller,
  pairsOf,
  scalesFor,
  spotsOf,
} from "../../marks/map.js";
import { drawLaps, drawLosses, drawOccupancy, drawSteps } from "../../marks/path.js";

/** @param {Canvas} canvas @param {Box} box @param {PathsPanel} panel @param {boolean} revealed */
export function drawPathRows(canvas, box, { rows, rounds, arms, ends, landscape, trap, jump }, revealed) {
  const { size } = canvas;
  const left = box.left + Math.min(6 * size, 0.2 * box.width);
  const gap = 0.7 * size;
  const width = box.left + box.width - left - (landscape ? Math.min(4.5 * size, 0.12 * box.width) : 0);
  const height = (box.height + gap) / rows.length - gap;
  const labelRight = left - 0.5 * size;
  const labelWidth = left - box.left - 0.5 * size;
  rows.forEach(({ label, colour, steps, occupancy, laps, shading }, i) => {
    const strip = { left, top: box.top + i * (height + gap), width, height };
    const x = linear([0, rounds], across(strip));
    const y = linear([0, arms], upwards(strip));
    if (shading) drawLosses(canvas, strip, shading);
    else canvas.grey(0.045).context.fillRect(left, strip.top, width, height);
    canvas.lettering(colour).font(1, 600);
    canvas.text(label, labelRight, y(arms / 2), "right", labelWidth);
    canvas.grey().font(0.85);
    if (height > 4 * size) {
      canvas.text(ends[0], labelRight, y(0) - 0.5 * size, "right", labelWidth);
      canvas.text(ends[1], labelRight, y(arms) + 0.5 * size, "right", labelWidth);
    }
    canvas.grey(0.3);
    trap?.forEach((arm, time) => canvas.context.fillRect(x(time), y(arm + 1), width / rounds, height / arms));
    const beside = linear([0, 1], [left + width + 0.4 * size, box.left + box.width]);
    landscape?.forEach((loss, arm) =>
      canvas.context.fillRect(beside(0), y(arm + 1), beside(loss) - beside(0), height / arms),
    );
    if (landscape) canvas.tag("loss", beside(0), y(arms / 2), 0);
    if (revealed) {
      if (occupancy) drawOccupancy(canvas, strip, occupancy, colour);
      if (steps) drawSteps(canvas, { x, y }, steps, rounds, colour);
      drawLaps(canvas, x, strip, laps, colour);
    }
    if (jump === undefined) return;
    canvas.ink().segment(x(jump), strip.top, x(jump), strip.top + height);
    canvas.stroke(1.3, DASHED);
    if (i === 0) canvas.font(0.9).tag("the jump", x(jump) - 0.2 * size, y(arms / 2));
  });
}

/**
 * @param {Canvas} canvas @param {Box} outer @param {MarketPanel & {arriving?: number}} panel @param {boolean} revealed
 */
export function drawMarket(
  canvas,
  outer,
  { label, colour, first, days, prices, buyers, top, money, blocks = [], lit, arriving = 1 },
  revealed,
) {
  const { size } = canvas;
  const right = outer.left + outer.width;
  const heading = outer.top + 0.7 * canvas.size;
  const box = {
    left: outer.left + 2.6 * size,
    top: outer.top + 1.9 * size,
    width: outer.width - 2.8 * size,
    height: outer.height - (blocks.length ? 6 : 2.3) * size,
  };
  const scales = { x: linear([first - 0.5, first + days - 0.5], across(box)), y: linear([0, top], upwards(box)) };
  drawGrid(
    canvas,
    box,
    [0, top / 2, top].map((price) => [scales.y(price), precise(price, money)]),
    [],
  );
  canvas.lettering(colour).font(1, 600).text(label, outer.left, heading, "left");
  const strip = { ...box, top: box.top + box.height + 0.7 * size, height: 1.8 * size };
  if (lit) {
    const [from, to] = lit.map((day) => scales.x(day - 0.5));
    canvas
      .box(from, box.top, to - from, outer.top + outer.height - box.top, 6)
      .grey(0.08)
      .fill();
  }
  const passed = blocks.filter(({ start }) => start < first + buyers.length);
  canvas.grey().font();
  passed.forEach(({ start, stop }, i) =>
    canvas.text(String(i + 1), scales.x((start + stop - 1) / 2), strip.top + 2.6 * size),
  );
  drawBlocks(
    canvas,
    scales.x,
    strip,
    revealed ? passed : passed.map((block) => ({ ...block, teaches: false })),
    colour,
  );
  canvas.font(1, 600);
  const room = outer.width - canvas.measure(label) - size;
  if (!revealed) {
    canvas.grey().font(0.9).text("each buyer's value", right, heading, "right");
    return drawBuyers(
      canvas,
      scales,
      buyers.map((buyer) => ({ ...buyer, kind: "bought", on: null, paid: null })),
      () => 1,
    );
  }
  /** @param {Buyer} buyer */
  const walked = (buyer) => (buyer === buyers.at(-1) ? arriving : 1);
  drawBuyerLegend(canvas, right, heading, room);
  drawTakings(canvas, scales, buyers, walked);
  drawPrices(canvas, scales, prices, first, first + buyers.length - 1, colour);
  drawBuyers(canvas, scales, buyers, walked);
}

/** @param {Canvas} canvas @param {Box} outer @param {LinesPanel} panel @param {boolean} revealed */
export function drawLines(canvas, outer, { xs, xLabel, series, logarithmic: isLogarithmic, cursor }, revealed) {
  const { size } = canvas;
  const labelled = Math.max(...series.map(({ label }) => canvas.font(1, 600).measure(label))) + size;
  const box = {
    left: outer.left + 2.8 * size,
    top: outer.top + 0.5 * size,
    width: outer.width - 2.8 * size - labelled,
    height: outer.height - 3.6 * size,
  };
  const values = series.flatMap((one) => one.values);
  const low = Math.min(...values);
  const high = Math.max(...values);
  const ends = [xs[0], xs[xs.length - 1]];
  const x = (isLogarithmic ? logarithmic : linear)(ends, [box.left + 0.04 * box.width, box.left + box.width]);
  const y = isLogarithmic ? logarithmic([low / 1.3, high * 1.3], upwards(box)) : linear([0, 1], upwards(box));
  const rows = isLogarithmic ? logTicks(low / 1.3, high * 1.3, box.height / (1.6 * size)) : [0, 0.5, 1];
  const every = Math.ceil((xs.length * 2.6 * size) / box.width);
  const columns = isLogarithmic ? xs.filter((_, i) => i % every === 0) : ticksBetween(ends[0], ends[1], 5);
  drawGrid(
    canvas,
    box,
    rows.map((value) => [y(value), compact(value)]),
    columns.map((value) => [x(value), compact(value)]),
  );
  canvas.text(xLabel, box.left + box.width / 2, box.top + box.height + 2.4 * size);
  if (cursor)
    canvas
      .grey(0.12)
      .segment(x(cursor), box.top, x(cursor), box.top + box.height)
      .stroke(0.9 * size);
  /** @type {EndLabel[]} */
  const labels = [];
  for (const { label, colour, mark = "circle", values, dashed } of series.filter((one) => revealed || one.dashed)) {
    const points = values.map((value, i) => /** @type {Point} */ ([x(xs[i]), y(value)]));
    canvas.ink(colour).trace(points);
    canvas.stroke(dashed ? 1.3 : 0.15 * size, dashed ? DASHED : undefined);
    if (isLogarithmic && !dashed)
      points.forEach((point, i) => canvas.mark(mark, ...point, (xs[i] === cursor ? 0.42 : 0.22) * size).fill());
    labels.push({ text: label, y: points[points.length - 1][1], colour, mark });
  }
  drawEndLabels(canvas, box, labels);
}

/**
 * One for each learner, side by side.
 * @param {Canvas} canvas @param {Box} box @param {MapsPanel} panel @param {boolean} revealed
 */
export function drawMaps(canvas, box, { map, axis, losses, travellers }, revealed) {
  const { size } = canvas;
  const points = pairsOf(map.points);
  const width = box.width / travellers.length;
  travellers.forEach((traveller, i) => {
    const left = box.left + i * width;
    const within = {
      left: left + 1.8 * size,
      top: box.top + 3 * size,
      width: width - 3.6 * size,
      height: box.height - 4.4 * size,
    };
    const spots = spotsOf(points, scalesFor(points, within));
    drawBackground(canvas, { ...box, left: left + 0.3 * size, width: width - 0.6 * size });
    canvas.lettering(traveller.colour).font(1, 600);
    canvas.text(traveller.label, left + width / 2, box.top + size);
    if (traveller.outlined) drawGroups(canvas, spots, axis, traveller.colour);
    const at = revealed && drawMoves(canvas, spots, traveller.trail, traveller.colour);
    drawPlaces(canvas, spots, losses, revealed ? traveller.p : undefined, axis.stars);
    if (at) drawTraveller(canvas, at, traveller);
  });
}

// The tour's bars, paths and lines.

import { compact } from "../../stage/web/numbers.js";
import { DASHED, drawEndLabels, drawGrid } from "../../stage/web/plot.js";

/** @typedef {import("../../stage/web/pen.js").Pen} Pen */

/** A second part is stacked on the first, which is then paler. @param {Pen} pen @param {Box} box @param {BarsPanel} panel @param {boolean} revealed */
export function drawBarRows(pen, box, { rows, target, full }, revealed) {
  const { size } = pen;
  const totals = rows.map(({ parts }) => parts.reduce((sum, part) => sum + part, 0));
  const [low, high] = [Math.min(0, ...totals), Math.max(full ?? 1e-9, target ? 1.5 * target : 0, ...totals)];
  pen.font(1, 600);
  const named = Math.min(0.4 * box.width, Math.max(...rows.map(({ label }) => pen.measure(label)))) + 0.6 * size;
  const valued = Math.max(4 * size, ...rows.map(({ text }) => pen.measure(text) + size));
  /** @param {number} value */
  const x = (value) => box.left + named + ((value - low) / (high - low)) * (box.width - named - valued);
  const step = box.height / rows.length;
  const thickness = Math.min(0.72 * step, 4.5 * size);
  rows.forEach((row, i) => {
    const y = box.top + (i + 0.5) * step;
    pen.lettering(row.colour).text(row.label, box.left + named - 0.6 * size, y, "right", named - 0.6 * size);
    let from = 0;
    for (const [n, part] of revealed ? row.parts.entries() : []) {
      pen.ink(row.colour, n < row.parts.length - 1 ? 0.45 : 1);
      pen.context.fillRect(x(from), y - thickness / 2, x(from + part) - x(from), thickness);
      from += part;
    }
    const aim = row.target ?? target ?? 0;
    if (aim)
      pen
        .ink()
        .segment(x(aim), y - step / 2, x(aim), y + step / 2)
        .stroke(1.3, DASHED);
    pen.ink().text(revealed ? row.text : "?", x(Math.max(from, aim)) + 0.5 * size, y, "left");
  });
  pen.segment(x(0), box.top, x(0), box.top + box.height);
  pen.grey(0.5).stroke(1);
}

/** @param {Pen} pen @param {Box} box @param {PathsPanel} panel @param {boolean} revealed */
export function drawPathRows(pen, box, { rows, count, ends, ground, trap }, revealed) {
  const { size } = pen;
  const [left, gap] = [box.left + Math.min(6 * size, 0.2 * box.width), 0.7 * size];
  const width = box.left + box.width - left - (ground ? Math.min(4.5 * size, 0.12 * box.width) : 0);
  const height = (box.height + gap) / rows.length - gap;
  rows.forEach(({ label, colour, arms, rests, laps }, i) => {
    const top = box.top + i * (height + gap);
    /** @param {number} time */
    const x = (time) => left + (time / arms.length) * width;
    /** @param {number} arm */
    const y = (arm) => top + height * (1 - (arm + 0.5) / count);
    pen.grey(0.045).context.fillRect(left, top, width, height);
    pen
      .lettering(colour)
      .font(1, 600)
      .text(label, left - 0.5 * size, top + height / 2, "right", left - box.left - 0.5 * size);
    pen.grey().font(0.85);
    if (height > 4 * size)
      ends.forEach((end, n) =>
        pen.text(
          end,
          left - 0.5 * size,
          top + (n ? 0.5 * size : height - 0.5 * size),
          "right",
          left - box.left - 0.5 * size,
        ),
      );
    pen.grey(0.3);
    trap?.forEach((arm, time) => pen.context.fillRect(x(time), y(arm + 0.5), width / arms.length, height / count));
    const reach = box.left + box.width - left - width - 0.4 * size;
    ground?.forEach((loss, arm) =>
      pen.context.fillRect(left + width + 0.4 * size, y(arm + 0.5), reach * loss, height / count),
    );
    if (ground) pen.font(0.85).tag("loss", left + width + 0.4 * size, top + height / 2, 0);
    if (!revealed) return;
    for (const [from, to] of rests) pen.ink(colour, 0.28).context.fillRect(x(from), top, x(to) - x(from), height);
    for (const start of laps)
      pen
        .grey(0.6)
        .segment(x(start), top, x(start), top + height)
        .stroke(1, [2, 4]);
    pen.trace(arms.flatMap((arm, time) => [time, time + 1].map((end) => /** @type {Point} */ ([x(end), y(arm)]))));
    pen.ink(colour).stroke(0.11 * size);
  });
}

/** On logarithmic axes. @param {Pen} pen @param {Box} outer @param {LinesPanel} panel @param {boolean} revealed */
export function drawLines(pen, outer, { times, series }, revealed) {
  const { size } = pen;
  const box = {
    left: outer.left + 3.2 * size,
    top: outer.top + 0.5 * size,
    width: outer.width - Math.min(12 * size, 0.42 * outer.width),
    height: outer.height - 3.6 * size,
  };
  const values = series.flatMap((one) => one.values);
  const [low, high] = [Math.floor(Math.log10(Math.min(...values))), Math.ceil(Math.log10(Math.max(...values)))];
  const last = times[times.length - 1];
  /** @param {number} time */
  const x = (time) => box.left + (0.04 + (0.96 * Math.log(time / times[0])) / Math.log(last / times[0])) * box.width;
  /** @param {number} value */
  const y = (value) => box.top + ((high - Math.log10(value)) / (high - low)) * box.height;
  const powers = Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i));
  drawGrid(
    pen,
    box,
    powers.map((power) => [y(power), compact(power)]),
    times.map((time) => [x(time), compact(Number(time.toPrecision(time < 1000 ? 3 : 2)))]),
  );
  pen.text("rounds T", box.left + box.width / 2, box.top + box.height + 2.4 * size);
  const [start, end] = [series[0].values[0], series[0].values[0] * (last / times[0]) ** (2 / 3)];
  pen.segment(x(times[0]), y(start), x(last), y(end)).stroke(1.3, DASHED);
  /** @type {import("../../stage/web/plot.js").EndLabel[]} */
  const labels = [{ text: "slope ⅔", y: y(end) }];
  for (const { label, colour, mark = "circle", values: own, text } of revealed ? series : []) {
    const points = own.map((value, i) => /** @type {Point} */ ([x(times[i]), y(value)]));
    pen
      .ink(colour)
      .trace(points)
      .stroke(0.18 * size);
    for (const point of points) pen.mark(mark, ...point, 0.35 * size).fill();
    labels.push({ text: `${label}: ${text}`, y: points[points.length - 1][1], colour, mark });
  }
  drawEndLabels(pen, box, labels);
}

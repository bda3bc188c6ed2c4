// Cumulative regret over the whole run, with the clock's cursor.

import { capitalised, clamp, compact, grouped, lastAtMost, nearest, precise, ticksBetween } from "./numbers.js";
import { DASHED, DOTTED, drawEndLabels, drawGrid, plotBox, Range } from "./plot.js";
import { Surface } from "./surface.js";

/** A curve after so many rounds; between its points, on the straight line. @param {number[]} times @param {Numbers} values @param {number} rounds */
function valueAt(times, values, rounds) {
  if (rounds <= times[0]) return (values[0] * rounds) / times[0];
  const i = lastAtMost(times, rounds);
  return i + 1 < times.length
    ? values[i] + ((values[i + 1] - values[i]) * (rounds - times[i])) / (times[i + 1] - times[i])
    : values[i];
}

export class Regret {
  /** @param {ParentNode} parent @param {import("./clock.js").Clock} clock */
  constructor(parent, clock) {
    this.surface = new Surface(parent, "regret", (pen) => this.paint(pen));
    this.surface.explain = (x) => this.explain(x);
    this.surface.onDrag(() => ({
      taps: true,
      move: (x) => clock.scrub(this.roundsAt(x) - 1),
      end: () => clock.release(),
    }));
    this.range = new Range(() => this.surface.draw());
    /** @type {Moment | null} */
    this.moment = null;
    this.box = { left: 0, top: 0, width: 1, height: 1 };
    this.longest = 1;
  }

  /** @param {Moment} moment */
  show(moment) {
    const { scene, time, part } = (this.moment = moment);
    const { times, learners } = scene.scores;
    const values = learners.map(
      ({ label, curves }) => `${label} ${precise(valueAt(times, curves[part].mean, time + 1), scene.money)}`,
    );
    const which = part === "regret" ? "" : ` from ${scene.measures[part].toLowerCase()}`;
    this.surface.draw(`Cumulative regret${which} by ${scene.unit} ${grouped(time + 1)}: ${values.join(", ")}.`);
  }

  /** @param {number} x */
  roundsAt(x) {
    return clamp(Math.round(((x - this.box.left) / this.box.width) * this.longest), 1, this.moment?.scene.total ?? 1);
  }

  /** @param {import("./pen.js").Pen} pen */
  paint(pen) {
    if (!this.moment) return;
    const { scene, reel, ghost, part, time, preview } = this.moment;
    const [{ times, learners }, bound, box] = [scene.scores, scene.bound[part], (this.box = plotBox(pen))];
    this.longest = Math.max(scene.total, ghost?.times.at(-1) ?? 0);
    const [low, high] = this.range.towards(...this.extent(this.moment));
    /** @param {number} rounds */
    const x = (rounds) => box.left + (rounds / this.longest) * box.width;
    /** @param {number} value */
    const y = (value) => box.top + ((high - value) / (high - low)) * box.height;
    /** @param {number[]} at @param {(i: number) => number} value @returns {Point[]} */
    const curve = (at, value) => [[x(0), y(0)], ...at.map((t, i) => /** @type {Point} */ ([x(t), y(value(i))]))];

    drawGrid(
      pen,
      box,
      ticksBetween(low, high, box.height / (2.4 * pen.size)).map((value) => [y(value), compact(value)]),
      ticksBetween(0, this.longest, box.width / (3.6 * pen.size), 1).map((value) => [x(value), compact(value)]),
    );
    if (reel.zoom !== "run")
      pen
        .grey(0.14)
        .box(x(reel.start), box.top, x(reel.stop) - x(reel.start), box.height)
        .fill();
    /** @type {import("./plot.js").EndLabel[]} */
    const labels = [];
    pen.within({ left: 0, top: box.top - 4, width: pen.width, height: box.height + 8 }, () => {
      if (bound) {
        pen
          .grey()
          .trace(curve(times, (i) => bound[i]).slice(1))
          .stroke(1.3, DASHED);
        labels.push({ text: "SMB's bound", y: y(bound[times.length - 1]) });
      }
      for (const { colour, curves } of ghost?.learners ?? []) {
        const { mean } = curves[part];
        pen
          .ink(colour)
          .trace(curve(ghost?.times ?? [], (i) => mean[i]))
          .stroke(2, DOTTED);
        labels.push({ text: "pinned", y: y(mean[mean.length - 1]), colour });
      }
      for (const { label, colour, mark, curves } of [...learners].reverse()) {
        const { mean, reach } = curves[part];
        if (!preview) {
          const band = [
            ...curve(times, (i) => mean[i] + reach[i]),
            ...curve(times, (i) => mean[i] - reach[i]).reverse(),
          ];
          pen.ink(colour, 0.18).trace(band).fill();
        }
        const points = curve(times, (i) => mean[i]);
        /** @type {Point} */
        const now = [x(time + 1), y(valueAt(times, mean, time + 1))];
        pen.ink(colour, 0.35).trace(points).stroke(1.5);
        pen
          .ink(colour)
          .trace([...points.filter(([at]) => at < now[0]), now])
          .stroke(2.4);
        pen.mark(mark, ...now, 0.32 * pen.size).fill();
        labels.push({ text: label, y: y(mean[mean.length - 1]), colour, mark });
      }
    });
    pen
      .ink()
      .trace([
        [x(time + 1), box.top],
        [x(time + 1), box.top + box.height],
      ])
      .stroke(1);
    drawEndLabels(pen, box, labels);
  }

  /** @param {Moment} moment @returns {[number, number]} */
  extent({ scene, ghost, part, preview }) {
    let [low, high] = [0, Math.max(0, ...(scene.bound[part] ?? []))];
    for (const { curves } of [...scene.scores.learners, ...(ghost?.learners ?? [])]) {
      curves[part].mean.forEach((mean, i) => {
        const reach = preview ? 0 : curves[part].reach[i];
        [low, high] = [Math.min(low, mean - reach), Math.max(high, mean + reach)];
      });
    }
    return high - low > 1e-7 ? [low, high + 0.03 * (high - low)] : [0, 1];
  }

  /** @param {number} x */
  explain(x) {
    if (!this.moment) return null;
    const { scene, ghost, part, preview } = this.moment;
    const i = nearest(scene.scores.times, this.roundsAt(x));
    const rounds = scene.scores.times[i];
    const lines = scene.scores.learners.map(({ label, curves }) => {
      const spread =
        preview || scene.seeds < 2 ? "" : ` ± ${precise(Number(curves[part].reach[i].toPrecision(3)), scene.money)}`;
      return `${label} ${precise(curves[part].mean[i], scene.money)}${spread}`;
    });
    for (const { label, curves } of ghost && rounds <= ghost.times[ghost.times.length - 1] ? ghost.learners : []) {
      lines.push(`${label}, pinned ${precise(valueAt(ghost?.times ?? [], curves[part].mean, rounds), scene.money)}`);
    }
    if (scene.bound[part]) lines.push(`SMB's bound ${precise(scene.bound[part][i])}`);
    return [`${capitalised(scene.unit)} ${grouped(rounds)}`, ...lines].join("\n");
  }
}

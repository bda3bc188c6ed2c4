// Cumulative regret over the whole run, with the clock's cursor.

import { capitalised, clamp, compact, grouped, interpolated, nearest, precise, ticksBetween } from "../lib/numbers.js";
import { DASHED, DOTTED, drawEndLabels, drawGrid, plotBox } from "../marks/axes.js";
import { Glide } from "../lib/animation.js";
import { across, linear, upwards } from "../lib/scales.js";
import { Surface } from "../lib/surface.js";
import { benchmarkOf } from "./benchmark.js";

/**
 * A curve after so many rounds; between its points, on the straight line.
 * @param {number[]} times @param {Numbers} values @param {number} rounds
 */
function valueAt(times, values, rounds) {
  return rounds <= times[0] ? (values[0] * rounds) / times[0] : interpolated(times, values, rounds);
}

export class Regret {
  /** @param {ParentNode} parent @param {Clock} clock */
  constructor(parent, clock) {
    this.surface = new Surface(parent, "regret", (canvas) => this.paint(canvas));
    this.surface.explain = (x) => this.explain(x);
    this.surface.onDrag(() => ({
      taps: true,
      move: (x) => clock.scrub(this.roundsAt(x) - 1),
      end: () => clock.release(),
    }));
    this.range = new Glide(() => this.surface.draw());
    /** @type {RegretMoment | null} */
    this.moment = null;
    this.box = { left: 0, top: 0, width: 1, height: 1 };
    this.longest = 1;
    this.ends = [0, 1];
    this.x = this.height = linear([0, 1], [0, 1]);
  }

  /** @param {RegretMoment} moment */
  show(moment) {
    const { run, time, part } = (this.moment = moment);
    const { times, learners } = run.scores;
    const values = learners.map(
      ({ label, curves }) => `${label} ${precise(valueAt(times, curves[part].mean, time + 1), run.money)}`,
    );
    const which = part === "regret" ? "" : ` from ${run.measures[part].toLowerCase()}`;
    const against =
      { moving: " against the moving benchmark", policy: ", as policy regret," }[benchmarkOf(moment)] ?? "";
    this.surface.draw(`Cumulative regret${which}${against} by ${run.unit} ${grouped(time + 1)}: ${values.join(", ")}.`);
  }

  /** Whether a learner is ahead of the benchmark at the moment shown. */
  get isNegative() {
    if (!this.moment) return false;
    const { run, time } = this.moment;
    return run.scores.learners.some(({ curves }) => valueAt(run.scores.times, curves.regret.mean, time + 1) < 0);
  }

  /** @param {number} x */
  roundsAt(x) {
    return clamp(Math.round(this.x.invert(x)), 1, this.moment?.run.total ?? 1);
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.moment) return;
    const { moment } = this;
    const { run, zoomed, pinned, part, time } = moment;
    const { times, learners } = run.scores;
    const box = (this.box = plotBox(canvas));
    this.longest = Math.max(run.total, pinned?.times.at(-1) ?? 0);
    this.ends = this.range.towards(this.extent(moment));
    this.x = linear([0, this.longest], across(box));
    this.height = linear(this.ends, upwards(box));
    this.surface.backdrop(canvas, [run, zoomed, pinned, part, ...this.ends], (behind) =>
      this.paintWholeRun(behind, moment),
    );
    const cursor = this.x(time + 1);
    for (const { colour, mark, curves } of [...learners].reverse()) {
      const { mean } = curves[part];
      const y = this.y(valueAt(times, mean, time + 1));
      const past = this.curve(times, (i) => mean[i]).filter(([x]) => x < cursor);
      canvas.ink(colour).trace([...past, [cursor, y]]);
      canvas.stroke(2.4);
      canvas.mark(mark, cursor, y, 0.32 * canvas.size).fill();
    }
    canvas.ink().segment(cursor, box.top, cursor, box.top + box.height);
    canvas.stroke(1);
  }

  /** Held at the edge while the range glides. @param {number} value */
  y(value) {
    return this.height(clamp(value, this.ends[0], this.ends[1]));
  }

  /** @param {number[]} times @param {(i: number) => number} value @returns {Point[]} */
  curve(times, value) {
    return [0, ...times].map((time, i) => [this.x(time), this.y(i ? value(i - 1) : 0)]);
  }

  /** @param {Canvas} canvas @param {RegretMoment} moment */
  paintWholeRun(canvas, { run, zoomed, pinned, part, preview, against }) {
    const { times, learners } = run.scores;
    const bound = run.bound[part];
    const { box, ends } = this;
    drawGrid(
      canvas,
      box,
      ticksBetween(ends[0], ends[1], box.height / (2.4 * canvas.size)).map((value) => [this.y(value), compact(value)]),
      ticksBetween(0, this.longest, box.width / (3.6 * canvas.size), 1).map((value) => [this.x(value), compact(value)]),
    );
    if (zoomed) {
      canvas.box(this.x(zoomed.start), box.top, this.x(zoomed.stop) - this.x(zoomed.start), box.height);
      canvas.grey(0.14).fill();
    }
    /** @type {EndLabel[]} */
    const labels = [];
    if (bound) {
      const line = this.curve(times, (i) => bound[i]).slice(1);
      const trivial = run.trivial[part];
      const telling = line.filter((_, i) => bound[i] < trivial[i]);
      const empty = line.slice(0, line.length - telling.length + 1);
      canvas.grey().trace(telling).stroke(1.3, DASHED);
      canvas.grey(0.5).trace(empty).stroke(1.3, DOTTED);
      const [x, y] = empty[empty.length >> 1];
      if (empty.length > line.length / 10)
        canvas.font().tag("says nothing here", Math.max(x, box.left + 4 * canvas.size), y, 0.5);
      labels.push({ text: "SMB's bound", y: this.y(bound[times.length - 1]) });
    } else if (run.boundAsked && (run.reacts || run.scores.benchmarks.includes(against))) {
      canvas.font().tag("SMB's bound", box.left, box.top + 0.3 * canvas.size, 0);
      canvas.tag("does not apply", box.left, box.top + 1.4 * canvas.size, 0);
    }
    for (const { colour, curves } of pinned?.learners ?? []) {
      const { mean } = curves[part];
      canvas.trace(this.curve(pinned?.times ?? [], (i) => mean[i]));
      canvas.ink(colour).stroke(2, DOTTED);
      labels.push({ text: "pinned", y: this.y(mean[mean.length - 1]), colour });
    }
    for (const { label, colour, mark, curves } of [...learners].reverse()) {
      const { mean, reach } = curves[part];
      const [upper, middle, lower] = [1, 0, -1].map((side) => this.curve(times, (i) => mean[i] + side * reach[i]));
      canvas.trace([...upper, ...lower.reverse()]);
      if (!preview) canvas.ink(colour, 0.18).fill();
      canvas.ink(colour, 0.35).trace(middle).stroke(1.5);
      labels.push({ text: label, y: this.y(mean[mean.length - 1]), colour, mark });
    }
    drawEndLabels(canvas, box, labels);
  }

  /** @param {RegretMoment} moment @returns {[number, number]} */
  extent({ run, pinned, part, preview }) {
    let low = 0;
    let high = Math.max(0, ...(run.bound[part] ?? []));
    for (const { curves } of [...run.scores.learners, ...(pinned?.learners ?? [])]) {
      curves[part].mean.forEach((mean, i) => {
        const reach = preview ? 0 : curves[part].reach[i];
        low = Math.min(low, mean - reach);
        high = Math.max(high, mean + reach);
      });
    }
    return high - low > 1e-7 ? [low, high + 0.03 * (high - low)] : [0, 1];
  }

  /** @param {number} x */
  explain(x) {
    if (!this.moment) return null;
    const { run, pinned, part, preview } = this.moment;
    const i = nearest(run.scores.times, this.roundsAt(x));
    const rounds = run.scores.times[i];
    const lines = run.scores.learners.map(({ label, curves }) => {
      const spread =
        preview || run.seeds < 2 ? "" : ` ± ${precise(Number(curves[part].reach[i].toPrecision(3)), run.money)}`;
      return `${label} ${precise(curves[part].mean[i], run.money)}${spread}`;
    });
    for (const { label, curves } of pinned && rounds <= pinned.times[pinned.times.length - 1] ? pinned.learners : []) {
      lines.push(`${label}, pinned ${precise(valueAt(pinned?.times ?? [], curves[part].mean, rounds), run.money)}`);
    }
    if (run.bound[part]) lines.push(`SMB's bound ${precise(run.bound[part][i])}`);
    return [`${capitalised(run.unit)} ${grouped(rounds)}`, ...lines].join("\n");
  }
}

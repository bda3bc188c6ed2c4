// The actions played in the window of time, over the losses: a strip for each learner.

import { capitalised, clamp, compact, grouped, lastAtMost, ticksBetween } from "../lib/numbers.js";
import { across, linear, upwards } from "../lib/scales.js";
import { Surface } from "../lib/surface.js";
import { drawLaps, drawLosses, drawOccupancy, drawSteps } from "../marks/path.js";
import { Boundaries } from "./boundaries.js";

const MARGINS = [4.2, 3.4]; // in letters' heights; the scrubber's in overview.css match them

/** @param {Canvas} canvas @param {Box} strip @param {Moment} moment @param {Learner} learner */
function drawStrip(canvas, strip, { run, timeWindow }, { name, label, colour }) {
  const { shading, occupancy, steps, laps } = timeWindow.framesOf[name];
  const { arms, stars } = run.axes[name];
  const { size } = canvas;
  const { left, top, width, height } = strip;
  const { start, stop } = timeWindow;
  const scales = { x: linear([0, stop - start], across(strip)), y: linear([0, arms], upwards(strip)) };
  drawLosses(canvas, strip, shading);
  if (occupancy) drawOccupancy(canvas, strip, occupancy, colour);
  if (steps) drawSteps(canvas, scales, steps, stop - start, colour);
  drawLaps(canvas, scales.x, strip, laps, colour);
  canvas.ink();
  for (const star of stars) {
    const y = clamp(scales.y(star.height * arms), top + 0.3 * size, top + height - 0.2 * size);
    canvas.star(left + width + 0.6 * size, y, 0.36 * size);
    if (star.best) canvas.fill();
    else canvas.stroke(0.8);
  }
  if (stars.length) {
    const beside = clamp(scales.y(stars[0].height * arms), top + 0.5 * size, top + height - 0.5 * size);
    canvas.grey().font();
    canvas.text("best", left + width + 1.2 * size, beside, "left");
  }
  const words = label.length > 8 ? label.split(/ (.*)/su, 2) : [label];
  const first = top + height / 2 - 0.55 * size * (words.length - 1);
  canvas.lettering(colour).font(1, 600);
  words.forEach((word, row) => canvas.text(word, 0, first + 1.1 * size * row, "left", left - 4));
}

export class Paths {
  /** @param {ParentNode} parent @param {Clock} clock @param {EditPhases} edit */
  constructor(parent, clock, edit) {
    this.surface = new Surface(parent, "paths", (canvas) => this.paint(canvas));
    this.surface.explain = (x, y) => this.explain(x, y);
    this.surface.onDrag(() => ({ taps: true, move: (x) => clock.scrub(this.timeAt(x)), end: () => clock.release() }));
    this.boundaries = new Boundaries(this.surface.root, clock, edit);
    /** @type {Moment | null} */
    this.moment = null;
    /** @type {Box[]} */
    this.strips = [];
    this.x = linear([0, 1], [0, 1]);
  }

  /** @param {Moment} moment */
  show(moment) {
    const { run, timeWindow, pair, index, time } = (this.moment = moment);
    const now = pair.map(({ name, label }) => `${label} ${timeWindow.framesOf[name].now[index]}`).join("; ");
    const span = `${run.unit}s ${grouped(timeWindow.start + 1)} to ${grouped(timeWindow.stop)}`;
    const laps = pair.map(({ name, label }) => {
      const { varying } = timeWindow.framesOf[name].laps;
      return varying ? ` ${label} has ${varying.summary}.` : "";
    });
    const at = `At ${run.unit} ${grouped(time + 1)}: ${now}.`;
    this.surface.draw(`${capitalised(run.action)} paths over ${span}. ${at}${laps.join("")}`);
  }

  /** @param {number} x */
  timeAt(x) {
    const { start = 0, stop = 1 } = this.moment?.timeWindow ?? {};
    return clamp(Math.floor(this.x.invert(x)), start, stop - 1);
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.moment) return;
    const { moment } = this;
    const { timeWindow, rival, pair, time } = moment;
    const { size } = canvas;
    const left = MARGINS[0] * size;
    const right = canvas.width - MARGINS[1] * size;
    const bottom = canvas.height - 1.7 * size;
    const height = (bottom + 5) / pair.length - 5;
    const x = (this.x = linear([timeWindow.start, timeWindow.stop], [left, right]));
    this.strips = pair.map((_, i) => ({ left, top: i * (height + 5), width: right - left, height }));
    const boundaries = this.boundaries.show(moment, x, bottom + 0.9 * size);
    this.surface.backdrop(canvas, [timeWindow, rival, boundaries.join()], (behind) => {
      pair.forEach((learner, i) => drawStrip(behind, this.strips[i], moment, learner));
      behind.grey().font();
      for (const tick of ticksBetween(timeWindow.start, timeWindow.stop, (right - left) / (8 * size), 1)) {
        if (boundaries.some((boundary) => Math.abs(x(tick) - boundary - 0.7 * size) < 3.2 * size)) continue;
        const text = timeWindow.zoom === "run" ? compact(tick) : grouped(tick);
        behind.text(text, Math.min(x(tick), canvas.width - behind.measure(text) / 2), bottom + 0.9 * size);
      }
    });
    const cursor = x(time + 0.5);
    canvas.ink(canvas.theme.paper, 0.55).context.fillRect(cursor, 0, right - cursor + 1, bottom + 1);
    for (const boundary of boundaries)
      canvas
        .grey()
        .segment(boundary, 0, boundary, bottom + 3)
        .stroke(1, [3, 3]);
    canvas.segment(cursor, 0, cursor, bottom + 3);
    canvas.ink().stroke(1.5);
  }

  /** @param {number} x @param {number} y */
  explain(x, y) {
    const row = this.strips.findIndex((strip) => y >= strip.top && y < strip.top + strip.height && x >= strip.left);
    if (!this.moment || row < 0) return null;
    const { run, timeWindow, pair } = this.moment;
    const time = this.timeAt(x);
    const { steps } = timeWindow.framesOf[pair[row].name];
    const { arms, ticks } = run.axes[pair[row].name];
    const when = `${capitalised(run.unit)} ${grouped(time + 1)}`;
    if (!steps) return `${when}. Stronger colour: more time spent at that ${run.action}. Stronger grey: worse.`;
    const arm = steps.arms[lastAtMost(steps.times, time - timeWindow.start)];
    const named = ticks.labels[Math.floor((arm * ticks.labels.length) / arms)];
    return `${when}: ${run.action} ${ticks.labels.length < arms ? "near " : ""}${named}`;
  }
}

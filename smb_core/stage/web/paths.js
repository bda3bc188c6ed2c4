// The actions played over the reel's time: a strip for each learner.

import { capitalised, clamp, compact, grouped, lastAtMost, ticksBetween } from "./numbers.js";
import { channels } from "./pen.js";
import { Surface } from "./surface.js";

/** @typedef {import("./pen.js").Pen} Pen */

const GUTTER = 5.6; // in letters' heights; the scrubber's margins in stage.css match it

/** A pixel for each slice of time and band of arms. @param {{shares: Numbers, bands: number}} occupancy @param {string} colour */
function shadingOf({ shares, bands }, colour) {
  const [width, rgb] = [shares.length / bands, channels(colour)];
  const image = new ImageData(width, bands);
  shares.forEach((share, i) => {
    const pixel = 4 * ((bands - 1 - (i % bands)) * width + Math.floor(i / bands));
    image.data.set(rgb, pixel);
    image.data[pixel + 3] = 255 * ((share / 65_535) * Math.min(4, bands / 2)) ** 0.7;
  });
  const canvas = Object.assign(document.createElement("canvas"), { width, height: bands });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

/** @param {Pen} pen @param {Box} strip @param {(time: number) => number} x @param {Moment} moment @param {Learner} learner */
function drawStrip(pen, { left, top, width, height }, x, { scene, reel }, { name, label, colour }) {
  const [{ occupancy, steps, laps }, { arms, stars }, { size }] = [reel.films[name], scene.axes[name], pen];
  pen.grey(0.045).context.fillRect(left, top, width, height);
  for (const [from, to] of laps?.rests ?? [])
    pen.ink(colour, 0.25).context.fillRect(x(from), top, Math.max(1, x(to) - x(from)), height);
  for (const start of laps?.starts ?? [])
    pen
      .grey(0.55)
      .segment(x(start), top, x(start), top + height)
      .stroke(1, [2, 3]);
  if (occupancy) {
    pen.ink().context.imageSmoothingEnabled = false;
    pen.context.drawImage(shadingOf(occupancy, colour), left, top, width, height);
  } else if (steps) {
    const ends = [...steps.times.map((time) => x(reel.start + time)), x(reel.stop)];
    /** @type {Point[]} */
    const corners = [];
    steps.arms.forEach((arm, i) => {
      const y = top + height * (1 - (arm + 0.5) / arms);
      corners.push([ends[i], y], [ends[i + 1], y]);
    });
    pen.ink(colour).trace(corners);
    pen.stroke(ends.length > width / 3 ? 0.6 : 1.4);
  }
  pen.ink();
  for (const star of stars) {
    pen.star(left + width + 0.6 * size, top + height * (1 - star.height), 0.36 * size);
    if (star.best) pen.fill();
    else pen.stroke(0.8);
  }
  const words = label.length > 8 ? label.split(/ (.*)/su, 2) : [label];
  const first = top + height / 2 - 0.55 * size * (words.length - 1);
  pen.lettering(colour).font(1, 600);
  words.forEach((word, row) => pen.text(word, 0, first + 1.1 * size * row, "left", left - 4));
}

export class Paths {
  /** @param {ParentNode} parent @param {import("./clock.js").Clock} clock */
  constructor(parent, clock) {
    this.surface = new Surface(parent, "paths", (pen) => this.paint(pen));
    this.surface.explain = (x, y) => this.explain(x, y);
    this.surface.onDrag(() => ({ taps: true, move: (x) => clock.scrub(this.timeAt(x)), end: () => clock.release() }));
    /** @type {Moment | null} */
    this.moment = null;
    /** @type {Box[]} */
    this.strips = [];
  }

  /** @param {Moment} moment */
  show(moment) {
    const { scene, reel, pair, index, time } = (this.moment = moment);
    const counts = pair.map(({ name, label }) => `${label} ${grouped(reel.films[name].crossings[index])}`).join(", ");
    const stretch = `${scene.unit}s ${grouped(reel.start + 1)} to ${grouped(reel.stop)}`;
    this.surface.draw(
      `${capitalised(scene.action)} paths over ${stretch}. Crossings of the middle by ${scene.unit} ${grouped(time + 1)}: ${counts}.`,
    );
  }

  /** @param {number} x */
  timeAt(x) {
    const [[{ left, width }], { start = 0, stop = 1 }] = [this.strips, this.moment?.reel ?? {}];
    return clamp(Math.floor(start + ((x - left) / width) * (stop - start)), start, stop - 1);
  }

  /** @param {Pen} pen */
  paint(pen) {
    if (!this.moment) return;
    const { moment } = this;
    const [{ reel, rival, pair, index, time }, { size }] = [moment, pen];
    const [left, width, bottom] = [4.2 * size, pen.width - (4.2 + GUTTER) * size, pen.height - 1.5 * size];
    const height = (bottom + 5) / pair.length - 5;
    /** Round t fills the time from t to t + 1. @param {number} t */
    const x = (t) => left + ((t - reel.start) / (reel.stop - reel.start)) * width;
    this.strips = pair.map((_, i) => ({ left, top: i * (height + 5), width, height }));
    this.surface.backdrop(pen, [reel, rival], (behind) => {
      pair.forEach((learner, i) => drawStrip(behind, this.strips[i], x, moment, learner));
      behind.grey().font();
      for (const tick of ticksBetween(reel.start, reel.stop, width / (8 * size), 1)) {
        const text = reel.zoom === "run" ? compact(tick) : grouped(tick);
        behind.text(text, Math.min(x(tick), pen.width - behind.measure(text) / 2), bottom + 0.9 * size);
      }
    });
    const cursor = x(time + 0.5);
    pen.ink(pen.theme.paper, 0.62).context.fillRect(cursor, 0, left + width - cursor + 1, bottom + 1);
    pair.forEach(({ name }, i) => {
      const count = reel.films[name].crossings[index];
      const [middle, right] = [this.strips[i].top + height / 2, pen.width];
      pen
        .ink()
        .font(1, 600)
        .text(grouped(count), right, middle - 0.55 * size, "right", GUTTER * size - 1.3 * size);
      pen
        .grey()
        .font()
        .text(count === 1 ? "crossing" : "crossings", right, middle + 0.55 * size, "right", GUTTER * size - 1.3 * size);
    });
    pen.segment(cursor, 0, cursor, bottom + 3);
    pen.ink().stroke(1.5);
  }

  /** @param {number} x @param {number} y */
  explain(x, y) {
    const row = this.strips.findIndex((strip) => y >= strip.top && y < strip.top + strip.height && x >= strip.left);
    if (!this.moment || row < 0) return null;
    const [{ scene, reel, pair }, time] = [this.moment, this.timeAt(x)];
    const [{ steps }, { arms, ticks }] = [reel.films[pair[row].name], scene.axes[pair[row].name]];
    const when = `${capitalised(scene.unit)} ${grouped(time + 1)}`;
    if (!steps) return `${when}. Stronger colour: more time spent at that ${scene.action}.`;
    const arm = steps.arms[lastAtMost(steps.times, time - reel.start)];
    const named = ticks.labels[Math.floor((arm * ticks.labels.length) / arms)];
    return `${when}: ${scene.action} ${ticks.labels.length < arms ? "near " : ""}${named}`;
  }
}

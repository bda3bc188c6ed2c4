// The actions played over the reel's time: a strip for each learner.

import { capitalised, clamp, compact, grouped, lastAtMost, ticksBetween } from "./numbers.js";
import { Surface } from "./surface.js";

/** @typedef {import("./pen.js").Pen} Pen */

/** @type {WeakMap<Film, HTMLCanvasElement>} */
const shadings = new WeakMap();

/** A pixel for each slice of time and band of arms. @param {Film} film @param {{shares: Numbers, bands: number}} occupancy @param {string} colour */
function shadingOf(film, { shares, bands }, colour) {
  let canvas = shadings.get(film);
  if (!canvas) {
    const width = shares.length / bands;
    const image = new ImageData(width, bands);
    const rgb = [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));
    shares.forEach((share, i) => {
      const pixel = 4 * ((bands - 1 - (i % bands)) * width + Math.floor(i / bands));
      image.data.set(rgb, pixel);
      image.data[pixel + 3] = 255 * (share * Math.min(4, bands / 2)) ** 0.7;
    });
    canvas = Object.assign(document.createElement("canvas"), { width, height: bands });
    canvas.getContext("2d")?.putImageData(image, 0, 0);
    shadings.set(film, canvas);
  }
  return canvas;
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
    const { scene, reel, pair, index, time } = this.moment;
    const { size } = pen;
    const [left, width, bottom] = [4.2 * size, pen.width - 5.4 * size, pen.height - 1.5 * size];
    const height = (bottom + 5) / pair.length - 5;
    /** Round t fills the time from t to t + 1. @param {number} t */
    const x = (t) => left + ((t - reel.start) / (reel.stop - reel.start)) * width;
    const cursor = x(time + 0.5);
    this.strips = pair.map((_, i) => ({ left, top: i * (height + 5), width, height }));
    pair.forEach(({ name, label, colour }, i) => {
      const [film, { arms, stars }, { top }] = [reel.films[name], scene.axes[name], this.strips[i]];
      pen.grey(0.045).box(left, top, width, height).fill();
      if (film.occupancy) {
        pen.ink().context.imageSmoothingEnabled = false;
        pen.context.drawImage(shadingOf(film, film.occupancy, colour), left, top, width, height);
      } else if (film.steps) {
        const { times, arms: played } = film.steps;
        const corners = times.flatMap((from, step) => {
          const [y, to] = [top + height * (1 - (played[step] + 0.5) / arms), times[step + 1] ?? reel.stop - reel.start];
          return /** @type {Point[]} */ ([
            [x(reel.start + from), y],
            [x(reel.start + to), y],
          ]);
        });
        pen
          .ink(colour)
          .trace(corners)
          .stroke(times.length > width / 3 ? 0.6 : 1.4);
      }
      pen
        .ink(pen.theme.paper, 0.62)
        .box(cursor, top - 1, left + width - cursor + 1, height + 2)
        .fill();
      pen.ink();
      for (const star of stars) {
        pen.star(left + width + 0.6 * size, top + height * (1 - star.height), 0.36 * size);
        if (star.best) pen.fill();
        else pen.stroke(0.8);
      }
      const words = label.length > 8 ? label.split(/ (.*)/su, 2) : [label];
      pen.lettering(colour).font(1, 600);
      words.forEach((word, row) =>
        pen.text(word, 0, top + height / 2 + (row - (words.length - 1) / 2) * 1.1 * size, "left", left - 4),
      );
      const count = film.crossings[index];
      pen
        .font()
        .tag(
          `crossed the middle ${[null, "once", "twice"][count] ?? `${grouped(count)} times`}`,
          left + width - 3,
          top + height / 2,
        );
    });
    pen
      .ink()
      .trace([
        [cursor, 0],
        [cursor, bottom + 3],
      ])
      .stroke(1.5);
    pen.grey().font();
    for (const tick of ticksBetween(reel.start, reel.stop, width / (8 * size), 1)) {
      const text = reel.zoom === "run" ? compact(tick) : grouped(tick);
      pen.text(text, Math.min(x(tick), pen.width - pen.measure(text) / 2), bottom + 0.9 * size);
    }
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

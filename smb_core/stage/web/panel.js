// One learner: its name and takings, its tree over the landscape, and its trail.

import { element, setText } from "./dom.js";
import { changeAt, frameOf, groundOf } from "./frame.js";
import { drawActions, drawBars, drawGround, drawStars, drawTrail } from "./ground.js";
import { clamp, grouped, lastAtMost, nearest, precise } from "./numbers.js";
import { FAINT } from "./pen.js";
import { Surface } from "./surface.js";
import { drawLaziness, drawTree, TreeLayout } from "./tree.js";
import { rowOf } from "./unpack.js";

export class Panel {
  /** @param {ParentNode} parent @param {(losses: number[], done: boolean) => void} reshape */
  constructor(parent, reshape) {
    this.root = element("section", "panel", parent);
    this.heading = element("div", "heading", this.root);
    this.swatch = element("span", "swatch", this.heading);
    this.name = element("strong", "name printed", this.heading);
    this.readout = element("span", "readout printed", this.heading);
    this.state = element("div", "state printed", this.root);
    this.surface = new Surface(this.root, "tree", (pen) => this.paint(pen));
    this.surface.explain = (x, y) => this.explain(x, y);
    this.surface.onDrag((x, y) => (this.overGround(y) ? this.dragGround(x, y, reshape) : null));
    this.surface.canvas.addEventListener("pointermove", ({ offsetY }) => {
      this.surface.canvas.style.cursor = this.overGround(offsetY) ? "ns-resize" : "";
    });
    this.reshapes = false;
    this.longestReadout = "";
    /** @type {{theme: Theme, text: string, needed: number} | null} */
    this.room = null;
    /** @type {{moment: Moment, learner: Learner, frame: Frame} | null} */
    this.shown = null;
    this.layout = new TreeLayout({ left: 0, top: 0, width: 1, height: 1 }, 1, 0);
    this.band = { top: 0, bottom: 0 };
  }

  /** @param {Moment} moment @param {Learner} learner */
  show(moment, learner) {
    const { scene, reel, index, time } = moment;
    const [film, frame] = [reel.films[learner.name], frameOf(moment, learner.name)];
    if (film !== this.shown?.moment.reel.films[learner.name]) {
      this.longestReadout = [...film.now, ...film.lately].reduce((a, b) => (b.length > a.length ? b : a));
      [this.swatch.style.background, this.swatch.dataset.mark] = [learner.colour, learner.mark];
    }
    this.shown = { moment, learner, frame };
    const [left, right] = Array.from(frame.rows[frame.depth - 1] ?? [], (p) => Math.round(100 * p));
    const halves = film.before ? `${left}% on its left half and ${right}% on its right` : "not shown";
    const when = `${scene.unit} ${grouped(time + 1)}`;
    this.surface.draw(`${learner.label}'s tree at ${when}: ${halves}; ${film.now[index]}. ${scene.best}`);
  }

  caption() {
    if (!this.shown) return;
    const { moment, learner } = this.shown;
    const [{ index, blurred }, film] = [moment, moment.reel.films[learner.name]];
    const state = blurred ? null : film.states?.[index];
    setText(this.name, this.hasRoom(learner.fullName) ? learner.fullName : learner.label);
    setText(this.readout, (blurred ? film.lately : film.now)[index]);
    setText(this.state, state ?? learner.summary);
    this.state.classList.toggle("truncated", Boolean(state && film.lazy?.truncated[index]));
  }

  /** Judged by the film's longest readout, so that the name holds still. @param {string} name */
  hasRoom(name) {
    const { width, theme } = this.surface;
    if (!theme || width < 20 * theme.size) return true; // a phone gives the name its own line
    if (this.room?.theme !== theme || this.room.text !== name + this.longestReadout) {
      const pen = this.surface.penFor(this.surface.canvas);
      const needed = pen ? pen.font(1.2, 700).measure(name) + pen.font(1.09).measure(this.longestReadout) : 0;
      this.room = { theme, text: name + this.longestReadout, needed: needed + 3 * theme.size };
    }
    return this.room.needed < width;
  }

  /** @param {import("./pen.js").Pen} pen */
  paint(pen) {
    if (!this.shown) return;
    const { moment, learner, frame } = this.shown;
    const { scene, reel, index } = moment;
    const [axis, { size }] = [scene.axes[learner.name], pen];
    const width = (pen.width - 1.6 * size) / (1 - axis.left);
    const box = {
      left: 1.2 * size - axis.left * width,
      top: 0.9 * size,
      width,
      height: 0.45 * pen.height - 0.9 * size,
    };
    const layout = (this.layout = new TreeLayout(box, frame.depth, frame.fold));
    const band = (this.band = { top: 0.45 * pen.height + 2 * size, bottom: 0.73 * pen.height });

    const [{ row, shift, top }, first] = [reel.ground, learner === moment.pair[0]];
    const ground = groundOf(moment).map((height) => height / top);
    this.surface.backdrop(pen, [reel, learner, moment.shaped, row[index], shift[index], this.reshapes], (behind) => {
      drawGround(behind, layout, band, axis, ground);
      if (!moment.shaped) drawStars(behind, layout, band.top - 0.6 * size, axis);
      drawActions(behind, layout, band.bottom, axis, scene.discrete);
      if (first) this.labelGround(behind, axis, this.reshapes ? `${scene.groundLabel}: drag it` : scene.groundLabel);
    });
    drawLaziness(pen, layout, frame, learner.colour);
    if (frame.rows.length) {
      drawBars(pen, layout, band, frame, learner.colour);
      drawTree(pen, layout, frame, learner.colour);
    } else {
      pen.grey().font();
      pen.text(
        "No tree, since it has no “probabilities”.",
        pen.width / 2,
        box.top + box.height / 2,
        "center",
        pen.width,
      );
    }
    const trail = rowOf(reel.films[learner.name].trails, reel.times.length, index);
    drawTrail(pen, layout, { top: band.bottom + 2 * size, bottom: pen.height - 4 }, trail, learner.colour);
    if (!first) return; // said once, for both trees
    const side =
      axis.stars.some(({ place }) => place < 0.15) && layout.x(0, trail[trail.length - 1]) < pen.width / 2 ? 1 : 0;
    pen.font().tag(`last ${trail.length} ${scene.draw}s`, side * pen.width, pen.height - 0.7 * size, side, FAINT);
  }

  /** In the widest gap between the stars, where the bars will not grow. @param {import("./pen.js").Pen} pen @param {Axis} axis @param {string} label */
  labelGround(pen, axis, label) {
    const stops = [0, ...axis.stars.map(({ place }) => this.layout.across(place)).sort((a, b) => a - b), pen.width];
    const gaps = stops.slice(1).map((stop, i) => stop - stops[i]);
    const widest = gaps.indexOf(Math.max(...gaps));
    const middle = stops[widest] + gaps[widest] / 2;
    pen.grey().font();
    if (gaps[widest] > pen.measure(label) + 2 * pen.size) pen.text(label, middle, this.band.top - 0.6 * pen.size);
  }

  /** @param {number} y */
  overGround(y) {
    return this.reshapes && y >= this.band.top - 8 && y <= this.band.bottom + 4;
  }

  /** @param {number} x */
  columnAt(x) {
    if (!this.shown) return 0;
    const { scene, reel } = this.shown.moment;
    const [{ ground }, place] = [
      scene.axes[this.shown.learner.name],
      (x - this.layout.box.left) / this.layout.box.width,
    ];
    return scene.discrete ? Math.min(lastAtMost(ground, place), reel.ground.width - 1) : nearest(ground, place);
  }

  /** @param {number} startX @param {number} startY @param {(losses: number[], done: boolean) => void} reshape */
  dragGround(startX, startY, reshape) {
    if (!this.shown) return null;
    const losses = [...groundOf(this.shown.moment, false)];
    /** @param {number} y */
    const lossAt = (y) => clamp((this.band.bottom - y) / (this.band.bottom - this.band.top), 0, 1);
    let [from, fromLoss] = [this.columnAt(startX), lossAt(startY)];
    /** A quick hand skips arms, which get the losses in between. @param {number} x @param {number} y */
    const move = (x, y) => {
      const [to, toLoss] = [this.columnAt(x), lossAt(y)];
      for (let arm = Math.min(from, to); arm <= Math.max(from, to); arm++) {
        const loss = from === to ? toLoss : fromLoss + ((toLoss - fromLoss) * (arm - from)) / (to - from);
        losses[arm] = Math.round(100 * loss) / 100;
      }
      [from, fromLoss] = [to, toLoss];
      reshape([...losses], false);
    };
    return { move, end: () => reshape(losses, true) };
  }

  /** @param {number} x @param {number} y */
  explain(x, y) {
    const node = y <= this.band.bottom + 16 ? this.layout.nodeAt(x, y) : null;
    if (!node || !this.shown?.frame.rows.length) return null;
    const [{ moment, learner, frame }, { level, index }] = [this.shown, node];
    const { scene } = moment;
    const [{ firsts, lasts }, columns] = [scene.axes[learner.name], 1 << (level - frame.fold)];
    const [first, last] = [firsts[index * columns], lasts[(index + 1) * columns - 1]];
    const lines = [
      `Level ${level}: ${first === last ? `${scene.action} ${first}` : `${scene.action}s ${first} to ${last}`}`,
    ];
    lines.push(`probability ${frame.rows[level][index].toPrecision(12)}`);
    const change = changeAt(frame, level, index);
    if (change) lines.push(`${change > 0 ? "up" : "down"} ${Math.abs(change).toPrecision(3)} in this update`);
    else if (frame.after) lines.push("unchanged by this update");
    if (level === frame.fold) {
      const height = groundOf(moment)[this.columnAt(this.layout.x(level, index))];
      lines.push(
        `${scene.outcome} ${scene.discrete ? "" : "about "}${precise(Number(height.toPrecision(4)), scene.money)}`,
      );
    }
    return lines.join("\n");
  }
}

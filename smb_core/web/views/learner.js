// One learner: its name and takings, and its tree over the landscape and its trail, or over the map.

import { setText } from "../lib/dom.js";
import { changeAt, frameOf, landscapeOf, leavesOf } from "../lib/frame.js";
import { drawActions, drawBars, drawLandscape, drawStars, drawTrail } from "../marks/landscape.js";
import { clamp, grouped, lastAtMost, nearest, precise } from "../lib/numbers.js";
import { FAINT } from "../lib/canvas.js";
import { Surface } from "../lib/surface.js";
import { drawLaziness, drawTree, TreeLayout } from "../marks/tree.js";
import { rowOf } from "../lib/unpack.js";
import { MapView } from "./map.js";
import { Panel } from "./panel.js";

export class LearnerView extends Panel {
  /** @param {ParentNode} parent @param {(losses: number[], done: boolean) => void} reshape @param {import("./map.js").Redraw} redraw */
  constructor(parent, reshape, redraw) {
    super(parent);
    this.surface = new Surface(this.root, "tree", (canvas) => this.paint(canvas));
    this.surface.explain = (x, y) => this.explain(x, y);
    this.surface.onDrag((x, y) => (this.overLandscape(y) ? this.dragLandscape(x, y, reshape) : null));
    this.surface.element.addEventListener("pointermove", ({ offsetY }) => {
      this.surface.element.style.cursor = this.overLandscape(offsetY) ? "ns-resize" : "";
    });
    this.map = new MapView(this.root, redraw, (node) => this.describe(node));
    this.linkPointer(this.surface, (x, y) => this.layout.nodeAt(x, y));
    this.linkPointer(this.map.surface, (x, y) => this.map.nodeAt(x, y));
    this.reshapes = false;
    this.longestReadout = "";
    /** @type {{theme: Theme, text: string, needed: number} | null} */
    this.room = null;
    /** @type {{moment: Moment, learner: Learner, frame: Frame} | null} */
    this.shown = null;
    this.layout = new TreeLayout({ left: 0, top: 0, width: 1, height: 1 }, { depth: 1, fold: 0, groups: null });
    this.band = { top: 0, bottom: 0 };
  }

  /** On a map, the group under the pointer is lit in both pictures. @param {Surface} surface @param {(x: number, y: number) => TreeNode | null} nodeAt */
  linkPointer(surface, nodeAt) {
    /** @param {TreeNode | null} node */
    const light = (node) => {
      if (JSON.stringify(node) === JSON.stringify(this.map.lit)) return;
      this.map.lit = node;
      for (const each of [this.surface, this.map.surface]) each.draw();
    };
    surface.element.addEventListener("pointerleave", () => light(null));
    surface.element.addEventListener("pointermove", ({ offsetX, offsetY }) =>
      light(this.shown?.moment.run.map && !surface.dragging ? nodeAt(offsetX, offsetY) : null),
    );
  }

  /** @param {Moment} moment @param {Learner} learner */
  show(moment, learner) {
    const { run, timeWindow, index, time } = moment;
    const [frames, frame] = [timeWindow.framesOf[learner.name], frameOf(moment, learner.name)];
    if (frames !== this.shown?.moment.timeWindow.framesOf[learner.name]) {
      this.longestReadout = [...frames.now, ...frames.lately].reduce((a, b) => (b.length > a.length ? b : a));
      this.mark(learner);
    }
    this.shown = { moment, learner, frame };
    const shares = Array.from(frame.rows[frame.depth - 1] ?? [], (p) => `${Math.round(100 * p)}%`);
    let top = `${shares[0]} on its left half and ${shares[1]} on its right`;
    if (run.map) top = `${shares.length} groups under its root, starting with ${shares.slice(0, 4).join(", ")}`;
    const when = `${run.unit} ${grouped(time + 1)}`;
    const said = `${frames.before ? top : "not shown"}; ${frames.now[index]}. ${run.best}`;
    this.map.surface.root.hidden = !run.map;
    this.map.editable = this.reshapes;
    this.surface.draw(`${learner.label}'s tree at ${when}: ${said}`);
    if (run.map) this.map.show(moment, learner, frame, run.map);
  }

  caption() {
    if (!this.shown) return;
    const { moment, learner } = this.shown;
    const [{ index, blurred }, frames] = [moment, moment.timeWindow.framesOf[learner.name]];
    const state = blurred ? null : frames.states?.[index];
    setText(this.name, this.hasRoom(learner.fullName) ? learner.fullName : learner.label);
    setText(this.readout, (blurred ? frames.lately : frames.now)[index]);
    setText(this.state, state ?? learner.summary);
    this.state.classList.toggle("truncated", Boolean(state && frames.lazy?.truncated[index]));
  }

  /** Judged by its longest readout, so that the name holds still. @param {string} name */
  hasRoom(name) {
    const { width, theme } = this.surface;
    if (!theme || width < 20 * theme.size) return true; // a phone gives the name its own line
    if (this.room?.theme !== theme || this.room.text !== name + this.longestReadout) {
      const canvas = this.surface.canvasOn(this.surface.element);
      const needed = canvas ? canvas.font(1.2, 700).measure(name) + canvas.font(1.09).measure(this.longestReadout) : 0;
      this.room = { theme, text: name + this.longestReadout, needed: needed + 3 * theme.size };
    }
    return this.room.needed < width;
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    if (!this.shown) return;
    const { moment, learner, frame } = this.shown;
    const { run, timeWindow, index } = moment;
    const [axis, { size }] = [run.axes[learner.name], canvas];
    if (run.map) return this.paintOverMap(canvas, learner, frame);
    const width = (canvas.width - 1.6 * size) / (1 - axis.left);
    const box = {
      left: 1.2 * size - axis.left * width,
      top: 0.9 * size,
      width,
      height: 0.45 * canvas.height - 0.9 * size,
    };
    const layout = (this.layout = new TreeLayout(box, frame));
    const band = (this.band = { top: 0.45 * canvas.height + 2 * size, bottom: 0.73 * canvas.height });

    const [{ row, shift, top }, first] = [timeWindow.landscape, learner === moment.pair[0]];
    const landscape = landscapeOf(moment).map((height) => height / top);
    this.surface.backdrop(
      canvas,
      [timeWindow, learner, moment.shaped, row[index], shift[index], this.reshapes],
      (behind) => {
        drawLandscape(behind, layout, band, axis, landscape);
        if (!moment.shaped) drawStars(behind, layout, band.top - 0.6 * size, axis);
        drawActions(behind, layout, band.bottom, axis, run.discrete);
        const several = axis.stars.filter(({ best }) => best).length > 1;
        const [grey, stars] = [`grey: ${run.landscapeLabel}`, `★ best ${run.action}${several ? "s" : ""}`];
        const labels = first ? [grey, run.landscapeLabel] : [`bars: probability · ${stars}`, stars];
        if (first && this.reshapes) labels.unshift(`${grey} (drag it)`);
        this.labelLandscape(behind, axis, labels);
      },
    );
    this.paintTree(canvas, learner, frame, () => drawBars(canvas, layout, band, frame, learner.colour));
    const trail = rowOf(timeWindow.framesOf[learner.name].trails, timeWindow.times.length, index);
    drawTrail(canvas, layout, { top: band.bottom + 2 * size, bottom: canvas.height - 4 }, trail, learner.colour);
    if (!first) return; // said once, for both trees
    const side =
      axis.stars.some(({ position }) => position < 0.15) && layout.x(0, trail[trail.length - 1]) < canvas.width / 2
        ? 1
        : 0;
    canvas
      .font()
      .tag(`last ${trail.length} ${run.draw}s`, side * canvas.width, canvas.height - 0.7 * size, side, FAINT);
  }

  /** @param {Canvas} canvas @param {Learner} learner @param {Frame} frame */
  paintOverMap(canvas, learner, frame) {
    const [{ size }, lit] = [canvas, this.map.litIn(frame)];
    const box = {
      left: 1.2 * size,
      top: 0.9 * size,
      width: canvas.width - 1.6 * size,
      height: canvas.height - 1.8 * size,
    };
    [this.layout, this.band] = [new TreeLayout(box, frame), { top: canvas.height, bottom: canvas.height }];
    canvas.clear();
    this.paintTree(canvas, learner, frame);
    if (!lit) return;
    const { left, top, width, height } = this.layout.around(leavesOf(frame, lit.level, lit.index)[0], lit.level, size);
    canvas.box(left, top, width, height, 6).ink().stroke(1.6);
  }

  /** @param {Canvas} canvas @param {Learner} learner @param {Frame} frame */
  paintTree(canvas, { colour, wrong }, frame, drawUnder = () => {}) {
    const { layout } = this;
    drawLaziness(canvas, layout, frame, colour, wrong ? "frozen in a right SMB" : "frozen");
    if (frame.rows.length) {
      drawUnder();
      drawTree(canvas, layout, frame, colour);
    } else {
      const middle = layout.box.top + layout.box.height / 2;
      canvas.grey().font();
      canvas.text("No tree, since it has no “probabilities”.", canvas.width / 2, middle, "center", canvas.width);
    }
  }

  /** The first label that fits the widest gap between the stars, where the bars will not grow. @param {Canvas} canvas @param {Axis} axis @param {string[]} labels */
  labelLandscape(canvas, axis, labels) {
    const stops = [
      0,
      ...axis.stars.map(({ position }) => this.layout.across(position)).sort((a, b) => a - b),
      canvas.width,
    ];
    const gaps = stops.slice(1).map((stop, i) => stop - stops[i]);
    const widest = gaps.indexOf(Math.max(...gaps));
    const middle = stops[widest] + gaps[widest] / 2;
    canvas.grey().font();
    const label = labels.find((one) => gaps[widest] > canvas.measure(one) + 2 * canvas.size);
    if (label) canvas.text(label, middle, this.band.top - 0.6 * canvas.size);
  }

  /** @param {number} y */
  overLandscape(y) {
    return this.reshapes && !this.shown?.moment.run.map && y >= this.band.top - 8 && y <= this.band.bottom + 4;
  }

  /** @param {number} x */
  columnAt(x) {
    if (!this.shown) return 0;
    const { run, timeWindow } = this.shown.moment;
    const [{ landscape }, position] = [
      run.axes[this.shown.learner.name],
      (x - this.layout.box.left) / this.layout.box.width,
    ];
    return run.discrete
      ? Math.min(lastAtMost(landscape, position), timeWindow.landscape.width - 1)
      : nearest(landscape, position);
  }

  /** @param {number} startX @param {number} startY @param {(losses: number[], done: boolean) => void} reshape */
  dragLandscape(startX, startY, reshape) {
    if (!this.shown) return null;
    const losses = [...landscapeOf(this.shown.moment, false)];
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
    return node && this.describe(node);
  }

  /** @param {TreeNode} node */
  describe({ level, index }) {
    if (!this.shown?.frame.rows[level]) return null;
    const { moment, learner, frame } = this.shown;
    const [{ run }, [start, stop]] = [moment, leavesOf(frame, level, index)];
    const { firsts, lasts } = run.axes[learner.name];
    const [first, last] = [firsts[start >> frame.fold], lasts[(stop - 1) >> frame.fold]];
    const several = run.map ? `${stop - start} places` : `${run.action}s ${first} to ${last}`;
    const lines = [`Level ${level}: ${first === last ? `${run.action} ${first}` : several}`];
    lines.push(`probability ${frame.rows[level][index].toPrecision(12)}`);
    const change = changeAt(frame, level, index);
    if (change) lines.push(`${change > 0 ? "up" : "down"} ${Math.abs(change).toPrecision(3)} in this update`);
    else if (frame.after) lines.push("unchanged by this update");
    if (level === frame.fold) {
      const height = landscapeOf(moment)[run.map ? index : this.columnAt(this.layout.x(level, index))];
      lines.push(`${run.outcome} ${run.discrete ? "" : "about "}${precise(Number(height.toPrecision(4)), run.money)}`);
    }
    return lines.join("\n");
  }
}

// One learner: its name and takings, and its tree over the landscape and its trail, or over the map.

import { setText } from "../lib/dom.js";
import { changeAt, frameOf, landscapeOf, leavesOf } from "../lib/frame.js";
import { grouped, precise } from "../lib/numbers.js";
import { Surface } from "../lib/surface.js";
import { LandscapeView } from "./landscape.js";
import { MapView } from "./map.js";
import { Panel } from "./panel.js";

/**
 * It is `editable` if the user may drag the problem into another.
 * @typedef {{moment: Moment, learner: Learner, frame: Frame, editable: boolean}} LearnerMoment
 */

export class LearnerView extends Panel {
  /**
   * @param {ParentNode} parent @param {import("./landscape.js").Reshape} reshape
   * @param {import("./map.js").Redraw} redraw
   */
  constructor(parent, reshape, redraw) {
    super(parent);
    /** @type {Surface} */
    this.surface = new Surface(this.root, "tree", (canvas) => this.drawing.paintTree(canvas));
    this.surface.explain = (x, y) => this.describe(this.drawing.nodeInTreeAt(x, y));
    this.landscape = new LandscapeView(this.surface, reshape);
    this.map = new MapView(this.root, this.surface, redraw, (node) => this.describe(node));
    /** The one that the game is drawn as. @type {LandscapeView | MapView} */
    this.drawing = this.landscape;
    this.reshapes = false;
    this.longestReadout = "";
    /** @type {{theme: Theme, text: string, needed: number} | null} */
    this.room = null;
  }

  get shown() {
    return this.drawing.shown;
  }

  get layout() {
    return this.drawing.layout;
  }

  /** @param {Moment} moment @param {Learner} learner */
  show(moment, learner) {
    const { run, timeWindow, index, time } = moment;
    const frames = timeWindow.framesOf[learner.name];
    const frame = frameOf(moment, learner.name);
    if (frames !== this.shown?.moment.timeWindow.framesOf[learner.name]) {
      this.longestReadout = [...frames.now, ...frames.lately].reduce((a, b) => (b.length > a.length ? b : a));
      this.mark(learner);
    }
    const drawing = run.map ? this.map : this.landscape;
    if (drawing !== this.drawing) this.drawing.hide();
    this.drawing = drawing;
    drawing.show({ moment, learner, frame, editable: this.reshapes });
    const shares = Array.from(frame.rows[frame.depth - 1] ?? [], (p) => `${Math.round(100 * p)}%`);
    const said = `${frames.before ? drawing.describeRoot(shares) : "not shown"}; ${frames.now[index]}. ${run.best}`;
    this.surface.draw(`${learner.label}'s tree at ${run.unit} ${grouped(time + 1)}: ${said}`);
  }

  caption() {
    if (!this.shown) return;
    const { moment, learner } = this.shown;
    const { index, blurred } = moment;
    const frames = moment.timeWindow.framesOf[learner.name];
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

  /** @param {TreeNode | null} node */
  describe(node) {
    if (!node || !this.shown?.frame.rows[node.level]) return null;
    const { level, index } = node;
    const { moment, learner, frame } = this.shown;
    const { run } = moment;
    const [start, stop] = leavesOf(frame, level, index);
    const { firsts, lasts } = run.axes[learner.name];
    const first = firsts[start >> frame.fold];
    const last = lasts[(stop - 1) >> frame.fold];
    const several = this.drawing.nameSeveral({ action: run.action, first, last, count: stop - start });
    const lines = [`Level ${level}: ${first === last ? `${run.action} ${first}` : several}`];
    lines.push(`probability ${frame.rows[level][index].toPrecision(12)}`);
    const change = changeAt(frame, level, index);
    if (change) lines.push(`${change > 0 ? "up" : "down"} ${Math.abs(change).toPrecision(3)} in this update`);
    else if (frame.after) lines.push("unchanged by this update");
    if (level === frame.fold) {
      const height = landscapeOf(moment)[this.drawing.columnUnder(node)];
      lines.push(`${run.outcome} ${run.discrete ? "" : "about "}${precise(Number(height.toPrecision(4)), run.money)}`);
    }
    return lines.join("\n");
  }
}

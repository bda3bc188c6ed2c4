// One learner: its name and takings, and its tree over the landscape and its trail, or over the map.

import { button, setText } from "../lib/dom.js";
import { changeAt, frameOf, landscapeOf, leavesOf } from "../lib/frame.js";
import { grouped, precise } from "../lib/numbers.js";
import { Surface } from "../lib/surface.js";
import { BuyerEditor } from "./buyer-editor.js";
import { LandscapeView } from "./landscape.js";
import { LossEditor } from "./loss-editor.js";
import { MapView } from "./map.js";
import { Panel } from "./panel.js";

/**
 * It is `editable` if the user may drag a map's places.
 * @typedef {{moment: Moment, learner: Learner, frame: Frame, editable: boolean}} LearnerMoment
 */

export class LearnerView extends Panel {
  /**
   * @param {ParentNode} parent
   * @param {{edit: EditPhases, redraw: import("./map.js").Redraw, attack: (learner: string) => void}} actions
   */
  constructor(parent, { edit, redraw, attack }) {
    super(parent);
    this.attackButton = button(this.root, "Attack", () => this.shown && attack(this.shown.learner.name));
    this.attackButton.className = "attack";
    /** @type {Surface} */
    this.surface = new Surface(this.root, "tree", (canvas) => this.paint(canvas));
    this.surface.explain = (x, y) => this.describe(this.drawing.nodeInTreeAt(x, y));
    this.landscape = new LandscapeView(this.surface);
    this.map = new MapView(this.root, this.surface, redraw, (node) => this.describe(node));
    /** The one that the game is drawn as. @type {LandscapeView | MapView} */
    this.drawing = this.landscape;
    this.lossEditor = new LossEditor(this.surface, edit);
    this.buyerEditor = new BuyerEditor(this.surface, edit);
    this.surface.onDrag((x, y) => this.editorAt(y)?.drag(x, y) ?? null);
    this.surface.element.addEventListener("pointermove", ({ offsetY }) => {
      const editor = this.editorAt(offsetY);
      this.surface.element.style.cursor = editor ? (editor === this.lossEditor ? "ns-resize" : "ew-resize") : "";
    });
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
    drawing.show({ moment, learner, frame, editable: moment.live && Boolean(run.map?.redraws) });
    const shares = Array.from(frame.rows[frame.depth - 1] ?? [], (p) => `${Math.round(100 * p)}%`);
    const said = `${frames.before ? drawing.describeRoot(shares) : "not shown"}; ${frames.now[index]}. ${run.best}`;
    this.surface.draw(`${learner.label}'s tree at ${run.unit} ${grouped(time + 1)}: ${said}`);
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    this.drawing.paintTree(canvas);
    if (!this.shown) return;
    const { moment, learner } = this.shown;
    const { run, phases, pair } = moment;
    const { layout, band } = this.drawing;
    const editing = phases && {
      moment,
      phases,
      axis: run.axes[learner.name],
      layout,
      band,
      hasHandles: learner === pair[0],
    };
    this.lossEditor.show(run.discrete ? editing : null);
    this.buyerEditor.show(run.discrete ? null : editing);
  }

  /** A hand may overshoot the landscape's top and bottom. @param {number} y */
  editorAt(y) {
    const { top, bottom } = this.drawing.band;
    const editor = [this.lossEditor, this.buyerEditor].find(({ shown }) => shown);
    return y >= top - 8 && y <= bottom + 14 ? editor : undefined;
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
    const attacked = moment.attacked === learner.name;
    this.attackButton.hidden = !moment.phases;
    setText(this.attackButton, attacked ? "Stop" : "Attack");
    this.attackButton.classList.toggle("running", attacked);
    this.attackButton.ariaLabel = attacked ? `Stop the attack on ${learner.label}` : `Attack ${learner.label}`;
    this.attackButton.title = attacked
      ? "Keep the worst so far"
      : `Search for the phases that hurt ${learner.label} most`;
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
      const height = landscapeOf(moment, learner.name)[this.drawing.columnUnder(node)];
      lines.push(`${run.outcome} ${run.discrete ? "" : "about "}${precise(Number(height.toPrecision(4)), run.money)}`);
    }
    return lines.join("\n");
  }
}

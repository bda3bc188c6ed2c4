// Where phases begin, on the paths' axis of time: a button that splits the run, and a handle for each boundary.

import { button } from "../lib/dom.js";
import { grouped } from "../lib/numbers.js";
import { firstRound, MAX_PHASES, split, splitPoint, without, withStart } from "../lib/phases.js";
import { Handle } from "./handle.js";

const STEPS = 200; // across the window, as its frames are

export class Boundaries {
  /** @param {HTMLElement} parent the paths' surface @param {Clock} clock @param {EditPhases} edit */
  constructor(parent, clock, edit) {
    this.clock = clock;
    this.edit = edit;
    /** @type {{moment: Moment, phases: Phases, x: Scale} | null} */
    this.shown = null;
    this.splitButton = button(parent, "Split", () => this.split());
    this.splitButton.className = "split";
    this.splitButton.hidden = true;
    this.handles = Array.from({ length: MAX_PHASES - 1 }, (_, i) => this.handleFor(parent, i + 1));
  }

  /** @param {HTMLElement} parent @param {number} phase the one that begins there */
  handleFor(parent, phase) {
    const remove = () => {
      this.splitButton.focus(); // since the handle may go
      if (this.shown) this.edit(without(this.shown.phases, phase), true);
    };
    /** @param {number} steps */
    const nudge = (steps) => () => this.move(phase, (this.shown?.phases.starts[phase] ?? 0) + steps * this.step, true);
    const handle = new Handle(parent, "boundary", {
      move: (x, _, done) => this.shown && this.move(phase, this.shown.x.invert(x) / this.clock.total, done),
      keys: (stride) => ({
        arrowleft: nudge(-2 * stride),
        arrowright: nudge(2 * stride),
        delete: remove,
        backspace: remove,
      }),
      press: remove,
    });
    const label = `Remove phase ${phase + 1}`;
    Object.assign(handle.button ?? {}, { textContent: "×", ariaLabel: label, title: label });
    return handle;
  }

  /** As a share of the run. */
  get step() {
    const { timeWindow, total } = this.clock;
    return Math.max(1, (timeWindow.stop - timeWindow.start) / STEPS) / total;
  }

  /** @param {number} phase @param {number} start @param {boolean} done */
  move(phase, start, done) {
    if (this.shown)
      this.edit(withStart(this.shown.phases, phase, { start, step: this.step, total: this.clock.total }), done);
  }

  /** The clock ends up in the new phase, which is then the one to drag. */
  split() {
    const { clock, shown } = this;
    const start = shown && splitPoint(shown.phases, shown.moment.time, clock.total);
    if (!shown || !start) return;
    clock.pause();
    if (firstRound(start, clock.total) > shown.moment.time) clock.step(1);
    this.edit(split(shown.phases, start), true);
  }

  /**
   * Gives the positions of the boundaries in view.
   * @param {Moment} moment @param {Scale} x @param {number} y of the handles
   */
  show(moment, x, y) {
    const { run, timeWindow, phases, time } = moment;
    this.shown = phases && { moment, phases, x };
    this.splitButton.hidden = !phases;
    if (phases) {
      const full = splitPoint(phases, time, run.total) === null;
      this.splitButton.ariaDisabled = String(full);
      this.splitButton.title = full
        ? `There is no room for another phase. A run has at most ${MAX_PHASES}.`
        : "Start a new phase at the clock, or else halfway through this one";
    }
    const starts = phases && !moment.approximate ? phases.starts : [];
    return this.handles.flatMap((handle, i) => {
      const start = starts[i + 1] ?? -1;
      const first = firstRound(start, run.total);
      if (start < 0 || first < timeWindow.start || first > timeWindow.stop) {
        handle.show(null);
        return [];
      }
      handle.root.classList.toggle("current", moment.phase === i + 1);
      handle.show({
        x: x(first),
        y,
        label: `Start of phase ${i + 2}`,
        value: start,
        reading: `after ${run.unit} ${grouped(first)}`,
        text: `${Number((100 * start).toFixed(1))}%`,
      });
      return [x(first)];
    });
  }
}

// The two kinds of buyer in the clock's phase. Each stands on the landscape at its value, as high as its share.

import { setText } from "../lib/dom.js";
import { clamp, interpolated } from "../lib/numbers.js";
import { withRow } from "../lib/phases.js";
import { linear } from "../lib/scales.js";
import { Handle } from "./handle.js";

const VALUE_STEPS = 200;
const SHARE_STEPS = 20;

/** @typedef {{value: number, waits: boolean, share: number}} Kind */

/** @param {number} share @param {number} steps */
const rounded = (share, steps) => Math.round(steps * clamp(share, 0, 1)) / steps;

export class BuyerEditor {
  /** @param {import("../lib/surface.js").Surface} surface @param {EditPhases} edit */
  constructor(surface, edit) {
    this.edit = edit;
    /** @type {Editing | null} */
    this.shown = null;
    this.handles = [0, 1].map((index) => this.handleFor(surface.root, index));
  }

  /** @param {HTMLElement} parent @param {number} index */
  handleFor(parent, index) {
    /** @param {number} by */
    const pay = (by) => () => this.set(index, { value: rounded(this.kind(index).value + by, VALUE_STEPS) }, true);
    /** @param {number} by */
    const grow = (by) => () => this.set(index, { share: rounded(this.kind(index).share + by, SHARE_STEPS) }, true);
    return new Handle(parent, "buyers", {
      move: (x, y, done) => this.set(index, { value: this.valueAt(x), share: this.shareAt(y) }, done),
      keys: (stride) => ({
        arrowleft: pay(-0.01 * stride),
        arrowright: pay(0.01 * stride),
        home: pay(-1),
        end: pay(1),
        arrowdown: grow(-stride / SHARE_STEPS),
        arrowup: grow(stride / SHARE_STEPS),
      }),
      press: () => this.set(index, { waits: !this.kind(index).waits }, true),
    });
  }

  /** Each kind's value and whether it waits, and then the first kind's share. Two equal kinds would hide each other. */
  get row() {
    const row = this.shown?.phases.rows[this.shown.moment.phase] ?? [];
    const [value, waits] = row;
    const areOne = value === row[2] && waits === row[3] && row[4] === 0.5;
    return areOne ? [value, waits, value > 0.3 ? value / 2 : 1, waits, 1] : row;
  }

  /** @param {number} index @returns {Kind} */
  kind(index) {
    const { row } = this;
    return { value: row[2 * index], waits: Boolean(row[2 * index + 1]), share: index ? 1 - row[4] : row[4] };
  }

  /** @param {number} index @param {Partial<Kind>} changes @param {boolean} done */
  set(index, changes, done) {
    if (!this.shown) return;
    const { value, waits, share } = { ...this.kind(index), ...changes };
    const row = this.row.toSpliced(2 * index, 2, value, Number(waits)).with(4, index ? 1 - share : share);
    this.edit(withRow(this.shown.phases, this.shown.moment.phase, row), done);
  }

  /** @param {number} x */
  valueAt(x) {
    if (!this.shown) return 0;
    const { axis, layout } = this.shown;
    return rounded(interpolated(axis.landscape, axis.actions ?? [], layout.positionAt(x)), VALUE_STEPS);
  }

  /** @param {number} y */
  shareAt(y) {
    const { top, bottom } = this.shown?.band ?? { top: 0, bottom: 1 };
    return rounded((bottom - y) / (bottom - top), SHARE_STEPS);
  }

  /** @param {Editing | null} shown */
  show(shown) {
    this.shown = shown;
    this.handles.forEach((handle, index) => {
      if (!shown?.hasHandles || !handle.button) return handle.show(null);
      const { moment, axis, layout, band } = shown;
      const { value, waits, share } = this.kind(index);
      const percent = `${Math.round(100 * share)}%`;
      const which = index ? "Second" : "First";
      handle.show({
        x: layout.across(interpolated(axis.actions ?? [], axis.landscape, value)),
        y: linear([0, 1], [band.bottom, band.top])(share),
        label: `${which} kind of buyer`,
        value,
        reading: `${percent} would pay ${value}`,
        text: moment.approximate ? "" : percent,
      });
      handle.root.classList.toggle("current", !moment.approximate && share > 0);
      handle.root.classList.toggle("late", value > 0.3);
      setText(handle.button, waits ? "wait" : "don't wait");
      handle.button.title = `${which} kind of buyer: press to change whether they wait`;
    });
  }

  /** Dragging on the landscape itself moves the value that is nearer. @param {number} startX */
  drag(startX) {
    const [first, second] = [0, 1].map((index) => Math.abs(this.kind(index).value - this.valueAt(startX)));
    const index = second < first ? 1 : 0;
    let { value } = this.kind(index);
    /** @param {number} x */
    const move = (x) => {
      value = this.valueAt(x);
      this.set(index, { value }, false);
    };
    return { move, end: () => this.set(index, { value }, true) };
  }
}

// Drawing the losses of the clock's phase on a landscape: by dragging across it, all at once, or with the keyboard.

import { clamp, lastAtMost, sum } from "../lib/numbers.js";
import { withRow } from "../lib/phases.js";
import { linear } from "../lib/scales.js";
import { Handle } from "./handle.js";

const KEY_STEP = 0.05;
const SNAP = 0.04; // this near to 0 or 1, a hand means just that

/** @param {number} loss */
const rounded = (loss) => Math.round(100 * clamp(loss, 0, 1)) / 100;

export class LossEditor {
  /** @param {import("../lib/surface.js").Surface} surface @param {EditPhases} edit */
  constructor(surface, edit) {
    this.edit = edit;
    /** @type {Editing | null} */
    this.shown = null;
    /** The keyboard's, counted from the left. */
    this.column = 0;
    /** @param {number} loss @param {boolean} done */
    const setAll = (loss, done = true) =>
      this.set(
        this.row.map(() => rounded(loss)),
        done,
      );
    this.all = new Handle(surface.root, "all-arms", {
      move: (_, y, done) => setAll(this.lossAt(y), done),
      keys: (stride) => keysFor(this.mean, stride, setAll),
    });
    /** @param {number} by */
    const choose = (by) => () => {
      this.column = clamp(this.column + by, 0, this.row.length - 1);
      surface.draw();
    };
    const setOne = (/** @type {number} */ loss) =>
      this.set(this.row.with(this.armIn(this.column), rounded(loss)), true);
    this.one = new Handle(surface.root, "one-arm", {
      keys: (stride) => ({
        ...keysFor(this.row[this.armIn(this.column)], stride, setOne),
        arrowleft: choose(-stride),
        arrowright: choose(stride),
      }),
    });
  }

  get row() {
    return this.shown?.phases.rows[this.shown.moment.phase] ?? [];
  }

  get mean() {
    return sum(this.row) / this.row.length;
  }

  /** A map's places stand in the order of its tree. @param {number} column */
  armIn(column) {
    return this.shown?.moment.run.map?.arms[column] ?? column;
  }

  /** @param {number} y */
  lossAt(y) {
    const { top, bottom } = this.shown?.band ?? { top: 0, bottom: 1 };
    const loss = (bottom - y) / (bottom - top);
    return loss < SNAP || loss > 1 - SNAP ? Math.round(clamp(loss, 0, 1)) : loss;
  }

  /** @param {number[]} row @param {boolean} done */
  set(row, done, phase = this.shown?.moment.phase ?? 0) {
    if (this.shown) this.edit(withRow(this.shown.phases, phase, row), done);
  }

  /** @param {Editing | null} shown */
  show(shown) {
    this.shown = shown;
    if (!shown?.hasHandles) {
      this.all.show(null);
      this.one.show(null);
      return;
    }
    const { moment, axis, layout, band } = shown;
    const { action, map } = moment.run;
    const y = linear([0, 1], [band.bottom, band.top]);
    const value = rounded(this.mean);
    const reading = `${value}${this.row.some((loss) => loss !== this.row[0]) ? " on average" : ""}`;
    this.all.show({ x: 0, y: y(value), label: `Every ${action}'s loss`, value, reading, text: "all" });
    this.column = Math.min(this.column, this.row.length - 1);
    const arm = this.armIn(this.column);
    const loss = rounded(this.row[arm]);
    this.one.show({
      x: layout.across((axis.landscape[this.column] + axis.landscape[this.column + 1]) / 2),
      y: y(loss),
      label: `One ${action}'s loss; ← and → choose which`,
      value: loss,
      reading: `${action} ${map?.names[this.column] ?? arm} loses ${loss}`,
      text: `${map?.names[this.column] ?? arm}: ${loss}`,
    });
  }

  /** @param {number} startX @param {number} startY */
  drag(startX, startY) {
    if (!this.shown) return null;
    const { moment, axis, layout } = this.shown;
    const losses = [...this.row];
    /** @param {number} x */
    const columnAt = (x) => Math.min(lastAtMost(axis.landscape, layout.positionAt(x)), losses.length - 1);
    let from = columnAt(startX);
    let fromLoss = this.lossAt(startY);
    /** A quick hand skips arms, which get the losses in between. @param {number} x @param {number} y */
    const move = (x, y) => {
      const to = columnAt(x);
      const toLoss = this.lossAt(y);
      for (let column = Math.min(from, to); column <= Math.max(from, to); column++) {
        const loss = from === to ? toLoss : fromLoss + ((toLoss - fromLoss) * (column - from)) / (to - from);
        losses[this.armIn(column)] = rounded(loss);
      }
      from = to;
      fromLoss = toLoss;
      this.set([...losses], false, moment.phase);
    };
    return { move, end: () => this.set(losses, true, moment.phase), taps: true };
  }
}

/** @param {number} loss @param {number} stride @param {(loss: number) => void} set @returns {KeyActions} */
function keysFor(loss, stride, set) {
  return {
    arrowup: () => set(loss + stride * KEY_STEP),
    arrowdown: () => set(loss - stride * KEY_STEP),
    home: () => set(0),
    end: () => set(1),
  };
}

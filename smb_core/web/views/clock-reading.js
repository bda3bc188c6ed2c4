// The clock's round or day, which can be typed over.

import { element, setText } from "../lib/dom.js";
import { capitalised, grouped } from "../lib/numbers.js";

export class ClockReading {
  /** @param {ParentNode} parent @param {Clock} clock */
  constructor(parent, clock) {
    this.clock = clock;
    const label = element("label", "clock", parent);
    this.unit = element("span", "", label);
    this.typed = element("input", "", label, { inputMode: "numeric", title: "Type where to go" });
    this.typed.onfocus = () => {
      clock.pause();
      this.typed.select();
    };
    this.typed.onchange = () => this.goToTyped();
    this.total = element("span", "", label);
  }

  goToTyped() {
    const digits = this.typed.value.replace(/[\s,]/g, "");
    const valid = /^\d+$/.test(digits) && Number(digits) >= 1 && Number(digits) <= this.clock.total;
    this.typed.setCustomValidity(valid ? "" : `Type a whole number from 1 to ${grouped(this.clock.total)}.`);
    if (!this.typed.reportValidity()) return;
    delete this.typed.dataset.shown; // a site may answer with the very time that it showed before
    this.clock.goToExactly(Number(digits) - 1);
  }

  /** @param {string} unit @param {number} time */
  show(unit, time) {
    const { typed } = this;
    const total = grouped(this.clock.total);
    setText(this.unit, capitalised(unit));
    setText(this.total, `of ${total}`);
    if (typed.dataset.shown !== String(time)) {
      typed.dataset.shown = String(time);
      typed.value = grouped(time + 1);
      typed.setCustomValidity("");
    }
    typed.style.width = `${total.length + 0.5}ch`;
  }
}

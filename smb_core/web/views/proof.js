// The proof's picture: the five parts of SMB's regret over time, against η, and beside their bounds.

import { element, setText } from "../lib/dom.js";
import { lastAtMost } from "../lib/numbers.js";
import { PartsOverRates } from "./proof-rates.js";
import { ProofTable } from "./proof-table.js";
import { PartsOverTime } from "./proof-time.js";

/** @param {HTMLElement} parent @param {string} title */
function chart(parent, title) {
  const root = element("div", "chart", parent);
  const heading = element("div", "over", root);
  element("strong", "", heading, { textContent: title });
  return { root, basis: element("span", "caption basis", heading) };
}

export class ProofView {
  /**
   * With a clock, or with `change` for η, its charts can be dragged.
   * @param {ParentNode} parent @param {{clock?: Clock, change?: Change}} options
   */
  constructor(parent, { clock, change } = {}) {
    this.root = element("div", "proof-view", parent);
    const charts = element("div", "charts", this.root);
    this.left = chart(charts, "Over the run");
    this.right = chart(charts, "As η changes");
    this.overTime = new PartsOverTime(this.left.root, clock);
    this.overRates = new PartsOverRates(this.right.root, change);
    this.finding = element("div", "least", this.right.root);
    this.table = new ProofTable(this.root);
    this.surfaces = [this.overTime.surface, this.overRates.surface];
    /** @type {ProofPicture | null} */
    this.picture = null;
  }

  /** Gives the moment that it shows. @param {ProofPicture} picture @param {number} time from 0 */
  show(picture, time = Infinity) {
    const { moments, times, rates } = picture;
    const rounds = moments.map(({ index }) => times[index]);
    const moment = moments[lastAtMost(rounds, time + 1)];
    this.overTime.show(picture, moment);
    this.table.show(picture, moment);
    if (picture !== this.picture) {
      setText(this.left.basis, picture.basis);
      this.right.root.classList.toggle("stale", !rates);
      if (rates) {
        this.overRates.show(picture, rates);
        setText(this.right.basis, rates.basis);
        setText(this.finding, rates.sentence);
      }
    }
    this.picture = picture;
    return moment;
  }

  refresh() {
    for (const surface of this.surfaces) surface.refresh();
  }
}

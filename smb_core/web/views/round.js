// One round: its picture, and beside it the step's formula with the round's own numbers.

import { eased, Progress } from "../lib/animation.js";
import { element, setText } from "../lib/dom.js";
import { Surface } from "../lib/surface.js";
import { formulaOf, symbolOf } from "./formulas.js";
import { drawRound, treeBox, updateOf } from "./round-picture.js";

export const STEPS = ["Draw", "Toss", "Balance", "Take", "Give back"];

const OPENING_MILLISECONDS = 500;

/** @param {RoundData} round @param {number} step */
export const millisecondsOf = ({ level, axis }, step) =>
  step === 1 ? Math.min(600 * Math.min(level + 1, axis.depth), 2400) : 1400;

/** A term without a level stands for those of all levels. @param {string} name @param {string} lit */
const isLit = (name, lit) => name === lit || name.startsWith(`${lit}-`) || lit.startsWith(`${name}-`);

export class RoundView {
  /** @param {ParentNode} parent */
  constructor(parent) {
    this.root = element("div", "round", parent);
    this.surface = new Surface(this.root, "tree", (canvas) => this.paint(canvas));
    this.surface.explain = (x, y) => this.explain(x, y);
    this.side = element("div", "side", this.root);
    this.title = element("strong", "", this.side);
    this.formula = element("div", "formula", this.side);
    this.about = element("p", "about", this.side);
    this.terms = element("tbody", "", element("table", "terms", this.side, { ariaLabel: "This round's numbers" }));
    for (const type of ["pointerover", "focusin"]) this.side.addEventListener(type, ({ target }) => this.light(target));
    for (const type of ["pointerleave", "focusout"]) this.side.addEventListener(type, () => this.light(null));
    this.progress = new Progress(() => this.surface.draw());
    this.opening = new Progress(() => this.surface.draw());
    /** Where on the screen the tree comes from. @type {Box | null} */
    this.origin = null;
    /** @type {Omit<RoundMoment, "progress"> | null} */
    this.shown = null;
    /** @type {import("./round-closeup.js").Column[]} */
    this.columns = [];
    this.lit = "";
  }

  get moment() {
    return this.shown && { ...this.shown, progress: this.progress.share };
  }

  /** Gives the step's sentence. @param {RoundData} round @param {number} step @param {boolean} rebalancing */
  show(round, step, rebalancing) {
    if (step !== this.shown?.step || rebalancing !== this.shown.rebalancing)
      this.formula.innerHTML = formulaOf(step, rebalancing);
    this.shown = { round, step, rebalancing };
    const { sentence, about, terms } = updateOf({ ...this.shown, progress: 1 }).steps[step];
    setText(this.title, STEPS[step]);
    setText(this.about, about);
    this.terms.replaceChildren();
    for (const term of terms) {
      const row = element("tr", "", this.terms, { tabIndex: 0 });
      row.dataset.term = term.level === null ? term.name : `${term.name}-${term.level}`;
      element("td", "", row, { innerHTML: symbolOf(term) });
      element("td", "", row, { textContent: term.meaning });
      element("td", "", row, { textContent: term.value });
    }
    const values = terms.map(({ meaning, value }) => `${meaning}: ${value}`);
    this.surface.draw(`SMB's tree in step ${step + 1} of 5. ${sentence} ${values.join("; ")}.`);
    return sentence;
  }

  /** Let the step happen. */
  animate() {
    if (this.shown) this.progress.start(millisecondsOf(this.shown.round, this.shown.step));
  }

  /** @param {Box} origin */
  openFrom(origin) {
    this.origin = origin;
    this.opening.start(OPENING_MILLISECONDS);
  }

  /** @param {EventTarget | null} target */
  light(target) {
    this.lit = (target instanceof Element && target.closest("[data-term]")?.getAttribute("data-term")) || "";
    for (const one of this.side.querySelectorAll("[data-term]")) {
      one.classList.toggle("lit", isLit(one.getAttribute("data-term") ?? "", this.lit));
    }
    this.surface.draw();
  }

  /** @param {Canvas} canvas */
  paint(canvas) {
    const { moment, origin } = this;
    const box = treeBox(canvas);
    if (!moment) return;
    if (origin && this.opening.share < 1) {
      const corner = this.surface.element.getBoundingClientRect();
      const left = 1 - eased(this.opening.share);
      const from = { ...origin, left: origin.left - corner.left, top: origin.top - corner.top };
      for (const side of /** @type {const} */ (["left", "top", "width", "height"]))
        box[side] += (from[side] - box[side]) * left;
    }
    const { regions, columns } = drawRound(canvas, moment, box);
    this.columns = columns;
    canvas.ink("#e0443e");
    for (const [name, boxes] of Object.entries(regions)) {
      if (name !== this.lit && !name.startsWith(`${this.lit}-`)) continue;
      for (const { left, top, width, height } of boxes)
        canvas.box(left - 3, top - 3, width + 6, height + 6, 6).stroke(2.5);
    }
  }

  /** @param {number} x @param {number} y */
  explain(x, y) {
    const index = this.columns.findIndex(({ left, top, width }) => x >= left && x < left + width && y > top);
    return this.moment?.step && index >= 0 ? updateOf(this.moment).flows[index].explanation : null;
  }
}

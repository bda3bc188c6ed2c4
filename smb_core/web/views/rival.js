// Who stands on the right-hand side. The menu takes the place of that learner's name.

import { element, setOptions } from "../lib/dom.js";

export class RivalMenu {
  /** @param {{root: HTMLElement, name: HTMLElement}[]} sides @param {Change} change */
  constructor(sides, change) {
    this.sides = sides;
    this.select = element("select", "rival", sides[1].root, { ariaLabel: "Rival", title: "Choose the rival" });
    this.select.onchange = () => change({ rival: this.select.value }, true);
  }

  /** @param {Alternative[]} options @param {string} rival @param {boolean} alone */
  show(options, rival, alone) {
    const { select } = this;
    const [left, right] = this.sides;
    const { name } = alone ? left : right;
    right.root.hidden = alone;
    select.hidden = options.length < (alone ? 1 : 2);
    right.name.hidden = !select.hidden;
    if (name.nextSibling !== select) name.after(select);
    setOptions(select, alone ? [{ value: rival, label: "Add a rival", group: null }, ...options] : options, rival);
  }
}

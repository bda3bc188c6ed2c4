// The frame around one learner's picture: its mark and name, a readout, and a line about its state.

import { element } from "../lib/dom.js";

export class Panel {
  /** @param {ParentNode} parent */
  constructor(parent) {
    this.root = element("section", "panel", parent);
    const heading = element("div", "heading", this.root);
    this.swatch = element("span", "swatch", heading);
    this.name = element("strong", "name printed", heading);
    this.readout = element("span", "readout printed", heading);
    this.state = element("div", "state printed", this.root);
  }

  /** @param {Learner} learner */
  mark({ colour, mark }) {
    this.swatch.style.background = colour;
    this.swatch.dataset.mark = mark;
  }
}

// A slider over a list of stops, which reports while it is dragged. Streamlit's own report only on release.

import { button, element, setText } from "../lib/dom.js";

export class Slider {
  /** @param {ParentNode} parent @param {SliderData} data @param {Change} change */
  constructor(parent, data, change) {
    this.data = data;
    this.held = false;
    this.root = element("div", "slider", parent);
    const heading = element("div", "", this.root);
    this.label = element("span", "label", heading);
    this.reading = element("strong", "", heading);
    this.reset = button(heading, "↺", () => change({ [data.name]: data.reset?.value ?? 0 }, true));
    this.reset.title = this.reset.ariaLabel = data.reset?.label ?? "";
    this.input = element("input", "", this.root, { type: "range", min: "0" });
    /** @param {boolean} done */
    const report = (done) => {
      if (done && !this.held) return;
      this.held = !done;
      this.read();
      change({ [data.name]: this.data.stops[this.input.valueAsNumber] }, done);
    };
    this.input.oninput = () => report(false);
    // A drag that ends where it began gives no change event.
    this.input.onchange = this.input.onpointerup = this.input.onpointercancel = this.input.onblur = () => report(true);
    this.show(data);
  }

  /** @param {SliderData} data */
  show(data) {
    if (this.held) return;
    this.data = data;
    setText(this.label, data.heading);
    this.root.title = data.help;
    this.reading.dataset.longest = data.readings.reduce((one, other) => (other.length > one.length ? other : one));
    this.reset.hidden = !data.reset;
    Object.assign(this.input, { ariaLabel: data.label, max: data.stops.length - 1, value: data.index });
    this.read();
  }

  read() {
    const { readings, stops, reset } = this.data;
    const index = this.input.valueAsNumber;
    setText(this.reading, (this.input.ariaValueText = readings[index]));
    this.reset.style.visibility = stops[index] === reset?.value ? "hidden" : "";
  }
}

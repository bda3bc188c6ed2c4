// A panel of words and numbers. While a class is predicting, only the first row shows them.

import { button, element } from "../../lib/dom.js";
import { setMarkedText } from "./marked-text.js";

export class TableView {
  /** @param {ParentNode} parent @param {TourStep[]} steps @param {(index: number) => void} go */
  constructor(parent, steps, go) {
    this.root = element("div", "table", parent, { hidden: true });
    this.steps = steps;
    this.go = go;
  }

  /** @param {TablePanel} panel @param {boolean} revealed */
  show({ title, columns, rows }, revealed) {
    this.root.replaceChildren();
    element("strong", "", this.root, { textContent: title });
    const table = element("table", "", this.root, { ariaLabel: title });
    if (columns.length) {
      const head = element("tr", "", element("thead", "", table));
      element("td", "", head);
      for (const textContent of columns) element("th", "", head, { textContent });
    }
    const body = element("tbody", "", table);
    rows.forEach(({ words, cells, topic }, i) => {
      const row = element("tr", "", body);
      const shown = revealed || i === 0;
      if (topic) element("th", "", row, { textContent: String(i + 1) });
      setMarkedText(element("td", "said", row), shown ? words : "?");
      for (const cell of cells) setMarkedText(element("td", "number", row), shown ? cell : "?");
      if (topic) this.addLink(element("td", "taught", row), topic);
    });
  }

  /** @param {ParentNode} parent @param {string} topic */
  addLink(parent, topic) {
    const index = this.steps.findIndex((step) => step.topic === topic);
    const { name } = this.steps[index];
    button(parent, name, () => this.go(index)).ariaLabel = `Go back to ${name}`;
  }
}

// Each part of SMB's regret beside its formula and its bound.

import { element, setText } from "../lib/dom.js";
import { clamp } from "../lib/numbers.js";

const HEADINGS = ["Part", "In one run", "Measured", "Share of its bound", "Bound", "By"];
// A script, a word of several letters, a number, or one symbol with its accent.
const TOKEN = /[_^](?:\{[^}]*\}|.)|[a-z]{2,}|\d[\d.,]*|\S\p{M}?/gu;

/** @param {string} tag @param {(Node | string)[]} children */
function math(tag, ...children) {
  const made = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  made.append(...children);
  return made;
}

/** @param {string} token */
function symbol(token) {
  if (token === "ℓ̃") {
    const accented = math("mover", math("mi", "ℓ"), math("mtext", "∼"));
    accented.setAttribute("accent", "true");
    return accented;
  }
  if (token === "Σ") return math("mtext", "∑\u2009");
  if (/^\d/.test(token)) return math("mn", token);
  if (/^[a-zA-Zℓη]$/.test(token)) return math("mi", token);
  if (/^[a-z]/.test(token)) return math("mtext", `${token}\u2009`);
  return math("mtext", /[+−=]/.test(token) ? `\u2009${token}\u2009` : token.replace(",", ",\u2009"));
}

/** Plain text in which `_` and `^` start scripts, as MathML. @param {string} text @returns {Element[]} */
function typeset(text) {
  /** @type {Element[]} */
  const row = [];
  for (const token of text.replace(/(?<=\w)\*/g, "^*").match(TOKEN) ?? []) {
    const script = { _: "msub", "^": "msup" }[token[0]];
    if (!script) row.push(symbol(token));
    else row.push(math(script, row.pop() ?? "", math("mrow", ...typeset(token.slice(1).replace(/[{}]/g, "")))));
  }
  return row;
}

/** Text with formulas between dollar signs. @param {HTMLElement} target @param {string} text */
function setMath(target, text) {
  if (target.dataset.text === text) return;
  target.dataset.text = text;
  const pieces = text.split("$").map((piece, i) => (i % 2 ? math("math", ...typeset(piece)) : piece));
  target.replaceChildren(...pieces);
}

class Row {
  /** @param {HTMLElement} body @param {ProofRow} part */
  constructor(body, { name, label, colour, source, meaning }) {
    const root = element("tr", name === "regret" ? "total" : "", body);
    root.style.setProperty("--part", colour || "currentColor");
    const heading = element("th", "part", root, { scope: "row", title: meaning });
    element("strong", "", heading, { textContent: label });
    element("span", "meaning", heading, { textContent: meaning });
    this.formula = element("td", "in-a-run", root);
    this.value = element("td", "measured", root);
    const share = element("td", "share", root);
    this.meter = element("div", "meter", share);
    this.limit = element("span", "", share);
    this.bound = element("td", "bound", root);
    element("td", "source", root, { textContent: source });
  }

  /** @param {ProofRow} part @param {number} index @param {string} value @param {string} limit */
  show({ formula, boundFormula, mean, bound }, index, value, limit) {
    setMath(this.formula, `$${formula}$`);
    setMath(this.bound, boundFormula ? `$${boundFormula}$` : "their sum");
    setText(this.value, value);
    setText(this.limit, limit);
    this.meter.style.visibility = bound[index] ? "" : "hidden";
    this.meter.style.setProperty("--used", `${100 * clamp(mean[index] / bound[index] || 0, 0, 1)}%`);
  }
}

export class ProofTable {
  /** @param {ParentNode} parent */
  constructor(parent) {
    const table = element("table", "parts", parent);
    const headings = element("tr", "", element("thead", "", table));
    for (const textContent of HEADINGS) element("th", "", headings, { textContent, scope: "col" });
    this.body = element("tbody", "", table);
    this.symbols = element("p", "symbols caption", parent);
    /** @type {Row[]} */
    this.rows = [];
  }

  /** @param {ProofPicture} picture @param {ProofMoment} moment */
  show({ parts, regret, symbols }, { index, values, limits }) {
    [...parts, regret].forEach((part, i) => {
      this.rows[i] ??= new Row(this.body, part);
      this.rows[i].show(part, index, values[i], limits[i]);
    });
    setMath(this.symbols, symbols);
  }
}
